"""Frames that are made before their time.

Code that runs just after a sleep meets cold caches and takes several times as long. A picture is
a function of the clock, so many frames can be made in one go, and dropped if a command comes.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

from .chips.driver import Driver, Frame
from .clock import FRAME_S, Clock

MOST_AHEAD = 60

type Compose = Callable[[float], tuple[list[float], float]]
"""Returns the currents at a moment, and when they next change."""


@dataclass(slots=True)
class _Shot:
    at: float
    leads_from: bytes
    frame: Frame
    next_due: float


class Reel:
    """Every frame of a chip passes through here, whether it is made ahead or as it is due."""

    def __init__(self, driver: Driver, compose: Compose, rewind: Callable[[float], None]) -> None:
        self.shots = deque[_Shot]()
        self._driver, self._compose, self._rewind = driver, compose, rewind
        self._calm = 0
        """The frames since any were dropped. No more are made ahead, so few are made in vain."""

    def drop(self, now: float) -> None:
        """Forget what was made ahead, since the picture or the chip is about to change."""
        self._calm = 0
        if self.shots:
            self.shots.clear()
            self._rewind(now)

    def _make(self, at: float, after: Frame | None) -> _Shot:
        currents_ma, next_due = self._compose(at)
        leads_from = after[1] if after else self._driver.shadow
        shot = _Shot(at, leads_from, self._driver.encode(currents_ma, after), next_due)
        self.shots.append(shot)
        return shot

    def cue(self, now: float) -> None:
        """See to it that the first frame is for now, and leads from what the chip holds."""
        if self.shots:
            shot = self.shots[0]
            if shot.at <= now < shot.at + FRAME_S and shot.leads_from is self._driver.shadow:
                return
            self.drop(now)
        self._make(now, None)

    def show(self, now: float) -> float:
        """Put the present frame on the chip, and return when the next is due."""
        self.cue(now)
        shot = self.shots.popleft()
        self._driver.send(shot.frame)
        self._calm += 1
        return shot.next_due

    def fill(self, at: float, clock: Clock, until: float) -> None:
        """Make the frames from a moment on, for as long as each follows the last at once."""
        after = None
        for _ in range(min(self._calm - 1, MOST_AHEAD)):
            if clock.now() >= until:
                return
            shot = self._make(at, after)
            at, after = at + FRAME_S, shot.frame
            if shot.next_due > at:
                return
