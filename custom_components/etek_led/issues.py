"""Repair issues, for what only the user can mend. Each goes away with its cause."""

from collections.abc import Container

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .engine.errors import EtekError

FIXABLE = frozenset({"other_adapter", "other_gpio_chip"})
"""The issues that have a dialog, in repairs.py."""
WARNINGS = frozenset({"node_unencrypted"})
"""The issues of a chip that works."""
PER_NODE = frozenset({"node_offline", "node_unencrypted"})
"""The issues that an ESPHome device gets once, and its chips do not."""
NEEDS_USER = frozenset(
    {
        *FIXABLE,
        *PER_NODE,
        "address_held",
        "line_held",
        "member_changed",
        "member_removed",
        "no_bus",
        "no_device",
        "no_device_file",
        "no_package",
        "no_permission",
        "node_protocol",
        "node_removed",
        "wrong_identity",
    }
)


@callback
def async_update_issue(
    hass: HomeAssistant, entry: ConfigEntry, name: str, error: EtekError | None
) -> None:
    """Raise, change or clear the one issue of an entry, which the user knows by a name."""
    if error is None or error.key not in NEEDS_USER - PER_NODE:
        async_clear_issue(hass, entry)
    else:
        async_set_issue(hass, entry.entry_id, name, error)


@callback
def async_clear_issue(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Clear an entry's one issue."""
    ir.async_delete_issue(hass, DOMAIN, entry.entry_id)


@callback
def async_set_issue(hass: HomeAssistant, issue_id: str, name: str, error: EtekError) -> None:
    """Raise or change an issue about a chip or a device of this name.

    Core adds the IDs of issues to the diagnostics, so none may name a device.
    """
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        is_fixable=error.key in FIXABLE,
        severity=ir.IssueSeverity.WARNING if error.key in WARNINGS else ir.IssueSeverity.ERROR,
        translation_key=error.key,
        translation_placeholders=error.placeholders | {"name": name},
    )


@callback
def async_delete_issues(hass: HomeAssistant, prefix: str, but: Container[str]) -> None:
    """Clear the issues whose IDs have a prefix, except some."""
    for domain, issue_id in list(ir.async_get(hass).issues):
        if domain == DOMAIN and issue_id.startswith(prefix) and issue_id not in but:
            ir.async_delete_issue(hass, DOMAIN, issue_id)
