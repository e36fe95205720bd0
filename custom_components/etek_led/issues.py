"""Repair issues, for what only the user can mend. Each goes away once the chip answers."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .engine.errors import EtekError

FIXABLE = frozenset({"other_adapter", "other_gpio_chip"})
"""The issues that have a dialog, in repairs.py."""
NEEDS_USER = frozenset(
    {
        *FIXABLE,
        "address_held",
        "line_held",
        "no_bus",
        "no_device",
        "no_device_file",
        "no_permission",
        "wrong_identity",
    }
)


@callback
def async_update_issue(hass: HomeAssistant, entry: ConfigEntry, error: EtekError | None) -> None:
    """Raise, change or clear a chip's one issue."""
    if error is None or error.key not in NEEDS_USER:
        ir.async_delete_issue(hass, DOMAIN, entry.entry_id)
        return
    ir.async_create_issue(
        hass,
        DOMAIN,
        entry.entry_id,
        is_fixable=error.key in FIXABLE,
        severity=ir.IssueSeverity.ERROR,
        translation_key=error.key,
        translation_placeholders=error.placeholders | {"name": entry.title},
    )
