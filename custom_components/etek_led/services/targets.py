"""Decides which entities an action reaches. Core skips one of another domain without a word."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Flag, auto
import logging
from typing import Any, NamedTuple

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL, Platform
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.exceptions import ServiceValidationError, Unauthorized, UnknownUser
from homeassistant.helpers import (
    device_registry as dr,
    entity_registry as er,
    target as core_target,
)
from homeassistant.helpers.entity_platform import DATA_DOMAIN_PLATFORM_ENTITIES
from homeassistant.helpers.target import TargetSelection, async_extract_referenced_entity_ids

from ..const import DOMAIN
from ..display.held import DIGITS_KEY
from ..engine.errors import EtekError
from ..errors import translated
from ..names import entity_name
from ..registry import registered_entity
from ..settings.entry_type import EntryType, type_of
from ..settings.joined import LIGHT_KEY, members_of

_LOGGER = logging.getLogger(__name__)

_EXCLUDE = "exclude"


class Taker(Flag):
    """The kinds of entity that may take an action."""

    LIGHT = auto()
    """A light on an I2C chip, or a joined light."""
    INDICATOR = auto()
    DIGITS = auto()
    """A display's text."""


class Targets(NamedTuple):
    """The entities that a call is performed on, and those that it must leave alone."""

    included: list[er.RegistryEntry]
    excluded: list[er.RegistryEntry]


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
    """Put its members in the place of each light group, which core leaves to the group.

    They are read from the entity, since the state of an unavailable group does not list them.
    """
    groups = hass.data.get(DATA_DOMAIN_PLATFORM_ENTITIES, {}).get((Platform.LIGHT, "group"), {})
    seen, waiting = set(entity_ids), list(entity_ids)
    while waiting:
        if group := groups.get(waiting.pop()):
            members = set((group.extra_state_attributes or {}).get(ATTR_ENTITY_ID, ())) - seen
            seen |= members
            waiting += members
    return {entity_id for entity_id in seen if entity_id not in groups}


def _key_for(entry: ConfigEntry, target: _Target, takers: Taker) -> tuple[Platform, str] | None:
    """Return the platform and key of the entity that takes an action for a target, if any does."""
    entry_type = type_of(entry)
    is_display = entry_type is EntryType.DISPLAY
    light_key = LIGHT_KEY if entry_type is EntryType.JOINED else target.subentry_id
    if light_key and (Taker.INDICATOR if is_display else Taker.LIGHT) in takers:
        return Platform.LIGHT, light_key
    return (Platform.TEXT, DIGITS_KEY) if is_display and Taker.DIGITS in takers else None


def _entity_for(hass: HomeAssistant, target: _Target, takers: Taker, action: str) -> str:
    """Return the entity that takes an action for a target: its light, or its chip's text."""
    entry = hass.config_entries.async_get_known_entry(target.entry_id)
    if (key := _key_for(entry, target, takers)) is None:
        if takers is Taker.DIGITS:
            raise EtekError("not_a_display", target=target.name, action=action)
        if Taker.INDICATOR in takers and type_of(entry) is EntryType.DISPLAY:
            raise EtekError("not_an_indicator", target=target.name, action=action)
        raise EtekError("not_a_light", target=target.name, action=action)
    if (entity := registered_entity(hass, entry, *key)) is None:
        return target.name  # The chip has not started yet, which core reports.
    if entity.entity_id != target.name and entity.disabled:
        disabled = entity.entity_id
        raise EtekError("entity_disabled", target=disabled, entity_id=disabled, action=action)
    return entity.entity_id


def _taker_of(entry: ConfigEntry, entity: er.RegistryEntry) -> Taker | None:
    """Return which kind one of our entities is, if it takes any of our actions."""
    if entity.domain != Platform.LIGHT:
        return Taker.DIGITS if entity.domain == Platform.TEXT else None
    if type_of(entry) is not EntryType.DISPLAY:
        return Taker.LIGHT
    return Taker.INDICATOR if entity.config_subentry_id else None


def _performers(
    hass: HomeAssistant, takers: Taker, entity_ids: Iterable[str]
) -> dict[str, er.RegistryEntry]:
    """Return those of some entities that take an action, available or not."""
    found = {}
    for entity in filter(None, map(er.async_get(hass).async_get, entity_ids)):
        if entity.platform == DOMAIN and not entity.disabled:
            entry = hass.config_entries.async_get_entry(entity.config_entry_id or "")
            if entry and (taker := _taker_of(entry, entity)) and taker in takers:
                found[entity.entity_id] = entity
    return found


