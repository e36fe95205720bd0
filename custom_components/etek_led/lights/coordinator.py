"""The coordinator of an I2C chip, which connects the chip's lights to its runner."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ADDRESS, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError

from ..buses import async_call_on_bus, async_get_buses
from ..const import CONF_OUTPUTS
from ..coordinator.chip import ChipConfigEntry, ChipCoordinator
from ..engine.bus.adapters import recognise
from ..engine.chips.detector import Fault
from ..engine.chips.pins import format_pins
from ..engine.errors import EtekError
from ..engine.led_runner import IdentifyOutput, LedCommand, LedRunner, LimitBrightness
from ..engine.runner import Status, StopMode
from ..errors import translating
from ..parsing import check_known
from ..settings.bus import adapter_of
from ..settings.led_chip import chip_options, led_runner_of
from .chip_lights import ChipLights
from .storage import NO_LIMIT

IDENTIFY_S = 3.0
_LIMIT_KEY = "brightness limit"

type LedConfigEntry = ConfigEntry[LedCoordinator]


class LedCoordinator(ChipCoordinator[LedCommand]):
    """The coordinator of an I2C chip."""

    platforms = (
        Platform.BINARY_SENSOR,
        Platform.BUTTON,
        Platform.LIGHT,
        Platform.NUMBER,
        Platform.SENSOR,
    )
    runner: LedRunner

    def __init__(self, hass: HomeAssistant, entry: ChipConfigEntry) -> None:
        worker = async_get_buses(hass).i2c_chip(entry.data)
        super().__init__(hass, entry, worker)
        self.options = chip_options(entry)
        self.chip_lights = ChipLights.async_hold(hass, entry)
        entry.async_on_unload(self.chip_lights.async_release)
        self.lights, self.store = self.chip_lights.lights, self.chip_lights.store
        self.runner = led_runner_of(
            worker, entry.data, self.options, self.mapped, self.batcher.report
        )
        self.driver = self.runner.driver
        self.manufacturer = self.driver.manufacturer

    @property
    def mapped(self) -> list[int]:
        """Return the outputs that belong to a light, counted from 0."""
        return [output for light in self.lights.values() for output in light.fixture.outputs]

    @property
    @override
    def subentry_ids(self) -> Collection[str]:
        return self.lights

    @override
    def _sync_subentries(self) -> None:
        self.chip_lights.async_sync()

    @override
    def describe_subentry(self, subentry_id: str) -> str:
        pins = self.lights[subentry_id].settings[CONF_OUTPUTS]
        return f"{self.driver.model} OUT {format_pins(pins)}"

    @override
    async def _async_restore(self) -> Mapping[str, LedCommand]:
        chip_lights, pins = self.chip_lights, self.driver.outputs
        await chip_lights.async_load()
        self.runner.restore_fault_states(
            {
                (fault, output): fault_states[pins[output]]
                for fault, fault_states in chip_lights.faults.items()
                for output in self.mapped
                if pins[output] in fault_states
            }
        )
        self._store_fault_states(self.runner.status)
        for subentry_id, light in self.lights.items():
            if self._is_disabled(subentry_id):
                light.turn_off_and_clear()
        async_get_buses(self.hass).async_take_over_chip(self.config_entry.data)
        chip_lights.chip.coordinator = self
        self.config_entry.async_on_unload(self._async_disconnect_lights)
        commands: dict[str, LedCommand] = {_LIMIT_KEY: self._limit_command}
        for light in self.lights.values():
            commands |= light.start_commands
        return commands

    @property
    def _limit_command(self) -> LimitBrightness:
        return LimitBrightness(self.chip_lights.brightness_limit / NO_LIMIT)

    async def async_limit_brightness(self, percent: float) -> None:
        """Set the brightness limit, and return once it shows. It stands even if that fails."""
        self.chip_lights.brightness_limit = percent
        self.store.async_changed()
        await self.async_send(_LIMIT_KEY, self._limit_command)

    def _store_fault_states(self, status: Status) -> None:
        faults: dict[Fault, dict[int, bool]] = {}
        for (fault, output), present in sorted(status.fault_states.items()):
            faults.setdefault(fault, {})[self.driver.outputs[output]] = present
        if faults != self.chip_lights.faults:
            self.chip_lights.faults = faults
            self.store.async_changed()

    @callback
    def _async_disconnect_lights(self) -> None:
        self.chip_lights.chip.coordinator = None

    @override
    async def async_stop(self, stop_mode: StopMode) -> None:
        for light in self.lights.values():
            light.set_calibration(None)
        self.chip_lights.check_wall_clock()
        await super().async_stop(stop_mode)

    @override
    async def async_remove(self) -> None:
        self.chip_lights.async_discard()
        await super().async_remove()

    @callback
    @override
    def _async_set_status(self, status: Status) -> None:
        old = self.data
        if status.fault_states != old.fault_states:
            self._store_fault_states(status)
        super()._async_set_status(status)
        if (status.error is None) != (old.error is None):
            for listener in self.chip_lights.chip.health_listeners:
                listener()

    @override
    async def async_get_diagnostics(self) -> dict[str, Any]:
        common, driver = await super().async_get_diagnostics(), self.driver
        read_back: object = None
        if self.data.error is None:
            try:
                blocks = await async_call_on_bus(
                    self.hass, self.worker, lambda _: driver.read_back()
                )
                read_back = {f"{first:02X}h": data.hex(" ") for first, data in blocks.items()}
            except EtekError as error:
                read_back = str(error)
        return {
            **common,
            **self.chip_lights.dump(),
            "options": self.options,
            "full_brightness_ma": round(driver.full_ma, 3),
            "shadow_registers": {"00h": driver.shadow.hex(" ")},
            "read_back_registers": read_back,
            "transfers": driver.bus.transfer_logs[driver.address].describe(),
        }

    @override
    def _has_moved(self, old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
        same_bus = recognise(adapter_of(old), [adapter_of(new)]) is not None
        return not same_bus or old[CONF_ADDRESS] != new[CONF_ADDRESS]

    @override
    async def async_identify(self, output: int, span_s: float) -> None:
        with translating(ServiceValidationError):
            check_known(output, outputs := self.driver.outputs, "output")
        await self.async_send("identify", IdentifyOutput(outputs.index(output), span_s))

    def faulty_outputs(self, fault: Fault, outputs: Iterable[int]) -> list[int]:
        """Return the OUT numbers of those among some outputs that have a fault."""
        pins, fault_states = self.driver.outputs, self.data.fault_states
        return sorted(pins[output] for output in outputs if fault_states.get((fault, output)))

    def total_ma(self) -> float:
        """Return the current that all the LEDs draw together."""
        return round(sum(self.driver.currents_ma()), 2)
