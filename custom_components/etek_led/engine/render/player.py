"""One light through time: its target, the fade towards it, its effect and any flash."""

from itertools import cycle

from ..clock import FRAME_S, NEVER
from ..scale import Scale
from .blinker import Blinker
from .color import Levels, balance_of, levels_of, quantise
from .effects import EFFECTS, Effect
from .fade import Fade
from .light import Fixture, LightState

# Looking ahead costs several frames' work, so it starts after this many that changed nothing.
_PATIENCE = 3


class Player:
    """Renders from the clock, so a frame that is dropped costs nothing later."""

    def __init__(self, fixture: Fixture) -> None:
        self.fixture = fixture
        self.state = LightState()
        self.due = -NEVER
        """When paint() may next give something else."""
        self._width = fixture.kind.width
        self._balance = balance_of(fixture)
        self._rest = levels_of(fixture, self.state)
        self._fade: Fade | None = None
        self._effect: Effect | None = None
        self._flash: tuple[Blinker, Levels] | None = None
        self._wasted = 0

    def aim(self, state: LightState, transition_s: float, now: float) -> None:
        """Head for a new target, from wherever the light is."""
        effect = EFFECTS[state.effect] if state.effect else None
        rest = levels_of(self.fixture, state)
        fade = None
        if transition_s > 0:
            start = self._base(now) if effect is self._effect else self._picture(now)
            if start != rest:
                fade = Fade(self.fixture, start, rest, now, transition_s)
        self.state, self._rest, self._effect, self._fade = state, rest, effect, fade
        self._flash, self._wasted, self.due = None, 0, now

    def flash(self, look: LightState, span_s: float, now: float) -> None:
        """Blink over whatever is going on, which goes on underneath."""
        blinker = Blinker(now, span_s, starts_lit=not any(self._base(now)))
        self._flash, self.due = (blinker, levels_of(self.fixture, look)), now

    def paint(self, frame: list[float], now: float, scale: Scale) -> None:
        """Put the light's currents into its chip's frame, and set due."""
        if (fade := self._fade) is not None and now >= fade.ends:
            fade = self._fade = None
        if self._flash is not None and (blink := self._flash[0].at(now)):
            lit, self.due = blink
            self._put(frame, self._flash[1] if lit else [0.0] * self._width, scale)
        elif self._effect is not None:
            self._put(frame, self._picture(now), scale)
            self.due = now if fade else self._effect.next_change(self.fixture, now)
        elif fade is None:
            self._put(frame, self._rest, scale)
            self._flash, self.due = None, NEVER
        elif fade.paint(frame, now, scale) and self._wasted < _PATIENCE:
            self._wasted, self.due = 0, now
        else:
            self._wasted += 1
            self.due = now if self._wasted < _PATIENCE else self._next_step(fade, frame, now, scale)

    def _base(self, now: float) -> Levels:
        return self._fade.at(now) if self._fade and now < self._fade.ends else self._rest

    def _picture(self, now: float) -> Levels:
        base = self._base(now)
        return self._effect.at(self.fixture, base, now) if self._effect else base

    def _put(self, frame: list[float], levels: Levels, scale: Scale) -> None:
        if self._balance:
            levels = [level * gain for level, gain in zip(levels, self._balance, strict=False)]
        currents = quantise(levels, self._width, scale)
        for output, current in zip(self.fixture.outputs, cycle(currents)):
            frame[output] = current

    def _next_step(self, fade: Fade, frame: list[float], now: float, scale: Scale) -> float:
        """Find the first frame of a fade that differs from this one, by doubling and halving."""

        def differs(frames: int) -> bool:
            then = now + frames * FRAME_S
            return then >= fade.ends or fade.paint(frame.copy(), then, scale)

        same, other = 0, 1
        while not differs(other):
            same, other = other, other * 2
        while other - same > 1:
            middle = (same + other) // 2
            same, other = (same, middle) if differs(middle) else (middle, other)
        if other == 1:
            self._wasted = 0
            return now
        return min(now + other * FRAME_S, fade.ends)
