"""A stand-in for Linux's i2c-dev, behind the real smbus2, with the quirks of real adapters."""

import ctypes
from dataclasses import dataclass, field
import errno
from itertools import count
import os
import shutil

# From uapi/linux/i2c-dev.h and i2c.h.
I2C_SLAVE, I2C_FUNCS, I2C_RDWR, I2C_SMBUS = 0x0703, 0x0705, 0x0707, 0x0720
PLAIN, QUICK, BYTES, BLOCKS = 0x1, 0x10000, 0x1E0000, 0xC000000
EVERYTHING = PLAIN | QUICK | BYTES | BLOCKS


def os_error(number):
    return OSError(number, os.strerror(number))


@dataclass(frozen=True)
class Quirks:
    """One kind of adapter."""

    name: str
    funcs: int = EVERYTHING
    no_answer: int = errno.EREMOTEIO
    messages: int = 42
    write_bytes: int = 8192
    read_bytes: int = 8192
    zero_length: str = "sent"


ADAPTERS = {
    "bcm2835": Quirks("bcm2835 (i2c@7e804000)"),
    "designware": Quirks("Synopsys DesignWare I2C adapter", zero_length="refused"),
    "i801": Quirks("SMBus I801 adapter at efa0", QUICK | BYTES | BLOCKS, errno.ENXIO),
    "stub": Quirks("SMBus stub driver", QUICK | BYTES | BLOCKS, errno.ENODEV),
    "piix4": Quirks("SMBus PIIX4 adapter port 0 at 0b00", QUICK | BYTES, errno.ENXIO),
    "cp2112": Quirks(
        "CP2112 SMBus Bridge on hidraw0",
        PLAIN | BYTES | BLOCKS,
        errno.ETIMEDOUT,
        messages=1,
        write_bytes=61,
        zero_length="refused",
    ),
    "mcp2221": Quirks(
        "MCP2221 usb-i2c bridge on hidraw0", no_answer=errno.ENXIO, zero_length="data byte"
    ),
    "ch341": Quirks(
        "CH341 I2C USB bus 001 device 004", no_answer=errno.ETIMEDOUT, messages=1, read_bytes=32
    ),
    "ft260": Quirks("FT260 usb-i2c bridge", PLAIN | BYTES | BLOCKS, errno.EIO),
}


class Expander:
    """A PCF8574: every byte that it is sent goes to its pins."""

    powered = True

    def __init__(self, pins=0xFF):
        self.pins = pins
        self.received = []

    def receive(self, position, byte):
        self.pins = byte
        self.received.append(byte)

    def send(self, length):
        return bytes([self.pins]) * length


@dataclass
class Bus:
    """One adapter and what is on it."""

    quirks: Quirks
    chips: dict = field(default_factory=dict)
    held: set = field(default_factory=set)
    open_errno: int = 0
    plugged: bool = True
    calls: list = field(default_factory=list)
    """For each transfer: the address, and each message as bytes written or a count read."""
    refusals: int = 0
    failures: int = 0
    """How many of the next transfers fail, each after cut_at bytes."""
    cut_at: int = 0
    before_transfer: object = None
    after_byte: object = None

    def writes(self):
        """Return and forget the messages of each transfer that only wrote."""
        calls, self.calls = self.calls, []
        return [sent for _, sent in calls if all(isinstance(one, bytes) for one in sent)]

    def refuse(self):
        self.refusals += 1
        raise os_error(errno.EOPNOTSUPP)

    def transfer(self, address, messages):
        if self.before_transfer:
            self.before_transfer(address, messages)
        self.calls.append((address, messages))
        chip = self.chips.get(address)
        if chip is None or not chip.powered:
            raise os_error(self.quirks.no_answer)
        failing, self.failures = self.failures > 0, max(0, self.failures - 1)
        left = self.cut_at if failing else 1 << 16
        answer = b""
        for message in messages:
            if isinstance(message, int):
                if (answer := chip.send(message)) is None:
                    raise os_error(self.quirks.no_answer)
                continue
            for position, byte in enumerate(message[: max(left, 0)]):
                chip.receive(position, byte)
                if self.after_byte:
                    self.after_byte(chip)
            left -= len(message)
        if failing:
            raise os_error(self.quirks.no_answer)
        return answer


