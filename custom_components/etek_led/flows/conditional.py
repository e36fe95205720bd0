"""A form that shows only the fields that matter, on a Home Assistant whose frontend can."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from typing import Any, override

from homeassistant import data_entry_flow
from homeassistant.data_entry_flow import section
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.selector import Selector
import voluptuous as vol

from .forms import Form, Values

type Condition = Mapping[str, Any] | bool

HAS_CONDITIONS = hasattr(data_entry_flow, "add_visible_conditions_to_serialized_schema")


def one_of(key: str, values: list[str]) -> Condition:
    """Return the condition that a field has one of some values."""
    return {"field": key, "operator": "in", "value": values}


class _WithCondition(Selector[Any]):
    """A field or a section with a condition for the frontend alone.

    Core's own markers would also throw away what a program answers to a hidden field.
    """

    def __init__(self, inner: Any, condition: Condition) -> None:
        self._inner, self._condition = inner, condition

    def __call__(self, data: Any) -> Any:
        return self._inner(data)

    @override
    def serialize(self) -> Any:
        return cv.custom_serializer(self._inner) | {"visible": self._condition}


@dataclass(frozen=True)
class ConditionalForm(Form):
    """A form with fields that show only under a condition. What is hidden keeps its value.

    A condition sees only the fields beside it, so those in a section come and go together.
    """

    when: Mapping[str, Condition] = field(default_factory=dict)
    """The condition of a section, or of a field outside the sections."""
    also_in: Mapping[str, str] = field(default_factory=dict)
    """The section that has a field where there are no conditions. It is taken there too."""

    @override
    def schema(self, values: Mapping[str, Any], unfolded: Container[str] = ()) -> vol.Schema:
        markers = dict(super().schema(values, unfolded).schema)
        for key, name in self.also_in.items():
            old_section = markers[name]
            hidden = {vol.Optional(key): _WithCondition(self._all[key], condition=False)}
            markers[name] = section(old_section.schema.extend(hidden), old_section.options)
        for name, condition in self.when.items():
            # A mistake must stay within reach.
            if not any(key in unfolded for key in self.sections.get(name, ())):
                markers[name] = _WithCondition(markers[name], condition)
        return vol.Schema(markers)

    @override
    def typed(self, user_input: Mapping[str, Any]) -> Values:
        elsewhere = {key: user_input.get(name, {}).get(key) for key, name in self.also_in.items()}
        return super().typed(user_input) | {k: v for k, v in elsewhere.items() if v is not None}
