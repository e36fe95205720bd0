"""Reads the values of the actions' fields. What depends on the light is read when that is known."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import timedelta
from typing import Any

from homeassistant.core import split_entity_id
from homeassistant.helpers import config_validation as cv
import voluptuous as vol

from ..const import ATTR_SEGMENTS
from ..engine.errors import EtekError
from ..lights.transition import TRANSITION
from ..parsing import SEGMENT, excerpt, listed, parse_alert_id, parse_pins, parse_whole
from ..patterns import PROGRESS
from ..quantities import PERCENT, PLAIN, Quantity, as_in_yaml

type Reader = Callable[[Any, str], Any]
"""A function that gets a value and its field's key, and returns the value or raises EtekError."""

_BRIGHTNESS = Quantity(PLAIN, 1, 255, bounded=False)
_BRIGHTNESS_PCT = Quantity(PERCENT, 0, 100)
_PRIORITY = Quantity(PLAIN, 0, 100)
_OUTPUT = Quantity(PLAIN, 0, 36, bounded=False)  # The chip knows which outputs it has.
_GRID = Quantity(PLAIN, 1, 8)
_SEGMENTS = range(1, 17)
_ATTR_GRID = "grid"


def as_given(value: Any, _field: str) -> Any:
    """Return a value that only the light can judge, such as a color."""
    return value


def read_text(value: Any, field: str) -> str:
    """Return a text, or a number as text."""
    with suppress(vol.Invalid):
        return cv.string(value)
    raise EtekError("not_a_text", field=field, value=excerpt(str(value)))


def read_alert_id(value: Any, field: str) -> str:
    """Return an alert's ID."""
    return parse_alert_id(read_text(value, field), field)


def read_boolean(value: Any, field: str) -> bool:
    """Return a switch's position. Core would take any number but 0 for true, even a NaN."""
    with suppress(vol.Invalid):
        return cv.boolean(str(value))
    raise EtekError("not_a_boolean", field=field, value=excerpt(str(value)))


def read_entity_id(value: Any, field: str) -> str:
    """Return one entity's ID."""
    with suppress(vol.Invalid):
        return cv.entity_id(value)
    raise EtekError("not_an_entity", field=field, value=excerpt(str(value)))


def read_timer(value: Any, field: str) -> str:
    """Return a timer's entity ID. A template's search gives it as a list of one."""
    if isinstance(value, list) and len(value) == 1:
        value = value[0]
    entity_id = read_entity_id(value.strip() if isinstance(value, str) else value, field)
    if split_entity_id(entity_id)[0] != "timer":
        raise EtekError("not_a_timer", field=field, entity_id=entity_id)
    return entity_id


def seconds_within(quantity: Quantity) -> Callable[[Any, str], float]:
    """Return a reader of a time: a quantity, or as core's picker, delays and timers spell it."""

    def read(value: Any, field: str) -> float:
        seconds = value = as_in_yaml(value)
        if isinstance(value, dict | timedelta) or (isinstance(value, str) and ":" in value):
            with suppress(vol.Invalid, OverflowError, ValueError):
                seconds = cv.time_period(value).total_seconds()
        if isinstance(value, str) and isinstance(seconds, float) and value.count(":") == 1:
            # Core reads 1:30 as hours and minutes, and most people as minutes and seconds.
            raise quantity.ambiguity(value, field, seconds / 60, seconds)
        return quantity.read(seconds, field)

    return read


def read_transition(value: Any, field: str) -> float:
    """Return a transition in seconds, clamped as core's is."""
    return min(max(seconds_within(TRANSITION)(value, field), TRANSITION.low), TRANSITION.high)


def read_progress(value: Any, field: str) -> float:
    """Return a percentage."""
    return PROGRESS.read(as_in_yaml(value), field)


def read_priority(value: Any, field: str) -> int:
    """Return an alert's priority."""
    return parse_whole(_PRIORITY.read(as_in_yaml(value), field), field)


def _as_core_coerces(value: Any) -> object:
    return int(value) if isinstance(value, bool) else as_in_yaml(value)


def read_output(value: Any, field: str) -> int:
    """Return an OUT number."""
    return parse_whole(_OUTPUT.read(_as_core_coerces(value), field), field)


def read_brightness(value: Any, field: str) -> int:
    """Return a brightness from 1 to 255. A fraction is dropped, as core drops it."""
    brightness = int(_BRIGHTNESS.read(_as_core_coerces(value), field))
    if not _BRIGHTNESS.low <= brightness <= _BRIGHTNESS.high:
        raise EtekError("brightness_range", field=field, value=excerpt(str(value)))
    return brightness


def read_brightness_pct(value: Any, field: str) -> int:
    """Return a percentage as a brightness from 1 to 255, rounded as core rounds it.

    Core turns a light off at 0. These actions show something, so they refuse it.
    """
    if not (percent := _BRIGHTNESS_PCT.read(as_in_yaml(value), field)):
        raise EtekError("zero_brightness", field=field)
    return max(round(255 * percent / 100), 1)


def _is_grid_row(item: Any) -> bool:
    return isinstance(item, Mapping) and item.keys() - {ATTR_SEGMENTS} == {_ATTR_GRID}


def read_segments(value: Any, field: str) -> list[Any]:
    """Return an item for each grid, from such a list or from the form's rows, which name theirs."""
    if not isinstance(value, list):
        raise EtekError("not_a_matrix", field=field, value=excerpt(str(value)))
    if not all(map(_is_grid_row, value)):
        return value
    matrix: list[list[int]] = []
    for row in value:
        grid = parse_whole(_GRID.read(as_in_yaml(row[_ATTR_GRID]), field), field)
        matrix += [[] for _ in range(grid - len(matrix))]
        segments = listed(row.get(ATTR_SEGMENTS, ""))
        matrix[grid - 1] += parse_pins(segments, _SEGMENTS, field, SEGMENT)
    return matrix
