"""An effect as it plays on one light: how fast, how far it has come, and on which pixels."""

from dataclasses import dataclass, replace
import math
from typing import NamedTuple

from ..clock import NEVER
from .color import Levels
from .effects import Effect, Timing
from .fade import Ramp
from .light import Fixture

_CATCH_UP_CYCLES = 20  # Half a cycle at most is made up over so many: 2.5 % is not seen.
_AT_REST = Ramp(0)


class PixelRange(NamedTuple):
    """Where a light's pixels are among those of a joined light."""

    first: int
    total: int


@dataclass(frozen=True, slots=True)
class EffectRun:
    """One running effect.

    It is a function of the clock, so that every chip that is given it shows the same moment.
    """

    effect: Effect
    rate: float
    """The speed, in cycles a second."""
    lead: Ramp = _AT_REST
    """The cycles by which it is ahead of the clock."""
    pixel_range: PixelRange | None = None

    def cycles(self, now: float) -> float:
        """Return how far it has come."""
        return now * self.rate + self.lead.at(now)

    def at_cycles(self, cycles: float, now: float) -> EffectRun:
        """Return this run, moved so that it has come so far at a moment."""
        return replace(self, lead=Ramp(cycles - now * self.rate))

    def at_rate(self, rate: float, now: float) -> EffectRun:
        """Return the run that goes on from here at another rate.

        A loop then drifts back into step with the others of that rate.
        """
        if rate == self.rate:
            return self
        run = replace(self, rate=rate).at_cycles(self.cycles(now), now)
        if self.effect.timing is not Timing.LOOP:
            return run
        return replace(run, lead=run.lead.to(round(run.lead.end), now, _CATCH_UP_CYCLES / rate))

    @property
    def ends(self) -> float:
        """Return when one that plays once comes to rest. A loop or a paused one has no end."""
        once = self.effect.timing is Timing.ONCE and self.rate
        return (1 - self.lead.end) / self.rate if once else -NEVER

    def next_change(self, now: float) -> float:
        """Return when a loop next changes the picture. One that plays once counts as a fade."""
        if self.effect.timing is Timing.ONCE:
            return NEVER
        if not (jumps := self.effect.jumps):
            return now
        cycles = self.cycles(now)
        ahead = (math.floor(cycles * jumps) + 1) / jumps - cycles
        drift = self.lead.at(now + ahead / self.rate) - self.lead.at(now)
        due = now + ahead / self.rate * (ahead / (ahead + drift) if drift else 1)
        return round(due, 6) + 1e-6  # Lights that are in step are then due at the very same time.

    def at(self, fixture: Fixture, rest: Levels, now: float) -> Levels:
        """Return the picture at a moment, from the effect's base color."""
        effect, cycles, width = self.effect, self.cycles(now), fixture.kind.width
        count = fixture.pixels if effect.pixels > 1 or effect.by_pixel else len(rest) // width
        first, total = self.pixel_range or (0, count)
        return effect.paint(fixture, rest, cycles, range(first, first + count), total)
