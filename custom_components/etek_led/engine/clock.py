"""Time, as the workers see it. Tests put their own in its place."""

import math
import threading
import time

NEVER = math.inf
FRAME_S = 1 / 60


class Bell:
    """A queue with room for one ring. It times out without an exception, which costs less."""

    def __init__(self) -> None:
        self._rung = threading.Lock()
        self._rung.acquire()

    def empty(self) -> bool:
        """Tell whether no ring is waiting."""
        return self._rung.locked()

    def put(self, _ring: None = None) -> None:
        """Ring, from any thread."""
        try:
            self._rung.release()
        except RuntimeError:  # A ring is waiting already.
            return

    def get(self, timeout_s: float = -1) -> None:
        """Take the ring, or wait for one."""
        self._rung.acquire(True, timeout_s)  # noqa: FBT003


class Clock:
    """The monotonic clock."""

    def now(self) -> float:
        """Return the time in seconds."""
        return time.monotonic()

    def sleep(self, seconds: float) -> None:
        """Wait for a chip to settle."""
        time.sleep(seconds)

    def wait(self, bell: Bell, until: float) -> None:
        """Sleep until the bell rings or the time comes."""
        if until == NEVER:
            bell.get()
        else:
            left_s = until - time.monotonic()
            bell.get(left_s if left_s > 0 else 0)
