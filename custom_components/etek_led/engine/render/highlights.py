"""Draws the outputs that are being identified over whatever the lights show."""

from collections.abc import Set as AbstractSet

from ..clock import NEVER
from ..scale import Scale
from .blinker import Blinker
from .budget import within_budget

IDENTIFY_SHARE = 1 / 4  # Of full current: easy to see, and gentle on an LED that is not known yet.

type Highlight = Blinker[frozenset[int]]
"""Groups of outputs that are lit in turn. Those that are waiting for theirs are dark."""


def most_unmapped(highlights: list[Highlight], mapped: AbstractSet[int]) -> int:
    """Return the most outputs that belong to no light and are lit together."""
    return sum(max(len(turn - mapped) for turn in highlight.turns) for highlight in highlights)


def with_highlights(
    currents_ma: list[float],
    highlights: list[Highlight],
    unmapped: int,
    budget_ma: float,
    scale: Scale,
    now: float,
) -> tuple[list[float], float]:
    """Return a frame with the highlights on it, and when they next change.

    The lights leave room in the budget throughout, or they would blink along.
    """
    lit_ma, due = max(scale.step_ma, scale.full_ma * IDENTIFY_SHARE), NEVER
    if budget_ma:
        left_ma = max(budget_ma - unmapped * lit_ma, budget_ma / 2)
        currents_ma = within_budget(currents_ma, left_ma, scale)
    frame = currents_ma.copy()
    for highlight in highlights:
        if turn := highlight.at(now):
            due = min(due, turn[1])
            for output in frozenset[int]().union(*highlight.turns):
                frame[output] = lit_ma * (output in turn[0])
    return frame, due
