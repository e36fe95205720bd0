"""The coordinator of an I2C chip: it holds the targets of the chip's lights."""

from collections.abc import Iterable, Mapping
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
from .engine.errors import EtekError
from .engine.led_runner import FlashLight, IdentifyOutput, LedCommand, LedRunner, SetLight
from .engine.render.effects import effects_of
from .engine.render.light import Fixture, LightState
from .engine.render.player import Player
from .errors import translated
from .parsing import check_known, format_pins
from .settings import (
    adapter_of,
    chip_options,
    chip_settings,
    driver_of,
    fixture_of,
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


def _fit(state: LightState, fixture: Fixture) -> LightState:
    """Drop what a light can no longer show since it was edited."""
    pixels_fit = [len(color) for color in state.pixels] == [fixture.kind.width] * fixture.pixels
    return replace(
        state,
        color=state.color if len(state.color) == fixture.kind.width else (),
        kelvin=state.kelvin if fixture.kind.has_kelvin else None,
        effect=state.effect if state.effect in effects_of(fixture) else None,
        pixels=state.pixels if pixels_fit else (),
        progress=None if state.pixels else state.progress,
    )


class LedCoordinator(EtekCoordinator[LedCommand]):
    """An ET6034A or ET6038."""

    platforms = (Platform.BINARY_SENSOR, Platform.BUTTON, Platform.LIGHT, Platform.SENSOR)
    runner: LedRunner

    def __init__(self, hass: HomeAssistant, entry: EtekConfigEntry) -> None:
        worker = async_get_buses(hass).i2c(adapter_of(entry.data))
        super().__init__(hass, entry, worker)
        model = driver_of(entry)
        self.options = chip_options(entry)
        self.lights = lights_of(entry)
        self.fixtures = {key: fixture_of(light, model) for key, light in self.lights.items()}
        self.states: dict[str, LightState] = {}
        self.driver = model(
            worker.link,
            entry.data[CONF_ADDRESS],
            chip_settings(self.options),
            (output for fixture in self.fixtures.values() for output in fixture.outputs),
            worker.clock.sleep,
        )
        self.runner = LedRunner(
            self.driver,
            self.fixtures,
            worker.clock,
            self._report,
            poll_s=self.options[CONF_POLL_INTERVAL],
            budget_ma=self.options[CONF_BUDGET],
            checks=self.options.get(CONF_FAULT_CHECKS, False),
            shutdown_pin=shutdown_pin_of(self.options),
        )

    @override
    def describe_part(self, subentry_id: str) -> str:
        return f"{self.driver.model} OUT {format_pins(self.lights[subentry_id][CONF_OUTPUTS])}"

    @override
    async def _async_restore(self) -> Mapping[str, LedCommand]:
        stored = await self.store.async_load(_STORED)
        pins = self.driver.outputs
        self.runner.remember(
            {
                (fault, output): verdicts[pins[output]]
                for fault, verdicts in stored["faults"].items()
                for output in self.driver.mapped
                if pins[output] in verdicts
            }
        )
        players = self.hass.data.setdefault(DATA_PLAYERS, {})
        earlier = players.get(self.config_entry.entry_id)
        players[self.config_entry.entry_id] = self.runner.players
        starting = earlier is None or self.hass.state is not CoreState.running
        commands = {}
        for key, fixture in self.fixtures.items():
            state = previous = LightState(**stored["lights"].get(key, {}))
            if starting and (at_start := self.lights[key][CONF_AT_START]) != "previous":
                state = replace(state, on=True) if at_start == "on" else state.turned_off()
            if self._is_disabled(key):
                state = state.turned_off()
            self.states[key] = state = _fit(state, fixture)
            if state != previous:
                self.store.async_changed()
            player = (earlier or {}).get(key)
            if player and (player.fixture, player.state) == (fixture, state):
                self.runner.take_over(key, player)
            else:
                commands[key] = SetLight(key, state)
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
        lights = {key: asdict(state) for key, state in self.states.items()}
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

    async def async_set_light(self, command: SetLight) -> None:
        """Give a light a new target. It stands even if the chip cannot be reached."""
        if command.state != self.states[command.light_id]:
            self.states[command.light_id] = command.state
            self.store.async_changed()
        await self.async_send(command.light_id, command)

    @callback
    def async_darken(self, light_id: str) -> None:
        """Turn a light off without waiting for the chip."""
        self.states[light_id] = state = self.states[light_id].turned_off()
        self.store.async_changed()
        self.async_post({light_id: SetLight(light_id, state)})

    async def async_flash(self, command: FlashLight) -> None:
        """Blink a light."""
        await self.async_send(f"{command.light_id} flash", command)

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
