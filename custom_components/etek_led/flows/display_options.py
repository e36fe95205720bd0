"""The options flow of a display, and the fields that adding one shares with it."""

from collections.abc import Mapping
from typing import Any
import unicodedata

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
from homeassistant.helpers import selector

from ..const import (
    CONF_AT_STOP,
    CONF_BLINK_COLON,
    CONF_CAPTIONS,
    CONF_CLOCK_FORMAT,
    CONF_COLON_AFTER,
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
from ..engine.chips.displays import DisplayChip, Led
from ..engine.chips.pins import format_pins
from ..engine.chips.wiring import Wiring, most_digits
from ..engine.errors import EtekError
from ..engine.render.font import cells_of
from ..parsing import GRID, KEY, MAX_TEXT, SEGMENT, excerpt, parse_pins, parse_whole
from ..quantities import MILLISECONDS, SECONDS, Quantity
from ..settings.display import (
    COLONS,
    COMMON_ANODE,
    COMMON_CATHODE,
    DISPLAY_DEFAULTS,
    board_of,
    captions_of,
    chip_of,
    chosen_entities,
    display_options,
    entities_of,
    indicator_names,
    wiring_of,
)
from .chip_options import AT_STOP
from .forms import SWITCH, TEXT, WHOLE, Fields, Form, FormFlow, QuantityBox, Values, choice

_LISTS = (CONF_DIGIT_ORDER, CONF_SEGMENT_ORDER, CONF_FITTED_KEYS)
_COLON_PINS = [key for grid, segment, _ in COLONS.values() for key in (grid, segment)]
CLEARABLE = (*_LISTS, *_COLON_PINS, CONF_SOURCE_ENTITY, CONF_MORE_ENTITIES, CONF_CAPTIONS)
_SEPARATORS = frozenset(",;、\n\N{ARABIC COMMA}\N{ARABIC SEMICOLON}")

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


def _split_captions(text: str) -> list[str]:
    """Return the captions between commas or semicolons of any width, up to the last one given."""
    if len(text) > MAX_TEXT:
        raise EtekError("too_long", field=CONF_CAPTIONS, limit=MAX_TEXT)
    plain = "".join(
        "," if unicodedata.normalize("NFKC", char) in _SEPARATORS else char
        for char in text
        if unicodedata.category(char) != "Cf"
    )
    plain = " ".join(plain.split()).rstrip(", ")
    return [caption.strip() for caption in plain.split(",")] if plain else []


def _check_caption(caption: str, wiring: Wiring) -> None:
    """Refuse a caption that the digits cannot show whole and at once."""
    cells, digits = cells_of(caption, has_dot=wiring.has_dot), len(wiring.digits)
    for char in caption.replace(" ", ""):
        # An accent has no cell, and is lost unless there is a letter for it.
        if 0 in cells_of(char, has_dot=True) or not any(cells):
            raise EtekError(
                "caption_character", field=CONF_CAPTIONS, value=excerpt(caption), character=char
            )
    if len(cells) > digits:
        raise EtekError(
            "caption_too_long",
            field=CONF_CAPTIONS,
            value=excerpt(caption),
            count=len(cells),
            digits=digits,
        )


def _checked_captions(options: Values, wiring: Wiring) -> list[str]:
    """Return the captions that were typed, as one for each chosen entity, or none at all."""
    captions, entities = _split_captions(options[CONF_CAPTIONS] or ""), entities_of(options)
    if len(captions) > len(entities):
        raise EtekError(
            "caption_count", field=CONF_CAPTIONS, count=len(captions), entities=len(entities)
        )
    for caption in captions:
        _check_caption(caption, wiring)
    by_entity = dict(zip(entities, captions, strict=False))
    return [by_entity.get(one, "") for one in chosen_entities(options)] if captions else []


def _checked_colon(options: Values, grid: str, segment: str, after: str) -> Values:
    """Return the numbers that were typed for one colon. Its place counts only if it has an LED."""
    given = [key for key in (grid, segment) if options[key] is not None]
    if len(given) == 1:
        raise EtekError("half_a_colon", field=segment if grid in given else grid)
    numbers = {key: parse_whole(options[key], key) for key in (*given, after)}
    # The default place stays good however few the digits.
    last = max(options[CONF_DIGITS], DISPLAY_DEFAULTS[CONF_COLON_AFTER])
    if given and not 1 <= numbers[after] <= last:
        raise EtekError("colon_place", field=after, digit=f"{numbers[after]:g}")
    return numbers


def checked_options(chip: DisplayChip, typed: Values, indicators: Mapping[Led, str]) -> Values:
    """Return what was typed as options, or say why the chip cannot drive that."""
    options = {**DISPLAY_DEFAULTS, **typed}
    options[CONF_MORE_ENTITIES] = options[CONF_MORE_ENTITIES] or []
    orders = [(chip.grids, GRID), (chip.segments, SEGMENT)]
    if options[CONF_POLARITY] == COMMON_ANODE:
        orders.reverse()
    for key, (known, prefix) in zip(_LISTS, (*orders, (chip.keys, KEY)), strict=True):
        options[key] = parse_pins(options[key] or "", known, key, prefix)
    options[CONF_DIGITS] = parse_whole(options[CONF_DIGITS], CONF_DIGITS)
    for keys in COLONS.values():
        options |= _checked_colon(options, *keys)
    options[CONF_CAPTIONS] = _checked_captions(options, wiring_of(chip, options, indicators))
    return options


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
            {"turns": _TURNS, "wiring": wiring_fields(chip), "timing": timing},
            CLEARABLE,
        )
        values, placeholders = as_typed(display_options(entry)), chip_placeholders(entry.data)
        return await self._async_handle_form(
            "display", form, values, user_input, self._async_save, **placeholders
        )

    async def _async_save(self, typed: Values) -> ConfigFlowResult:
        entry = self.config_entry
        options = checked_options(chip_of(entry.data), typed, indicator_names(entry))
        return self.async_create_entry(data=options)
