"""Fades from one number or picture to another."""

from dataclasses import dataclass
from typing import Final, override

from ..clock import NEVER
from .color import Levels, strength
from .curve import lightness, luminance
from .layer import Layer
from .light import Fixture

_ALIKE = 1e-6  # Two strengths this close are one, since their difference cannot be divided by.


@dataclass(slots=True, unsafe_hash=True)  # Final, since freezing would show in each action.
class Ramp:
    """A number that moves to an end at an even pace, and then rests."""

    end: Final[float]
    start: Final[float] = 0
    began: Final[float] = -NEVER
    ends: Final[float] = -NEVER

    def at(self, now: float) -> float:
        """Return the number at a moment."""
        if now >= self.ends:
            return self.end
        return self.start + (self.end - self.start) * (now - self.began) / (self.ends - self.began)

    def to(self, end: float, now: float, span_s: float) -> Ramp:
        """Return the ramp from where this one is to another number."""
        if self.end == end and now >= self.ends:
            return self
        start = self.at(now)
        return Ramp(end, start, now, now + span_s) if start != end else Ramp(end)


class Fade(Layer):
    """A fade between two pictures.

    Each pixel goes along a straight line, at a pace that is even in CIE lightness.
    """

    def __init__(
        self, fixture: Fixture, start: Levels, end: Levels, began: float, span_s: float
    ) -> None:
        super().__init__(fixture)
        self.start, self.end = start, end
        self.ends = began + span_s if span_s > 0 and start != end else -NEVER
        self.began, self._span_s = began, span_s
        self._pixels: list[tuple[float, float, float, float, list[tuple[float, float]]]] = []
        if self.ends == -NEVER:
            return
        length = max(len(start), len(end))
        start, end = start * (length // len(start)), end * (length // len(end))
        for at in range(0, length, self._width):
            old, new = start[at : at + self._width], end[at : at + self._width]
            first, last = strength(fixture.kind, old), strength(fixture.kind, new)
            lines = [(a, b - a) for a, b in zip(old, new, strict=True)]
            rise = last - first if abs(last - first) > _ALIKE else 0.0
            seen = lightness(first)
            self._pixels.append((first, rise, seen, lightness(last) - seen, lines))

    @override
    def at(self, now: float) -> Levels:
        if now >= self.ends:
            return self.end
        progress = (now - self.began) / self._span_s
        levels: Levels = []
        for first, rise, seen, seen_rise, lines in self._pixels:
            way = (luminance(seen + seen_rise * progress) - first) / rise if rise else progress
            for level, change in lines:
                levels.append(level + change * way)
        return levels

    def to(self, end: Levels, now: float, span_s: float) -> Fade:
        """Return the fade from where this one is to another picture."""
        return Fade(self.fixture, self.at(now), end, now, span_s)
