"""The real firmware's queue, status and fallbacks, as docs/protocol.md describes them."""

from functools import partial
import struct

import pytest

from tests.support.firmware import CLAIM, CUT, FALLBACK, FRAME, LOOK, STATUS, TRANSFER
from tests.support.i2c_dev import Expander

from .bench import THERMOMETER
from .calls import transfer
from .still_clock import running, with_still_clock

ONE, OTHER = 0x3A, 0x23


class Client:
    """Keeps one address's tickets. Each call is one transfer, and returns its code."""

    def __init__(self, device, name, address):
        self.device, self.name, self.address, self.ticket = device, name, address, 0
        assert self.do(CLAIM) == 0

    def next(self, kind, *messages, ms=None):
        """Return a transfer with the next ticket."""
        self.ticket += 1
        return transfer(kind, self.address, self.ticket, messages, ms=ms)

    def do(self, kind, *messages, ms=None, timed=True):
        action = f"{self.name}_timed" if timed else self.name
        return int(self.device.call(action, self.next(kind, *messages, ms=ms).hex())[1:-1])

    def queue(self, ahead_ms, *messages):
        return self.do(FRAME, *messages, ms=self.device.now + ahead_ms)

    def status(self):
        """Return the clock, the frames queued, the microseconds and the bytes."""
        answer = self.device.call("i2c_timed", self.next(STATUS).hex())
        return struct.unpack(">IHII", bytes.fromhex(answer.removeprefix(";0:")))

    def fill(self, ahead_ms):
        """Fill the empty queue to its last byte, with 96 frames of 64."""
        for number in range(96):
            assert self.queue(ahead_ms, bytes([number]) * 57) == 0

    @property
    def received(self):
        bench = self.device.bench
        return bytes((bench.bus.chips[self.address] if self.address else bench.et6220).received)

    def assert_received(self, expected):
        self.device.wait_until(lambda: len(self.received) >= len(expected))
        self.device.wake()
        assert self.received == expected


@pytest.fixture(scope="module")
def launcher(program, tmp_path_factory):
    return with_still_clock(program("both"), tmp_path_factory.mktemp("clock"))


@pytest.fixture
def device(launcher, tmp_path):
    with running(launcher, tmp_path, {ONE: Expander(), OTHER: Expander()}) as device:
        yield device


@pytest.fixture
def one(device):
    return Client(device, "i2c", ONE)


@pytest.fixture
def other(device):
    return Client(device, "i2c", OTHER)


@pytest.fixture(params=[("i2c", ONE), ("display", 0)], ids=["i2c", "display"])
def either(device, request):
    return Client(device, *request.param)


def slow_down(device, ms):
    """Let each message to our chips take some time on the device's clock."""

    def take_time(address, _messages):
        if address != THERMOMETER:
            device.clock.value += ms

    device.bench.bus.before_transfer = take_time


def test_a_frame_waits_for_its_time_and_holds_back_only_its_address(device, one, other):
    assert [one.queue(20, b"a", b"b"), one.queue(5, b"c"), other.queue(10, b"x")] == [0, 0, 0]
    assert one.do(TRANSFER, b"!", timed=False) == 0
    device.move(9)
    other.assert_received(b"")
    device.move(1)
    other.assert_received(b"x")
    device.move(9)
    one.assert_received(b"!")
    device.move(1)
    one.assert_received(b"!abc")


def test_late_frames_are_all_sent_and_the_earliest_first(device, one, other):
    for client, letters in ((one, b"ace"), (other, b"bdf")):
        for letter in letters:
            assert client.queue(letter, bytes([letter])) == 0
    device.move(500)
    other.assert_received(b"bdf")
    assert b"".join(message for _, (message,) in device.sent) == b"abcdef"


def test_frames_keep_their_times_when_the_clock_wraps_round(device, one):
    wrap_ms = 2**32 - device.now
    assert [one.queue(wrap_ms + ms, bytes([ms + 1])) for ms in (-1, 0, 1)] == [0, 0, 0]
    device.move(wrap_ms - 2)
    for played, clock in enumerate([2**32 - 2, 2**32 - 1, 0, 1]):
        one.assert_received(bytes(range(played)))
        assert one.status()[:2] == (clock, 3 - played)
        device.move(1)


@pytest.mark.parametrize(("kind", "messages"), [(CUT, [b"b", b"c"]), (CUT, []), (CLAIM, [])])
def test_a_cut_or_a_claim_drops_only_its_addresss_frames(device, one, other, kind, messages):
    assert [client.queue(10, b"a") for client in (one, other, one, other)] == [0] * 4
    assert one.do(kind, *messages) == 0
    assert one.queue(10, b"d") == 0
    device.move(10)
    one.assert_received(b"".join(messages) + b"d")
    other.assert_received(b"aa")


def test_a_queued_frame_that_fails_voids_the_tickets_and_drops_the_rest(device, one, other):
    assert [one.queue(10, b"a", b"b"), one.queue(10, b"c"), other.queue(10, b"x")] == [0, 0, 0]
    device.bench.bus.chips[ONE].powered = False
    device.move(10)
    other.assert_received(b"x")
    assert device.sent == [(ONE, [b"a"]), (OTHER, [b"x"])]
    assert [one.do(TRANSFER, b"d"), other.do(TRANSFER, b"y"), one.do(CLAIM)] == [8, 0, 0]
    assert one.status()[1] == 0


