"""GPIO lines that are driven without letting go of Python's lock.

fcntl lets go of it in every call, and a busy event loop then keeps it for 5 ms. A reading of the
keys takes about a hundred calls, so short presses would fall between two. A call through
ctypes.PyDLL keeps the lock. That is safe only where the kernel never waits, as it does for lines
on a USB adapter or an expander.
"""

import ctypes
import os
import resource
from time import perf_counter
from typing import Protocol

from periphery import CdevGPIO

_GET_VALUES, _SET_VALUES = ctypes.c_ulong(0xC010B40E), ctypes.c_ulong(0xC010B40F)
_TRIALS = 16
_EDGE_S = 2e-6  # Twice the datasheets' longest delay between edges. It also lets DIO rise.
_LONGEST_S = 100e-6  # A driver that is slower waits without sleeping, as on bit-banged I2C.
_Values = ctypes.c_uint64 * 2  # linux/gpio.h's gpio_v2_line_values: the bits, and a mask.
_LOW, _HIGH = _Values(0, 1), _Values(1, 1)

held_ioctl = ctypes.PyDLL(None, use_errno=True).ioctl


class Line(Protocol):
    """An output that can be read back."""

    def read(self) -> bool:
        """Return the level on the wire."""

    def write(self, value: bool) -> None:  # noqa: FBT001
        """Set the level."""


def spin(seconds: float) -> None:
    """Wait without sleeping, which would lose the lock."""
    until = perf_counter() + seconds
    while perf_counter() < until:
        pass


def _failure() -> OSError:
    return OSError(number := ctypes.get_errno(), os.strerror(number))


class _QuickLine:
    """A line whose ioctls keep Python's lock."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor, self._values = descriptor, _Values(0, 1)

    def read(self) -> bool:
        if held_ioctl(self._descriptor, _GET_VALUES, self._values) < 0:
            raise _failure()
        return bool(self._values[0] & 1)

    def write(self, value: bool) -> None:  # noqa: FBT001
        if held_ioctl(self._descriptor, _SET_VALUES, _HIGH if value else _LOW) < 0:
            raise _failure()
        spin(_EDGE_S)


def _answers_at_once(line: CdevGPIO) -> bool:
    """Tell whether a line is read without the thread's sleeping, which the lock too can cause."""
    sleeps = resource.getrusage(resource.RUSAGE_THREAD).ru_nvcsw
    line.read()
    return resource.getrusage(resource.RUSAGE_THREAD).ru_nvcsw == sleeps


def _reading_s(line: Line) -> float:
    began = perf_counter()
    line.read()
    return perf_counter() - began


def as_quick_lines(lines: list[CdevGPIO]) -> list[Line] | None:
    """Return lines of one chip in their quick form, if its driver and the kernel allow that.

    The last must be open-drain and let go, so that no driver can answer for it from memory.
    """
    if not any(_answers_at_once(lines[-1]) for _ in range(_TRIALS)):
        return None
    quick: list[Line] = [_QuickLine(line.fd) for line in lines]
    try:
        least_s = min(_reading_s(quick[-1]) for _ in range(_TRIALS))
    except OSError:  # Before Linux 5.10, lines have another interface.
        return None
    return quick if least_s < _LONGEST_S else None
