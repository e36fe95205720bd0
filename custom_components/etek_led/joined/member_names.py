"""Keeps the stored names of a joined light's members up to date, for its repairs."""

from collections.abc import Mapping
from contextlib import ExitStack
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import CONF_LIGHTS, CONF_NAME
from homeassistant.core import CALLBACK_TYPE, Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er

from ..const import CONF_ENTRY_ID, CONF_SUBENTRY_ID
from ..names import light_name


@callback
def async_follow_member_names(hass: HomeAssistant, entry: ConfigEntry) -> CALLBACK_TYPE:
    """Keep a joined light's members stored under their names, which outlast a removed one."""

    def renamed(member: Mapping[str, str]) -> Mapping[str, str]:
        chip = hass.config_entries.async_get_entry(member[CONF_ENTRY_ID])
        if chip is None or (subentry_id := member[CONF_SUBENTRY_ID]) not in chip.subentries:
            return member
        return {**member, CONF_NAME: light_name(hass, chip, subentry_id)}

    @callback
    def is_renaming(data: Mapping[str, Any]) -> bool:
        return not {"name", "name_by_user"}.isdisjoint(data.get("changes", ()))

    @callback
    def store(_event: Event[Any] | None = None) -> None:
        if entry.state is not ConfigEntryState.LOADED:
            return
        members = list(map(renamed, entry.data[CONF_LIGHTS]))
        hass.config_entries.async_update_entry(entry, data={**entry.data, CONF_LIGHTS: members})

    listening = ExitStack()
    listening.callback(entry.async_on_state_change(store))
    listening.callback(hass.bus.async_listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, store, is_renaming))
    listening.callback(hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, store, is_renaming))
    return listening.close
