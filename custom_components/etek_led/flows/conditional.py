"""Forms that show only the fields that matter, as far as Home Assistant's frontend can."""

from collections.abc import Collection, Container, Mapping
from dataclasses import dataclass, field, replace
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


class WithCondition(Selector[Any]):
    """A field or a section with a condition for the frontend alone.

    Core's own markers would also throw away what a program answers to a hidden field.
    """

    def __init__(self, inner: Any, condition: Condition) -> None:
        self.inner, self.condition = inner, condition

    def __call__(self, data: Any) -> Any:
        return self.inner(data)

    @override
    def serialize(self) -> Any:
        inner = cv.custom_serializer(self.inner)
        if (earlier := inner.get("visible")) is None:
            return inner | {"visible": self.condition}
        both = earlier and {"condition": "and", "conditions": [self.condition, earlier]}
        return inner | {"visible": both}


def with_condition_on(part: section, key: str, condition: Condition) -> section:
    """Return a section with a condition on one of its fields."""
    fields = dict(part.schema.schema)
    fields[key] = WithCondition(fields[key], condition)
    return section(vol.Schema(fields), part.options)


@dataclass(frozen=True)
class ConditionalForm(Form):
    """A form with fields that show only under a condition. What is hidden keeps its value.

    A condition sees only the fields beside it, so those in a section come and go together.
    """

    when: Mapping[str, Condition] = field(default_factory=dict)
    """The condition of a section or of a field."""
    also_in: Mapping[str, str] = field(default_factory=dict)
    """The section that has a field where there are no conditions. It is taken there too."""

    @override
    def schema(self, values: Mapping[str, Any], unfolded: Container[str] = ()) -> vol.Schema:
        markers = dict(super().schema(values, unfolded).schema)
        for key, name in self.also_in.items():
            old_section = markers[name]
            hidden = {vol.Optional(key): WithCondition(self._all[key], condition=False)}
            markers[name] = section(old_section.schema.extend(hidden), old_section.options)
        for name, condition in self.when.items():
            # A mistake must stay within reach.
            if any(key in unfolded for key in self.sections.get(name, (name,))):
                continue
            if inside := self.section_of(name):
                markers[inside] = with_condition_on(markers[inside], name, condition)
            else:
                markers[name] = WithCondition(markers[name], condition)
        return vol.Schema(markers)

    @override
    def typed(self, user_input: Mapping[str, Any]) -> Values:
        elsewhere = {key: user_input.get(name, {}).get(key) for key, name in self.also_in.items()}
        return super().typed(user_input) | {k: v for k, v in elsewhere.items() if v is not None}


class _MovingSchema(vol.Schema):
    """A schema that takes some fields of a section outside it too."""

    def __init__(self, schema: vol.Schema, moved: Mapping[str, str]) -> None:
        super().__init__(schema.schema)
        self._moved = moved

    @override
    def __call__(self, data: Any, *args: Any, **kwargs: Any) -> Any:
        data = dict(data)
        for key, name in self._moved.items():
            if key in data and isinstance(inner := data.get(name, {}), dict):
                data[name] = inner | {key: data.pop(key)}
        return super().__call__(data, *args, **kwargs)


@dataclass(frozen=True)
class _FoldedForm(Form):
    """A form with fields that have been moved into a section, where there are no conditions."""

    moved: Mapping[str, str] = field(default_factory=dict)
    """The section of each such field. It is still taken from where programs send it."""

    @override
    def schema(self, values: Mapping[str, Any], unfolded: Container[str] = ()) -> vol.Schema:
        return _MovingSchema(super().schema(values, unfolded), self.moved)


def with_conditions(form: Form, when: Mapping[str, Condition]) -> Form:
    """Return a form with conditions, or as it is where there are none."""
    return ConditionalForm(**vars(form), when=when) if HAS_CONDITIONS else form


def leaving_out(form: Form, keys: Collection[str], name: str) -> Form:
    """Return a form that takes some fields without asking: they are hidden, or else folded away."""
    if HAS_CONDITIONS or not keys:
        return with_conditions(form, dict.fromkeys(keys, False))
    moved = {key: kind for key, kind in form.fields.items() if key in keys}
    folded = replace(
        form,
        fields={key: kind for key, kind in form.fields.items() if key not in moved},
        sections={**form.sections, name: {**form.sections[name], **moved}},
    )
    return _FoldedForm(**vars(folded), moved=dict.fromkeys(moved, name))
