"""One light on an I2C chip, as the event loop knows it."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set as AbstractSet
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple, override

from homeassistant.util import dt as dt_util

from ..const import CONF_EFFECT_SPEED, CONF_RESUME_EFFECT
from ..engine.clock import NEVER
from ..engine.led_runner import FlashLight, SetLight
from ..engine.render.color import PROGRESS_DIGITS
from ..engine.render.effect_run import EffectRun
from ..engine.render.effects import COUNTDOWN, EFFECTS, Timing, effects_of
from ..engine.render.light import Aspect, Fixture, LightState, Transition, at_once
from ..engine.render.renderer import LightRenderer, Overlay
from ..settings.joined import Membership
from ..settings.led_chip import fixture_of
from .alerts import Alert
from .model import LightModel, async_notify_listeners

if TYPE_CHECKING:
    from .chip_lights import ChipLights

_CLOCK_SLACK_S = 0.1


def _seconds_today() -> float:
    now = dt_util.now()
    return now.hour * 3600 + now.minute * 60 + now.second + now.microsecond / 1e6


class Calibration(NamedTuple):
    """Settings that are being tried, and the look that covers the light meanwhile."""

    settings: Mapping[str, Any]
    state: LightState
    owner: object
    on_end: Callable[[], None]


class ChipLightModel(LightModel):
    """A light's settings, its target and its alerts. It stays the same object through edits."""

    def __init__(
        self,
        chip_lights: ChipLights,
        key: str,
        settings: Mapping[str, Any],
        membership: Membership | None,
    ) -> None:
        super().__init__(chip_lights.clock)
        self.chip_lights, self.key = chip_lights, key
        self.settings, self.membership = settings, membership
        self.fixture = fixture_of(settings, chip_lights.model)
        self.run: EffectRun | None = None
        self.alerts: tuple[Alert, ...] = ()
        """With the one that shows first."""
        self.calibration: Calibration | None = None
        """It is never stored."""
        self._state = LightState()
        self._transitions = at_once()

    @property
    @override
    def lights(self) -> Sequence[ChipLightModel]:
        return (self,)

    @property
    @override
    def state(self) -> LightState:
        return self._state

    @override
    def split(self, state: LightState) -> list[LightState]:
        return [state]

    @override
    def save(self, settings: Mapping[str, Any]) -> None:
        self.chip_lights.async_save_settings(self.key, settings)

    @property
    def command(self) -> SetLight:
        """Return the command that brings the chip up to date."""
        fixture = self._drawn_fixture
        overlays = (
            (Overlay(state=fitted(fixture, self.calibration.state)),)
            if self.calibration
            else self.alerts
        )
        return SetLight(self.key, fixture, self._state, self._transitions, self.run, overlays)

    @property
    def _drawn_fixture(self) -> Fixture:
        if self.calibration is None:
            return self.fixture
        return fixture_of({**self.settings, **self.calibration.settings}, self.chip_lights.model)

    @property
    def _rises_until(self) -> float:
        return self.run.ends if self.run and self.run.effect.timing is Timing.ONCE else NEVER

    @property
    def next_end(self) -> float:
        """Return when its sunrise or one of its alerts next ends."""
        return min([self._rises_until, *(alert.ends for alert in self.alerts)])

    @property
    def shows_clock(self) -> bool:
        """Tell whether it needs the time of day, if only once an alert has ended."""
        runs = (self.run, *(alert.run for alert in self.alerts))
        return any(run and run.effect.timing is Timing.DAY for run in runs)

    def edit(self, settings: Mapping[str, Any], membership: Membership | None) -> bool:
        """Take other settings or another seat, and tell whether the state may have changed."""
        if (settings, membership) == (self.settings, self.membership):
            return False
        old, self.fixture = self.fixture, fixture_of(settings, self.chip_lights.model)
        self.settings, self.membership = settings, membership
        state = self._state
        if self.fixture.kind is not old.kind:
            state = replace(state, color=(), pixels=())
        if self.fixture != old:
            self._transitions = at_once()
        return self._take(self._fitted(state), self.run, self.alerts, redraw=self.fixture != old)

    def restore(self, state: LightState, run: EffectRun | None, alerts: Iterable[Alert]) -> None:
        """Take a state and alerts at once."""
        self._transitions = at_once()
        self._take(self._fitted(state), run, alerts, redraw=True)

    def turn_dark(self) -> None:
        """Go dark at once, and end every alert."""
        self.restore(replace(self._state, on=False), None, ())

    def resume_from(self, renderer: LightRenderer | None) -> bool:
        """Go on with the fades and the effects of a player, if that heads for the same target."""
        if renderer is None or (renderer.fixture, renderer.animation.state) != (
            self.fixture,
            self._state,
        ):
            self._transitions = at_once()  # Its last fade began on a chip that is gone.
            return False
        self._transitions = renderer.animation.transitions
        loops = {
            shown.state: shown.run
            for shown in (
                *renderer.overlays,
                Overlay(state=self._state, run=renderer.animation.run),
            )
            if shown.run and shown.run.effect.timing is Timing.LOOP
        }
        alerts = [replace(alert, run=loops.get(alert.state, alert.run)) for alert in self.alerts]
        self._take(self._state, loops.get(self._state, self.run), alerts)
        return True

    def set_target(
        self, state: LightState, given: AbstractSet[Aspect], transition: Transition
    ) -> None:
        """Head for a state. A joined light's effect falls in with the members that run it."""
        state, run = self._shown(state), self.run
        if state.joined:
            runs = (one.run for one in self.whole.lights if one.state.joined and one.run)
            run = next((run for run in runs if run.effect is EFFECTS.get(state.effect or "")), None)
        aspects = given | self._state.differences(state)
        self._transitions = {**self._transitions, **dict.fromkeys(aspects, transition)}
        self._take(state, run, self.alerts, redraw=True)

    def expire(self, until: float) -> bool:
        """End what is over by a moment, and tell whether there was any.

        After a sunrise the light is plainly on, or a scene would bring the darkness back.
        """
        state = self._state.plain() if self._rises_until <= until else self._state
        return self._take(state, self.run, (alert for alert in self.alerts if alert.ends > until))

    def cover(self, alerts: Iterable[Alert]) -> bool:
        """Take other alerts, and tell whether they differ."""
        return self._take(self._state, self.run, alerts)

    def set_calibration(self, calibration: Calibration | None) -> None:
        """Begin a trial or go on with it. None ends any."""
        old, self.calibration = self.calibration, calibration
        if old or calibration:
            self._transitions = at_once()  # With other settings, a fade would start over.
            self.chip_lights.async_show(self, changed=False, timed=False)
        if bool(old) != bool(calibration):
            async_notify_listeners([self])
        if old and not calibration:
            old.on_end()

    def sync_time_of_day(self) -> None:
        """Put any clock right."""
        self.cover(self.alerts)

    def flash(self, look: LightState, span_s: float, *, dark: bool | None) -> None:
        """Blink, and go on as before."""
        if chip := self.chip_lights.chip:
            command = FlashLight(self.key, self._drawn_fixture, look, span_s, dark)
            chip.async_submit({f"{self.key} flash": command})

    def _take(
        self,
        state: LightState,
        run: EffectRun | None,
        alerts: Iterable[Alert],
        *,
        redraw: bool = False,
    ) -> bool:
        """Make the one kind of change there is, and hand it to the bank."""
        now, old_state, old_run, old_alerts = self.clock.now(), self._state, self.run, self.alerts
        self._state, self.run = state, self._run_of(state, run, now)
        kept = [alert for alert in alerts if self.membership or not alert.state.joined]
        self.alerts = tuple([self._fitted_alert(alert, now) for alert in kept])
        timed = self.run != old_run or self.alerts != old_alerts
        changed = timed or state != old_state
        if changed or redraw:
            self.chip_lights.async_show(self, changed=changed, timed=timed)
        return changed or redraw

    def _fitted_alert(self, alert: Alert, now: float) -> Alert:
        look = self._fitted(alert.state)
        return replace(alert, state=look, run=self._run_of(look, alert.run, now))

    def _run_of(self, state: LightState, old: EffectRun | None, now: float) -> EffectRun | None:
        """Return how a state's effect plays: going on from an old run, if that is of the same."""
        if not state.on:
            return None
        membership = self.membership if state.joined else None
        pixel_range, speed = (
            (membership.pixel_range, membership.speed)
            if membership
            else (None, self.settings[CONF_EFFECT_SPEED])
        )
        if old and old.pixel_range != pixel_range:
            old = replace(old, pixel_range=pixel_range)
        if state.effect is None:
            return old if old and old.effect is COUNTDOWN else None
        effect = EFFECTS[state.effect]
        old = old if old and old.effect is effect else None
        if effect.timing is Timing.DAY:
            seconds = _seconds_today()
            right = old and abs(old.cycles(now) - seconds) < _CLOCK_SLACK_S
            return (
                old
                if right
                else EffectRun(effect, 1, pixel_range=pixel_range).at_cycles(seconds, now)
            )
        if old:
            return old.at_rate(speed / effect.cycle_s, now)
        run = EffectRun(effect, speed / effect.cycle_s, pixel_range=pixel_range)
        return run.at_cycles(0, now) if effect.timing is Timing.ONCE else run

    def _shown(self, state: LightState) -> LightState:
        """Return a state without an effect that this light cannot show, or does not resume."""
        if not state.on:
            return off_state(state, self.settings)
        if state.joined and self.membership is None:
            state = replace(state, joined=False)
        pixels = self.membership.pixel_range.total if self.membership and state.joined else None
        if state.effect and state.effect not in effects_of(self.fixture, pixels):
            return replace(state, effect=None)
        return state

    def _fitted(self, state: LightState) -> LightState:
        return self._shown(fitted(self.fixture, state))


def fitted(fixture: Fixture, state: LightState) -> LightState:
    """Return a state without what a light can no longer show since it was edited."""
    kind = fixture.kind
    pixels_fit = len(state.pixels) == fixture.pixels and all(map(kind.takes, state.pixels))
    progress = None if state.pixels else state.progress
    return replace(
        state,
        color=state.color if kind.takes(state.color) else (),
        kelvin=state.kelvin if kind.has_kelvin else None,
        effect=state.effect if state.effect in EFFECTS else None,
        pixels=state.pixels if pixels_fit else (),
        progress=progress and round(progress, PROGRESS_DIGITS),
    )


def off_state(state: LightState, settings: Mapping[str, Any]) -> LightState:
    """Return a state as it is kept while off. Nobody turns a light on to wait for a sunrise."""
    once = state.effect is not None and EFFECTS[state.effect].timing is Timing.ONCE
    kept = state if settings[CONF_RESUME_EFFECT] and not once else state.plain()
    return replace(kept, on=False) if kept.on else kept
