"""Finds an entry's entities and devices in Home Assistant's registries."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from .const import DOMAIN


def registered_entity(
    hass: HomeAssistant, entry: ConfigEntry, platform: Platform, key: str
) -> er.RegistryEntry | None:
    """Return one of an entry's entities by its subentry ID or its own key."""
    registry = er.async_get(hass)
    entity_id = registry.async_get_entity_id(platform, DOMAIN, f"{entry.entry_id}_{key}")
    return registry.entities[entity_id] if entity_id else None


def device_identifier(entry: ConfigEntry, subentry_id: str | None) -> tuple[str, str]:
    """Return what names the device of a subentry, or the entry's own."""
    return DOMAIN, "_".join(filter(None, (entry.entry_id, subentry_id)))
