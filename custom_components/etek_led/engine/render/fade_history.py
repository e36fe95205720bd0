"""What led to a light's present fades, from which a new animation can take them up."""

from collections.abc import Mapping
from typing import NamedTuple

from .animation import Animation, Snapshot
from .effect_run import EffectRun
from .light import Aspect, Fixture, LightState, Transitions, at_once

_MOST_TARGETS = 16


class TimedTarget(NamedTuple):
    """The arguments of one Animation.set_target()."""

    state: LightState
    transitions: Transitions
    run: EffectRun | None
    time: float


class FadeHistory(NamedTuple):
    """The targets that a light has had since it was last at rest, or since a snapshot.

    An action only adds to it. It is played when a renderer is made, and when the light is saved.
    """

    targets: tuple[TimedTarget, ...]
    ends: Mapping[Aspect, float]
    """When each aspect comes to rest."""
    snapshot: Snapshot | None = None
    """Where the fades were on their way to the first target."""

    @classmethod
    def at_rest(cls, state: LightState, run: EffectRun | None, now: float) -> FadeHistory:
        """Return the history of a light that shows a state."""
        return cls((TimedTarget(state, at_once(), run, now),), {})

    @classmethod
    def from_snapshot(
        cls, snapshot: Snapshot, state: LightState, transitions: Transitions, run: EffectRun | None
    ) -> FadeHistory:
        """Return the history of a light that is on its way to a state."""
        return cls((TimedTarget(state, transitions, run, snapshot.time),), snapshot.ends, snapshot)

    def is_fading(self, now: float) -> bool:
        """Tell whether any fade is under way at a moment."""
        return max(self.ends.values(), default=now) > now

    def with_target(
        self, target: TimedTarget, ends: Mapping[Aspect, float], fixture: Fixture
    ) -> FadeHistory:
        """Return this history with one more target, whose aspects come to rest as given."""
        history = self
        if len(self.targets) == _MOST_TARGETS:  # Fades that overlap could go on for ever.
            state, transitions, run, time = self.targets[-1]
            history = self.from_snapshot(self.snapshot_at(time, fixture), state, transitions, run)
        return FadeHistory((*history.targets, target), {**self.ends, **ends}, history.snapshot)

    def play(self, animation: Animation) -> None:
        """Take a new animation through all that has happened."""
        if self.snapshot:
            animation.resume(self.snapshot, self.targets[0].state, self.targets[0].transitions)
        for target in self.targets:
            animation.set_target(*target)

    def snapshot_at(self, now: float, fixture: Fixture) -> Snapshot:
        """Return where the fades are at a moment after the last target."""
        self.play(animation := Animation(fixture, steps=1))
        return animation.snapshot(now)
