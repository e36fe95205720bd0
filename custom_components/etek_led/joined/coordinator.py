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
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_connect
import voluptuous as vol

from ..buses import async_get_buses
from ..coordinator.entry import EntryCoordinator
from ..coordinator.store import StateStore, Stored
from ..engine.errors import EtekError
from ..engine.render.light import LightState
from ..engine.runner import Status
from ..issues import async_clear_issue, async_update_issue
from ..lights.alert_model import async_notify_listeners
from ..lights.chip_lights import ChipLights, async_sync_chip_lights
from ..lights.chip_model import ChipLightModel
from ..lights.storage import STATE_SCHEMA
from ..names import entry_name
from ..registry import device_identifier, registered_entity
from ..settings.joined import Members, joined_options, makeup_of, members_of, stored_members
from .member_names import async_follow_member_names
from .model import JoinedLightModel

_STORE_SCHEMA = vol.Schema(
    {vol.Optional("last", default=dict): STATE_SCHEMA}, extra=vol.REMOVE_EXTRA
)


def _name_list(names: list[str]) -> str:
    """Return as many names as fit a repair's title."""
    return ", ".join(names if len(names) <= 4 else [*names[:3], "…"])


def _issue_of(members: Members) -> EtekError | None:
    if members.removed:
        return EtekError("member_removed", lights=_name_list(members.removed))
    if members.changed:
        return EtekError("member_changed", lights=_name_list(members.changed))
    return None


