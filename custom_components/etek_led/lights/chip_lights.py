"""The lights of one I2C chip and their store, whether or not the chip is there.

The chip's entry holds them, and so do each joined light with a member among them and each action
for alerts. That lets those change a light whose chip is not loaded, which comes back up to date.
"""

import asyncio
from collections.abc import Mapping
from dataclasses import replace

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..const import CONF_AT_START, DOMAIN
from ..coordinator.store import StateStore, Stored
from ..engine.chips.detector import Fault
from ..engine.led_runner import LedCommand, RemoveLight
from ..engine.render.renderer import LightRenderer
from ..settings.joined import memberships_of
from ..settings.light import lights_of
from .chip_handle import ChipHandle
from .chip_model import ChipLightModel
from .model import async_notify_listeners
from .scheduler import LightScheduler
from .storage import STORE_SCHEMA, StoredLights, dump_lights

DATA_CHIP_LIGHTS: HassKey[dict[str, ChipLights]] = HassKey(f"{DOMAIN}_chip_lights")
DATA_RENDERERS: HassKey[dict[str, dict[str, LightRenderer]]] = HassKey(f"{DOMAIN}_renderers")
"""The renderers of each entry that has run since start-up, so that a fade outlasts a reload."""


class ChipLights:
    """The lights of one I2C chip, kept in step with its subentries and saved in its store."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self.hass, self.entry = hass, entry
        self.chip = ChipHandle(hass, entry)
        self.lights: dict[str, ChipLightModel] = {}
        self.faults: Mapping[Fault, Mapping[int, bool]] = {}
        """The LED faults by OUT number, which share the lights' file."""
        self.store = StateStore(hass, entry, self.dump)
        self._scheduler = LightScheduler(hass, self.chip.clock, self.lights)
        self._holders = 0
        self._loading = asyncio.Lock()
        self._loaded = False

    @callback
    def async_hold(self) -> None:
        """Keep the lights until async_release() is called."""
        self._holders += 1
        self.async_sync()

    async def async_release(self) -> None:
        """Release one hold. The last holder saves the lights."""
        self._holders -= 1
        if not self._holders:
            self._scheduler.async_stop()
            await self.store.async_flush()
        if not self._holders:  # Someone may have come for it while it was being saved.
            self._forget()

    def _forget(self) -> None:
        if (held := self.hass.data.get(DATA_CHIP_LIGHTS, {})).get(self.entry.entry_id) is self:
            del held[self.entry.entry_id]

    @callback
    def async_discard(self) -> None:
        """Stop the scheduler and forget the lights, since the chip has been removed."""
        self._loaded = False
        self._scheduler.async_stop()
        self._forget()
        self.hass.data.get(DATA_RENDERERS, {}).pop(self.entry.entry_id, None)

    async def async_load(self) -> None:
        """Restore the lights from the store, unless another holder has."""
        async with self._loading:
            if not self._loaded:
                self._restore(await self.store.async_load(STORE_SCHEMA))
        self._scheduler.async_start()

    def _restore(self, stored: Stored) -> None:
        renderers = self.hass.data.setdefault(DATA_RENDERERS, {})
        starting = self.entry.entry_id not in renderers or self.hass.state is not CoreState.running
        renderers.setdefault(self.entry.entry_id, {})
        self.faults, saved = stored["faults"], StoredLights(stored, self.chip.clock.now())
        for subentry_id, light in self.lights.items():
            state = saved.state(subentry_id)
            if starting and (at_start := light.settings[CONF_AT_START]) != "previous":
                state = replace(state, on=at_start == "on")
            light.restore(state, saved.run(subentry_id), saved.alerts(subentry_id))
        self._loaded = True
        if any(
            light.state != saved.state(subentry_id) for subentry_id, light in self.lights.items()
        ):
            self.store.async_changed()

    def dump(self) -> Stored:
        """Return the state to store."""
        faults = {
            fault.value: {str(pin): present for pin, present in fault_states.items()}
            for fault, fault_states in self.faults.items()
        }
        return dump_lights(self.lights, self.chip.clock.now()) | {"faults": faults}

    @callback
    def async_sync(self) -> None:
        """Add, edit and remove lights to match the chip's subentries and the joined lights."""
        stored, memberships = lights_of(self.entry), memberships_of(self.hass, self.entry)
        for subentry_id in self.lights.keys() - stored.keys():
            self.lights.pop(subentry_id).set_calibration(None)
            self._async_send(subentry_id, RemoveLight(subentry_id), save=True, reschedule=True)
        edited = []
        for subentry_id, settings in stored.items():
            membership = memberships.get(subentry_id)
            if subentry_id not in self.lights:
                self.lights[subentry_id] = light = ChipLightModel(
                    self.chip, subentry_id, settings, membership, self._async_light_changed
                )
                self._async_send(subentry_id, light.command, save=True, reschedule=False)
            elif self.lights[subentry_id].edit(settings, membership):
                edited.append(self.lights[subentry_id])
        async_notify_listeners(edited)

    @callback
    def _async_light_changed(self, light: ChipLightModel, *, save: bool, reschedule: bool) -> None:
        # It may have been removed while an action waited.
        if self.lights.get(light.subentry_id) is light:
            self._async_send(light.subentry_id, light.command, save=save, reschedule=reschedule)

    @callback
    def _async_send(
        self, subentry_id: str, command: LedCommand, *, save: bool, reschedule: bool
    ) -> None:
        self.chip.async_submit(subentry_id, command)
        if save and self._loaded:
            self.store.async_changed()
        if reschedule:
            self._scheduler.async_reschedule()


@callback
def async_hold_chip_lights(hass: HomeAssistant, chip: ConfigEntry) -> ChipLights:
    """Return a chip's lights, which the caller must release."""
    held = hass.data.setdefault(DATA_CHIP_LIGHTS, {})
    chip_lights = held[chip.entry_id] = held.get(chip.entry_id) or ChipLights(hass, chip)
    chip_lights.async_hold()
    return chip_lights


@callback
def async_sync_chip_lights(hass: HomeAssistant) -> None:
    """Update every light after a change in the joined lights."""
    for chip_lights in list(hass.data.get(DATA_CHIP_LIGHTS, {}).values()):
        chip_lights.async_sync()
