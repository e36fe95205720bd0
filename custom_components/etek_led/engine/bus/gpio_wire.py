"""Three wires on any GPIO lines.

The clock idles high. The chip takes a bit at the rising edge, and offers one at the falling edge.
Each write to a line outlasts the datasheets' delays of up to 1 us.
"""

from collections.abc import Sequence
from time import perf_counter, sleep
from typing import override

from .devices import device_error
from .gpio import GpioChip, Lines
from .quick_line import Line, as_quick_lines, spin
from .three_wire import ANSWER_WAIT_S, ThreeWire

_LOW, _HIGH = False, True


class GpioWire(ThreeWire):
    """A display's three wires on GPIO lines.

    DIO is open-drain, so reading needs no change of direction and cannot fight the chip.
    """

    def __init__(self, chip: GpioChip, stb: int, clk: int, dio: int) -> None:
        super().__init__()
        self.lines = Lines(chip, (stb, clk, dio), open_drain=dio, fields=("stb", "clk", "dio"))
        self._opened: Sequence[Line] = ()
        self._quick = False

    @property
    @override
    def path(self) -> str:
        return self.lines.chip.path

    @override
    def describe(self) -> dict[str, object]:
        lines = self.lines
        wiring = {"label": lines.chip.label, "lines": lines.numbers, "keeps_lock": self._quick}
        return super().describe() | wiring

    def _open(self) -> Sequence[Line]:
        if not self._opened:
            quick = as_quick_lines(plain := self.lines.open())
            self._opened, self._quick = quick or plain, quick is not None
        return self._opened

    @override
    def _exchange(self, command: bytes, count: int) -> bytes:
        bits, answer = int.from_bytes(command, "little"), 0
        try:
            stb, clk, dio = self._open()
            clock, level = clk.write, _HIGH
            stb.write(_LOW)
            for at in range(8 * len(command)):
                clock(_LOW)
                if level != bits >> at & 1:
                    dio.write(level := not level)
                clock(_HIGH)
            sent = perf_counter()
            if not level:
                dio.write(_HIGH)
            if count and self._quick:
                spin(ANSWER_WAIT_S)
            elif count and perf_counter() - sent < ANSWER_WAIT_S:  # Sleeping takes far longer.
                sleep(ANSWER_WAIT_S)
            for at in range(8 * count):
                clock(_LOW)
                clock(_HIGH)
                answer |= dio.read() << at
            stb.write(_HIGH)
        except OSError as error:
            raise device_error(error, self.path) from error
        return answer.to_bytes(count, "little")

    @override
    def close(self) -> None:
        self._opened = ()
        self.lines.close()
