"""Turns samples of one key into gestures. It does no I/O, and has no clock of its own."""

from enum import StrEnum
from typing import NamedTuple


class Gesture(StrEnum):
    """Home Assistant's event types for a button. 2026.10 lacks the names of two."""

    PRESS_START = "press_start"
    PRESS_END = "press_end"
    SINGLE_PRESS = "single_press"
    MULTI_PRESS = "multi_press"
    LONG_PRESS_START = "long_press_start"
    LONG_PRESS_END = "long_press_end"


class KeyEvent(NamedTuple):
    """A gesture, with the number of presses if it is MULTI_PRESS."""

    gesture: Gesture
    presses: int = 0


class Key:
    """The state machine of one key.

    It believes two agreeing samples, and fires nothing until the key has been seen to be up.
    """

    def __init__(self, hold_s: float, window_s: float) -> None:
        self._hold_s, self._window_s = hold_s, window_s
        self._last: bool | None = None
        self._down: bool | None = None
        self._since = 0.0
        self._held = False
        self._presses = 0

    @property
    def is_idle(self) -> bool:
        """Tell whether samples of a key that is up would change nothing."""
        return self._down is self._last is False and not self._presses

    @property
    def is_timing(self) -> bool:
        """Tell whether time alone would complete a gesture."""
        return not self._held if self._down else bool(self._presses)

    def sample(self, now: float, *, down: bool) -> list[KeyEvent]:
        """Take one sample, and return what it completes."""
        agreed, self._last = down is self._last, down
        if self._down is None:
            self._down = False if agreed and not down else None
            return []
        events = []
        if agreed and down is not self._down:
            events += [KeyEvent(Gesture.PRESS_START)] if down else self._release()
            self._down, self._since = down, now
        waited_s = now - self._since + 1e-9
        if self._down and down and not self._held and waited_s >= self._hold_s:
            self._held = True
            events += [*self._count(), KeyEvent(Gesture.LONG_PRESS_START)]
        elif not self._down and waited_s >= self._window_s:
            events += self._count()
        return events

    def lose(self) -> list[KeyEvent]:
        """Return the events that end whatever is going on, since the chip is gone.

        A cut-off press is no press.
        """
        events = self._release() if self._down else []
        self._last = self._down = None
        self._presses = 0
        return events

    def _release(self) -> list[KeyEvent]:
        held, self._held = self._held, False
        self._presses += not held
        return [KeyEvent(Gesture.PRESS_END), *([KeyEvent(Gesture.LONG_PRESS_END)] * held)]

    def _count(self) -> list[KeyEvent]:
        presses, self._presses = self._presses, 0
        if presses > 1:
            return [KeyEvent(Gesture.MULTI_PRESS, presses)]
        return [KeyEvent(Gesture.SINGLE_PRESS)] * presses
