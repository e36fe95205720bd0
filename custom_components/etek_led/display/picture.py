"""Composes a display's picture from a message, its text, a raw matrix, or its source."""

from collections.abc import Callable, Mapping
from typing import Any

from homeassistant.util import dt as dt_util

from ..const import CONF_SCROLL
from ..engine.chips.displays import DisplayChip, Led
from ..engine.chips.et6220 import level_of
from ..engine.chips.wiring import Wiring
from ..engine.clock import NEVER
from ..engine.display_runner import Picture
from ..engine.render.effect_run import EffectRun
from ..engine.render.effects import EFFECTS
from ..engine.render.font import Cells, cells_of
from ..engine.render.light import LightState
from ..engine.render.overlay import Overlay
from ..engine.render.readout import Face, without_fraction
from ..engine.render.scroller import pass_s
from ..lights.alerts import Alert
from .held import HeldDisplay
from .sources import SourceFollower
from .state import Source

LEAST_NOTICE_S = 5.0


class PictureComposer:
    """Makes the picture of a HeldDisplay, and calls back when time or an entity changes it."""

    def __init__(
        self,
        held: HeldDisplay,
        chip: DisplayChip,
        wiring: Wiring,
        options: Mapping[str, Any],
        on_change: Callable[[], None],
    ) -> None:
        self._held, self._chip = held, chip
        colons_after = tuple(colon.after for colon in wiring.colons)
        self._face = Face(len(wiring.digits), wiring.has_dot, bool(colons_after), colons_after)
        self.scroll_s: float = options[CONF_SCROLL] / 1000
        self.follower = SourceFollower(held.hass, options, self._face, self._pass_s, on_change)

    def notice_s(self, text: str) -> float:
        """Return how long a message without an ID or a duration stays: long enough to be read."""
        return max(LEAST_NOTICE_S, self._pass_s(text, is_message=True))

    def _cells(self, text: str, *, is_message: bool) -> Cells:
        """Return a text's cells. A reading's number fits already, and its text is as typed."""
        has_dot = self._face.has_dot
        rounded = without_fraction(text) if is_message and not has_dot else text
        return self._face.aligned(cells_of(rounded, has_dot=has_dot))

    def _pass_s(self, text: str, *, is_message: bool = False) -> float:
        return pass_s(self._cells(text, is_message=is_message), self._face.width, self.scroll_s)

    @property
    def _message(self) -> Alert | None:
        """Return the message that shows. A display that is off shows none."""
        held = self._held
        return held.digits.alerts[0] if held.state.on and held.digits.alerts else None

    def content(self) -> tuple[str, str]:
        """Return the digits' subject and text. Both are empty while off or in a raw matrix."""
        state = self._held.state
        if message := self._message:
            return f"message {message.alert_id}", message.text
        if not state.on or state.segments is not None:
            return "", ""
        if state.source is Source.TEXT:
            return Source.TEXT, state.text
        return self.follower.subject, self.follower.text

    def _colon_blink(self) -> Overlay:
        """Return what lights a colon for the first half of each second."""
        into_s, now = dt_util.utcnow().microsecond / 1e6, self._held.chip.clock.now()
        run = EffectRun(EFFECTS["blink"], 1).at_cycles(into_s, now)
        return Overlay(state=LightState(on=True), run=run)

    def picture(self, grids: int, indicators: Mapping[str, Led]) -> Picture:
        """Return the picture to send. An indicator keeps the chip on while the display is off."""
        state, parts, message = self._held.state, self._held.holders, self._message
        subject, text = self.content()
        lit = {indicators[subentry_id] for subentry_id in state.indicators}
        alerts = {
            led: part.alerts
            for subentry_id, led in indicators.items()
            if (part := parts.get(subentry_id)) and part.alerts
        }
        if state.on and state.segments and message is None:
            lit |= self._chip.leds(grids).intersection(state.segments) - {*indicators.values()}
        is_message = message is not None or subject == Source.TEXT
        follows = state.on and state.segments is None and state.source is not Source.TEXT
        blinks = follows and message is None and self.follower.blinks_colon
        return Picture(
            grids,
            self._cells(text, is_message=is_message),
            subject,
            is_message,
            frozenset(lit),
            level=level_of(state.brightness) if state.on or lit or alerts else None,
            goes_stale=follows and not (message and message.ends == NEVER),
            alerts=alerts,
            colon_blink=(self._colon_blink(),) if blinks else (),
        )
