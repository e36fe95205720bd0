"""Effects, as functions of the clock alone: that keeps lights in step, and restarts seamless."""

from collections.abc import Callable
from colorsys import hsv_to_rgb
from dataclasses import dataclass
from itertools import batched
import math

from .color import Levels, pixel_of, rgb_of
from .curve import luminance
from .light import Fixture

type Paint = Callable[[Fixture, Levels, float, int, int], Levels]
"""Takes a pixel as it would be at rest, the cycles gone by, its position and the pixel count."""

_WHITISH = 0.45  # A colour whose weakest primary is above this share has no hue worth keeping.


@dataclass(frozen=True, slots=True)
class Effect:
    """One effect."""

    cycle_s: float
    paint: Paint
    travels: bool = False
    """It moves along the pixels, and so needs several."""
    by_pixel: bool = False
    own_hue: bool = False
    jumps: int = 0
    """For an effect that stands still in between: how many times a cycle it changes."""

    def tone(self, fixture: Fixture, mix: Levels) -> Levels:
        """Return what the effect takes of a light's colour, in a form that can be faded.

        One with its own hues takes only how bright and how pale that is, as a red.
        """
        if not self.own_hue:
            return mix
        tone: Levels = []
        for pixel in batched(mix, width := fixture.kind.width, strict=True):
            rgb = rgb_of(fixture, pixel)
            pale = min(rgb) / max(rgb) if any(rgb) else 0.0
            level, pale = min(max(rgb), 1.0), 0.0 if pale > _WHITISH else pale
            tone += [level, level * pale, level * pale] + [0.0] * (width - 3)
        return tone

    def at(self, fixture: Fixture, rest: Levels, now: float) -> Levels:
        """Return the picture at a moment, from a tone."""
        cycles, width = now * fixture.effect_speed / self.cycle_s, fixture.kind.width
        count = fixture.pixels if self.travels or self.by_pixel else len(rest) // width
        levels: Levels = []
        for position in range(count):
            at = position * width % len(rest)
            levels += self.paint(fixture, rest[at : at + width], cycles, position, count)
        return levels

    def next_change(self, fixture: Fixture, now: float) -> float:
        """Return when the picture next changes."""
        if not self.jumps:
            return now
        still_s = self.cycle_s / fixture.effect_speed / self.jumps
        return (math.floor(now / still_s) + 1) * still_s + 1e-6


def _dimming(shade: Callable[[float, int, int], float]) -> Paint:
    """Make an effect of a function that gives each pixel's lightness."""

    def paint(_fixture: Fixture, pixel: Levels, cycles: float, position: int, count: int) -> Levels:
        share = luminance(shade(cycles, position, count))
        return [level * share for level in pixel]

    return paint


def _breathe(cycles: float, _position: int, _count: int) -> float:
    return 0.55 - 0.45 * math.cos(math.tau * cycles)


def _blink(cycles: float, _position: int, _count: int) -> float:
    return float(cycles % 1 < 0.5)


def _noise(time: float, seed: int) -> float:
    """Return a value from 0 to 1 that wanders smoothly."""
    whole, part = divmod(time, 1)
    old, new = (
        math.sin(knot * 12.9898 + seed * 78.233) * 43758.5 % 1 for knot in (whole, whole + 1)
    )
    return old + (new - old) * part * part * (3 - 2 * part)


def _candle(cycles: float, position: int, _count: int) -> float:
    return 0.6 + 0.25 * _noise(cycles * 2.3, position) + 0.15 * _noise(cycles * 9, position + 50)


def _spinner(cycles: float, position: int, count: int) -> float:
    behind = (cycles * count - position) % count
    return math.sqrt(max(0.0, 1 - min(behind, count - behind)))


def _comet(cycles: float, position: int, count: int) -> float:
    behind = (cycles * count - position) % count
    return max(0.0, 1 - behind / max(1, count * 0.6), behind - (count - 1))


def _rainbow(fixture: Fixture, tone: Levels, cycles: float, position: int, count: int) -> Levels:
    level, pale = tone[:2]
    hue = hsv_to_rgb((cycles - position / count) % 1, 1, 1)
    return pixel_of(fixture, [pale + (level - pale) * c * c for c in hue])


def _colorloop(fixture: Fixture, tone: Levels, cycles: float, *_place: int) -> Levels:
    return _rainbow(fixture, tone, cycles, 0, 1)


EFFECTS = {
    "breathe": Effect(4.0, _dimming(_breathe)),
    "blink": Effect(1.0, _dimming(_blink), jumps=2),
    "candle": Effect(1.0, _dimming(_candle), by_pixel=True),
    "colorloop": Effect(12.0, _colorloop, own_hue=True),
    "spinner": Effect(1.5, _dimming(_spinner), travels=True),
    "comet": Effect(2.0, _dimming(_comet), travels=True),
    "rainbow": Effect(6.0, _rainbow, travels=True, own_hue=True),
}


def effects_of(fixture: Fixture) -> list[str]:
    """Return the effects that a light can show."""
    return [
        name
        for name, effect in EFFECTS.items()
        if (fixture.pixels > 1 or not effect.travels)
        and (fixture.kind.has_color or not effect.own_hue)
    ]
