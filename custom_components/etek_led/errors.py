"""Turns the engine's errors into Home Assistant's translated ones."""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers.translation import async_get_cached_translations
import voluptuous as vol

from .const import DOMAIN
from .engine.errors import EtekError


def translated[T: HomeAssistantError](kind: type[T], error: EtekError) -> T:
    """Return an error of the given kind, in the user's language."""
    return kind(
        translation_domain=DOMAIN,
        translation_key=error.key,
        translation_placeholders=error.placeholders,
    )


@contextmanager
def translating(kind: type[HomeAssistantError]) -> Iterator[None]:
    """Raise the engine's errors as errors of the given kind."""
    try:
        yield
    except EtekError as error:
        raise translated(kind, error) from None


class InvalidCallError(ServiceValidationError, vol.Invalid):
    """The error of an action's schema.

    As vol.Invalid it stops a script in spite of continue_on_error, like any schema's error. As
    ServiceValidationError it is translated in the actions tool, and core adds no "Got None".
    """


def for_action[T: ServiceValidationError](
    kind: type[T], hass: HomeAssistant, action: str, error: EtekError
) -> T:
    """Return an action's error, with its field named as the form and as YAML name it.

    Traces and logs are not translated, so its own text is in core's language.
    """

    def text_of(category: str, key: str) -> str | None:
        texts = async_get_cached_translations(hass, hass.config.language, category, DOMAIN)
        return texts.get(f"component.{DOMAIN}.{category}.{key}")

    placeholders = dict(error.placeholders)
    label = text_of("services", f"{action}.fields.{error.field}.name")
    if label and label.lower().replace(" ", "_") != error.field:
        placeholders["field"] = f"{label} ({error.field})"
    # There is no text just after the language has been changed. Core then makes the English one.
    text = text_of("exceptions", f"{error.key}.message")
    return kind(
        *([text.format_map(placeholders)] if text else []),
        translation_domain=DOMAIN,
        translation_key=error.key,
        translation_placeholders=placeholders,
    )
