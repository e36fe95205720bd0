"""The text entity of a display."""

from typing import Any, override

from homeassistant.components.text import TextEntity
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .display.coordinator import DisplayConfigEntry, DisplayCoordinator
from .display.held import DIGITS_KEY
from .display.state import MAX_TEXT
from .entity import AlertEntity
from .errors import translating
from .lights.alert_model import Caller
from .parsing import parse_matrix, storable

PARALLEL_UPDATES = 0


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: DisplayConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the text."""
    async_add_entities([DisplayText(entry.runtime_data)])


class DisplayText(AlertEntity[DisplayCoordinator], TextEntity):
    """The text that the digits show while the select is on text.

    The display's actions go to it too.
    """

    _attr_translation_key = "text"
    _attr_native_max = MAX_TEXT

    def __init__(self, coordinator: DisplayCoordinator) -> None:
        super().__init__(coordinator, DIGITS_KEY)
        self._model = coordinator.held.digits

    @property
    @override
    def native_value(self) -> str:
        return self.coordinator.state.text

    @override
    async def async_set_value(self, value: str) -> None:
        with translating(ServiceValidationError):
            storable(value, "value")
        await self._async_write_after(self.coordinator.async_change(text=value, segments=None))

    async def async_show_text(self, **fields: Any) -> None:
        """Show a message without an ID for a while, and then what was there."""
        await self.coordinator.async_show_notice(fields, Caller(self._context))

    async def async_set_segments(self, segments: list[Any]) -> None:
        """Show a raw matrix until the text or the select is next set."""
        leds = parse_matrix(segments, self.coordinator.chip, self.coordinator.wiring.grids)
        await self.coordinator.async_set_content(segments=leds)
