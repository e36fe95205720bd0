"""The lights of one I2C chip and their store, whether or not the chip is there.

They stay in memory from their first load until the chip is removed, so that their times count by
the monotonic clock alone. The chip's entry holds them, and so do each joined light with a
member among them and each action of ours. While they are held, their timers run.
"""

import asyncio
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..const import CONF_AT_START, CONF_KIND, CONF_OUTPUTS, DOMAIN, SUBENTRY_LIGHT
from ..coordinator.store import StateStore, Stored
from ..engine.chips.detector import Fault
from ..engine.led_runner import LedCommand, RemoveLight
from ..patterns import turned_on
from ..settings.joined import Membership, memberships_of
from ..settings.light import light_settings
from .chip_handle import ChipHandle
from .chip_model import ChipLightModel, Restored
from .model import async_notify_listeners
from .scheduler import LightScheduler
from .storage import NO_LIMIT, STORE_SCHEMA, StoredLights, dump_lights, wall_clock_offset

DATA_CHIP_LIGHTS: HassKey[dict[str, ChipLights]] = HassKey(f"{DOMAIN}_chip_lights")

_WALL_CLOCK_SLACK_S = 1
_WALL_CLOCK_WATCH_S = 3600
"""How long after loading a clock that is set back can still bring back what seemed to be over."""


def _shape(data: Mapping[str, Any]) -> tuple[object, int]:
    """Return what a joined light takes from a light's subentry."""
    return data.get(CONF_KIND), len(data[CONF_OUTPUTS])


