"""Look-ups in Home Assistant's registries."""

from homeassistant.helpers import device_registry as dr


def device_of(hass, entry):
    """Return the ID of an entry's first device, which is its chip."""
    return dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)[0].id