def test_a_full_queue_fails_the_address_that_overfills_it(device, one, other):
    one.fill(10)
    assert [other.queue(0, b"x"), other.do(TRANSFER, b"x")] == [10, 8]
    assert one.status()[1] == 96
    assert [one.queue(10, b"a"), one.do(TRANSFER, b"a"), one.do(CLAIM)] == [10, 8, 0]
    one.fill(10)
    assert not device.sent


@pytest.mark.parametrize(("powered", "code"), [(True, 0), (False, 8)])
def test_due_frames_make_room_in_a_full_queue(device, one, other, powered, code):
    one.fill(1)
    slow_down(device, 1)
    device.bench.bus.chips[ONE].powered = powered
    # The look takes a millisecond, so the frames become due within the call.
    request = transfer(LOOK, OTHER) + one.next(FRAME, b"\xff", ms=device.now)
    assert device.call("i2c_timed", request.hex()) == f";0:;{code}:"
    one.assert_received((bytes(sorted([*range(96)] * 57)) + b"\xff") * powered)


def test_making_room_ends_with_the_calls_100_ms(device, one, other):
    one.fill(1)
    slow_down(device, 60)
    request = transfer(LOOK, OTHER) + other.next(FRAME, *[bytes(64)] * 3, ms=device.now)
    assert device.call("i2c_timed", request.hex()) == ";0:;10:"


def test_other_components_run_between_frames_and_never_within_one(device, one):
    for _ in range(20):
        assert one.queue(1, b"a", b"b", b"c") == 0
    slow_down(device, 30)
    device.move(1)
    one.assert_received(b"abc" * 20)
    calls = device.bench.bus.calls
    order = b"".join(sent[0] if address == ONE else b" " for address, sent in calls)
    turns = order.split()
    assert len(turns) >= 3  # The thermometer is read every 500 ms of these 1800.
    assert not any(turn.replace(b"abc", b"") for turn in turns)


def test_a_frame_on_a_slow_bus_is_cut_short(device, one):
    assert [one.queue(1, b"a", b"b", b"c"), one.queue(1, b"d")] == [0, 0]
    slow_down(device, 60)
    device.move(1)
    one.assert_received(b"ab")
    assert one.do(STATUS) == 8


def test_the_status_counts_what_succeeded_by_either_action(device, one, other):
    slow_down(device, 2)
    assert [one.do(TRANSFER, b"ab", b"c", timed=False), other.queue(0, b"xyz")] == [0, 0]
    other.assert_received(b"xyz")
    looks = transfer(LOOK, ONE, count=2) + transfer(LOOK, 0x3B)
    assert device.call("i2c", looks.hex()) == ";0:6363;2:"
    assert one.status() == (device.now, 0, 4 * 2000, 3 + 2 + 4 + 3)


def test_a_fallback_is_sent_once_a_span_after_the_last_ticket(device, either):
    assert [either.do(FALLBACK, b"z", ms=5), either.do(FALLBACK, b"b", b"cd", ms=700)] == [0, 0]
    device.move(699)
    assert either.do(TRANSFER, b"a", timed=False) == 0
    device.move(699)  # The clock wraps round.
    either.ticket += 1
    assert either.do(TRANSFER, b"z") == 8
    either.assert_received(b"a")
    device.move(1)
    either.assert_received(b"abcd")
    either.ticket -= 2
    assert [either.do(TRANSFER, b"z"), either.do(CLAIM)] == [8, 0]
    device.move(5000)
    assert either.do(TRANSFER, b"e") == 0
    either.assert_received(b"abcde")


@pytest.mark.parametrize(
    ("then", "sent"),
    [
        (partial(Client.do, kind=FALLBACK, ms=1), b""),
        (partial(Client.do, kind=CLAIM, timed=False), b""),
        (partial(Client.do, kind=CLAIM), b"a"),
    ],
    ids=["an empty fallback", "a plain claim", "a timed claim"],
)
def test_what_withdraws_a_fallback(device, either, then, sent):
    assert [either.do(FALLBACK, b"a", ms=50), then(either)] == [0, 0]
    device.move(5000)
    either.assert_received(sent)
    assert either.do(TRANSFER, b"b") == (8 if sent else 0)


def test_a_fallback_outlasts_a_failure_and_drops_later_frames(device, one, other):
    assert [client.do(FALLBACK, b"f", ms=50) for client in (one, other)] == [0, 0]
    assert [other.queue(50, b"a"), other.queue(51, b"b")] == [0, 0]
    (chip := device.bench.bus.chips[ONE]).powered = False
    assert one.do(TRANSFER, b"a") == 2
    chip.powered = True
    device.move(50)
    one.assert_received(b"f")
    device.move(50)
    other.assert_received(b"af")


def test_a_timed_request_and_its_reading_may_come_to_1024_bytes(device, one):
    looks = transfer(LOOK, ONE, count=64) * 13
    for count, fits in ((58, True), (59, False)):
        request = looks + transfer(LOOK, ONE, count=count) + one.next(STATUS)
        assert (device.call("i2c_timed", request.hex()) != "!request") == fits
    assert device.call("i2c_timed", transfer(CLAIM, ONE).hex() * 128) == ";0:" * 128
    assert device.call("i2c", transfer(CLAIM, ONE).hex() * 41) == "!request"
