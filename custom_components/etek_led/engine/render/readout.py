"""Fitting text and numbers to a few digits."""

from decimal import ROUND_HALF_UP, Decimal, localcontext
import re

from ..clock import NEVER
from .font import Cells

PAUSE_S = 1.0
"""How long the start of a scrolling text stands still."""

_NUMBER = re.compile(r"[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d{1,3})?", re.ASCII)
_FRACTION = re.compile(r"(?<![\d.,])(?<!\d[ :])-?\d+\.\d+(?=[^\d.,]*$)", re.ASCII)


def _rounded(number: Decimal, form: str) -> str:
    with localcontext(rounding=ROUND_HALF_UP):
        return format(number, f"z{form}")


def _with_exponent(number: Decimal, digits: int) -> str:
    mantissa, _, exponent = _rounded(number, f".{digits - 1}E").partition("E")
    return f"{mantissa.replace('.', '')}E{int(exponent) - digits + 1}"


def fit_state(state: str, width: int, *, has_dot: bool) -> str:
    """Return a number rounded to a width and set to the right, and any other state as it is."""
    if not _NUMBER.fullmatch(state):
        return state
    number = Decimal(state)
    own_places = max(0, -int(number.as_tuple().exponent))
    places = range(min(own_places, width * has_dot), -1, -1)
    texts = [_rounded(number, f".{n}f") for n in places]
    # With a single digit before it, an exponent would be up to a third off.
    for text in texts + [_with_exponent(number, digits) for digits in range(width, 1, -1)]:
        if (spare := width - len(text.replace(".", ""))) >= 0:
            return " " * spare + text
    # It scrolls in from the right, so that its first digits never stand there as the number.
    return " " * width + _rounded(number, ".0f")


def without_fraction(text: str) -> str:
    """Round the number in a text such as 21.5 C, for a display that has no dot."""
    return _FRACTION.sub(lambda match: _rounded(Decimal(match[0]), ".0f"), text)


def pass_s(cells: Cells, width: int, step_s: float) -> float:
    """Return how long a text takes to scroll through once, or 0 if it fits."""
    return PAUSE_S + (len(cells) + width - 1) * step_s if len(cells) > width > 0 else 0.0


def window(cells: Cells, width: int, elapsed_s: float, step_s: float) -> tuple[Cells, float]:
    """Return the cells in view, and for how much longer."""
    if not (cycle_s := pass_s(cells, width, step_s)):
        return cells[:width], NEVER
    into_s = (elapsed_s + 1e-6) % cycle_s
    steps = 0 if into_s < PAUSE_S else int((into_s - PAUSE_S) / step_s) + 1
    band = cells + (0,) * width + cells
    return band[steps : steps + width], PAUSE_S + steps * step_s - into_s + 1e-6
