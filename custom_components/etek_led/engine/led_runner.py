"""Runs the lights of one I2C chip."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, override

from .bus.gpio import Lines
from .bus.remote.i2c import RemoteI2C
from .checks.finding import Checks
from .checks.leds import led_checks
from .chips.detector import Detector, Verdicts
from .chips.driver import Driver
from .chips.et6038 import SHUTDOWN_PIN_S
from .clock import NEVER, Clock
from .fault_poller import Inspector
from .frame_queue import Reel
from .render.blinker import HALF_BLINK_S, Blinker
from .render.budget import within_budget
from .render.effect_run import Run
from .render.highlights import Pointer, guests_of, pointed
from .render.light import Fixture, LightState, Transitions
from .render.renderer import Cover, Player
from .runner import Farewell, Report, Runner


class SetLight(NamedTuple):
    """All that a light is to be, so that it can take the place of an earlier command."""

    light_id: str
    fixture: Fixture
    state: LightState
    transitions: Transitions
    run: Run | None
    covers: Sequence[Cover]
    """The one to show first."""


@dataclass(frozen=True, slots=True)
class RemoveLight:
    """Darkens a light's outputs, and frees them."""

    light_id: str


@dataclass(frozen=True, slots=True)
class FlashLight:
    """Blinks a light and leaves its target alone, unless it has been rebuilt meanwhile."""

    light_id: str
    fixture: Fixture
    look: LightState
    span_s: float
    dark: bool | None = None
    """Whether it counts as dark beforehand, where several lights must blink alike."""


@dataclass(frozen=True, slots=True)
class IdentifyOutput:
    """Blinks one output, counted from 0, whether or not it belongs to a light."""

    output: int
    span_s: float


@dataclass(frozen=True, slots=True)
class Point:
    """Identifies several outputs, counted from 0: groups that are lit in turn. None ends it."""

    turns: tuple[frozenset[int], ...] = ()
    turn_s: float = HALF_BLINK_S
    span_s: float = 0


type LedCommand = SetLight | RemoveLight | FlashLight | IdentifyOutput | Point


def raise_shutdown_pin(pin: Lines, clock: Clock) -> None:
    """Take a chip out of hardware shutdown, and wait until it can answer."""
    pin.set_high()
    clock.sleep(SHUTDOWN_PIN_S)


