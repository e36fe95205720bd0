"""Registers each action, with its schema and the function that performs it."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from datetime import timedelta
from functools import partial
from typing import Any

from homeassistant.components.light.const import (
    ATTR_BRIGHTNESS,
    ATTR_EFFECT,
    ATTR_RGB_COLOR,
    ATTR_TRANSITION,
    VALID_TRANSITION,
    LightEntityFeature,
)
from homeassistant.const import ATTR_DEVICE_ID, Platform
from homeassistant.core import HassJob, HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv, service
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_platform import DATA_DOMAIN_PLATFORM_ENTITIES
from homeassistant.helpers.typing import VolDictType
import voluptuous as vol

from ..const import (
    ATTR_ALERT_ID,
    ATTR_COLOR,
    ATTR_DURATION,
    ATTR_PRIORITY,
    ATTR_TIMER,
    ATTR_WHILE_ON,
    DOMAIN,
)
from ..coordinator.entry import EntryCoordinator
from ..engine.errors import EtekError
from ..errors import invalid, translating
from ..light import LedLight
from ..lights.alerts import DEFAULT_PRIORITY
from ..parsing import parse_alert_id, parse_whole
from ..patterns import PROGRESS
from ..quantities import PLAIN, SECONDS, Quantity, as_in_yaml
from ..text import DisplayText
from . import alerts as alert_actions
from .targets import resolve_targets

ATTR_COLORS = "colors"
ATTR_OUTPUT = "output"
ATTR_PROGRESS = "progress"
ATTR_SEGMENTS = "segments"
ATTR_TEXT = "text"


_ENTITY_CLASSES = {Platform.LIGHT: LedLight, Platform.TEXT: DisplayText}

_TRANSITION = Quantity(SECONDS, 0, 6553, bounded=False)  # Core's range, to which it clamps.
_NOTICE = Quantity(SECONDS, 0.1, 86_400)
_BLINKING = Quantity(SECONDS, 0.5, 60)
_ALERT = Quantity(SECONDS, 0.1, 31 * 86_400)
_BRIGHTNESS = vol.All(vol.Coerce(int), vol.Range(1, 255))
_PRIORITY = Quantity(PLAIN, 0, 100)


def _validator[T](
    hass: HomeAssistant, field: str, read: Callable[[Any, str], T]
) -> Callable[[Any], T]:
    def validate(value: Any) -> T:
        try:
            return read(value, field)
        except EtekError as error:
            raise invalid(hass, error) from None

    return validate


def _number_validator(
    hass: HomeAssistant, field: str, read: Callable[[Any, str], float]
) -> Callable[[Any], float]:
    return _validator(hass, field, lambda value, name: read(as_in_yaml(value), name))


def _seconds_validator(
    hass: HomeAssistant, field: str, quantity: Quantity
) -> Callable[[Any], float]:
    """Return a validator for a time: a quantity, or as core's delays and timers spell it."""

    def read(value: Any, name: str) -> float:
        seconds = value
        if isinstance(value, dict | timedelta) or (isinstance(value, str) and ":" in value):
            with suppress(vol.Invalid, OverflowError):
                seconds = cv.time_period(value).total_seconds()
        if isinstance(value, str) and isinstance(seconds, float) and value.count(":") == 1:
            # Core reads 1:30 as hours and minutes, and most people as minutes and seconds.
            raise quantity.ambiguity(value, name, seconds / 60, seconds)
        return quantity.read(seconds, name)

    return _number_validator(hass, field, read)


def _read_priority(value: Any, field: str) -> float:
    return parse_whole(_PRIORITY.read(value, field), field)


def _register_entity_action(
    hass: HomeAssistant,
    name: str,
    platform: Platform,
    method: Callable[..., Awaitable[None]],
    schema: VolDictType,
) -> None:
    async def perform(entity: Entity, call: ServiceCall) -> None:
        with translating(ServiceValidationError):
            await method(entity, **service.remove_entity_service_fields(call))

    # Having effects tells an I2C chip's lights from a display's.
    features = [LightEntityFeature.EFFECT] if platform is Platform.LIGHT else None
    job = HassJob(perform)

    async def handle(call: ServiceCall) -> None:
        entities = hass.data.get(DATA_DOMAIN_PLATFORM_ENTITIES, {}).get((platform, DOMAIN), {})
        call = resolve_targets(
            call, platform, lambda key: isinstance(entities.get(key), _ENTITY_CLASSES[platform])
        )
        await service.entity_service_call(hass, entities, job, call, features)

    hass.services.async_register(DOMAIN, name, handle, cv.make_entity_service_schema(schema))


