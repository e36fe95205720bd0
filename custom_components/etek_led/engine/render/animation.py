"""A light's state through time: the target, the fades towards it, and the effect over them."""

from dataclasses import dataclass, replace
from itertools import batched, cycle, islice
from operator import add, mul
from typing import NamedTuple, override

from ..clock import NEVER
from .color import Levels, gains_of, intensity_of, mix_of
from .curve import lightness, luminance
from .effect_run import EffectRun
from .fade import Fade, Ramp
from .layer import Layer
from .light import Aspect, Fixture, LightState, Transitions
from .steps import MOST_AT_REST, least_steps


@dataclass(frozen=True, slots=True)
class _Track:
    """One effect, or none, with the color under it. Several blend while the effect changes."""

    run: EffectRun | None
    color: Fade
    floors: list[Ramp]
    """The fewest steps that each pixel of the color rests at."""
    weight: Ramp

    def is_shown(self, now: float) -> bool:
        return self.weight.end > 0 or self.weight.at(now) > 0

    def plays(self, run: EffectRun | None) -> bool:
        """Tell whether a run is this track's, if at another speed."""
        if self.run is None or run is None:
            return self.run is run
        return self.run.effect is run.effect and self.run.pixel_range == run.pixel_range


class TrackSnapshot(NamedTuple):
    """One effect, or none, and the fade of the color under it."""

    run: EffectRun | None
    weight: Ramp
    color: Fade


class Snapshot(NamedTuple):
    """Where an animation's fades are at a moment, and when they end."""

    time: float
    lightness: Ramp
    floor_share: Ramp
    tracks: tuple[TrackSnapshot, ...]

    @property
    def ends(self) -> dict[Aspect, float]:
        """Return when each aspect comes to rest."""
        return {
            Aspect.BRIGHTNESS: max(self.lightness.ends, self.floor_share.ends),
            Aspect.COLOR: max((track.color.ends for track in self.tracks), default=-NEVER),
            Aspect.EFFECT: max((track.weight.ends for track in self.tracks), default=-NEVER),
        }


