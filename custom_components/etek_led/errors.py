"""Turns the engine's errors into Home Assistant's translated ones."""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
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


def invalid(hass: HomeAssistant, error: EtekError) -> vol.Invalid:
    """Return an error for a schema. Core does not translate those, so it is in core's language."""
    texts = async_get_cached_translations(hass, hass.config.language, "exceptions", DOMAIN)
    text = texts.get(f"component.{DOMAIN}.exceptions.{error.key}.message")
    if text is None:  # The language has just been changed.
        return vol.Invalid(str(translated(HomeAssistantError, error)))
    return vol.Invalid(text.format_map(error.placeholders))
