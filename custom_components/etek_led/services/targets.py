"""Decides which entities an action reaches. Core skips one of another domain without a word."""

from collections.abc import Callable
from dataclasses import dataclass
import logging

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL, Platform
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.exceptions import ServiceValidationError, Unauthorized, UnknownUser
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.entity import entity_sources
from homeassistant.helpers.target import TargetSelection, async_extract_referenced_entity_ids

from ..const import DOMAIN
from ..coordinator.entry import EtekConfigEntry
from ..engine.errors import EtekError
from ..errors import translated
from ..registry import registered_entity
from ..settings.entry_type import EntryType, type_of
from ..settings.joined import LIGHT_KEY

_LOGGER = logging.getLogger(__name__)

type AlertTargets = dict[str, tuple[EtekConfigEntry, str]]
"""The entry and the subentry ID of some lights, by entity ID."""


@dataclass(frozen=True, slots=True)
class _Target:
    """One of our entities or devices that a call names."""

    name: str
    entry_id: str
    subentry_id: str | None


def _our_targets(hass: HomeAssistant, entity_ids: set[str], device_ids: set[str]) -> list[_Target]:
    entities, devices = er.async_get(hass), dr.async_get(hass)
    named = [
        _Target(entity.entity_id, entity.config_entry_id, entity.config_subentry_id)
        for entity in map(entities.async_get, sorted(entity_ids))
        if entity and entity.platform == DOMAIN and entity.config_entry_id
    ]
    for device in filter(None, map(devices.async_get, sorted(device_ids))):
        if any(domain == DOMAIN for domain, _ in device.identifiers):
            name = device.name_by_user or device.name or device.id
            named.append(_Target(name, device.config_entry_id, device.config_subentry_id))
    return named


def _expand_groups(hass: HomeAssistant, entity_ids: set[str]) -> set[str]:
    """Put its members in the place of each light group, which core leaves to the group."""
    entities, found, waiting = entity_sources(hass), set[str](), set(entity_ids)
    groups = set[str]()
    while waiting:
        state = hass.states.get(entity_id := waiting.pop())
        is_group = entity_id in entities and entities[entity_id]["domain"] == "group"
        if state and is_group and state.domain == Platform.LIGHT:
            groups.add(entity_id)
            waiting |= set(state.attributes.get(ATTR_ENTITY_ID, ())) - groups
        else:
            found.add(entity_id)
    return found


def _entity_for(hass: HomeAssistant, target: _Target, platform: Platform, action: str) -> str:
    """Return the entity that takes an action for a target: its light, or its chip's text."""
    entry = hass.config_entries.async_get_known_entry(target.entry_id)
    if platform is Platform.TEXT and type_of(entry) is not EntryType.DISPLAY:
        raise EtekError("not_a_display", target=target.name, action=action)
    light_key = LIGHT_KEY if type_of(entry) is EntryType.JOINED else target.subentry_id
    key = "text" if platform is Platform.TEXT else light_key
    if key is None or (platform is Platform.LIGHT and type_of(entry) is EntryType.DISPLAY):
        raise EtekError("not_a_light", target=target.name, action=action)
    if (entity := registered_entity(hass, entry, platform, key)) is None:
        return target.name  # The chip has not started yet, which core reports.
    if entity.entity_id != target.name and entity.disabled:
        raise EtekError("entity_disabled", entity_id=entity.entity_id, action=action)
    return entity.entity_id


def resolve_targets(
    call: ServiceCall, platform: Platform, can_perform: Callable[[str], bool]
) -> ServiceCall:
    """Return a call with the entities that it means in the place of those that it names.

    A target that cannot take the action is an error, unless the call has others that are able to.
    What is only in an area or has a label counts if nothing else does, and is never an error.
    """
    if call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        return call
    hass, selection = call.hass, TargetSelection(call.data)
    found = async_extract_referenced_entity_ids(hass, selection)
    entity_ids, errors = _expand_groups(hass, found.referenced), []
    targets = _our_targets(hass, entity_ids, selection.device_ids & found.referenced_devices)
    named = bool(targets)
    nearby = _expand_groups(hass, found.indirectly_referenced)
    if not named and not any(map(can_perform, nearby)):
        targets = _our_targets(hass, found.indirectly_referenced, set())
    entity_ids.update(filter(can_perform, nearby - found.indirectly_referenced))
    for target in targets:
        entity_ids.discard(target.name)
        try:
            entity_ids.add(_entity_for(hass, target, platform, f"{DOMAIN}.{call.service}"))
        except EtekError as error:
            errors.append(translated(ServiceValidationError, error))
    if errors and named and not any(map(can_perform, entity_ids | found.indirectly_referenced)):
        raise errors[0]
    if errors:
        _LOGGER.warning("Skipped: %r", str(errors[0]))
    data = {**call.data, ATTR_ENTITY_ID: sorted(entity_ids)}
    return ServiceCall(hass, call.domain, call.service, data, call.context)


def _alert_lights(hass: HomeAssistant) -> AlertTargets:
    """Return the entry and the subentry ID of each light that takes alerts."""
    return {
        entity.entity_id: (entry, entity.config_subentry_id or "")
        for entry in hass.config_entries.async_entries(DOMAIN, include_disabled=False)
        if type_of(entry) is not EntryType.DISPLAY
        for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
        if entity.domain == Platform.LIGHT and not entity.disabled
    }


async def async_resolve_alert_targets(call: ServiceCall) -> AlertTargets:
    """Return the lights that a call is for, with the checks that core would make."""
    hass, context, user = call.hass, call.context, None
    if context.user_id and not (user := await hass.auth.async_get_user(context.user_id)):
        raise UnknownUser(context=context)

    def allowed(entity_id: str) -> bool:
        return not user or user.is_admin or user.permissions.check_entity(entity_id, POLICY_CONTROL)

    lights = _alert_lights(hass)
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