class Animation(Layer):
    """A light's picture on its way to the target.

    Brightness, color and effect each fade by themselves, so that none disturbs another.
    """

    def __init__(self, fixture: Fixture, steps: int) -> None:
        super().__init__(fixture)
        self.steps = steps
        """The chip's steps at full brightness."""
        self.state = LightState()
        self.transitions: Transitions = {}
        self.run: EffectRun | None = None
        self._gains = gains_of(fixture)
        self._above_floors = MOST_AT_REST / min(self._gains)
        self._lightness = Ramp(0)
        self._floor_share = Ramp(0)  # It takes the floors away as the light goes out.
        self._tracks: list[_Track] = []
        self._ends: list[float] = []

    def set_target(
        self, state: LightState, transitions: Transitions, run: EffectRun | None, now: float
    ) -> None:
        """Start towards a state and its effect, in the aspects whose transition is new."""
        old, rerun = self.transitions, run is not self.run
        self.state, self.transitions, self.run = state, transitions, run
        spans = {a: new.span_s for a, new in transitions.items() if new is not old.get(a)}
        if state.on:  # A light that goes out keeps what it shows to the end.
            if self._lightness.at(now) <= 0:
                self._tracks = []
            effect_s, color_s = spans.get(Aspect.EFFECT), spans.get(Aspect.COLOR)
            if rerun or len(self._tracks) != 1 or effect_s is not None or color_s is not None:
                self._update_tracks(state, effect_s, color_s, now)
        if (span_s := spans.get(Aspect.BRIGHTNESS)) is not None:
            seen = lightness(intensity_of(self.fixture, state))
            self._lightness = self._lightness.to(seen, now, span_s)
            self._floor_share = self._floor_share.to(state.on, now, span_s)
        ends = [self._lightness.ends, self._floor_share.ends]
        for track in self._tracks:
            ends += [track.weight.ends, track.color.ends, track.run.ends if track.run else -NEVER]
            ends += [floor.ends for floor in track.floors]
        self._ends = [end for end in ends if end > now]
        self._ends.sort()

    def snapshot(self, now: float) -> Snapshot:
        """Return what resume() needs to go on from a moment."""
        tracks = [TrackSnapshot(one.run, one.weight, one.color) for one in self._tracks]
        return Snapshot(now, self._lightness, self._floor_share, tuple(tracks))

    def resume(self, snapshot: Snapshot, state: LightState, transitions: Transitions) -> None:
        """Go on towards a state from a snapshot, which may have had other settings.

        A call of set_target() must follow.
        """
        self.transitions = transitions
        seen = lightness(intensity_of(self.fixture, state))
        self._lightness = replace(snapshot.lightness, end=seen)
        self._floor_share, self._tracks = snapshot.floor_share, []
        for run, weight, color in snapshot.tracks:
            floors = [Ramp(floor) for floor in self._floors(run, color.start)]
            track = _Track(run, Fade(self.fixture, color.start, color.start, 0, 0), floors, weight)
            span_s = max(color.ends - color.began, 0)
            self._tracks.append(self._fade_color(track, color.end, color.began, span_s))

    def _update_tracks(
        self, state: LightState, effect_s: float | None, color_s: float | None, now: float
    ) -> None:
        run, mix = self.run, mix_of(self.fixture, state)
        tracks = [
            replace(track, run=run) if track.run is not run and track.plays(run) else track
            for track in self._tracks
            if track.is_shown(now) or now < track.color.ends
        ]
        if color_s is not None:
            tracks = [self._recolor(t, mix, now, color_s * t.is_shown(now)) for t in tracks]
            if effect_s is None and any(_own_hue(t.run) and t.is_shown(now) for t in tracks):
                effect_s = color_s  # What is left of such an effect would hide the new color.
        if effect_s is None and not any(t.run is run and t.weight.end for t in tracks):
            effect_s = 0  # A sunrise is over, or a joined light has gained or lost pixels.
        if all(track.run is not run for track in tracks):
            tracks.append(self._new_track(run, mix, tracks))
        if effect_s is not None:
            tracks = [
                replace(track, weight=track.weight.to(track.run is run, now, effect_s))
                for track in tracks
            ]
        self._tracks = tracks

    def _new_track(self, run: EffectRun | None, mix: Levels, others: list[_Track]) -> _Track:
        base_color = run.effect.base_color(self.fixture, mix) if run else mix
        for other in others:  # A fade of the color goes on under the new effect.
            if other.color.end == base_color and _own_hue(other.run) == _own_hue(run):
                return replace(other, run=run, weight=Ramp(0))
        floors = [Ramp(floor) for floor in self._floors(run, base_color)]
        return _Track(
            run, Fade(self.fixture, base_color, base_color, 0, 0), floors, Ramp(0 if others else 1)
        )

    def _recolor(self, track: _Track, mix: Levels, now: float, span_s: float) -> _Track:
        base_color = track.run.effect.base_color(self.fixture, mix) if track.run else mix
        return self._fade_color(track, base_color, now, span_s)

    def _fade_color(self, track: _Track, base_color: Levels, now: float, span_s: float) -> _Track:
        floors = self._floors(track.run, base_color)
        count = max(len(floors), len(track.floors))
        pairs = islice(zip(cycle(track.floors), cycle(floors)), count)
        ramps = [old.to(new, now, span_s) for old, new in pairs]
        return replace(track, color=track.color.to(base_color, now, span_s), floors=ramps)

    def _floors(self, run: EffectRun | None, base_color: Levels) -> list[int]:
        if (palette := self._palette) is None:
            return [0]
        if _own_hue(run):
            return [MOST_AT_REST]
        pixels = batched(map(mul, base_color, cycle(self._gains)), self._width, strict=True)
        return [least_steps(pixel, palette) if any(pixel) else 0 for pixel in pixels]

    def is_playing_once(self, now: float) -> bool:
        """Tell whether an effect that plays once is under way."""
        return (run := self.run) is not None and now < run.ends

    def fading_until(self, now: float) -> float:
        """Return when the first of the fades that are under way ends."""
        for ends in self._ends:
            if ends > now:
                return ends
        return NEVER

    def effect_due(self, now: float) -> float:
        """Return when an effect next changes the picture."""
        due = NEVER
        for track in self._tracks:
            if track.run and track.is_shown(now):
                due = min(due, track.run.next_change(now))
        return due if self._lightness.end or now < self._lightness.ends else NEVER

    @override
    def at(self, now: float) -> Levels:
        level, picture = luminance(self._lightness.at(now)), None
        for track in self._tracks if level > 0 else ():
            if (weight := track.weight.at(now) if len(self._tracks) > 1 else 1) > 0:
                levels = self._dimmed(track, level, now)
                if track.run:
                    levels = track.run.at(self.fixture, levels, now)
                if weight < 1:
                    levels = [weight * channel for channel in levels]
                picture = _sum(picture, levels) if picture else levels
        return picture or [0.0] * self._width

    def _dimmed(self, track: _Track, level: float, now: float) -> Levels:
        """Return a track's color at a brightness, with no pixel below its floor."""
        mix = track.color.at(now)
        if len(mix) == self._width and level * max(mix) * self.steps > self._above_floors:
            return [level * channel for channel in mix]
        share, levels = self._floor_share.at(now) / self.steps, []
        # An effect with its own hues moves its red onto the other LEDs.
        gains = [max(self._gains)] if _own_hue(track.run) else self._gains
        for pixel, floor in zip(batched(mix, self._width, strict=True), cycle(track.floors)):
            peak = max(map(mul, pixel, cycle(gains)))
            gain = max(level, min(floor.at(now) * share, 1) / peak) if peak > 0 else 0.0
            levels += [gain * channel for channel in pixel]
        return levels


def _own_hue(run: EffectRun | None) -> bool:
    return run is not None and run.effect.own_hue


def _sum(one: Levels, other: Levels) -> Levels:
    longer, shorter = (one, other) if len(one) >= len(other) else (other, one)
    return list(map(add, longer, cycle(shorter)))
