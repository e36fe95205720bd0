"""The options flow of an I2C chip."""

from collections.abc import Callable
import math

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow

from ..const import (
    CONF_AT_STOP,
    CONF_BUDGET,
    CONF_FAULT_CHECKS,
    CONF_LED_CURRENT,
    CONF_POLL_INTERVAL,
    CONF_REXT,
    CONF_SDB_LINE,
)
from ..engine.chips.driver import Driver, Limits
from ..engine.chips.et6034a import OUTPUT_LIMITS_MA
from ..engine.chips.et6038 import OPEN_THRESHOLDS_MV, OSCILLATORS_MHZ, SHORT_THRESHOLDS_MV, SPREADS
from ..nodes import is_remote
from ..quantities import MILLIAMPERES, OHMS, SECONDS, Quantity
from ..settings.bus import adapter_of
from ..settings.led_chip import (
    chip_defaults,
    chip_options,
    chip_settings,
    driver_of,
    mapped_count,
    without_shutdown_pin,
)
from .checks import Check
from .form_flow import FormFlow, current_lowered
from .forms import SWITCH, Fields, Form, QuantityBox, Values, choice
from .gpio import async_shutdown_pin_form, shutdown_pin_checks, shutdown_pin_in

AT_STOP = choice(CONF_AT_STOP, ("keep", "off"))

# A limit above what the chip can do is no mistake; the user is told what binds in its place.
_LED_CURRENT = QuantityBox(Quantity(MILLIAMPERES, 0, absurd=2000))
_BUDGET = QuantityBox(Quantity(MILLIAMPERES, 0, 2000, absurd=100_000))
_POLL_INTERVAL = QuantityBox(Quantity(SECONDS, 1, 60))
_REGISTER_FIELDS = {
    "supply_voltage": choice("supply_voltage", OUTPUT_LIMITS_MA),
    "internal_resistor": SWITCH,
    "oscillator_mhz": choice("oscillator_mhz", OSCILLATORS_MHZ),
    "spread_spectrum": choice("spread_spectrum", SPREADS),
    "raise_vds": SWITCH,
    "thermal_protection": SWITCH,
}
_FAULT_FIELDS = {
    CONF_FAULT_CHECKS: SWITCH,
    "open_threshold_mv": choice("threshold_mv", OPEN_THRESHOLDS_MV),
    "short_threshold_mv": choice("threshold_mv", SHORT_THRESHOLDS_MV),
}
"""The fields of every chip that can test its LEDs. The thresholds are the ET6038's."""


def current_fields(driver: type[Driver]) -> Fields:
    """Return the fields for the resistor and the LED limit, which the driver judges together."""
    resistor = Quantity(OHMS, *driver.rext_range_ohms, bounded=False)
    return {CONF_REXT: QuantityBox(resistor), CONF_LED_CURRENT: _LED_CURRENT}


def current_checks(driver_in: Callable[[Values], type[Driver]]) -> list[Check]:
    """Return the checks of those fields, for the driver that a form's values choose."""

    def check_resistor(typed: Values) -> None:
        driver = driver_in(typed)
        alone = {CONF_REXT: typed[CONF_REXT], CONF_LED_CURRENT: math.inf}
        driver.limits(chip_settings(driver, chip_defaults(driver) | alone), 0)

    def check_limit(typed: Values) -> None:
        driver = driver_in(typed)
        both = {key: typed[key] for key in (CONF_REXT, CONF_LED_CURRENT)}
        driver.limits(chip_settings(driver, chip_defaults(driver) | typed | both), 0)

    return [check_resistor, check_limit]


def register_fields(driver: type[Driver]) -> Fields:
    """Return the fields for a model's own register settings."""
    return {key: kind for key, kind in _REGISTER_FIELDS.items() if hasattr(driver.defaults, key)}


class ChipOptionsFlow(FormFlow[ConfigFlowResult], OptionsFlow):
    """Changes the settings of an I2C chip."""

    _translation_root = "options"

    def _limits(self, options: Values) -> Limits:
        driver = driver_of(self.config_entry)
        return driver.limits(chip_settings(driver, options), mapped_count(self.config_entry))

    async def async_step_init(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask for the settings."""
        driver, options = driver_of(self.config_entry), chip_options(self.config_entry)
        sections: dict[str, Fields] = {}
        checks = current_checks(lambda _: driver)
        if CONF_FAULT_CHECKS in options:
            sections["faults"] = _FAULT_FIELDS
        if driver.has_shutdown_pin and not is_remote(adapter_of(self.config_entry.data)):
            sections["sdb"], defaults = await async_shutdown_pin_form(self.hass, options)
            options |= defaults
            checks += shutdown_pin_checks(self.hass, self.config_entry.options)
        sections["advanced"] = {**register_fields(driver), CONF_POLL_INTERVAL: _POLL_INTERVAL}
        fields = {**current_fields(driver), CONF_BUDGET: _BUDGET, CONF_AT_STOP: AT_STOP}
        form = Form(fields, sections, clearable=(CONF_SDB_LINE,), checks=checks)
        full = f"{self._limits(options).full_ma:.1f}"
        return await self._async_handle_form(
            "init", form, options, user_input, self._async_save, full=full
        )

    async def _async_save(self, typed: Values) -> ConfigFlowResult:
        options = without_shutdown_pin(typed) | shutdown_pin_in(typed)

        async def save() -> ConfigFlowResult:
            return self.async_create_entry(data=options)

        limits = self._limits(options)
        if limits.lowered:
            raise current_lowered(limits, save)
        return await save()
