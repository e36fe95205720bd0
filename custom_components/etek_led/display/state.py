"""What a display has been told to show, and the schema that it is stored with."""

from dataclasses import dataclass
from enum import StrEnum

from homeassistant.const import MAX_LENGTH_STATE_STATE
import voluptuous as vol

from ..engine.chips.displays import Led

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
    """The subentry IDs of the indicators that are on."""
    entities: tuple[str, ...] | None = None
    """The entities that the settings last named. A difference from them is a new choice."""


_LED = vol.All([int], vol.Length(2, 2), vol.Coerce(tuple))
STATE_SCHEMA = vol.Schema(
    {
        "on": bool,
        "brightness": vol.All(int, vol.Range(1, 255)),
        "source": vol.Coerce(Source),
        "text": vol.All(str, vol.Length(max=MAX_TEXT)),
        "segments": vol.Maybe(vol.All([_LED], vol.Coerce(tuple))),
        "indicators": vol.All([str], vol.Coerce(tuple)),
        "entities": vol.Maybe(vol.All([str], vol.Coerce(tuple))),
    },
    extra=vol.REMOVE_EXTRA,
)