def _members(hass: HomeAssistant, entities: Iterable[er.RegistryEntry]) -> set[str]:
    """Return the members of the joined lights among some entities."""
    get_entry = hass.config_entries.async_get_known_entry
    entries = (get_entry(entity.config_entry_id or "") for entity in entities)
    members = (
        registered_entity(hass, get_entry(entry_id), Platform.LIGHT, subentry_id)
        for entry in entries
        if type_of(entry) is EntryType.JOINED
        for entry_id, subentry_id in members_of(hass, entry).pixel_ranges
    )
    return {member.entity_id for member in members if member}


class _Selection:
    """What one block of targets stands for, whether it is included or excluded.

    A group stands for its members, and another of our entities or devices for the one beside it
    that takes the action. What is only in an area or has a label does so if nothing else counts.
    """

    def __init__(self, call: ServiceCall, takers: Taker, block: Mapping[str, Any]) -> None:
        hass = call.hass
        selection = TargetSelection({key: block[key] for key in block.keys() - {_EXCLUDE}})
        self.found = found = async_extract_referenced_entity_ids(hass, selection)
        self.named = _expand_groups(hass, found.referenced)
        self.nearby = _expand_groups(hass, found.indirectly_referenced)
        self.errors: list[EtekError] = []
        targets = _our_targets(hass, self.named, selection.device_ids & found.referenced_devices)
        self.names_ours = bool(targets)
        if not targets and not _performers(hass, takers, self.nearby):
            targets = _our_targets(hass, found.indirectly_referenced, set())
        for target in targets:
            self.named.discard(target.name)
            try:
                self.named.add(_entity_for(hass, target, takers, f"{DOMAIN}.{call.service}"))
            except EtekError as error:
                self.errors.append(error)


def _excluded(call: ServiceCall, takers: Taker) -> set[str]:
    """Return the entities that a call excludes. Home Assistant 2026.10 takes no such block."""
    if not (block := call.data.get(_EXCLUDE)):
        return set()
    hass, selection = call.hass, _Selection(call, takers, block)
    entity_ids = selection.named | selection.nearby
    if by_core := getattr(core_target, "async_extract_excluded_entity_ids", None):
        entity_ids |= _expand_groups(hass, by_core(hass, TargetSelection(call.data)))  # Hidden too.
    return entity_ids | _members(hass, _performers(hass, takers, entity_ids).values())


def _included(call: ServiceCall, takers: Taker) -> dict[str, er.RegistryEntry]:
    """Return the entities that a call names.

    A target that cannot take the action is an error, unless the call has others that are able to.
    What is only in an area or has a label is never an error.
    """
    selection = _Selection(call, takers, call.data)
    included = _performers(call.hass, takers, selection.named | selection.nearby)
    if selection.errors:
        error = selection.errors[0]
        if selection.names_ours and not included:  # The user gets a name, and the log an ID.
            error.placeholders["target"] = entity_name(call.hass, error.placeholders["target"])
            raise translated(ServiceValidationError, error)
        _LOGGER.warning("Skipped: %r", str(translated(ServiceValidationError, error)))
    selection.found.log_missing(selection.named - included.keys(), _LOGGER)
    return included


async def async_resolve_targets(call: ServiceCall, takers: Taker) -> Targets:
    """Return the entities that a call is for, with the checks that core would make."""
    hass, context, user = call.hass, call.context, None
    if context.user_id and not (user := await hass.auth.async_get_user(context.user_id)):
        raise UnknownUser(context=context)

    def allowed(entity_id: str) -> bool:
        return not user or user.is_admin or user.permissions.check_entity(entity_id, POLICY_CONTROL)

    if call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        included = _performers(hass, takers, filter(allowed, er.async_get(hass).entities))
    else:
        included = _included(call, takers)
    excluded = _excluded(call, takers)
    entity_ids = sorted(included.keys() - excluded)
    for entity_id in entity_ids:
        if not allowed(entity_id):
            raise Unauthorized(context=context, entity_id=entity_id, permission=POLICY_CONTROL)
    return Targets(
        [included[entity_id] for entity_id in entity_ids],
        list(_performers(hass, takers, excluded).values()),
    )
