"""Validators for the fields of the card's commands."""

from collections.abc import Callable
import math

import voluptuous as vol

from ..engine.errors import EtekError
from ..parsing import storable


def text(value: object) -> str:
    """Return a text that can be stored."""
    if not isinstance(value, str):
        message = "expected a text"
        raise vol.Invalid(message)
    try:
        return storable(value, "")
    except EtekError as error:
        message = f"the text has a broken character ({error.placeholders['character']})"
        raise vol.Invalid(message) from None


def _finite(*kinds: type[float], name: str) -> Callable[[object], float]:
    def validate(value: object) -> float:
        if isinstance(value, float) and not math.isfinite(value):
            message = f"{value} is not a finite number"
            raise vol.Invalid(message)
        if isinstance(value, bool) or not isinstance(value, kinds):  # Python's True is a 1.
            message = f"expected {name}"
            raise vol.Invalid(message)
        return value

    return validate


number = _finite(int, float, name="a number")
whole_number = _finite(int, name="a whole number")
