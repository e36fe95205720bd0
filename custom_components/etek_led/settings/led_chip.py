"""What an I2C chip's entry stores, and the driver and the runner that are built from it."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ADDRESS, CONF_MODEL

from ..const import (
    CONF_AT_STOP,
    CONF_BUDGET,
    CONF_FAULT_CHECKS,
    CONF_OUTPUTS,
    CONF_POLL_INTERVAL,
    CONF_SDB_CHIP,
    CONF_SDB_LABEL,
    CONF_SDB_LINE,
)
from ..engine.bus.gpio import GpioChip, Lines
from ..engine.bus.i2c import I2CBus
from ..engine.chips import DRIVERS
from ..engine.chips.detector import FaultDetector
from ..engine.chips.driver import ChipSettings, Driver, Limits
from ..engine.led_runner import LedRunner
from ..engine.runner import DEFAULT_POLL_S, Report
from ..engine.worker import Worker
from .at_stop import is_off_at_stop
from .light import lights_of


def driver_of(entry: ConfigEntry) -> type[Driver]:
    """Return the driver for an entry's chip."""
    return DRIVERS[entry.data[CONF_MODEL]]


def without_shutdown_pin(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return options without the SDB pin, for a chip that this computer's lines do not reach."""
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
    """Build an I2C chip's runner and driver, from its entry's data and every option."""
    model, clock = DRIVERS[data[CONF_MODEL]], worker.clock
    return LedRunner(
        model(worker.bus, data[CONF_ADDRESS], chip_settings(model, options), mapped, clock.sleep),
        clock,
        report,
        poll_s=options[CONF_POLL_INTERVAL],
        budget_ma=options[CONF_BUDGET],
        fault_checks=options.get(CONF_FAULT_CHECKS, False),
        shutdown_pin=shutdown_pin_of(options),
        off_at_stop=is_off_at_stop(options),
    )


def mapped_count(entry: ConfigEntry) -> int:
    """Return how many outputs belong to a light, and so share the ground pin's limit."""
    return sum(len(light[CONF_OUTPUTS]) for light in lights_of(entry).values())


def free_outputs(entry: ConfigEntry, but: str | None = None) -> list[int]:
    """Return the OUT numbers that belong to no light, leaving out one that is being edited."""
    lights = (light for subentry_id, light in lights_of(entry).items() if subentry_id != but)
    taken = {output for light in lights for output in light[CONF_OUTPUTS]}
    return [output for output in driver_of(entry).outputs if output not in taken]


def limits_of(entry: ConfigEntry, mapped: int) -> Limits:
    """Return what bounds a chip's current with so many outputs in use."""
    driver = driver_of(entry)
    return driver.limits(chip_settings(driver, chip_options(entry)), mapped)
