"""Times the outages of ESPHome devices, and raises one repair for a device that stays offline."""

from collections.abc import Mapping
from datetime import timedelta

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.helpers.singleton import singleton
from homeassistant.util.hass_dict import HassKey

from .buses import async_get_buses
from .const import CONF_BUS, DOMAIN
from .engine.errors import EtekError
from .issues import async_delete_issues, async_set_issue, async_update_issue
from .names import device_name
from .nodes import Node, async_node_of
from .settings.bus import adapter_of

DATA_OUTAGES: HassKey[NodeOutages] = HassKey(f"{DOMAIN}_node_outages")

OFFLINE_S = 300.0
"""How long a device is offline before it gets a repair. An update takes less."""
RECONNECT_S = 5.0
"""How long a device that is back may lack its actions. Core lists them after it has connected."""
CHECK_INTERVAL = timedelta(seconds=5)

_OFFLINE = "offline_"
_RUNNING = {ConfigEntryState.LOADED, ConfigEntryState.SETUP_RETRY}


def _node_of(hass: HomeAssistant, entry: ConfigEntry) -> Node | None:
    return async_node_of(hass, adapter_of(entry.data)) if CONF_BUS in entry.data else None


@callback
def async_used_nodes(hass: HomeAssistant) -> dict[Node, list[ConfigEntry]]:
    """Return the devices that our enabled entries are on, each with those entries."""
    used: dict[Node, list[ConfigEntry]] = {}
    for entry in hass.config_entries.async_entries(DOMAIN, include_disabled=False):
        if node := _node_of(hass, entry):
            used.setdefault(node, []).append(entry)
    return used


class NodeOutages:
    """The outages of the devices in use, which outlast the reloads and retries of our entries.

    A device is offline while core has no connection to it, or while it answers none of its chips.
    """

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._offline_since: dict[str, float] = {}
        """When each present outage began, by the ID of ESPHome's entry."""
        self._back_since: dict[str, float] = {}
        """When each outage ended, for as long as its device counts as reconnecting."""
        self._unanswered: set[str] = set()
        """The IDs of our entries whose calls a connected device does not answer."""
        self._postponed: dict[str, EtekError] = {}
        """The errors that become repairs unless they end with the reconnecting, by entry ID."""
        self._stop_checking: CALLBACK_TYPE | None = None

    @callback
    def async_report(self, entry: ConfigEntry, error: EtekError | None) -> None:
        """Take a chip's present error, and update its own repair and its device's."""
        self._unanswered.discard(entry.entry_id)
        self._postponed.pop(entry.entry_id, None)
        if node := _node_of(self._hass, entry):
            if error and node.online and error.key in {"node_offline", "node_silent"}:
                self._unanswered.add(entry.entry_id)
            self.async_refresh()
            if error and error.key == "no_package" and node.entry_id in self._back_since:
                self._postponed[entry.entry_id], error = error, None
        async_update_issue(self._hass, entry, device_name(self._hass, entry), error)

    @callback
    def async_refresh(self, _cause: object = None) -> None:
        """Look at each device in use, and raise or clear its repair."""
        used = async_used_nodes(self._hass)
        for node, entries in used.items():
            self._async_check(node, entries)
        self._forget_unused(used)
        ongoing = {_OFFLINE + node_id for node_id in self._offline_since}
        async_delete_issues(self._hass, _OFFLINE, but=ongoing)
        states = {entry.state for entries in used.values() for entry in entries}
        self._async_set_checking(wanted=bool(states & _RUNNING) and not self._hass.is_stopping)

    @callback
    def _async_check(self, node: Node, entries: list[ConfigEntry]) -> None:
        now, node_id = async_get_buses(self._hass).clock.now(), node.entry_id
        if not node.online or all(entry.entry_id in self._unanswered for entry in entries):
            if now - self._offline_since.setdefault(node_id, now) >= OFFLINE_S:
                error = EtekError("node_offline", bus=node.adapter.path)
                async_set_issue(self._hass, _OFFLINE + node_id, node.adapter.label, error)
        elif self._offline_since.pop(node_id, None) is not None:
            self._back_since[node_id] = now
        elif now - self._back_since.get(node_id, now) >= RECONNECT_S:
            del self._back_since[node_id]
            for entry in entries:
                postponed = self._postponed.pop(entry.entry_id, None)
                # An entry that is not loaded reports again at its next try.
                if postponed and entry.state is ConfigEntryState.LOADED:
                    async_update_issue(self._hass, entry, device_name(self._hass, entry), postponed)

    def _forget_unused(self, used: Mapping[Node, object]) -> None:
        for times in (self._offline_since, self._back_since):
            for node_id in times.keys() - {node.entry_id for node in used}:
                del times[node_id]

    @callback
    def _async_set_checking(self, *, wanted: bool) -> None:
        """Start or stop the timer. Core fires no event when a device connects or disconnects."""
        if wanted and not self._stop_checking:
            self._stop_checking = async_track_time_interval(
                self._hass, self.async_refresh, CHECK_INTERVAL, cancel_on_shutdown=True
            )
        elif self._stop_checking and not wanted:
            self._stop_checking()
            self._stop_checking = None


@callback
@singleton(DATA_OUTAGES)
def async_get_outages(hass: HomeAssistant) -> NodeOutages:
    """Return the outages."""
    return NodeOutages(hass)
