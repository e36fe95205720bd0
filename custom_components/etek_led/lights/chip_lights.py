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
from ..coordinator.chip import ChipCoordinator
from ..coordinator.store import StateStore, Stored
from ..engine.chips.detector import Fault
from ..engine.led_runner import LedCommand, RemoveLight
from ..engine.render.renderer import LightRenderer
from ..settings.joined import memberships_of
from ..settings.led_chip import driver_of, lights_of
from .chip_model import ChipLightModel
from .model import async_notify_listeners
from .scheduler import LightScheduler
from .storage import STORE_SCHEMA, StoredLights, dump_lights

DATA_CHIP_LIGHTS: HassKey[dict[str, ChipLights]] = HassKey(f"{DOMAIN}_banks")
DATA_RENDERERS: HassKey[dict[str, dict[str, LightRenderer]]] = HassKey(f"{DOMAIN}_players")
"""The lights of each entry that has run since start-up, so that a fade outlasts a reload."""


class ChipLights:
    """One chip's lamps."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self.hass, self.entry = hass, entry
        self.clock, self.model = async_get_buses(hass).clock, driver_of(entry)
        self.lights: dict[str, ChipLightModel] = {}
        self.faults: Mapping[Fault, Mapping[int, bool]] = {}
        """The verdicts by OUT number, which share the lights' file."""
        self.store = StateStore(hass, entry, self.dump)
        self.chip: ChipCoordinator[LedCommand] | None = None
        self.watchers: list[Callable[[], None]] = []
        """Called when the chip's health changes."""
        self._scheduler = LightScheduler(hass, self.clock, self.lights)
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
            self._scheduler.async_stop()
            await self.store.async_flush()
        if not self._holders:  # Someone may have come for it while it was being saved.
            self._forget()

    def _forget(self) -> None:
        if (banks := self.hass.data.get(DATA_CHIP_LIGHTS, {})).get(self.entry.entry_id) is self:
            del banks[self.entry.entry_id]

    @callback
    def async_discard(self) -> None:
        """Stop for good, since the chip has been removed."""
        self._loaded = False
        self._scheduler.async_stop()
        self._forget()
        self.hass.data.get(DATA_RENDERERS, {}).pop(self.entry.entry_id, None)

    @property
    def available(self) -> bool:
        """Tell whether the chip shows what its lamps are given."""
        loaded = self.entry.state is ConfigEntryState.LOADED
        return loaded and self.chip is not None and self.chip.data.error is None

    async def async_load(self) -> None:
        """Restore the lamps, unless another holder has."""
        async with self._loading:
            if not self._loaded:
                self._restore(await self.store.async_load(STORE_SCHEMA))
        self._scheduler.async_start()

    def _restore(self, stored: Stored) -> None:
        renderers = self.hass.data.setdefault(DATA_RENDERERS, {})
        starting = self.entry.entry_id not in renderers or self.hass.state is not CoreState.running
        renderers.setdefault(self.entry.entry_id, {})
        self.faults, saved = stored["faults"], StoredLights(stored, self.clock.now())
        for key, light in self.lights.items():
            state = saved.state(key)
            if starting and (at_start := light.settings[CONF_AT_START]) != "previous":
                state = replace(state, on=at_start == "on")
            light.restore(state, saved.run(key), saved.alerts(key))
        self._loaded = True
        if any(light.state != saved.state(key) for key, light in self.lights.items()):
            self.store.async_changed()

    def dump(self) -> Stored:
        """Return the state to store."""
        faults = {
            fault.value: {str(pin): present for pin, present in fault_states.items()}
            for fault, fault_states in self.faults.items()
        }
        return dump_lights(self.lights, self.clock.now()) | {"faults": faults}

    @callback
    def async_sync(self) -> None:
        """Follow the chip's subentries, and the joined lights that they are members of."""
        lights, memberships = lights_of(self.entry), memberships_of(self.hass, self.entry)
        for key in self.lights.keys() - lights.keys():
            self.lights.pop(key).set_calibration(None)
            self._async_post(key, RemoveLight(key), changed=True, timed=True)
        edited = []
        for key, light in lights.items():
            if key not in self.lights:
                self.lights[key] = ChipLightModel(self, key, light, memberships.get(key))
                self.async_show(self.lights[key], changed=True, timed=False)
            elif self.lights[key].edit(light, memberships.get(key)):
                edited.append(self.lights[key])
        async_notify_listeners(edited)

    @callback
    def async_save_settings(self, key: str, settings: Mapping[str, Any]) -> None:
        """Change some of a light's settings. The entry's listener does the rest."""
        if part := self.entry.subentries.get(key):
            data = {**part.data, **settings}
            self.hass.config_entries.async_update_subentry(self.entry, part, data=data)

    @callback
    def async_show(self, light: ChipLightModel, *, changed: bool, timed: bool) -> None:
        """Send a lamp to the chip. Save it if it has changed, and follow it if its times have."""
        if self.lights.get(light.key) is light:  # It may have been removed while an action waited.
            self._async_post(light.key, light.command, changed=changed, timed=timed)

    @callback
    def _async_post(self, key: str, command: LedCommand, *, changed: bool, timed: bool) -> None:
        if self.chip:
            self.chip.async_submit({key: command})
        if changed and self._loaded:
            self.store.async_changed()
        if timed:
            self._scheduler.async_reschedule()


@callback
def async_hold_chip_lights(hass: HomeAssistant, chip: ConfigEntry) -> ChipLights:
    """Return a chip's lamps, which the caller must release."""
    banks = hass.data.setdefault(DATA_CHIP_LIGHTS, {})
    chip_lights = banks[chip.entry_id] = banks.get(chip.entry_id) or ChipLights(hass, chip)
    chip_lights.async_hold()
    return chip_lights


@callback
def async_sync_chip_lights(hass: HomeAssistant) -> None:
    """Have every lamp follow a change in the joined lights."""
    for chip_lights in list(hass.data.get(DATA_CHIP_LIGHTS, {}).values()):
        chip_lights.async_sync()
