"""What a chip, a light or one LED is called now, after whatever the user has renamed."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr, entity_registry as er

from .engine.chips.displays import Led
from .engine.render.light import Fixture
from .localize import Localizer
from .registry import device_identifier, registered_entity
from .settings.display import indicators_of
from .settings.joined import LIGHT_KEY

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


def entry_name(hass: HomeAssistant, entry: ConfigEntry) -> str:
    """Return the name of a chip, or of a joined light: its entity's, or else its device's."""
    entity = registered_entity(hass, entry, Platform.LIGHT, LIGHT_KEY)
    return (entity and entity.name) or device_name(hass, entry)


def entity_name(hass: HomeAssistant, entity_id: str) -> str:
    """Return what a message calls an entity: its name in quotes, or else its ID."""
    entity = er.async_get(hass).async_get(entity_id)
    name = entity and (entity.name or er.async_get_full_entity_name(hass, entity))
    return f"“{name}”" if name else entity_id


def indicator_names(
    hass: HomeAssistant, entry: ConfigEntry, but: str | None = None
) -> dict[Led, str]:
    """Return the name of the indicator on each LED, leaving out one subentry."""
    return {
        led: light_name(hass, entry, subentry_id)
        for subentry_id, led in indicators_of(entry).items()
        if subentry_id != but
    }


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
