"""Whole steps for a dim colour, chosen by how far they are from it in CIE 1976 u'v'."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
import math

from .light import Rgb

MOST_AT_REST = 4
"""The most steps that a mixed colour is raised to, where fewer would lose its hue."""
FINE = 24
"""From so many steps on a pixel's strongest channel, plain rounding keeps any hue."""

HALF = 0.5 + 1e-9
"""Added before rounding down. Without the excess, a tie would go either way as a level rises."""

_FINE_WEAKEST = 3  # Plain rounding also does once the weakest channel has so many.
_LIMIT, _AIM = 0.035, 0.033  # How far a colour may be off, and that less a margin for _PARTS.
_PARTS = 256  # Ratios are rounded, so that a moving colour meets the same ones again.
_SRGB_TO_XYZ = ((0.4124, 0.3576, 0.1805), (0.2126, 0.7152, 0.0722), (0.0193, 0.1192, 0.9505))

type Steps = tuple[int, ...]
type Rung = tuple[float, Steps]
"""How far some steps are off, and the steps."""


@dataclass(frozen=True, slots=True, eq=False)
class Palette:
    """What one step of each of a pixel's channels adds to the three terms of u'v'."""

    u: tuple[float, ...]
    v: tuple[float, ...]
    total: tuple[float, ...]

    def place(self, pixel: Sequence[float]) -> tuple[float, float]:
        """Return a pixel's chromaticity."""
        total = math.sumprod(pixel, self.total)
        return math.sumprod(pixel, self.u) / total, math.sumprod(pixel, self.v) / total


@lru_cache(maxsize=64)
def palette_of(leds: tuple[Rgb, ...]) -> Palette:
    """Return the palette of some LEDs. Equal lights get the same one, and share its ladders."""
    colors = [[math.sumprod(row, led) for row in _SRGB_TO_XYZ] for led in leds]
    return Palette(*zip(*((4 * x, 9 * y, x + 15 * y + 3 * z) for x, y, z in colors), strict=True))


def least_steps(pixel: Sequence[float], palette: Palette) -> int:
    """Return the fewest steps of a pixel's strongest channel that have its hue."""
    return max(_lowest(_parts(pixel), palette)[1])


def choose_steps(pixel: Sequence[float], count: int, palette: Palette) -> Steps | None:
    """Return a pixel's steps for so many on its strongest channel, or None if rounding does."""
    if count > MOST_AT_REST and count * min(pixel) > (_FINE_WEAKEST + 0.5) * max(pixel):
        return None  # This is past the ladder's end, which saves building it.
    ladder = _ladder(_parts(pixel), palette)
    return ladder[count] if count < len(ladder) else None


def _parts(pixel: Sequence[float]) -> Steps:
    gain = _PARTS / max(pixel)
    return tuple([int(level * gain + HALF) for level in pixel])


def _top(parts: Steps) -> tuple[int, Steps]:
    """Return where a ladder ends, and the least that plain rounding can give there."""
    top = min(FINE, max(MOST_AT_REST + 1, _FINE_WEAKEST * _PARTS // min(filter(None, parts))))
    return top, tuple([(top * (2 * part - 1) + _PARTS) // (2 * _PARTS) for part in parts])


def _rung(parts: Steps, palette: Palette, count: int, least: Steps, most: Steps) -> Rung:
    """Round each channel to the nearest step, or the other way if that saves the hue."""
    wanted = palette.place(parts)

    def rounded(bias: int) -> Steps:
        steps = [(count * part + bias) // _PARTS for part in parts]
        return tuple(map(min, map(max, steps, least, strict=True), most, strict=True))

    def judged(steps: Steps) -> Rung:
        return round(math.dist(palette.place(steps), wanted), 6), steps

    if (nearest := judged(rounded(_PARTS // 2)))[0] <= _AIM:
        return nearest
    ways = map(set, zip(rounded(0), rounded(_PARTS - 1), strict=True))
    return min(map(judged, product(*ways)))


@lru_cache(maxsize=2048)
def _lowest(parts: Steps, palette: Palette) -> Rung:
    dark, (_, ceiling) = (0,) * len(parts), _top(parts)
    best = _rung(parts, palette, 1, dark, ceiling)
    for count in range(2, MOST_AT_REST + 1):
        if best[0] > _AIM:
            best = min(best, _rung(parts, palette, count, dark, ceiling))
    return best


@lru_cache(maxsize=2048)
def _ladder(parts: Steps, palette: Palette) -> Sequence[Steps]:
    """Return the steps for each count up to where plain rounding takes over. None ever falls."""
    dark, (top, ceiling) = (0,) * len(parts), _top(parts)
    error, lowest = _lowest(parts, palette)
    ladder = [lowest]
    for count in reversed(range(1, max(lowest))):
        ladder.insert(0, _rung(parts, palette, count, dark, ladder[0])[1])
    for count in range(max(lowest) + 1, top):
        next_error, steps = _rung(parts, palette, count, ladder[-1], ceiling)
        if error <= _LIMIT and next_error > max(error, _AIM):
            steps = ladder[-1]  # Better a little dimmer than another colour.
        else:
            error = next_error
        ladder.append(steps)
    return dark, *ladder
