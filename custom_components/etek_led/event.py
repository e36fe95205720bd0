"""The event entities for a display chip's keys."""

from typing import override

from homeassistant.components.event import EventEntity
from homeassistant.components.event.const import ATTR_EVENT_TYPE, EventDeviceClass
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .display.coordinator import DisplayConfigEntry, DisplayCoordinator
from .display.keypad import key_id
from .engine.gestures import Gesture, KeyEvent
from .entity import EtekEntity
from .registry import registered_entity

PARALLEL_UPDATES = 0

ATTR_PRESS_COUNT = "press_count"


async def async_setup_entry(
    hass: HomeAssistant,
    entry: DisplayConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the keys that are fitted, now and as they are found, and remove the others."""
    coordinator, registry = entry.runtime_data, er.async_get(hass)
    keypad = coordinator.keypad
    for number in set(coordinator.chip.keys) - keypad.fitted:
        if entity := registered_entity(hass, entry, Platform.EVENT, key_id(number)):
            registry.async_remove(entity.entity_id)
    async_add_entities(KeyEntity(coordinator, number) for number in sorted(keypad.fitted))
    keypad.on_fitted = lambda number: async_add_entities([KeyEntity(coordinator, number)])


class KeyEntity(EtekEntity[DisplayCoordinator], EventEntity):
    """The events of one key."""

    _attr_translation_key = "key"
    _attr_device_class = EventDeviceClass.BUTTON

    def __init__(self, coordinator: DisplayCoordinator, number: int) -> None:
        super().__init__(coordinator, key_id(number))
        self._number = number
        self._attr_event_types = [gesture.value for gesture in Gesture]
        self._attr_translation_placeholders = {"number": str(number)}

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        if self.state_attributes[ATTR_EVENT_TYPE] == Gesture.LONG_PRESS_START:
            self._trigger_event(Gesture.LONG_PRESS_END.value)  # A crash came in mid-hold.
        self.coordinator.keypad.listeners[self._number] = self._async_fire

    @override
    async def async_will_remove_from_hass(self) -> None:
        await super().async_will_remove_from_hass()
        self.coordinator.keypad.listeners.pop(self._number, None)

    @callback
    def _async_fire(self, event: KeyEvent) -> None:
        count = {ATTR_PRESS_COUNT: event.presses} if event.presses else None
        self._trigger_event(event.gesture.value, count)
        self.async_write_ha_state()
