"""Scrolls a long text through a few digits."""

from ..clock import NEVER
from .font import Cells

PAUSE_S = 1.0
"""How long the start of a scrolling text stands still."""

MOST_RESTARTS = 3
"""How many messages in a row may cut the one before short. After that they count as one."""

_NUDGE_S = 1e-6


def pass_s(cells: Cells, width: int, step_s: float) -> float:
    """Return how long a text takes to scroll through once, or 0 if it fits."""
    return PAUSE_S + (len(cells) + width - 1) * step_s if len(cells) > width > 0 else 0.0


def _alike(one: Cells, other: Cells) -> bool:
    """Tell whether most of two texts is the same, counted from their starts or their ends."""
    same = max(
        sum(a == b for a, b in zip(one[::way], other[::way], strict=False)) for way in (1, -1)
    )
    return 3 * same >= 2 * min(len(one), len(other))


class Scroller:
    """The position of a scrolling text.

    A new text starts from its beginning, but one that keeps changing scrolls on as it does.
    """

    def __init__(self, width: int, step_s: float) -> None:
        self._width, self._step_s = width, step_s
        self._cells: Cells = ()
        self._subject = ""
        self._began = self._changed = 0.0
        self._restarts = 0

    def _pass_s(self, cells: Cells) -> float:
        return pass_s(cells, self._width, self._step_s)

    def _end_s(self, cells: Cells) -> float:
        """Return when the last cell comes into view."""
        return PAUSE_S + (len(cells) - self._width - 1) * self._step_s

    def _continues(self, cells: Cells, now: float, *, is_message: bool) -> bool:
        """Tell whether a text of the same subject is the old one, changed. Count it if not."""
        old = self._cells
        if cells[:1] == old[:1] == (0,) and len(cells) == len(old):
            return True  # A number that scrolls in from the right has no start to stand at.
        if now - self._changed >= self._pass_s(old):
            self._restarts = 0
            return False
        if not is_message or _alike(old, cells):
            return True
        self._restarts += 1
        return self._restarts > MOST_RESTARTS

    def set_text(self, cells: Cells, subject: str, now: float, *, is_message: bool) -> None:
        """Show a text from now on. Only a message can be followed by another of its subject."""
        old, into_s = self._cells, 0.0
        if subject != self._subject:
            self._restarts = 0
        elif cells == old:
            return
        elif self._continues(cells, now, is_message=is_message) and self._pass_s(cells):
            into_s = (now - self._began) % self._pass_s(old)
            if into_s < self._end_s(old):  # A shorter text must not have its end skipped.
                into_s = min(into_s, self._end_s(cells))
            else:
                into_s += self._end_s(cells) - self._end_s(old)
        self._cells, self._subject = cells, subject
        self._began, self._changed = now - into_s, now

    def window(self, now: float) -> tuple[Cells, float]:
        """Return the cells in view, and for how much longer."""
        cells, width = self._cells, self._width
        if not (cycle_s := self._pass_s(cells)):
            return cells[:width], NEVER
        into_s = (now - self._began + _NUDGE_S) % cycle_s
        steps = 0 if into_s < PAUSE_S else int((into_s - PAUSE_S) / self._step_s) + 1
        band = cells + (0,) * width + cells
        return band[steps : steps + width], PAUSE_S + steps * self._step_s - into_s + _NUDGE_S
