"""One light through time: its look, whatever covers that, and when to draw it next."""

from dataclasses import replace
from typing import override

from ..clock import FRAME_S, NEVER
from ..scale import Scale
from .blinker import Blinker
from .color import Levels
from .layer import Layer
from .light import Fixture, LightState, Transitions, at_once
from .look import Look

# Looking ahead costs several frames' work, so it starts after this many that changed nothing.
_PATIENCE = 3


class Player(Layer):
    """Renders from the clock, so a frame that is dropped costs nothing later."""

    def __init__(self, fixture: Fixture, scale: Scale) -> None:
        super().__init__(fixture)
        self.due = -NEVER
        """When play() may next give something else."""
        self.has_effect = False
        """Whether an effect runs, even one that is fading out."""
        self._scale = scale
        self.look = Look(fixture, scale.steps)
        self._flash: tuple[Blinker, Look] | None = None
        self._wasted = 0

    def rescale(self, scale: Scale) -> None:
        """Go on with other currents, in a frame that has nothing of this light yet."""
        self._scale, self.look.steps, self.due = scale, scale.steps, -NEVER

    def aim(self, state: LightState, transitions: Transitions, now: float) -> None:
        """Head for a new target, from wherever the light is."""
        self.look.aim(state, transitions, now)
        self._flash, self._wasted, self.due = None, 0, now
        self.has_effect = self.look.effect_due(now) != NEVER

    def flash(self, state: LightState, span_s: float, now: float) -> None:
        """Blink over whatever is going on, which goes on underneath."""
        look = Look(self.fixture, self._scale.steps)
        look.aim(replace(state, effect=None), at_once(), now)
        blinker = Blinker(now, span_s, starts_lit=not any(self.look.at(now)))
        self._flash, self.due = (blinker, look), now

    @override
    def at(self, now: float) -> Levels:
        if self._flash and (blink := self._flash[0].at(now)):
            return self._flash[1].at(now) if blink[0] else [0.0] * self._width
        return self.look.at(now)

    def play(self, frame: list[float], now: float) -> None:
        """Paint the light into its chip's frame, and set due."""
        changed = self.paint(frame, now, self._scale)
        if self._flash:
            if blink := self._flash[0].at(now):
                self.due = blink[1]
                return
            self._flash = None
        effect_due = self.look.effect_due(now) if self.has_effect else NEVER
        self.has_effect = effect_due != NEVER
        if (ends := self.look.fading_until(now)) == NEVER:
            self.due = effect_due
        elif self.has_effect or (changed and self._wasted < _PATIENCE):
            self._wasted, self.due = 0, now
        else:
            self._wasted += 1
            self.due = now if self._wasted < _PATIENCE else self._next_step(frame, now, ends)

    def _next_step(self, frame: list[float], now: float, ends: float) -> float:
        """Find the first frame of a fade that differs from this one, by doubling and halving."""

        def differs(frames: int) -> bool:
            then = now + frames * FRAME_S
            return then >= ends or self.paint(frame.copy(), then, self._scale)

        same, other = 0, 1
        while not differs(other):
            same, other = other, other * 2
        while other - same > 1:
            middle = (same + other) // 2
            same, other = (same, middle) if differs(middle) else (middle, other)
        if other == 1:
            self._wasted = 0
            return now
        return min(now + other * FRAME_S, ends)
