"""Look-ups in Home Assistant's registries."""

from homeassistant.helpers import device_registry as dr, issue_registry as ir


def device_of(hass, entry):
    """Return the ID of an entry's first device, which is its chip."""
    return dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)[0].id


def issues(hass):
    """Return the translation key of each repair issue."""
    return [issue.translation_key for issue in ir.async_get(hass).issues.values()]
