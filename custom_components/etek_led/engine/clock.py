"""The workers' clock, and the signal that wakes them. Tests put their own clock in its place."""

import math
import threading
import time

NEVER = math.inf
FRAME_S = 1 / 60


class Bell:
    """The signal that wakes a worker: a queue with room for one item.

    It times out without an exception, which costs less.
    """

    def __init__(self) -> None:
        self._signal = threading.Lock()
        self._signal.acquire()

    def empty(self) -> bool:
        """Tell whether no signal is waiting."""
        return self._signal.locked()

    def put(self, _item: None = None) -> None:
        """Send the signal, from any thread."""
        try:
            self._signal.release()
        except RuntimeError:  # A signal is waiting already.
            return

    def get(self, timeout_s: float = -1) -> None:
        """Take the signal, or wait for one."""
        self._signal.acquire(True, timeout_s)  # noqa: FBT003


class Clock:
    """The monotonic clock."""

    def now(self) -> float:
        """Return the time in seconds."""
        return time.monotonic()

    def sleep(self, seconds: float) -> None:
        """Wait for a chip to settle."""
        time.sleep(seconds)

    def wait(self, bell: Bell, until: float) -> None:
        """Sleep until the signal or the time comes."""
        if until == NEVER:
            bell.get()
        else:
            left_s = until - time.monotonic()
            bell.get(left_s if left_s > 0 else 0)
