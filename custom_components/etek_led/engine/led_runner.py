"""Runs the lights of one I2C chip, and defines the commands for them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, override

from .bus.gpio import Lines
from .bus.remote.i2c import RemoteI2C
from .bus.remote.protocol import Fallback
from .checks.finding import Checks
from .checks.leds import led_checks
from .chips.detector import FaultDetector, FaultStates
from .chips.driver import Driver
from .chips.et6038 import SHUTDOWN_PIN_S
from .clock import NEVER, Clock
from .fault_poller import FaultPoller
from .frame_queue import FrameQueue
from .render.blinker import HALF_BLINK_S, Blinker
from .render.budget import within_budget
from .render.effect_run import EffectRun
from .render.fade_history import FadeHistory
from .render.highlights import Highlight, most_unmapped, with_highlights
from .render.light import Fixture, LightState, Transitions
from .render.overlay import Overlay
from .render.renderer import LightRenderer
from .runner import DARK_AFTER_S, Report, Runner, StopMode
from .timed_frames import TimedFrameQueue


class SetLight(NamedTuple):
    """The command that sets all that a light is to be.

    So it can take the place of an earlier one.
    """

    light_id: str
    fixture: Fixture
    state: LightState
    transitions: Transitions
    """The transition that each aspect was last given, even by a command that was never drawn."""
    run: EffectRun | None
    overlays: Sequence[Overlay]
    """The alerts or the calibration, with the one to show first."""
    fades: FadeHistory | None
    """The fades that may be under way, for a renderer that has not seen them begin."""
    restores: int
    """How often the light's times have been set anew. Each takes a new renderer."""


@dataclass(frozen=True, slots=True)
class RemoveLight:
    """The command that darkens a light's outputs, and frees them."""

    light_id: str


@dataclass(frozen=True, slots=True)
class FlashLight:
    """The command that blinks a light, unless that has been rebuilt meanwhile. Its target stays."""

    light_id: str
    fixture: Fixture
    state: LightState
    span_s: float
    dark: bool | None = None
    """Whether the light counts as dark beforehand, where several lights must blink alike."""
    began: float | None = None
    """When it began, if an earlier runner showed the start."""


@dataclass(frozen=True, slots=True)
class IdentifyOutput:
    """The command that blinks one output, counted from 0, whether or not it belongs to a light."""

    output: int
    span_s: float


@dataclass(frozen=True, slots=True)
class HighlightOutputs:
    """The command that lights groups of outputs in turn, counted from 0.

    One without groups ends that.
    """

    turns: tuple[frozenset[int], ...] = ()
    turn_s: float = HALF_BLINK_S
    span_s: float = 0


@dataclass(frozen=True, slots=True)
class LimitBrightness:
    """The command that scales all that the chip shows to a share of full current."""

    share: float


type LedCommand = (
    SetLight | RemoveLight | FlashLight | IdentifyOutput | HighlightOutputs | LimitBrightness
)


def raise_shutdown_pin(pin: Lines, clock: Clock) -> None:
    """Take a chip out of hardware shutdown, and wait until it can answer."""
    pin.set_high()
    clock.sleep(SHUTDOWN_PIN_S)


