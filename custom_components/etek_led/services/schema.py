"""The schema of an action, which takes what its form sends and says what is wrong with a call."""

from collections.abc import Mapping
from functools import partial
from typing import Any, cast, override

from homeassistant.components.light.const import ATTR_BRIGHTNESS, ATTR_BRIGHTNESS_PCT
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
import voluptuous as vol

from ..engine.errors import EtekError
from ..errors import InvalidCallError, for_action
from ..parsing import excerpt
from .fields import Reader

type Readers = Mapping[vol.Marker, Reader]
"""The fields of an action, each with the function that reads it."""

_ACTIVE_CHOICE = "active_choice"
_UNTOUCHED: dict[str, Any] = {
    "color_picker": (0, 0, 0),  # It shows black, and picking that is no change.
    "color_pickers": None,
    "duration_picker": None,
    "grids": None,
    "text": None,
    "yaml": None,
}
"""The choices of the choose selectors in services.yaml, and what each shows without a value."""


def _without_choices(data: Mapping[str, Any]) -> dict[str, Any]:
    """Return a call's data with the active value of each choose selector, if it has one.

    The frontend takes no value along to another choice, so one that is left behind is an error.
    """
    plain = dict(data)
    for field, value in data.items():
        if isinstance(value, Mapping) and (choice := str(value.get(_ACTIVE_CHOICE))) in _UNTOUCHED:
            if value.get(choice) is None and any(value.get(one) is not None for one in _UNTOUCHED):
                raise EtekError("empty_choice", field=field)
            plain[field] = value.get(choice, _UNTOUCHED[choice])
            if plain[field] is None:
                del plain[field]
    return plain


def _read(read: Reader, field: str, value: Any) -> Any:
    if value is None:
        raise EtekError("no_value", field=field)
    return read(value, field)


def _with_one_brightness(data: dict[str, Any]) -> dict[str, Any]:
    if ATTR_BRIGHTNESS_PCT in data:
        if ATTR_BRIGHTNESS in data:
            raise EtekError("two_brightnesses", field=ATTR_BRIGHTNESS_PCT)
        data[ATTR_BRIGHTNESS] = data.pop(ATTR_BRIGHTNESS_PCT)
    return data


class ActionSchema(vol.Schema):
    """A schema that raises one translated error, which names the field and the cause."""

    def __init__(
        self, hass: HomeAssistant, action: str, readers: Readers, *, targeted: bool = True
    ) -> None:
        fields = {key: partial(_read, read, str(key)) for key, read in readers.items()}
        plain = cv.make_entity_service_schema(fields) if targeted else vol.Schema(fields)
        super().__init__(cast("vol.Schema", plain).schema)
        self._hass, self._action, self._fields = hass, action, sorted(map(str, readers))
        self._target_fields = {*map(str, cv.ENTITY_SERVICE_FIELDS)} if targeted else set()

    @override
    def __call__(self, data: Any, **options: Any) -> Any:
        try:
            data = _without_choices(data)
            return _with_one_brightness(super().__call__(data, **options))
        except vol.Invalid as invalid:
            cause = self._cause(invalid, data)
        except EtekError as error:
            cause = error
        raise for_action(InvalidCallError, self._hass, self._action, cause) from None

    def _cause(self, invalid: vol.Invalid, data: Mapping[str, Any]) -> EtekError:
        """Return the error for what no reader sees: the target, and which fields are given."""
        if not invalid.path:
            return EtekError("no_target")
        if (field := str(invalid.path[0])) in self._target_fields:
            return EtekError("bad_target", field=field, value=excerpt(str(data[field])))
        if field in self._fields:
            return EtekError("missing_field", field=field)
        return EtekError("unknown_field", value=excerpt(field), known=", ".join(self._fields))
