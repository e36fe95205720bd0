"""The engine's errors, as Home Assistant shows them."""

from homeassistant.exceptions import HomeAssistantError

from .const import DOMAIN
from .engine.errors import EtekError


def translated[T: HomeAssistantError](kind: type[T], error: EtekError) -> T:
    """Return an error of the given kind, in the user's language."""
    return kind(
        translation_domain=DOMAIN,
        translation_key=error.key,
        translation_placeholders=error.placeholders,
    )
