"""The effects, and which lights can show them."""

from dataclasses import dataclass
from enum import Enum, auto
from itertools import batched

from . import painters
from .color import Levels, rgb_of
from .light import Fixture
from .painters import Paint, from_shade, from_shades, per_pixel

_NEARLY_WHITE = 0.45  # A color whose weakest primary is above this share has no hue worth keeping.


class Timing(Enum):
    """What an effect counts its cycles from."""

    LOOP = auto()
    """The monotonic clock alone. That keeps lights in step, and reloads seamless."""
    ONCE = auto()
    """Its own start. It holds after one cycle."""
    DAY = auto()
    """Local midnight, whatever the speed."""


@dataclass(frozen=True, slots=True, eq=False)
class Effect:
    """One effect: how it paints, how long a cycle takes, and which lights can show it."""

    cycle_s: float
    paint: Paint
    pixels: int = 1
    """The fewest pixels on which it looks like its name."""
    by_pixel: bool = False
    """Whether its pixels differ, though one will do."""
    own_hue: bool = False
    jumps: int = 0
    """How many times a cycle it may change, for an effect that stands still in between."""
    timing: Timing = Timing.LOOP

    def base_color(self, fixture: Fixture, mix: Levels) -> Levels:
        """Return what the effect takes of a light's color, in a form that can be faded.

        One with its own hues takes only how bright and how pale that is, as a red.
        """
        if not self.own_hue:
            return mix
        base: Levels = []
        for pixel in batched(mix, width := fixture.kind.width, strict=True):
            rgb = rgb_of(fixture, pixel)
            pale = min(rgb) / max(rgb) if any(rgb) else 0.0
            level, pale = min(max(rgb), 1.0), 0.0 if pale > _NEARLY_WHITE else pale
            base += [level, level * pale, level * pale] + [0.0] * (width - 3)
        return base


EFFECTS = {
    "breathe": Effect(4.0, from_shade(painters.breathe)),
    "blink": Effect(1.0, from_shade(painters.blink), jumps=2),
    "candle": Effect(1.0, from_shades(painters.candle), by_pixel=True),
    "colorloop": Effect(12.0, per_pixel(painters.colorloop), own_hue=True),
    "spinner": Effect(1.5, from_shade(painters.spinner), pixels=2),
    "comet": Effect(2.0, from_shade(painters.comet), pixels=2),
    "rainbow": Effect(6.0, painters.rainbow, pixels=2, own_hue=True),
    "heartbeat": Effect(1.0, from_shade(painters.heartbeat)),
    "beacon": Effect(2.0, from_shade(painters.beacon), jumps=painters.BEACON_SHARES),
    "twinkle": Effect(1.0, from_shade(painters.twinkle), pixels=3),
    "scan": Effect(2.0, from_shade(painters.scan), pixels=3),
    "wipe": Effect(3.0, from_shade(painters.wipe), pixels=3),
    "fire": Effect(1.0, painters.fire, by_pixel=True, own_hue=True),
    "sunrise": Effect(1800.0, per_pixel(painters.sunrise), timing=Timing.ONCE),
    "clock": Effect(
        1.0, per_pixel(painters.clock), pixels=8, own_hue=True, jumps=1, timing=Timing.DAY
    ),
}

COUNTDOWN = Effect(1.0, from_shade(painters.countdown), by_pixel=True, timing=Timing.ONCE)
"""The effect of a count-down. Only an alert shows it, at a rate of its own."""


def effects_of(fixture: Fixture, pixels: int | None = None) -> list[str]:
    """Return the effects that a light can show, alone or as a part of so many pixels."""
    count = pixels or fixture.pixels
    return [
        name
        for name, effect in EFFECTS.items()
        if count >= effect.pixels and (fixture.kind.has_color or not effect.own_hue)
    ]
