"""A form: its kinds of field, how it is read, and where its errors stand."""

from collections.abc import Container, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count
import math
from typing import Any, Self, override

from homeassistant.const import CONF_NAME
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector
import voluptuous as vol

from ..engine.errors import EtekError
from ..parsing import mended, parse_whole, storable
from ..quantities import Quantity
from .checks import Check, async_find_errors, reading

type Values = dict[str, Any]
type Fields = Mapping[str, Any]

BASE = "base"
"""The key of the errors above a form."""
MAX_NAME = 100
MARK = "\N{WARNING SIGN}"
_MOST_IN_SHORT_FORM = 8
_JSON_INTEGERS = range(-(2**63), 2**63)

TEXT = selector.TextSelector()
SWITCH = selector.BooleanSelector()
WHOLE = selector.NumberSelector(
    selector.NumberSelectorConfig(mode=selector.NumberSelectorMode.BOX, step=1)
)


class QuantityBox(selector.TextSelector):
    """A box for a quantity. A browser's number box would drop the comma from 2,5."""

    def __init__(self, quantity: Quantity) -> None:
        symbol = quantity.unit.symbol
        super().__init__(selector.TextSelectorConfig(suffix=symbol) if symbol else None)
        self.quantity = quantity

    @override
    def __call__(self, data: Any) -> Any:
        """Take numbers too. The flow reads the value, since only its errors are translated."""
        return data if isinstance(data, int | float) else super().__call__(data)


def choice(key: str, options: Iterable[str], *, folded: bool = True) -> selector.SelectSelector:
    """Return a list whose options are translated: a drop-down one, or radio buttons."""
    mode = selector.SelectSelectorMode.DROPDOWN if folded else selector.SelectSelectorMode.LIST
    return selector.SelectSelector(
        selector.SelectSelectorConfig(options=list(options), translation_key=key, mode=mode)
    )


def labelled(labels: Mapping[str, str], *, free: bool = False) -> selector.SelectSelector:
    """Return a list of things that were found, and whether something else may be typed."""
    options = [selector.SelectOptionDict(value=key, label=text) for key, text in labels.items()]
    return selector.SelectSelector(
        selector.SelectSelectorConfig(options=options, custom_value=free)
    )


def unused_name(
    chip_name: str, noun: str, taken: Container[str], *, first_bare: bool = False
) -> str:
    """Return the first default name that is not taken, such as "Chip Light 2"."""
    nouns = (noun if first_bare and at == 1 else f"{noun} {at}" for at in count(1))
    return next(name for one in nouns if (name := subentry_name(chip_name, one)) not in taken)


def clean_name(text: str, stored: str | None = None) -> str:
    """Return a name on one line. Refuse an empty one, and a long one unless it is the stored."""
    if not (name := " ".join(text.split())):
        raise EtekError("empty_name", field=CONF_NAME)
    if len(name) > MAX_NAME and name != stored:
        raise EtekError("too_long", field=CONF_NAME, limit=MAX_NAME)
    return name


def name_check(stored: str | None = None) -> Check:
    """Return the check of a form's name."""
    return reading(CONF_NAME, partial(clean_name, stored=stored))


def subentry_name(chip_name: str, noun: str) -> str:
    """Return a default name for a light or an indicator, within the limit."""
    return f"{chip_name[: MAX_NAME - len(noun) - 1].rstrip()} {noun}"


def _read_value(key: str, kind: object, value: Any) -> Any:
    """Return a field's value, unless it cannot be stored. A quantity becomes a number."""
    if isinstance(value, str):
        storable(value, key)
    if isinstance(kind, QuantityBox):
        return kind.quantity.read(value, key)
    if isinstance(value, float) and not math.isfinite(value):
        return parse_whole(value, key)  # Every other number is a whole one, so this refuses it.
    return value


def _sendable(value: Any) -> Any:
    """Return a value as JSON can carry it back to the form, even one that was refused."""
    if isinstance(value, str):
        return mended(value)
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return str(value) if isinstance(value, int) and value not in _JSON_INTEGERS else value


def _marked(kind: Any) -> Any:
    """Return a box with a warning sign in it. A list has no room for one."""
    marked = copy(kind)
    if isinstance(kind, selector.TextSelector):
        marked.config = {**kind.config, "prefix": f"{MARK}\N{NO-BREAK SPACE}"}
    elif isinstance(kind, selector.NumberSelector):
        marked.config = {**kind.config, "unit_of_measurement": MARK}
    return marked


