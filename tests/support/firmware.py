"""A model of firmware/, written from docs/protocol.md. A fuzz test holds the two together."""

from collections import defaultdict, deque
import itertools
import re
import struct

ADDRESSES = (0x23, 0x25, 0x26, 0x27, 0x38, 0x39, 0x3A, 0x3B)
CLAIM, LOOK, TRANSFER, CUT, FRAME, STATUS, FALLBACK = range(7)
NO_ACKNOWLEDGE, STALE, FULL = 2, 8, 10
QUEUE_BYTES, STATUS_BYTES = 6144, 14


class RefusedError(Exception):
    """The refusal of a whole request, with its text."""


def size_of(messages):
    return sum(1 + len(message) for message in messages)


def take_messages(rest, number):
    """Return the messages that some bytes begin with, and the bytes after them."""
    messages = []
    for _ in range(number):
        if not rest or not 1 <= rest[0] <= min(64, len(rest) - 1):
            raise RefusedError("!request")
        messages.append(rest[1 : 1 + rest[0]])
        rest = rest[1 + rest[0] :]
    return messages, rest


class Transfers:
    """One package's parser, tickets, queue and fallbacks.

    `run` takes an address, messages and a count to read. `kinds` and `most_a_call` are pairs: for
    the plain action, and for the timed one.
    """

    def __init__(self, run, addresses, kinds, most_a_call, most_read):
        self.run, self.addresses, self.kinds = run, addresses, kinds
        self.most_a_call, self.most_read = most_a_call, most_read
        self.tickets, self.queues, self.fallbacks, self.used_ms = {}, defaultdict(deque), {}, {}
        self.millis = lambda: 0
        """The device's clock, which does not wrap round here."""
        self._arrivals = itertools.count()
        self.busy_us = self.moved = 0
        """The status's counters. Whoever simulates the bus's speed keeps the first."""

    def parse(self, request, timed):
        most = self.most_a_call[timed]
        if len(request) > 2 * most or not re.fullmatch("([0-9a-fA-F]{2})+", request):
            raise RefusedError("!request")
        rest, total, transfers = bytes.fromhex(request), len(request) // 2, []
        while rest:
            if len(rest) < 8:
                raise RefusedError("!request")
            kind, address, *ticket, count, number = rest[:8]
            if address not in self.addresses:
                raise RefusedError("!address")
            rest, ms = rest[8:], 0
            total += count + STATUS_BYTES * (kind == STATUS)
            fits = count <= self.most_read * (kind in {LOOK, TRANSFER}) and total <= most
            numbered = kind in {CUT, FALLBACK} or (kind in {TRANSFER, FRAME}) == bool(number)
            if kind not in self.kinds[timed] or not numbered or not fits:
                raise RefusedError("!request")
            if kind in {FRAME, FALLBACK}:
                if len(rest) < 4:
                    raise RefusedError("!request")
                ms, rest = int.from_bytes(rest[:4]), rest[4:]
            messages, rest = take_messages(rest, number)
            if kind == FALLBACK and (size_of(messages) > 64 or not 1 <= ms <= 600_000):
                raise RefusedError("!request")
            transfers.append((kind, address, int.from_bytes(ticket), messages, count, ms))
        return transfers

    def answer(self, request, *, timed=False):
        """Return the answer, but for the time that leads it."""
        try:
            transfers = self.parse(request, timed)
        except RefusedError as refusal:
            return str(refusal)
        return "".join(";{}:{}".format(*self._do(timed, *one)) for one in transfers)

    def _do(self, timed, kind, address, ticket, messages, count, ms):
        if kind == LOOK:
            code, read = self._send(address, messages, count)
            return code, read.hex()
        if kind != CLAIM and self.tickets.get(address) != (ticket - 1) % 2**32:
            return STALE, ""
        self.tickets[address], self.used_ms[address] = ticket, self.millis()
        code, read = 0, b""
        if kind in {CLAIM, CUT}:
            self.queues[address].clear()
        if kind == FALLBACK or (kind == CLAIM and not timed):
            self.fallbacks.pop(address, None)
        if kind == FALLBACK and messages:
            self.fallbacks[address] = (ms, messages)
        elif kind == FRAME:
            code = self._enqueue(address, ms, messages)
        elif kind == STATUS:
            clock, busy_us, moved = (n % 2**32 for n in (self.millis(), self.busy_us, self.moved))
            read = struct.pack(">IHII", clock, len(self.queues[address]), busy_us, moved)
        elif messages:
            code, read = self._send(address, messages, count)
        if code:
            self._void(address)
        return code, read.hex()

    def _send(self, address, messages, count):
        code, read = self.run(address, messages, count)
        self.moved += 0 if code else max(size_of(messages), 1) + count
        return code, read

    def _void(self, address):
        self.tickets[address] = None
        self.queues[address].clear()

    @property
    def queued_bytes(self):
        frames = (frame for queue in self.queues.values() for frame in queue)
        return sum(6 + size_of(messages) for _, messages, _ in frames)

    def _enqueue(self, address, ms, messages):
        while self.queued_bytes + 6 + size_of(messages) > QUEUE_BYTES:
            if not self._send_due_frame():
                return FULL
            if self.tickets[address] is None:
                return STALE
        self.queues[address].append((self._unwrapped(ms), messages, next(self._arrivals)))
        return 0

    def _unwrapped(self, ms):
        """Return the nearest time on our clock that has the same lowest 32 bits."""
        now = self.millis()
        return now - ((now - ms + 2**31) % 2**32 - 2**31)

    def _first_frames(self):
        """Yield the time on our clock, the arrival and the address of each queue's first frame."""
        for address, queue in self.queues.items():
            if queue:
                ms, _, arrival = queue[0]
                yield self._unwrapped(ms), arrival, address

    @property
    def due_ms(self):
        """Return when play() next has something to send, or None."""
        times = [ms for ms, _, _ in self._first_frames()]
        times += [self.used_ms[address] + ms for address, (ms, _) in self.fallbacks.items()]
        return min(times, default=None)

    def _send_due_frame(self):
        """Send the earliest of the addresses' first frames, and tell whether it was due."""
        first = min(self._first_frames(), default=None)
        if not first or first[0] > self.millis():
            return False
        *_, address = first
        if self._send(address, self.queues[address].popleft()[1], 0)[0]:
            self._void(address)
        return True

    def play(self):
        """Send the frames and the fallbacks that are due."""
        while self._send_due_frame():
            pass
        for address, (ms, messages) in sorted(self.fallbacks.items()):
            if self.used_ms[address] + ms <= self.millis():
                del self.fallbacks[address]
                self._send(address, messages, 0)
                self._void(address)


