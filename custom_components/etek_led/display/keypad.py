"""Tracks which of a display's keys are fitted, and passes their events to the entities."""

from collections.abc import Callable

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback

from ..const import CONF_FITTED_KEYS, CONF_KEYS
from ..engine.gestures import KeyEvent
from ..registry import registered_entity
from ..settings.display import board_of, chip_of, display_options

FEW_KEYS = 6
"""The most keys that a bare chip can have and still be taken to have them all fitted."""


def key_id(number: int) -> str:
    """Return the end of a key's unique ID."""
    return f"key_{number}"


class Keypad:
    """A display's fitted keys, and the listeners of their events.

    Unless its keys are listed or known, a chip gains each one as it is first pressed.
    """

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        options, keys = display_options(entry), chip_of(entry.data).keys
        listed = sorted(options[CONF_FITTED_KEYS])
        self.watched: list[int] = (listed or list(keys)) if options[CONF_KEYS] else []
        known = listed or board_of(entry.data) or len(keys) <= FEW_KEYS
        self.fitted = {
            number
            for number in self.watched
            if known or registered_entity(hass, entry, Platform.EVENT, key_id(number))
        }
        self._entry = entry
        self.listeners: dict[int, Callable[[KeyEvent], None]] = {}
        self.on_fitted: Callable[[int], None] | None = None

    @callback
    def async_handle_event(self, number: int, event: KeyEvent) -> None:
        """Pass a key's event to its entity, which is added first if the key is new."""
        # An entity that is added while the entry unloads would be left behind.
        loaded = self._entry.state is ConfigEntryState.LOADED
        if number not in self.fitted and loaded and self.on_fitted:
            self.fitted.add(number)
            self.on_fitted(number)
        if listener := self.listeners.get(number):
            listener(event)
