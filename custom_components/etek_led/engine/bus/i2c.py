"""What the drivers ask of an I2C bus: local, remote or virtual."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Sequence

from ..errors import EtekError
from .transfer_log import TransferLog


def address_text(address: int) -> str:
    """Return an address the way that users see it everywhere."""
    return f"0x{address:02X}"


class I2CBus(ABC):
    """One I2C bus. It opens when first used, and every failure is an EtekError."""

    def __init__(self) -> None:
        self.other_devices: set[int] = set()
        """Addresses where an identity check met some other device."""
        self.first_answers: dict[int, bytes] = {}
        """What each unidentified device answered to its first bare read."""
        self.pointers: dict[int, set[int]] = {}
        """Where bare reads may have left the register pointer of each freshly powered chip."""
        self.transfer_logs: defaultdict[int, TransferLog] = defaultdict(TransferLog)

    def write(self, address: int, messages: Sequence[bytes]) -> None:
        """Send messages in order, each a register number and the data from there on."""
        try:
            self._write(address, messages)
        except EtekError as error:
            self.transfer_logs[address].record(messages, str(error))
            raise
        self.transfer_logs[address].record(messages)

    def post(self, address: int, messages: Sequence[bytes]) -> None:
        """Write a frame. A bus on another device does not wait for it, and fails later."""
        self.write(address, messages)

    def read(self, address: int, register: int, count: int) -> bytes:
        """Read registers. This sends the register number, which is a data byte."""
        try:
            answer = self._read(address, register, count)
        except EtekError as error:
            self.transfer_logs[address].record([bytes([register])], str(error))
            raise
        self.transfer_logs[address].record([bytes([register])], answer)
        return answer

    def check_not_stuck(self, address: int, answer: bytes) -> None:  # noqa: B027
        """Raise if an answer came from a held SDA, and not from a device. No data byte is sent."""

    @abstractmethod
    def claim(self, address: int) -> None:
        """Make the address ours, before any data and after any failure. Nothing is sent to it."""

    @abstractmethod
    def _write(self, address: int, messages: Sequence[bytes]) -> None:
        """Send the messages of write(), which logs them."""

    @abstractmethod
    def _read(self, address: int, register: int, count: int) -> bytes:
        """Read the registers of read(), which logs them."""

    @abstractmethod
    def read_bare(self, address: int, count: int) -> bytes | None:
        """Read without sending a data byte. Return None if nothing answers."""

    @abstractmethod
    def quick_write(self, address: int) -> bool | None:
        """Send a write of no bytes, and tell whether it is answered; None if the adapter cannot."""

    @abstractmethod
    def describe(self) -> dict[str, object]:
        """Return the adapter and what it is able to do, without any I/O."""

    @abstractmethod
    def close(self) -> None:
        """Close the device file."""
