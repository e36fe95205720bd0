"""Three wires on any GPIO lines.

The clock idles high. The chip takes a bit at the rising edge, and offers one at the falling edge.
Each call to the kernel outlasts the datasheets' delays of up to 1 us.
"""

from time import perf_counter, sleep
from typing import override

from .devices import device_error
from .gpio import GpioChip, Lines
from .three_wire import ANSWER_WAIT_S, ThreeWire

_LOW, _HIGH = False, True


class GpioWire(ThreeWire):
    """DIO is open-drain, so reading needs no change of direction and cannot fight the chip."""

    def __init__(self, chip: GpioChip, stb: int, clk: int, dio: int) -> None:
        super().__init__()
        self.lines = Lines(chip, (stb, clk, dio), open_drain=dio, fields=("stb", "clk", "dio"))

    @property
    @override
    def path(self) -> str:
        return self.lines.chip.path

    @override
    def describe(self) -> dict[str, object]:
        return super().describe() | {"label": self.lines.chip.label, "lines": self.lines.numbers}

    @override
    def _exchange(self, command: bytes, count: int) -> bytes:
        stb, clk, dio = self.lines.open()
        clock, level = clk.write, _HIGH
        bits, answer = int.from_bytes(command, "little"), 0
        try:
            stb.write(_LOW)
            for at in range(8 * len(command)):
                clock(_LOW)
                if level != bits >> at & 1:
                    dio.write(level := not level)
                clock(_HIGH)
            sent = perf_counter()
            if not level:
                dio.write(_HIGH)
            if count and perf_counter() - sent < ANSWER_WAIT_S:  # Sleeping takes far longer.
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
        self.lines.close()
