"""Fits numbers, durations and colons to a few digits."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal, localcontext
import re

from .font import COLON, Cells, cells_of, is_legible

_FRACTION = re.compile(r"(?<![\d.,])(?<!\d[ :])-?\d+\.\d+(?=[^\d.,]*$)", re.ASCII)
_LIKE_A_NUMBER = frozenset(cells_of("0123456789E", has_dot=True))

SECONDS_FROM = 6
"""The fewest digits that have room for the seconds of a time."""


@dataclass(frozen=True, slots=True)
class Face:
    """The digits that a text has to fit."""

    width: int
    has_dot: bool
    has_colon: bool = False
    """Whether there is an LED for a colon."""
    colons_after: tuple[int, ...] = (2,)
    """The digits that such LEDs follow, counted from 1."""

    def _lit_colons(self, cells: Cells) -> int:
        """Return how many colons of some cells are where the display has one."""
        places = self.colons_after * self.has_colon
        return sum(bool(cell & COLON) and at in places for at, cell in enumerate(cells, 1))

    def aligned(self, cells: Cells) -> Cells:
        """Return cells moved so that the most colons are on their LEDs, and only blanks are lost.

        The shortest move wins, and of two the one to the right. Without a gain nothing moves.
        """
        if not (drawn := [at for at, cell in enumerate(cells) if cell]):
            return cells
        start, body = drawn[0], cells[drawn[0] : drawn[-1] + 1]
        starts = sorted(range(self.width - len(body) + 1), key=lambda at: (abs(at - start), -at))
        best = max(((0,) * at + body for at in starts), key=self._lit_colons, default=())
        return best if self._lit_colons(best) else cells

    def lights_colons(self, text: str) -> bool:
        """Tell whether a text fits with each of its colons on a colon's LED."""
        cells = self.aligned(cells_of(text, has_dot=self.has_dot))
        return len(cells) <= self.width and self._lit_colons(cells) == text.count(":")

    def captioned(self, caption: str, text: str) -> str | None:
        """Return a caption at the left and a text as far right as its colons allow.

        Return None if that leaves no gap, or puts fewer colons on LEDs than the text has alone.
        """
        colons = self._lit_colons(self.aligned(cells_of(text, has_dot=self.has_dot)))
        start = len(cells_of(caption, has_dot=self.has_dot))
        for gap in range(self.spare(caption + text.strip()) + 1, 0, -1):
            both = caption + " " * gap + text.strip()
            cells = self.aligned(cells_of(both, has_dot=self.has_dot))
            fits = start < len(cells) <= self.width and cells[0] and not cells[start]
            if fits and self._lit_colons((0,) * start + cells[start:]) >= colons:
                return both
        return None

    def spare(self, text: str) -> int:
        """Return how many digits a text leaves free."""
        return self.width - len(cells_of(text, has_dot=self.has_dot))

    def first_fit(self, *texts: str) -> str:
        """Return the first text that fits, set to the right, or else the last to be scrolled."""
        for text in texts:
            if (spare := self.spare(text)) >= 0:
                return " " * spare + text
        # It scrolls in from the right, so that its first digits never stand there as the number.
        return " " * self.width + texts[-1]


def _rounded(number: Decimal, form: str) -> str:
    with localcontext(rounding=ROUND_HALF_UP):
        return format(number, f"z{form}")


def _with_exponent(number: Decimal, digits: int) -> str:
    mantissa, _, exponent = _rounded(number, f".{digits - 1}E").partition("E")
    return f"{mantissa.replace('.', '')}E{int(exponent) - digits + 1}"


def _with_unit(number: str, unit: str) -> list[str]:
    """Return a number with its unit, and shorter forms down to none. 45g would read as 459."""
    cells = cells_of(unit, has_dot=True)
    if not is_legible(unit) or _LIKE_A_NUMBER.issuperset(cells):
        return [number]
    gap = " " if cells[0] in _LIKE_A_NUMBER else ""
    return [number + gap + unit, *[f"{number}°"] * unit.startswith("°"), number]


def fit_number(number: Decimal, decimals: int, unit: str, face: Face) -> str:
    """Return a number with as many of its decimals as fit, and its unit if there is room left."""
    for kept in range(min(decimals, face.width * face.has_dot), -1, -1):
        if face.spare(text := _rounded(number, f".{kept}f")) >= 0:
            return face.first_fit(*_with_unit(text, unit))
    # With a single digit before it, an exponent would be up to a third off.
    short = [_with_exponent(number, digits) for digits in range(face.width, 1, -1)]
    return face.first_fit(*short, _rounded(number, ".0f"))


def fit_duration(seconds: int, face: Face) -> str:
    """Return m:ss below an hour, and then h:mm. What is too long for that is hours or days."""
    sign, (minutes, second) = "-" * (seconds < 0), divmod(abs(seconds), 60)
    hours, minute = divmod(minutes, 60)
    forms = [f"{sign}{hours}:{minute:02}" if hours else f"{sign}{minute}:{second:02}"]
    with_seconds = f"{forms[0]}:{second:02}"
    if hours and (face.width >= SECONDS_FROM or face.lights_colons(with_seconds)):
        forms.insert(0, with_seconds)
    if not face.has_dot:
        # 5:03 would read as 503. With no room for a dash, 12:34 is 1234, as on the clock.
        legible = (form if face.lights_colons(form) else form.replace(":", "-") for form in forms)
        forms = [*legible, forms[-1]]
    coarse = [f"{sign}{hours}h" if hours else f"{sign}{minute}'" if minute else f"{sign}{second}"]
    return face.first_fit(*forms, *coarse, *[f"{sign}{hours // 24}d"] * (hours >= 24))


def without_fraction(text: str) -> str:
    """Round the number in a text such as 21.5 C, for a display that has no dot."""
    return _FRACTION.sub(lambda match: _rounded(Decimal(match[0]), ".0f"), text)
