"""The options flow of a display, and the fields that adding one shares with it."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
from homeassistant.helpers import selector

from ..const import (
    CONF_AT_STOP,
    CONF_BLINK_COLON,
    CONF_CAPTIONS,
    CONF_CLOCK_FORMAT,
    CONF_CONTENT,
    CONF_DIGIT_ORDER,
    CONF_DIGITS,
    CONF_FITTED_KEYS,
    CONF_GRIDS,
    CONF_HOLD,
    CONF_KEYS,
    CONF_MORE_ENTITIES,
    CONF_MULTI_PRESS,
    CONF_POLARITY,
    CONF_SCROLL,
    CONF_SEGMENT_ORDER,
    CONF_SHOW_UNIT,
    CONF_SOURCE_ENTITY,
    CONF_TURN,
    CONF_UPSIDE_DOWN,
    CONF_WITH_CLOCK,
)
from ..engine.chips.displays import DisplayChip
from ..engine.chips.pins import format_pins
from ..engine.chips.wiring import most_digits
from ..names import indicator_names
from ..quantities import MILLISECONDS, SECONDS, Quantity
from ..settings.display import (
    COLONS,
    COMMON_ANODE,
    COMMON_CATHODE,
    board_of,
    captions_of,
    chip_of,
    display_options,
    first_options,
)
from .chip_options import AT_STOP
from .conditional import leaving_out
from .display_checks import caption_checks, options_of, wiring_checks
from .form_flow import FormFlow
from .forms import SWITCH, TEXT, WHOLE, Fields, Form, QuantityBox, Values, choice

WIRING = "wiring"

_LISTS = (CONF_DIGIT_ORDER, CONF_SEGMENT_ORDER, CONF_FITTED_KEYS)
_COLON_PINS = [key for grid, segment, _ in COLONS.values() for key in (grid, segment)]
CLEARABLE = (*_LISTS, *_COLON_PINS, CONF_SOURCE_ENTITY, CONF_MORE_ENTITIES, CONF_CAPTIONS)

_CONTENT = {
    CONF_SOURCE_ENTITY: selector.EntitySelector(),
    CONF_CAPTIONS: TEXT,
    CONF_SHOW_UNIT: SWITCH,
    CONF_CLOCK_FORMAT: choice(CONF_CLOCK_FORMAT, ("24", "12")),
    CONF_BLINK_COLON: SWITCH,
}
_TURNS = {
    CONF_MORE_ENTITIES: selector.EntitySelector(
        selector.EntitySelectorConfig(multiple=True, reorder=True)
    ),
    CONF_WITH_CLOCK: SWITCH,
    CONF_TURN: QuantityBox(Quantity(SECONDS, 1, 3600)),
}
_KEY_TIMING = {
    CONF_HOLD: QuantityBox(Quantity(MILLISECONDS, 100, 10_000)),
    CONF_MULTI_PRESS: QuantityBox(Quantity(MILLISECONDS, 0, 2000)),
}
_SCROLL = {CONF_SCROLL: QuantityBox(Quantity(MILLISECONDS, 50, 2000))}


def display_fields(chip: DisplayChip) -> Fields:
    """Return the fields for what is fitted to a chip."""
    return {CONF_DIGITS: WHOLE} | ({CONF_KEYS: SWITCH, CONF_FITTED_KEYS: TEXT} if chip.keys else {})


def wiring_fields(chip: DisplayChip) -> Fields:
    """Return the fields for how that is wired."""
    modes = {CONF_GRIDS: choice(CONF_GRIDS, map(str, chip.modes))} if len(chip.modes) > 1 else {}
    return {
        CONF_POLARITY: choice(CONF_POLARITY, (COMMON_CATHODE, COMMON_ANODE)),
        CONF_DIGIT_ORDER: TEXT,
        CONF_SEGMENT_ORDER: TEXT,
        **{key: WHOLE for keys in COLONS.values() for key in keys},
        CONF_UPSIDE_DOWN: SWITCH,
        **modes,
    }


def settled_by_board(data: Mapping[str, Any], options: Mapping[str, Any]) -> list[str]:
    """Return the fields that a ready-made board answers, except any that were set otherwise.

    Boards are sold with their digits in different orders, and any may be mounted upside down.
    """
    if board_of(data) is None:
        return []
    chip, usual = chip_of(data), first_options(data)
    keys = {*display_fields(chip), *wiring_fields(chip)} - {CONF_DIGIT_ORDER, CONF_UPSIDE_DOWN}
    return [key for key in usual if key in keys and options[key] == usual[key]]


def chip_placeholders(data: Mapping[str, Any]) -> dict[str, str]:
    """Return what a form says of the chip of an entry's data."""
    chip, board = chip_of(data), board_of(data)
    return {
        "hardware": board.name if board else chip.model,
        "most_digits": str(most_digits(chip, common_anode=False)),
        "all_grids": format_pins(chip.grids),
        "all_segments": format_pins(chip.segments),
        "all_keys": format_pins(chip.keys),
    }


def as_typed(options: Mapping[str, object]) -> Values:
    """Return options as a form shows them."""
    values: Values = dict(options)
    values[CONF_CAPTIONS] = ", ".join(captions_of(options).values()).rstrip(", ") or None
    return values | {key: format_pins(values[key]) or None for key in _LISTS}


class DisplayOptionsFlow(FormFlow[ConfigFlowResult], OptionsFlow):
    """Changes the settings of a display."""

    _translation_root = "options"

    async def async_step_init(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Lead to a step of its own, since an I2C chip's first step has other texts."""
        return await self.async_step_display(user_input)

    async def async_step_display(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask for the settings."""
        entry = self.config_entry
        chip = chip_of(entry.data)
        timing = _KEY_TIMING | _SCROLL if chip.keys else _SCROLL
        form = Form(
            {**_CONTENT, **display_fields(chip), CONF_AT_STOP: AT_STOP},
            {"turns": _TURNS, WIRING: wiring_fields(chip), "timing": timing},
            CLEARABLE,
            checks=(*wiring_checks(chip, indicator_names(self.hass, entry)), *caption_checks(chip)),
        )
        options = display_options(entry)
        form = leaving_out(form, settled_by_board(entry.data, options), WIRING)
        values, placeholders = as_typed(options), chip_placeholders(entry.data)
        return await self._async_handle_form(
            "display", form, values, user_input, self._async_save, **placeholders
        )

    async def _async_save(self, typed: Values) -> ConfigFlowResult:
        # The content that was chosen when the display was added is not in this form.
        kept = {key: one for key, one in self.config_entry.options.items() if key == CONF_CONTENT}
        return self.async_create_entry(data=options_of(typed) | kept)
