"""A real I2C bus, through smbus2.

Adapters differ in the shapes of transfer that they take, and only say so by refusing one with
EOPNOTSUPP before anything is sent. So each direction has a list of shapes, the best first, and a
refusal drops the first for good.
"""

from collections.abc import Sequence
from contextlib import suppress
from ctypes import create_string_buffer
from enum import Enum, auto
import errno
import os
from typing import override

from smbus2 import I2cFunc, SMBus, i2c_msg, smbus2

from ..errors import EtekError
from .adapters import Adapter, locate
from .i2c import I2CBus, address_text

MESSAGES_PER_CALL = 42
MESSAGE_BYTES = 60  # The least that a plain adapter takes; the longest message here has 53.
BLOCK_BYTES = 32  # An SMBus block, and the longest read of a CH341.

# Every adapter has its own word for a missing acknowledge.
_NO_ANSWER = {errno.EREMOTEIO, errno.ENXIO, errno.ENODEV, errno.ETIMEDOUT, errno.EIO}
# Lost arbitration, and a bus that stays busy, in the kernel's list of I2C fault codes.
_STUCK = {errno.EAGAIN, errno.EBUSY}
# These adapters, by a part of their names, have another word for a missing acknowledge. So their
# timeout is a held line, and so is a bcm2835's EIO, which it gives for a clock that stays low.
_STUCK_ON = {
    "bcm2835": {errno.ETIMEDOUT, errno.EIO},
    "designware": {errno.ETIMEDOUT},
    "i801": {errno.ETIMEDOUT},
    "piix4": {errno.ETIMEDOUT},
}
# The chips' addresses. The ET6038's come last, because a read moves its register pointer.
_ADDRESSES = (0x23, 0x25, 0x26, 0x27, 0x38, 0x39, 0x3A, 0x3B)


class Shape(Enum):
    """How messages are handed to the kernel."""

    COMBINED = auto()
    SEPARATE = auto()
    BLOCKS = auto()
    BYTES = auto()


def _shapes_for(funcs: int, block: I2cFunc) -> list[Shape]:
    plain = [Shape.COMBINED, Shape.SEPARATE] if funcs & I2cFunc.I2C else []
    return [*plain, *([Shape.BLOCKS] if funcs & block else []), Shape.BYTES]


class _WriteBuffers:
    """The structures of one combined write, filled again for each frame.

    smbus2's i2c_rdwr() would make them anew.
    """

    def __init__(self) -> None:
        structs = (i2c_msg * MESSAGES_PER_CALL)()
        self._slots = [(struct, create_string_buffer(MESSAGE_BYTES)) for struct in structs]
        for struct, buffer in self._slots:
            struct.buf = buffer
        self._request = smbus2.i2c_rdwr_ioctl_data(msgs=structs)

    def send(self, bus: SMBus, address: int, messages: Sequence[bytes]) -> None:
        count = 0
        for message in messages:
            struct, buffer = self._slots[count]
            struct.addr, struct.len, buffer.raw = address, len(message), message
            count += 1
        self._request.nmsgs = count
        smbus2.ioctl(bus.fd, smbus2.I2C_RDWR, self._request)  # type: ignore[attr-defined]


def _write_singly(bus: SMBus, shape: Shape, address: int, messages: Sequence[bytes]) -> None:
    for message in messages:
        register, data = message[0], message[1:]
        if shape in {Shape.COMBINED, Shape.SEPARATE}:
            bus.i2c_rdwr(i2c_msg.write(address, message))
        elif not data:
            bus.write_byte(address, register)
        elif shape is Shape.BLOCKS:
            for at in range(0, len(data), BLOCK_BYTES):
                bus.write_i2c_block_data(address, register + at, list(data[at : at + BLOCK_BYTES]))
        else:
            for at, value in enumerate(data):
                bus.write_byte_data(address, register + at, value)


def _read_block(bus: SMBus, shape: Shape, address: int, register: int, count: int) -> bytes:
    if shape is Shape.BYTES:
        return bytes(bus.read_byte_data(address, register + at) for at in range(count))
    if shape is Shape.BLOCKS:
        return bytes(bus.read_i2c_block_data(address, register, count))
    pointer, answer = i2c_msg.write(address, [register]), i2c_msg.read(address, count)
    if shape is Shape.COMBINED:
        bus.i2c_rdwr(pointer, answer)
    else:
        bus.i2c_rdwr(pointer)
        bus.i2c_rdwr(answer)
    return bytes(answer)


