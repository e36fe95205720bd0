"""Stand-ins for Linux's I2C, SPI and GPIO, which block for as long as the bits would take."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
import ctypes
from dataclasses import dataclass
import fcntl
import os
from pathlib import Path
import termios
import time
from typing import Any, override

from custom_components.etek_led.engine.bus.quick_line import held_ioctl
from tests.support.gpio_dev import SPI_MESSAGE, GpioDev
from tests.support.i2c_dev import I2C_RDWR, I2CDev
from tests.support.quick_gpio import QuickGpioDev

SPI_HERTZ = 250_000
_NULL = os.open(os.devnull, os.O_RDONLY)


@dataclass(slots=True)
class Transfer:
    """One call to the kernel, as the wire saw it."""

    address: int
    messages: Sequence[Any]
    """Each the bytes written, or a count read."""
    size: int
    began: float
    wire_s: float
    ended: float


def wire_s(sizes: Sequence[int], hertz: float) -> float:
    """Return the time for messages of these sizes, address included: 9 bits a byte, 1 an edge."""
    return (9 * sum(sizes) + len(sizes) + 1) / hertz


class TimedI2CDev(I2CDev):
    """Keeps apart the processor time that it spends on playing the kernel and the chips."""

    hertz: float = 100_000

    def __init__(self, root: Path) -> None:
        super().__init__(root)
        self.log: list[Transfer] = []
        self._spent_s = defaultdict[int, float](float)
        """By open file, so that no two threads add to one sum."""

    @property
    def spent_s(self) -> float:
        """Return that time."""
        return sum(self._spent_s.values())

    @contextmanager
    def _apart(self, descriptor: int) -> Iterator[None]:
        began = time.thread_time()
        try:
            yield
        finally:
            self._spent_s[descriptor] += time.thread_time() - began

    def _block(self, address: int, messages: Sequence[Any], began: float) -> None:
        sizes = [1 + (one if isinstance(one, int) else len(one)) for one in messages]
        span_s = wire_s(sizes, self.hertz)
        time.sleep(max(0, began + span_s - time.perf_counter()))
        self.log.append(Transfer(address, messages, sum(sizes), began, span_s, time.perf_counter()))

    @override
    def ioctl(self, descriptor: int, request: int, argument: Any) -> None:
        began, bus = time.perf_counter(), self.files[descriptor]
        with self._apart(descriptor):
            try:
                super().ioctl(descriptor, request, argument)
            finally:
                if bus.calls:
                    address, messages = bus.calls.pop()
                    self._block(address, messages, began)


class LeanI2CDev(TimedI2CDev):
    """A write only blocks and is noted. The chips hear of it when they are next read.

    Their models would otherwise cost more than the floor, and empty the caches at each frame.
    """

    def __init__(self, root: Path) -> None:
        super().__init__(root)
        self._unheard: list[tuple[int, int, list[bytes]]] = []

    @contextmanager
    def unheard(self) -> Iterator[None]:
        """Keep some writes from the chips altogether."""
        count = len(self._unheard)
        yield
        del self._unheard[count:]

    @override
    def ioctl(self, descriptor: int, request: int, argument: Any) -> None:
        began, cpu_s = time.perf_counter(), time.thread_time()
        if request == I2C_RDWR and not (parts := argument.msgs[: argument.nmsgs])[-1].flags:
            address, messages = parts[0].addr, [part.buf[: part.len] for part in parts]
            self._unheard.append((descriptor, address, messages))
            self._block(address, messages, began)
            self._spent_s[descriptor] += time.thread_time() - cpu_s
            return
        bus = self.files[descriptor]
        with self._apart(descriptor):
            writes, self._unheard = self._unheard, []
            for file, address, messages in writes:
                if file == descriptor:
                    bus.transfer(address, messages)
            bus.calls.clear()
            I2CDev.ioctl(self, descriptor, request, argument)
            bus.calls.clear()


class TimedGpioDev(QuickGpioDev):
    """Lets go of Python's lock where the real call would, and keeps its own time apart."""

    spent_s = 0.0
    before_call: Callable[[], None] = staticmethod(lambda: None)

    @override
    def ioctl(self, descriptor: int, request: int, argument: Any, mutate: bool = True) -> None:
        if request == SPI_MESSAGE:
            time.sleep(8 * argument.len / (argument.speed_hz or SPI_HERTZ))
        else:
            fcntl.ioctl(_NULL, termios.FIOCLEX)
        began = time.thread_time()
        self.before_call()
        super().ioctl(descriptor, request, argument)
        self.spent_s += time.thread_time() - began

    @override
    def held_ioctl(self, descriptor: int, request: Any, values: Any) -> int:
        held_ioctl(_NULL, termios.FIOCLEX)
        began = time.thread_time()
        self.before_call()
        outcome: int = super().held_ioctl(descriptor, request, values)
        self.spent_s += time.thread_time() - began
        return outcome


class LeanGpioDev(GpioDev):
    """An SPI transfer only blocks, and reads as a chip with no key down."""

    spent_s = 0.0

    @override
    def ioctl(self, descriptor: int, request: int, argument: Any, mutate: bool = True) -> None:
        if request == SPI_MESSAGE:
            began = time.thread_time()
            self.calls += 1
            ctypes.memset(argument.rx_buf, 0, argument.len)
            time.sleep(8 * argument.len / (argument.speed_hz or SPI_HERTZ))
            self.spent_s += time.thread_time() - began
        else:
            super().ioctl(descriptor, request, argument)
