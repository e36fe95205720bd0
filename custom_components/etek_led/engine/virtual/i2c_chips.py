"""Models of the I2C chips, byte by byte."""

from abc import ABC, abstractmethod
from collections.abc import Callable
import time
from typing import override


class VirtualChip(ABC):
    """A register file with a pointer that counts up, and LEDs on its outputs."""

    first_output: int
    registers: bytearray

    def __init__(self, rext_ohms: float) -> None:
        self.rext_ohms = rext_ohms
        self.powered = True
        self._pointer = 0
        self.reset()

    def set_power(self, *, on: bool) -> None:
        """Switch the supply. Off and on again is a brown-out."""
        self.powered = on
        if not on:
            self.reset()

    def receive(self, position: int, byte: int) -> None:
        """Take one byte of a write; the first sets the pointer."""
        if position == 0:
            self._pointer = byte
        else:
            self._store(self._pointer, byte)
            self._pointer += 1

    def send(self, count: int) -> bytes | None:
        """Answer a read, or refuse it."""
        return None

    @abstractmethod
    def reset(self) -> None:
        """Return to the power-on values."""

    @abstractmethod
    def _store(self, register: int, byte: int) -> None:
        """Write one register."""

    @abstractmethod
    def peaks_ma(self) -> list[float]:
        """Return each output's current while it conducts."""

    def currents_ma(self) -> list[float]:
        """Return each output's mean current."""
        return self.peaks_ma()


class VirtualET6034A(VirtualChip):
    """A model of the ET6034A: sixteen outputs in six groups."""

    first_output = 0
    _LEVELS: tuple[int, ...] = (*range(0x02, 0x0A), *range(0x0C, 0x14))
    _GROUPS: tuple[int, ...] = (0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 4, 4, 5, 5, 5)

    @override
    def reset(self) -> None:
        self.registers = bytearray([0x01, 0x3F]) + bytes(30)

    @override
    def _store(self, register: int, byte: int) -> None:
        self.registers[register & 0x1F] = byte

    @override
    def peaks_ma(self) -> list[float]:
        registers = self.registers
        awake = self.powered and not registers[0x00] & 1
        nominal_ma = 1.24 / self.rext_ohms * 12.625 * 1000
        peaks = []
        for group, register in zip(self._GROUPS, self._LEVELS, strict=True):
            byte = registers[register]
            low_bits = byte & 0x3F
            gain = (2 * low_bits + 64 if byte & 0x40 else low_bits) / 100
            peaks.append(nominal_ma * gain if awake and registers[0x01] >> group & 1 else 0.0)
        return peaks


class VirtualTM1929(VirtualET6034A):
    """A model of the TM1929: eighteen outputs in six groups of three."""

    _LEVELS = tuple(range(0x02, 0x14))
    _GROUPS = tuple(output // 3 for output in range(18))


class VirtualET6038(VirtualChip):
    """A model of the ET6038: 36 outputs with PWM.

    Its fault bits are as unhelpful as they may be.
    """

    first_output = 1

    def __init__(self, rext_ohms: float, now: Callable[[], float] = time.monotonic) -> None:
        super().__init__(rext_ohms)
        self.faults: dict[int, str] = {}
        """What is wrong with an LED, "open" or "short", by the number of its pin."""
        self._now = now
        self._unsettled_since = [0.0] * 36

    @override
    def reset(self) -> None:
        self._pointer = 0
        self.registers = bytearray(256)
        self.registers[0x01] = 0x8E
        self.registers[0x07:0x10] = b"\xff" * 9

    @override
    def _store(self, register: int, byte: int) -> None:
        if register == 0x00 and byte >> 3 == 0b11011:
            self.reset()
        elif register == 0x01:
            self.registers[0x01] = 0x80 | byte & 0x1F
        elif register <= 0x33 or register in {0x40, 0x46}:
            if register == 0x40:
                self._unsettled_since = [self._now()] * 36
            elif 0x10 <= register <= 0x33 and self.registers[register] < 128:
                self._unsettled_since[register - 0x10] = self._now()
            self.registers[register] = byte

    def _status(self) -> int:
        """Return 41h to 45h. A dim output, or one that has not settled, is always flagged."""
        if not self.registers[0x40] & 2:
            return 0
        wanted, settled = "short" if self.registers[0x40] & 1 else "open", self._now() - 0.0099
        return sum(
            1 << at
            for at, peak in enumerate(self.peaks_ma())
            if self.faults.get(at + 1) == wanted
            or not peak
            or self.registers[0x10 + at] < 128
            or self._unsettled_since[at] > settled
        )

    @override
    def send(self, count: int) -> bytes:
        """Answer from wherever the last transfer left the pointer."""
        start, self._pointer = self._pointer, (self._pointer + count) % 256
        if start + count > 0x41:
            self.registers[0x41:0x46] = self._status().to_bytes(5, "little")
        return bytes((self.registers * 2)[start : start + count])

    @override
    def peaks_ma(self) -> list[float]:
        registers = self.registers
        if not (self.powered and registers[0x00] & 1 and registers[0x01] & 1):
            return [0.0] * 36
        ohms = 12_000 if registers[0x46] & 0x20 else self.rext_ohms
        global_ma = 1.2 / ohms * 213 * 1000 * ((registers[0x01] >> 1 & 15) + 1) / 16
        return [
            global_ma * ((registers[0x07 + at // 4] >> at % 4 * 2 & 3) + 1) / 4
            if registers[0x02 + at // 8] >> at % 8 & 1 and registers[0x10 + at]
            else 0.0
            for at in range(36)
        ]

    @override
    def currents_ma(self) -> list[float]:
        duties = self.registers[0x10:0x34]
        return [peak * duty / 255 for peak, duty in zip(self.peaks_ma(), duties, strict=True)]
