"""What each effect does to one pixel."""

from collections.abc import Callable
from colorsys import hsv_to_rgb
import math

from .color import Levels, pixel_of, strength
from .curve import luminance
from .light import Fixture

type Paint = Callable[[Fixture, Levels, float, int, int], Levels]
"""Takes a pixel as it would be at rest, the cycles gone by, its position and the pixel count."""

BEACON_SHARES = 16
"""A beacon is lit for one of so many parts of its cycle."""

_EMBER, _DAWN = (1.0, 0.01, 0.0), (1.0, 0.22, 0.01)
_SECOND_HAND = 0.4  # Dimmer than the hands that tell the time.


def dimming(shade: Callable[[float, int, int], float]) -> Paint:
    """Make an effect of a function that gives each pixel's lightness."""

    def paint(_fixture: Fixture, pixel: Levels, cycles: float, position: int, count: int) -> Levels:
        share = luminance(shade(cycles, position, count))
        return [level * share for level in pixel]

    return paint


def _dice(throw: float, seed: int) -> float:
    """Return a value from 0 to 1 that looks random, and is the same on every light."""
    return math.sin(throw * 12.9898 + seed * 78.233) * 43758.5 % 1


def _noise(time: float, seed: int) -> float:
    """Return a value from 0 to 1 that wanders smoothly."""
    whole, part = divmod(time, 1)
    old, new = _dice(whole, seed), _dice(whole + 1, seed)
    return old + (new - old) * part * part * (3 - 2 * part)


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
    part = cycles % 1
    first, second = (math.exp(-(((part - at) / 0.075) ** 2)) for at in (0.2, 0.48))
    return 0.12 + 0.88 * max(first, 0.7 * second)


def candle(cycles: float, position: int, _count: int) -> float:
    """Flicker."""
    return 0.6 + 0.25 * _noise(cycles * 2.3, position) + 0.15 * _noise(cycles * 9, position + 50)


def twinkle(cycles: float, position: int, _count: int) -> float:
    """Glow faintly, and sparkle now and then, each pixel at its own pace."""
    turn, part = divmod(cycles * (0.8 + 0.5 * _dice(1, position)) + _dice(2, position), 1)
    sparkle = math.sin(math.pi * part**0.6) ** 3 if _dice(turn, position) < 0.5 else 0.0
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


def rainbow(fixture: Fixture, tone: Levels, cycles: float, position: int, count: int) -> Levels:
    """Turn every hue round the pixels."""
    level, pale = tone[:2]
    hue = hsv_to_rgb((cycles - position / count) % 1, 1, 1)
    return pixel_of(fixture, [pale + (level - pale) * c * c for c in hue])


def colorloop(fixture: Fixture, tone: Levels, cycles: float, *_place: int) -> Levels:
    """Go through every hue, with all pixels alike."""
    return rainbow(fixture, tone, cycles, 0, 1)


def fire(fixture: Fixture, tone: Levels, cycles: float, position: int, _count: int) -> Levels:
    """Go from dull red to yellow with the heat, which drifts along the pixels."""
    heat = 0.6 * _noise(cycles * 3 - position * 0.6, 0) + 0.4 * _noise(cycles * 8, position + 1)
    level = tone[0] * luminance(min(0.25 + 0.95 * heat, 1.0))
    return pixel_of(fixture, [level, level * (0.01 + 0.5 * heat**3), 0.0])


def sunrise(fixture: Fixture, pixel: Levels, cycles: float, *_place: int) -> Levels:
    """Brighten evenly, from ember to orange in the first half, and then to the light's colour."""
    if (risen := _share(cycles)) == 1:
        return pixel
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


def clock(fixture: Fixture, tone: Levels, seconds: float, position: int, count: int) -> Levels:
    """Show the hour in red, the minute in green and the second in blue, with 12 on pixel 1."""
    whole, marks = math.floor(seconds), max(count, 12)
    hour, minute = (
        round(whole % turn_s * marks // turn_s * count / marks) % count for turn_s in (43_200, 3600)
    )
    behind = (whole % 60 * count / 60 - position) % count
    second = _SECOND_HAND * luminance(_share(1 - min(behind, count - behind)))
    hands = (position == hour, position == minute, second)
    return pixel_of(fixture, [tone[0] * hand for hand in hands])
