"""What all flows share: forms that keep what was typed, and warnings that can be passed."""

from collections.abc import Awaitable, Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import count
import math
from typing import Any, override

from homeassistant.const import CONF_NAME
from homeassistant.data_entry_flow import FlowHandler, FlowResult, section
from homeassistant.helpers import selector
from homeassistant.helpers.translation import async_get_translations
import voluptuous as vol

from ..const import DOMAIN
from ..engine.chips.driver import Limits
from ..engine.errors import EtekError
from ..parsing import mended, parse_whole, storable
from ..quantities import Quantity

type Values = dict[str, Any]
type Fields = Mapping[str, Any]

MAX_NAME = 100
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


def subentry_name(chip_name: str, noun: str) -> str:
    """Return a default name for a light or an indicator, within the limit."""
    return f"{chip_name[: MAX_NAME - len(noun) - 1].rstrip()} {noun}"


def _read_value(kind: object, value: Any, key: str) -> Any:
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


@dataclass(frozen=True)
class Form:
    """Fields and folded sections. Outside the schema, their values are one flat mapping."""

    fields: Fields
    sections: Mapping[str, Fields] = field(default_factory=dict)
    clearable: tuple[str, ...] = ()
    """Fields that may be left empty, which gives None."""
    together: tuple[str, ...] = ()
    """Fields that are judged as one, and so have their errors above the form."""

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
        return vol.Schema(markers)

    def typed(self, user_input: Mapping[str, Any]) -> Values:
        """Return what was submitted, as it was typed."""
        values = {key: user_input.get(key) for key in self.fields}
        for name, fields in self.sections.items():
            values |= {key: user_input.get(name, {}).get(key) for key in fields}
        return values

    def read(self, typed: Values) -> Values:
        """Return what was typed, with its quantities as numbers, or refuse it."""
        return {key: _read_value(kind, typed[key], key) for key, kind in self._all.items()}

    def changed(self, values: Mapping[str, Any], typed: Values) -> set[str]:
        """Return the fields that the user did not leave as they were."""
        shown = self._shown(values)
        return {key for key, value in self._shown(typed).items() if value != shown.get(key)}

    def error_key_of(self, error: EtekError) -> str:
        """Return the key that an error is shown under. The frontend shows none inside a section."""
        beside = error.field in self.fields and error.field not in self.together
        return error.field if beside else "base"

    def label_keys(self, key: str) -> list[str]:
        """Return the keys of the texts that lead to a field, below the form's step."""
        for name, fields in self.sections.items():
            if key in fields:
                return [f"sections.{name}.name", f"sections.{name}.data.{key}"]
        return [f"data.{key}"]


class FlowWarning(Warning):
    """A warning that a step raises, with what happens once the user submits it."""

    def __init__(
        self, step_id: str, then: Callable[[], Awaitable[Any]], **placeholders: str
    ) -> None:
        super().__init__(step_id)
        self.step_id, self.then, self.placeholders = step_id, then, placeholders


def current_lowered(
    limits: Limits, then: Callable[[], Awaitable[Any]], *, at_worst: Limits | None = None
) -> FlowWarning:
    """Return the warning that full brightness is less than was asked for.

    While the outputs in use are not known, it gives ranges from the limits with all of them.
    """
    least = at_worst or limits

    def span(*currents_ma: float) -> str:
        return "\N{EN DASH}".join(dict.fromkeys(f"{ma:.1f}" for ma in currents_ma))

    return FlowWarning(
        "current_lowered",
        then,
        asked=f"{limits.asked_ma:g}",
        full=span(least.full_ma, limits.full_ma),
        resistor=f"{limits.resistor_ma:.1f}",
        output=f"{limits.output_ma:.1f}",
        ground=span(least.ground_ma, limits.ground_ma),
    )


@dataclass(frozen=True)
class _Submitted:
    """A form as it was shown and filled in, which is all that it takes to show it again."""

    step_id: str
    form: Form
    values: Mapping[str, Any]
    placeholders: dict[str, str]
    typed: Values


class FormFlow[ResultT: FlowResult[Any, Any]](FlowHandler[Any, ResultT, Any]):
    """The base of every flow. It lets a step be written as a form and what happens next.

    An EtekError leads back to the form that was submitted, even from beyond a FlowWarning.
    """

    _translation_root: str
    """Where the flow's steps are in the translations."""
    _pending: tuple[FlowWarning, _Submitted]
    """The warning that is on show, and the form that led to it."""

    async def _async_handle_form(
        self,
        step_id: str,
        form: Form,
        values: Mapping[str, Any],
        user_input: Values | None,
        then: Callable[[Values], Awaitable[ResultT]],
        **placeholders: str,
    ) -> ResultT:
        """Show a form, or read what was submitted and go on with that."""
        if user_input is None:
            return self.async_show_form(
                step_id=step_id,
                data_schema=form.schema(values),
                description_placeholders=placeholders | {"problem": ""},
            )
        submitted = _Submitted(step_id, form, values, placeholders, form.typed(user_input))
        return await self._async_continue(submitted, lambda: then(form.read(submitted.typed)))

    async def async_step_warning(self, user_input: Values | None = None) -> ResultT:
        """Go on once a warning is submitted. Each warning's step is another name for this."""
        warning, submitted = self._pending
        if user_input is None:
            return self.async_show_form(
                step_id=warning.step_id,
                data_schema=vol.Schema({}),
                description_placeholders=warning.placeholders,
            )
        return await self._async_continue(submitted, warning.then)

    async_step_current_lowered = async_step_warning

    async def _async_continue(
        self, submitted: _Submitted, then: Callable[[], Awaitable[ResultT]]
    ) -> ResultT:
        try:
            return await then()
        except FlowWarning as warning:
            self._pending = (warning, submitted)
            return await self.async_step_warning()
        except EtekError as error:
            return await self._async_show_error(submitted, error)

    async def _async_show_error(self, submitted: _Submitted, error: EtekError) -> ResultT:
        form, typed, texts = submitted.form, submitted.typed, await self._async_flow_texts()
        keys = (f"step.{submitted.step_id}.{key}" for key in form.label_keys(error.field))
        label = " \u203a ".join(texts.get(key, error.field) for key in keys)
        placeholders = error.placeholders | {"field": label} | submitted.placeholders
        # The dialog stays scrolled, so a long form repeats the error in its title.
        problem = texts.get(f"error.{error.key}", "").format_map(placeholders)
        return self.async_show_form(
            step_id=submitted.step_id,
            data_schema=form.schema(typed, {error.field, *form.changed(submitted.values, typed)}),
            errors={form.error_key_of(error): error.key},
            description_placeholders=placeholders | {"problem": f" \N{WARNING SIGN} {problem}"},
        )

    async def _async_flow_texts(self) -> dict[str, str]:
        """Return this flow's texts in Home Assistant's language: it cannot know the user's."""
        category, root = (
            self._translation_root.partition(".")[0],
            f"component.{DOMAIN}.{self._translation_root}.",
        )
        found = await async_get_translations(
            self.hass, self.hass.config.language, category, [DOMAIN]
        )
        return {key.removeprefix(root): text for key, text in found.items()}
