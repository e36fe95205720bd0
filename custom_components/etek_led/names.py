"""What a chip, a light or one LED is called now, after whatever the user has renamed."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr

from .engine.render.light import Fixture
from .localize import Localizer
from .registry import device_identifier, registered_entity

_COLORS = {"r": "red", "g": "green", "b": "blue", "c": "cold_white", "w": "white"}


def device_name(hass: HomeAssistant, entry: ConfigEntry, subentry_id: str | None = None) -> str:
    """Return the name of a subentry's device, or of the entry's own."""
    identifier = device_identifier(entry, subentry_id)
    device = dr.async_get(hass).async_get_device_by_identifier(identifier, entry.entry_id)
    # It may be on its way out.
    named = entry if subentry_id is None else entry.subentries.get(subentry_id)
    return (device and device.name_by_user) or (named.title if named else "")


def light_name(hass: HomeAssistant, entry: ConfigEntry, subentry_id: str) -> str:
    """Return the name of a subentry's light: its entity's, or else its device's."""
    entity = registered_entity(hass, entry, Platform.LIGHT, subentry_id)
    return (entity and entity.name) or device_name(hass, entry, subentry_id)


def short_name(hass: HomeAssistant, entry: ConfigEntry, subentry_id: str) -> str:
    """Return a light's name without its chip's in front."""
    name, chips = light_name(hass, entry, subentry_id), (device_name(hass, entry), entry.title)
    return min((name.removeprefix(f"{chip} ") for chip in chips), key=len)


def led_name(light: str, fixture: Fixture, output: int, localize: Localizer) -> str:
    """Return an output as someone would look for it, such as "Ring, pixel 3, blue"."""
    kind, details = fixture.kind, [light]
    pixel, at = divmod(fixture.outputs.index(output), kind.width)
    if fixture.pixels > 1:
        details.append(localize("pixel", number=pixel + 1))
    if kind.width > 1:
        warm = kind.has_kelvin and kind.channels[at] == "w"
        details.append(localize("warm_white" if warm else _COLORS[kind.channels[at]]))
    return localize.detailed(*details)
