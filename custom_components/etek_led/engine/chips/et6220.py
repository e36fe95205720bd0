"""ET6220: a matrix of up to 42 LEDs, and six keys.

Grids sink and segments source. SG12, SG13 and SG14 are the same pins as GR7, GR6 and GR5, so each
grid beyond four costs a segment.
"""

from collections.abc import Collection
from enum import IntEnum

from ..bus.three_wire import ThreeWire
from .planner import plan

MODEL = "ET6220"
GRIDS = range(1, 8)
FEWEST_GRIDS = 4
SEGMENTS = (1, 2, 3, 4, 5, 6, 12, 13, 14)
KEYS = range(1, 7)
DUTIES = (1, 2, 4, 10, 11, 12, 13, 14)
"""The sixteenths of each level."""

# Assumed: only the pull-up gives this, so no chip is there.
NO_ANSWER = b"\xff\xff\xff"
KEY_MASK = 0x12
"""The bits of each byte of a reading that are keys."""

type Led = tuple[int, int]
"""A grid and a segment, numbered as on the pins."""

_RAM = range(2 * len(GRIDS))
_KEY_BITS = (1, 4, 9, 12, 17, 20)


class Command(IntEnum):
    """The first byte after STB falls."""

    MODE = 0x00
    WRITE = 0x40
    READ_KEYS = 0x42
    OFF = 0x80
    ON = 0x88
    ADDRESS = 0xC0


def segments_of(grids: int) -> tuple[int, ...]:
    """Return the segments that are left beside so many grids."""
    return SEGMENTS[: len(SEGMENTS) + FEWEST_GRIDS - grids]


def level_of(brightness: int) -> int:
    """Return the level whose duty is nearest to a brightness from 1 to 255."""
    wanted = DUTIES[-1] * brightness / 255
    return min(range(len(DUTIES)), key=lambda level: abs(DUTIES[level] - wanted))


def read_keys(wire: ThreeWire) -> int | None:
    """Return a bit for each key that is down, key 1 lowest, or None if no chip answers."""
    return keys_in(wire.exchange(bytes([Command.READ_KEYS]), len(NO_ANSWER)))


def keys_in(answer: bytes) -> int | None:
    """Return what read_keys() makes of a reading."""
    if answer == NO_ANSWER:
        return None
    bits = int.from_bytes(answer, "little") & KEY_MASK * 0x010101
    return bits and sum((bits >> bit & 1) << at for at, bit in enumerate(_KEY_BITS))


def answers(wire: ThreeWire) -> bool:
    """Claim the wires, and tell whether a chip is there. One silent reading may be garbled."""
    wire.claim()
    return any(read_keys(wire) is not None for _ in range(2))


class ET6220:
    """The display. It cannot be read back."""

    def __init__(self, wire: ThreeWire, grids: int, *, readable: bool = True) -> None:
        self.wire = wire
        self.ram = bytes(len(_RAM))
        self.level: int | None = None
        """What was last written; None for off."""
        self._grids = grids
        self._readable = readable
        self._trusted = False

    @property
    def duty(self) -> float:
        """Return the share of the time that a lit LED is on, within its grid's turn."""
        return 0 if (level := self.level) is None else DUTIES[level] / 16

    def forget(self) -> None:
        """Make the next show() write everything."""
        self._trusted = False

    def scan(self, grids: int) -> None:
        """Scan so many grids from the next show() on."""
        if grids != self._grids:
            self._grids, self._trusted = grids, False

    def show(self, leds: Collection[Led], level: int | None) -> None:
        """Light these LEDs, or turn the display off. Only changes are sent."""
        bits = sum(1 << 16 * (grid - 1) + segment - 1 for grid, segment in leds)
        ram = bits.to_bytes(len(_RAM), "little")
        control = [bytes([Command.OFF if level is None else Command.ON + level])]
        if not self._trusted:
            # Choosing the mode that the chip already has leaves the display on.
            commands = [bytes([Command.MODE + self._grids - FEWEST_GRIDS])]
            commands += self._writes([b"\0" + ram]) + control
        else:
            ram = self.ram if level is None else ram
            commands = self._writes(plan(self.ram, ram, [_RAM])) + control * (level != self.level)
        if commands and self.wire.garbles:
            maybe_off = not self._lead_in()
            if maybe_off and commands[-1:] != control:
                commands += control
        if commands:
            self.wire.post(commands)
        self.ram, self.level, self._trusted = ram, level, True

    def _lead_in(self) -> bool:
        """Send a command that may be lost, and tell whether it is known to have arrived.

        With a bit too many, either of these means "display off".
        """
        if self._readable:
            return read_keys(self.wire) is not None
        self.wire.exchange(bytes([Command.WRITE]))
        return False

    @staticmethod
    def _writes(runs: list[bytes]) -> list[bytes]:
        """Return the commands for runs of RAM. Reading the keys leaves the chip unable to write."""
        data = [bytes([Command.ADDRESS + run[0]]) + run[1:] for run in runs]
        return [bytes([Command.WRITE]), *data] if data else []

    def lit(self) -> set[Led]:
        """Return the LEDs that the shadow registers light. Any thread may ask."""
        bits = 0 if self.level is None else int.from_bytes(self.ram, "little")
        return {(g, s) for g in GRIDS for s in SEGMENTS if bits >> 16 * (g - 1) + s - 1 & 1}
