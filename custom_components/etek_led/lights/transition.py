"""Refuses a transition of core's actions that is not a number.

Core lets NaN through. It turns infinity into the end of its range, so that shows only in the event
that it fires for the call.
"""

from collections.abc import Mapping
import math
from typing import Any, NamedTuple

from homeassistant.components.light.const import ATTR_TRANSITION
from homeassistant.const import ATTR_SERVICE_DATA, EVENT_CALL_SERVICE
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..quantities import SECONDS, Quantity, as_in_yaml

TRANSITION = Quantity(SECONDS, 0, 6553, bounded=False)  # Core's range, to which it clamps.

_HAND_ON_S = 1
"""How long a call may take to reach a light, through groups and scenes."""


class _InfiniteCall(NamedTuple):
    """The last call with an infinite transition."""

    context: Context
    given: float
    time: float


_DATA_INFINITE: HassKey[_InfiniteCall] = HassKey(f"{DOMAIN}_infinite_transition")


def _given(data: Mapping[str, Any]) -> Any:
    return as_in_yaml(data.get(ATTR_SERVICE_DATA, {}).get(ATTR_TRANSITION))


@callback
def async_watch_transitions(hass: HomeAssistant) -> None:
    """Take note of calls whose transition is infinite."""

    @callback
    def is_infinite(data: Mapping[str, Any]) -> bool:
        return _given(data) in (math.inf, -math.inf)

    @callback
    def note(event: Event) -> None:
        hass.data[_DATA_INFINITE] = _InfiniteCall(
            event.context, _given(event.data), hass.loop.time()
        )

    hass.bus.async_listen(EVENT_CALL_SERVICE, note, is_infinite)


def check_transition(
    hass: HomeAssistant, context: Context | None, asked: Mapping[str, Any]
) -> None:
    """Raise an EtekError if the fields of light.turn_on or turn_off came with NaN or infinity."""
    if (span_s := asked.get(ATTR_TRANSITION)) is None:
        return
    call = hass.data.get(_DATA_INFINITE)
    is_this_call = call and call.context == context and hass.loop.time() < call.time + _HAND_ON_S
    if call and is_this_call and span_s == min(max(call.given, TRANSITION.low), TRANSITION.high):
        span_s = call.given
    if not math.isfinite(span_s):
        TRANSITION.read(span_s, ATTR_TRANSITION)
