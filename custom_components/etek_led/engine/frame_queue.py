"""Renders frames ahead of their time, and sends each when it is due.

Code that runs just after a sleep meets cold caches and takes several times as long. A picture is a
function of the clock, so many frames can be made in one go, and dropped if a command comes.
"""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .chips.driver import Driver, Frame
from .clock import FRAME_S, Clock

MOST_AHEAD = 60

type Render = Callable[[float], tuple[list[float], float]]
"""A function that returns the currents at a moment, and when they next change."""


@dataclass(slots=True)
class QueuedFrame:
    """A frame, its time, and the shadow registers that it was planned from."""

    at: float
    base_shadow: bytes
    frame: Frame
    next_due: float


class FrameQueue:
    """The next frames of one chip.

    Every frame passes through it, whether made ahead or as it is due.
    """

    def __init__(self, driver: Driver, render: Render, rewind: Callable[[float], None]) -> None:
        self.frames = deque[QueuedFrame]()
        self._driver, self._render, self._rewind = driver, render, rewind
        self._sent_since_drop = 0
        """The frames sent since any were dropped.

        No more than that are made ahead, so few are made in vain.
        """

    def drop(self, now: float) -> None:
        """Forget what was made ahead, since the picture or the chip is about to change."""
        self._sent_since_drop = 0
        if self.frames:
            self.frames.clear()
            self._rewind(now)

    @property
    def possible_shadows(self) -> Sequence[bytes]:
        """Return all that the chip may hold or come to hold, where the shadow does not say."""
        return ()

    def held_shadows(self) -> Sequence[bytes]:
        """Return those of the possible shadows whose time has come."""
        return ()

    def _make(self, at: float, after: Frame | None, over: Sequence[bytes] = ()) -> QueuedFrame:
        """Make a frame that leads from the shadow, from another frame, or from any of several."""
        driver, (currents_ma, next_due) = self._driver, self._render(at)
        frame = driver.encode_over(currents_ma, over) if over else driver.encode(currents_ma, after)
        queued = QueuedFrame(at, after[1] if after else driver.shadow, frame, next_due)
        self.frames.append(queued)
        return queued

    def prepare(self, now: float) -> None:
        """Make sure that the first frame is for now, and leads from what the chip holds."""
        if self.frames:
            queued = self.frames[0]
            if queued.at <= now < queued.at + FRAME_S and queued.base_shadow is self._driver.shadow:
                return
            self.drop(now)
        self._make(now, None)

    def send_next(self, now: float) -> float:
        """Put the present frame on the chip, and return when the next is due."""
        self.prepare(now)
        queued = self.frames.popleft()
        self._driver.send(queued.frame)
        self._sent_since_drop += 1
        return queued.next_due

    def refresh(self, now: float) -> bool:
        """Have the driver make up for whatever the chip lost, and tell whether it has lost any."""
        self.drop(now)
        return self._driver.refresh()

    def fill(self, at: float, clock: Clock, until: float) -> None:
        """Make the frames from a moment on, for as long as each follows the last at once."""
        after = None
        for _ in range(min(self._sent_since_drop - 1, MOST_AHEAD)):
            if clock.now() >= until:
                return
            queued = self._make(at, after)
            at, after = at + FRAME_S, queued.frame
            if queued.next_due > at:
                return
