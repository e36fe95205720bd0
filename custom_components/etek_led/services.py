"""Actions."""

from collections.abc import Awaitable, Callable
from typing import Any

from homeassistant.components.light.const import (
    ATTR_BRIGHTNESS,
    ATTR_RGB_COLOR,
    ATTR_TRANSITION,
    VALID_TRANSITION,
    LightEntityFeature,
)
from homeassistant.const import ATTR_DEVICE_ID, Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv, service
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.typing import VolDictType
import voluptuous as vol

from .const import DOMAIN
from .engine.errors import EtekError
from .errors import translated
from .led_coordinator import LedCoordinator
from .light import LedLight
from .text import DisplayText

ATTR_COLORS = "colors"
ATTR_DURATION = "duration"
ATTR_OUTPUT = "output"
ATTR_PROGRESS = "progress"
ATTR_SEGMENTS = "segments"
ATTR_TEXT = "text"


def _number(low: float, high: float) -> Callable[[Any], float]:
    def validate(value: Any) -> float:
        number: float = vol.Coerce(float)(value)
        if not low <= number <= high:  # Written this way round, NaN fails too.
            message = f"value must be from {low:g} to {high:g}"
            raise vol.Invalid(message)
        return number

    return validate


_LOOK: VolDictType = {
    vol.Optional(ATTR_BRIGHTNESS): vol.All(vol.Coerce(int), vol.Range(1, 255)),
    vol.Optional(ATTR_TRANSITION): VALID_TRANSITION,
}


def _register_for(
    hass: HomeAssistant,
    name: str,
    platform: Platform,
    method: Callable[..., Awaitable[None]],
    schema: VolDictType,
) -> None:
    async def handle(entity: Entity, call: ServiceCall) -> None:
        try:
            await method(entity, **service.remove_entity_service_fields(call))
        except EtekError as error:
            raise translated(ServiceValidationError, error) from None

    # Having effects tells an I2C chip's lights from an ET6220's.
    features = [LightEntityFeature.EFFECT] if platform is Platform.LIGHT else None
    service.async_register_platform_entity_service(
        hass,
        DOMAIN,
        name,
        entity_domain=platform,
        func=handle,
        schema=schema,
        required_features=features,
    )


async def _async_identify_output(call: ServiceCall) -> None:
    _, entry = service.async_get_device_and_config_entry(
        call.hass, DOMAIN, call.data[ATTR_DEVICE_ID]
    )
    if not isinstance(coordinator := entry.runtime_data, LedCoordinator):
        raise translated(ServiceValidationError, EtekError("no_outputs", name=entry.title))
    await coordinator.async_identify(call.data[ATTR_OUTPUT], call.data[ATTR_DURATION])


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    pixels: VolDictType = {vol.Required(ATTR_COLORS): list, **_LOOK}
    _register_for(hass, "set_pixels", Platform.LIGHT, LedLight.async_set_pixels, pixels)
    progress: VolDictType = {
        vol.Required(ATTR_PROGRESS): _number(0, 100),
        vol.Optional(ATTR_RGB_COLOR): vol.Any(str, list, tuple),
        **_LOOK,
    }
    _register_for(hass, "show_progress", Platform.LIGHT, LedLight.async_show_progress, progress)
    notice: VolDictType = {
        vol.Required(ATTR_TEXT): cv.string,
        vol.Optional(ATTR_DURATION): _number(0.1, 86_400),
    }
    _register_for(hass, "show_text", Platform.TEXT, DisplayText.async_show_text, notice)
    matrix: VolDictType = {vol.Required(ATTR_SEGMENTS): list}
    _register_for(hass, "set_segments", Platform.TEXT, DisplayText.async_set_segments, matrix)
    identify = {
        vol.Required(ATTR_DEVICE_ID): cv.string,
        vol.Required(ATTR_OUTPUT): vol.Coerce(int),
        vol.Optional(ATTR_DURATION, default=5): _number(0.5, 60),
    }
    hass.services.async_register(
        DOMAIN, "identify_output", _async_identify_output, vol.Schema(identify)
    )
