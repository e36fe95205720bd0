"""Etek LED drivers: sets up and unloads config entries. docs/architecture.md maps the folders."""

from datetime import datetime

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HassJob, HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.typing import ConfigType

from .blueprints.delivery import async_deliver_blueprints
from .card.resource import async_offer_card, async_serve_card
from .const import DOMAIN
from .coordinator.entry import EntryCoordinator, EtekConfigEntry
from .display.coordinator import DisplayCoordinator
from .engine.errors import EtekError
from .errors import translated
from .issues import async_clear_issue
from .joined.coordinator import JoinedCoordinator
from .lights.coordinator import LedCoordinator
from .lights.transition import async_watch_transitions
from .node_watch import async_watch_nodes
from .services.actions import async_setup_services
from .settings.entry_type import EntryType, type_of
from .websocket import async_setup_websocket

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)

SETUP_RETRY_S = 8

_COORDINATORS: dict[EntryType, type[EntryCoordinator]] = {
    EntryType.LED_CHIP: LedCoordinator,
    EntryType.DISPLAY: DisplayCoordinator,
    EntryType.JOINED: JoinedCoordinator,
}


async def async_setup(hass: HomeAssistant, _config: ConfigType) -> bool:
    """Register the actions, the card and the blueprints, and watch devices and transitions."""
    async_setup_services(hass)
    async_setup_websocket(hass)
    async_watch_nodes(hass)
    async_watch_transitions(hass)
    async_deliver_blueprints(hass)
    await async_serve_card(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: EtekConfigEntry) -> bool:
    """Start an entry's coordinator, and add its entities. A chip is taken over as it is."""
    await async_offer_card(hass, offered=True)
    entry.runtime_data = coordinator = _COORDINATORS[type_of(entry)](hass, entry)
    entry.async_on_unload(entry.add_update_listener(_async_entry_changed))
    try:
        await coordinator.async_start()
    except EtekError as error:
        _async_retry_soon(hass, entry)
        raise translated(ConfigEntryNotReady, error) from None
    coordinator.async_register_devices()
    await hass.config_entries.async_forward_entry_setups(entry, coordinator.platforms)
    return True


@callback
def _async_retry_soon(hass: HomeAssistant, entry: EtekConfigEntry) -> None:
    """Schedule another try at an absent chip. Core's own retries slow down to minutes."""
    attempt = entry.runtime_data

    @callback
    def retry(_now: datetime) -> None:
        if entry.disabled_by:
            async_clear_issue(hass, entry)
        elif entry.state is ConfigEntryState.SETUP_RETRY and entry.runtime_data is attempt:
            hass.config_entries.async_schedule_reload(entry.entry_id)

    async_call_later(hass, SETUP_RETRY_S, HassJob(retry, cancel_on_shutdown=True))


async def async_unload_entry(hass: HomeAssistant, entry: EtekConfigEntry) -> bool:
    """Remove an entry's entities, and stop its coordinator."""
    coordinator = entry.runtime_data
    if unloaded := await hass.config_entries.async_unload_platforms(entry, coordinator.platforms):
        await coordinator.async_unload()
    return unloaded


async def async_remove_entry(hass: HomeAssistant, entry: EtekConfigEntry) -> None:
    """Clean up after a removed entry, which darkens a chip. The card goes with the last entry."""
    await _COORDINATORS[type_of(entry)](hass, entry).async_remove()
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    await async_offer_card(hass, offered=any(other is not entry for other in entries))


async def _async_entry_changed(hass: HomeAssistant, entry: EtekConfigEntry) -> None:
    if entry.state is ConfigEntryState.UNLOAD_IN_PROGRESS:
        return  # Whatever sets the entry up next reads this change too.
    if entry.state is ConfigEntryState.LOADED and not entry.runtime_data.needs_reload:
        await entry.runtime_data.async_apply_entry_update()
    else:
        hass.config_entries.async_schedule_reload(entry.entry_id)
