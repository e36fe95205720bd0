"""The ET6220's commands, which every chip in displays.py takes: a matrix of LEDs, and keys."""

from collections.abc import Collection
from enum import IntEnum

from ..bus.three_wire import ThreeWire
from .displays import DEFAULT_CHIP, DisplayChip, Led
from .planner import plan

DUTIES = (1, 2, 4, 10, 11, 12, 13, 14)
"""The duty of each level, in sixteenths."""

# Assumed: only the pull-up gives this in every byte of a reading, so no chip is there.
NO_ANSWER = b"\xff"


class Command(IntEnum):
    """The first byte after STB falls."""

    MODE = 0x00
    WRITE = 0x40
    READ_KEYS = 0x42
    OFF = 0x80
    ON = 0x88
    ADDRESS = 0xC0


_READ_KEYS = bytes([Command.READ_KEYS])


def level_of(brightness: int) -> int:
    """Return the level whose duty is nearest to a brightness from 1 to 255."""
    wanted = DUTIES[-1] * brightness / 255
    return min(range(len(DUTIES)), key=lambda level: abs(DUTIES[level] - wanted))


def read_keys(wire: ThreeWire, chip: DisplayChip = DEFAULT_CHIP) -> int | None:
    """Return a bit for each key that is down, key 1 lowest, or None if no chip answers."""
    return keys_in(wire.exchange(_READ_KEYS, chip.key_bytes), chip)


def keys_in(answer: bytes, chip: DisplayChip) -> int | None:
    """Return what read_keys() makes of a reading."""
    if answer == NO_ANSWER * chip.key_bytes:
        return None
    bits = int.from_bytes(answer, "little") & chip.reading_mask
    return bits and sum((bits >> bit & 1) << at for at, bit in enumerate(chip.key_bits))


def chip_answers(wire: ThreeWire, chip: DisplayChip) -> bool:
    """Claim the wires, and tell whether a chip is there. One silent reading may be garbled."""
    wire.claim()
    if not chip.keys:
        wire.exchange(bytes([Command.WRITE]))  # It cannot answer, but the wires can fail.
        return False
    return any(read_keys(wire, chip) is not None for _ in range(2))


class DisplayDriver:
    """The driver of a display chip. Its RAM cannot be read back."""

    def __init__(self, wire: ThreeWire, chip: DisplayChip, grids: int, *, readable: bool) -> None:
        self.wire, self.chip = wire, chip
        self.ram = bytes(2 * len(chip.grids))
        self.level: int | None = None
        """The level that was last written, or None for off."""
        self._grids = grids
        self._readable = readable
        self._shadow_valid = False

    @property
    def duty(self) -> float:
        """Return the share of the time that a lit LED is on, within its grid's turn."""
        return 0 if (level := self.level) is None else DUTIES[level] / 16

    def invalidate(self) -> None:
        """Make the next show() write everything."""
        self._shadow_valid = False

    def set_grids(self, grids: int) -> None:
        """Scan so many grids from the next show() on."""
        if grids != self._grids:
            self._grids, self._shadow_valid = grids, False

    def show(self, leds: Collection[Led], level: int | None) -> None:
        """Light these LEDs, or turn the display off. Only changes are sent."""
        ram = self._ram_of(leds)
        control = [bytes([Command.OFF if level is None else Command.ON + level])]
        if not self._shadow_valid:
            # Choosing the mode that the chip already has leaves the display on.
            modes = self.chip.modes
            commands = [bytes([Command.MODE + modes.index(self._grids)])] if len(modes) > 1 else []
            commands += self._writes([b"\0" + ram]) + control
        else:
            ram = self.ram if level is None else ram
            runs = plan(self.ram, ram, [range(len(ram))])
            commands = self._writes(runs) + control * (level != self.level)
        if commands and self.wire.may_garble:
            maybe_off = not self._lead_in()
            if maybe_off and commands[-1:] != control:
                commands += control
        if commands:
            self.wire.post(commands)
        self.ram, self.level, self._shadow_valid = ram, level, True

    def dark_commands(self) -> list[bytes]:
        """Return the commands that turn the display off."""
        return [bytes([Command.OFF])]

    def commands_for(self, leds: Collection[Led]) -> list[bytes]:
        """Return the commands that put these LEDs in the place of any picture, at its level."""
        return self._writes([b"\0" + self._ram_of(leds)])

    def _ram_of(self, leds: Collection[Led]) -> bytes:
        bits = sum(1 << 16 * (grid - 1) + segment - 1 for grid, segment in leds)
        return bits.to_bytes(len(self.ram), "little")

    def _lead_in(self) -> bool:
        """Send a command that may be lost, and tell whether it is known to have arrived.

        With a bit too many, either of these means "display off".
        """
        if self._readable:
            return read_keys(self.wire, self.chip) is not None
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
        return {(g, s) for g, s in self.chip.leds(self._grids) if bits >> 16 * (g - 1) + s - 1 & 1}
