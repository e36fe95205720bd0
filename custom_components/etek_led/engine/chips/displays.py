"""The display chips that take the ET6220's commands, and the ready-made boards with one.

Grids sink and segments source. SG14, SG13 and SG12 are the same pins as GR5, GR6 and GR7, so on a
chip that has them each grid beyond four costs a segment.
"""

from dataclasses import dataclass, replace
from functools import cached_property

from .makers import ETEK, FUDA_HISI, I_CORE, PRINCETON, TITAN

type Led = tuple[int, int]
"""A grid and a segment, numbered as on the pins."""

SHARED_PINS = {14: 5, 13: 6, 12: 7}
"""The grid on the same pin as a segment."""


@dataclass(frozen=True)
class DisplayChip:
    """One model of display chip: all that the models differ in."""

    model: str
    manufacturer: str
    modes: range
    """How many grids it can scan. A chip without a choice has no command for it."""
    segments: tuple[int, ...]
    key_bits: tuple[int, ...]
    """Where keys 1 and up are in a reading."""
    key_bytes: int
    """The length of a reading. No more may be read."""

    @property
    def grids(self) -> range:
        """Return the GR numbers."""
        return range(1, self.modes.stop)

    @property
    def keys(self) -> range:
        """Return the keys' numbers."""
        return range(1, len(self.key_bits) + 1)

    @cached_property
    def reading_mask(self) -> int:
        """Return the bits of a whole reading that are keys. The others are undefined."""
        return sum(1 << bit for bit in self.key_bits)

    @property
    def key_mask(self) -> int:
        """Return the bits that are a key in any byte of a reading."""
        return sum({1 << bit % 8 for bit in self.key_bits})

    @property
    def ks_pins(self) -> int:
        """Return how many keys one K pin has. Each takes half a byte of a reading."""
        return min(2 * self.key_bytes, len(self.key_bits))

    def segments_of(self, grids: int) -> tuple[int, ...]:
        """Return the segments that are left beside so many grids."""
        return tuple(pin for pin in self.segments if SHARED_PINS.get(pin, grids + 1) > grids)

    def leds(self, grids: int) -> set[Led]:
        """Return every LED that is scanned with so many grids."""
        return {(grid, pin) for grid in range(1, grids + 1) for pin in self.segments_of(grids)}


def _keys(columns: int, *lines: tuple[int, int]) -> tuple[int, ...]:
    """Return the bits of each K line's keys in turn. A byte holds an odd KS pin and an even one."""
    return tuple(8 * (at // 2) + line[at % 2] for line in lines for at in range(columns))


_ET6220 = DisplayChip("ET6220", ETEK, range(4, 8), (*range(1, 7), 12, 13, 14), _keys(6, (1, 4)), 3)
# Assumed: it has the AiP1618's seven grids. Its own sheet lists that mode in only some places.
_TM1618 = DisplayChip("TM1618", TITAN, range(4, 8), (*range(1, 6), 12, 13, 14), _keys(5, (1, 4)), 3)
_TM1620 = DisplayChip("TM1620", TITAN, range(4, 7), (*range(1, 9), 13, 14), (), 0)
_TM1628 = DisplayChip(
    "TM1628", TITAN, range(4, 8), (*range(1, 11), 12, 13, 14), _keys(10, (0, 3), (1, 4)), 5
)
_TM1638 = DisplayChip(
    "TM1638", TITAN, range(8, 9), (*range(1, 11),), _keys(8, (2, 6), (1, 5), (0, 4)), 4
)

DEFAULT_CHIP = _ET6220
CHIPS = {
    chip.model: chip
    for chip in (
        _ET6220,
        _TM1618,
        _TM1620,
        _TM1628,
        _TM1638,
        replace(_TM1618, model="AiP1618", manufacturer=I_CORE),
        replace(_TM1628, model="AiP1628", manufacturer=I_CORE),
        replace(_TM1628, model="FD628", manufacturer=FUDA_HISI),
        replace(_TM1628, model="PT6964", manufacturer=PRINCETON),
        replace(_ET6220, model="TM1620B", manufacturer=TITAN),
        replace(_TM1628, model="TM1668"),
    )
}


@dataclass(frozen=True, slots=True)
class Board:
    """A ready-made module."""

    name: str
    model: str
    digit_pins: tuple[int, ...]
    """The pin of each digit, from left to right."""
    common_anode: bool
    keys: tuple[int, ...]
    """The chip's number for each of S1 and up."""
    keys_a_row: int
    leds: tuple[Led, ...] = ()

    @property
    def chip(self) -> DisplayChip:
        """Return its chip, with only the board's keys and under the board's numbers."""
        bare = CHIPS[self.model]
        return replace(bare, key_bits=tuple(bare.key_bits[key - 1] for key in self.keys))


BOARDS = {
    "led_and_key": Board(
        "LED&KEY",
        "TM1638",
        digit_pins=(1, 2, 3, 4, 5, 6, 7, 8),
        common_anode=False,
        keys=(17, 19, 21, 23, 18, 20, 22, 24),
        keys_a_row=8,
        leds=tuple((grid, 9) for grid in range(1, 9)),
    ),
    "qyf": Board(
        "QYF",
        "TM1638",
        digit_pins=(8, 7, 6, 5, 4, 3, 2, 1),
        common_anode=True,
        keys=(*range(1, 17),),
        keys_a_row=4,
    ),
}
