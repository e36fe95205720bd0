"""From one picture to another, evenly to the eye."""

from math import floor

from ..scale import Scale
from .color import Levels, balance_of, strength
from .curve import lightness, luminance
from .light import Fixture

type Line = tuple[float, float]
"""A value at the start of the fade, and how much it has changed by the end."""


class Fade:
    """Moves each pixel's CIE lightness and its colour apart, so that dimming keeps the hue."""

    __slots__ = ("_began", "_lanes", "_pixels", "_rate", "ends")

    def __init__(
        self, fixture: Fixture, start: Levels, end: Levels, began: float, span_s: float
    ) -> None:
        self.ends = began + span_s
        self._began, self._rate = began, 1 / span_s
        self._pixels: list[tuple[float, float, list[Line]]] = []
        self._lanes: list[tuple[float, float, list[tuple[int, float, float]]]] = []
        kind, length = fixture.kind, len(fixture.outputs)
        start, end = start * (length // len(start)), end * (length // len(end))
        gains = balance_of(fixture) or [1.0] * length
        for at in range(0, length, kind.width):
            part = slice(at, at + kind.width)
            old_level, new_level = strength(kind, start[part]), strength(kind, end[part])
            # Darkness has no colour of its own, so it borrows that of the other end.
            old_mix = [c / old_level for c in start[part]] if old_level else None
            new_mix = [c / new_level for c in end[part]] if new_level else old_mix or end[part]
            mixes = [(a, b - a) for a, b in zip(old_mix or new_mix, new_mix, strict=True)]
            first = lightness(old_level)
            rise = lightness(new_level) - first
            self._pixels.append((first, rise, mixes))
            wired = zip(fixture.outputs[part], gains[part], mixes, strict=True)
            self._lanes.append((first, rise, [(o, g * a, g * b) for o, g, (a, b) in wired]))

    def at(self, now: float) -> Levels:
        """Return the picture at a moment before the end."""
        progress = (now - self._began) * self._rate
        return [
            level * (mix + change * progress)
            for first, rise, mixes in self._pixels
            for level in [luminance(first + rise * progress)]
            for mix, change in mixes
        ]

    def paint(self, frame: list[float], now: float, scale: Scale) -> bool:
        """Put that picture's currents into a chip's frame, and tell whether any has changed.

        This is at(), the white balance and quantise() in one pass with no lists between them,
        because nearly all the time that a fade takes is spent here.
        """
        progress = (now - self._began) * self._rate
        table, changed = scale.currents_ma, False
        for first, rise, lanes in self._lanes:
            peak = gain = 0.0
            for _, mix, change in lanes:
                if (share := mix + change * progress) > peak:
                    peak = share
            if (level := luminance(first + rise * progress) * peak) > 0.0:
                gain = (floor(level * scale.steps + 0.5) or 1) / peak
            for output, mix, change in lanes:
                current = table[floor((mix + change * progress) * gain + 0.5)]
                if frame[output] != current:
                    frame[output] = current
                    changed = True
        return changed
