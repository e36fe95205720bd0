"""Checks what was submitted, and finds every wrong field instead of only the first."""

from collections.abc import Callable, Iterable
from inspect import isawaitable
from typing import Any

from ..engine.errors import EtekError
from ..parsing import parse_whole

type Check = Callable[[dict[str, Any]], object]
"""A function or coroutine function that raises an EtekError, and may change the values.

It must take values by subscript: that is how it is skipped if it needs one that was refused.
"""


def reading(key: str, read: Callable[[Any], object]) -> Check:
    """Return the check that replaces one field's value by what a function makes of it."""

    def check(values: dict[str, Any]) -> None:
        values[key] = read(values[key])

    return check


def whole(key: str) -> Check:
    """Return the check of a number box. One that was left empty stays None."""
    return reading(key, lambda value: None if value is None else parse_whole(value, key))


async def async_find_errors(values: dict[str, Any], checks: Iterable[Check]) -> list[EtekError]:
    """Run checks in order, and return the first error of each field. Its value is removed."""
    errors: dict[str, EtekError] = {}
    for check in checks:
        try:
            if isawaitable(result := check(values)):
                await result
        except EtekError as error:
            errors.setdefault(error.field, error.detached())
            values.pop(error.field, None)
        except KeyError as missing:
            if missing.args[0] not in errors:
                raise
    return list(errors.values())
