"""Composes a display's picture from a notice, its text, a raw matrix, or its source."""

from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Any

from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later

from ..const import CONF_SCROLL
from ..engine.chips.displays import DisplayChip, Led
from ..engine.chips.et6220 import level_of
from ..engine.chips.wiring import Wiring
from ..engine.display_runner import Picture
from ..engine.render.font import Cells, cells_of
from ..engine.render.readout import Face, without_fraction
from ..engine.render.scroller import pass_s
from .sources import SourceFollower
from .state import DisplayState, Source

LEAST_NOTICE_S = 5.0

_NOTICE = "notice"


class PictureComposer:
    """Makes the picture of a DisplayState, and calls back when time or an entity changes it."""

    def __init__(
        self,
        hass: HomeAssistant,
        chip: DisplayChip,
        wiring: Wiring,
        options: Mapping[str, Any],
        on_change: Callable[[], None],
    ) -> None:
        self._hass, self._chip, self._on_change = hass, chip, on_change
        colons_after = tuple(colon.after for colon in wiring.colons)
        self._face = Face(len(wiring.digits), wiring.has_dot, bool(colons_after), colons_after)
        self.scroll_s: float = options[CONF_SCROLL] / 1000
        self.follower = SourceFollower(hass, options, self._face, self._pass_s, on_change)
        self._notice: str | None = None
        self._end_notice: CALLBACK_TYPE | None = None

    @callback
    def async_stop(self) -> None:
        """Stop following, and leave no notice on the display."""
        self.follower.async_stop()
        if self._notice is not None:
            self._async_end_notice()

    @callback
    def async_show_notice(self, text: str, span_s: float | None) -> None:
        """Show a text for a while: unless told, long enough to be read."""
        self.async_drop_notice()
        self._notice = text
        span_s = span_s or max(LEAST_NOTICE_S, self._pass_s(text, is_message=True))
        job = HassJob(self._async_end_notice, cancel_on_shutdown=True)
        self._end_notice = async_call_later(self._hass, span_s, job)

    @callback
    def async_drop_notice(self) -> None:
        """Leave any notice out of the next picture."""
        if self._end_notice:
            self._end_notice()
        self._notice = self._end_notice = None

    @callback
    def _async_end_notice(self, _now: datetime | None = None) -> None:
        self.async_drop_notice()
        self._on_change()

    def _cells(self, text: str, *, is_message: bool) -> Cells:
        """Return a text's cells. A reading's number fits already, and its text is as typed."""
        has_dot = self._face.has_dot
        rounded = without_fraction(text) if is_message and not has_dot else text
        return self._face.aligned(cells_of(rounded, has_dot=has_dot))

    def _pass_s(self, text: str, *, is_message: bool = False) -> float:
        return pass_s(self._cells(text, is_message=is_message), self._face.width, self.scroll_s)

    def content(self, state: DisplayState) -> tuple[str, str]:
        """Return the digits' subject and text. Both are empty while off or in a raw matrix."""
        if state.on and self._notice is not None:
            return _NOTICE, self._notice
        if not state.on or state.segments is not None:
            return "", ""
        if state.source is Source.TEXT:
            return Source.TEXT, state.text
        return self.follower.subject, self.follower.text

    def picture(self, state: DisplayState, grids: int, indicators: Mapping[str, Led]) -> Picture:
        """Return the picture to send. An indicator keeps the chip on while the display is off."""
        subject, text = self.content(state)
        lit = {indicators[subentry_id] for subentry_id in state.indicators}
        if state.on and state.segments and self._notice is None:
            lit |= self._chip.leds(grids).intersection(state.segments) - {*indicators.values()}
        level = level_of(state.brightness) if state.on or lit else None
        is_message = subject in {_NOTICE, Source.TEXT}
        cells = self._cells(text, is_message=is_message)
        goes_stale = state.on and state.segments is None and state.source is not Source.TEXT
        return Picture(grids, cells, subject, is_message, frozenset(lit), level, goes_stale)
