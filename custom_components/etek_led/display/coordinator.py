"""The coordinator of a display: it holds what the display shows, and hands out key events."""

from collections.abc import Collection, Mapping
from dataclasses import asdict, replace
from typing import Any, override

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers.entity_registry import EventEntityRegistryUpdatedData
from homeassistant.helpers.event import async_track_entity_registry_updated_event

from ..buses import async_get_buses
from ..const import (
    CONF_CONTENT,
    CONF_HOLD,
    CONF_MORE_ENTITIES,
    CONF_MULTI_PRESS,
    CONF_SOURCE_ENTITY,
)
from ..coordinator.chip import ChipConfigEntry, ChipCoordinator
from ..engine.chips.et6220 import DisplayDriver
from ..engine.clock import NEVER
from ..engine.display_runner import DisplayRunner, Picture
from ..engine.gestures import Key
from ..engine.runner import Status, StopMode
from ..lights.alert_model import Caller
from ..lights.alerts import UNNAMED
from ..names import device_name, indicator_names
from ..settings.at_stop import is_off_at_stop
from ..settings.display import (
    chip_of,
    display_options,
    entities_of,
    indicators_of,
    place_of,
    wiring_of,
)
from .alerts import message_of
from .held import HeldDisplay
from .keypad import Keypad
from .picture import PictureComposer
from .state import DisplayState, Source

type DisplayConfigEntry = ConfigEntry[DisplayCoordinator]

_PICTURE = "picture"


