"""The I2C bus of a device with firmware/i2c.yaml."""

from collections.abc import Sequence
from typing import override

from ...clock import Clock
from ..i2c import I2CBus
from .pipeline import Pipe
from .protocol import I2C, Device
from .sequence import Chain

# With all other calls that makes seven. A device drops a client that leaves over eight unread.
FRAMES_UNDER_WAY = 3


class RemoteI2C(I2CBus):
    """The frames of all its chips travel in one call."""

    def __init__(self, device: Device, clock: Clock) -> None:
        super().__init__()
        self.pipe = Pipe(device, I2C, FRAMES_UNDER_WAY, clock)
        self._chains: dict[int, Chain] = {}

    def chain(self, address: int) -> Chain:
        """Return the transfers of one chip."""
        if address not in self._chains:
            self._chains[address] = Chain(self.pipe, address, self.journals[address])
        return self._chains[address]

    @override
    def claim(self, address: int) -> None:
        self.chain(address).claim()

    @override
    def post(self, address: int, messages: Sequence[bytes]) -> None:
        self.chain(address).post(messages)

    @override
    def _write(self, address: int, messages: Sequence[bytes]) -> None:
        self.chain(address).transfer(messages)

    @override
    def _read(self, address: int, register: int, count: int) -> bytes:
        return self.chain(address).transfer([bytes([register])], count)

    @override
    def listen(self, address: int, count: int) -> bytes | None:
        return self.chain(address).look(count)

    @override
    def knock(self, address: int) -> bool:
        return self.chain(address).look(0) is not None

    @override
    def describe(self) -> dict[str, object]:
        return self.pipe.describe()

    @override
    def close(self) -> None:
        """Leave the connection, which is not ours, and the other chips' calls alone."""
