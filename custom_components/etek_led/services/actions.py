"""Registers each action, with its fields and the function that performs it."""

from collections.abc import Awaitable, Callable, Coroutine
from functools import partial
from typing import Any

from homeassistant.components.light.const import (
    ATTR_BRIGHTNESS,
    ATTR_BRIGHTNESS_PCT,
    ATTR_EFFECT,
    ATTR_RGB_COLOR,
    ATTR_TRANSITION,
)
from homeassistant.const import ATTR_DEVICE_ID, ATTR_ENTITY_ID, Platform
from homeassistant.core import HassJob, HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import service
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_platform import DATA_DOMAIN_PLATFORM_ENTITIES
import voluptuous as vol

from ..const import (
    ATTR_ALERT_ID,
    ATTR_COLOR,
    ATTR_COLORS,
    ATTR_DURATION,
    ATTR_PIXELS,
    ATTR_PRIORITY,
    ATTR_SEGMENTS,
    ATTR_TEXT,
    ATTR_TIMER,
    ATTR_UNLESS_DISMISSED,
    ATTR_WHILE_ON,
    DOMAIN,
)
from ..coordinator.entry import EntryCoordinator
from ..engine.errors import EtekError
from ..errors import for_action
from ..lights.alerts import DEFAULT_PRIORITY
from ..quantities import SECONDS, SECONDS_TO_DAYS, Quantity
from ..text import DisplayText
from . import fields, lights as light_actions
from .lights import ATTR_PROGRESS
from .schema import ActionSchema, Readers
from .targets import Taker, async_resolve_targets

ATTR_OUTPUT = "output"

type _Handler = Callable[[ServiceCall], Coroutine[Any, Any, None]]

_MESSAGE = Quantity(SECONDS_TO_DAYS, 0.1, 86_400)
_BLINKING = Quantity(SECONDS, 0.5, 60)
_ALERT = Quantity(SECONDS_TO_DAYS, 0.1, 31 * 86_400)

_BRIGHTNESS: Readers = {
    vol.Optional(ATTR_BRIGHTNESS): fields.read_brightness,
    vol.Optional(ATTR_BRIGHTNESS_PCT): fields.read_brightness_pct,
}
_PATTERN: Readers = {vol.Optional(ATTR_TRANSITION): fields.read_transition, **_BRIGHTNESS}
_ID: Readers = {vol.Optional(ATTR_ALERT_ID): fields.read_alert_id}
_PRIORITY_AND_ID: Readers = {
    vol.Optional(ATTR_PRIORITY, default=DEFAULT_PRIORITY): fields.read_priority,
    **_ID,
}
_LIGHT_ALERT: Readers = {
    vol.Optional(ATTR_COLOR): fields.as_given,
    vol.Optional(ATTR_DURATION): fields.seconds_within(_ALERT),
    vol.Optional(ATTR_PIXELS): fields.as_given,
    vol.Optional(ATTR_WHILE_ON): fields.read_entity_id,
    **_BRIGHTNESS,
    **_PRIORITY_AND_ID,
}
_READERS: dict[str, Readers] = {
    "set_pixels": {vol.Required(ATTR_COLORS): fields.as_given, **_PATTERN},
    "show_progress": {
        vol.Required(ATTR_PROGRESS): fields.read_progress,
        vol.Optional(ATTR_RGB_COLOR): fields.as_given,
        **_PATTERN,
    },
    "show_alert": {
        vol.Optional(ATTR_EFFECT): fields.read_text,
        vol.Optional(ATTR_UNLESS_DISMISSED): fields.read_boolean,
        **_LIGHT_ALERT,
    },
    "show_countdown": {vol.Optional(ATTR_TIMER): fields.read_timer, **_LIGHT_ALERT},
    "clear_alert": _ID,
    "show_text": {
        vol.Required(ATTR_TEXT): fields.read_text,
        vol.Optional(ATTR_DURATION): fields.seconds_within(_MESSAGE),
        **_PRIORITY_AND_ID,
    },
    "set_segments": {vol.Required(ATTR_SEGMENTS): fields.read_segments},
    "identify_output": {
        vol.Required(ATTR_DEVICE_ID): fields.read_text,
        vol.Required(ATTR_OUTPUT): fields.read_output,
        vol.Optional(ATTR_DURATION, default=5): fields.seconds_within(_BLINKING),
    },
}


def _on_lights(action: light_actions.Action[Any], takers: Taker = Taker.LIGHT) -> _Handler:
    return partial(light_actions.async_perform, action, takers)


def _on_displays(method: Callable[..., Awaitable[None]]) -> _Handler:
    async def perform(entity: Entity, call: ServiceCall) -> None:
        await method(entity, **service.remove_entity_service_fields(call))

    job = HassJob(perform)

    async def handle(call: ServiceCall) -> None:
        if ATTR_ALERT_ID in call.data:  # Like any alert, it waits for a chip that is away.
            await light_actions.async_perform(light_actions.async_show_message, Taker.DIGITS, call)
            return
        hass = call.hass
        included, _ = await async_resolve_targets(call, Taker.DIGITS)
        data = service.remove_entity_service_fields(call)
        data[ATTR_ENTITY_ID] = [entity.entity_id for entity in included]
        texts = hass.data.get(DATA_DOMAIN_PLATFORM_ENTITIES, {}).get((Platform.TEXT, DOMAIN), {})
        # Core names an unavailable one in the log.
        await service.entity_service_call(
            hass, texts, job, ServiceCall(hass, DOMAIN, call.service, data, call.context)
        )

    return handle


async def _async_identify_output(call: ServiceCall) -> None:
    _, entry = service.async_get_device_and_config_entry(
        call.hass, DOMAIN, call.data[ATTR_DEVICE_ID]
    )
    coordinator: EntryCoordinator = entry.runtime_data
    await coordinator.async_identify(call.data[ATTR_OUTPUT], call.data[ATTR_DURATION])


async def _async_handle(handler: _Handler, call: ServiceCall) -> None:
    """Perform a call. What is refused on the way is worded as the schema's errors are."""
    try:
        await handler(call)
    except EtekError as error:
        raise for_action(ServiceValidationError, call.hass, call.service, error) from None
    except ServiceValidationError as error:
        if error.translation_domain != DOMAIN:
            raise
        cause = EtekError(str(error.translation_key), **error.translation_placeholders or {})
        raise for_action(ServiceValidationError, call.hass, call.service, cause) from None


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    lights = Taker.LIGHT | Taker.INDICATOR
    handlers = {
        "set_pixels": _on_lights(light_actions.async_set_pixels),
        "show_progress": _on_lights(light_actions.async_show_progress),
        "show_alert": _on_lights(light_actions.async_show_alert, lights),
        "show_countdown": _on_lights(light_actions.async_show_countdown, lights),
        "clear_alert": _on_lights(light_actions.async_clear_alert, lights | Taker.DIGITS),
        "show_text": _on_displays(DisplayText.async_show_text),
        "set_segments": _on_displays(DisplayText.async_set_segments),
    }
    for name, handler in handlers.items():
        schema = ActionSchema(hass, name, _READERS[name])
        hass.services.async_register(DOMAIN, name, partial(_async_handle, handler), schema)
    name = "identify_output"
    schema = ActionSchema(hass, name, _READERS[name], targeted=False)
    identify = partial(_async_handle, _async_identify_output)
    service.async_register_admin_service(hass, DOMAIN, name, identify, schema)
