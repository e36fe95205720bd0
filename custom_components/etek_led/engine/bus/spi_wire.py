"""Three wires on an SPI controller: chip select on STB, MISO on DIO, and MOSI through 1 kohm."""

from contextlib import suppress
import errno
import re
from typing import override

from periphery import SPI

from ..errors import EtekError
from .devices import device_error, list_devices
from .three_wire import ANSWER_WAIT_S, ThreeWire

MODE = 3
HERTZ = round(1 / (2 * ANSWER_WAIT_S))  # The only pause in a transfer is half a period.
# Assumed: the chip can pull DIO down against ones that arrive through the resistor.
FILLER = b"\xff"
BOOT_FLASH = "/dev/spidev10.0"
"""A Raspberry Pi 5 always has it. It is the bootloader's memory, not the header."""

_NODE = re.compile(r"spidev(\d+)\.(\d+)")
# A Raspberry Pi cannot send the lowest bit first.
_MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


def list_spi_devices() -> list[str]:
    """Return a device file for each chip select that a display can be expected on."""
    return [path for path in list_devices(_NODE) if path != BOOT_FLASH]


class SpiWire(ThreeWire):
    """One call to the kernel a command."""

    # A Raspberry Pi 5 sets the clock's polarity after chip select falls. So its first transfer,
    # and its first after a neighbour's in another mode, gains an edge.
    garbles = True

    def __init__(self, path: str) -> None:
        super().__init__()
        self._path = path
        self._spi: SPI | None = None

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
        try:
            received = self._spi.transfer(command.translate(_MIRRORED) + FILLER * count)
        except OSError as error:
            raise device_error(error, self._path) from error
        return bytes(received[len(command) :]).translate(_MIRRORED)

    @override
    def close(self) -> None:
        spi, self._spi = self._spi, None
        if spi is not None:
            with suppress(OSError):
                spi.close()
