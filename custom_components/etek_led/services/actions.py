"""Registers each action, with its schema and the function that performs it."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from datetime import timedelta
from functools import partial
import math
from typing import Any

from homeassistant.components.light.const import (
    ATTR_BRIGHTNESS,
    ATTR_EFFECT,
    ATTR_RGB_COLOR,
    ATTR_TRANSITION,
    VALID_TRANSITION,
)
from homeassistant.const import ATTR_DEVICE_ID, ATTR_ENTITY_ID, Platform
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
    ATTR_PIXELS,
    ATTR_PRIORITY,
    ATTR_TEXT,
    ATTR_TIMER,
    ATTR_UNLESS_DISMISSED,
    ATTR_WHILE_ON,
    DOMAIN,
)
from ..coordinator.entry import EntryCoordinator
from ..engine.errors import EtekError
from ..errors import invalid, translating
from ..lights.alerts import DEFAULT_PRIORITY
from ..lights.transition import TRANSITION
from ..parsing import parse_alert_id, parse_whole
from ..patterns import PROGRESS
from ..quantities import PLAIN, SECONDS, Quantity, as_in_yaml
from ..text import DisplayText
from . import lights as light_actions
from .lights import ATTR_COLORS, ATTR_PROGRESS
from .targets import Taker, async_resolve_targets

ATTR_OUTPUT = "output"
ATTR_SEGMENTS = "segments"


_MESSAGE = Quantity(SECONDS, 0.1, 86_400)
_BLINKING = Quantity(SECONDS, 0.5, 60)
_ALERT = Quantity(SECONDS, 0.1, 31 * 86_400)
_BRIGHTNESS = Quantity(PLAIN, 1, 255)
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
            with suppress(vol.Invalid, OverflowError, ValueError):
                seconds = cv.time_period(value).total_seconds()
        if isinstance(value, str) and isinstance(seconds, float) and value.count(":") == 1:
            # Core reads 1:30 as hours and minutes, and most people as minutes and seconds.
            raise quantity.ambiguity(value, name, seconds / 60, seconds)
        return quantity.read(seconds, name)

    return _number_validator(hass, field, read)


def _read_priority(value: Any, field: str) -> float:
    return parse_whole(_PRIORITY.read(value, field), field)


def _brightness_validator(hass: HomeAssistant) -> Callable[[Any], Any]:
    """Return a validator for a brightness, which drops a fraction as core's does."""

    def finite(value: Any, field: str) -> Any:
        is_finite = not isinstance(value, float) or math.isfinite(value)
        return value if is_finite else _BRIGHTNESS.read(value, field)

    return vol.All(_validator(hass, ATTR_BRIGHTNESS, finite), vol.Coerce(int), vol.Range(1, 255))


def _register_light_action(
    hass: HomeAssistant,
    name: str,
    action: light_actions.Action[Any],
    schema: VolDictType,
    takers: Taker = Taker.LIGHT,
) -> None:
    handle = partial(light_actions.async_perform, action, takers)
    hass.services.async_register(DOMAIN, name, handle, cv.make_entity_service_schema(schema))


def _register_display_action(
    hass: HomeAssistant, name: str, method: Callable[..., Awaitable[None]], schema: VolDictType
) -> None:
    async def perform(entity: Entity, call: ServiceCall) -> None:
        with translating(ServiceValidationError):
            await method(entity, **service.remove_entity_service_fields(call))

    job = HassJob(perform)

    async def handle(call: ServiceCall) -> None:
        if ATTR_ALERT_ID in call.data:  # Like any alert, it waits for a chip that is away.
            await light_actions.async_perform(light_actions.async_show_message, Taker.DIGITS, call)
            return
        included, _ = await async_resolve_targets(call, Taker.DIGITS)
        data = service.remove_entity_service_fields(call)
        data[ATTR_ENTITY_ID] = [entity.entity_id for entity in included]
        texts = hass.data.get(DATA_DOMAIN_PLATFORM_ENTITIES, {}).get((Platform.TEXT, DOMAIN), {})
        # Core names an unavailable one in the log.
        await service.entity_service_call(
            hass, texts, job, ServiceCall(hass, DOMAIN, name, data, call.context)
        )

    hass.services.async_register(DOMAIN, name, handle, cv.make_entity_service_schema(schema))


def _register_alerts(hass: HomeAssistant) -> None:
    named: VolDictType = {
        vol.Optional(ATTR_ALERT_ID): vol.All(
            cv.string, _validator(hass, ATTR_ALERT_ID, parse_alert_id)
        )
    }
    ranked: VolDictType = {
        vol.Optional(ATTR_PRIORITY, default=DEFAULT_PRIORITY): _number_validator(
            hass, ATTR_PRIORITY, _read_priority
        ),
        **named,
    }
    common: VolDictType = {
        vol.Optional(ATTR_COLOR): vol.Any(list, tuple, str, int, float),
        vol.Optional(ATTR_BRIGHTNESS): _brightness_validator(hass),
        vol.Optional(ATTR_DURATION): _seconds_validator(hass, ATTR_DURATION, _ALERT),
        vol.Optional(ATTR_PIXELS): vol.Any(list, tuple, str, int, float),
        vol.Optional(ATTR_WHILE_ON): cv.entity_id,
        **ranked,
    }
    alert = common | {
        vol.Optional(ATTR_EFFECT): cv.string,
        # Core would take any number but 0 for true, even a NaN.
        vol.Optional(ATTR_UNLESS_DISMISSED): vol.All(cv.string, cv.boolean),
    }
    countdown = common | {vol.Optional(ATTR_TIMER): vol.All(cv.string, cv.entity_domain("timer"))}
    message: VolDictType = {
        vol.Required(ATTR_TEXT): cv.string,
        vol.Optional(ATTR_DURATION): _seconds_validator(hass, ATTR_DURATION, _MESSAGE),
        **ranked,
    }
    register, lights = partial(_register_light_action, hass), Taker.LIGHT | Taker.INDICATOR
    register("show_alert", light_actions.async_show_alert, alert, lights)
    register("show_countdown", light_actions.async_show_countdown, countdown, lights)
    register("clear_alert", light_actions.async_clear_alert, named, lights | Taker.DIGITS)
    _register_display_action(hass, "show_text", DisplayText.async_show_text, message)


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
        vol.Optional(ATTR_BRIGHTNESS): _brightness_validator(hass),
        vol.Optional(ATTR_TRANSITION): vol.All(
            _seconds_validator(hass, ATTR_TRANSITION, TRANSITION), VALID_TRANSITION
        ),
    }
    pixels: VolDictType = {
        vol.Required(ATTR_COLORS): vol.Any(list, tuple, dict, str, int, float),
        **common,
    }
    _register_light_action(hass, "set_pixels", light_actions.async_set_pixels, pixels)
    progress: VolDictType = {
        vol.Required(ATTR_PROGRESS): _number_validator(hass, ATTR_PROGRESS, PROGRESS.read),
        vol.Optional(ATTR_RGB_COLOR): vol.Any(str, list, tuple, bool),
        **common,
    }
    _register_light_action(hass, "show_progress", light_actions.async_show_progress, progress)
    _register_alerts(hass)
    matrix: VolDictType = {vol.Required(ATTR_SEGMENTS): list}
    _register_display_action(hass, "set_segments", DisplayText.async_set_segments, matrix)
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
