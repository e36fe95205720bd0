"""Cuts a layout and a frame down to what a user may read.

A key is passed on only where it is named here, so one that a view gains is hidden until then.
"""

from collections.abc import Callable, Container
from functools import partial
from typing import Any

from homeassistant.auth.permissions import AbstractPermissions
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..display.held import DIGITS_KEY
from ..display.keypad import key_id
from ..engine.chips.detector import Fault
from ..lights.alerts import UNNAMED
from ..registry import registered_entity
from ..settings.display import entities_of
from ..settings.entry_type import EntryType, type_of
from ..settings.joined import LIGHT_KEY
from .chip_views import digits_entity_ids, indicator_key
from .joined_view import WHOLE
from .view import View

_FAULT_SENSORS = ("problem", "open_circuit", "short_circuit")
"""A chip's own fault sensors. Each lists all its faulty outputs."""
_WIRING = ("digits", "colon", "colons", "matrix", "keys_a_row")


class Access:
    """What one user may read of one entry."""

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, permissions: AbstractPermissions
    ) -> None:
        self.hass, self.entry = hass, entry
        self._may_read = partial(permissions.check_entity, key=POLICY_READ)

    def entity(self, entity_id: str | None) -> bool:
        """Tell whether an entity may be read."""
        return entity_id is not None and self._may_read(entity_id)

    def own(self, platform: Platform, key: str) -> bool:
        """Tell whether one of the entry's entities may be read, by its key or subentry ID."""
        entity = registered_entity(self.hass, self.entry, platform, key)
        return entity is not None and self._may_read(entity.entity_id)

    def digits(self) -> bool:
        """Tell whether all that a loaded display's digits can show may be read.

        What they show at the moment cannot decide, since the LEDs lag behind a change of content.
        """
        own = self.own(Platform.LIGHT, "display") and self.own(Platform.TEXT, DIGITS_KEY)
        return own and all(map(self.entity, entities_of(self.entry.runtime_data.options)))

    def anything(self) -> bool:
        """Tell whether any of a chip's entities may be read, or a joined light itself."""
        if type_of(self.entry) is EntryType.JOINED:
            return self.own(Platform.LIGHT, LIGHT_KEY)
        entities = er.async_entries_for_config_entry(er.async_get(self.hass), self.entry.entry_id)
        return any(self._may_read(entity.entity_id) for entity in entities)


def _only(view: View, keys: Container[str]) -> View:
    return {key: value for key, value in view.items() if key in keys}


def _first_outputs(lights: list[View]) -> set[str]:
    """Return the keys that a frame lists some lights under."""
    return {str(light["outputs"][0]) for light in lights}


def _led_chip(access: Access, layout: View, frame: View) -> tuple[View, View, bool]:
    """Return the readable lights, and the faults and the current of the readable sensors."""
    lights = dict(zip(layout["subentry_ids"], layout["lights"], strict=True))
    shown = {key: light for key, light in lights.items() if access.own(Platform.LIGHT, key)}
    outputs, complete = layout["outputs"], len(shown) == len(lights)
    lit = {output for light in shown.values() for output in light["outputs"]}
    tested = set(outputs)
    if not any(access.own(Platform.BINARY_SENSOR, key) for key in _FAULT_SENSORS):
        tested = {
            output
            for key, light in lights.items()
            if access.own(Platform.BINARY_SENSOR, f"{key}_problem")
            for output in light["outputs"]
        }
    cuts: dict[str, Callable[[Any], object]] = {
        "levels": lambda levels: [
            level if output in lit else 0 for output, level in zip(outputs, levels, strict=True)
        ],
        "alerts": partial(_only, keys=_first_outputs([*shown.values()])),
        "broken": partial(_only, keys={str(output) for output in tested}),
        **dict.fromkeys(Fault, lambda faulty: sorted(tested.intersection(faulty))),
    }
    if access.own(Platform.SENSOR, "estimated_current"):
        cuts["current_ma"] = float
    return (
        {"outputs": outputs, "subentry_ids": [*shown], "lights": [*shown.values()]},
        {key: cuts[key](value) for key, value in frame.items() if key in cuts},
        complete,
    )


