"""The three types of config entry, told apart by their data."""

from enum import Enum, auto

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_LIGHTS, CONF_MODEL

from ..engine.chips.displays import CHIPS


class EntryType(Enum):
    """What a config entry stands for. Each has its own coordinator, forms and view in the card."""

    LED_CHIP = auto()
    DISPLAY = auto()
    JOINED = auto()


def type_of(entry: ConfigEntry) -> EntryType:
    """Return an entry's type."""
    if CONF_LIGHTS in entry.data:
        return EntryType.JOINED
    return EntryType.DISPLAY if entry.data.get(CONF_MODEL) in CHIPS else EntryType.LED_CHIP