@dataclass(frozen=True)
class Form:
    """Fields and folded sections. Outside the schema, their values are one flat mapping."""

    fields: Fields
    sections: Mapping[str, Fields] = field(default_factory=dict)
    clearable: tuple[str, ...] = ()
    """Fields that may be left empty, which gives None."""
    together: tuple[str, ...] = ()
    """Fields that are judged as one, and so have a lone error above the form."""
    checks: Sequence[Check] = ()
    """What reads and judges the values. The flow goes on only once all of them pass."""
    unfolded: Container[str] = ()
    """Fields whose sections are open from the start."""
    leading: str | None = None
    """The section that stands before the fields, next to the error above the form."""

    @property
    def _all(self) -> Fields:
        groups = (self.fields, *self.sections.values())
        return {key: kind for fields in groups for key, kind in fields.items()}

    def _shown(self, values: Mapping[str, Any]) -> Values:
        """Return values as the frontend needs them: it leaves a text box empty for a 0."""
        boxes = (key for key, kind in self._all.items() if isinstance(kind, QuantityBox))
        zeros = {key: "0" for key in boxes if values.get(key) == 0}
        return {key: _sendable(value) for key, value in values.items()} | zeros

    def _markers(self, fields: Fields, values: Mapping[str, Any]) -> dict[vol.Marker, Any]:
        markers: dict[vol.Marker, Any] = {}
        for key, kind in fields.items():
            value = values.get(key)
            shown = None if value is None else {"suggested_value": value}
            if key in self.clearable:
                markers[vol.Optional(key, description=shown)] = kind
            elif value is None:
                # Without this the frontend fills in a 0, or a list's first entry.
                markers[vol.Required(key, description={"suggested_value": ""})] = kind
            else:
                markers[vol.Required(key, default=value, description=shown)] = kind
        return markers

    def schema(self, values: Mapping[str, Any], unfolded: Container[str] = ()) -> vol.Schema:
        """Return the form, filled in, with the sections of some fields unfolded."""
        values = self._shown(values)
        markers = self._markers(self.fields, values)
        for name, fields in self.sections.items():
            # The frontend takes a section's default in place of those of its fields.
            filled = {key: values[key] for key in fields if values.get(key) is not None}
            markers[vol.Optional(name, default=filled)] = section(
                vol.Schema(self._markers(fields, values)),
                {"collapsed": not any(key in unfolded for key in fields)},
            )
        return vol.Schema(dict(sorted(markers.items(), key=lambda one: one[0] != self.leading)))

    def typed(self, user_input: Mapping[str, Any]) -> Values:
        """Return what was submitted, as it was typed."""
        values = {key: user_input.get(key) for key in self.fields}
        for name, fields in self.sections.items():
            values |= {key: user_input.get(name, {}).get(key) for key in fields}
        return values

    async def async_read(self, typed: Values) -> tuple[Values, list[EtekError]]:
        """Return what was typed as the checks have read it, and the errors in the form's order."""
        values, kinds = dict(typed), self._all
        readings = [reading(key, partial(_read_value, key, kind)) for key, kind in kinds.items()]
        errors = await async_find_errors(values, (*readings, *self.checks))
        order = {key: at for at, key in enumerate(kinds)}
        errors.sort(key=lambda error: order.get(error.field, len(order)))
        # A field that is yet to be filled in is no mistake while there are real ones.
        return values, [one for one in errors if typed.get(one.field) not in ("", [])] or errors

    def changed(self, values: Mapping[str, Any], typed: Values) -> set[str]:
        """Return the fields that the user did not leave as they were."""
        shown = self._shown(values)
        return {key for key, value in self._shown(typed).items() if value != shown.get(key)}

    @property
    def is_long(self) -> bool:
        """Tell whether the form may take several screens."""
        return len(self._all) > _MOST_IN_SHORT_FORM

    def section_of(self, key: str) -> str | None:
        """Return the section that has a field, if one does."""
        return next((name for name, fields in self.sections.items() if key in fields), None)

    def error_keys(self, wrong: Sequence[str]) -> list[str]:
        """Return the key that the error of each wrong field is shown under.

        The frontend shows none inside a section, but only above it. Programs look for a lone one
        under "base", unless it is of a field that stands by itself.
        """
        if len(wrong) == 1 and (wrong[0] in self.together or wrong[0] not in self.fields):
            return [BASE]
        return [key if key in self.fields else self.section_of(key) or BASE for key in wrong]

    def marking(self, wrong: Sequence[str]) -> Self:
        """Return the form with each wrong field marked, and as near to its error as it can be."""
        shown_under = dict(zip(wrong, self.error_keys(wrong), strict=True))
        apart = {key for key in wrong if shown_under[key] != key}

        def marked(fields: Fields) -> Fields:
            return {key: _marked(kind) if key in apart else kind for key, kind in fields.items()}

        return replace(
            self,
            fields=marked(self.fields),
            sections={
                name: dict(sorted(marked(fields).items(), key=lambda one: one[0] not in apart))
                for name, fields in self.sections.items()
            },
            leading=self.section_of(wrong[0]) if shown_under[wrong[0]] == BASE else None,
        )

    def label_keys(self, key: str) -> list[str]:
        """Return the keys of the texts that lead to a field, below the form's step."""
        if name := self.section_of(key):
            return [f"sections.{name}.name", f"sections.{name}.data.{key}"]
        return [f"data.{key}"]