class I2CDev:
    """Stands in for smbus2's os and ioctl, and keeps a /dev and a /sys in a folder."""

    O_RDWR = os.O_RDWR

    def __init__(self, root):
        self.dev, self.sys = root / "dev", root / "sys"
        self.dev.mkdir(exist_ok=True)
        (self.sys / "bus/i2c/devices").mkdir(parents=True)
        self.buses = {}
        self.files = {}
        self._addresses = {}
        self._descriptors = count(1000)

    def install(self, patch):
        patch.setattr("smbus2.smbus2.os", self)
        patch.setattr("smbus2.smbus2.ioctl", self.ioctl)
        patch.setattr("custom_components.etek_led.engine.bus.devices.DEV", self.dev)
        patch.setattr("custom_components.etek_led.engine.bus.adapters.SYS", self.sys)

    def plug(self, number, chips, quirks=ADAPTERS["bcm2835"], place=None, device_file=True):
        node = f"i2c-{number}"
        folder = self.sys / "devices" / (place or f"platform/controller{number}") / node
        folder.mkdir(parents=True)
        (folder / "name").write_text(f"{quirks.name}\n")
        (self.sys / "bus/i2c/devices" / node).symlink_to(folder)
        if device_file:
            (self.dev / node).touch()
        self.buses[f"/dev/{node}"] = bus = Bus(quirks, chips)
        return bus

    def plug_channel(self, number, parent, chips, channel=0, device_file=True):
        """Add a channel of a PCA9548 that leaves it joined to its parent."""
        above = (self.sys / f"bus/i2c/devices/i2c-{parent}").resolve()
        (mux := above / f"{parent}-0070").mkdir(exist_ok=True)
        quirks = Quirks(f"i2c-{parent}-mux (chan_id {channel})")
        bus = self.plug(number, chips, quirks, above, device_file)
        (above / f"i2c-{number}/mux_device").symlink_to(mux)
        self.buses[f"/dev/i2c-{parent}"].chips.update(chips)
        return bus

    def unplug(self, number):
        link = self.sys / f"bus/i2c/devices/i2c-{number}"
        shutil.rmtree(link.resolve())
        link.unlink()
        (self.dev / link.name).unlink()
        self.buses.pop(f"/dev/{link.name}").plugged = False

    def open(self, path, flags):
        if (bus := self.buses[path]).open_errno:
            raise os_error(bus.open_errno)
        self.files[descriptor := next(self._descriptors)] = bus
        return descriptor

    def close(self, descriptor):
        del self.files[descriptor]

    def ioctl(self, descriptor, request, argument):
        bus = self.files[descriptor]
        if not bus.plugged:
            raise os_error(errno.ENODEV)
        if request == I2C_RDWR:
            self._rdwr(bus, argument)
        elif request == I2C_FUNCS:
            argument.value = bus.quirks.funcs
        elif request == I2C_SLAVE:
            if argument in bus.held:
                raise os_error(errno.EBUSY)
            self._addresses[descriptor] = argument
        else:
            assert request == I2C_SMBUS
            self._smbus(bus, self._addresses[descriptor], argument)

    def _rdwr(self, bus, argument):
        quirks, parts = bus.quirks, argument.msgs[: argument.nmsgs]
        if not 1 <= len(parts) <= 42:
            raise os_error(errno.EINVAL)
        too_long = any(
            part.len > (quirks.read_bytes if part.flags & 1 else quirks.write_bytes)
            for part in parts
        )
        early_read = any(part.flags & 1 for part in parts[:-1])
        if not quirks.funcs & PLAIN or len(parts) > quirks.messages or too_long or early_read:
            bus.refuse()
        answer = bus.transfer(parts[0].addr, [p.len if p.flags & 1 else bytes(p) for p in parts])
        ctypes.memmove(parts[-1].buf, answer, len(answer))

    def _smbus(self, bus, address, argument):
        data, register, reading = argument.data.contents, argument.command, argument.read_write
        if not bus.quirks.funcs & {0: QUICK, 1: BYTES, 2: BYTES, 8: BLOCKS}[argument.size]:
            bus.refuse()
        if argument.size == 0:
            if bus.quirks.zero_length == "refused":
                bus.refuse()
            bus.transfer(address, [b"\0" if bus.quirks.zero_length == "data byte" else b""])
        elif argument.size == 1 and reading:
            data.byte = bus.transfer(address, [1])[0]
        elif argument.size == 1:
            bus.transfer(address, [bytes([register])])
        elif argument.size == 2 and reading:
            data.byte = bus.transfer(address, [bytes([register]), 1])[0]
        elif argument.size == 2:
            bus.transfer(address, [bytes([register, data.byte])])
        elif reading:
            answer = bus.transfer(address, [bytes([register]), data.block[0]])
            data.block[1 : len(answer) + 1] = answer
        else:
            bus.transfer(address, [bytes([register, *data.block[1 : data.block[0] + 1]])])
