"""One light on an I2C chip, as the event loop knows it."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set as AbstractSet
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple, override

from homeassistant.util import dt as dt_util

from ..const import CONF_EFFECT_SPEED, CONF_RESUME_EFFECT
from ..engine.clock import NEVER
from ..engine.led_runner import FlashLight, SetLight
from ..engine.render.color import PROGRESS_DIGITS
from ..engine.render.effect_run import Run
from ..engine.render.effects import COUNTDOWN, EFFECTS, Timing, effects_of
from ..engine.render.light import Aspect, Fixture, LightState, Transition, at_once
from ..engine.render.renderer import Cover, Player
from ..settings.joined import Seat
from ..settings.led_chip import fixture_of
from .alerts import Alert
from .model import Luminaire, async_tell

if TYPE_CHECKING:
    from .chip_lights import LampBank

_CLOCK_SLACK_S = 0.1


def _seconds_today() -> float:
    now = dt_util.now()
    return now.hour * 3600 + now.minute * 60 + now.second + now.microsecond / 1e6


class Trial(NamedTuple):
    """Settings that are being tried, and the look that covers the light meanwhile."""

    settings: Mapping[str, Any]
    look: LightState
    owner: object
    on_end: Callable[[], None]


class Lamp(Luminaire):
    """A light's settings, its target and its alerts. It stays the same object through edits."""

    def __init__(
        self, bank: LampBank, key: str, settings: Mapping[str, Any], seat: Seat | None
    ) -> None:
        super().__init__(bank.clock)
        self.bank, self.key = bank, key
        self.settings, self.seat = settings, seat
        self.fixture = fixture_of(settings, bank.model)
        self.run: Run | None = None
        self.alerts: tuple[Alert, ...] = ()
        """With the one that shows first."""
        self.trial: Trial | None = None
        """It is never stored."""
        self._state = LightState()
        self._transitions = at_once()

    @property
    @override
    def lamps(self) -> Sequence[Lamp]:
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
        self.bank.async_save_settings(self.key, settings)

    @property
    def command(self) -> SetLight:
        """Return the command that brings the chip up to date."""
        fixture = self._drawn_fixture
        covers = (Cover(state=fitted(fixture, self.trial.look)),) if self.trial else self.alerts
        return SetLight(self.key, fixture, self._state, self._transitions, self.run, covers)

    @property
    def _drawn_fixture(self) -> Fixture:
        if self.trial is None:
            return self.fixture
        return fixture_of({**self.settings, **self.trial.settings}, self.bank.model)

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

    def edit(self, settings: Mapping[str, Any], seat: Seat | None) -> bool:
        """Take other settings or another seat, and tell whether the state may have changed."""
        if (settings, seat) == (self.settings, self.seat):
            return False
        old, self.fixture = self.fixture, fixture_of(settings, self.bank.model)
        self.settings, self.seat = settings, seat
        state = self._state
        if self.fixture.kind is not old.kind:
            state = replace(state, color=(), pixels=())
        if self.fixture != old:
            self._transitions = at_once()
        return self._take(self._fitted(state), self.run, self.alerts, redraw=self.fixture != old)

    def restore(self, state: LightState, run: Run | None, alerts: Iterable[Alert]) -> None:
        """Take a state and alerts at once."""
        self._transitions = at_once()
        self._take(self._fitted(state), run, alerts, redraw=True)

    def darken(self) -> None:
        """Go dark at once, and end every alert."""
        self.restore(replace(self._state, on=False), None, ())

    def adopt(self, player: Player | None) -> bool:
        """Go on with the fades and the effects of a player, if that heads for the same target."""
        if player is None or (player.fixture, player.look.state) != (self.fixture, self._state):
            self._transitions = at_once()  # Its last fade began on a chip that is gone.
            return False
        self._transitions = player.look.transitions
        loops = {
            shown.state: shown.run
            for shown in (*player.covers, Cover(state=self._state, run=player.look.run))
            if shown.run and shown.run.effect.timing is Timing.LOOP
        }
        alerts = [replace(alert, run=loops.get(alert.state, alert.run)) for alert in self.alerts]
        self._take(self._state, loops.get(self._state, self.run), alerts)
        return True

    def aim(self, state: LightState, given: AbstractSet[Aspect], transition: Transition) -> None:
        """Head for a state. A joined light's effect falls in with the members that run it."""
        state, run = self._shown(state), self.run
        if state.joined:
            runs = (one.run for one in self.whole.lamps if one.state.joined and one.run)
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

    def try_out(self, trial: Trial | None) -> None:
        """Begin a trial or go on with it. None ends any."""
        old, self.trial = self.trial, trial
        if old or trial:
            self._transitions = at_once()  # With other settings, a fade would start over.
            self.bank.async_show(self, changed=False, timed=False)
        if bool(old) != bool(trial):
            async_tell([self])
        if old and not trial:
            old.on_end()

    def retime(self) -> None:
        """Put any clock right."""
        self.cover(self.alerts)

    def flash(self, look: LightState, span_s: float, *, dark: bool | None) -> None:
        """Blink, and go on as before."""
        if chip := self.bank.chip:
            command = FlashLight(self.key, self._drawn_fixture, look, span_s, dark)
            chip.async_post({f"{self.key} flash": command})

    def _take(
        self, state: LightState, run: Run | None, alerts: Iterable[Alert], *, redraw: bool = False
    ) -> bool:
        """Make the one kind of change there is, and hand it to the bank."""
        now, old_state, old_run, old_alerts = self.clock.now(), self._state, self.run, self.alerts
        self._state, self.run = state, self._run_of(state, run, now)
        kept = [alert for alert in alerts if self.seat or not alert.state.joined]
        self.alerts = tuple([self._fitted_alert(alert, now) for alert in kept])
        timed = self.run != old_run or self.alerts != old_alerts
        changed = timed or state != old_state
        if changed or redraw:
            self.bank.async_show(self, changed=changed, timed=timed)
        return changed or redraw

    def _fitted_alert(self, alert: Alert, now: float) -> Alert:
        look = self._fitted(alert.state)
        return replace(alert, state=look, run=self._run_of(look, alert.run, now))

    def _run_of(self, state: LightState, old: Run | None, now: float) -> Run | None:
        """Return how a state's effect plays: going on from an old run, if that is of the same."""
        if not state.on:
            return None
        seat = self.seat if state.joined else None
        place, speed = (
            (seat.place, seat.speed) if seat else (None, self.settings[CONF_EFFECT_SPEED])
        )
        if old and old.place != place:
            old = replace(old, place=place)
        if state.effect is None:
            return old if old and old.effect is COUNTDOWN else None
        effect = EFFECTS[state.effect]
        old = old if old and old.effect is effect else None
        if effect.timing is Timing.DAY:
            seconds = _seconds_today()
            right = old and abs(old.cycles(now) - seconds) < _CLOCK_SLACK_S
            return old if right else Run(effect, 1, place=place).through(seconds, now)
        if old:
            return old.at_rate(speed / effect.cycle_s, now)
        run = Run(effect, speed / effect.cycle_s, place=place)
        return run.through(0, now) if effect.timing is Timing.ONCE else run

    def _shown(self, state: LightState) -> LightState:
        """Return a state without an effect that this light cannot show, or does not resume."""
        if not state.on:
            return remembered(state, self.settings)
        if state.joined and self.seat is None:
            state = replace(state, joined=False)
        pixels = self.seat.place.total if self.seat and state.joined else None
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


def remembered(state: LightState, settings: Mapping[str, Any]) -> LightState:
    """Return a state as it is kept while off. Nobody turns a light on to wait for a sunrise."""
    once = state.effect is not None and EFFECTS[state.effect].timing is Timing.ONCE
    kept = state if settings[CONF_RESUME_EFFECT] and not once else state.plain()
    return replace(kept, on=False) if kept.on else kept
