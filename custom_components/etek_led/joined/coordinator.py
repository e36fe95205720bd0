"""The coordinator of a joined light: it follows the members, and has no chip of its own."""

from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import asdict, replace
from typing import Any, override

from homeassistant.config_entries import (
    SIGNAL_CONFIG_ENTRY_CHANGED,
    ConfigEntry,
    ConfigEntryChange,
)
from homeassistant.const import Platform
from homeassistant.core import Context, Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
import voluptuous as vol

from ..buses import async_get_buses
from ..coordinator.entry import EntryCoordinator, registered
from ..coordinator.store import StateStore, Stored
from ..engine.errors import EtekError
from ..engine.render.light import LightState
from ..engine.runner import Status
from ..issues import async_update_issue
from ..lights.chip_lights import LampBank, async_hold_bank, async_sync_banks
from ..lights.chip_model import Lamp
from ..lights.model import async_tell
from ..lights.storage import STATE
from ..settings.joined import Lineup, join_options, lineup_of, listed_in
from .model import JoinedLamp

_STORED = vol.Schema({vol.Optional("last", default=dict): STATE}, extra=vol.REMOVE_EXTRA)


def _some(names: list[str]) -> str:
    """Return as many names as fit a repair's title."""
    return ", ".join(names if len(names) <= 4 else [*names[:3], "…"])


def _complaint(lineup: Lineup) -> EtekError | None:
    if lineup.removed:
        return EtekError("member_removed", lights=_some(lineup.removed))
    if lineup.changed:
        return EtekError("member_changed", lights=_some(lineup.changed))
    return None


class JoinCoordinator(EntryCoordinator):
    """A joined light. It is available while any of its members is."""

    platforms = (Platform.LIGHT, Platform.NUMBER)

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        super().__init__(hass, entry)
        self.light = JoinedLamp(async_get_buses(hass).clock, self._async_save_options)
        self.entity_ids: dict[Lamp, str] = {}
        self._store = StateStore(hass, entry, self._dump)
        self._saved = self.light.last
        self._listed = entry.data
        self._banks: dict[str, LampBank] = {}
        self._listening = ExitStack()

    def _dump(self) -> Stored:
        return {"last": asdict(self.light.last)}

    @property
    def missing(self) -> list[str]:
        """Return the members that show nothing of it at the moment."""
        driven = set(self.light.lamps)
        return [
            entity_id
            for lamp, entity_id in self.entity_ids.items()
            if lamp not in driven or not lamp.bank.available
        ]

    @override
    async def async_start(self) -> None:
        hass, entry = self.hass, self.config_entry
        last = LightState(**(await self._store.async_load(_STORED))["last"])
        self.light.last = self._saved = replace(last, on=True)
        for entry_id in dict.fromkeys(entry_id for entry_id, _ in listed_in(entry)):
            if chip := hass.config_entries.async_get_entry(entry_id):
                self._banks[entry_id] = bank = async_hold_bank(hass, chip)
                entry.async_on_unload(bank.async_release)
                await bank.async_load()
        async_sync_banks(hass)  # A light that has just been taken out has lost its seat.
        entry.async_on_unload(self._listening.close)
        entry.async_on_unload(
            async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._async_entry_changed)
        )
        entry.async_on_unload(
            hass.bus.async_listen(
                er.EVENT_ENTITY_REGISTRY_UPDATED, self._async_entity_changed, self._is_a_light
            )
        )
        self._async_regroup()

    @callback
    def _async_entry_changed(self, _change: ConfigEntryChange, entry: ConfigEntry) -> None:
        if entry.entry_id in self._banks:
            self._async_regroup()

    @callback
    def _is_a_light(self, data: er.EventEntityRegistryUpdatedData) -> bool:
        entity = er.async_get(self.hass).async_get(data["entity_id"])
        return bool(
            entity and entity.domain == Platform.LIGHT and entity.config_entry_id in self._banks
        )

    @callback
    def _async_entity_changed(self, _event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        self._async_regroup()

    @callback
    def _async_regroup(self) -> None:
        """Follow members that are edited, renamed, disabled or removed."""
        entry, members = self.config_entry, {}
        if self.needs_reload:
            return
        self._listening.close()
        self.entity_ids = {}
        for bank in self._banks.values():
            bank.async_sync()
            bank.watchers.append(self._async_tell)
            self._listening.callback(bank.watchers.remove, self._async_tell)
        lineup = lineup_of(self.hass, entry)
        for entry_id, key in lineup.places:
            lamp = self._banks[entry_id].lamps[key]
            chip = lamp.bank.entry
            entity = registered(self.hass, chip, Platform.LIGHT, key)
            members[lamp] = not (chip.disabled_by or (entity and entity.disabled))
            if entity:
                self.entity_ids[lamp] = entity.entity_id
            lamp.whole = self.light
            self._listening.callback(setattr, lamp, "whole", lamp)
            self._listening.callback(lamp.async_listen(self._async_tell))
        self.light.regroup(lineup.kind, members, join_options(entry))
        async_update_issue(self.hass, entry, _complaint(lineup))
        self._async_tell()

    @callback
    def _async_tell(self, context: Context | None = None) -> None:
        light = self.light
        there = any(lamp.bank.available for lamp in light.lamps)
        if there == (self.data.error is not None):
            self.data = Status(None if there else EtekError("no_member"))
        async_tell([light], context)
        self.async_update_listeners()
        if light.remember() != self._saved:
            self._saved = light.last
            self._store.async_changed()

    @callback
    def _async_save_options(self, options: Mapping[str, Any]) -> None:
        entry = self.config_entry
        self.hass.config_entries.async_update_entry(entry, options={**entry.options, **options})

    @callback
    @override
    def async_register_devices(self) -> None:
        dr.async_get(self.hass).async_get_or_create(
            config_entry_id=self.config_entry.entry_id,
            identifiers=self.device_identifiers(None),
            name=self.config_entry.title,
        )

    @property
    @override
    def needs_reload(self) -> bool:
        return self.config_entry.data != self._listed

    @override
    async def async_update_parts(self) -> None:
        self.async_register_devices()
        self._async_regroup()

    @override
    async def async_unload(self) -> None:
        self._listening.close()
        self._banks = {}
        if self.config_entry.disabled_by:
            async_update_issue(self.hass, self.config_entry, None)
            async_sync_banks(self.hass)
        await self._store.async_flush()

    @override
    async def async_remove(self) -> None:
        async_update_issue(self.hass, self.config_entry, None)
        async_sync_banks(self.hass)
        await self._store.async_remove()

    @override
    async def async_describe(self) -> dict[str, Any]:
        light = self.light
        return self._dump() | {
            "state": asdict(light.state),
            "effect": light.effect,
            "alerts": light.alert_ids,
            "members": list(self.entity_ids.values()),
            "missing": self.missing,
        }
