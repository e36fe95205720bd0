"""Performs the actions for alerts.

Core skips an entity that is unavailable or not loaded, whose chip would then come back with an
alert that was cleared long ago. So these find their lights through the registry.
"""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack
import logging

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL, Platform
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.exceptions import ServiceValidationError, Unauthorized, UnknownUser
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.target import TargetSelection, async_extract_referenced_entity_ids

from ..const import ATTR_ALERT_ID, DOMAIN
from ..coordinator.entry import EtekConfigEntry, loaded_coordinator
from ..engine.errors import EtekError
from ..errors import translated
from ..joined.coordinator import JoinedCoordinator
from ..lights.alerts import alert_of, countdown_of
from ..lights.chip_lights import ChipLights, async_hold_chip_lights
from ..lights.model import LightModel
from ..settings.display import is_display
from ..settings.joined import is_join
from .targets import resolve_targets

_LOGGER = logging.getLogger(__name__)

type Action = Callable[[ServiceCall, str, LightModel], Awaitable[None]]
"""Takes the call, and a light with its entity ID."""

type _Lights = dict[str, tuple[EtekConfigEntry, str]]


async def async_show_alert(call: ServiceCall, entity_id: str, light: LightModel) -> None:
    """Cover a light."""
    alert = alert_of(light.fixture, call.data, light.clock.now())
    await light.async_show_alert(alert, entity_id, call.context)


async def async_show_countdown(call: ServiceCall, entity_id: str, light: LightModel) -> None:
    """Cover a light with an alert that empties it."""
    alert = countdown_of(call.hass, light.fixture, call.data, light.clock.now())
    await light.async_show_alert(alert, entity_id, call.context)


async def async_clear_alert(call: ServiceCall, _entity_id: str, light: LightModel) -> None:
    """End one of a light's alerts, or all."""
    await light.async_clear_alert(call.data.get(ATTR_ALERT_ID), call.context)


def _every_light(hass: HomeAssistant) -> _Lights:
    """Return the entry and the subentry ID of each light that takes alerts."""
    return {
        entity.entity_id: (entry, entity.config_subentry_id or "")
        for entry in hass.config_entries.async_entries(DOMAIN, include_disabled=False)
        if not is_display(entry)
        for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
        if entity.domain == Platform.LIGHT and not entity.disabled
    }


async def _async_targets(call: ServiceCall) -> _Lights:
    """Return the lights that a call is for, with the checks that core would make."""
    hass, context, user = call.hass, call.context, None
    if context.user_id and not (user := await hass.auth.async_get_user(context.user_id)):
        raise UnknownUser(context=context)

    def allowed(entity_id: str) -> bool:
        return not user or user.is_admin or user.permissions.check_entity(entity_id, POLICY_CONTROL)

    lights = _every_light(hass)
    if call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        # They are listed, so that core takes away any that the target excludes.
        lights = {entity_id: light for entity_id, light in lights.items() if allowed(entity_id)}
        target = {**call.data, ATTR_ENTITY_ID: list(lights)}
    else:
        target = resolve_targets(call, Platform.LIGHT, lights.__contains__).data
    found = async_extract_referenced_entity_ids(hass, TargetSelection(target))
    found.log_missing(found.referenced - lights.keys(), _LOGGER)
    entity_ids = sorted(lights.keys() & (found.referenced | found.indirectly_referenced))
    for entity_id in entity_ids:
        if not allowed(entity_id):
            raise Unauthorized(context=context, entity_id=entity_id, permission=POLICY_CONTROL)
    return {entity_id: lights[entity_id] for entity_id in entity_ids}


async def async_perform(action: Action, call: ServiceCall) -> None:
    """Do something to all of a call's lights in one pass of the event loop."""
    lights: dict[str, LightModel] = {}
    banks: dict[str, ChipLights] = {}
    async with AsyncExitStack() as held:
        for entity_id, (entry, key) in (await _async_targets(call)).items():
            if is_join(entry):
                if isinstance(coordinator := loaded_coordinator(entry), JoinedCoordinator):
                    lights[entity_id] = coordinator.light
                continue
            if (chip_lights := banks.get(entry.entry_id)) is None:
                chip_lights = banks[entry.entry_id] = async_hold_chip_lights(call.hass, entry)
                held.push_async_callback(chip_lights.async_release)
                await chip_lights.async_load()
            if key in chip_lights.lights:
                lights[entity_id] = chip_lights.lights[key]
        results = await asyncio.gather(
            *(action(call, *light) for light in lights.items()), return_exceptions=True
        )
    for error in filter(None, results):
        raise translated(ServiceValidationError, error) if isinstance(error, EtekError) else error
