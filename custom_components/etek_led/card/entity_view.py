"""One light or one display as the card draws it, cut from the view of its entry.

A light of any sort is the layout's "light", whose outputs are counted from 1.
"""

from collections.abc import Callable

from homeassistant.auth.permissions import AbstractPermissions
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN
from ..display.held import DIGITS_KEY
from ..engine.chips.detector import Fault
from ..names import device_name
from ..settings.entry_type import EntryType, type_of
from .chip_views import indicator_key
from .joined_view import WHOLE
from .permissions import blank_view
from .view import View

type _Part = tuple[View, View]
"""What a light or a display adds to the layout, and to the frame."""


def _alerts(frame: View, key: str, new_key: str) -> View:
    alert_ids = frame.get("alerts", {}).get(key)
    return {"alerts": {new_key: alert_ids} if alert_ids else {}}


def _light(light: View, levels: list[float], frame: View, key: str) -> _Part:
    """Return the part of a light that its entry's frame lists under a key."""
    outputs = list(range(1, len(levels) + 1))
    return {"light": light | {"outputs": outputs}}, {"levels": levels} | _alerts(frame, key, WHOLE)


def _named(lights: list[View], entity: er.RegistryEntry) -> View | None:
    return next((light for light in lights if light["entity_id"] == entity.entity_id), None)


def _chip_light(entity: er.RegistryEntry, layout: View, frame: View) -> _Part:
    if (light := _named(layout["lights"], entity)) is None:
        return {}, {}
    levels = dict(zip(layout["outputs"], frame.get("levels", ()), strict=False))
    faulty = {output for fault in Fault for output in frame.get(fault, ())}
    faulty.update(map(int, frame.get("broken", ())))
    shown = [0 if output in faulty else levels.get(output, 0) for output in light["outputs"]]
    return _light(light, shown, frame, str(light["outputs"][0]))


def _joined_light(_entity: er.RegistryEntry, layout: View, frame: View) -> _Part:
    whole = layout["joined"]["whole"]
    levels = dict(enumerate(frame.get("levels", ()), 1))
    return _light(whole, [levels.get(output, 0) for output in whole["outputs"]], frame, WHOLE)


def _indicator(entity: er.RegistryEntry, layout: View, frame: View) -> _Part:
    """Return an indicator as a light of one LED, as red as the digits."""
    if (indicator := _named(layout["display"]["indicators"], entity)) is None:
        return {}, {}
    light = {"name": indicator["name"], "entity_id": entity.entity_id, "channels": "r"}
    led = indicator["led"]
    return _light(light, [int(led in frame.get("lit", ()))], frame, indicator_key(led))


def _display(entity: er.RegistryEntry, layout: View, frame: View) -> _Part:
    """Return the digits, or one of the indicators."""
    if entity.config_subentry_id:
        return _indicator(entity, layout, frame)
    display = layout["display"] | {"keys": [], "indicators": []}
    if entity.domain in {Platform.LIGHT, Platform.TEXT}:  # Those have the messages.
        display["entity_id"] = entity.entity_id
    live = {key: frame[key] for key in ("lit", "duty", "text") if key in frame}
    return {"display": display}, live | _alerts(frame, DIGITS_KEY, DIGITS_KEY)


_PARTS = {"lights": _chip_light, "joined": _joined_light, "display": _display}
"""The function for each type of entry, by the key that its layout has while it is loaded."""


def entity_view(
    hass: HomeAssistant,
    permissions: AbstractPermissions,
    entity_id: str,
    view_of: Callable[[ConfigEntry], View],
) -> View:
    """Return the view of a light, or of the display that an entity belongs to."""
    if not permissions.check_entity(entity_id, POLICY_READ):
        return blank_view("unauthorized")
    entity = er.async_get(hass).entities.get(entity_id)
    if entity is None:
        return blank_view("entity_foreign" if hass.states.get(entity_id) else "entity_missing")
    entry = hass.config_entries.async_get_entry(entity.config_entry_id or "")
    if (
        entry is None
        or entity.platform != DOMAIN
        or (entity.domain != Platform.LIGHT and type_of(entry) is not EntryType.DISPLAY)
    ):
        return blank_view("entity_foreign")
    if entity.disabled:
        return blank_view("entity_disabled")
    view, name = view_of(entry), device_name(hass, entry, entity.config_subentry_id)
    layout = {"name": (entity.domain == Platform.LIGHT and entity.name) or name}
    frame = {key: view["frame"][key] for key in ("powered", "error")}
    for key in _PARTS.keys() & view["layout"].keys():
        parts, live = _PARTS[key](entity, view["layout"], view["frame"])
        layout, frame = layout | parts, frame | live
    return {"layout": layout, "frame": frame}
