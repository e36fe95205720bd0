"""What an I2C chip's entry and subentries store, and what the engine makes of it.

A missing key takes its default, so that a new setting needs no migration.
"""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ADDRESS, CONF_MODEL
from homeassistant.util.color import color_temperature_to_rgb

from ..const import (
    CONF_ADAPTER_NAME,
    CONF_ADAPTER_PLACE,
    CONF_AT_START,
    CONF_AT_STOP,
    CONF_BALANCE,
    CONF_BUDGET,
    CONF_BUS,
    CONF_COLD_KELVIN,
    CONF_COLOR_ORDER,
    CONF_CURVE,
    CONF_EFFECT_SPEED,
    CONF_FAULT_CHECKS,
    CONF_GAMMA,
    CONF_KEEP_HUE,
    CONF_KIND,
    CONF_MIN_BRIGHTNESS,
    CONF_OUTPUTS,
    CONF_POLL_INTERVAL,
    CONF_RESUME_EFFECT,
    CONF_SDB_CHIP,
    CONF_SDB_LABEL,
    CONF_SDB_LINE,
    CONF_TRANSITION,
    CONF_WARM_KELVIN,
    SUBENTRY_LIGHT,
)
from ..engine.bus.adapters import Adapter
from ..engine.bus.gpio import GpioChip, Lines
from ..engine.bus.i2c import I2CBus
from ..engine.chips import DRIVERS
from ..engine.chips.detector import FaultDetector
from ..engine.chips.driver import ChipSettings, Driver, Limits
from ..engine.led_runner import LedRunner
from ..engine.render.curve import SRGB
from ..engine.render.light import NEUTRAL_KELVIN, Fixture, Kind, Rgb
from ..engine.runner import DEFAULT_POLL_S, Report
from ..engine.worker import Worker
from ..quantities import PERCENT, PLAIN, Quantity

BALANCE, LOWEST_BRIGHTNESS = Quantity(PERCENT, 1, 100), Quantity(PERCENT, 0, 90)
GAMMA = Quantity(PLAIN, 1, 4)
CURVES = ("cie", "linear", "gamma")

LIGHT_DEFAULTS: Mapping[str, Any] = {
    CONF_KIND: Kind.RGB.value,
    CONF_COLOR_ORDER: "rgb",
    CONF_AT_START: "previous",
    CONF_WARM_KELVIN: 2700,
    CONF_COLD_KELVIN: 6500,
    CONF_TRANSITION: 0,
    CONF_EFFECT_SPEED: 1,
    CONF_RESUME_EFFECT: False,
    CONF_CURVE: "cie",
    CONF_GAMMA: 2.2,
    CONF_MIN_BRIGHTNESS: 0,
    CONF_KEEP_HUE: True,
    **dict.fromkeys(CONF_BALANCE, 100),
}


def driver_of(entry: ConfigEntry) -> type[Driver]:
    """Return the driver for an entry's chip."""
    return DRIVERS[entry.data[CONF_MODEL]]


def adapter_of(data: Mapping[str, Any]) -> Adapter:
    """Return the bus as an entry remembers it."""
    return Adapter(data[CONF_BUS], data[CONF_ADAPTER_NAME], data[CONF_ADAPTER_PLACE])


def bus_data(adapter: Adapter) -> dict[str, Any]:
    """Return what an entry stores to remember a bus."""
    return {
        CONF_BUS: adapter.path,
        CONF_ADAPTER_NAME: adapter.name,
        CONF_ADAPTER_PLACE: adapter.place,
    }


