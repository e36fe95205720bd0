"""Alerts: what covers a light or a display for a while, and leaves its state alone."""

from collections.abc import Iterable, Mapping, Sized
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any
from zlib import crc32

from homeassistant.components.light.const import ATTR_BRIGHTNESS, ATTR_EFFECT, EFFECT_OFF
from homeassistant.const import STATE_ON, STATE_PAUSED
from homeassistant.core import HomeAssistant, State
from homeassistant.util import dt as dt_util

from ..const import (
    ATTR_ALERT_ID,
    ATTR_COLOR,
    ATTR_DURATION,
    ATTR_PIXELS,
    ATTR_PRIORITY,
    ATTR_TIMER,
    ATTR_WHILE_ON,
)
from ..engine.clock import NEVER
from ..engine.errors import EtekError
from ..engine.render.effect_run import EffectRun
from ..engine.render.effects import COUNTDOWN
from ..engine.render.light import Color, Fixture, Kind, LightState
from ..engine.render.overlay import Overlay
from ..parsing import fold, parse_color, read_color
from ..patterns import parse_pixel_list, text_limit, unknown_effect, with_effect
from ..readings import time_left

MOST_ALERTS = 32
DEFAULT_PRIORITY = 50
UNNAMED = ""
"""The ID of a display's message that was given none. That is neither listed nor stored."""

_TIMER_SLACK_S = 1.01  # A timer rounds to whole seconds when it starts, pauses or changes.


@dataclass(frozen=True, slots=True, kw_only=True)
class Alert(Overlay):
    """One alert, or a member's part of a joined light's."""

    alert_id: str
    priority: int
    serial: int = 0
    """The order of arrival: higher than that of every alert that the light had before."""
    timer: str | None = None
    """The entity that a count-down follows."""
    while_on: str | None = None
    """The entity that ends the alert when it is turned off or deleted."""
    text: str = ""
    """What a display's digits show of it."""
    sender: str | None = None
    """The automation or script that showed it: its ID in the registry, or else its entity ID."""


def by_priority(alerts: Iterable[Alert]) -> tuple[Alert, ...]:
    """Return alerts with the one that shows first: the highest, and the newest among equals."""
    return tuple(sorted(alerts, key=attrgetter("priority", "serial"), reverse=True))


def _color(value: Any, kind: Kind) -> Color:
    """Return an alert's color. A light without colors shows its white for any."""
    if kind.has_color or read_color(value, kind) or not (rgb := read_color(value, Kind.RGB)):
        return parse_color(value, kind)
    return () if any(rgb) else (0,) * kind.width


def _pixels(fixture: Fixture, asked: Mapping[str, Any], name: str) -> tuple[int, ...]:
    return parse_pixel_list(asked[ATTR_PIXELS], fixture, name) if ATTR_PIXELS in asked else ()


def _alert_state(light: Fixture, pixels: Sized, asked: Mapping[str, Any]) -> LightState:
    """Return what an alert shows on its pixels. It owes nothing to the light's state."""
    fixture = light.with_pixels(len(pixels)) if pixels else light
    color = _color(asked[ATTR_COLOR], fixture.kind) if ATTR_COLOR in asked else ()
    state = LightState(on=True, brightness=asked.get(ATTR_BRIGHTNESS, 255), color=color)
    effect = asked.get(ATTR_EFFECT, EFFECT_OFF)
    if fold(effect, ATTR_EFFECT, text_limit(fixture)).startswith(("parts", "joined")):
        raise unknown_effect(fixture, effect)  # Those tell states, and make no sense of an alert.
    return with_effect(fixture, state, effect)


def _counting_down(alert: Alert, gone: float, left_s: float, now: float) -> Alert:
    """Return an alert as a count-down that has a share behind it, and ends after the time left."""
    run = EffectRun(COUNTDOWN, (1 - gone) / left_s).at_cycles(gone, now)
    return replace(alert, run=run, ends=now + left_s)


def synced_with_timer(alert: Alert, timer: State | None, now: float) -> Alert | None:
    """Return a count-down as its timer stands, or None if that neither runs nor is paused."""
    if timer is None or (left_s := time_left(timer, dt_util.utcnow())) <= 0:
        return None
    whole = dt_util.parse_duration(str(timer.attributes.get(ATTR_DURATION)))
    whole_s = max(whole.total_seconds() if whole else 0, left_s)
    gone, shown = 1 - left_s / whole_s, alert.run.cycles(now) if alert.run else 0.0
    if shown < 1 and abs(shown - gone) * whole_s < _TIMER_SLACK_S:
        gone = shown
    return _counting_down(alert, gone, NEVER if timer.state == STATE_PAUSED else left_s, now)


def _while_on(hass: HomeAssistant, asked: Mapping[str, Any]) -> str | None:
    entity_id: str | None = asked.get(ATTR_WHILE_ON)
    if entity_id and not hass.states.is_state(entity_id, STATE_ON):
        raise EtekError("not_on", entity_id=entity_id)
    return entity_id


def alert_of(
    hass: HomeAssistant, fixture: Fixture, asked: Mapping[str, Any], name: str, now: float
) -> Alert:
    """Return the alert that show_alert asks for. The name is the light's, for errors.

    Without an ID it gets one from its content, so that only repeating it replaces it.
    """
    pixels = _pixels(fixture, asked, name)
    state, priority = _alert_state(fixture, pixels, asked), asked[ATTR_PRIORITY]
    span_s = asked.get(ATTR_DURATION, NEVER)
    content = (state.color, state.brightness, asked.get(ATTR_EFFECT), priority, span_s, *pixels)
    while_on = _while_on(hass, asked)
    checksum = crc32((repr(content) + (while_on or "")).encode())
    alert_id = asked.get(ATTR_ALERT_ID, f"alert_{checksum:08x}")
    return Alert(
        alert_id=alert_id,
        priority=priority,
        state=state,
        ends=now + span_s,
        pixels=pixels,
        while_on=while_on,
    )


def countdown_of(
    hass: HomeAssistant, fixture: Fixture, asked: Mapping[str, Any], name: str, now: float
) -> Alert:
    """Return the alert that show_countdown asks for. The name is the light's, for errors."""
    if (ATTR_DURATION in asked) == (ATTR_TIMER in asked):
        raise EtekError("duration_or_timer")
    timer, pixels = asked.get(ATTR_TIMER), _pixels(fixture, asked, name)
    alert = Alert(
        alert_id=asked.get(ATTR_ALERT_ID, timer or "countdown"),
        priority=asked[ATTR_PRIORITY],
        state=_alert_state(fixture, pixels, asked),
        pixels=pixels,
        timer=timer,
        while_on=_while_on(hass, asked),
    )
    if timer is None:
        return _counting_down(alert, 0, asked[ATTR_DURATION], now)
    if (state := hass.states.get(timer)) is None:
        raise EtekError("unknown_timer", entity_id=timer)
    if (countdown := synced_with_timer(alert, state, now)) is None:
        raise EtekError("timer_idle", entity_id=timer)
    return countdown
