"""An I2C chip and a display as the card draws them."""

from collections.abc import Iterator
from typing import Any

from homeassistant.const import Platform

from ..buses import async_get_buses
from ..coordinator.entry import EntryCoordinator
from ..display.coordinator import DisplayCoordinator
from ..display.held import DIGITS_KEY
from ..engine.chips.detector import Fault
from ..engine.chips.displays import Led
from ..engine.render.color import balance_of, gains_of
from ..lights.coordinator import LedCoordinator
from ..names import short_name
from ..registry import registered_entity
from ..settings.display import board_of


def _name_and_entity(coordinator: EntryCoordinator, subentry_id: str) -> dict[str, Any]:
    entity = coordinator.light_entity(subentry_id)
    return {
        "name": short_name(coordinator.hass, coordinator.config_entry, subentry_id),
        "entity_id": entity.entity_id if entity and not entity.disabled else None,
    }


def led_layout(coordinator: LedCoordinator) -> dict[str, Any]:
    """Return an I2C chip's outputs and lights."""
    pins = coordinator.driver.outputs
    lights = [
        _name_and_entity(coordinator, subentry_id)
        | {"channels": light.fixture.kind.channels}
        | {"outputs": [pins[at] for at in light.fixture.outputs]}
        | ({"balance": gains_of(light.fixture)} if balance_of(light.fixture) else {})
        for subentry_id, light in coordinator.lights.items()
    ]
    return {"outputs": list(pins), "subentry_ids": list(coordinator.lights), "lights": lights}


def led_frame(coordinator: LedCoordinator) -> dict[str, Any]:
    """Return the levels in an I2C chip's registers, its faults, and its lights' alerts."""
    driver = coordinator.driver
    currents = driver.currents_ma()
    alerts = {
        str(driver.outputs[light.fixture.outputs[0]]): light.alert_ids
        for light in coordinator.lights.values()
        if light.alerts
    }
    return {
        "levels": [round(current / driver.full_ma, 4) for current in currents],
        "current_ma": round(sum(currents), 1),
        **{fault.value: coordinator.faulty_outputs(fault, coordinator.mapped) for fault in Fault},
        **({"alerts": alerts} if alerts else {}),
    }


def indicator_key(led: Led) -> str:
    """Return what a frame lists an indicator's alerts under."""
    return ",".join(map(str, led))


def digits_entity_ids(coordinator: DisplayCoordinator) -> Iterator[str]:
    """Yield the enabled entities that list a display's messages: its light, and its text."""
    text = registered_entity(coordinator.hass, coordinator.config_entry, Platform.TEXT, DIGITS_KEY)
    for entity in (coordinator.light_entity("display"), text):
        if entity and not entity.disabled:
            yield entity.entity_id


def display_layout(coordinator: DisplayCoordinator) -> dict[str, Any]:
    """Return a display's digits, keys and indicators."""
    data, keypad = coordinator.config_entry.data, coordinator.keypad
    board, virtual = board_of(data), async_get_buses(coordinator.hass).virtual_chip(data)
    colons = coordinator.wiring.colons
    display = {
        "entity_id": next(digits_entity_ids(coordinator), None),
        "digits": coordinator.wiring.digits,
        "colon": colons[0].led if colons else None,
        "colons": [{"led": colon.led, "after": colon.after} for colon in colons],
        "matrix": sorted(coordinator.chip.leds(coordinator.wiring.grids)),
        # A virtual key has to be there to be pressed for the first time.
        "keys": keypad.watched if virtual else sorted(keypad.fitted),
        "keys_a_row": board.keys_a_row if board else coordinator.chip.ks_pins,
        "indicators": [
            _name_and_entity(coordinator, subentry_id) | {"led": led}
            for subentry_id, led in coordinator.indicators.items()
        ],
    }
    return {"display": display}


def display_frame(coordinator: DisplayCoordinator) -> dict[str, Any]:
    """Return a display's lit LEDs, its text, its alerts, and the keys that are down."""
    _, text = coordinator.composer.content()
    keys = {key: indicator_key(led) for key, led in coordinator.indicators.items()}
    alerts = {
        keys.get(key, key): [alert.alert_id for alert in holder.alerts]
        for key, holder in coordinator.held.holders.items()
        if holder.alerts
    }
    return {
        "lit": sorted(coordinator.driver.lit()),
        "duty": coordinator.driver.duty,
        "text": text,
        "keys_down": coordinator.keys_down(),
        "alerts": alerts,
    }