def without_shutdown_pin(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options of a chip that this computer's GPIO lines do not reach."""
    pin = (CONF_SDB_CHIP, CONF_SDB_LABEL, CONF_SDB_LINE)
    return {key: value for key, value in options.items() if key not in pin}


def chip_defaults(driver: type[Driver]) -> dict[str, Any]:
    """Return every option of a model, at its default."""
    return {
        **asdict(driver.defaults),
        CONF_BUDGET: 0,
        CONF_AT_STOP: "keep",
        CONF_POLL_INTERVAL: DEFAULT_POLL_S,
        **({CONF_FAULT_CHECKS: True} if issubclass(driver, FaultDetector) else {}),
    }


def chip_options(entry: ConfigEntry) -> dict[str, Any]:
    """Return every option of an entry."""
    return chip_defaults(driver_of(entry)) | dict(entry.options)


def chip_settings(driver: type[Driver], options: Mapping[str, Any]) -> ChipSettings:
    """Return the options that the driver reads."""
    known = asdict(driver.defaults).keys() & options.keys()
    return replace(driver.defaults, **{key: options[key] for key in known})


def shutdown_pin_of(options: Mapping[str, Any]) -> Lines | None:
    """Return the GPIO line that a chip's SDB pin is on, if it is on one."""
    if (line := options.get(CONF_SDB_LINE)) is None:
        return None
    chip = GpioChip(options[CONF_SDB_CHIP], options.get(CONF_SDB_LABEL))
    return Lines(chip, [line], fields=[CONF_SDB_LINE])


def led_runner_of(
    worker: Worker[I2CBus],
    data: Mapping[str, Any],
    options: Mapping[str, Any],
    mapped: Iterable[int],
    report: Report,
) -> LedRunner:
    """Return what drives a chip, from its entry's data and every option."""
    model, clock = DRIVERS[data[CONF_MODEL]], worker.clock
    return LedRunner(
        model(worker.bus, data[CONF_ADDRESS], chip_settings(model, options), mapped, clock.sleep),
        clock,
        report,
        poll_s=options[CONF_POLL_INTERVAL],
        budget_ma=options[CONF_BUDGET],
        checks=options.get(CONF_FAULT_CHECKS, False),
        shutdown_pin=shutdown_pin_of(options),
    )


def lights_of(entry: ConfigEntry) -> dict[str, dict[str, Any]]:
    """Return every setting of each light, by subentry ID."""
    return {
        subentry.subentry_id: {**LIGHT_DEFAULTS, **subentry.data}
        for subentry in entry.get_subentries_of_type(SUBENTRY_LIGHT)
    }


def mapped_count(entry: ConfigEntry) -> int:
    """Return how many outputs belong to a light, and so share the ground pin's limit."""
    return sum(len(light[CONF_OUTPUTS]) for light in lights_of(entry).values())


def free_outputs(entry: ConfigEntry, but: str | None = None) -> list[int]:
    """Return the OUT numbers that belong to no light, leaving out one that is being edited."""
    lights = (light for key, light in lights_of(entry).items() if key != but)
    taken = {output for light in lights for output in light[CONF_OUTPUTS]}
    return [output for output in driver_of(entry).outputs if output not in taken]


def limits_of(entry: ConfigEntry, mapped: int) -> Limits:
    """Return what bounds a chip's current with so many outputs in use."""
    driver = driver_of(entry)
    return driver.limits(chip_settings(driver, chip_options(entry)), mapped)


def _tint(kelvin: float) -> Rgb:
    """Return a white LED's colour, as an RGB light would show its temperature."""
    pairs = zip(*map(color_temperature_to_rgb, (kelvin, NEUTRAL_KELVIN)), strict=True)
    rgb = [SRGB[round(own)] / SRGB[round(neutral)] for own, neutral in pairs]
    return tuple(level / max(rgb) for level in rgb)


def fixture_of(light: Mapping[str, Any], driver: type[Driver]) -> Fixture:
    """Return a light as the renderer needs it."""
    kind = Kind(light[CONF_KIND])
    wired = light[CONF_COLOR_ORDER] + kind.channels[3:] if kind.has_color else kind.channels
    pins = light[CONF_OUTPUTS]
    red, green, blue, white = (light[key] / 100 for key in CONF_BALANCE)
    return Fixture(
        kind,
        tuple(
            driver.outputs.index(pins[first + wired.index(channel)])
            for first in range(0, len(pins), kind.width)
            for channel in kind.channels
        ),
        warm_kelvin=light[CONF_WARM_KELVIN],
        cold_kelvin=light[CONF_COLD_KELVIN],
        tints=(_tint(light[CONF_COLD_KELVIN]), _tint(light[CONF_WARM_KELVIN])),
        gamma={"cie": None, "linear": 1, "gamma": light[CONF_GAMMA]}[light[CONF_CURVE]],
        lowest=light[CONF_MIN_BRIGHTNESS] / 100,
        balance=(red, green, blue, white),
        keeps_hue=light[CONF_KEEP_HUE],
    )
