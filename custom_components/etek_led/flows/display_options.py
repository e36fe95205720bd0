"""An ET6220's settings."""

from collections.abc import Mapping

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
from homeassistant.helpers import selector

from ..const import (
    CONF_AT_STOP,
    CONF_CLOCK_FORMAT,
    CONF_COLON_GRID,
    CONF_COLON_SEGMENT,
    CONF_DIGIT_ORDER,
    CONF_DIGITS,
    CONF_GRIDS,
    CONF_HOLD,
    CONF_KEYS,
    CONF_MULTI_PRESS,
    CONF_POLARITY,
    CONF_SCROLL,
    CONF_SEGMENT_ORDER,
    CONF_SOURCE_ENTITY,
    CONF_UPSIDE_DOWN,
)
from ..display_settings import (
    COMMON_ANODE,
    COMMON_CATHODE,
    DISPLAY_DEFAULTS,
    display_options,
    indicator_names,
    wiring_of,
)
from ..engine.chips.et6220 import GRIDS, Led
from ..engine.chips.wiring import pins_of
from ..engine.errors import EtekError
from ..parsing import format_pins, parse_pins, parse_whole
from ..quantities import MILLISECONDS, Quantity
from .chip_options import AT_STOP
from .forms import SWITCH, TEXT, WHOLE, Form, Forms, QuantityBox, Values, choice

DISPLAY_FIELDS = {CONF_DIGITS: WHOLE, CONF_KEYS: SWITCH}
WIRING_FIELDS = {
    CONF_POLARITY: choice(CONF_POLARITY, (COMMON_CATHODE, COMMON_ANODE)),
    CONF_DIGIT_ORDER: TEXT,
    CONF_SEGMENT_ORDER: TEXT,
    CONF_COLON_GRID: WHOLE,
    CONF_COLON_SEGMENT: WHOLE,
    CONF_UPSIDE_DOWN: SWITCH,
    CONF_GRIDS: choice(CONF_GRIDS, "4567"),
}
_ORDERS, _COLON = (CONF_DIGIT_ORDER, CONF_SEGMENT_ORDER), (CONF_COLON_GRID, CONF_COLON_SEGMENT)
CLEARABLE = (*_ORDERS, *_COLON, CONF_SOURCE_ENTITY)

_FORM = Form(
    {
        CONF_SOURCE_ENTITY: selector.EntitySelector(),
        CONF_CLOCK_FORMAT: choice(CONF_CLOCK_FORMAT, ("24", "12")),
        **DISPLAY_FIELDS,
        CONF_AT_STOP: AT_STOP,
    },
    {
        "wiring": WIRING_FIELDS,
        "timing": {
            CONF_HOLD: QuantityBox(Quantity(MILLISECONDS, 100, 10_000)),
            CONF_MULTI_PRESS: QuantityBox(Quantity(MILLISECONDS, 0, 2000)),
            CONF_SCROLL: QuantityBox(Quantity(MILLISECONDS, 50, 2000)),
        },
    },
    CLEARABLE,
)


def as_typed(options: Mapping[str, object]) -> Values:
    """Return options as a form shows them."""
    values: Values = dict(options)
    return values | {key: format_pins(values[key]) or None for key in _ORDERS}


def checked_options(typed: Values, indicators: Mapping[Led, str]) -> Values:
    """Return what was typed as options, or say why the chip cannot drive that."""
    options = {**DISPLAY_DEFAULTS, **typed}
    known = pins_of(common_anode=options[CONF_POLARITY] == COMMON_ANODE)
    for key, pins in zip(_ORDERS, known, strict=True):
        options[key] = parse_pins(options[key] or "", pins, key, "GR" if pins is GRIDS else "SG")
    given = [key for key in _COLON if options[key] is not None]
    if len(given) == 1:
        raise EtekError("half_a_colon", field=next(key for key in _COLON if key not in given))
    options |= {key: parse_whole(options[key], key) for key in (CONF_DIGITS, *given)}
    wiring_of(options, indicators)
    return options


class DisplayOptionsFlow(Forms[ConfigFlowResult], OptionsFlow):
    """Changes the settings of an ET6220."""

    _texts = "options"

    async def async_step_init(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Lead to a step of its own, since an I2C chip's first step has other texts."""
        return await self.async_step_display(user_input)

    async def async_step_display(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask for the settings."""
        values = as_typed(display_options(self.config_entry))
        return await self._async_ask("display", _FORM, values, user_input, self._async_save)

    async def _async_save(self, typed: Values) -> ConfigFlowResult:
        options = checked_options(typed, indicator_names(self.config_entry))
        return self.async_create_entry(data=options)
