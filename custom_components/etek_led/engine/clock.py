"""Time, as the workers see it. Tests put their own in its place."""

import math
from queue import Empty, SimpleQueue
import time

NEVER = math.inf
FRAME_S = 1 / 60

type Bell = SimpleQueue[None]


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
        try:
            bell.get(timeout=None if until == NEVER else max(0.0, until - time.monotonic()))
        except Empty:
            return