def _register_alerts(hass: HomeAssistant) -> None:
    named: VolDictType = {
        vol.Optional(ATTR_ALERT_ID): vol.All(
            cv.string, _validator(hass, ATTR_ALERT_ID, parse_alert_id)
        )
    }
    common: VolDictType = {
        vol.Optional(ATTR_COLOR): vol.Any(list, tuple, str, int, float),
        vol.Optional(ATTR_BRIGHTNESS): _BRIGHTNESS,
        vol.Optional(ATTR_DURATION): _seconds_validator(hass, ATTR_DURATION, _ALERT),
        vol.Optional(ATTR_PRIORITY, default=DEFAULT_PRIORITY): _number_validator(
            hass, ATTR_PRIORITY, _read_priority
        ),
        vol.Optional(ATTR_WHILE_ON): cv.entity_id,
        **named,
    }
    alert = common | {vol.Optional(ATTR_EFFECT): cv.string}
    countdown = common | {vol.Optional(ATTR_TIMER): cv.entity_domain("timer")}
    for name, action, schema in (
        ("show_alert", alert_actions.async_show_alert, alert),
        ("show_countdown", alert_actions.async_show_countdown, countdown),
        ("clear_alert", alert_actions.async_clear_alert, named),
    ):
        handle = partial(alert_actions.async_perform, action)
        hass.services.async_register(DOMAIN, name, handle, cv.make_entity_service_schema(schema))


async def _async_identify_output(call: ServiceCall) -> None:
    _, entry = service.async_get_device_and_config_entry(
        call.hass, DOMAIN, call.data[ATTR_DEVICE_ID]
    )
    coordinator: EntryCoordinator = entry.runtime_data
    await coordinator.async_identify(call.data[ATTR_OUTPUT], call.data[ATTR_DURATION])


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    common: VolDictType = {
        vol.Optional(ATTR_BRIGHTNESS): _BRIGHTNESS,
        vol.Optional(ATTR_TRANSITION): vol.All(
            _seconds_validator(hass, ATTR_TRANSITION, _TRANSITION), VALID_TRANSITION
        ),
    }
    pixels: VolDictType = {
        vol.Required(ATTR_COLORS): vol.Any(list, tuple, dict, str, int, float),
        **common,
    }
    _register_entity_action(hass, "set_pixels", Platform.LIGHT, LedLight.async_set_pixels, pixels)
    progress: VolDictType = {
        vol.Required(ATTR_PROGRESS): _number_validator(hass, ATTR_PROGRESS, PROGRESS.read),
        vol.Optional(ATTR_RGB_COLOR): vol.Any(str, list, tuple, bool),
        **common,
    }
    _register_entity_action(
        hass, "show_progress", Platform.LIGHT, LedLight.async_show_progress, progress
    )
    _register_alerts(hass)
    notice: VolDictType = {
        vol.Required(ATTR_TEXT): cv.string,
        vol.Optional(ATTR_DURATION): _seconds_validator(hass, ATTR_DURATION, _NOTICE),
    }
    _register_entity_action(hass, "show_text", Platform.TEXT, DisplayText.async_show_text, notice)
    matrix: VolDictType = {vol.Required(ATTR_SEGMENTS): list}
    _register_entity_action(
        hass, "set_segments", Platform.TEXT, DisplayText.async_set_segments, matrix
    )
    identify = {
        vol.Required(ATTR_DEVICE_ID): cv.string,
        vol.Required(ATTR_OUTPUT): vol.All(
            vol.Coerce(float), _number_validator(hass, ATTR_OUTPUT, parse_whole)
        ),
        vol.Optional(ATTR_DURATION, default=5): _seconds_validator(hass, ATTR_DURATION, _BLINKING),
    }
    service.async_register_admin_service(
        hass, DOMAIN, "identify_output", _async_identify_output, vol.Schema(identify)
    )
