"""Texts that the integration puts together itself, in Home Assistant's language."""

from collections.abc import Mapping
from functools import reduce

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_translations

from .const import DOMAIN


class Localizer:
    """Looks texts up in the "common" block of the translations."""

    def __init__(self, texts: Mapping[str, str]) -> None:
        self._texts = texts

    def __call__(self, key: str, **values: object) -> str:
        """Return one text, filled in."""
        return self._texts[f"component.{DOMAIN}.common.{key}"].format_map(values)

    def detailed(self, *names: str) -> str:
        """Return a thing and what narrows it down, as in "Ring, pixel 3, blue"."""
        return reduce(lambda thing, detail: self("detail", thing=thing, detail=detail), names)


async def async_get_localizer(hass: HomeAssistant) -> Localizer:
    """Return the localizer for Home Assistant's language."""
    return Localizer(await async_get_translations(hass, hass.config.language, "common", [DOMAIN]))
