"""What covers a light for a while, and the picture of several such things side by side."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import override

from ..clock import NEVER
from .animation import Animation
from .color import Levels
from .effect_run import EffectRun, PixelRange
from .layer import Layer
from .light import Fixture, LightState, at_once


@dataclass(frozen=True, slots=True, kw_only=True)
class Overlay:
    """What a light shows in the place of its own state, until a moment."""

    state: LightState
    run: EffectRun | None = None
    ends: float = NEVER
    pixels: tuple[int | None, ...] = ()
    """The pixels that it is drawn along, counted from 0, or none for the whole light.

    None stands for a pixel of another member of a joined light.
    """

    def covers_any(self, fixture: Fixture) -> bool:
        """Tell whether a light has any of its pixels."""
        return not self.pixels or any(at is not None and at < fixture.pixels for at in self.pixels)


def animation_of(
    fixture: Fixture, steps: int, state: LightState, run: EffectRun | None, now: float
) -> Animation:
    """Return an animation that is in a state at once."""
    animation = Animation(fixture, steps)
    animation.set_target(state, at_once(), run, now)
    return animation


type _Part = tuple[Animation, dict[int, int]]
"""An animation, and which of its pixels goes to each pixel of the light that it shows on."""


def _part_of(own: Animation, overlay: Overlay, places: dict[int, int], now: float) -> _Part:
    """Return an overlay's part. An effect is drawn only along the stretch that shows."""
    run, first, count = overlay.run, 0, len(overlay.pixels)
    if run:
        first = min(places.values())
        run = replace(run, pixel_range=PixelRange(first, count))
        count = max(places.values()) + 1 - first
    animation = animation_of(own.fixture.with_pixels(count), own.steps, overlay.state, run, now)
    return animation, {pixel: place - first for pixel, place in places.items()}


class SideBySide(Layer):
    """Several animations, each on some of a light's pixels."""

    def __init__(self, fixture: Fixture, parts: Sequence[_Part]) -> None:
        super().__init__(fixture)
        self._animations = [animation for animation, _ in parts]
        width, start, sources = self._width, 0, [0] * len(fixture.outputs)
        for animation, places in parts:
            for pixel, place in places.items():
                first = start + place * width
                sources[pixel * width : (pixel + 1) * width] = range(first, first + width)
            start += len(animation.fixture.outputs)
        self._sources = sources
        """Where each output's level is among those of all the animations, end to end."""

    def is_playing_once(self, now: float) -> bool:
        """Tell whether an effect that plays once is under way."""
        return any(animation.is_playing_once(now) for animation in self._animations)

    def fading_until(self, now: float) -> float:
        """Return when the first of the fades that are under way ends."""
        return min([animation.fading_until(now) for animation in self._animations])

    def effect_due(self, now: float) -> float:
        """Return when an effect next changes the picture."""
        due = NEVER
        for animation in self._animations:
            if (due := min(due, animation.effect_due(now))) <= now:
                break
        return due

    @override
    def at(self, now: float) -> Levels:
        levels: Levels = []
        for animation in self._animations:
            picture = animation.at(now)
            levels += picture * (len(animation.fixture.outputs) // len(picture))
        return [levels[source] for source in self._sources]


def covered(
    own: Animation, overlays: Iterable[Overlay], now: float
) -> tuple[Animation | SideBySide, float]:
    """Return a light's picture under some overlays, and until when that holds.

    Each pixel shows the first overlay that has it and has not ended, or else the light's own.
    """
    fixture, under, until = own.fixture, own, NEVER
    free, parts = set(range(fixture.pixels)), list[_Part]()
    for overlay in overlays:
        if now >= overlay.ends or not free:
            continue
        if not overlay.pixels:
            under = animation_of(fixture, own.steps, overlay.state, overlay.run, now)
            until = min(until, overlay.ends)
            break
        if places := {at: place for place, at in enumerate(overlay.pixels) if at in free}:
            free -= places.keys()
            parts.append(_part_of(own, overlay, places, now))
            until = min(until, overlay.ends)
    if not parts:
        return under, until
    if free:
        parts.append((under, {at: at for at in free}))
    return SideBySide(fixture, parts), until
