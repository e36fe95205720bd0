"""What a display's entry and subentries store, and what the engine makes of it."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MODEL

from ..const import (
    CONF_AT_STOP,
    CONF_BLINK_COLON,
    CONF_BOARD,
    CONF_CAPTIONS,
    CONF_CLK,
    CONF_CLOCK_FORMAT,
    CONF_COLON_AFTER,
    CONF_COLON_GRID,
    CONF_COLON_SEGMENT,
    CONF_DIGIT_ORDER,
    CONF_DIGITS,
    CONF_DIO,
    CONF_FITTED_KEYS,
    CONF_GPIO_CHIP,
    CONF_GPIO_LABEL,
    CONF_GRID,
    CONF_GRIDS,
    CONF_HOLD,
    CONF_KEYS,
    CONF_MORE_ENTITIES,
    CONF_MULTI_PRESS,
    CONF_POLARITY,
    CONF_SCROLL,
    CONF_SECOND_COLON_AFTER,
    CONF_SECOND_COLON_GRID,
    CONF_SECOND_COLON_SEGMENT,
    CONF_SEGMENT,
    CONF_SEGMENT_ORDER,
    CONF_SHOW_UNIT,
    CONF_SOURCE_ENTITY,
    CONF_SPI_DEVICE,
    CONF_STB,
    CONF_TRANSPORT,
    CONF_TURN,
    CONF_UPSIDE_DOWN,
    CONF_WITH_CLOCK,
    SUBENTRY_INDICATOR,
)
from ..engine.bus.adapters import Adapter
from ..engine.bus.gpio import GpioChip
from ..engine.bus.gpio_wire import GpioWire
from ..engine.bus.spi_wire import SpiWire
from ..engine.chips.displays import BOARDS, CHIPS, DEFAULT_CHIP, Board, DisplayChip, Led
from ..engine.chips.wiring import Colon, Wiring, build_wiring
from ..engine.virtual.board import VIRTUAL
from ..nodes import ESPHOME
from .bus import adapter_of, bus_data

GPIO, SPI = "gpio", "spi"
COMMON_CATHODE, COMMON_ANODE = "common_cathode", "common_anode"
LINES = (CONF_STB, CONF_CLK, CONF_DIO)
COLONS = {
    "colon": (CONF_COLON_GRID, CONF_COLON_SEGMENT, CONF_COLON_AFTER),
    "second_colon": (CONF_SECOND_COLON_GRID, CONF_SECOND_COLON_SEGMENT, CONF_SECOND_COLON_AFTER),
}
"""The keys of each colon's grid, its segment, and the digit that it follows."""

DISPLAY_DEFAULTS: Mapping[str, Any] = {
    CONF_DIGITS: 4,
    CONF_KEYS: True,
    CONF_FITTED_KEYS: [],
    CONF_POLARITY: COMMON_CATHODE,
    CONF_DIGIT_ORDER: [],
    CONF_SEGMENT_ORDER: [],
    CONF_COLON_GRID: None,
    CONF_COLON_SEGMENT: None,
    CONF_COLON_AFTER: 2,
    CONF_SECOND_COLON_GRID: None,
    CONF_SECOND_COLON_SEGMENT: None,
    CONF_SECOND_COLON_AFTER: 4,
    CONF_UPSIDE_DOWN: False,
    CONF_GRIDS: "4",
    CONF_SOURCE_ENTITY: None,
    CONF_MORE_ENTITIES: [],
    CONF_CAPTIONS: [],
    CONF_WITH_CLOCK: False,
    CONF_TURN: 5,
    CONF_SHOW_UNIT: False,  # For an entry that lacks it. A new one stores True.
    CONF_CLOCK_FORMAT: "24",
    CONF_BLINK_COLON: False,
    CONF_SCROLL: 300,
    CONF_HOLD: 600,
    CONF_MULTI_PRESS: 300,
    CONF_AT_STOP: "keep",
}


def board_of(data: Mapping[str, Any]) -> Board | None:
    """Return the ready-made board of an entry's data, if it is one."""
    return BOARDS.get(data.get(CONF_BOARD, ""))


def chip_of(data: Mapping[str, Any]) -> DisplayChip:
    """Return the chip of an entry's data."""
    return board.chip if (board := board_of(data)) else CHIPS[data[CONF_MODEL]]


def first_options(data: Mapping[str, Any]) -> dict[str, Any]:
    """Return every option as the form for a new display has it, with what a board settles."""
    if (board := board_of(data)) is None:
        return dict(DISPLAY_DEFAULTS)
    return {
        **DISPLAY_DEFAULTS,
        CONF_DIGITS: len(board.digit_pins),
        CONF_DIGIT_ORDER: list(board.digit_pins),
        CONF_POLARITY: COMMON_ANODE if board.common_anode else COMMON_CATHODE,
    }


