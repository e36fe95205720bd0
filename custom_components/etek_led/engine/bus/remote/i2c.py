"""The I2C bus of a device with firmware/i2c.yaml."""

from collections.abc import Sequence
from typing import override

from ...clock import Clock
from ..i2c import I2CBus
from .pipeline import CallPipeline
from .protocol import I2C, Device
from .sequence import TransferSequence
from .timing import DeviceTiming

# With all other calls that makes seven. An ESP8266 drops an answer once eight are unsent.
FRAMES_UNDER_WAY = 3
_REGISTER_0 = b"\0"  # A register number with no data changes nothing.


class RemoteI2C(I2CBus):
    """An I2C bus on an ESPHome device. The frames of all its chips travel in one call."""

    def __init__(self, device: Device, clock: Clock) -> None:
        super().__init__()
        self.pipeline = CallPipeline(device, I2C, FRAMES_UNDER_WAY, clock)
        self.timing = DeviceTiming()
        self._sequences: dict[int, TransferSequence] = {}

    def sequence(self, address: int) -> TransferSequence:
        """Return the transfers of one chip."""
        if address not in self._sequences:
            self._sequences[address] = TransferSequence(
                self.pipeline, address, self.transfer_logs[address], _REGISTER_0
            )
        return self._sequences[address]

    @override
    def claim(self, address: int) -> None:
        self.sequence(address).claim()

    @override
    def post(self, address: int, messages: Sequence[bytes]) -> None:
        self.sequence(address).post(messages)

    @override
    def _write(self, address: int, messages: Sequence[bytes]) -> None:
        self.sequence(address).transfer(messages)

    @override
    def _read(self, address: int, register: int, count: int) -> bytes:
        return self.sequence(address).transfer([bytes([register])], count)

    @override
    def read_bare(self, address: int, count: int) -> bytes | None:
        return self.sequence(address).read_bare(count)

    @override
    def quick_write(self, address: int) -> bool:
        return self.sequence(address).read_bare(0) is not None

    @override
    def describe(self) -> dict[str, object]:
        timing = self.timing
        found = {
            "one_way_ms": timing.one_way_s,
            "clock_within_ms": timing.clock_error_s,
            "kilobyte_on_bus_ms": timing.byte_s * 1000,
        }
        rounded = {name: round(span_s * 1000, 1) for name, span_s in found.items() if span_s}
        return self.pipeline.describe() | rounded

    @override
    def close(self) -> None:
        """Do nothing: the connection is not ours, and other chips may have calls under way."""
