"""What an ET6220 has been told to show, and the text that comes of it."""

from dataclasses import dataclass
from enum import StrEnum

from homeassistant.components.sensor import async_rounded_state
from homeassistant.const import MAX_LENGTH_STATE_STATE, STATE_UNAVAILABLE, STATE_UNKNOWN, Platform
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util
import voluptuous as vol

from .engine.chips.et6220 import Led
from .engine.chips.wiring import Wiring
from .engine.render.readout import fit_state

MAX_TEXT = MAX_LENGTH_STATE_STATE


class Source(StrEnum):
    """Where the digits' content comes from."""

    TEXT = "text"
    CLOCK = "clock"
    ENTITY = "entity"


@dataclass(frozen=True, slots=True)
class DisplayState:
    """Everything about a display that outlasts a restart."""

    on: bool = True
    brightness: int = 255
    source: Source = Source.TEXT
    text: str = ""
    segments: tuple[Led, ...] | None = None
    """The raw matrix, while it takes the place of the source."""
    indicators: tuple[str, ...] = ()
    """The subentry IDs of those that are on."""


_LED = vol.All([int], vol.Length(2, 2), vol.Coerce(tuple))
STATE_SCHEMA = vol.Schema(
    {
        "on": bool,
        "brightness": vol.All(int, vol.Range(1, 255)),
        "source": vol.Coerce(Source),
        "text": vol.All(str, vol.Length(max=MAX_TEXT)),
        "segments": vol.Maybe(vol.All([_LED], vol.Coerce(tuple))),
        "indicators": vol.All([str], vol.Coerce(tuple)),
    },
    extra=vol.REMOVE_EXTRA,
)


def clock_text(wiring: Wiring, clock_format: str) -> str:
    """Return the time in Home Assistant's zone, with seconds if there is room."""
    now = dt_util.now()
    hour = f"{(now.hour - 1) % 12 + 1:2}" if clock_format == "12" else f"{now.hour:02}"
    return f"{hour}:{now:%M:%S}" if len(wiring.digits) >= 6 else f"{hour}:{now:%M}"


def entity_text(hass: HomeAssistant, wiring: Wiring, entity_id: str) -> str:
    """Return an entity's state, a sensor's with the precision that its dialog shows."""
    state, width = hass.states.get(entity_id), len(wiring.digits)
    if state is None or state.state in {STATE_UNAVAILABLE, STATE_UNKNOWN}:
        return "-" * width
    is_sensor = state.domain == Platform.SENSOR
    text = async_rounded_state(hass, entity_id, state) if is_sensor else state.state
    return fit_state(text, width, has_dot=wiring.has_dot)