def i2c_package(transfer):
    """Return i2c.yaml on a bus, given the `transfer` of one from i2c_dev.py."""

    def run(address, messages, count):
        try:
            return 0, transfer(address, [*messages, count] if count else messages or [b""])
        except OSError:
            return NO_ACKNOWLEDGE, b""

    return Transfers(run, ADDRESSES, (range(CUT), range(FALLBACK + 1)), (320, 1024), 64)


def exchange(chip, command, count):
    chip.select()
    for byte in command + b"\xff" * count:  # To the chip, a released DIO is all ones.
        chip.receive(byte)
    answer = chip.answer()
    chip.select()
    return (answer + bytes(72))[len(command) - 1 :][:count] if answer else b"\xff" * count


def display_package(chip):
    """Return the transfers of display.yaml."""

    def run(_address, commands, count):
        for command in commands[:-1]:
            exchange(chip, command, 0)
        return 0, exchange(chip, commands[-1], count)

    kinds = ((CLAIM, TRANSFER), (CLAIM, TRANSFER, FALLBACK))
    return Transfers(run, (0,), kinds, (128, 128), 8)


class KeyLog:
    """The key log of display.yaml."""

    def __init__(self, chip):
        self.chip, self.shape, self.samples, self.newest = chip, None, [], None

    def take_call(self, count, mask, since):
        """Tell whether a call is accepted."""
        if since < 0:
            self.shape, self.samples = (count, mask), []
        return self.shape == (count, mask)

    def sample(self, ms):
        count, mask = self.shape
        value = exchange(self.chip, b"\x42", count)
        value = value if set(value) == {0xFF} else bytes(byte & mask for byte in value)
        self.newest = (ms, value)
        if [logged for _, logged in self.samples[-2:]] != [value] * 2:
            self.samples.append(self.newest)

    def has_news(self, since):
        unsent, last = len(self.samples) - max(since, 0), [value for _, value in self.samples[-2:]]
        return not 0 <= unsent < 3 or (unsent and last[:1] * 2 == last)

    def answer(self, since):
        first, logged = max(since, 0), len(self.samples)
        if not 0 <= logged - first <= 64:
            return "!gap"
        told, end = self.samples[first : first + 16], min(first + 16, logged)
        if 0 < end == logged and self.newest != self.samples[-1]:
            told.append(self.newest)
        return str(end) + "".join(f";{ms}:{value.hex()}" for ms, value in told)