class DisplayCoordinator(ChipCoordinator[Picture]):
    """The coordinator of an ET6220, or of one of its relatives."""

    platforms = (
        Platform.BUTTON,
        Platform.EVENT,
        Platform.LIGHT,
        Platform.NOTIFY,
        Platform.SELECT,
        Platform.SENSOR,
        Platform.TEXT,
    )
    runner: DisplayRunner

    def __init__(self, hass: HomeAssistant, entry: ChipConfigEntry) -> None:
        worker = async_get_buses(hass).three_wire(entry.data)
        super().__init__(hass, entry, worker)
        self.options = options = display_options(entry)
        self.indicators = indicators_of(entry)
        self.chip = chip = chip_of(entry.data)
        self.manufacturer = chip.manufacturer
        self.wiring = wiring = wiring_of(chip, options, indicator_names(hass, entry))
        self.keypad = keypad = Keypad(hass, entry)
        self.driver = DisplayDriver(worker.bus, chip, wiring.grids, readable=bool(keypad.watched))
        self.held = held = HeldDisplay.async_hold(hass, entry)
        entry.async_on_unload(held.async_release)
        self.store = held.store
        self.composer = PictureComposer(held, chip, wiring, options, self._async_redraw)
        timing = (options[CONF_HOLD] / 1000, options[CONF_MULTI_PRESS] / 1000)
        self.runner = DisplayRunner(
            self.driver,
            self.wiring,
            worker.clock,
            self.batcher.report,
            scroll_s=self.composer.scroll_s,
            keys={number: Key(*timing) for number in keypad.watched},
            on_key=lambda number, event: self.batcher.call_on_loop(
                keypad.async_handle_event, number, event
            ),
            off_at_stop=is_off_at_stop(options),
        )

    @property
    def state(self) -> DisplayState:
        """Return what the display has been told to show."""
        return self.held.state

    @override
    def describe_subentry(self, subentry_id: str) -> str:
        grid, segment = self.indicators[subentry_id]
        return f"{self.chip.model} GR{grid} SG{segment}"

    @property
    @override
    def subentry_ids(self) -> Collection[str]:
        return self.indicators

    @override
    def _sync_subentries(self) -> None:
        self.wiring = wiring_of(
            self.chip, self.options, indicator_names(self.hass, self.config_entry)
        )
        self.indicators = indicators_of(self.config_entry)
        lit = tuple(
            subentry_id for subentry_id in self.state.indicators if subentry_id in self.indicators
        )
        self._async_update_state({"indicators": lit})
        self.held.async_sync()
        self._async_redraw()

    @override
    async def _async_restore(self) -> Mapping[str, Picture]:
        await self.held.async_load()
        state, disabled = self.state, set(filter(self._is_disabled, self.indicators))
        for subentry_id in disabled & self.held.holders.keys():
            self.held.holders[subentry_id].clear_alert(None)
        lit = tuple(key for key in state.indicators if key in self.indicators.keys() - disabled)
        entry, entities = self.config_entry, entities_of(self.options)
        entry.async_on_unload(
            async_track_entity_registry_updated_event(
                self.hass, entities, self._async_entity_renamed
            )
        )
        entry.async_on_unload(entry.async_on_state_change(self._async_entry_state_changed))
        changes: dict[str, Any] = {"entities": tuple(entities), "indicators": lit}
        known, first = state.entities, self.options[CONF_SOURCE_ENTITY]
        if known is None:  # At the first start, it shows what was chosen when it was added.
            changes["source"] = Source(self.options.get(CONF_CONTENT, state.source))
        if known is not None and ({*entities} - {*known} or (first and first != known[0])):
            changes |= {"source": Source.ENTITY, "segments": None}
        elif state.source is Source.ENTITY and not entities:
            changes["source"] = Source.TEXT
        self._async_update_state(changes)
        self.composer.follower.async_follow(self.state.source)
        self.held.chip.coordinator, self.held.redraw = self, self._async_redraw
        entry.async_on_unload(self._async_disconnect)
        return {_PICTURE: self._picture()}

    @callback
    def _async_disconnect(self) -> None:
        self.held.chip.coordinator = self.held.redraw = None

    @override
    async def async_stop(self, stop_mode: StopMode) -> None:
        self.composer.follower.async_stop()
        self.held.digits.clear_alert(UNNAMED)
        self.held.check_wall_clock()
        await super().async_stop(stop_mode)
        self.keypad.async_pause()

    @override
    async def async_remove(self) -> None:
        self.held.async_discard()
        await super().async_remove()

    @callback
    def _async_entry_state_changed(self) -> None:
        """Pause the keys as an unload begins. By async_stop(), their entities are gone."""
        if self.config_entry.state is ConfigEntryState.UNLOAD_IN_PROGRESS:
            self.keypad.async_pause()

    @callback
    @override
    def _async_set_status(self, status: Status) -> None:
        if status.error:
            self.keypad.async_pause()
        else:
            self.keypad.async_resume()
        super()._async_set_status(status)

    @override
    def _has_moved(self, old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
        return place_of(old) != place_of(new)

    @override
    async def async_get_diagnostics(self) -> dict[str, Any]:
        return {
            **await super().async_get_diagnostics(),
            **self.held.dump(),
            "options": self.options,
            "wiring": asdict(self.wiring),
            "shadow_registers": {"ram": self.driver.ram.hex(" "), "level": self.driver.level},
            "keys_down": self.keys_down(),
            "transfers": self.driver.wire.transfer_log.describe(),
        }

    def keys_down(self) -> list[int]:
        """Return the keys that are down."""
        return [key for key in self.keypad.watched if self.runner.keys_down >> key - 1 & 1]

    async def async_change(self, **changes: Any) -> None:
        """Change fields of the state. The change stands even if the chip cannot be reached."""
        self._async_update_state(changes)
        await self.async_send(_PICTURE, self._picture())

    async def async_set_content(self, **changes: Any) -> None:
        """Change what the digits show, which ends a raw matrix and a message without an ID."""
        self.held.digits.clear_alert(UNNAMED)
        await self.async_change(**{"segments": None, **changes})

    def indicators_with(self, subentry_id: str, *, on: bool) -> tuple[str, ...]:
        """Return the indicators that are on once one has been switched."""
        others = (other for other in self.state.indicators if other != subentry_id)
        return (*others, subentry_id) if on and subentry_id in self.indicators else tuple(others)

    @callback
    def async_turn_off_indicator(self, subentry_id: str) -> None:
        """Turn an indicator off and end its alerts, without waiting for the chip."""
        if part := self.held.holders.get(subentry_id):
            part.clear_alert(None)
        self._async_update_state({"indicators": self.indicators_with(subentry_id, on=False)})
        self._async_redraw()

    async def async_show_notice(self, asked: Mapping[str, Any], caller: Caller) -> None:
        """Show a message without an ID, in the place of the last such one. It always ends."""
        now = self.worker.clock.now()
        notice = message_of(asked, now)
        if notice.ends == NEVER:
            notice = replace(notice, ends=now + self.composer.notice_s(notice.text))
        name = device_name(self.hass, self.config_entry)
        await self.held.digits.async_show_alert(notice, now, name, caller)

    @callback
    def _async_update_state(self, changes: Mapping[str, Any]) -> None:
        old = self.state
        self.held.async_update_state(changes)
        if self.state.source is not old.source:
            self.composer.follower.async_follow(self.state.source)

    @callback
    def _async_entity_renamed(self, event: Event[EventEntityRegistryUpdatedData]) -> None:
        """Follow a shown entity to its new ID."""
        if "old_entity_id" in event.data:
            options, new = display_options(self.config_entry), event.data["entity_id"]
            renamed = {event.data.get("old_entity_id"): new}
            first, more = options[CONF_SOURCE_ENTITY], options[CONF_MORE_ENTITIES]
            options[CONF_SOURCE_ENTITY] = renamed.get(first, first)
            options[CONF_MORE_ENTITIES] = [renamed.get(one, one) for one in more]
            # A rename must not count as a newly chosen entity.
            self._async_update_state({"entities": tuple(entities_of(options))})
            self.hass.config_entries.async_update_entry(self.config_entry, options=options)

    @callback
    def _async_redraw(self) -> None:
        self.batcher.async_submit({_PICTURE: self._picture()})

    def _picture(self) -> Picture:
        return self.composer.picture(self.wiring.grids, self.indicators)
