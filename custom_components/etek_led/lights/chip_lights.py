"""The lights of one I2C chip and their store, whether or not the chip is there."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback

from ..const import CONF_AT_START, CONF_KIND, CONF_OUTPUTS, SUBENTRY_LIGHT
from ..coordinator.store import Stored
from ..engine.chips.detector import Fault
from ..engine.led_runner import LedCommand, RemoveLight
from ..patterns import turned_on
from ..settings.joined import Membership, memberships_of
from ..settings.light import light_settings
from .alert_model import async_notify_listeners
from .chip_model import ChipLightModel, Restored
from .held_chip import DATA_HELD_CHIPS, HeldChip
from .storage import NO_LIMIT, STORE_SCHEMA, StoredLights, dump_lights


def _shape(data: Mapping[str, Any]) -> tuple[object, int]:
    """Return what a joined light takes from a light's subentry."""
    return data.get(CONF_KIND), len(data[CONF_OUTPUTS])


class ChipLights(HeldChip[ChipLightModel, StoredLights]):
    """The lights of one I2C chip, kept in step with its subentries and saved in its store."""

    _schema, _saved_type = STORE_SCHEMA, StoredLights

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        super().__init__(hass, entry)
        self.lights = self._holders
        self.faults: Mapping[Fault, Mapping[int, bool]] = {}
        """The LED faults by OUT number, which share the lights' file."""
        self.brightness_limit: float = NO_LIMIT
        """The percentage of full current that the chip may use. It is in the same file."""
        self._subentry_data: Mapping[str, Mapping[str, Any]] = {}
        self._memberships: Mapping[str, Membership] = {}

    @override
    def _restore(self, stored: Stored, saved: StoredLights) -> bool:
        self.faults, self.brightness_limit = stored["faults"], stored["brightness_limit"]
        changed = False
        for subentry_id, light in self.lights.items():
            restored = saved.light(subentry_id, light.fixture)
            state, at_start = restored.state, light.settings[CONF_AT_START]
            if self._stored or at_start == "previous" or (at_start == "on") == state.on:
                light.restore(restored, as_stored=True)
            else:
                state = replace(state, on=False)
                state = turned_on(light.fixture, state, {}) if at_start == "on" else state
                light.restore(Restored(state), as_stored=False)
            changed |= light.state != restored.state
        return changed

    @override
    def _correct(self, saved: StoredLights) -> None:
        super()._correct(saved)
        for subentry_id, light in self.lights.items():
            light.correct(saved.light(subentry_id, light.fixture))

    @override
    def dump(self) -> Stored:
        faults = {
            fault.value: {str(pin): present for pin, present in fault_states.items()}
            for fault, fault_states in self.faults.items()
        }
        limit = (
            {"brightness_limit": self.brightness_limit} if self.brightness_limit < NO_LIMIT else {}
        )
        return dump_lights(self.lights, self.chip.clock.now()) | {"faults": faults, **limit}

    @callback
    @override
    def async_sync(self, *, joins_changed: bool = False) -> None:
        """Match the subentries. The joined lights are read only if they or the shapes changed."""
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
        self._async_changed(save=save, reschedule=reschedule)


@callback
def async_sync_chip_lights(hass: HomeAssistant) -> None:
    """Update every light after a change in the joined lights."""
    for held in list(hass.data.get(DATA_HELD_CHIPS, {}).values()):
        if isinstance(held, ChipLights):
            held.async_sync(joins_changed=True)
