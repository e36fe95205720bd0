"""The lights of one I2C chip and their store, whether or not the chip is there.

The chip's entry holds them, and so do each joined light with a member among them and each action
for alerts. That lets those change a light whose chip is not loaded, which comes back up to date.
"""

import asyncio
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..buses import async_get_buses
from ..const import CONF_AT_START, DOMAIN
from ..coordinator.chip import EtekCoordinator
from ..coordinator.store import StateStore, Stored
from ..engine.chips.detector import Fault
from ..engine.led_runner import LedCommand, RemoveLight
from ..engine.render.renderer import Player
from ..settings.joined import seats_of
from ..settings.led_chip import driver_of, lights_of
from .chip_model import Lamp
from .model import async_tell
from .scheduler import AlertWatch
from .storage import STORED, Saved, dump_lamps

DATA_BANKS: HassKey[dict[str, LampBank]] = HassKey(f"{DOMAIN}_banks")
DATA_PLAYERS: HassKey[dict[str, dict[str, Player]]] = HassKey(f"{DOMAIN}_players")
"""The lights of each entry that has run since start-up, so that a fade outlasts a reload."""


class LampBank:
    """One chip's lamps."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self.hass, self.entry = hass, entry
        self.clock, self.model = async_get_buses(hass).clock, driver_of(entry)
        self.lamps: dict[str, Lamp] = {}
        self.faults: Mapping[Fault, Mapping[int, bool]] = {}
        """The verdicts by OUT number, which share the lights' file."""
        self.store = StateStore(hass, entry, self.dump)
        self.chip: EtekCoordinator[LedCommand] | None = None
        self.watchers: list[Callable[[], None]] = []
        """Called when the chip's health changes."""
        self._watch = AlertWatch(hass, self.clock, self.lamps)
        self._holders = 0
        self._loading = asyncio.Lock()
        self._loaded = False

    @callback
    def async_hold(self) -> None:
        """Keep the lamps until they are released."""
        self._holders += 1
        self.async_sync()

    async def async_release(self) -> None:
        """Let go of the lamps. The last holder saves them."""
        self._holders -= 1
        if not self._holders:
            self._watch.async_stop()
            await self.store.async_flush()
        if not self._holders:  # Someone may have come for it while it was being saved.
            self._forget()

    def _forget(self) -> None:
        if (banks := self.hass.data.get(DATA_BANKS, {})).get(self.entry.entry_id) is self:
            del banks[self.entry.entry_id]

    @callback
    def async_discard(self) -> None:
        """Stop for good, since the chip has been removed."""
        self._loaded = False
        self._watch.async_stop()
        self._forget()
        self.hass.data.get(DATA_PLAYERS, {}).pop(self.entry.entry_id, None)

    @property
    def available(self) -> bool:
        """Tell whether the chip shows what its lamps are given."""
        loaded = self.entry.state is ConfigEntryState.LOADED
        return loaded and self.chip is not None and self.chip.data.error is None

    async def async_load(self) -> None:
        """Restore the lamps, unless another holder has."""
        async with self._loading:
            if not self._loaded:
                self._restore(await self.store.async_load(STORED))
        self._watch.async_start()

    def _restore(self, stored: Stored) -> None:
        players = self.hass.data.setdefault(DATA_PLAYERS, {})
        starting = self.entry.entry_id not in players or self.hass.state is not CoreState.running
        players.setdefault(self.entry.entry_id, {})
        self.faults, saved = stored["faults"], Saved(stored, self.clock.now())
        for key, lamp in self.lamps.items():
            state = saved.state(key)
            if starting and (at_start := lamp.settings[CONF_AT_START]) != "previous":
                state = replace(state, on=at_start == "on")
            lamp.restore(state, saved.run(key), saved.alerts(key))
        self._loaded = True
        if any(lamp.state != saved.state(key) for key, lamp in self.lamps.items()):
            self.store.async_changed()

    def dump(self) -> Stored:
        """Return the state to store."""
        faults = {
            fault.value: {str(pin): present for pin, present in verdicts.items()}
            for fault, verdicts in self.faults.items()
        }
        return dump_lamps(self.lamps, self.clock.now()) | {"faults": faults}

    @callback
    def async_sync(self) -> None:
        """Follow the chip's subentries, and the joined lights that they are members of."""
        lights, seats = lights_of(self.entry), seats_of(self.hass, self.entry)
        for key in self.lamps.keys() - lights.keys():
            self.lamps.pop(key).try_out(None)
            self._async_post(key, RemoveLight(key), changed=True, timed=True)
        edited = []
        for key, light in lights.items():
            if key not in self.lamps:
                self.lamps[key] = Lamp(self, key, light, seats.get(key))
                self.async_show(self.lamps[key], changed=True, timed=False)
            elif self.lamps[key].edit(light, seats.get(key)):
                edited.append(self.lamps[key])
        async_tell(edited)

    @callback
    def async_save_settings(self, key: str, settings: Mapping[str, Any]) -> None:
        """Change some of a light's settings. The entry's listener does the rest."""
        if part := self.entry.subentries.get(key):
            data = {**part.data, **settings}
            self.hass.config_entries.async_update_subentry(self.entry, part, data=data)

    @callback
    def async_show(self, lamp: Lamp, *, changed: bool, timed: bool) -> None:
        """Send a lamp to the chip. Save it if it has changed, and follow it if its times have."""
        if self.lamps.get(lamp.key) is lamp:  # It may have been removed while an action waited.
            self._async_post(lamp.key, lamp.command, changed=changed, timed=timed)

    @callback
    def _async_post(self, key: str, command: LedCommand, *, changed: bool, timed: bool) -> None:
        if self.chip:
            self.chip.async_post({key: command})
        if changed and self._loaded:
            self.store.async_changed()
        if timed:
            self._watch.async_arm()


@callback
def async_hold_bank(hass: HomeAssistant, chip: ConfigEntry) -> LampBank:
    """Return a chip's lamps, which the caller must release."""
    banks = hass.data.setdefault(DATA_BANKS, {})
    bank = banks[chip.entry_id] = banks.get(chip.entry_id) or LampBank(hass, chip)
    bank.async_hold()
    return bank


@callback
def async_sync_banks(hass: HomeAssistant) -> None:
    """Have every lamp follow a change in the joined lights."""
    for bank in list(hass.data.get(DATA_BANKS, {}).values()):
        bank.async_sync()