class LinuxI2C(I2CBus):
    """The bus of a Linux adapter. Each opening finds the adapter anew, since numbers change."""

    def __init__(self, adapter: Adapter) -> None:
        super().__init__()
        self.adapter = adapter
        self._bus: SMBus | None = None
        self._funcs = 0
        self._buffers = _WriteBuffers()
        self._writes: list[Shape] = []
        self._reads: list[Shape] = []

    def _open(self) -> SMBus:
        if self._bus is not None:
            return self._bus
        path = (adapter := locate(self.adapter)).path
        bus = SMBus()
        try:
            bus.open(path)
        except OSError as error:
            bus.close()
            if isinstance(error, PermissionError):
                raise EtekError("no_permission", bus=path) from error
            raise EtekError("no_bus", bus=path) from error
        self.adapter, self._bus = adapter, bus
        if not self._writes or bus.funcs != self._funcs:
            self._funcs = bus.funcs
            self._writes = _shapes_for(bus.funcs, I2cFunc.SMBUS_WRITE_I2C_BLOCK)
            self._reads = _shapes_for(bus.funcs, I2cFunc.SMBUS_READ_I2C_BLOCK)
        return bus

    def _error(self, error: OSError, address: int) -> EtekError:
        names = f"{self.adapter.name} {self.adapter.upstream_names}".lower()
        if error.errno in _STUCK.union(*(own for part, own in _STUCK_ON.items() if part in names)):
            return EtekError("bus_stuck", bus=self.adapter.path)
        if error.errno in _NO_ANSWER:
            return EtekError("no_answer", bus=self.adapter.path, address=address_text(address))
        return EtekError("bus_error", bus=self.adapter.path, error=os.strerror(error.errno or 0))

    def _raise_unless_silent(self, error: OSError, address: int) -> None:
        if (failure := self._error(error, address)).key != "no_answer":
            raise failure from error

    def _fall_back(self, shapes: list[Shape], address: int, error: OSError) -> None:
        """Go on to the next simpler shape after a refusal. Raise any other error."""
        if error.errno != errno.EOPNOTSUPP or len(shapes) == 1:
            raise self._error(error, address) from error
        del shapes[0]

    @override
    def claim(self, address: int) -> None:
        # I2C_RDWR ignores kernel drivers; only I2C_SLAVE asks, which smbus2 keeps private.
        bus = self._open()
        bus.address = None
        try:
            bus._set_address(address)  # type: ignore[attr-defined]  # noqa: SLF001
        except OSError as error:
            if error.errno == errno.EBUSY:
                raise EtekError(
                    "address_held", bus=self.adapter.path, address=address_text(address)
                ) from error
            raise self._error(error, address) from error

    @override
    def _write(self, address: int, messages: Sequence[bytes]) -> None:
        bus = self._open()
        while True:
            try:
                if self._writes[0] is Shape.COMBINED and len(messages) <= MESSAGES_PER_CALL:
                    return self._buffers.send(bus, address, messages)
                return _write_singly(bus, self._writes[0], address, messages)
            except OSError as error:
                self._fall_back(self._writes, address, error)

    @override
    def _read(self, address: int, register: int, count: int) -> bytes:
        bus = self._open()
        blocks = [
            (register + at, min(BLOCK_BYTES, count - at)) for at in range(0, count, BLOCK_BYTES)
        ]
        while True:
            try:
                return b"".join(_read_block(bus, self._reads[0], address, *one) for one in blocks)
            except OSError as error:
                self._fall_back(self._reads, address, error)

    @override
    def read_bare(self, address: int, count: int) -> bytes | None:
        if answer := self._read_bare(address, count):
            self.check_not_stuck(address, answer)
        return answer

    def _read_bare(self, address: int, count: int) -> bytes | None:
        bus = self._open()
        try:
            if not self._funcs & I2cFunc.I2C:
                return bytes(bus.read_byte(address) for _ in range(count))
            bus.i2c_rdwr(answer := i2c_msg.read(address, count))
        except OSError as error:
            self._raise_unless_silent(error, address)
            return None
        return bytes(answer)

    @override
    def check_not_stuck(self, address: int, answer: bytes) -> None:
        # A bcm2835 takes a held SDA for an acknowledge and zeros, at every address.
        if any(answer) or address in self.other_devices:
            return
        # The first other answer ends it, so a chip that is in use is hardly ever read.
        for other in sorted(_ADDRESSES, key=self.transfer_logs.__contains__):
            if other != address and not self._may_be_stuck_at(other):
                return
        raise EtekError("bus_stuck", bus=self.adapter.path)

    def _may_be_stuck_at(self, address: int) -> bool:
        """Tell whether an address reads as zero, or is a kernel driver's and so is not read."""
        try:
            self.claim(address)
        except EtekError as error:
            return error.key == "address_held"
        return self._read_bare(address, 1) == b"\0"

    @property
    def _can_quick_write(self) -> bool:
        # An MCP2221 claims the ability and then sends a data byte. A nameless adapter may be one.
        name = self.adapter.name.lower()
        return bool(self._funcs & I2cFunc.SMBUS_QUICK and name and "mcp2221" not in name)

    @override
    def quick_write(self, address: int) -> bool | None:
        bus = self._open()
        if not self._can_quick_write:
            return None
        try:
            bus.write_quick(address)
        except OSError as error:
            if error.errno in {errno.EOPNOTSUPP, errno.EINVAL}:
                return None
            self._raise_unless_silent(error, address)
            return False
        return True

    @override
    def describe(self) -> dict[str, object]:
        return {
            "path": self.adapter.path,
            "name": self.adapter.name,
            "place": self.adapter.place,
            "functions": f"0x{self._funcs:08X}",
            "write_shapes": [shape.name.lower() for shape in self._writes],
            "read_shapes": [shape.name.lower() for shape in self._reads],
            "zero_length_write": self._can_quick_write,
        }

    @override
    def close(self) -> None:
        bus, self._bus = self._bus, None
        if bus is not None:
            with suppress(OSError):
                bus.close()
