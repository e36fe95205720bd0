"""Follows the clock or some entities, and keeps the text that a display is to show of them."""

from collections.abc import Callable, Mapping
from datetime import datetime
from enum import Enum, auto
from typing import Any

from homeassistant.const import ATTR_DEVICE_CLASS, EVENT_CORE_CONFIG_UPDATE, Platform
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, State, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import (
    async_call_later,
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
    async_track_utc_time_change,
)
from homeassistant.helpers.translation import async_get_cached_translations
from homeassistant.util import dt as dt_util

from ..const import CONF_BLINK_COLON, CONF_CLOCK_FORMAT, CONF_SHOW_UNIT, CONF_TURN, CONF_WITH_CLOCK
from ..engine.render.readout import Face
from ..parsing import mended
from ..readings import Reading, Style, clock, read
from ..settings.display import captions_of, entities_of
from .state import Source

CAPTION_S = 1.0
"""How long a caption stands alone before a reading that it does not fit beside."""


class _Showing(Enum):
    """What a turn shows. It can change only to the reading alone, so it never flickers."""

    CAPTION = auto()
    BOTH = auto()
    READING = auto()


def _precision(hass: HomeAssistant, entity_id: str) -> int | None:
    """Return the decimals that a sensor's dialog shows."""
    entity = er.async_get(hass).async_get(entity_id)
    options: Mapping[str, Any] = entity.options.get(Platform.SENSOR, {}) if entity else {}
    decimals: int | None = options.get("display_precision")
    return options.get("suggested_display_precision") if decimals is None else decimals


def _state_word(hass: HomeAssistant, state: State) -> str | None:
    """Return the frontend's word for a state. Seven segments can spell only English."""
    texts = async_get_cached_translations(hass, "en", "entity_component", state.domain)
    kinds = (state.attributes.get(ATTR_DEVICE_CLASS), "_")
    root = f"component.{state.domain}.entity_component"
    return next(filter(None, (texts.get(f"{root}.{k}.state.{state.state}") for k in kinds)), None)


class SourceFollower:
    """Keeps the text of the clock or of some entities.

    Each of them is a subject, and those that have something to show take turns.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        options: Mapping[str, Any],
        face: Face,
        reading_s: Callable[[str], float],
        on_change: Callable[[], None],
    ) -> None:
        self.subject = self.text = ""
        self._hass, self._options, self._face = hass, options, face
        self._reading_s = reading_s
        """How long a text takes to scroll through, which a turn lasts at least."""
        self._on_change = on_change
        self._subjects: list[str] = []
        self._captions = captions_of(options)
        self._showing = _Showing.READING
        self._listeners: list[CALLBACK_TYPE] = []
        self._end_turn: CALLBACK_TYPE | None = None
        self._end_ticks: CALLBACK_TYPE | None = None

    @property
    def blinks_colon(self) -> bool:
        """Whether the text is the clock's, and its colon is set to blink."""
        return self.subject == Source.CLOCK and bool(self._options[CONF_BLINK_COLON])

    @callback
    def async_follow(self, source: Source) -> None:
        """Start following a source. Text needs no following."""
        self.async_stop()
        self.subject = self.text = ""
        self._showing = _Showing.READING
        if source is Source.TEXT:
            return
        hass, refresh = self._hass, self._async_refresh
        entities = entities_of(self._options) if source is Source.ENTITY else []
        with_clock = source is Source.CLOCK or self._options[CONF_WITH_CLOCK]
        self._subjects = [*entities, *[Source.CLOCK] * with_clock]
        self._listeners = [
            async_track_state_change_event(hass, entities, refresh),
            async_track_entity_registry_updated_event(hass, entities, refresh),
            hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, refresh),
        ]
        self._async_update()

    @callback
    def async_stop(self) -> None:
        """Stop following. The last reading stays, for a display that is left on."""
        if self._showing is _Showing.CAPTION:
            self._showing = _Showing.READING
            self._async_refresh()
        for stop in filter(None, (*self._listeners, self._end_turn, self._end_ticks)):
            stop()
        self._listeners, self._end_turn, self._end_ticks = [], None, None

    def _read(self, subject: str) -> Reading | None:
        hass, now = self._hass, dt_util.utcnow()
        style = Style(
            self._face,
            dt_util.get_default_time_zone(),
            twelve_hours=self._options[CONF_CLOCK_FORMAT] == "12",
            units=self._options[CONF_SHOW_UNIT],
            temperature_unit=hass.config.units.temperature_unit,
        )
        if subject == Source.CLOCK:
            return Reading(clock(now, style), ticks=True)
        if (state := hass.states.get(subject)) is None:
            return None
        return read(
            state, now, style, precision=_precision(hass, subject), word=_state_word(hass, state)
        )

    @callback
    def _async_refresh(self, _cause: object = None, *, turn_is_over: bool = False) -> None:
        old = self.subject, self.text
        if self._listeners:  # Core may have queued this call before we stopped.
            self._async_update(turn_is_over=turn_is_over)
        if (self.subject, self.text) != old:
            self._on_change()

    @callback
    def _async_end_turn(self, _now: datetime) -> None:
        self._async_refresh(turn_is_over=True)

    @callback
    def _async_end_caption(self, _now: datetime) -> None:
        """Show the reading, and give it a whole turn from now."""
        subject, self._showing = self.subject, _Showing.READING
        self._async_refresh()
        if self._listeners and self.subject == subject:
            self._async_time_turn()

    @callback
    def _async_update(self, *, turn_is_over: bool = False) -> None:
        subjects, old = self._subjects, self.subject
        at = subjects.index(old) + turn_is_over if old else 0
        readings = ((subject, self._read(subject)) for subject in subjects[at:] + subjects[:at])
        nothing = ("", Reading("-" * self._face.width))
        self.subject, reading = next(((s, reading) for s, reading in readings if reading), nothing)
        is_new_turn = turn_is_over or self.subject != old
        self._set_text(mended(reading.text), is_new_turn=is_new_turn)
        if is_new_turn:
            self._async_time_turn()
        if reading.ticks and not self._end_ticks:
            self._end_ticks = async_track_utc_time_change(
                self._hass, self._async_refresh, second="*"
            )
        elif self._end_ticks and not reading.ticks:
            self._end_ticks()
            self._end_ticks = None

    def _set_text(self, reading: str, *, is_new_turn: bool) -> None:
        """Set the text to the subject's reading, its caption, or both."""
        caption = self._captions.get(self.subject, "")
        both = self._face.captioned(caption, reading) if caption else None
        if is_new_turn and caption:
            self._showing = _Showing.BOTH if both else _Showing.CAPTION
        elif is_new_turn or (self._showing is _Showing.BOTH and not both):
            self._showing = _Showing.READING
        if self._showing is _Showing.CAPTION:
            self.text = caption
        else:
            self.text = both if both and self._showing is _Showing.BOTH else reading

    @callback
    def _async_time_turn(self) -> None:
        """Time the end of a caption or a turn. A single subject has turns only for its caption."""
        if self._end_turn:
            self._end_turn()
            self._end_turn = None
        if self._showing is _Showing.CAPTION:
            span_s, then = CAPTION_S, self._async_end_caption
        elif len(self._subjects) > 1 or self._captions.get(self.subject):
            span_s = max(self._options[CONF_TURN], self._reading_s(self.text))
            then = self._async_end_turn
        else:
            return
        job = HassJob(then, cancel_on_shutdown=True)
        self._end_turn = async_call_later(self._hass, span_s, job)
