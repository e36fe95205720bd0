"""What all flows share: forms that keep what was typed, and warnings that can be passed."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, cast

from homeassistant.data_entry_flow import FlowHandler, FlowResult
from homeassistant.helpers.translation import async_get_translations
import voluptuous as vol

from ..const import DOMAIN
from ..engine.chips.driver import Limits
from ..engine.errors import EtekError
from . import conditional
from .forms import MARK, Form, Values
from .narrowed import Narrowing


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
    user_input: Values

    @property
    def typed(self) -> Values:
        return self.form.typed(self.user_input)


class FormFlow[ResultT: FlowResult[Any, Any]](FlowHandler[Any, ResultT, Any]):
    """The base of every flow. It lets a step be written as a form and what happens next.

    An EtekError leads back to the form that was submitted, even from beyond a FlowWarning.
    """

    _translation_root: str
    """Where the flow's steps are in the translations."""
    _pending: tuple[FlowWarning, _Submitted]
    """The warning that is on show, and the form that led to it."""
    _narrowing: Narrowing | None = None
    """How the last form with errors was narrowed, if it was."""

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
                data_schema=form.schema(values, form.unfolded),
                description_placeholders=placeholders | {"problem": ""},
            )
        if self._narrowing:
            user_input = self._narrowing.widened(user_input)
        submitted = _Submitted(step_id, form, values, placeholders, user_input)
        read, errors = await form.async_read(submitted.typed)
        if errors:
            return await self._async_show_errors(submitted, errors)
        return await self._async_continue(submitted, partial(then, read))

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
            return await self._async_show_errors(submitted, [error])

    async def _async_show_errors(
        self, submitted: _Submitted, errors: Sequence[EtekError]
    ) -> ResultT:
        """Show a form again, with a message for each error.

        A form has one set of placeholders. They are the first error's, so the rest are worded here.
        """
        form, texts = submitted.form, await self._async_flow_texts()

        def labels(error: EtekError) -> list[str]:
            keys = (f"step.{submitted.step_id}.{key}" for key in form.label_keys(error.field))
            return [texts.get(key, error.field) for key in keys]

        def placeholders(error: EtekError) -> dict[str, str]:
            return error.placeholders | {"field": " \u203a ".join(labels(error))}

        first, *rest = errors
        wrong = [error.field for error in errors]
        worded = [texts[f"error.{one.key}"].format_map(placeholders(one)) for one in rest]
        messages, more = self._further_messages(worded)
        shown: dict[str, list[str]] = {}
        for key, message in zip(form.error_keys(wrong), (first.key, *messages), strict=False):
            shown.setdefault(key, []).append(message)
        # The frontend shows a list as one, which core's type leaves out.
        listed = {key: found if len(found) > 1 else found[0] for key, found in shown.items()}
        # The dialog stays scrolled, so a long form names the field in its title.
        problem = {"problem": f" {MARK} {labels(first)[-1]}".rstrip()}
        return self.async_show_form(
            step_id=submitted.step_id,
            data_schema=self._schema_marking(submitted, wrong),
            errors=cast("dict[str, str]", listed),
            description_placeholders=placeholders(first) | submitted.placeholders | more | problem,
        )

    def _schema_marking(self, submitted: _Submitted, wrong: Sequence[str]) -> vol.Schema:
        form, typed = submitted.form.marking(wrong), submitted.typed
        schema = form.schema(typed, {*wrong, *form.changed(submitted.values, typed)})
        self._narrowing = None
        if conditional.HAS_CONDITIONS and (form.leading or (form.is_long and not any(wrong))):
            self._narrowing = Narrowing(wrong[0], form.leading, submitted.user_input)
        return self._narrowing.schema(schema) if self._narrowing else schema

    def _further_messages(self, worded: list[str]) -> tuple[list[str], dict[str, str]]:
        """Return what stands for the errors after the first, and any placeholders for that.

        The frontend shows a text that is no error's key as it is.
        """
        return worded, {}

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
