"""Moving a long text through a few digits."""

from ..clock import NEVER
from .font import Cells

PAUSE_S = 1.0
"""How long the start of a scrolling text stands still."""

_NUDGE_S = 1e-6


def pass_s(cells: Cells, width: int, step_s: float) -> float:
    """Return how long a text takes to scroll through once, or 0 if it fits."""
    return PAUSE_S + (len(cells) + width - 1) * step_s if len(cells) > width > 0 else 0.0


class Scroller:
    """A new text starts from its beginning, but one that keeps changing scrolls on as it does."""

    def __init__(self, width: int, step_s: float) -> None:
        self._width, self._step_s = width, step_s
        self._cells: Cells = ()
        self._subject = ""
        self._began = self._changed = 0.0
        self._cut_in = False
        """Whether the text took the place of one that had not yet scrolled through."""

    def _pass_s(self, cells: Cells) -> float:
        return pass_s(cells, self._width, self._step_s)

    def _end_s(self, cells: Cells) -> float:
        """Return when the last cell comes into view."""
        return PAUSE_S + (len(cells) - self._width - 1) * self._step_s

    def take(self, cells: Cells, subject: str, now: float) -> None:
        """Show a text from now on."""
        old, same = self._cells, subject == self._subject
        if same and cells == old:
            return
        cuts_in = same and now - self._changed < self._pass_s(old)
        # A number that scrolls in from the right has no start to stand at.
        ticks = same and cells[:1] == old[:1] == (0,) and len(cells) == len(old)
        into_s = 0.0
        if self._pass_s(cells) and (ticks or (cuts_in and self._cut_in)):
            into_s = (now - self._began) % self._pass_s(old)
            if into_s < self._end_s(old):  # A shorter text must not have its end skipped.
                into_s = min(into_s, self._end_s(cells))
            else:
                into_s += self._end_s(cells) - self._end_s(old)
        self._cells, self._subject, self._cut_in = cells, subject, cuts_in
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