class LedRunner(Runner[LedCommand]):
    """Renders a chip's lights into one frame."""

    def __init__(
        self,
        driver: Driver,
        clock: Clock,
        report: Report,
        *,
        poll_s: float,
        budget_ma: float,
        checks: bool,
        shutdown_pin: Lines | None,
    ) -> None:
        bus = driver.bus
        chain = bus.chain(driver.address) if isinstance(bus, RemoteI2C) else None
        super().__init__(bus, chain, clock, report, poll_s)
        self.driver = driver
        self.players = dict[str, Player]()
        self._rewired = False
        self._budget_ma = budget_ma
        self._currents = [0.0] * len(driver.outputs)
        """What the lights were last painted as, which may be a frame that is yet to come."""
        self._pointers: dict[type, Pointer] = {}
        """One for each kind of command, so that identifying an output does not end a mapping."""
        self._reel = Reel(driver, self._compose, self._rewind)
        self._inspector = Inspector(driver, clock) if isinstance(driver, Detector) else None
        self._checks = checks
        self._shutdown_pin = shutdown_pin

    @property
    @override
    def checks(self) -> Checks:
        return led_checks(self.driver, self._clock, self._budget_ma, self._shutdown_pin)

    @property
    def has_effect(self) -> bool:
        """Tell whether an effect runs on any light. Any thread may ask."""
        now = self._clock.now()
        return any(player.has_effect(now) for player in self.players.copy().values())

    def remember(self, verdicts: Verdicts) -> None:
        """Start from earlier verdicts. Only before the first command."""
        if self._inspector and self._checks:
            self._inspector.verdicts = verdicts
            self._take_verdicts(self._inspector)

    def take_over(self, key: str, player: Player) -> None:
        """Go on with a light where an earlier runner left it. Only before the first command."""
        player.rescale(self.driver.scale)
        self.players[key] = player

    def self_test(self) -> None:
        """Check every mapped output, dark ones too. This is work for a job."""
        if self._inspector:
            self._inspector.self_test(self._budget_ma)
            self._take_verdicts(self._inspector)

    def find_fitted(self, outputs: Sequence[int]) -> dict[int, bool]:
        """Tell whether each of some outputs may have an LED. This is work for a job.

        The lights go on as they are, so only the first few are tried if a budget is short.
        """
        driver = self.driver
        if not (self._inspector and isinstance(driver, Detector)):
            return {}
        shown = driver.currents_ma()
        if self._budget_ma:
            spare_ma = max(self._budget_ma - sum(shown), 0)
            outputs = outputs[: int(spare_ma / driver.judged_ma)]
        if not outputs:
            return {}
        lit = [driver.judged_ma if at in outputs else ma for at, ma in enumerate(shown)]
        driver.send(driver.encode(lit))
        unfitted = self._inspector.open_among(outputs)
        return {output: output not in unfitted for output in outputs}

    @override
    def _accept(self, command: LedCommand, now: float) -> None:
        self._reel.drop(now)
        match command:
            case SetLight():
                if (player := self._player(command)) is None:
                    player = Player(command.fixture, self.driver.scale)
                    self.players[command.light_id], self._rewired = player, True
                player.aim(command.state, command.transitions, command.run, command.covers, now)
            case RemoveLight():
                self.players.pop(command.light_id, None)
                self._rewired = True
            case FlashLight():
                if player := self._player(command):
                    player.flash(command.look, command.span_s, now, dark=command.dark)
            case IdentifyOutput():
                one, none = frozenset({command.output}), frozenset[int]()
                turns = (none, one) if self.driver.currents_ma()[command.output] else (one, none)
                self._pointers[IdentifyOutput] = Blinker(now, command.span_s, turns)
            case Point():
                self._pointers[Point] = Blinker(now, command.span_s, command.turns, command.turn_s)

    @override
    def _tidy_up(self) -> bool:
        self._reel.drop(self._clock.now())
        pointers, self._pointers = self._pointers, {}
        self.driver.guests_expected = 0
        return bool(pointers)

    @override
    def _make_way(self) -> None:
        self._reel.drop(self._clock.now())
        if self._inspector:
            self._inspector.abandon()

    def _player(self, command: SetLight | FlashLight) -> Player | None:
        player = self.players.get(command.light_id)
        return player if player and player.fixture == command.fixture else None

    def _rewire(self) -> None:
        """Follow the lights to their outputs. What is left behind goes dark."""
        players, self._rewired = self.players.values(), False
        self.driver.map_outputs(output for player in players for output in player.fixture.outputs)
        self._currents = [0.0] * len(self._currents)
        for player in players:
            player.rescale(self.driver.scale)
        if self._inspector:
            self._inspector.forget_unmapped()
            self._take_verdicts(self._inspector)

    @override
    def _connect(self, now: float) -> None:
        self._reel.drop(now)
        if self._inspector:
            self._inspector.abandon()
        if self._shutdown_pin:
            raise_shutdown_pin(self._shutdown_pin, self._clock)
        self.driver.connect()

    @override
    def prepare(self, now: float) -> None:
        self._reel.cue(now)

    @property
    @override
    def wants_frames(self) -> bool:
        # Pointers change the driver as they come and go, which could not be taken back.
        return not (self._reel.shots or self._pointers)

    @override
    def look_ahead(self, next_frame: float, until: float, now: float) -> None:
        if self.frame_due <= next_frame:
            self._reel.fill(next_frame, self._clock, until)

    @override
    def _draw(self, now: float) -> None:
        self.frame_due = self._reel.show(now)
        if self._inspector:
            self._inspector.follow()

    def _rewind(self, now: float) -> None:
        for player in self.players.values():
            player.rewind(now)

    def _compose(self, now: float) -> tuple[list[float], float]:
        if self._rewired:
            self._rewire()
        currents, scale, due = self._currents, self.driver.scale, NEVER
        for player in self.players.values():
            if player.due <= now:
                player.play(currents, now)
            if player.due < due:
                due = player.due
        if self._pointers:
            self._pointers = {kind: one for kind, one in self._pointers.items() if one.at(now)}
            pointers = list(self._pointers.values())
            self.driver.guests_expected = guests = guests_of(pointers, self.driver.mapped)
            currents, turn_due = pointed(currents, pointers, guests, self._budget_ma, scale, now)
            due = min(due, turn_due)
        if self._budget_ma:
            currents = within_budget(currents, self._budget_ma, scale)
        return currents, due

    @override
    def _poll(self, now: float) -> None:
        if self._shutdown_pin:
            self._shutdown_pin.set_high()
        with self._frames_going_on():
            # Reading everything back would take a frame's time from a fade.
            sound = self.driver.seems_sound(briefly=self.frame_due <= now)
        if not sound:
            self._reel.drop(self._clock.now())
            if self.driver.refresh():
                self._count_recovery()
            self._draw(self._clock.now())
        if self._inspector and self._checks:
            with self._frames_going_on():
                self._inspector.begin()

    @override
    def _errand_due(self) -> float:
        return self._inspector.due if self._inspector else NEVER

    @override
    def _errands(self, now: float) -> None:
        if self._inspector and self._inspector.due <= now:
            with self._frames_going_on():
                self._inspector.go_on()
            self._take_verdicts(self._inspector)

    def _take_verdicts(self, inspector: Inspector) -> None:
        if inspector.verdicts != self.status.verdicts:
            self.status = replace(self.status, verdicts=inspector.verdicts)

    @override
    def _release(self) -> None:
        if self._shutdown_pin:
            self._shutdown_pin.close()

    @override
    def _shut_down(self, farewell: Farewell) -> None:
        self.driver.shut_down(for_good=farewell is Farewell.FOR_GOOD)
