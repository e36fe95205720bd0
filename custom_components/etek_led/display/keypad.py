"""Tracks which of a display's keys are fitted, and passes their events to the entities."""

from collections.abc import Callable

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback

from ..const import CONF_FITTED_KEYS, CONF_KEYS
from ..engine.gestures import Gesture, KeyEvent
from ..registry import registered_entity
from ..settings.display import board_of, chip_of, display_options

FEW_KEYS = 6
"""The most keys that a bare chip can have and still be taken to have them all fitted."""

_ENDS = {Gesture.PRESS_START: Gesture.PRESS_END, Gesture.LONG_PRESS_START: Gesture.LONG_PRESS_END}


def key_id(number: int) -> str:
    """Return the end of a key's unique ID."""
    return f"key_{number}"


class Keypad:
    """A display's fitted keys, and the listeners of their events.

    Unless its keys are listed or known, a chip gains each one as it is first pressed.
    Each start that is passed on gets one end, while its entity is still available: core's
    triggers ignore a change from unavailable.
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
        self._paused = False
        self._ends_due: dict[int, list[Gesture]] = {}
        """The ends that are still to come, for each key that was pressed since the last pause."""

    @callback
    def async_pause(self) -> None:
        """End every press and hold now, and pass nothing on: the entities are about to go."""
        self._paused = True
        due, self._ends_due = self._ends_due, {}
        for number, ends in due.items():
            for end in ends:
                self._async_pass_on(number, KeyEvent(end))

    @callback
    def async_resume(self) -> None:
        """Pass events on again, from each key's next press."""
        self._paused = self._entry.state is ConfigEntryState.UNLOAD_IN_PROGRESS

    @callback
    def async_handle_event(self, number: int, event: KeyEvent) -> None:
        """Take a key's event from the runner, unless it is of a press that a pause has cut."""
        if event.gesture is Gesture.PRESS_START and not self._paused:
            self._ends_due[number] = []
        if (ends := self._ends_due.get(number)) is None:
            return
        if event.gesture in _ENDS:
            ends.append(_ENDS[event.gesture])
        elif event.gesture in ends:
            ends.remove(event.gesture)
        self._async_pass_on(number, event)

    @callback
    def _async_pass_on(self, number: int, event: KeyEvent) -> None:
        """Pass a key's event to its entity, which is added first if the key is new."""
        # An entity that is added while the entry unloads would be left behind.
        loaded = self._entry.state is ConfigEntryState.LOADED
        if number not in self.fitted and loaded and self.on_fitted:
            self.fitted.add(number)
            self.on_fitted(number)
        if listener := self.listeners.get(number):
            listener(event)
