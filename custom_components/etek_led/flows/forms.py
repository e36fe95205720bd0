"""What all flows share: forms that keep what was typed, and warnings that can be passed."""

from collections.abc import Awaitable, Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from homeassistant.data_entry_flow import FlowHandler, FlowResult, section
from homeassistant.helpers import selector
import voluptuous as vol

from ..engine.chips.driver import Limits
from ..engine.errors import EtekError

type Values = dict[str, Any]
type Fields = Mapping[str, Any]

TEXT = selector.TextSelector()
SWITCH = selector.BooleanSelector()

# The field that an error is shown beside, if the form has it outside a section.
_ERROR_FIELDS = {
    "address": ("unknown_address", "already_set_up", "other_model"),
    "digits": ("too_many_digits",),
    "led_current_ma": ("current_too_low",),
    "name": ("empty_name",),
    "outputs": (
        "unreadable_list",
        "unknown_output",
        "repeated_output",
        "output_in_use",
        "output_count",
    ),
    "rext_ohms": ("rext_range",),
}


def choice(key: str, options: Iterable[str]) -> selector.SelectSelector:
    """Return a drop-down list whose options are translated."""
    return selector.SelectSelector(
        selector.SelectSelectorConfig(
            options=list(options), translation_key=key, mode=selector.SelectSelectorMode.DROPDOWN
        )
    )


def labelled(labels: Mapping[str, str], *, free: bool = False) -> selector.SelectSelector:
    """Return a list of things that were found, and whether something else may be typed."""
    options = [selector.SelectOptionDict(value=key, label=text) for key, text in labels.items()]
    return selector.SelectSelector(
        selector.SelectSelectorConfig(options=options, custom_value=free)
    )


def number(
    unit: str = "", bounds: tuple[float, float] | None = None, step: float | None = None
) -> selector.NumberSelector:
    """Return a box for a number. Leave the bounds out where the flow has a better message."""
    config = selector.NumberSelectorConfig(
        mode=selector.NumberSelectorMode.BOX, step="any" if step is None else step
    )
    if unit:
        config["unit_of_measurement"] = unit
    if bounds:
        config["min"], config["max"] = bounds
    return selector.NumberSelector(config)


WHOLE = number(step=1)


def clean_name(text: str) -> str:
    """Return a name on one line, or refuse an empty one."""
    if not (name := " ".join(text.split())):
        raise EtekError("empty_name")
    return name


@dataclass(frozen=True)
class Form:
    """Fields and collapsed sections. Outside the schema, their values are one flat mapping."""

    fields: Fields
    sections: Mapping[str, Fields] = field(default_factory=dict)
    clearable: tuple[str, ...] = ()
    """Fields that may be left empty, which gives None."""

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

    def schema(self, values: Mapping[str, Any]) -> vol.Schema:
        """Return the form, filled in."""
        markers = self._markers(self.fields, values)
        for name, fields in self.sections.items():
            # The frontend takes a section's default in place of those of its fields.
            filled = {key: values[key] for key in fields if values.get(key) is not None}
            markers[vol.Optional(name, default=filled)] = section(
                vol.Schema(self._markers(fields, values)), {"collapsed": True}
            )
        return vol.Schema(markers)

    def read(self, user_input: Mapping[str, Any]) -> Values:
        """Return what was submitted."""
        values = {key: user_input.get(key) for key in self.fields}
        for name, fields in self.sections.items():
            values |= {key: user_input.get(name, {}).get(key) for key in fields}
        return values

    def field_for(self, error: EtekError) -> str:
        """Return where an error belongs."""
        named = (key for key in self.fields if error.key in _ERROR_FIELDS.get(key, ()))
        return next(named, "base")


class Forms[ResultT: FlowResult[Any, Any]](FlowHandler[Any, ResultT, Any]):
    """Lets a step be written as what happens next; an EtekError leads back to the last form."""

    _back: Callable[[EtekError], ResultT]
    _warning: ResultT
    _after_warning: Callable[[], Awaitable[ResultT]]

    async def _async_ask(
        self,
        step_id: str,
        form: Form,
        values: Mapping[str, Any],
        user_input: Values | None,
        then: Callable[[Values], Awaitable[ResultT]],
        **placeholders: str,
    ) -> ResultT:
        if user_input is None:
            return self.async_show_form(
                step_id=step_id,
                data_schema=form.schema(values),
                description_placeholders=placeholders,
            )
        typed = form.read(user_input)
        self._back = lambda error: self.async_show_form(
            step_id=step_id,
            data_schema=form.schema(typed),
            errors={form.field_for(error): error.key},
            description_placeholders=error.placeholders | placeholders,
        )
        return await self._async_go_on(then(dict(typed)))

    async def _async_go_on(self, then: Awaitable[ResultT]) -> ResultT:
        try:
            return await then
        except EtekError as error:
            return self._back(error)

    def _warn(
        self, step_id: str, then: Callable[[], Awaitable[ResultT]], **placeholders: str
    ) -> ResultT:
        self._after_warning = then
        self._warning = self.async_show_form(
            step_id=step_id, data_schema=vol.Schema({}), description_placeholders=placeholders
        )
        return self._warning

    async def async_step_warning(self, user_input: Values | None = None) -> ResultT:
        """Go on once a warning is submitted. Each warning's step is another name for this."""
        if user_input is None:
            return self._warning
        return await self._async_go_on(self._after_warning())

    def _warn_of_limits(self, limits: Limits, then: Callable[[], Awaitable[ResultT]]) -> ResultT:
        return self._warn(
            "current_lowered",
            then,
            asked=f"{limits.asked_ma:g}",
            full=f"{limits.full_ma:.1f}",
            resistor=f"{limits.resistor_ma:.1f}",
            output=f"{limits.output_ma:.1f}",
            ground=f"{limits.ground_ma:.1f}",
        )

    async_step_current_lowered = async_step_warning
