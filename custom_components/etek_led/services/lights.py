"""Performs the actions for lights, and those for alerts wherever they are.

Core skips an entity that is unavailable or not loaded, whose chip would then come back with an
alert that was cleared long ago. So these go to the models, which are always there.
"""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack
import logging
from typing import Any, NamedTuple

from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.helpers import entity_registry as er

from ..buses import async_get_buses
from ..const import ATTR_ALERT_ID, ATTR_COLORS, ATTR_UNLESS_DISMISSED
from ..coordinator.entry import loaded_coordinator
from ..display.alerts import message_of
from ..display.held import DIGITS_KEY, HeldDisplay
from ..joined.coordinator import JoinedCoordinator
from ..joined.model import JoinedLightModel
from ..lights.alert_model import AlertModel, Caller
from ..lights.alerts import alert_of, countdown_of
from ..lights.chip_lights import ChipLights
from ..lights.held_chip import DATA_HELD_CHIPS, HeldChip
from ..lights.model import Fields, LightModel
from ..names import entity_name
from ..settings.entry_type import EntryType, type_of
from .targets import Taker, async_resolve_targets

_LOGGER = logging.getLogger(__name__)

ATTR_PROGRESS = "progress"

_HELD_TYPES: dict[EntryType, type[HeldChip[Any, Any]]] = {
    EntryType.LED_CHIP: ChipLights,
    EntryType.DISPLAY: HeldDisplay,
}


class Request(NamedTuple):
    """What is the same for all the lights of one call."""

    hass: HomeAssistant
    fields: Fields
    caller: Caller
    now: float


type Action[ModelT: AlertModel] = Callable[[Request, str, ModelT], Awaitable[None]]
"""A function that performs a call on one model, which it gets with its name for errors."""


async def async_set_pixels(request: Request, entity_id: str, light: LightModel) -> None:
    """Perform set_pixels on one light."""
    fields = request.fields
    await light.async_set_pixels(fields[ATTR_COLORS], fields, entity_id, request.caller)


async def async_show_progress(request: Request, entity_id: str, light: LightModel) -> None:
    """Perform show_progress on one light."""
    fields = request.fields
    await light.async_show_progress(fields[ATTR_PROGRESS], fields, entity_id, request.caller)


async def async_show_alert(request: Request, entity_id: str, light: AlertModel) -> None:
    """Perform show_alert on one light."""
    alert = alert_of(request.hass, light.fixture, request.fields, entity_id, request.now)
    if not (request.fields.get(ATTR_UNLESS_DISMISSED) and alert.alert_id in light.dismissed_ids):
        await light.async_show_alert(alert, request.now, entity_id, request.caller)


async def async_show_countdown(request: Request, entity_id: str, light: AlertModel) -> None:
    """Perform show_countdown on one light: cover it with an alert that empties it."""
    alert = countdown_of(request.hass, light.fixture, request.fields, entity_id, request.now)
    await light.async_show_alert(alert, request.now, entity_id, request.caller)


async def async_show_message(request: Request, entity_id: str, digits: AlertModel) -> None:
    """Perform show_text with an ID on one display."""
    message = message_of(request.fields, request.now)
    await digits.async_show_alert(message, request.now, entity_id, request.caller)


async def async_clear_alert(request: Request, _entity_id: str, model: AlertModel) -> None:
    """Perform clear_alert on one light, indicator or display."""
    await model.async_clear_alert(request.fields.get(ATTR_ALERT_ID), request.caller)


def _model_of(hass: HomeAssistant, entity: er.RegistryEntry) -> AlertModel | None:
    entry = hass.config_entries.async_get_entry(entity.config_entry_id or "")
    if entry and isinstance(coordinator := loaded_coordinator(entry), JoinedCoordinator):
        return coordinator.light
    held = entry and hass.data.get(DATA_HELD_CHIPS, {}).get(entry.entry_id)
    return held.holders.get(entity.config_subentry_id or DIGITS_KEY) if held else None


async def async_perform(action: Action[Any], takers: Taker, call: ServiceCall) -> None:
    """Perform an action on all of a call's entities, in one pass of the event loop.

    A joined light takes the place of those of its members that the call reaches too.
    """
    hass = call.hass
    included, excluded = await async_resolve_targets(call, takers)
    async with AsyncExitStack() as holds:
        for entry_id in dict.fromkeys(entity.config_entry_id for entity in included):
            if (entry := hass.config_entries.async_get_entry(entry_id or "")) is None:
                continue
            if held_type := _HELD_TYPES.get(type_of(entry)):
                held = held_type.async_hold(hass, entry)
                holds.push_async_callback(held.async_release)
                await held.async_load()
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
                action(request, entity_name(hass, entity_id), light)
                for entity_id, light in lights.items()
                if light and light not in members
            ),
            return_exceptions=True,
        )
    for error in filter(None, results):
        raise error
