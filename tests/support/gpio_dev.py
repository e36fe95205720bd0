"""A stand-in for Linux's GPIO and spidev interfaces, behind the real python-periphery."""

import ctypes
from dataclasses import dataclass, field
import errno
from itertools import count
import os
import struct

from periphery.gpio_cdev2 import Cdev2GPIO

from .i2c_dev import os_error

LINES = {"stb": 17, "clk": 27, "dio": 22}
"""The GPIO lines that the tests wire a display chip to."""

# From uapi/linux/gpio.h and spi/spidev.h.
CHIP_INFO, LINE_INFO, GET_LINE = 0x8044B401, 0xC100B405, 0xC250B407
GET_VALUES, SET_VALUES = 0xC010B40E, 0xC010B40F
OUTPUT, OPEN_DRAIN = 0x08, 0x40
SPI_MODE, SPI_BITS, SPI_SPEED, SPI_MESSAGE = 0x40016B01, 0x40016B03, 0x40046B04, 0x40206B00


@dataclass
class Gpio:
    """One GPIO chip. Every line has a pull-up."""

    label: str
    lines: int = 58
    owners: dict = field(default_factory=dict)
    flags: dict = field(default_factory=dict)
    driven: dict = field(default_factory=dict)
    wired: list = field(default_factory=list)
    """The wired chips: each one's pins, and the lines that its STB, CLK and DIO are on."""
    open_errno: int = 0
    plugged: bool = True
    on_change: object = None

    def level(self, line):
        pulled = any(line == lines[2] and not pins.dio_out for pins, lines in self.wired)
        # Driving a line high against the chip is a short circuit.
        assert not (pulled and self.driven.get(line) and not self.flags[line] & OPEN_DRAIN)
        return self.driven.get(line, True) and not pulled

    def drive(self, line, high):
        self.driven[line] = high
        for pins, lines in self.wired:
            if line in lines:
                pins.set(*(self.driven.get(one, True) for one in lines))
        if self.on_change:
            self.on_change()


@dataclass
class Spi:
    """One chip select, with MOSI through a resistor to DIO, and MISO on DIO."""

    pins: object = None
    modes: tuple = (0, 1, 2, 3)
    settings: dict = field(default_factory=dict)
    open_errno: int = 0
    plugged: bool = True
    clock_was_low: bool = False
    """Whether an edge is gained, as on a Pi 5 after boot, or after a neighbour in mode 0."""
    noise: list = field(default_factory=list)
    """What the next transfers receive, whatever the chip says."""
    hertz: dict = field(default_factory=dict)
    """The clock of the last transfer that began with each byte, as it is on the wire."""

    def transfer(self, sent):
        """Shift bytes out highest bit first, as the hardware does in mode 3."""
        assert self.settings == {SPI_MODE: 3, SPI_BITS: 8, SPI_SPEED: 250_000}
        received = 0
        if self.clock_was_low:
            self.pins.set(True, False, False)
            self.pins.set(False, False, False)
            self.pins.set(False, True, False)
            self.clock_was_low = False
        self.pins.set(False, True, True)
        for bit in (byte >> at & 1 for byte in sent for at in reversed(range(8))):
            self.pins.set(False, False, bit)
            self.pins.set(False, True, bit)
            received = received << 1 | (bit and self.pins.dio_out)
        self.pins.set(True, True, True)
        if self.noise:
            return self.noise.pop(0) * len(sent)
        return received.to_bytes(len(sent))


class GpioDev:
    """Stands in for os and fcntl, and keeps its device files in a folder."""

    O_RDONLY, O_RDWR = os.O_RDONLY, os.O_RDWR

    def __init__(self, dev):
        self.dev = dev
        self.devices = {}
        self.files = {}
        self.calls = 0
        self._descriptors = count(2000)

    def install(self, patch):
        ours = "custom_components.etek_led.engine.bus.gpio"
        for module in (ours, "periphery.gpio_cdev2", "periphery.spi"):
            patch.setattr(f"{module}.os", self)
            patch.setattr(f"{module}.fcntl", self)
        patch.setattr(f"{ours}.CdevGPIO", Cdev2GPIO)  # Whatever this computer's kernel is.

    def _plug(self, name, device):
        (self.dev / name).touch()
        self.devices[f"/dev/{name}"] = device
        return device

    def plug_gpio(self, number, label):
        return self._plug(f"gpiochip{number}", Gpio(label))

    def plug_spi(self, numbers, pins):
        return self._plug(f"spidev{numbers}", Spi(pins))

    def unplug(self, name):
        (self.dev / name).unlink()
        self.devices.pop(f"/dev/{name}").plugged = False

    def open(self, path, flags):
        if (device := self.devices.get(path)) is None or device.open_errno:
            raise os_error(device.open_errno if device else errno.ENOENT)
        return self._file(device, None)

    def _file(self, device, line):
        self.files[descriptor := next(self._descriptors)] = (device, line)
        return descriptor

    def close(self, descriptor):
        device, line = self.files.pop(descriptor)
        if line is not None:
            device.drive(line, high=True)
            del device.owners[line], device.driven[line]

    def ioctl(self, descriptor, request, argument, mutate=True):
        self.calls += 1
        device, line = self.files[descriptor]
        if not device.plugged:
            raise os_error(errno.ENODEV)
        if isinstance(device, Spi):
            self._spi(device, request, argument)
        elif request == SET_VALUES:
            device.drive(line, bool(argument.bits & 1))
        elif request == GET_VALUES:
            argument.bits = device.level(line)
        elif request == GET_LINE:
            self._take(device, argument)
        elif request == CHIP_INFO:
            argument[:] = struct.pack("32s32sI", b"gpiochip", device.label.encode(), device.lines)
        else:
            assert (request, len(argument)) == (LINE_INFO, 256)
            owner = device.owners.get(struct.unpack_from("I", argument, 64)[0], "")
            struct.pack_into("32s", argument, 32, owner.encode())

    def _take(self, chip, request):
        line = request.offsets[0]
        if line >= chip.lines or line in chip.owners:
            raise os_error(errno.EBUSY if line in chip.owners else errno.EINVAL)
        assert request.config.flags & OUTPUT
        chip.owners[line], chip.flags[line] = request.consumer.decode(), request.config.flags
        chip.drive(line, bool(request.config.attrs[0].attr.data.values & 1))
        request.fd = self._file(chip, line)

    def _spi(self, spi, request, argument):
        if request == SPI_MESSAGE:
            sent = ctypes.string_at(argument.tx_buf, argument.len)
            spi.hertz[sent[0]] = argument.speed_hz or spi.settings[SPI_SPEED]
            received = spi.transfer(sent)
            ctypes.memmove(argument.rx_buf, received, argument.len)
        elif request == SPI_MODE and argument[0] not in spi.modes:
            raise os_error(errno.EINVAL)
        else:
            spi.settings[request] = argument[0]
