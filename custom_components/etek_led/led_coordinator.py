"""The coordinator of an I2C chip: it holds the targets of the chip's lights."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import asdict, replace
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ADDRESS, Platform
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.util.hass_dict import HassKey
import voluptuous as vol

from .buses import async_call, async_get_buses
from .const import (
    CONF_AT_START,
    CONF_BUDGET,
    CONF_FAULT_CHECKS,
    CONF_OUTPUTS,
    CONF_POLL_INTERVAL,
    DOMAIN,
)
from .coordinator import EtekConfigEntry, EtekCoordinator
from .engine.bus.adapters import recognise
from .engine.chips.detector import Fault
from .engine.chips.pins import format_pins
from .engine.errors import EtekError
from .engine.led_runner import FlashLight, IdentifyOutput, LedCommand, LedRunner, RemoveLight
from .engine.render.light import Aspect, LightState
from .engine.render.player import Player
from .errors import translated
from .lamp import Lamp
from .parsing import check_known
from .settings import (
    adapter_of,
    chip_options,
    chip_settings,
    driver_of,
    lights_of,
    shutdown_pin_of,
)
from .store import Stored

IDENTIFY_S = 3.0

DATA_PLAYERS: HassKey[dict[str, dict[str, Player]]] = HassKey(f"{DOMAIN}_players")
"""The lights of each entry that has run since start-up, so that a fade outlasts a reload."""

type LedConfigEntry = ConfigEntry[LedCoordinator]

_BYTE = vol.All(int, vol.Range(0, 255))
_COLOR = vol.All([_BYTE], vol.Coerce(tuple))
_STATE = vol.Schema(
    {
        "on": bool,
        "brightness": vol.All(int, vol.Range(1, 255)),
        "color": _COLOR,
        "kelvin": vol.Maybe(vol.All(int, vol.Range(min=1))),
        "effect": vol.Maybe(str),
        "pixels": vol.All([_COLOR], vol.Coerce(tuple)),
        "progress": vol.Maybe(vol.All(vol.Any(int, float), vol.Range(0, 100))),
    },
    extra=vol.REMOVE_EXTRA,
)
_VERDICTS = {vol.Coerce(Fault): {vol.Coerce(int): bool}}
_STORED = vol.Schema(
    {
        vol.Optional("lights", default=dict): {str: _STATE},
        vol.Optional("faults", default=dict): _VERDICTS,
    },
    extra=vol.REMOVE_EXTRA,
)


class LedCoordinator(EtekCoordinator[LedCommand]):
    """An I2C chip."""

    platforms = (Platform.BINARY_SENSOR, Platform.BUTTON, Platform.LIGHT, Platform.SENSOR)
    runner: LedRunner

    def __init__(self, hass: HomeAssistant, entry: EtekConfigEntry) -> None:
        worker = async_get_buses(hass).i2c_chip(entry.data)
        super().__init__(hass, entry, worker)
        model = driver_of(entry)
        self.options = chip_options(entry)
        self.lamps = {key: Lamp(key, light, model) for key, light in lights_of(entry).items()}
        self.driver = model(
            worker.link,
            entry.data[CONF_ADDRESS],
            chip_settings(model, self.options),
            self.mapped,
            worker.clock.sleep,
        )
        self.runner = LedRunner(
            self.driver,
            worker.clock,
            self._report,
            poll_s=self.options[CONF_POLL_INTERVAL],
            budget_ma=self.options[CONF_BUDGET],
            checks=self.options.get(CONF_FAULT_CHECKS, False),
            shutdown_pin=shutdown_pin_of(self.options),
        )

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
        lights, commands = lights_of(self.config_entry), dict[str, LedCommand]()
        for key in self.lamps.keys() - lights.keys():
            del self.lamps[key]
            commands[key] = RemoveLight(key)
        for key, light in lights.items():
            if key not in self.lamps:
                self.lamps[key] = Lamp(key, light, type(self.driver))
            elif not self.lamps[key].edit(light):
                continue
            commands[key] = self.lamps[key].command
        if commands:
            self.store.async_changed()
        return commands

    @override
    def describe_part(self, subentry_id: str) -> str:
        pins = self.lamps[subentry_id].settings[CONF_OUTPUTS]
        return f"{self.driver.model} OUT {format_pins(pins)}"

    @override
    async def _async_restore(self) -> Mapping[str, LedCommand]:
        stored = await self.store.async_load(_STORED)
        pins = self.driver.outputs
        self.runner.remember(
            {
                (fault, output): verdicts[pins[output]]
                for fault, verdicts in stored["faults"].items()
                for output in self.mapped
                if pins[output] in verdicts
            }
        )
        players = self.hass.data.setdefault(DATA_PLAYERS, {})
        earlier = players.get(self.config_entry.entry_id)
        players[self.config_entry.entry_id] = self.runner.players
        starting = earlier is None or self.hass.state is not CoreState.running
        commands = {}
        for key, lamp in self.lamps.items():
            state = previous = LightState(**stored["lights"].get(key, {}))
            if starting and (at_start := lamp.settings[CONF_AT_START]) != "previous":
                state = replace(state, on=True) if at_start == "on" else state.turned_off()
            if self._is_disabled(key):
                state = state.turned_off()
            lamp.restore(state)
            if lamp.state != previous:
                self.store.async_changed()
            player = (earlier or {}).get(key)
            if player and (player.fixture, player.look.state) == (lamp.fixture, lamp.state):
                lamp.transitions = player.look.transitions
                self.runner.take_over(key, player)
            else:
                commands[key] = lamp.command
        return commands

    @override
    async def async_remove(self) -> None:
        self.hass.data.get(DATA_PLAYERS, {}).pop(self.config_entry.entry_id, None)
        await super().async_remove()

    @override
    def _dump(self) -> Stored:
        faults: dict[str, dict[str, bool]] = {}
        for (fault, output), present in sorted(self.runner.status.verdicts.items()):
            faults.setdefault(fault.value, {})[str(self.driver.outputs[output])] = present
        lights = {key: asdict(lamp.state) for key, lamp in self.lamps.items()}
        return {"lights": lights, "faults": faults}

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
        return self._dump() | {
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

    async def async_set_light(
        self, lamp: Lamp, state: LightState, given: Collection[Aspect], span_s: float | None
    ) -> None:
        """Give a light a new target. It stands even if the chip cannot be reached."""
        if self.lamps.get(lamp.key) is lamp:  # It may have been removed while the action waited.
            if state != lamp.state:
                self.store.async_changed()
            lamp.aim(state, given, span_s)
            await self.async_send(lamp.key, lamp.command)

    @callback
    def async_darken(self, lamp: Lamp) -> None:
        """Turn a light off without waiting for the chip."""
        if self.lamps.get(lamp.key) is lamp:
            lamp.restore(lamp.state.turned_off())
            self.store.async_changed()
            self.async_post({lamp.key: lamp.command})

    async def async_flash(self, lamp: Lamp, look: LightState, span_s: float) -> None:
        """Blink a light."""
        await self.async_send(f"{lamp.key} flash", FlashLight(lamp.key, lamp.fixture, look, span_s))

    async def async_identify(self, output: int, span_s: float) -> None:
        """Blink the output with this OUT number."""
        try:
            check_known(output, outputs := self.driver.outputs, "output")
        except EtekError as error:
            raise translated(ServiceValidationError, error) from None
        await self.async_send("identify", IdentifyOutput(outputs.index(output), span_s))

    def faulty(self, fault: Fault, outputs: Iterable[int]) -> list[int]:
        """Return the OUT numbers of those among some outputs that have a fault."""
        pins, verdicts = self.driver.outputs, self.data.verdicts
        return sorted(pins[output] for output in outputs if verdicts.get((fault, output)))

    def total_ma(self) -> float:
        """Return the current that all the LEDs draw together."""
        return round(sum(self.driver.currents_ma()), 2)
