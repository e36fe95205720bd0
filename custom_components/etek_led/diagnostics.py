"""Diagnostics. Nothing here is secret: there are no credentials, and no network addresses."""

from typing import Any

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant

from .coordinator import EtekConfigEntry


async def async_get_config_entry_diagnostics(
    _hass: HomeAssistant, entry: EtekConfigEntry
) -> dict[str, Any]:
    """Return the settings, and what is known of the chip."""
    settings = {
        "title": entry.title,
        "data": dict(entry.data),
        "options": dict(entry.options),
        "subentries": {
            key: {"title": part.title, "type": part.subentry_type, **part.data}
            for key, part in entry.subentries.items()
        },
    }
    if entry.state is not ConfigEntryState.LOADED:
        return settings | {"error": entry.reason}
    coordinator = entry.runtime_data
    status = coordinator.data
    return settings | {
        "error": status.error and str(status.error),
        "counters": {"bus_errors": status.bus_errors, "recoveries": status.recoveries},
        "adapter": coordinator.worker.link.describe(),
        **await coordinator.async_describe(),
    }