def _joined(access: Access, layout: View, frame: View) -> tuple[View, View, bool]:
    """Return the whole light, whose state tells of all its pixels, and the readable members."""
    whole, members = layout["joined"]["whole"], layout["joined"]["members"]
    shown = [member for member in members if access.entity(member["entity_id"])]
    keys, complete = _first_outputs(shown), len(shown) == len(members)
    live = _only(frame, ("levels", "current_ma") if complete else ("levels",))
    if live:
        live["away"] = [output for output in frame["away"] if str(output) in keys]
        live["alerts"] = _only(frame["alerts"], {WHOLE, *keys})
    return {"joined": {"whole": whole, "members": shown}}, live, complete


def _display(access: Access, layout: View, frame: View) -> tuple[View, View, bool]:
    """Return the readable keys and indicators, and the digits if all that they can show is."""
    display, screen = layout["display"], access.own(Platform.LIGHT, "display")
    digits = access.digits()
    entity_id = next(filter(access.entity, digits_entity_ids(access.entry.runtime_data)), None)
    keys = [key for key in display["keys"] if access.own(Platform.EVENT, key_id(key))]
    indicators = [one for one in display["indicators"] if access.entity(one["entity_id"])]
    shown = {one["led"] for one in indicators}
    hidden = {one["led"] for one in display["indicators"]} - shown
    live = _only(frame, ["duty"] * screen + ["text"] * digits)
    if "lit" in frame:
        live["lit"] = [
            led for led in frame["lit"] if led in shown or (digits and led not in hidden)
        ]
        live["keys_down"] = [key for key in frame["keys_down"] if key in keys]
        live["alerts"] = _only(frame["alerts"], {*map(indicator_key, shown)})
        # That entity's state lists only the messages that have an ID.
        messages = [one for one in frame["alerts"].get(DIGITS_KEY, ()) if digits or one != UNNAMED]
        if messages and entity_id:
            live["alerts"][DIGITS_KEY] = messages
    parts = {"entity_id": entity_id, "indicators": indicators}
    complete = digits and not hidden and len(keys) == len(display["keys"])
    return {"display": _only(display, _WIRING) | parts | {"keys": keys}}, live, complete


_PARTS = {"lights": _led_chip, "joined": _joined, "display": _display}
"""The function for each type of entry, by the key that its layout has while it is loaded."""


def blank_view(cause: str) -> View:
    """Return a layout that tells nothing, and a frame with the key of the card's text for why."""
    layout = {"name": "", "model": "", "virtual": False, "breakable": False, "restricted": True}
    error = {"key": cause, "placeholders": None}
    return {"layout": layout, "frame": {"powered": True, "error": error}}


def readable_view(
    hass: HomeAssistant,
    entry: ConfigEntry,
    permissions: AbstractPermissions,
    layout: View,
    frame: View,
) -> View:
    """Return what a user may read of an entry's layout and frame, which are of the same moment.

    The layout has the key "restricted" if it lacks a light, a key or the digits.
    """
    access = Access(hass, entry, permissions)
    if not access.anything():
        return blank_view("unauthorized")
    shown = _only(layout, ("name", "model", "virtual", "breakable"))
    # An entity tells only that it is unavailable. The cause names buses and devices.
    live = {
        "powered": frame["powered"],
        "error": frame["error"] and {"key": "stopped", "placeholders": None},
    }
    for key in _PARTS.keys() & layout.keys():
        parts, levels, complete = _PARTS[key](access, layout, frame)
        shown |= parts if complete else parts | {"restricted": True}
        live |= levels
    return {"layout": shown, "frame": live}
