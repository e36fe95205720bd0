"""The notify entity of a display."""

from typing import override

from homeassistant.components.notify import NotifyEntity
from homeassistant.components.notify.const import ATTR_MESSAGE
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import ATTR_TEXT
from .display.alerts import checked_text
from .display.coordinator import DisplayConfigEntry, DisplayCoordinator
from .entity import EtekEntity
from .errors import translating
from .lights.alert_model import Caller

PARALLEL_UPDATES = 0


async def async_setup_entry(
    _hass: HomeAssistant,
    entry: DisplayConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the notify entity."""
    async_add_entities([DisplayNotifier(entry.runtime_data, "notify")])


class DisplayNotifier(EtekEntity[DisplayCoordinator], NotifyEntity):
    """The entity that shows a notification, as show_text does a text. It takes no title."""

    _attr_name = None

    @override
    async def async_send_message(self, message: str, title: str | None = None) -> None:
        with translating(ServiceValidationError):
            fields = {ATTR_TEXT: checked_text(message, ATTR_MESSAGE)}
        await self.coordinator.async_show_notice(fields, Caller(self._context))
