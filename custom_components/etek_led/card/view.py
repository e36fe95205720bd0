"""An entry as the card draws it: a layout that seldom changes, and a frame from the registers."""

from typing import Any, cast

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MODEL
from homeassistant.core import HomeAssistant

from ..buses import async_get_buses
from ..const import CONF_TRANSPORT
from ..coordinator.entry import EntryCoordinator, loaded_coordinator
from ..display.coordinator import DisplayCoordinator
from ..engine.chips.detector import Fault
from ..engine.render.color import balance_of, gains_of
from ..engine.virtual.board import VIRTUAL
from ..engine.virtual.et6220 import VirtualET6220, VirtualWire
from ..engine.virtual.i2c_chips import VirtualChip, VirtualET6038
from ..joined.coordinator import JoinedCoordinator
from ..lights.coordinator import LedCoordinator
from ..names import device_name, short_name
from ..settings.display import board_of
from .joined_view import joined_frame, joined_layout

type View = dict[str, Any]


def virtual_chip(hass: HomeAssistant, entry: ConfigEntry) -> VirtualChip | VirtualET6220 | None:
    """Return the model behind an entry, or None if it is real hardware."""
    buses = async_get_buses(hass)
    if entry.data.get(CONF_TRANSPORT) == VIRTUAL:
        return cast("VirtualWire", buses.three_wire(entry.data).bus).chip
    return buses.virtual_chip(entry.data)


def _light_view(coordinator: EntryCoordinator, key: str) -> View:
    entity = coordinator.light_entity(key)
    return {
        "name": short_name(coordinator.hass, coordinator.config_entry, key),
        "entity_id": entity.entity_id if entity and not entity.disabled else None,
    }


def layout_of(hass: HomeAssistant, entry: ConfigEntry) -> View:
    """Return what there is to draw."""
    chip = virtual_chip(hass, entry)
    layout: View = {
        "name": device_name(hass, entry),
        "model": entry.data.get(CONF_MODEL, ""),
        "virtual": chip is not None,
        "breakable": isinstance(chip, VirtualET6038),
    }
    if isinstance(coordinator := loaded_coordinator(entry), LedCoordinator):
        pins = coordinator.driver.outputs
        layout["outputs"] = list(pins)
        layout["subentry_ids"] = list(coordinator.lights)
        layout["lights"] = [
            _light_view(coordinator, key)
            | {"channels": light.fixture.kind.channels}
            | {"outputs": [pins[at] for at in light.fixture.outputs]}
            | ({"balance": gains_of(light.fixture)} if balance_of(light.fixture) else {})
            for key, light in coordinator.lights.items()
        ]
    elif isinstance(coordinator, JoinedCoordinator):
        layout |= joined_layout(coordinator)
    elif isinstance(coordinator, DisplayCoordinator):
        keypad, board = coordinator.keypad, board_of(entry.data)
        layout["display"] = {
            "entity_id": (light := coordinator.light_entity("display")) and light.entity_id,
            "digits": coordinator.wiring.digits,
            "colon": coordinator.wiring.colon,
            "matrix": sorted(coordinator.chip.leds(coordinator.wiring.grids)),
            # A virtual key has to be there to be pressed for the first time.
            "keys": keypad.watched if chip else sorted(keypad.fitted),
            "keys_a_row": board.keys_a_row if board else coordinator.chip.ks_pins,
            "indicators": [
                _light_view(coordinator, key) | {"led": led}
                for key, led in coordinator.indicators.items()
            ],
        }
    return layout


def frame_of(hass: HomeAssistant, entry: ConfigEntry) -> View:
    """Return what the chip shows at this moment."""
    chip = virtual_chip(hass, entry)
    frame: View = {"powered": chip is None or chip.powered, "error": None}
    if isinstance(chip, VirtualET6038):
        frame["broken"] = {str(pin): fault for pin, fault in chip.faults.items()}
    if (coordinator := loaded_coordinator(entry)) is None:
        key = entry.error_reason_translation_key or "stopped"
        frame["error"] = {"key": key, "placeholders": entry.error_reason_translation_placeholders}
    elif error := coordinator.data.error:
        frame["error"] = {"key": error.key, "placeholders": error.placeholders}
    if frame["error"] or not frame["powered"]:
        return frame
    if isinstance(coordinator, LedCoordinator):
        driver = coordinator.driver
        currents = driver.currents_ma()
        frame["levels"] = [round(current / driver.scale.full_ma, 4) for current in currents]
        frame["current_ma"] = round(sum(currents), 1)
        frame |= {
            fault.value: coordinator.faulty_outputs(fault, coordinator.mapped) for fault in Fault
        }
        alerts = {
            str(driver.outputs[light.fixture.outputs[0]]): light.alert_ids
            for light in coordinator.lights.values()
            if light.alerts
        }
        frame |= {"alerts": alerts} if alerts else {}
    elif isinstance(coordinator, JoinedCoordinator):
        frame |= joined_frame(coordinator)
    elif isinstance(coordinator, DisplayCoordinator):
        frame["lit"] = sorted(coordinator.driver.lit())
        frame["duty"] = coordinator.driver.duty
        _, frame["text"] = coordinator.composer.content(coordinator.state)
        frame["keys_down"] = coordinator.keys_down()
    return frame
