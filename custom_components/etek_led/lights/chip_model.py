"""One light on an I2C chip, as the event loop knows it."""

import asyncio
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Protocol, override

from homeassistant.core import Context

from ..const import CONF_EFFECT_SPEED
from ..engine.clock import NEVER
from ..engine.led_runner import FlashLight, LedCommand, SetLight
from ..engine.render.animation import Snapshot
from ..engine.render.effect_run import EffectRun
from ..engine.render.effects import EFFECTS, Timing, effects_of
from ..engine.render.fade_history import FadeHistory, TimedTarget
from ..engine.render.light import Aspect, Fixture, LightState, at_once
from ..engine.render.overlay import Overlay
from ..patterns import turned_on
from ..settings.joined import Membership
from ..settings.led_chip import driver_of
from ..settings.light import fixture_of
from .alert_holder import AlertHolder
from .alert_model import Caller, async_notify_listeners
from .alerts import Alert
from .chip_handle import ChipHandle
from .model import Change, Fields, LightModel, Pattern
from .parent import JoinedParent, Update
from .runs import run_of
from .states import adapted, off_state, with_effect_among

_LONG_FADE_S = 10
"""The span from which a fade is saved even if its target stays, and has the wall clock watched."""


class Restored(NamedTuple):
    """A light as its stored file has it, with the times on the monotonic clock."""

    state: LightState
    run: EffectRun | None = None
    fades: Snapshot | None = None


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


