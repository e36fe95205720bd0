"""Guided mapping of the outputs that a chip's lights leave free."""

from types import MappingProxyType
from typing import override

from homeassistant.config_entries import ConfigEntryState, ConfigSubentry, SubentryFlowResult
from homeassistant.data_entry_flow import AbortFlow

from ..const import CONF_OUTPUTS
from ..localize import async_get_localizer
from ..mapping.chip import ConfiguredChip
from ..mapping.led_map import LedMap
from ..settings.led_chip import free_outputs, mapped_count
from .forms import Values
from .guided import GuidedMappingFlow
from .layouts import mapped_lights
from .subentry import SubentryFlow


class FreeOutputsFlow(GuidedMappingFlow[SubentryFlowResult], SubentryFlow):
    """The subentry flow that maps free outputs.

    It adds ordinary lights, and no subentry of its own type.
    """

    _translation_root = "config_subentries.guided"

    async def async_step_user(self, user_input: Values | None = None) -> SubentryFlowResult:
        """Start at the first free output."""
        entry = self._get_entry()
        if entry.state is not ConfigEntryState.LOADED:
            return self.async_abort(reason="not_loaded")
        if not (free := free_outputs(entry)):
            return self.async_abort(reason="none_free")
        return await self._async_start_mapping(
            ConfiguredChip(self.hass, entry, self._timeout_s), free
        )

    @override
    async def _async_check_chip_available(self) -> None:
        if self.hass.config_entries.async_get_entry(self._entry_id) is None:
            raise AbortFlow("removed")

    @override
    async def _async_mapped(self, led_map: LedMap) -> SubentryFlowResult:
        entry, localize = self._get_entry(), await async_get_localizer(self.hass)

        async def save() -> SubentryFlowResult:
            await self._async_check_chip_available()
            titles = [subentry.title for subentry in entry.subentries.values()]
            lights, free = (
                mapped_lights(led_map, entry.title, localize, titles),
                set(free_outputs(entry)),
            )
            # Another dialog may have taken some of the outputs meanwhile.
            added = [light for light in lights if free.issuperset(light["data"][CONF_OUTPUTS])]
            for light in added:
                subentry = ConfigSubentry(
                    subentry_type=light["subentry_type"],
                    title=light["title"],
                    unique_id=None,
                    data=MappingProxyType(light["data"]),
                )
                self.hass.config_entries.async_add_subentry(entry, subentry)
            return self.async_abort(
                reason="mapped" if added == lights else "partly_mapped",
                description_placeholders={"count": str(len(added))},
            )

        return await self._async_warn_if_dimmer(mapped_count(entry) + len(led_map.colors), save)
