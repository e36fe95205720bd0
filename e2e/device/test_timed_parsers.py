"""Seeded plain and timed calls, under the sanitizers. The firmware must agree with our model.

Both run on one clock, so every byte of an answer and the order of all messages are compared.
"""

from collections import Counter
import errno
import random
import re

import pytest

from tests.support.firmware import (
    ADDRESSES,
    CLAIM,
    CUT,
    FALLBACK,
    FRAME,
    LOOK,
    STATUS,
    TRANSFER,
    display_package,
    i2c_package,
)
from tests.support.i2c_dev import ADAPTERS, Bus, Expander

from .calls import ROUNDS, perhaps_spoiled, transfer
from .still_clock import RecordingET6220, running, with_still_clock

ANY_KIND = [CLAIM, LOOK, TRANSFER, CUT, FRAME, FRAME, FRAME, STATUS, FALLBACK]
DISPLAY_KINDS = [*[TRANSFER, FALLBACK] * 20, *ANY_KIND]
SIZES = [1, 1, 1, 2, 2, 2, 5, 5, 31, 63, 64]
SPANS_MS = [1, 2, 20, 20, 300, 300, 5000, 5000, 600_000] * 3 + [0, 600_001, 2**32 - 1]
AHEAD_MS = [-5000, -1, 0, 0, 1, 1, 16, 17, 33, 250] * 4 + [2**31 - 1, 2**31, 2**31 + 1]
STEPS_MS = [1, 1, 1, 2, 16, 19, 300, 5000]


class FickleChip(Expander):
    """A chip that does not acknowledge one message in 256, so that frames also break off midway."""

    def receive(self, position, byte):
        if (position, byte) == (0, 0xEE):
            raise OSError(errno.EREMOTEIO, "No acknowledge")
        super().receive(position, byte)


def chips():
    return {address: FickleChip() for address in ADDRESSES[1:]}


@pytest.fixture(scope="module")
def launcher(program, tmp_path_factory):
    return with_still_clock(program("both"), tmp_path_factory.mktemp("clock"))


@pytest.fixture
def device(launcher, tmp_path):
    with running(launcher, tmp_path, chips()) as device:
        yield device


def request(dice, model, kinds):
    """Return a request that is sound, or nearly so."""
    raw, tickets = bytearray(), dict(model.tickets)
    for _ in range(dice.choice([1, 1, 2, 3, 3, 8, 41])):
        if len(raw) > model.most_a_call[True] / 2 and dice.random() < 0.8:
            break
        address, kind = dice.choice(model.addresses), dice.choice(kinds)
        if tickets.get(address) is None and dice.random() < 0.8:
            kind = CLAIM
        last = tickets.get(address)
        last = dice.choice([2**32 - 2, 7]) if last is None else last
        tickets[address] = ticket = last + dice.choice([1] * 30 + [0, 2])
        number = dice.choice([1, 1, 2, 4, 0 if kind in {CUT, FALLBACK} else 1])
        sizes = [] if kind in {CLAIM, LOOK, STATUS} else dice.choices(SIZES, k=number)
        count = dice.choice([0, 0, 0, 0, 1, 3, 8, 64]) if kind in {LOOK, TRANSFER} else 0
        times = {FRAME: model.millis() + dice.choice(AHEAD_MS), FALLBACK: dice.choice(SPANS_MS)}
        messages = [dice.randbytes(size) for size in sizes]
        raw += transfer(kind, address, ticket, messages, count, times.get(kind))
    return perhaps_spoiled(dice, raw)


def compare(name, device, model, moods, assert_same):
    """Make the same calls of both, and count what came of them. A mood is the kinds to draw."""
    dice, seen = random.Random(name), Counter()
    model.millis = lambda: device.now

    def play():
        frames, fallbacks = model.queued_bytes, len(model.fallbacks)
        model.play()
        seen.update(played=model.queued_bytes < frames, fallback=len(model.fallbacks) < fallbacks)

    for number in range(ROUNDS):
        kinds = moods[number // 300 % len(moods)]
        timed = CLAIM not in kinds or dice.random() < 0.85
        text = request(dice, model, kinds if timed else dice.choice([kinds, [CLAIM, TRANSFER]]))
        answer = device.call(f"{name}_timed" if timed else name, text)
        assert answer == model.answer(text, timed=timed), text
        seen.update(re.findall(r"!\w+|;\d+", answer))
        play()
        assert_same()
        if CLAIM in kinds and dice.random() < 0.2:
            device.move(dice.choice(STEPS_MS))
            play()
            assert_same()
    print(seen)
    return {what for what, times in seen.items() if times > ROUNDS / 200}


def test_i2c(device):
    twin = Bus(ADAPTERS["bcm2835"], chips())

    def send_each(address, parts):
        """Send one message at a time, as the firmware does, and count those before a failure."""
        firsts = [part for part in parts if isinstance(part, bytes)][:-1]
        moved = 0
        try:
            for message in firsts:
                twin.transfer(address, [message])
                moved += 1 + len(message)
            return twin.transfer(address, parts[len(firsts) :])
        except OSError:
            model.moved += moved
            raise

    def assert_same():
        device.wait_until(lambda: len(device.sent) >= len(twin.calls))
        assert device.sent == twin.calls
        device.bench.bus.calls.clear()
        twin.calls.clear()

    model = i2c_package(send_each)
    fills_the_queue = [FRAME] * 9 + [STATUS]
    seen = compare("i2c", device, model, [ANY_KIND, fills_the_queue, ANY_KIND], assert_same)
    assert seen == {"!request", "!address", ";0", ";2", ";8", ";10", "played", "fallback"}


def test_display(device):
    twin, real = RecordingET6220(), device.bench.et6220
    real.keys = twin.keys = {2, 5}

    def assert_same():
        device.wait_until(lambda: len(real.received) >= len(twin.received))
        if twin.received:
            device.wake()  # The last command may not have ended yet.
        assert vars(real) == vars(twin)
        real.received.clear()
        twin.received.clear()

    seen = compare("display", device, display_package(twin), [DISPLAY_KINDS], assert_same)
    assert seen == {"!request", "!address", ";0", ";8", "fallback"}
