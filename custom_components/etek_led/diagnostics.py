"""An entry's diagnostics. There are no credentials, and an ESPHome device's MAC is left out."""

from typing import Any

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant

from .const import CONF_ADAPTER_PLACE, CONF_BUS
from .coordinator.entry import EtekConfigEntry
from .nodes import is_remote
from .settings.bus import adapter_of


async def async_get_config_entry_diagnostics(
    _hass: HomeAssistant, entry: EtekConfigEntry
) -> dict[str, Any]:
    """Return the settings, and what is known of the chip."""
    remote = CONF_BUS in entry.data and is_remote(adapter_of(entry.data))
    settings = {
        "title": entry.title,
        "data": async_redact_data(dict(entry.data), [CONF_ADAPTER_PLACE] * remote),
        "options": dict(entry.options),
        "subentries": {
            key: {"title": subentry.title, "type": subentry.subentry_type, **subentry.data}
            for key, subentry in entry.subentries.items()
        },
    }
    if entry.state is not ConfigEntryState.LOADED:
        return settings | {"error": entry.reason}
    coordinator = entry.runtime_data
    error = coordinator.data.error
    return settings | {"error": error and str(error)} | await coordinator.async_get_diagnostics()
