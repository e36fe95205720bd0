"""What a joined light's entry stores, and which lights it is made of today."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_LIGHTS, CONF_NAME, Platform
from homeassistant.core import HomeAssistant

from ..const import (
    CONF_EFFECT_SPEED,
    CONF_ENTRY_ID,
    CONF_KIND,
    CONF_OUTPUTS,
    CONF_RESUME_EFFECT,
    CONF_SUBENTRY_ID,
    CONF_TRANSITION,
    DOMAIN,
)
from ..engine.render.effect_run import PixelRange
from ..engine.render.light import Kind
from ..registry import registered_entity
from .entry_type import EntryType, type_of
from .light import LIGHT_DEFAULTS, light_settings

LIGHT_KEY = "light"
"""What a joined light's unique ID ends in."""

_OPTIONS = (CONF_TRANSITION, CONF_EFFECT_SPEED, CONF_RESUME_EFFECT)
"""The settings of a light that a joined light has too, with the same defaults."""


@dataclass(frozen=True, slots=True)
class Membership:
    """A light's pixels within a joined light, and the speed of that light's effects."""

    pixel_range: PixelRange
    speed: float


@dataclass(frozen=True, slots=True)
class Members:
    """A joined light's members as they are now. Those that remain close up."""

    kind: Kind
    pixel_ranges: Mapping[tuple[str, str], PixelRange]
    """The pixels of each member, in order, by entry and subentry ID."""
    removed: list[str]
    changed: list[str]
    """The names of the members that have become another kind of light."""


def joined_options(entry: ConfigEntry) -> dict[str, Any]:
    """Return every option of a joined light."""
    return {key: entry.options.get(key, LIGHT_DEFAULTS[key]) for key in _OPTIONS}


def stored_members(entry: ConfigEntry) -> dict[tuple[str, str], str]:
    """Return the name that each member was last known by, by entry and subentry ID."""
    return {
        (member[CONF_ENTRY_ID], member[CONF_SUBENTRY_ID]): member[CONF_NAME]
        for member in entry.data[CONF_LIGHTS]
    }


def makeup_of(entry: ConfigEntry) -> object:
    """Return what a joined light is stored as being made of, without its members' names."""
    return entry.data[CONF_KIND], list(stored_members(entry))


def members_of(hass: HomeAssistant, entry: ConfigEntry) -> Members:
    """Return a joined light's members, whether or not their chips are loaded."""
    found, removed = {}, []
    for (entry_id, subentry_id), name in stored_members(entry).items():
        chip = hass.config_entries.async_get_entry(entry_id)
        if subentry := chip and chip.subentries.get(subentry_id):
            found[entry_id, subentry_id] = subentry
        else:
            removed.append(name)
    kinds = {ids: light_settings(subentry)[CONF_KIND] for ids, subentry in found.items()}
    kind = Kind(entry.data[CONF_KIND])
    if kind not in kinds.values():  # Every one has been edited.
        kind = Kind(next(iter(kinds.values()), kind))
    counts = {
        ids: len(subentry.data[CONF_OUTPUTS]) // kind.width
        for ids, subentry in found.items()
        if kinds[ids] == kind
    }
    pixel_ranges, first, total = {}, 0, sum(counts.values())
    for ids, count in counts.items():
        pixel_ranges[ids] = PixelRange(first, total)
        first += count
    return Members(
        kind,
        pixel_ranges,
        removed,
        [name for ids, name in stored_members(entry).items() if ids in found.keys() - pixel_ranges],
    )


def is_enabled(hass: HomeAssistant, entry: ConfigEntry) -> bool:
    """Tell whether a joined light's entity is enabled, or yet to be registered."""
    entity = registered_entity(hass, entry, Platform.LIGHT, LIGHT_KEY)
    return entity is None or not entity.disabled


def memberships_of(hass: HomeAssistant, chip: ConfigEntry) -> dict[str, Membership]:
    """Return the membership of each light of a chip that has one, by subentry ID.

    It is read from the entries, so a chip's first frame is right whichever of them loads first.
    """
    return {
        subentry_id: Membership(pixel_range, joined_options(entry)[CONF_EFFECT_SPEED])
        for entry in hass.config_entries.async_entries(DOMAIN, include_disabled=False)
        if type_of(entry) is EntryType.JOINED and is_enabled(hass, entry)
        for (entry_id, subentry_id), pixel_range in members_of(hass, entry).pixel_ranges.items()
        if entry_id == chip.entry_id
    }