def display_options(entry: ConfigEntry) -> dict[str, Any]:
    """Return every option of an entry."""
    options = {**DISPLAY_DEFAULTS, **entry.options}
    if options[CONF_UPSIDE_DOWN] and options[CONF_COLON_GRID]:
        # In an entry that lacks its place, the colon follows the second digit as it is read.
        mirrored = options[CONF_DIGITS] - DISPLAY_DEFAULTS[CONF_COLON_AFTER]
        options[CONF_COLON_AFTER] = entry.options.get(CONF_COLON_AFTER, mirrored)
    return options


def chosen_entities(options: Mapping[str, Any]) -> list[str]:
    """Return the entities as they were chosen, with any repeats."""
    return list(filter(None, (options[CONF_SOURCE_ENTITY], *options[CONF_MORE_ENTITIES])))


def entities_of(options: Mapping[str, Any]) -> list[str]:
    """Return the entities to show, in order."""
    return list(dict.fromkeys(chosen_entities(options)))


def captions_of(options: Mapping[str, Any]) -> dict[str, str]:
    """Return the caption of each entity to show, in order. It is empty if there is none.

    One is stored for each chosen entity, so a rename that makes two the same shifts no other.
    """
    captions = dict.fromkeys(entities_of(options), "")
    for entity_id, caption in zip(chosen_entities(options), options[CONF_CAPTIONS], strict=False):
        captions[entity_id] = captions[entity_id] or caption
    return captions


def indicators_of(entry: ConfigEntry) -> dict[str, Led]:
    """Return each indicator's LED, by subentry ID."""
    return {
        subentry.subentry_id: (subentry.data[CONF_GRID], subentry.data[CONF_SEGMENT])
        for subentry in entry.get_subentries_of_type(SUBENTRY_INDICATOR)
    }


def wiring_of(
    chip: DisplayChip, options: Mapping[str, Any], indicators: Mapping[Led, str]
) -> Wiring:
    """Return the wiring that some options describe, or raise an EtekError."""
    colons = {
        name: Colon(led, options[after])
        for name, (grid, segment, after) in COLONS.items()
        if None not in (led := (options[grid], options[segment]))
    }
    return build_wiring(
        chip,
        options[CONF_DIGITS],
        options[CONF_DIGIT_ORDER],
        options[CONF_SEGMENT_ORDER],
        common_anode=options[CONF_POLARITY] == COMMON_ANODE,
        upside_down=options[CONF_UPSIDE_DOWN],
        colons=colons,
        indicators=indicators,
        least_grids=int(options[CONF_GRIDS]),
    )


def place_of(data: Mapping[str, Any]) -> str:
    """Return a text that identifies a display's wires, whatever its GPIO chip's number is today."""
    if data[CONF_TRANSPORT] == GPIO:
        return f"{data[CONF_GPIO_LABEL]}:" + ",".join(str(data[line]) for line in LINES)
    if data[CONF_TRANSPORT] == ESPHOME:
        return adapter_of(data).identity
    if data[CONF_TRANSPORT] == SPI:
        return f"{SPI}:{data[CONF_SPI_DEVICE]}"
    kind = data.get(CONF_BOARD, data[CONF_MODEL])  # The virtual board has one of each.
    return VIRTUAL if kind == DEFAULT_CHIP.model else f"{VIRTUAL}:{kind}"


def share_wires(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    """Tell whether two displays are on the same wires, or have a GPIO line in common."""
    if one[CONF_TRANSPORT] == other[CONF_TRANSPORT] == GPIO:
        common = {one[line] for line in LINES} & {other[line] for line in LINES}
        return one[CONF_GPIO_LABEL] == other[CONF_GPIO_LABEL] and bool(common)
    return place_of(one) == place_of(other)


def wires_data(adapter: Adapter) -> dict[str, Any]:
    """Return what an entry stores to remember the wires of an ESPHome device."""
    return {CONF_TRANSPORT: ESPHOME, **bus_data(adapter)}


def display_id(data: Mapping[str, Any]) -> str:
    """Return the unique ID of a display's entry. Its wires take one chip, of whatever model."""
    return f"{DEFAULT_CHIP.model}:{place_of(data)}"


def local_wire(data: Mapping[str, Any]) -> GpioWire | SpiWire:
    """Return the wires of a chip on this computer."""
    if data[CONF_TRANSPORT] == SPI:
        return SpiWire(data[CONF_SPI_DEVICE])
    chip = GpioChip(data[CONF_GPIO_CHIP], data[CONF_GPIO_LABEL])
    return GpioWire(chip, *(data[line] for line in LINES))
