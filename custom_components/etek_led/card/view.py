"""An entry as the card draws it: a layout that seldom changes, and a frame from the registers."""

from collections.abc import Callable
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant

from ..buses import async_get_buses
from ..coordinator.entry import loaded_coordinator
from ..engine.virtual.i2c_chips import VirtualET6038
from ..names import device_name
from ..settings.entry_type import EntryType, type_of
from .chip_views import display_frame, display_layout, led_frame, led_layout
from .joined_view import joined_frame, joined_layout

type View = dict[str, Any]

_LAYOUTS: dict[EntryType, Callable[[Any], View]] = {
    EntryType.LED_CHIP: led_layout,
    EntryType.DISPLAY: display_layout,
    EntryType.JOINED: joined_layout,
}
_FRAMES: dict[EntryType, Callable[[Any], View]] = {
    EntryType.LED_CHIP: led_frame,
    EntryType.DISPLAY: display_frame,
    EntryType.JOINED: joined_frame,
}


def layout_of(hass: HomeAssistant, entry: ConfigEntry) -> View:
    """Return an entry's layout: what there is to draw."""
    chip = async_get_buses(hass).virtual_chip(entry.data)
    layout: View = {
        "name": device_name(hass, entry),
        "model": entry.data.get(CONF_MODEL, ""),
        "virtual": chip is not None,
        "breakable": isinstance(chip, VirtualET6038),
    }
    if coordinator := loaded_coordinator(entry):
        layout |= _LAYOUTS[type_of(entry)](coordinator)
    return layout


def frame_of(hass: HomeAssistant, entry: ConfigEntry) -> View:
    """Return an entry's frame: what it shows at this moment, or why it shows nothing."""
    chip = async_get_buses(hass).virtual_chip(entry.data)
    frame: View = {"powered": chip is None or chip.powered, "error": None}
    if isinstance(chip, VirtualET6038):
        frame["broken"] = {str(pin): fault for pin, fault in chip.faults.items()}
    if (coordinator := loaded_coordinator(entry)) is None:
        key = entry.error_reason_translation_key or "stopped"
        frame["error"] = {"key": key, "placeholders": entry.error_reason_translation_placeholders}
    elif error := coordinator.data.error:
        frame["error"] = {"key": error.key, "placeholders": error.placeholders}
    elif frame["powered"]:
        frame |= _FRAMES[type_of(entry)](coordinator)
    return frame