class ChipLightModel(LightModel, AlertHolder):
    """A light on some outputs of one chip. It stays the same object through edits."""

    def __init__(
        self,
        chip: ChipHandle,
        subentry_id: str,
        settings: Mapping[str, Any],
        membership: Membership | None,
        on_change: ChangeHandler,
    ) -> None:
        super().__init__(chip)
        self.subentry_id = subentry_id
        self.settings, self.membership = settings, membership
        self.parent: JoinedParent[ChipLightModel] | None = None
        """The joined light that it is a member of, while that one's entry is loaded."""
        self._driver_type = driver_of(chip.entry)
        self.fixture = fixture_of(settings, self._driver_type)
        self.run: EffectRun | None = None
        self.calibration: Calibration | None = None
        """The calibration that is under way. It is never stored."""
        self._on_change = on_change
        self._state = LightState()
        self._transitions = at_once()
        self.fades: FadeHistory | None = None
        self._last_flash: FlashLight | None = None
        self._restores = 0
        self._state_is_restored = False

    @property
    @override
    def state(self) -> LightState:
        return self._state

    @property
    @override
    def is_calibrating(self) -> bool:
        return self.calibration is not None

    @override
    def save_settings(self, settings: Mapping[str, Any]) -> None:
        self.chip.async_save_settings(self.subentry_id, settings)

    @override
    def _turn_on(self, asked: Fields, change: Change) -> None:
        self._write(lambda state: turned_on(self.fixture, state, asked), change)

    @override
    def _turn_off(self, change: Change) -> None:
        self._write(lambda state: replace(state, on=False), change)

    @override
    def _show_pattern(self, pattern: Pattern, change: Change) -> None:
        self._write(lambda state: pattern(state, state), change)

    def _write(self, update: Update, change: Change) -> None:
        if self.parent:
            self.parent.open_overlap(change.caller.context).write_member(self, update, change)
        else:
            self.set_target(update(self._state), change)

    @override
    def _flash(self, asked: Fields, span_s: float) -> None:
        self.flash(turned_on(self.fixture, self._state, asked), span_s)

    @override
    def _show_alert(self, alert: Alert, now: float, caller: Caller) -> None:
        if self.parent:
            overlap = self.parent.open_overlap(caller.context)
            if alert.alert_id in overlap.joined_alerts:
                return
            overlap.member_alerts.setdefault(self, set()).add(alert.alert_id)
        self.add_alert(alert, now)

    @override
    def _clear_alert(self, alert_id: str | None, caller: Caller) -> None:
        overlap = self.parent and self.parent.overlap_of(caller.context)
        self.clear_alert(alert_id, but=overlap.joined_alerts if overlap else ())

    @override
    def _overlap_end(self, context: Context | None) -> asyncio.Future[None] | None:
        overlap = self.parent and self.parent.overlap_of(context)
        return overlap.end if overlap else None

    @property
    def command(self) -> SetLight:
        """Return the command that brings the chip up to date."""
        fixture = self._drawn_fixture
        overlays: Sequence[Overlay] = self._alerts
        if self.calibration:
            overlays = (Overlay(state=adapted(fixture, self.calibration.state)),)
        return SetLight(
            self.subentry_id,
            fixture,
            self._state,
            self._transitions,
            self.run,
            overlays,
            self.fades,
            self._restores,
        )

    @property
    def start_commands(self) -> dict[str, LedCommand]:
        """Return the commands for a new runner, by their keys in a batch."""
        flash = {f"{self.subentry_id} flash": self._last_flash} if self._last_flash else {}
        return {self.subentry_id: self.command, **flash}

    @property
    def _drawn_fixture(self) -> Fixture:
        if self.calibration is None:
            return self.fixture
        return fixture_of({**self.settings, **self.calibration.settings}, self._driver_type)

    @property
    def _sunrise_ends(self) -> float:
        return self.run.ends if self.run and self.run.effect.timing is Timing.ONCE else NEVER

    @property
    @override
    def next_end(self) -> float:
        return min(self._sunrise_ends, super().next_end)

    @property
    @override
    def expires_together(self) -> Sequence[AlertHolder]:
        return self.parent.members if self.parent else (self,)

    @property
    @override
    def shows_clock(self) -> bool:
        own = self.run is not None and self.run.effect.timing is Timing.DAY
        return own or super().shows_clock

    @override
    def is_timed(self, now: float) -> bool:
        return super().is_timed(now) or (self.fades is not None and self.fades.is_fading(now))

    def set_target(self, state: LightState, change: Change) -> None:
        """Start towards a state. A joined light's effect falls in with the members that run it."""
        state, run, now = self._showable(state), self.run, self.clock.now()
        if state.joined:
            members = self.parent.enabled_members if self.parent else (self,)
            runs = (one.run for one in members if one.state.joined and one.run)
            run = next((run for run in runs if run.effect is EFFECTS.get(state.effect or "")), None)
        aspects = change.aspects | self._state.differences(state)
        self._transitions = {**self._transitions, **dict.fromkeys(aspects, change.transition)}
        self._state_is_restored, self._last_flash = False, None
        span_s = change.transition.span_s
        was_long = self.fades is not None and self.fades.is_fading(now + _LONG_FADE_S)
        if span_s or self.fades:
            run = self._run_of(state, run, now)
            self._add_to_fades(TimedTarget(state, self._transitions, run, now), aspects, span_s)
        long_fade = was_long or span_s >= _LONG_FADE_S
        self._update(state, run, self._alerts, redraw=True, long_fade=long_fade)

    def _add_to_fades(self, target: TimedTarget, aspects: set[Aspect], span_s: float) -> None:
        fades, now = self.fades, target.time
        if fades is None or not fades.is_fading(now):
            fades = FadeHistory.at_rest(self._state, self.run, now)
        fades = fades.with_target(target, dict.fromkeys(aspects, now + span_s), self.fixture)
        self.fades = fades if fades.is_fading(now) else None

    def flash(self, state: LightState, span_s: float, *, dark: bool | None = None) -> None:
        """Blink in a state, and then go on as before."""
        command = FlashLight(self.subentry_id, self._drawn_fixture, state, span_s, dark)
        self._last_flash = replace(command, began=self.clock.now())
        self.chip.async_submit(f"{self.subentry_id} flash", command)

    @override
    def expire(self, until: float) -> bool:
        """End what is over by a moment, and tell whether there was any.

        After a sunrise the light is plainly on, or a scene would bring the darkness back.
        """
        state = self._state.plain() if self._sunrise_ends <= until else self._state
        return self._update(state, self.run, (one for one in self._alerts if one.ends > until))

    @override
    def sync_time_of_day(self) -> None:
        self._update(self._state, self.run, self._alerts)

    def set_calibration(self, calibration: Calibration | None) -> None:
        """Begin a calibration or go on with it. None ends any."""
        old, self.calibration = self.calibration, calibration
        if old or calibration:
            self._report_change(save=False, reschedule=False)
        if bool(old) != bool(calibration):
            async_notify_listeners([self])
        if old and not calibration:
            old.on_end()

    def edit(self, settings: Mapping[str, Any], membership: Membership | None) -> bool:
        """Take other settings or membership, and tell whether the state may have changed."""
        if (settings, membership) == (self.settings, self.membership):
            return False
        old, self.fixture = self.fixture, fixture_of(settings, self._driver_type)
        self.settings, self.membership = settings, membership
        state = self._state
        if self.fixture.kind is not old.kind:
            state = replace(state, color=(), pixels=())
        if self.fixture.shape != old.shape:  # A fade's pictures would no longer fit.
            self._transitions, self.fades = at_once(), None
        run = self.run
        sent = self._update(self._adapted(state), run, self._alerts, redraw=self.fixture != old)
        self._state_is_restored &= self.run == run  # At another speed, it counts from now.
        return sent

    def restore(self, restored: Restored, *, as_stored: bool) -> None:
        """Go on from the stored file, or from another state that the settings ask for."""
        self._state_is_restored = as_stored
        self._start_over(restored)

    def correct(self, restored: Restored) -> None:
        """Take the stored file's times anew, unless an action has set the light since."""
        if self._state_is_restored and (restored.run or restored.fades):
            self._start_over(restored)

    def _start_over(self, restored: Restored) -> None:
        state, snapshot = self._adapted(restored.state), restored.fades
        run = self._run_of(state, restored.run, self.clock.now())
        self._transitions, self._restores = at_once(), self._restores + 1
        self.fades = snapshot and FadeHistory.from_snapshot(snapshot, state, self._transitions, run)
        self._update(state, run, self._alerts, redraw=True)

    def turn_off_and_clear(self) -> None:
        """Turn off without a transition, and end whatever covers the light."""
        self._last_flash = None
        self.restore(Restored(replace(self._state, on=False)), as_stored=False)
        self.clear_alert(None)
        self.set_calibration(None)

    def _update(
        self,
        state: LightState,
        run: EffectRun | None,
        alerts: Iterable[Alert],
        *,
        redraw: bool = False,
        long_fade: bool = False,
    ) -> bool:
        """Set the state, the running effect and the alerts, and send them to the chip.

        Return whether they were sent, which they are only after a change or for a redraw.
        """
        now, old_state, old_run = self.clock.now(), self._state, self.run
        self._state, self.run = state, self._run_of(state, run, now)
        times_changed = self._take_alerts(alerts, now) or long_fade or self.run != old_run
        changed = times_changed or state != old_state
        if changed or redraw:
            self._report_change(save=changed, reschedule=times_changed)
        return changed or redraw

    @override
    def _report_change(self, *, save: bool, reschedule: bool) -> None:
        self._on_change(self, save=save, reschedule=reschedule)
        if self.parent:
            self.parent.member_changed(self)

    @override
    def _take_alerts(self, alerts: Iterable[Alert], now: float) -> bool:
        """Leave out the alerts of a joined light that it has left, and of pixels that it lost."""
        kept = [
            alert
            for alert in alerts
            if (self.membership or not alert.state.joined) and alert.covers_any(self.fixture)
        ]
        return super()._take_alerts(kept, now)

    @override
    def _adapted_alert(self, alert: Alert, now: float) -> Alert:
        if alert.pixels:  # The renderer places its effect, on whatever light it was given to.
            fixture = self.fixture.with_pixels(len(alert.pixels))
            state = with_effect_among(adapted(fixture, alert.state), effects_of(fixture))
        else:
            state = self._adapted(alert.state)
        return replace(alert, state=state, run=self._run_of(state, alert.run, now))

    def _run_of(self, state: LightState, old: EffectRun | None, now: float) -> EffectRun | None:
        if not state.on or (state.effect is None and old is None):
            return None
        if state.joined and (membership := self.membership):
            return run_of(state, old, membership.pixel_range, membership.speed, now)
        return run_of(state, old, None, self.settings[CONF_EFFECT_SPEED], now)

    def _showable(self, state: LightState) -> LightState:
        """Return a state without an effect that this light cannot show, or does not resume."""
        if not state.on:
            return off_state(state, self.settings)
        if state.joined and self.membership is None:
            state = replace(state, joined=False)
        pixels = self.membership.pixel_range.total if self.membership and state.joined else None
        return with_effect_among(state, effects_of(self.fixture, pixels)) if state.effect else state

    def _adapted(self, state: LightState) -> LightState:
        return self._showable(adapted(self.fixture, state))
