"""What each effect does to the pixels."""

from collections.abc import Callable, Iterable, Sequence
from colorsys import hsv_to_rgb
from functools import lru_cache
from itertools import batched, cycle
import math

from .color import Levels, pixel_of, strength
from .curve import luminance
from .light import Fixture

type Paint = Callable[[Fixture, Levels, float, range, int], Levels]
"""A function that paints an effect.

It takes the picture at rest, the cycles gone by, the pixels' positions and the pixel count.
"""
type Shades = Callable[[float, range, int], Iterable[float]]
"""A function that gives each pixel's lightness, from the last three arguments of a Paint."""

BEACON_SHARES = 16
"""How many times longer a beacon's cycle is than its flash."""

_EMBER, _DAWN = (1.0, 0.01, 0.0), (1.0, 0.22, 0.01)
_SECOND_HAND = 0.4  # Dimmer than the hands that tell the time.


def per_pixel(paint: Callable[[Fixture, Sequence[float], float, int, int], Levels]) -> Paint:
    """Make an effect of a function that paints one pixel."""

    def whole(
        fixture: Fixture, rest: Levels, cycles: float, positions: range, count: int
    ) -> Levels:
        pixels = zip(positions, cycle(batched(rest, fixture.kind.width, strict=True)))
        return [level for at, pixel in pixels for level in paint(fixture, pixel, cycles, at, count)]

    return whole


def from_shades(shades: Shades) -> Paint:
    """Make an effect of a function that gives the lightness of all the pixels."""

    def whole(
        fixture: Fixture, rest: Levels, cycles: float, positions: range, count: int
    ) -> Levels:
        shares = map(luminance, shades(cycles, positions, count))
        pixels = zip(shares, cycle(batched(rest, fixture.kind.width, strict=True)))
        return [level * share for share, pixel in pixels for level in pixel]

    return whole


def from_shade(shade: Callable[[float, int, int], float]) -> Paint:
    """Make an effect of a function that gives one pixel's lightness."""
    return from_shades(
        lambda cycles, positions, count: [shade(cycles, at, count) for at in positions]
    )


def _random(step: float, seed: int) -> float:
    """Return a value from 0 to 1 that looks random, and is the same on every light."""
    return math.sin(step * 12.9898 + seed * 78.233) * 43758.5 % 1


@lru_cache(maxsize=256)
def _random_steps(whole: float, seeds: range) -> list[tuple[float, float]]:
    """Return each seed's value at a whole time, and its change until the next."""
    return [(old := _random(whole, seed), _random(whole + 1, seed) - old) for seed in seeds]


def _noises(time: float, first: int, count: int) -> list[float]:
    """Return values from 0 to 1 that wander smoothly, one for each seed from the first on."""
    whole, fraction = divmod(time, 1)
    way = fraction * fraction * (3 - 2 * fraction)
    return [old + change * way for old, change in _random_steps(whole, range(first, first + count))]


def _share(value: float) -> float:
    """Return a value from 0 to 1. A rounding error would light a pixel that should be dark."""
    return min(value, 1.0) if value > 1e-6 else 0.0


def breathe(cycles: float, _position: int, _count: int) -> float:
    """Swell and sink."""
    return 0.55 - 0.45 * math.cos(math.tau * cycles)


def blink(cycles: float, _position: int, _count: int) -> float:
    """Be lit for half of the time."""
    return float(cycles % 1 < 0.5)


def beacon(cycles: float, _position: int, _count: int) -> float:
    """Flash briefly, with a long pause."""
    return float(cycles % 1 < 1 / BEACON_SHARES)


def heartbeat(cycles: float, _position: int, _count: int) -> float:
    """Beat twice, the second time more weakly, and rest."""
    fraction = cycles % 1
    first, second = (math.exp(-(((fraction - at) / 0.075) ** 2)) for at in (0.2, 0.48))
    return 0.12 + 0.88 * max(first, 0.7 * second)


def candle(cycles: float, positions: range, _count: int) -> list[float]:
    """Flicker."""
    slow = _noises(cycles * 2.3, positions.start, len(positions))
    fast = _noises(cycles * 9, positions.start + 50, len(positions))
    return [0.6 + 0.25 * one + 0.15 * other for one, other in zip(slow, fast, strict=True)]


def twinkle(cycles: float, position: int, _count: int) -> float:
    """Glow faintly, and sparkle now and then, each pixel at its own pace."""
    turn, fraction = divmod(cycles * (0.8 + 0.5 * _random(1, position)) + _random(2, position), 1)
    sparkle = math.sin(math.pi * fraction**0.6) ** 3 if _random(turn, position) < 0.5 else 0.0
    return 0.1 + 0.9 * sparkle