class ChipLights:
    """The lights of one I2C chip, kept in step with its subentries and saved in its store."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self.hass, self.entry = hass, entry
        self.chip = ChipHandle(hass, entry)
        self.lights: dict[str, ChipLightModel] = {}
        self.faults: Mapping[Fault, Mapping[int, bool]] = {}
        """The LED faults by OUT number, which share the lights' file."""
        self.brightness_limit: float = NO_LIMIT
        """The percentage of full current that the chip may use. It is in the same file."""
        self.store = StateStore(hass, entry, self.dump)
        self._scheduler = LightScheduler(hass, self.chip.clock, self.lights, self.check_wall_clock)
        self._subentry_data: Mapping[str, Mapping[str, Any]] = {}
        self._memberships: Mapping[str, Membership] = {}
        self._stored: StoredLights | None = None
        self._wall_clock_offset = 0.0
        self._holders = 0
        self._loaded = self._unsaved = False
        self._loading = asyncio.Lock()

    @callback
    def async_hold(self) -> None:
        """Keep the lights up to date until async_release() is called."""
        self._holders += 1
        self.async_sync(joins_changed=self._holders == 1)

    async def async_release(self) -> None:
        """Release one hold. The last holder saves the lights."""
        self._holders -= 1
        if not self._holders:
            self._scheduler.async_stop()
            await self.store.async_flush()
        if not self._holders:  # Someone may have come for it while it was being saved.
            self._loaded = False

    @callback
    def async_discard(self) -> None:
        """Stop the scheduler and forget the lights, since the chip has been removed."""
        self._loaded = False
        self._scheduler.async_stop()
        self.hass.data.get(DATA_CHIP_LIGHTS, {}).pop(self.entry.entry_id, None)

    async def async_load(self) -> None:
        """Restore the lights at the start, and if their file was replaced while none held them."""
        async with self._loading:
            if not self._loaded:
                stored = await self.store.async_load(STORE_SCHEMA)
                if self._stored is None or self.store.was_replaced:
                    self._restore(stored)
                self._loaded = True
                if self._unsaved:
                    self.store.async_changed()
                self._unsaved = False
        self._scheduler.async_start()

    def _restore(self, stored: Stored) -> None:
        now, changed = self.chip.clock.now(), False
        self.faults, saved = stored["faults"], StoredLights(stored, now)
        self.brightness_limit = stored["brightness_limit"]
        for subentry_id, light in self.lights.items():
            restored = saved.light(subentry_id, light.fixture)
            state, at_start = restored.state, light.settings[CONF_AT_START]
            if self._stored or at_start == "previous" or (at_start == "on") == state.on:
                light.restore(restored, as_stored=True)
            else:
                state = replace(state, on=False)
                state = turned_on(light.fixture, state, {}) if at_start == "on" else state
                light.restore(Restored(state, alerts=restored.alerts), as_stored=False)
            changed |= light.state != restored.state
        self._stored, self._wall_clock_offset = saved, wall_clock_offset(now)
        if saved.is_timed:
            self._scheduler.watch_until = now + _WALL_CLOCK_WATCH_S
        self._unsaved = changed

    def check_wall_clock(self) -> None:
        """Put right what was restored or saved by a wall clock that has been set since."""
        now, saved = self.chip.clock.now(), self._stored
        offset = wall_clock_offset(now)
        if (
            saved is None
            or not self._loaded
            or abs(offset - self._wall_clock_offset) < _WALL_CLOCK_SLACK_S
        ):
            return
        self._wall_clock_offset = offset
        if any(light.is_timed(now) for light in self.lights.values()):
            self.store.async_changed()
        if saved.is_timed and saved.set_wall_clock(offset):
            for subentry_id, light in self.lights.items():
                light.correct(saved.light(subentry_id, light.fixture))
                light.expire(now)
            self._scheduler.followed.async_sync()
            async_notify_listeners(self.lights.values())

    def dump(self) -> Stored:
        """Return the state to store."""
        faults = {
            fault.value: {str(pin): present for pin, present in fault_states.items()}
            for fault, fault_states in self.faults.items()
        }
        limit = (
            {"brightness_limit": self.brightness_limit} if self.brightness_limit < NO_LIMIT else {}
        )
        return dump_lights(self.lights, self.chip.clock.now()) | {"faults": faults, **limit}

    @callback
    def async_sync(self, *, joins_changed: bool = False) -> None:
        """Add, edit and remove lights to match the chip's subentries and the joined lights.

        The joined lights are read only if they or the lights' shapes have changed.
        """
        subentries = self.entry.get_subentries_of_type(SUBENTRY_LIGHT)
        old, new = self._subentry_data, {one.subentry_id: one.data for one in subentries}
        self._subentry_data = new
        changed = [key for key, data in new.items() if data is not old.get(key)]
        reshaped = any(key not in old or _shape(old[key]) != _shape(new[key]) for key in changed)
        if joins_changed or reshaped or len(new) != len(old):
            self._memberships, changed = memberships_of(self.hass, self.entry), list(new)
        for subentry_id in self.lights.keys() - new.keys():
            self.lights.pop(subentry_id).set_calibration(None)
            self._async_send(subentry_id, RemoveLight(subentry_id), save=True, reschedule=True)
        edited = []
        for subentry_id in changed:
            settings = light_settings(self.entry.subentries[subentry_id])
            membership = self._memberships.get(subentry_id)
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
        elif save:
            self._unsaved = True
        if reschedule:
            self._scheduler.async_reschedule()


@callback
def async_hold_chip_lights(hass: HomeAssistant, chip: ConfigEntry) -> ChipLights:
    """Return a chip's lights, which the caller must release."""
    held = hass.data.setdefault(DATA_CHIP_LIGHTS, {})
    if (chip_lights := held.get(chip.entry_id)) is None or chip_lights.entry is not chip:
        chip_lights = held[chip.entry_id] = ChipLights(hass, chip)
    chip_lights.async_hold()
    return chip_lights


@callback
def async_sync_chip_lights(hass: HomeAssistant) -> None:
    """Update every light after a change in the joined lights."""
    for chip_lights in list(hass.data.get(DATA_CHIP_LIGHTS, {}).values()):
        chip_lights.async_sync(joins_changed=True)
