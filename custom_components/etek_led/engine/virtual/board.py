"""The virtual board's I2C bus."""

from collections.abc import Callable, Sequence
import threading
from typing import override

from ..bus.i2c import I2CBus, address_text
from ..errors import EtekError
from .i2c_chips import VirtualChip, VirtualET6034A, VirtualET6038, VirtualTM1929

VIRTUAL = "virtual"

_LOOKALIKES = {"ET6034A": VirtualET6034A, "TM1929": VirtualTM1929}


class VirtualI2C(I2CBus):
    """The virtual I2C bus, with an ET6038 at 0x3A and an ET6034A at 0x23.

    They have the datasheets' nominal resistors.
    """

    def __init__(self, now: Callable[[], float]) -> None:
        super().__init__()
        self.chips: dict[int, VirtualChip] = {
            0x3A: VirtualET6038(6000, now),
            0x23: VirtualET6034A(1240),
        }
        self.flowing = threading.Event()
        """The event that lets transfers run. While it is cleared, every transfer stalls."""
        self.flowing.set()
        self._failures = self._cut_at = 0

    def fit(self, address: int, model: str) -> None:
        """Exchange a chip for another that the bus cannot tell from it."""
        wanted, chip = _LOOKALIKES.get(model), self.chips.get(address)
        if wanted and chip and type(chip) is not wanted:
            self.chips[address] = wanted(chip.rext_ohms)

    def fail(self, transfers: int, after_bytes: int = 0) -> None:
        """Make so many of the next transfers break off."""
        self._failures, self._cut_at = transfers, after_bytes

    @staticmethod
    def _no_answer(address: int) -> EtekError:
        return EtekError("no_answer", bus=VIRTUAL, address=address_text(address))

    @override
    def claim(self, address: int) -> None:
        """Do nothing: no kernel driver knows this bus."""

    @override
    def _write(self, address: int, messages: Sequence[bytes]) -> None:
        if not self.quick_write(address):
            raise self._no_answer(address)
        failing, self._failures = self._failures > 0, max(0, self._failures - 1)
        stream = [placed for message in messages for placed in enumerate(message)]
        for position, byte in stream[: self._cut_at] if failing else stream:
            self.chips[address].receive(position, byte)
        if failing:
            raise self._no_answer(address)

    @override
    def _read(self, address: int, register: int, count: int) -> bytes:
        self._write(address, [bytes([register])])
        if (answer := self.read_bare(address, count)) is None:
            raise self._no_answer(address)
        return answer

    @override
    def read_bare(self, address: int, count: int) -> bytes | None:
        return self.chips[address].send(count) if self.quick_write(address) else None

    @override
    def quick_write(self, address: int) -> bool:
        self.flowing.wait()
        return address in self.chips and self.chips[address].powered

    @override
    def describe(self) -> dict[str, object]:
        return {"path": VIRTUAL}

    @override
    def close(self) -> None:
        """Do nothing: there is no file."""