class LedRunner(Runner[LedCommand]):
    """The runner of an I2C chip. It renders all the chip's lights into one frame."""

    def __init__(
        self,
        driver: Driver,
        clock: Clock,
        report: Report,
        *,
        poll_s: float,
        budget_ma: float,
        fault_checks: bool,
        shutdown_pin: Lines | None,
        off_at_stop: bool,
    ) -> None:
        bus = driver.bus
        sequence = bus.sequence(driver.address) if isinstance(bus, RemoteI2C) else None
        super().__init__(bus, sequence, clock, report, poll_s)
        self.driver = driver
        self._fallback = Fallback(driver.dark_messages(), DARK_AFTER_S) if off_at_stop else None
        self._renderers = dict[str, LightRenderer]()
        self._outputs_changed = False
        self._budget_ma = budget_ma
        self._currents = [0.0] * len(driver.outputs)
        """What the lights were last painted as, which may be a frame that is yet to come."""
        self._highlights: dict[type, Highlight] = {}
        """A highlight for each type of command, so that identifying does not end a mapping."""
        self._frames = FrameQueue(driver, self._render, self._rewind)
        self._fault_poller = (
            FaultPoller(driver, clock, self._held_shadows)
            if isinstance(driver, FaultDetector)
            else None
        )
        self._fault_checks = fault_checks
        self._shutdown_pin = shutdown_pin

    @property
    @override
    def checks(self) -> Checks:
        return led_checks(self.driver, self._clock, self._budget_ma, self._shutdown_pin)

    @property
    def has_effect(self) -> bool:
        """Tell whether an effect runs on any light. Any thread may ask."""
        now = self._clock.now()
        return any(renderer.has_effect(now) for renderer in self._renderers.copy().values())

    def restore_fault_states(self, fault_states: FaultStates) -> None:
        """Start from the faults that were found earlier. Only before the first command."""
        if self._fault_poller and self._fault_checks:
            self._fault_poller.fault_states = fault_states
            self._update_fault_states(self._fault_poller)

    def self_test(self) -> None:
        """Check every mapped output, dark ones too. This is work for a job."""
        if self._fault_poller:
            self._fault_poller.self_test(self._budget_ma)
            self._update_fault_states(self._fault_poller)

    def find_fitted(self, outputs: Sequence[int]) -> dict[int, bool]:
        """Tell whether each of some outputs may have an LED. This is work for a job.

        The lights go on as they are, so only the first few are tried if a budget is short.
        """
        driver = self.driver
        if not (self._fault_poller and isinstance(driver, FaultDetector)):
            return {}
        shown = driver.currents_ma()
        if self._budget_ma:
            spare_ma = max(self._budget_ma - sum(shown), 0)
            outputs = outputs[: int(spare_ma / driver.testable_ma)]
        if not outputs:
            return {}
        lit = [driver.testable_ma if at in outputs else ma for at, ma in enumerate(shown)]
        driver.send(driver.encode(lit))
        unfitted = self._fault_poller.open_among(outputs)
        return {output: output not in unfitted for output in outputs}

    @override
    def _apply_command(self, command: LedCommand, now: float) -> None:
        self._frames.drop(now)
        match command:
            case SetLight():
                renderer = self._renderer_for(command)
                if renderer is None or renderer.restores != command.restores:
                    renderer = self._add_renderer(command, now)
                renderer.set_target(
                    command.state, command.transitions, command.run, command.overlays, now
                )
            case RemoveLight():
                self._renderers.pop(command.light_id, None)
                self._outputs_changed = True
            case FlashLight():
                if renderer := self._renderer_for(command):
                    began = now if command.began is None else command.began
                    renderer.flash(command.state, began, command.span_s, now, dark=command.dark)
            case IdentifyOutput():
                one, none = frozenset({command.output}), frozenset[int]()
                turns = (none, one) if self.driver.currents_ma()[command.output] else (one, none)
                self._highlights[IdentifyOutput] = Blinker(now, command.span_s, turns)
            case HighlightOutputs():
                self._highlights[HighlightOutputs] = Blinker(
                    now, command.span_s, command.turns, command.turn_s
                )
            case LimitBrightness():
                self.driver.limit_brightness(command.share)
                self._rescale()

    @override
    def _clear_temporary(self) -> bool:
        self._frames.drop(self._clock.now())
        highlights, self._highlights = self._highlights, {}
        self.driver.unmapped_reserved = 0
        return bool(highlights or self._frames.possible_shadows)

    @override
    def _before_job(self) -> None:
        self._frames.drop(self._clock.now())
        if self._frames.possible_shadows:  # The job must know what the chip holds.
            self._draw(self._clock.now())
        if self._fault_poller:
            self._fault_poller.cancel()
            # A chip that has lost power since the last poll is asleep, and every LED would be open.
            if not self.driver.matches_shadow(briefly=True):
                self._restore_picture()

    def _renderer_for(self, command: SetLight | FlashLight) -> LightRenderer | None:
        renderer = self._renderers.get(command.light_id)
        return renderer if renderer and renderer.fixture == command.fixture else None

    def _add_renderer(self, command: SetLight, now: float) -> LightRenderer:
        renderer = LightRenderer(command.fixture, self.driver.scale, command.restores)
        fades = command.fades or FadeHistory.at_rest(command.state, command.run, now)
        fades.play(renderer.animation)
        self._renderers[command.light_id], self._outputs_changed = renderer, True
        return renderer

    def _remap_outputs(self) -> None:
        """Tell the driver which outputs the lights have now. What is left behind goes dark."""
        renderers, self._outputs_changed = self._renderers.values(), False
        self.driver.map_outputs(
            output for renderer in renderers for output in renderer.fixture.outputs
        )
        self._rescale()
        if self._fault_poller:
            self._fault_poller.forget_unmapped()
            self._update_fault_states(self._fault_poller)

    def _rescale(self) -> None:
        """Have every light painted anew, on the driver's present scale."""
        self._currents = [0.0] * len(self._currents)
        for renderer in self._renderers.values():
            renderer.rescale(self.driver.scale)

    @override
    def _connect(self, now: float) -> None:
        self._frames.drop(now)
        if self._fault_poller:
            self._fault_poller.cancel()
        if self._shutdown_pin:
            raise_shutdown_pin(self._shutdown_pin, self._clock)
        self.driver.connect()
        # Another device may have other firmware by now. The claim has emptied its queue.
        driver, bus = self.driver, self.driver.bus
        if isinstance(bus, RemoteI2C) and bus.pipeline.is_timed:
            self._frames = TimedFrameQueue(
                driver, bus, self._render, self._rewind, self._note_frame
            )
        else:
            self._frames = FrameQueue(driver, self._render, self._rewind)

    @property
    @override
    def timed_frames(self) -> TimedFrameQueue | None:
        frames = self._frames
        return frames if self._drawn and isinstance(frames, TimedFrameQueue) else None

    def _held_shadows(self) -> Sequence[bytes]:
        return self._frames.held_shadows()

    @override
    def prepare(self, now: float) -> None:
        self._frames.prepare(now)

    @property
    @override
    def wants_frames(self) -> bool:
        return not self._frames.frames

    @override
    def look_ahead(self, next_frame: float, until: float, now: float) -> None:
        if self.frame_due <= next_frame:
            self._frames.fill(next_frame, self._clock, until)

    @override
    def _draw(self, now: float) -> None:
        self.frame_due = self._frames.send_next(now)
        self._note_frame()

    def _note_frame(self) -> None:
        if self._fault_poller:
            self._fault_poller.note_frame()

    def _rewind(self, now: float) -> None:
        for renderer in self._renderers.values():
            renderer.rewind(now)

    def _render(self, now: float) -> tuple[list[float], float]:
        if self._outputs_changed:
            self._remap_outputs()
        currents, scale, due = self._currents, self.driver.scale, NEVER
        for renderer in self._renderers.values():
            if renderer.due <= now:
                renderer.render(currents, now)
            if renderer.due < due:
                due = renderer.due
        if self._highlights:
            # One that has ended only in a frame made ahead is kept, since that may be dropped.
            present = min(now, self._clock.now())
            self._highlights = {k: one for k, one in self._highlights.items() if one.at(present)}
            highlights = [one for one in self._highlights.values() if one.at(now)]
            self.driver.unmapped_reserved = unmapped = most_unmapped(highlights, self.driver.mapped)
            currents, turn_due = with_highlights(
                currents, highlights, unmapped, self._budget_ma, scale, now
            )
            due = min(due, turn_due)
        if self._budget_ma:
            currents = within_budget(currents, self._budget_ma, scale)
        return currents, due

    @override
    def _poll(self, now: float) -> None:
        if self._shutdown_pin:
            self._shutdown_pin.set_high()
        # Reading everything back would take a frame's time from a fade.
        briefly, others = self.frame_due <= now, self._frames.possible_shadows
        if timed := self.timed_frames:
            briefly = timed.is_moving(now)
            timed.ask_status()
        with self._drawing_while_waiting():
            matches = self.driver.matches_shadow(briefly=briefly, others=others)
        if not matches:
            self._restore_picture()
        if self._fault_poller and self._fault_checks and self._fault_poller.due == NEVER:
            with self._drawing_while_waiting():
                self._fault_poller.start()

    def _restore_picture(self) -> None:
        if self._frames.refresh(self._clock.now()):
            self._count_recovery()
        self._draw(self._clock.now())

    @override
    def _own_chore_due(self) -> float:
        return self._fault_poller.due if self._fault_poller else NEVER

    @override
    def _own_chores(self, now: float) -> None:
        if self._fault_poller and self._fault_poller.due <= now:
            with self._drawing_while_waiting():
                self._fault_poller.step()
            self._update_fault_states(self._fault_poller)

    def _update_fault_states(self, poller: FaultPoller) -> None:
        if poller.fault_states != self.status.fault_states:
            self.status = replace(self.status, fault_states=poller.fault_states)

    @override
    def _release(self) -> None:
        if self._shutdown_pin:
            self._shutdown_pin.close()

    @override
    def _shut_down(self, stop_mode: StopMode) -> None:
        self.driver.shut_down(for_good=stop_mode is StopMode.FOR_GOOD)
