"""What a display's driver asks of its three wires, local, remote or virtual."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar

from ..errors import EtekError
from .transfer_log import TransferLog

ANSWER_WAIT_S = 10e-6
"""The time from a command's last rising edge to its answer's first falling edge.

The datasheets ask for up to 2 us. Reading sooner loses keys, so this leaves a margin.
"""


class ThreeWire(ABC):
    """STB, CLK and DIO of one chip. They open when first used; every failure is an EtekError."""

    may_garble: ClassVar[bool] = False
    """Whether the first command after a pause can reach the chip as another one."""

    def __init__(self) -> None:
        self.transfer_log = TransferLog()
        self._last_answer = b""

    def claim(self) -> None:  # noqa: B027
        """Make the wires ours, before any command and after any failure. Nothing is sent."""

    def post(self, commands: Sequence[bytes]) -> None:
        """Send a picture. Wires on another device do not wait for it, and fail later."""
        for command in commands:
            self.exchange(command)

    def exchange(self, command: bytes, count: int = 0) -> bytes:
        """Send one command while STB is low, and read so many bytes after it."""
        try:
            answer = self._exchange(command, count)
        except EtekError as error:
            self.transfer_log.record([command], str(error))
            raise
        # Fifty equal key readings a second would push everything else out.
        if not count or answer != self._last_answer:
            self.transfer_log.record([command], answer)
            self._last_answer = answer or self._last_answer
        return answer

    @property
    @abstractmethod
    def path(self) -> str:
        """Return the device file, or the name of the other device."""

    def describe(self) -> dict[str, object]:
        """Return what the wires are, without any I/O."""
        return {"path": self.path}

    @abstractmethod
    def _exchange(self, command: bytes, count: int) -> bytes:
        """Send and read the bytes of exchange(), which logs them. Bytes go lowest bit first."""

    @abstractmethod
    def close(self) -> None:
        """Close the device."""
