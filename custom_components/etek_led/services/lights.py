"""Performs the actions for lights.

Core skips an entity that is unavailable or not loaded, whose chip would then come back with an
alert that was cleared long ago. So these go to the lights' models, which are always there.
"""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack
import logging
from typing import NamedTuple

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er

from ..buses import async_get_buses
from ..const import ATTR_ALERT_ID
from ..coordinator.entry import loaded_coordinator
from ..engine.errors import EtekError
from ..errors import translated
from ..joined.coordinator import JoinedCoordinator
from ..joined.model import JoinedLightModel
from ..lights.alerts import alert_of, countdown_of
from ..lights.chip_lights import DATA_CHIP_LIGHTS, async_hold_chip_lights
from ..lights.model import Caller, Fields, LightModel
from ..settings.entry_type import EntryType, type_of
from .targets import async_resolve_targets

_LOGGER = logging.getLogger(__name__)

ATTR_COLORS = "colors"
ATTR_PROGRESS = "progress"


class Request(NamedTuple):
    """What is the same for all the lights of one call."""

    hass: HomeAssistant
    fields: Fields
    caller: Caller
    now: float


type Action = Callable[[Request, str, LightModel], Awaitable[None]]
"""A function that performs a call on one light, which it gets with its entity ID."""


async def async_set_pixels(request: Request, entity_id: str, light: LightModel) -> None:
    """Perform set_pixels on one light."""
    fields = request.fields
    await light.async_set_pixels(fields[ATTR_COLORS], fields, entity_id, request.caller)


async def async_show_progress(request: Request, entity_id: str, light: LightModel) -> None:
    """Perform show_progress on one light."""
    fields = request.fields
    await light.async_show_progress(fields[ATTR_PROGRESS], fields, entity_id, request.caller)


async def async_show_alert(request: Request, entity_id: str, light: LightModel) -> None:
    """Perform show_alert on one light."""
    alert = alert_of(request.hass, light.fixture, request.fields, request.now)
    await light.async_show_alert(alert, request.now, entity_id, request.caller)


async def async_show_countdown(request: Request, entity_id: str, light: LightModel) -> None:
    """Perform show_countdown on one light: cover it with an alert that empties it."""
    alert = countdown_of(request.hass, light.fixture, request.fields, request.now)
    await light.async_show_alert(alert, request.now, entity_id, request.caller)


async def async_clear_alert(request: Request, _entity_id: str, light: LightModel) -> None:
    """Perform clear_alert on one light."""
    await light.async_clear_alert(request.fields.get(ATTR_ALERT_ID), request.caller)


def _model_of(hass: HomeAssistant, entity: er.RegistryEntry) -> LightModel | None:
    entry = hass.config_entries.async_get_entry(entity.config_entry_id or "")
    if entry and isinstance(coordinator := loaded_coordinator(entry), JoinedCoordinator):
        return coordinator.light
    chip_lights = entry and hass.data.get(DATA_CHIP_LIGHTS, {}).get(entry.entry_id)
    return chip_lights.lights.get(entity.config_subentry_id or "") if chip_lights else None


async def async_perform(action: Action, call: ServiceCall) -> None:
    """Perform an action on all of a call's lights, in one pass of the event loop.

    A joined light takes the place of those of its members that the call reaches too.
    """
    hass = call.hass
    included, excluded = await async_resolve_targets(call, Platform.LIGHT)
    async with AsyncExitStack() as held:
        for entry_id in dict.fromkeys(entity.config_entry_id for entity in included):
            if (entry := hass.config_entries.async_get_entry(entry_id or "")) is None:
                continue
            if type_of(entry) is EntryType.LED_CHIP:
                chip_lights = async_hold_chip_lights(hass, entry)
                held.push_async_callback(chip_lights.async_release)
                await chip_lights.async_load()
            elif loaded_coordinator(entry) is None:
                async with entry.setup_lock:  # The joined light may be reloading.
                    pass
        lights = {entity.entity_id: _model_of(hass, entity) for entity in included}
        caller = Caller(call.context, {one for e in excluded if (one := _model_of(hass, e))})
        request = Request(hass, call.data, caller, async_get_buses(hass).clock.now())
        if absent := [entity_id for entity_id, light in lights.items() if light is None]:
            _LOGGER.warning("Skipped, since it is not loaded: %s", ", ".join(absent))
        members = {
            member
            for light in lights.values()
            if isinstance(light, JoinedLightModel)
            for member in light.members
        }
        results = await asyncio.gather(
            *(
                action(request, entity_id, light)
                for entity_id, light in lights.items()
                if light and light not in members
            ),
            return_exceptions=True,
        )
    for error in filter(None, results):
        raise translated(ServiceValidationError, error) if isinstance(error, EtekError) else error
