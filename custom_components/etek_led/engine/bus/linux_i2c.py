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
        if error.errno in _NO_ANSWER:
            return EtekError("no_answer", bus=self.adapter.path, address=address_text(address))
        return EtekError("bus_error", bus=self.adapter.path, error=os.strerror(error.errno or 0))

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
        bus = self._open()
        try:
            if not self._funcs & I2cFunc.I2C:
                return bytes(bus.read_byte(address) for _ in range(count))
            bus.i2c_rdwr(answer := i2c_msg.read(address, count))
        except OSError as error:
            if error.errno in _NO_ANSWER:
                return None
            raise self._error(error, address) from error
        return bytes(answer)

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
            if error.errno in _NO_ANSWER:
                return False
            raise self._error(error, address) from error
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
