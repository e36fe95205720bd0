"""The card's commands for trying a light's settings on its LEDs before they are saved."""

from collections.abc import Mapping
from typing import Any

from homeassistant.components.websocket_api.connection import ActiveConnection
from homeassistant.components.websocket_api.decorators import (
    async_response,
    require_admin,
    websocket_command,
)
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError
import voluptuous as vol

from ..const import CONF_BALANCE, CONF_CURVE, CONF_GAMMA, CONF_MIN_BRIGHTNESS, DOMAIN
from ..engine.errors import EtekError
from ..engine.render.light import Kind, LightState
from ..errors import translated
from ..lights.chip_lights import ChipLights
from ..lights.chip_model import Calibration, ChipLightModel
from ..lights.held_chip import DATA_HELD_CHIPS
from ..settings.light import BALANCE, CURVES, GAMMA, LIGHT_DEFAULTS, LOWEST_BRIGHTNESS
from .fields import number, text, whole_number

type Message = dict[str, Any]

_LIGHT: dict[str | vol.Marker, Any] = {
    vol.Required("entry_id"): text,
    vol.Required("subentry_id"): text,
}
_QUANTITIES = {
    **dict.fromkeys(CONF_BALANCE, BALANCE),
    CONF_MIN_BRIGHTNESS: LOWEST_BRIGHTNESS,
    CONF_GAMMA: GAMMA,
}
_SETTINGS = {
    **{
        vol.Optional(key): vol.All(number, vol.Range(quantity.low, quantity.high))
        for key, quantity in _QUANTITIES.items()
    },
    vol.Optional(CONF_CURVE): vol.All(text, vol.In(CURVES)),
}


def _light_of(hass: HomeAssistant, message: Message) -> ChipLightModel:
    chip_lights = hass.data.get(DATA_HELD_CHIPS, {}).get(message["entry_id"])
    if (
        not isinstance(chip_lights, ChipLights)
        or not chip_lights.chip.available
        or message["subentry_id"] not in chip_lights.lights
    ):
        raise translated(ServiceValidationError, EtekError("stopped"))
    return chip_lights.lights[message["subentry_id"]]


def _calibration_of(light: ChipLightModel, connection: ActiveConnection) -> Calibration:
    if light.calibration is None or light.calibration.owner is not connection:
        raise translated(ServiceValidationError, EtekError("not_calibrating"))
    return light.calibration


def _white_state(kind: Kind, brightness: int, *, whites: bool) -> LightState:
    """Return white: from the white LEDs, or mixed from the colors."""
    mixed = kind.has_color and not whites
    color = (255,) * 3 + (0,) * (kind.width - 3) if mixed else ()
    return LightState(on=True, brightness=brightness, color=color)


def _calibration_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {key: settings[key] for key in (*_QUANTITIES, CONF_CURVE)}


@require_admin
@websocket_command({"type": f"{DOMAIN}/calibrate", **_LIGHT})
@callback
def _begin(hass: HomeAssistant, connection: ActiveConnection, message: Message) -> None:
    """Start a calibration, and show white.

    It lasts as long as the subscription, so that a closed tab cancels it.
    """
    light = _light_of(hass, message)

    @callback
    def ended() -> None:
        if message["id"] in connection.subscriptions:
            connection.send_event(message["id"], {"ended": True})

    @callback
    def cancel() -> None:
        if light.calibration and light.calibration.on_end is ended:
            light.set_calibration(None)

    # The newest dialog wins: the other may be a phone that has gone to sleep.
    light.set_calibration(None)
    light.set_calibration(
        Calibration({}, _white_state(light.fixture.kind, 255, whites=False), connection, ended)
    )
    connection.subscriptions[message["id"]] = cancel
    connection.send_result(message["id"])
    connection.send_event(
        message["id"],
        {
            "settings": _calibration_settings(light.settings),
            "defaults": _calibration_settings(LIGHT_DEFAULTS),
            "ranges": {key: (one.low, one.high) for key, one in _QUANTITIES.items()},
        },
    )


@require_admin
@websocket_command(
    {
        "type": f"{DOMAIN}/calibrate/show",
        **_LIGHT,
        vol.Required("settings"): _SETTINGS,
        vol.Optional("brightness", default=255): vol.All(whole_number, vol.Range(1, 255)),
        vol.Optional("whites", default=False): bool,
    }
)
@async_response
async def _show(hass: HomeAssistant, connection: ActiveConnection, message: Message) -> None:
    """Show white with the settings that are being tried."""
    calibration = _calibration_of(light := _light_of(hass, message), connection)
    state = _white_state(light.fixture.kind, message["brightness"], whites=message["whites"])
    light.set_calibration(calibration._replace(settings=message["settings"], state=state))
    await light.async_wait_for_frame()
    connection.send_result(message["id"])


@require_admin
@websocket_command(
    {"type": f"{DOMAIN}/calibrate/save", **_LIGHT, vol.Required("settings"): _SETTINGS}
)
@callback
def _save(hass: HomeAssistant, connection: ActiveConnection, message: Message) -> None:
    """Store the settings, and end the calibration."""
    _calibration_of(light := _light_of(hass, message), connection)
    light.save_settings(message["settings"])
    light.set_calibration(None)
    connection.send_result(message["id"])


COMMANDS = (_begin, _show, _save)
