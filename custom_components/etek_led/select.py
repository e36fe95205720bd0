"""The select entity for what a display's digits show."""

from typing import override

from homeassistant.components.select import SelectEntity
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .display.coordinator import DisplayConfigEntry, DisplayCoordinator
from .display.state import Source
from .engine.errors import EtekError
from .entity import EtekEntity
from .errors import translated
from .names import device_name
from .settings.display import entities_of

PARALLEL_UPDATES = 0


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: DisplayConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the select."""
    async_add_entities([SourceSelect(entry.runtime_data, "content")])


class SourceSelect(EtekEntity[DisplayCoordinator], SelectEntity):
    """The choice between the text, the time, and the entities' readings."""

    _attr_translation_key = "content"
    _attr_options = [source.value for source in Source]  # noqa: RUF012

    @property
    @override
    def current_option(self) -> str:
        return self.coordinator.state.source.value

    @override
    async def async_select_option(self, option: str) -> None:
        if option == Source.ENTITY and not entities_of(self.coordinator.options):
            name = device_name(self.hass, self.coordinator.config_entry)
            error = EtekError("no_source_entity", name=name)
            raise translated(ServiceValidationError, error)
        await self._async_write_after(self.coordinator.async_set_content(source=Source(option)))