class JoinedCoordinator(EntryCoordinator):
    """The coordinator of a joined light, which is available while any of its members is."""

    platforms = (Platform.BUTTON, Platform.LIGHT, Platform.NUMBER)

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        super().__init__(hass, entry)
        self.light = JoinedLightModel(hass, async_get_buses(hass).clock, self._async_save_options)
        self.entity_ids: dict[ChipLightModel, str] = {}
        self.unique_ids: list[str] = []
        """The members' unique IDs, as their entities have them."""
        self.missing: list[str] = []
        """The entity IDs of the members that are disabled or unavailable."""
        self._store = StateStore(hass, entry, self._dump)
        self._saved = self.light.last_state
        self._makeup_at_start = makeup_of(entry)
        self._chips: dict[str, ChipLights] = {}
        self._chip_shapes: dict[str, object] = {}
        self._listening = ExitStack()

    def _dump(self) -> Stored:
        return {"last": asdict(self._saved)}

    @override
    async def async_start(self) -> None:
        hass, entry = self.hass, self.config_entry
        last = LightState(**(await self._store.async_load(_STORE_SCHEMA))["last"])
        self._saved = replace(last, on=True)
        for entry_id in dict.fromkeys(entry_id for entry_id, _ in stored_members(entry)):
            if chip := hass.config_entries.async_get_entry(entry_id):
                self._chips[entry_id] = chip_lights = ChipLights.async_hold(hass, chip)
                entry.async_on_unload(chip_lights.async_release)
                await chip_lights.async_load()
        entry.async_on_unload(self._listening.close)
        entry.async_on_unload(async_follow_member_names(hass, entry))
        entry.async_on_unload(
            async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._async_entry_changed)
        )
        entry.async_on_unload(
            hass.bus.async_listen(
                er.EVENT_ENTITY_REGISTRY_UPDATED,
                self._async_update_members,
                self._changes_members,
            )
        )
        self._async_update_members()

    @callback
    def _async_entry_changed(self, _change: ConfigEntryChange, entry: ConfigEntry) -> None:
        if chip_lights := self._chips.get(entry.entry_id):
            chip_lights.async_sync()
            if self._shape_of(chip_lights) != self._chip_shapes.get(entry.entry_id):
                self._async_update_members()

    def _shape_of(self, chip_lights: ChipLights) -> object:
        """Return all that the joined light takes from a chip and from its lights' settings."""
        entry = chip_lights.entry
        shapes = {key: light.fixture.shape for key, light in chip_lights.lights.items()}
        removed = self.hass.config_entries.async_get_entry(entry.entry_id) is None
        return entry.disabled_by, entry.state, removed, shapes

    @callback
    def _changes_members(self, data: er.EventEntityRegistryUpdatedData) -> bool:
        """Tell whether this light or one on its chips has come, been renamed or been disabled."""
        if data["action"] == "update" and not data["changes"].keys() & {"entity_id", "disabled_by"}:
            return False
        entity = er.async_get(self.hass).async_get(data["entity_id"])
        entry_ids = {self.config_entry.entry_id, *self._chips}
        return bool(
            entity and entity.domain == Platform.LIGHT and entity.config_entry_id in entry_ids
        )

    @callback
    def _async_update_members(self, _cause: object = None) -> None:
        """Follow members that are edited, renamed, disabled or removed."""
        entry, enabled = self.config_entry, {}
        if self.needs_reload:
            return
        self._listening.close()
        self.entity_ids, self.unique_ids = {}, []
        # A light that has just been taken out has lost its membership too.
        async_sync_chip_lights(self.hass)
        for entry_id, chip_lights in self._chips.items():
            self._chip_shapes[entry_id] = self._shape_of(chip_lights)
            listeners = chip_lights.chip.health_listeners
            listeners.append(self._async_health_changed)
            self._listening.callback(listeners.remove, self._async_health_changed)
        members = members_of(self.hass, entry)
        for entry_id, subentry_id in members.pixel_ranges:
            member = self._chips[entry_id].lights[subentry_id]
            chip = member.chip.entry
            entity = registered_entity(self.hass, chip, Platform.LIGHT, subentry_id)
            enabled[member] = not (chip.disabled_by or (entity and entity.disabled))
            if entity:
                self.entity_ids[member] = entity.entity_id
                self.unique_ids.append(entity.unique_id)
            member.parent = self.light
            self._listening.callback(setattr, member, "parent", None)
            self._listening.callback(member.async_listen(self._async_member_changed))
        self.light.set_members(members.kind, enabled, joined_options(entry), self._saved)
        async_update_issue(self.hass, entry, entry_name(self.hass, entry), _issue_of(members))
        self._async_health_changed()

    @callback
    def _async_health_changed(self) -> None:
        present = {member for member in self.light.enabled_members if member.chip.available}
        self.missing = [name for member, name in self.entity_ids.items() if member not in present]
        if bool(present) == (self.data.error is not None):
            self.data = Status(None if present else EtekError("no_member"))
        self._async_member_changed()

    @callback
    def _async_member_changed(self, context: Context | None = None) -> None:
        """Write the joined light's state, and save what it would come back on with."""
        light = self.light
        async_notify_listeners([light], context)
        self.async_update_listeners()
        if light.update_last_state() != self._saved:
            self._saved = light.last_state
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
            identifiers={device_identifier(self.config_entry, None)},
            name=self.config_entry.title,
        )

    @property
    @override
    def needs_reload(self) -> bool:
        return makeup_of(self.config_entry) != self._makeup_at_start

    @override
    async def async_apply_entry_update(self) -> None:
        self.async_register_devices()
        self._async_update_members()

    @override
    async def async_unload(self) -> None:
        self._listening.close()
        self._chips = {}
        if self.config_entry.disabled_by:
            async_clear_issue(self.hass, self.config_entry)
            async_sync_chip_lights(self.hass)
        await self._store.async_flush()

    @override
    async def async_remove(self) -> None:
        async_clear_issue(self.hass, self.config_entry)
        async_sync_chip_lights(self.hass)
        await self._store.async_remove()

    @override
    async def async_get_diagnostics(self) -> dict[str, Any]:
        light = self.light
        return self._dump() | {
            "state": asdict(light.state),
            "effect": light.effect,
            "alerts": light.alert_ids,
            "members": list(self.entity_ids.values()),
            "missing": self.missing,
        }
