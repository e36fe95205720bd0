"""Renders one light: its animation, whatever covers that, and when to draw it next."""

from collections.abc import Sequence
from typing import override

from ..clock import FRAME_S, NEVER
from ..scale import Scale
from .animation import Animation
from .blinker import Blinker
from .color import Levels
from .effect_run import EffectRun
from .layer import Layer
from .light import Fixture, LightState, Transitions
from .overlay import Overlay, SideBySide, animation_of, covered

# Looking ahead costs several frames' work, so it starts after this many that changed nothing.
_MOST_UNCHANGED = 3
# A step is due this much early, or a rounding error could put it just after its frame.
_ROUNDING_S = 1e-9


class LightRenderer(Layer):
    """Renders one light into its chip's frame.

    It renders from the clock, so a frame that is dropped costs nothing later.
    """

    def __init__(self, fixture: Fixture, scale: Scale, restores: int) -> None:
        super().__init__(fixture)
        self.restores = restores
        """The count that its light's SetLight commands have."""
        self.due = -NEVER
        """When render() may next give something else."""
        self._scale = scale
        self.animation = Animation(fixture, scale.steps)
        self._shown: Animation | SideBySide = self.animation
        self.overlays: Sequence[Overlay] = ()
        self._shown_until = NEVER
        self._loops = False  # Whether an effect loops, even one that is fading out.
        self._flash: tuple[Blinker[bool], Animation] | None = None
        self._unchanged = 0
        self._rendered = -NEVER

    def has_effect(self, now: float) -> bool:
        """Tell whether an effect is under way. Any thread may ask."""
        return self._loops or self._shown.is_playing_once(now)

    def rescale(self, scale: Scale) -> None:
        """Go on with another scale of currents, in a frame that has nothing of this light yet."""
        self._scale, self.due = scale, -NEVER
        self.animation.steps, self._shown_until = scale.steps, -NEVER
        if self._flash:
            self._flash[1].steps = scale.steps

    def set_target(
        self,
        state: LightState,
        transitions: Transitions,
        run: EffectRun | None,
        overlays: Sequence[Overlay],
        now: float,
    ) -> None:
        """Start towards a target, from wherever the light is. A new one ends a flash."""
        if transitions is not self.animation.transitions:
            self._flash = None
        self.animation.set_target(state, transitions, run, now)
        self._select_overlay(overlays, now)

    def rewind(self, now: float) -> None:
        """Return to the present, after frames that were rendered ahead have been dropped."""
        if now < self._rendered:
            self._select_overlay(self.overlays, now)

    def _select_overlay(self, overlays: Sequence[Overlay], now: float) -> None:
        """Show the overlays that have not ended. The animation goes on underneath."""
        self.overlays, self._shown, self._shown_until = overlays, self.animation, NEVER
        if overlays:
            self._shown, self._shown_until = covered(self.animation, overlays, now)
        self._unchanged, self.due = 0, now
        self._loops = self._shown.effect_due(now) != NEVER

    def flash(
        self, state: LightState, began: float, span_s: float, now: float, *, dark: bool | None
    ) -> None:
        """Blink over whatever is going on, beginning with the opposite of that."""
        dark = not any(self._shown.at(now)) if dark is None else dark
        blinker = Blinker(began, span_s, (dark, not dark))
        lit = animation_of(self.fixture, self._scale.steps, state, None, now)
        self._flash, self.due = (blinker, lit), now

    @override
    def at(self, now: float) -> Levels:
        if self._flash and (blink := self._flash[0].at(now)):
            return self._flash[1].at(now) if blink[0] else [0.0] * self._width
        return self._shown.at(now)

    def render(self, frame: list[float], now: float) -> None:
        """Paint the light into its chip's frame, and set due."""
        if now >= self._shown_until:
            self._select_overlay(self.overlays, now)
        changed, self._rendered = self.paint(frame, now, self._scale), now
        if self._flash and (blink := self._flash[0].at(now)):
            self.due = blink[1]
            return
        effect_due = self._shown.effect_due(now) if self._loops else NEVER
        self._loops = effect_due != NEVER
        if (ends := self._shown.fading_until(now)) == NEVER:
            self.due = min(effect_due, self._shown_until)
        elif self._loops or (changed and self._unchanged < _MOST_UNCHANGED):
            self._unchanged, self.due = 0, now
        else:
            self._unchanged += 1
            ends = min(ends, self._shown_until)
            self.due = (
                now if self._unchanged < _MOST_UNCHANGED else self._next_step(frame, now, ends)
            )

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
            self._unchanged = 0
            return now
        return min(now + other * FRAME_S - _ROUNDING_S, ends)
