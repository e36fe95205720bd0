"""The ET6220: byte by byte, and edge by edge."""

from typing import override

from ..bus.three_wire import ThreeWire
from .board import VIRTUAL

_MASKS = (0x383F, 0x183F, 0x083F, 0x003F)
_UNDEFINED_KEY_BITS = 0b0100_0001


class VirtualET6220:
    """Its RAM starts out full of rubbish, as the datasheet warns."""

    def __init__(self) -> None:
        self.keys: set[int] = set()
        """The keys that are down, from 1 to 6."""
        self.set_power(on=False)
        self.set_power(on=True)

    def set_power(self, *, on: bool) -> None:
        """Switch the supply. Off and on again is a brown-out."""
        self.powered = on
        if not on:
            self.ram = bytearray(b"\xa5" * 14)
            self.mode, self.on, self.level = 3, False, 0
            self._data_command, self._address = 0x40, 0
            self._command: int | None = None

    def select(self) -> None:
        """Take a falling STB."""
        self._command = None

    def receive(self, byte: int) -> None:
        """Take one byte."""
        if not self.powered:
            return
        if self._command is None:
            self._command = byte
            self._obey(byte)
        elif self._command >= 0xC0 and not self._data_command & 0x02 and self._address < 14:
            self.ram[self._address] = byte
            self._address += not self._data_command & 0x04

    def _obey(self, byte: int) -> None:
        match byte >> 6:
            case 0 if self.mode != byte & 3:
                self.mode, self.on = byte & 3, False
            case 1:
                self._data_command = byte
            case 2:
                self.on, self.level = bool(byte & 8), byte & 7
            case 3:
                self._address = byte & 15

    def answer(self) -> bytes | None:
        """Return the key bytes, if the command that was just taken asks for them."""
        if not self.powered or self._command != 0x42:
            return None
        return bytes(
            _UNDEFINED_KEY_BITS | (key in self.keys) << 1 | (key + 1 in self.keys) << 4
            for key in (1, 3, 5)
        )

    def words(self) -> list[int]:
        """Return the segments that shine on each scanned grid, SG1 lowest."""
        mask = _MASKS[self.mode] * self.on
        return [
            (self.ram[at] | self.ram[at + 1] << 8) & mask for at in range(0, 8 + 2 * self.mode, 2)
        ]


class Pins:
    """A chip's STB, CLK and DIO."""

    def __init__(self, chip: VirtualET6220) -> None:
        self.dio_out = True
        """False while the chip pulls DIO low."""
        self._chip = chip
        self._stb = self._clk = True
        self._byte = self._edges = 0

    def set(self, stb: bool, clk: bool, dio: bool) -> None:  # noqa: FBT001
        """Take the levels that the host drives."""
        if stb != self._stb:
            self._chip.select()
            self._edges, self.dio_out = 0, True
        elif not stb and clk != self._clk:
            if clk:
                self._byte = self._byte >> 1 | dio << 7
                self._edges += 1
                if self._edges % 8 == 0:
                    self._chip.receive(self._byte)
            elif self._edges >= 8 and (answer := self._chip.answer()):
                self.dio_out = bool(int.from_bytes(answer, "little") >> self._edges - 8 & 1)
        self._stb, self._clk = stb, clk


class VirtualWire(ThreeWire):
    """The virtual board's ET6220."""

    def __init__(self) -> None:
        super().__init__()
        self.chip = VirtualET6220()

    @property
    @override
    def path(self) -> str:
        return VIRTUAL

    @override
    def _exchange(self, command: bytes, count: int) -> bytes:
        self.chip.select()
        for byte in command:
            self.chip.receive(byte)
        return (self.chip.answer() or b"\xff" * count)[:count]

    @override
    def close(self) -> None:
        """There is no file."""
