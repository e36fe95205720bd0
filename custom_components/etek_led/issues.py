"""Repair issues, for what only the user can mend. Each goes away with its cause."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .engine.errors import EtekError

FIXABLE = frozenset({"other_adapter", "other_gpio_chip"})
"""The issues that have a dialog, in repairs.py."""
WARNINGS = frozenset({"node_unencrypted"})
"""The issues of a chip that works."""
NEEDS_USER = frozenset(
    {
        *FIXABLE,
        *WARNINGS,
        "address_held",
        "line_held",
        "member_changed",
        "member_removed",
        "no_bus",
        "no_device",
        "no_device_file",
        "no_package",
        "no_permission",
        "node_offline",
        "node_protocol",
        "node_removed",
        "wrong_identity",
    }
)


@callback
def async_update_issue(hass: HomeAssistant, entry: ConfigEntry, error: EtekError | None) -> None:
    """Raise, change or clear an entry's one issue."""
    if error is None or error.key not in NEEDS_USER:
        ir.async_delete_issue(hass, DOMAIN, entry.entry_id)
    else:
        async_set_issue(hass, entry.entry_id, entry.title, error)


@callback
def async_set_issue(hass: HomeAssistant, issue_id: str, name: str, error: EtekError) -> None:
    """Raise or change an issue about a chip or a device of this name."""
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        is_fixable=error.key in FIXABLE,
        severity=ir.IssueSeverity.WARNING if error.key in WARNINGS else ir.IssueSeverity.ERROR,
        translation_key=error.key,
        translation_placeholders=error.placeholders | {"name": name},
    )
