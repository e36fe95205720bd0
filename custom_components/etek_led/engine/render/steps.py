"""Chooses whole steps for a dim color, by how far they are from it in CIE 1976 u'v'."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
import math

from .light import Rgb

MOST_AT_REST = 4
"""The most steps that a mixed color is raised to, where fewer would lose its hue."""
FINE = 24
"""The steps on a pixel's strongest channel from which plain rounding keeps any hue."""

HALF = 0.5 + 1e-9
"""What is added before rounding down.

Without the excess, a tie would go either way as a level rises.
"""

_FINE_WEAKEST = 3  # Plain rounding also does once the weakest channel has so many.
_LIMIT, _GOAL = 0.035, 0.033  # How far a color may be off, and that less a margin for _RATIO_SCALE.
_RATIO_SCALE = 256  # Ratios are rounded, so that a moving color meets the same ones again.
_SRGB_TO_XYZ = ((0.4124, 0.3576, 0.1805), (0.2126, 0.7152, 0.0722), (0.0193, 0.1192, 0.9505))

type Steps = tuple[int, ...]
type Candidate = tuple[float, Steps]
"""How far some steps are off, and the steps."""


@dataclass(frozen=True, slots=True, eq=False)
class Palette:
    """What one step of each of a pixel's channels adds to the three terms of u'v'."""

    u: tuple[float, ...]
    v: tuple[float, ...]
    total: tuple[float, ...]

    def chromaticity(self, pixel: Sequence[float]) -> tuple[float, float]:
        """Return a pixel's chromaticity."""
        total = math.sumprod(pixel, self.total)
        return math.sumprod(pixel, self.u) / total, math.sumprod(pixel, self.v) / total


@lru_cache(maxsize=64)
def palette_of(leds: tuple[Rgb, ...]) -> Palette:
    """Return the palette of some LEDs. Equal lights get the same one, and share its step tables."""
    colors = [[math.sumprod(row, led) for row in _SRGB_TO_XYZ] for led in leds]
    return Palette(*zip(*((4 * x, 9 * y, x + 15 * y + 3 * z) for x, y, z in colors), strict=True))


def least_steps(pixel: Sequence[float], palette: Palette) -> int:
    """Return the fewest steps of a pixel's strongest channel that have its hue."""
    return max(_lowest(_ratios(pixel), palette)[1])


def choose_steps(pixel: Sequence[float], count: int, palette: Palette) -> Steps | None:
    """Return a pixel's steps for so many on its strongest channel, or None if rounding does."""
    if count > MOST_AT_REST and count * min(pixel) > (_FINE_WEAKEST + 0.5) * max(pixel):
        return None  # This is past the step table's end, which saves building it.
    table = _step_table(_ratios(pixel), palette)
    return table[count] if count < len(table) else None


def _ratios(pixel: Sequence[float]) -> Steps:
    gain = _RATIO_SCALE / max(pixel)
    return tuple([int(level * gain + HALF) for level in pixel])


def _top(ratios: Steps) -> tuple[int, Steps]:
    """Return where a step table ends, and the least that plain rounding can give there."""
    top = min(
        FINE, max(MOST_AT_REST + 1, _FINE_WEAKEST * _RATIO_SCALE // min(filter(None, ratios)))
    )
    return top, tuple(
        [(top * (2 * ratio - 1) + _RATIO_SCALE) // (2 * _RATIO_SCALE) for ratio in ratios]
    )


def _best_candidate(
    ratios: Steps, palette: Palette, count: int, least: Steps, most: Steps
) -> Candidate:
    """Round each channel to the nearest step, or the other way if that saves the hue."""
    wanted = palette.chromaticity(ratios)

    def rounded(bias: int) -> Steps:
        steps = [(count * ratio + bias) // _RATIO_SCALE for ratio in ratios]
        return tuple(map(min, map(max, steps, least, strict=True), most, strict=True))

    def rated(steps: Steps) -> Candidate:
        return round(math.dist(palette.chromaticity(steps), wanted), 6), steps

    if (nearest := rated(rounded(_RATIO_SCALE // 2)))[0] <= _GOAL:
        return nearest
    ways = map(set, zip(rounded(0), rounded(_RATIO_SCALE - 1), strict=True))
    return min(map(rated, product(*ways)))


@lru_cache(maxsize=2048)
def _lowest(ratios: Steps, palette: Palette) -> Candidate:
    dark, (_, ceiling) = (0,) * len(ratios), _top(ratios)
    best = _best_candidate(ratios, palette, 1, dark, ceiling)
    for count in range(2, MOST_AT_REST + 1):
        if best[0] > _GOAL:
            best = min(best, _best_candidate(ratios, palette, count, dark, ceiling))
    return best


@lru_cache(maxsize=2048)
def _step_table(ratios: Steps, palette: Palette) -> Sequence[Steps]:
    """Return the steps for each count up to where plain rounding takes over. None ever falls."""
    dark, (top, ceiling) = (0,) * len(ratios), _top(ratios)
    error, lowest = _lowest(ratios, palette)
    table = [lowest]
    for count in reversed(range(1, max(lowest))):
        table.insert(0, _best_candidate(ratios, palette, count, dark, table[0])[1])
    for count in range(max(lowest) + 1, top):
        next_error, steps = _best_candidate(ratios, palette, count, table[-1], ceiling)
        if error <= _LIMIT and next_error > max(error, _GOAL):
            steps = table[-1]  # Better a little dimmer than another color.
        else:
            error = next_error
        table.append(steps)
    return dark, *table
