"""One light on an I2C chip, as the event loop knows it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Protocol, override

from homeassistant.core import Context
from homeassistant.util import dt as dt_util

from ..const import CONF_EFFECT_SPEED
from ..engine.clock import NEVER
from ..engine.led_runner import FlashLight, SetLight
from ..engine.render.effect_run import EffectRun
from ..engine.render.effects import COUNTDOWN, EFFECTS, Timing, effects_of
from ..engine.render.light import Fixture, LightState, at_once
from ..engine.render.renderer import LightRenderer, Overlay
from ..patterns import turned_on
from ..settings.joined import Membership
from ..settings.light import fixture_of
from .alerts import Alert, by_priority
from .chip_handle import ChipHandle
from .model import Change, Fields, LightModel, async_notify_listeners
from .states import adapted, off_state

_CLOCK_SLACK_S = 0.1


def _seconds_today() -> float:
    now = dt_util.now()
    return now.hour * 3600 + now.minute * 60 + now.second + now.microsecond / 1e6


class Calibration(NamedTuple):
    """Settings that are being tried, and the state that covers the light meanwhile."""

    settings: Mapping[str, Any]
    state: LightState
    owner: object
    on_end: Callable[[], None]


class ChangeHandler(Protocol):
    """The function that sends a light to its chip."""

    def __call__(self, light: ChipLightModel, *, save: bool, reschedule: bool) -> None:
        """Send a light. Also save it, or follow its new times, if told to."""


class JoinedParent(Protocol):
    """What a member needs of the joined light that it belongs to."""

    members: Sequence[ChipLightModel]
    enabled_members: Sequence[ChipLightModel]

    def allows_member_change(self, context: Context | None) -> bool:
        """Tell whether a call may change a member by itself."""


class ChipLightModel(LightModel):
    """A light on some outputs of one chip. It stays the same object through edits."""

    def __init__(
        self,
        chip: ChipHandle,
        subentry_id: str,
        settings: Mapping[str, Any],
        membership: Membership | None,
        on_change: ChangeHandler,
    ) -> None:
        super().__init__(chip.clock)
        self.chip, self.subentry_id = chip, subentry_id
        self.settings, self.membership = settings, membership
        self.parent: JoinedParent | None = None
        """The joined light that it is a member of, while that one's entry is loaded."""
        self.fixture = fixture_of(settings, chip.driver_type)
        self.run: EffectRun | None = None
        self.calibration: Calibration | None = None
        """The calibration that is under way. It is never stored."""
        self._on_change = on_change
        self._state = LightState()
        self._alerts: tuple[Alert, ...] = ()
        """The alerts, with the one that shows first."""
        self._transitions = at_once()

    @property
    @override
    def state(self) -> LightState:
        return self._state

    @property
    @override
    def alerts(self) -> Sequence[Alert]:
        return self._alerts

    @property
    @override
    def is_calibrating(self) -> bool:
        return self.calibration is not None

    @property
    @override
    def chips(self) -> Collection[ChipHandle]:
        return (self.chip,)

    @override
    def save_settings(self, settings: Mapping[str, Any]) -> None:
        self.chip.async_save_settings(self.subentry_id, settings)

    @override
    def _set_state(self, state: LightState, change: Change) -> None:
        if self.parent is None or self.parent.allows_member_change(change.context):
            self.set_target(state, change)

    @override
    def _flash(self, asked: Fields, span_s: float) -> None:
        self.flash(turned_on(self.fixture, self._state, asked), span_s)

    @override
    def _show_alert(self, alert: Alert, context: Context | None) -> None:
        if self.parent is None or self.parent.allows_member_change(context):
            self.add_alert(alert)

    @override
    def clear_alert(self, alert_id: str | None) -> None:
        self.set_alerts(alert for alert in self._alerts if alert_id not in {None, alert.alert_id})

    @property
    def command(self) -> SetLight:
        """Return the command that brings the chip up to date."""
        fixture = self._drawn_fixture
        overlays: Sequence[Overlay] = self._alerts
        if self.calibration:
            overlays = (Overlay(state=adapted(fixture, self.calibration.state)),)
        return SetLight(
            self.subentry_id, fixture, self._state, self._transitions, self.run, overlays
        )

    @property
    def _drawn_fixture(self) -> Fixture:
        if self.calibration is None:
            return self.fixture
        return fixture_of({**self.settings, **self.calibration.settings}, self.chip.driver_type)

    @property
    def _sunrise_ends(self) -> float:
        return self.run.ends if self.run and self.run.effect.timing is Timing.ONCE else NEVER

    @property
    def next_end(self) -> float:
        """Return when its sunrise or one of its alerts next ends."""
        return min([self._sunrise_ends, *(alert.ends for alert in self._alerts)])

    @property
    def shows_clock(self) -> bool:
        """Tell whether it needs the time of day, if only once an alert has ended."""
        runs = (self.run, *(alert.run for alert in self._alerts))
        return any(run and run.effect.timing is Timing.DAY for run in runs)

    def set_target(self, state: LightState, change: Change) -> None:
        """Start towards a state. A joined light's effect falls in with the members that run it."""
        state, run = self._showable(state), self.run
        if state.joined:
            members = self.parent.enabled_members if self.parent else (self,)
            runs = (one.run for one in members if one.state.joined and one.run)
            run = next((run for run in runs if run.effect is EFFECTS.get(state.effect or "")), None)
        aspects = change.aspects | self._state.differences(state)
        self._transitions = {**self._transitions, **dict.fromkeys(aspects, change.transition)}
        self._update(state, run, self._alerts, redraw=True)

    def flash(self, state: LightState, span_s: float, *, dark: bool | None = None) -> None:
        """Blink in a state, and then go on as before."""
        command = FlashLight(self.subentry_id, self._drawn_fixture, state, span_s, dark)
        self.chip.async_submit(f"{self.subentry_id} flash", command)

    def add_alert(self, alert: Alert) -> None:
        """Add an alert, in the place of any with its ID."""
        others = (old for old in self._alerts if old.alert_id != alert.alert_id)
        self.set_alerts(by_priority([alert, *others]))

    def set_alerts(self, alerts: Iterable[Alert]) -> bool:
        """Replace the alerts, and tell whether they differ."""
        return self._update(self._state, self.run, alerts)

    def expire(self, until: float) -> bool:
        """End what is over by a moment, and tell whether there was any.

        After a sunrise the light is plainly on, or a scene would bring the darkness back.
        """
        state = self._state.plain() if self._sunrise_ends <= until else self._state
        return self._update(state, self.run, (one for one in self._alerts if one.ends > until))

    def sync_time_of_day(self) -> None:
        """Set any clock effect to the local time."""
        self._update(self._state, self.run, self._alerts)

    def set_calibration(self, calibration: Calibration | None) -> None:
        """Begin a calibration or go on with it. None ends any."""
        old, self.calibration = self.calibration, calibration
        if old or calibration:
            self._transitions = at_once()  # With other settings, a fade would start over.
            self._on_change(self, save=False, reschedule=False)
        if bool(old) != bool(calibration):
            async_notify_listeners([self])
        if old and not calibration:
            old.on_end()

    def edit(self, settings: Mapping[str, Any], membership: Membership | None) -> bool:
        """Take other settings or membership, and tell whether the state may have changed."""
        if (settings, membership) == (self.settings, self.membership):
            return False
        old, self.fixture = self.fixture, fixture_of(settings, self.chip.driver_type)
        self.settings, self.membership = settings, membership
        state = self._state
        if self.fixture.kind is not old.kind:
            state = replace(state, color=(), pixels=())
        if self.fixture != old:
            self._transitions = at_once()
        return self._update(
            self._adapted(state), self.run, self._alerts, redraw=self.fixture != old
        )

    def restore(self, state: LightState, run: EffectRun | None, alerts: Iterable[Alert]) -> None:
        """Set the state and the alerts without a transition."""
        self._transitions = at_once()
        self._update(self._adapted(state), run, alerts, redraw=True)

    def turn_off_and_clear(self) -> None:
        """Turn off without a transition, and end every alert."""
        self.restore(replace(self._state, on=False), None, ())

    def resume_from(self, renderer: LightRenderer | None) -> bool:
        """Go on with a renderer's fades and effects if it has the same target, and tell if so."""
        target = (self.fixture, self._state)
        if renderer is None or (renderer.fixture, renderer.animation.state) != target:
            self._transitions = at_once()  # Its last fade began on a chip that is gone.
            return False
        self._transitions = renderer.animation.transitions
        own = Overlay(state=self._state, run=renderer.animation.run)
        loops = {
            shown.state: shown.run
            for shown in (*renderer.overlays, own)
            if shown.run and shown.run.effect.timing is Timing.LOOP
        }
        alerts = [replace(alert, run=loops.get(alert.state, alert.run)) for alert in self._alerts]
        self._update(self._state, loops.get(self._state, self.run), alerts)
        return True

    def _update(
        self,
        state: LightState,
        run: EffectRun | None,
        alerts: Iterable[Alert],
        *,
        redraw: bool = False,
    ) -> bool:
        """Set the state, the running effect and the alerts, and send them to the chip.

        Return whether they were sent, which they are only after a change or for a redraw.
        """
        now, old_state, old_run, old_alerts = self.clock.now(), self._state, self.run, self._alerts
        self._state, self.run = state, self._run_of(state, run, now)
        kept = [alert for alert in alerts if self.membership or not alert.state.joined]
        self._alerts = tuple([self._adapted_alert(alert, now) for alert in kept])
        times_changed = self.run != old_run or self._alerts != old_alerts
        changed = times_changed or state != old_state
        if changed or redraw:
            self._on_change(self, save=changed, reschedule=times_changed)
        return changed or redraw

    def _adapted_alert(self, alert: Alert, now: float) -> Alert:
        state = self._adapted(alert.state)
        return replace(alert, state=state, run=self._run_of(state, alert.run, now))

    def _run_of(self, state: LightState, old: EffectRun | None, now: float) -> EffectRun | None:
        """Return the run of a state's effect.

        It continues the old one if the effect is the same.
        """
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

    def _showable(self, state: LightState) -> LightState:
        """Return a state without an effect that this light cannot show, or does not resume."""
        if not state.on:
            return off_state(state, self.settings)
        if state.joined and self.membership is None:
            state = replace(state, joined=False)
        pixels = self.membership.pixel_range.total if self.membership and state.joined else None
        if state.effect and state.effect not in effects_of(self.fixture, pixels):
            return replace(state, effect=None)
        return state

    def _adapted(self, state: LightState) -> LightState:
        return self._showable(adapted(self.fixture, state))
