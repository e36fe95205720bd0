"""Runs one display chip: scrolls its digits, blinks its indicators and follows its keys."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import override

from .bus.remote.protocol import Fallback
from .bus.remote.wire import RemoteWire
from .checks.displays import display_checks
from .checks.finding import Checks
from .chips.displays import Led
from .chips.et6220 import DisplayDriver, chip_answers
from .chips.wiring import Wiring
from .clock import NEVER, Clock
from .errors import EtekError
from .gestures import Key, KeyEvent
from .key_samples import sampler_of
from .render.font import COLON, DOT, Cells, cells_of
from .render.indicator import leds_under, lit_under
from .render.overlay import Overlay
from .render.scroller import Scroller
from .runner import DARK_AFTER_S, DEFAULT_POLL_S, Report, Runner, StopMode

SILENT_S = 0.17  # After so long without an answer, the chip counts as lost.
DASHES_AFTER_S = 120.0  # Longer than a restart of Home Assistant usually takes.


@dataclass(frozen=True, slots=True)
class Picture:
    """Everything that the display is to show."""

    grids: int
    """How many grids to scan, which depends on the indicators too."""
    cells: Cells = ()
    subject: str = ""
    """What the cells tell of. A new subject scrolls from its start."""
    is_message: bool = False
    """Whether someone wrote the cells, as opposed to their following an entity."""
    leds: frozenset[Led] = frozenset()
    """The LEDs that are lit besides the digits."""
    level: int | None = None
    """The brightness level, or None for off."""
    goes_stale: bool = False
    """Whether the display follows the clock or an entity, so that it is wrong if it is left."""
    alerts: Mapping[Led, Sequence[Overlay]] = field(default_factory=dict)
    """What covers each indicator that has alerts, with the one to show first."""
    colon_blink: Sequence[Overlay] = ()
    """What covers the colons among the cells."""


class DisplayRunner(Runner[Picture]):
    """The runner of a display chip.

    Without keys nothing is read, so a missing chip cannot be noticed.
    """

    def __init__(
        self,
        driver: DisplayDriver,
        wiring: Wiring,
        clock: Clock,
        report: Report,
        *,
        scroll_s: float,
        keys: Mapping[int, Key],
        on_key: Callable[[int, KeyEvent], None],
        off_at_stop: bool,
    ) -> None:
        sequence = driver.wire.sequence if isinstance(driver.wire, RemoteWire) else None
        super().__init__(driver.wire, sequence, clock, report, DEFAULT_POLL_S)
        self.keys_down = 0
        """A bit for each key that was down at the last two readings."""
        self._last_read = 0
        self._driver = driver
        self._wiring = wiring
        self._scroller = Scroller(len(wiring.digits), scroll_s)
        self._keys = keys
        self._on_key = on_key
        self._off_at_stop = off_at_stop
        self._picture = Picture(wiring.grids)
        self._sampler = sampler_of(driver.wire, driver.chip)
        self._silent_since: float | None = None
        self._idle = False

    @property
    @override
    def checks(self) -> Checks:
        return display_checks(self._driver, self._clock) if self._keys else {}

    @override
    def _apply_command(self, command: Picture, now: float) -> None:
        self._scroller.set_text(command.cells, command.subject, now, is_message=command.is_message)
        if command.level != self._picture.level and not self._keys:
            # After an unnoticed power cut, this would show undefined RAM.
            self._driver.invalidate()
        self._driver.set_grids(command.grids)
        self._picture = command
        if self._sequence:
            self._fallback = self._fallback_for(command)

    def _fallback_for(self, picture: Picture) -> Fallback | None:
        if self._off_at_stop:
            return Fallback(self._driver.dark_commands(), DARK_AFTER_S)
        if not picture.goes_stale:
            return None
        dashes = cells_of("-" * len(self._wiring.digits), has_dot=False)
        standing = {
            led: [replace(overlay, run=None) for overlay in overlays if overlay.ends == NEVER]
            for led, overlays in picture.alerts.items()
        }
        leds, _ = leds_under(self._leds_of(dashes) | picture.leds, standing, 0)
        return Fallback(self._driver.commands_for(leds), DASHES_AFTER_S)

    @override
    def _connect(self, now: float) -> None:
        self._driver.invalidate()
        self._silent_since = None
        if not self._keys:
            self._driver.wire.claim()
        elif not chip_answers(self._driver.wire, self._driver.chip):
            raise EtekError("no_reply", bus=self._driver.wire.path)
        elif self._sampler.start(now):
            self._on_chip_lost()

    @override
    def _draw(self, now: float) -> None:
        picture, (cells, for_s) = self._picture, self._scroller.window(now)
        colons_lit, colons_due = lit_under(picture.colon_blink, now)
        if colons_lit is False:
            cells = tuple(cell & ~COLON for cell in cells)
        leds, alerts_due = leds_under(self._leds_of(cells) | picture.leds, picture.alerts, now)
        self.frame_due = min(colons_due, alerts_due, now + for_s)
        self._driver.show(leds, picture.level)

    def _leds_of(self, cells: Cells) -> set[Led]:
        """Return the LEDs that show some cells on the digits."""
        leds, digits = set[Led](), self._wiring.digits
        for position, (cell, digit) in enumerate(zip(cells, digits, strict=False), 1):
            strokes = cell
            if cell & COLON:
                colon = [one.led for one in self._wiring.colons if one.after == position]
                leds.update(colon)
                strokes |= 0 if colon else DOT
            leds.update(led for bit, led in enumerate(digit) if strokes >> bit & 1)
        return leds

    @override
    def _poll(self, now: float) -> None:
        self._driver.invalidate()
        self._draw(now)

    @override
    def _own_chore_due(self) -> float:
        return self._sampler.due if self._keys else NEVER

    @override
    def _own_chores(self, now: float) -> None:
        if now < self._own_chore_due():
            return
        for time, down in self._sampler.take(now):
            if down is None:
                self._note_silence(time)
                continue
            if self._silent_since is not None:  # It may have lost power, or taken another command.
                self._silent_since = None
                self._poll(now)
            if down or not self._idle:
                self._sample(time, down)
        timing = not self._idle and any(key.is_timing for key in self._keys.values())
        self._sampler.request_more(timing=timing or self._silent_since is not None)

    def _note_silence(self, time: float) -> None:
        if self._silent_since is None:
            self._silent_since = time
        elif time - self._silent_since >= SILENT_S:
            raise EtekError("no_reply", bus=self._driver.wire.path)

    def _sample(self, time: float, down: int) -> None:
        self.keys_down, self._last_read = down & self._last_read, down
        for number, key in self._keys.items():
            self._fire(number, key.sample(time, down=bool(down >> number - 1 & 1)))
        self._idle = all(key.is_idle for key in self._keys.values())

    def _fire(self, number: int, events: Iterable[KeyEvent]) -> None:
        for event in events:
            self._on_key(number, event)

    @override
    def _on_chip_lost(self) -> None:
        self.keys_down, self._last_read, self._idle = 0, 0, False
        for number, key in self._keys.items():
            self._fire(number, key.lose())

    @override
    def _release(self) -> None:
        self._sampler.stop()

    @override
    def _shut_down(self, stop_mode: StopMode) -> None:
        self._driver.show((), None)
