"""Performs the actions for alerts.

Core skips an entity that is unavailable or not loaded, whose chip would then come back with an
alert that was cleared long ago. So these find their lights through the registry.
"""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack

from homeassistant.core import ServiceCall
from homeassistant.exceptions import ServiceValidationError

from ..const import ATTR_ALERT_ID
from ..coordinator.entry import loaded_coordinator
from ..engine.errors import EtekError
from ..errors import translated
from ..joined.coordinator import JoinedCoordinator
from ..lights.alerts import alert_of, countdown_of
from ..lights.chip_lights import ChipLights, async_hold_chip_lights
from ..lights.model import LightModel
from ..settings.entry_type import EntryType, type_of
from .targets import async_resolve_alert_targets

type Action = Callable[[ServiceCall, str, LightModel], Awaitable[None]]
"""A function that performs a call on one light, which it gets with its entity ID."""


async def async_show_alert(call: ServiceCall, entity_id: str, light: LightModel) -> None:
    """Perform show_alert on one light."""
    alert = alert_of(call.hass, light.fixture, call.data, light.clock.now())
    await light.async_show_alert(alert, entity_id, call.context)


async def async_show_countdown(call: ServiceCall, entity_id: str, light: LightModel) -> None:
    """Perform show_countdown on one light: cover it with an alert that empties it."""
    alert = countdown_of(call.hass, light.fixture, call.data, light.clock.now())
    await light.async_show_alert(alert, entity_id, call.context)


async def async_clear_alert(call: ServiceCall, _entity_id: str, light: LightModel) -> None:
    """Perform clear_alert on one light."""
    await light.async_clear_alert(call.data.get(ATTR_ALERT_ID), call.context)


async def async_perform(action: Action, call: ServiceCall) -> None:
    """Perform an action on all of a call's lights, in one pass of the event loop."""
    lights: dict[str, LightModel] = {}
    chips: dict[str, ChipLights] = {}
    async with AsyncExitStack() as held:
        for entity_id, (entry, subentry_id) in (await async_resolve_alert_targets(call)).items():
            if type_of(entry) is EntryType.JOINED:
                if isinstance(coordinator := loaded_coordinator(entry), JoinedCoordinator):
                    lights[entity_id] = coordinator.light
                continue
            if (chip_lights := chips.get(entry.entry_id)) is None:
                chip_lights = chips[entry.entry_id] = async_hold_chip_lights(call.hass, entry)
                held.push_async_callback(chip_lights.async_release)
                await chip_lights.async_load()
            if subentry_id in chip_lights.lights:
                lights[entity_id] = chip_lights.lights[subentry_id]
        results = await asyncio.gather(
            *(action(call, *light) for light in lights.items()), return_exceptions=True
        )
    for error in filter(None, results):
        raise translated(ServiceValidationError, error) if isinstance(error, EtekError) else error
