"""A model of firmware/, written from docs/protocol.md. A fuzz test holds the two together."""

import re

ADDRESSES = (0x23, 0x25, 0x26, 0x27, 0x38, 0x39, 0x3A, 0x3B)
CLAIM, LOOK, TRANSFER = range(3)
NO_ACKNOWLEDGE, STALE = 2, 8


class RefusedError(Exception):
    """The refusal of a whole request, with its text."""


class Transfers:
    """One package's parser and tickets. `run` takes an address, messages and a count to read."""

    def __init__(self, run, addresses, kinds, most_a_call, most_read):
        self.run, self.addresses, self.kinds = run, addresses, kinds
        self.most_a_call, self.most_read = most_a_call, most_read
        self.tickets = {}

    def parse(self, request):
        if len(request) > 2 * self.most_a_call or not re.fullmatch("([0-9a-fA-F]{2})+", request):
            raise RefusedError("!request")
        rest, total, transfers = bytes.fromhex(request), len(request) // 2, []
        while rest:
            if len(rest) < 8:
                raise RefusedError("!request")
            kind, address, *ticket, count, number = rest[:8]
            if address not in self.addresses:
                raise RefusedError("!address")
            rest, messages, total = rest[8:], [], total + count
            fits = count <= self.most_read * (kind != CLAIM) and total <= self.most_a_call
            if kind not in self.kinds or (kind == TRANSFER) != bool(number) or not fits:
                raise RefusedError("!request")
            for _ in range(number):
                if not rest or not 1 <= rest[0] <= min(64, len(rest) - 1):
                    raise RefusedError("!request")
                messages.append(rest[1 : 1 + rest[0]])
                rest = rest[1 + rest[0] :]
            transfers.append((kind, address, int.from_bytes(ticket), messages, count))
        return transfers

    def answer(self, request):
        """Return the answer, but for the time that leads it."""
        try:
            return "".join(";{}:{}".format(*self._do(*one)) for one in self.parse(request))
        except RefusedError as refusal:
            return str(refusal)

    def _do(self, kind, address, ticket, messages, count):
        if kind == TRANSFER and self.tickets.get(address) != (ticket - 1) % 2**32:
            return STALE, ""
        code, read = (0, b"") if kind == CLAIM else self.run(address, messages, count)
        if kind != LOOK:
            self.tickets[address] = None if code else ticket
        return code, read.hex()


def i2c_package(transfer):
    """Return i2c.yaml on a bus, given the `transfer` of one from i2c_dev.py."""

    def run(address, messages, count):
        try:
            return 0, transfer(address, [*messages, count] if count else messages or [b""])
        except OSError:
            return NO_ACKNOWLEDGE, b""

    return Transfers(run, ADDRESSES, (CLAIM, LOOK, TRANSFER), 320, 64)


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

    return Transfers(run, (0,), (CLAIM, TRANSFER), 128, 8)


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
