"""The coordinator of an I2C chip: it puts the lamps of its bank on the chip."""

from collections.abc import Iterable, Mapping
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ADDRESS, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError

from ..buses import async_call, async_get_buses
from ..const import CONF_OUTPUTS
from ..coordinator.chip import EtekConfigEntry, EtekCoordinator
from ..engine.bus.adapters import recognise
from ..engine.chips.detector import Fault
from ..engine.chips.pins import format_pins
from ..engine.errors import EtekError
from ..engine.led_runner import IdentifyOutput, LedCommand, LedRunner
from ..engine.runner import Farewell, Status
from ..errors import translating
from ..parsing import check_known
from ..settings.led_chip import adapter_of, chip_options, led_runner_of
from .chip_lights import DATA_PLAYERS, async_hold_bank
from .chip_model import Lamp

IDENTIFY_S = 3.0

type LedConfigEntry = ConfigEntry[LedCoordinator]


class LedCoordinator(EtekCoordinator[LedCommand]):
    """An I2C chip."""

    platforms = (
        Platform.BINARY_SENSOR,
        Platform.BUTTON,
        Platform.LIGHT,
        Platform.NUMBER,
        Platform.SENSOR,
    )
    runner: LedRunner

    def __init__(self, hass: HomeAssistant, entry: EtekConfigEntry) -> None:
        worker = async_get_buses(hass).i2c_chip(entry.data)
        super().__init__(hass, entry, worker)
        self.options = chip_options(entry)
        self.bank = async_hold_bank(hass, entry)
        entry.async_on_unload(self.bank.async_release)
        self.lamps, self.store = self.bank.lamps, self.bank.store
        self.runner = led_runner_of(
            worker, entry.data, self.options, self.mapped, self.courier.report
        )
        self.driver = self.runner.driver

    @property
    @override
    def manufacturer(self) -> str:
        return self.driver.manufacturer

    @property
    def mapped(self) -> list[int]:
        """Return the outputs that belong to a light, counted from 0."""
        return [output for lamp in self.lamps.values() for output in lamp.fixture.outputs]

    @property
    @override
    def parts(self) -> Mapping[str, Lamp]:
        return self.lamps

    @override
    def _take_parts(self) -> Mapping[str, LedCommand]:
        self.bank.async_sync()
        return {}  # The bank has posted them.

    @override
    def describe_part(self, subentry_id: str) -> str:
        pins = self.lamps[subentry_id].settings[CONF_OUTPUTS]
        return f"{self.driver.model} OUT {format_pins(pins)}"

    @override
    async def _async_restore(self) -> Mapping[str, LedCommand]:
        bank, pins = self.bank, self.driver.outputs
        await bank.async_load()
        self.runner.remember(
            {
                (fault, output): verdicts[pins[output]]
                for fault, verdicts in bank.faults.items()
                for output in self.mapped
                if pins[output] in verdicts
            }
        )
        self._keep_verdicts(self.runner.status)
        players, entry_id = self.hass.data[DATA_PLAYERS], self.config_entry.entry_id
        earlier, players[entry_id] = players[entry_id], self.runner.players
        for key, lamp in self.lamps.items():
            if self._is_disabled(key):
                lamp.darken()
            if lamp.adopt(earlier.get(key)):
                self.runner.take_over(key, earlier[key])
        async_get_buses(self.hass).async_hand_over(self.config_entry.data)
        bank.chip = self
        self.config_entry.async_on_unload(self._async_leave_bank)
        return {key: lamp.command for key, lamp in self.lamps.items()}

    def _keep_verdicts(self, status: Status) -> None:
        faults: dict[Fault, dict[int, bool]] = {}
        for (fault, output), present in sorted(status.verdicts.items()):
            faults.setdefault(fault, {})[self.driver.outputs[output]] = present
        if faults != self.bank.faults:
            self.bank.faults = faults
            self.store.async_changed()

    @callback
    def _async_leave_bank(self) -> None:
        self.bank.chip = None

    @override
    async def async_stop(self, farewell: Farewell) -> None:
        for lamp in self.lamps.values():
            lamp.try_out(None)
        await super().async_stop(farewell)

    @override
    async def async_remove(self) -> None:
        self.bank.async_discard()
        await super().async_remove()

    @callback
    @override
    def _async_set_status(self, status: Status) -> None:
        old = self.data
        if status.verdicts != old.verdicts:
            self._keep_verdicts(status)
        super()._async_set_status(status)
        if (status.error is None) != (old.error is None):
            for watcher in self.bank.watchers:
                watcher()

    @override
    async def async_describe(self) -> dict[str, Any]:
        driver = self.driver
        read_back: object = None
        if self.data.error is None:
            try:
                blocks = await async_call(self.hass, self.worker, lambda _: driver.read_back())
                read_back = {f"{first:02X}h": data.hex(" ") for first, data in blocks.items()}
            except EtekError as error:
                read_back = str(error)
        return self.bank.dump() | {
            "options": self.options,
            "full_brightness_ma": round(driver.scale.full_ma, 3),
            "shadow_registers": {"00h": driver.shadow.hex(" ")},
            "read_back_registers": read_back,
            "transfers": driver.bus.journals[driver.address].describe(),
        }

    @override
    def _has_moved(self, old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
        same_bus = recognise(adapter_of(old), [adapter_of(new)]) is not None
        return not same_bus or old[CONF_ADDRESS] != new[CONF_ADDRESS]

    async def async_identify(self, output: int, span_s: float) -> None:
        """Blink the output with this OUT number."""
        with translating(ServiceValidationError):
            check_known(output, outputs := self.driver.outputs, "output")
        await self.async_send("identify", IdentifyOutput(outputs.index(output), span_s))

    def faulty(self, fault: Fault, outputs: Iterable[int]) -> list[int]:
        """Return the OUT numbers of those among some outputs that have a fault."""
        pins, verdicts = self.driver.outputs, self.data.verdicts
        return sorted(pins[output] for output in outputs if verdicts.get((fault, output)))

    def total_ma(self) -> float:
        """Return the current that all the LEDs draw together."""
        return round(sum(self.driver.currents_ma()), 2)
