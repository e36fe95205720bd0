"""Follows ESPHome's devices: offers those with a package, and warns of those without a key."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    SOURCE_INTEGRATION_DISCOVERY,
    ConfigEntry,
    ConfigEntryChange,
)
from homeassistant.const import (
    ATTR_DOMAIN,
    EVENT_SERVICE_REGISTERED,
    EVENT_SERVICE_REMOVED,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import discovery_flow
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.singleton import singleton
from homeassistant.util.hass_dict import HassKey

from .const import CONF_ADAPTER_PLACE, CONF_BUS, CONF_TRANSPORT, DOMAIN
from .engine.bus.remote.protocol import DISPLAY, I2C
from .engine.errors import EtekError
from .issues import async_delete_issues, async_set_issue
from .node_outages import async_get_outages, async_used_nodes
from .nodes import ESPHOME, async_nodes
from .settings.bus import adapter_of, bus_data
from .settings.display import display_id, wires_data

DATA_WATCHER: HassKey[NodeWatcher] = HassKey(f"{DOMAIN}_node_watch")

OFFER_STEPS = ("discovered_bus", "discovered_display")
_NO_KEY = "no_key_"


def offer_id(data: Mapping[str, Any]) -> str:
    """Return the unique ID of an offer: that of the display, or of a whole bus."""
    return display_id(data) if CONF_TRANSPORT in data else adapter_of(data).identity


class NodeWatcher:
    """Keeps the discovery offers, the warnings and the outages of ESPHome devices up to date.

    It refreshes whenever an entry or an action of ESPHome, or an entry of ours, has changed.
    """

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        entries = hass.config_entries.async_entries(ESPHOME)
        self._macs = {entry.entry_id: entry.unique_id for entry in entries}
        async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._async_entry_changed)
        for event_type in (EVENT_SERVICE_REGISTERED, EVENT_SERVICE_REMOVED):
            hass.bus.async_listen(event_type, self._async_refresh, self._is_esphome)
        self._async_refresh()

    @staticmethod
    @callback
    def _is_esphome(data: Mapping[str, Any]) -> bool:
        return bool(data[ATTR_DOMAIN] == ESPHOME)

    @callback
    def _async_entry_changed(self, _change: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry.domain == ESPHOME:
            old, self._macs[entry.entry_id] = self._macs.get(entry.entry_id), entry.unique_id
            if old and entry.unique_id and old != entry.unique_id:
                self._async_follow_replacement(old, entry.unique_id)
        if entry.domain in {DOMAIN, ESPHOME}:
            self._async_refresh()

    @callback
    def _async_follow_replacement(self, old_mac: str, mac: str) -> None:
        """Move the chips to the board that the user has migrated an ESPHome entry to."""
        entries = self._hass.config_entries
        for entry in entries.async_entries(DOMAIN):
            if entry.unique_id and entry.data.get(CONF_ADAPTER_PLACE) == old_mac:
                entries.async_update_entry(
                    entry,
                    unique_id=entry.unique_id.replace(old_mac, mac),
                    data={**entry.data, CONF_ADAPTER_PLACE: mac},
                )

    @callback
    def _async_refresh(self, _cause: object = None) -> None:
        self._async_update_offers()
        self._async_update_warnings()
        async_get_outages(self._hass).async_refresh()

    @callback
    def _async_update_offers(self) -> None:
        hass, offers = self._hass, {}
        for package, data_of in ((I2C, bus_data), (DISPLAY, wires_data)):
            for node in async_nodes(hass, package):
                data = data_of(node.adapter)
                offers[offer_id(data)] = data
        for entry in hass.config_entries.async_entries(DOMAIN):
            # An ignored offer is an entry with the offer's unique ID.
            offers.pop(
                offer_id(entry.data) if CONF_BUS in entry.data else entry.unique_id or "", None
            )
        for flow in hass.config_entries.flow.async_progress_by_handler(DOMAIN):
            if flow.get("step_id") in OFFER_STEPS and flow["context"]["unique_id"] not in offers:
                hass.config_entries.flow.async_abort(flow["flow_id"])
        for data in offers.values():  # Core drops those that are on offer already.
            discovery_flow.async_create_flow(
                hass, DOMAIN, {"source": SOURCE_INTEGRATION_DISCOVERY}, data
            )

    @callback
    def _async_update_warnings(self) -> None:
        hass = self._hass
        nodes = async_used_nodes(hass)
        open_nodes = {_NO_KEY + n.entry_id: n.adapter for n in nodes if not n.encrypted}
        async_delete_issues(hass, _NO_KEY, but=open_nodes)
        for issue_id, adapter in open_nodes.items():
            warning = EtekError("node_unencrypted", bus=adapter.path)
            async_set_issue(hass, issue_id, adapter.label, warning)


@callback
@singleton(DATA_WATCHER)
def async_watch_nodes(hass: HomeAssistant) -> NodeWatcher:
    """Start following the devices, unless that has been done."""
    return NodeWatcher(hass)