def spinner(cycles: float, position: int, count: int) -> float:
    """Send a spot round."""
    behind = (cycles * count - position) % count
    return math.sqrt(max(0.0, 1 - min(behind, count - behind)))


def comet(cycles: float, position: int, count: int) -> float:
    """Send a spot round, with a tail."""
    behind = (cycles * count - position) % count
    return max(0.0, 1 - behind / max(1, count * 0.6), behind - (count - 1))


def scan(cycles: float, position: int, count: int) -> float:
    """Send a spot to the last pixel and back."""
    spot = (1 - abs(1 - cycles % 1 * 2)) * (count - 1)
    return math.sqrt(_share(1 - abs(spot - position) / max(1, count / 8)))


def wipe(cycles: float, position: int, count: int) -> float:
    """Light the pixels one after another, and darken them in the same order."""
    edge = cycles % 1 * 2 * count - position
    return _share(min(edge, count + 1 - edge))


def countdown(cycles: float, position: int, count: int) -> float:
    """Darken the pixels from the last to the first, as falling progress would."""
    return _share((1 - cycles) * count - position)


def rainbow(fixture: Fixture, base: Levels, cycles: float, positions: range, count: int) -> Levels:
    """Turn every hue round the pixels."""
    levels: Levels = []
    for at, pixel in zip(positions, cycle(batched(base, fixture.kind.width, strict=True))):
        red, green, blue = hsv_to_rgb((cycles - at / count) % 1, 1.0, 1.0)
        pale, vivid = pixel[1], pixel[0] - pixel[1]
        rgb = [pale + vivid * red * red, pale + vivid * green * green, pale + vivid * blue * blue]
        levels += pixel_of(fixture, rgb)
    return levels


def colorloop(fixture: Fixture, base: Sequence[float], cycles: float, *_position: int) -> Levels:
    """Go through every hue, with all pixels alike."""
    return rainbow(fixture, list(base), cycles, range(1), 1)


def fire(fixture: Fixture, base: Levels, cycles: float, positions: range, _count: int) -> Levels:
    """Go from dull red to yellow with the heat, which drifts along the pixels."""
    levels: Levels = []
    flickers = _noises(cycles * 8, positions.start + 1, len(positions))
    for at, flicker, red in zip(positions, flickers, cycle(base[:: fixture.kind.width])):
        heat = 0.6 * _noises(cycles * 3 - at * 0.6, 0, 1)[0] + 0.4 * flicker
        level = red * luminance(min(0.25 + 0.95 * heat, 1.0))
        levels += pixel_of(fixture, [level, level * (0.01 + 0.5 * heat**3), 0.0])
    return levels


def sunrise(fixture: Fixture, pixel: Sequence[float], cycles: float, *_position: int) -> Levels:
    """Brighten evenly, from ember to orange in the first half, and then to the light's color."""
    if (risen := _share(cycles)) == 1:
        return list(pixel)
    kind, arrived = fixture.kind, _share(2 * risen - 1)
    if kind.has_color:
        warmed = _share(2 * risen)
        early = pixel_of(
            fixture, [a + (b - a) * warmed**2 for a, b in zip(_EMBER, _DAWN, strict=True)]
        )
    else:
        early = [0.0] * (kind.width - 1) + [1.0]  # The warmest LED that there is.
    level, full = luminance(risen), strength(kind, pixel)
    return [
        # Green comes before blue, or the way to white would be pink instead of golden.
        level * (full * a + (b - full * a) * arrived ** (1.2 if channel == "g" else 2.5))
        for a, b, channel in zip(early, pixel, kind.channels, strict=True)
    ]


def clock(
    fixture: Fixture, base: Sequence[float], seconds: float, position: int, count: int
) -> Levels:
    """Show the hour in red, the minute in green and the second in blue, with 12 on pixel 1."""
    whole, marks = math.floor(seconds), max(count, 12)
    hour, minute = (
        round(whole % turn_s * marks // turn_s * count / marks) % count for turn_s in (43_200, 3600)
    )
    behind = (whole % 60 * count / 60 - position) % count
    second = _SECOND_HAND * luminance(_share(1 - min(behind, count - behind)))
    hands = (position == hour, position == minute, second)
    return pixel_of(fixture, [base[0] * hand for hand in hands])
