"""Models of the ET6220 and its relatives: byte by byte, and edge by edge."""

from typing import override

from ..bus.three_wire import ThreeWire
from .board import VIRTUAL


class VirtualET6220:
    """A model of the ET6220.

    Its RAM starts out full of rubbish, as the datasheet warns. A relative has other tables.
    """

    _MASKS: tuple[int, ...] = (0x383F, 0x183F, 0x083F, 0x003F)
    """The segments of each mode. The last mode scans all of the RAM."""
    _RAM_BYTES = 14
    _NO_KEY = bytes.fromhex("41 41 41")
    """A reading with no key down. Some of its undefined bits are set."""
    _KEY_LINES: tuple[tuple[int, int], ...] = ((0x02, 0x10),)
    """The bits of each K pin: with a byte's first KS pin, and with its second."""
    _KS_PINS = 6

    def __init__(self) -> None:
        self.keys: set[int] = set()
        """The keys that are down, counted from 1 along the KS pins of each K pin in turn."""
        self.set_power(on=False)
        self.set_power(on=True)

    def set_power(self, *, on: bool) -> None:
        """Switch the supply. Off and on again is a brown-out."""
        self.powered = on
        if not on:
            self.ram = bytearray(b"\xa5" * self._RAM_BYTES)
            self.mode, self.on, self.level = len(self._MASKS) - 1, False, 0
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
            self._execute(byte)
        elif self._command >= 0xC0 and not self._data_command & 2 and self._address < len(self.ram):
            self.ram[self._address] = byte
            self._address += not self._data_command & 4

    def _execute(self, byte: int) -> None:
        match byte >> 6:
            case 0 if byte & 3 >= len(self._MASKS) or len(self._MASKS) == 1:
                self.on = False  # No such command is defined, so nothing good comes of it.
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
        if not (self.powered and self._command == 0x42 and self._KEY_LINES):
            return None
        reading = bytearray(self._NO_KEY)
        for key in self.keys.copy():
            line, pin = divmod(key - 1, self._KS_PINS)
            reading[pin // 2] |= self._KEY_LINES[line][pin % 2]
        return bytes(reading)

    def words(self) -> list[int]:
        """Return the segments that shine on each scanned grid, SG1 lowest."""
        mask = self._MASKS[self.mode] * self.on
        scanned = len(self.ram) - 2 * (len(self._MASKS) - 1 - self.mode)
        return [(self.ram[at] | self.ram[at + 1] << 8) & mask for at in range(0, scanned, 2)]


class VirtualTM1618(VirtualET6220):
    """A model of the TM1618. It lacks SEG6, and so the sixth key."""

    _MASKS = (0x381F, 0x181F, 0x081F, 0x001F)
    _NO_KEY = bytes.fromhex("00 00 10")
    _KS_PINS = 5


class VirtualTM1620(VirtualET6220):
    """A model of the TM1620. It has DIN in place of DIO, and so no keys."""

    _MASKS = (0x30FF, 0x10FF, 0x00FF)
    _RAM_BYTES = 12
    _KEY_LINES = ()


class VirtualTM1628(VirtualET6220):
    """A model of the TM1628, whose keys are ten KS pins by K1 and K2."""

    _MASKS = (0x3BFF, 0x1BFF, 0x0BFF, 0x03FF)
    _NO_KEY = bytes.fromhex("24 24 24 24 24")
    _KEY_LINES = ((0x01, 0x08), (0x02, 0x10))
    _KS_PINS = 10


class VirtualTM1638(VirtualET6220):
    """A model of the TM1638: always eight grids, and eight KS pins by K1 to K3."""

    _MASKS = (0x03FF,)
    _RAM_BYTES = 16
    _NO_KEY = bytes.fromhex("88 88 88 88")
    _KEY_LINES = ((0x04, 0x40), (0x02, 0x20), (0x01, 0x10))
    _KS_PINS = 8


MODELS: dict[str, type[VirtualET6220]] = {
    **dict.fromkeys(("ET6220", "TM1620B"), VirtualET6220),
    **dict.fromkeys(("TM1618", "AiP1618"), VirtualTM1618),
    "TM1620": VirtualTM1620,
    **dict.fromkeys(("TM1628", "TM1668", "FD628", "PT6964", "AiP1628"), VirtualTM1628),
    "TM1638": VirtualTM1638,
}


class Pins:
    """A chip's STB, CLK and DIO."""

    def __init__(self, chip: VirtualET6220) -> None:
        self.dio_out = True
        """The level that the chip leaves on DIO: False while it pulls it low."""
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
    """The three wires of one of the virtual board's displays."""

    def __init__(self, model: str) -> None:
        super().__init__()
        self.chip = MODELS[model]()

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
        """Do nothing: there is no file."""
