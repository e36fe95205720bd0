"""Three wires on an SPI controller: chip select on STB, MISO on DIO, and MOSI through 1 kohm."""

from contextlib import suppress
from ctypes import addressof, create_string_buffer
import errno
import re
from typing import Any, override

from periphery import SPI, spi

from ..errors import EtekError
from .devices import device_error, list_devices
from .three_wire import ANSWER_WAIT_S, ThreeWire

MODE = 3
HERTZ = 250_000
# The only pause in a transfer is half a period, and between two, some controllers raise STB.
READING_HERTZ = round(1 / (2 * ANSWER_WAIT_S))
# Assumed: the chip can pull DIO down against ones that arrive through the resistor.
FILLER = b"\xff"
BOOT_FLASH = "/dev/spidev10.0"
"""The bootloader's memory on a Raspberry Pi 5. It is always there, and is not the header."""

_NODE = re.compile(r"spidev(\d+)\.(\d+)")
# A Raspberry Pi cannot send the lowest bit first.
_MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
_PRIVATE_SPI: Any = spi  # The version is pinned, and the tests run the real library.
_LONGEST = 32  # The longest command is an address and 16 bytes.


def list_spi_devices() -> list[str]:
    """Return a device file for each chip select that a display can be expected on."""
    return [path for path in list_devices(_NODE) if path != BOOT_FLASH]


class _TransferBuffer:
    """The structure of one SPI transfer, filled again for each poll.

    periphery's transfer() would make it anew.
    """

    def __init__(self) -> None:
        self._buffer = create_string_buffer(_LONGEST)
        at = addressof(self._buffer)
        self._transfer = _PRIVATE_SPI._CSpiIocTransfer(tx_buf=at, rx_buf=at)  # noqa: SLF001

    def transfer(self, device: SPI, data: bytes, hertz: int) -> bytes:
        self._buffer.raw, self._transfer.len, self._transfer.speed_hz = data, len(data), hertz
        _PRIVATE_SPI.fcntl.ioctl(device.fd, _PRIVATE_SPI.SPI._SPI_IOC_MESSAGE_1, self._transfer)  # noqa: SLF001
        return self._buffer.raw[: len(data)]


class SpiWire(ThreeWire):
    """A display's three wires on an SPI controller. Each command is one call to the kernel."""

    # A Raspberry Pi 5 sets the clock's polarity after chip select falls. So its first transfer,
    # and its first after a neighbour's in another mode, gains an edge.
    may_garble = True

    def __init__(self, path: str) -> None:
        super().__init__()
        self._path = path
        self._spi: SPI | None = None
        self._buffer = _TransferBuffer()

    @property
    @override
    def path(self) -> str:
        return self._path

    def _open(self) -> SPI:
        if self._path not in list_devices(_NODE):
            raise EtekError("no_device", bus=self._path)
        try:
            return SPI(self._path, MODE, HERTZ)
        except OSError as error:
            # Chaining this error would keep the file open through its traceback.
            failure = OSError(error.errno, error.strerror)
        if failure.errno == errno.EINVAL:
            raise EtekError("spi_mode", bus=self._path)
        raise device_error(failure, self._path)

    @override
    def _exchange(self, command: bytes, count: int) -> bytes:
        self._spi = self._spi or self._open()
        sent = command.translate(_MIRRORED) + FILLER * count
        try:
            received = self._buffer.transfer(self._spi, sent, READING_HERTZ if count else HERTZ)
        except OSError as error:
            raise device_error(error, self._path) from error
        return received[len(command) :].translate(_MIRRORED)

    @override
    def close(self) -> None:
        device, self._spi = self._spi, None
        if device is not None:
            with suppress(OSError):
                device.close()
