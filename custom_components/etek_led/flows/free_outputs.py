"""Guided mapping of the outputs that a chip's lights leave free."""

from types import MappingProxyType
from typing import override

from homeassistant.config_entries import ConfigEntryState, ConfigSubentry, SubentryFlowResult
from homeassistant.data_entry_flow import AbortFlow

from ..const import CONF_OUTPUTS
from ..localize import async_words
from ..mapping.chip import EntryStage
from ..mapping.led_map import Chart
from ..settings.led_chip import free_outputs, mapped_count
from .forms import Values
from .guided import Guide
from .layouts import charted
from .subentry import PartFlow


class FreeOutputsFlow(Guide[SubentryFlowResult], PartFlow):
    """It adds ordinary lights, and no subentry of its own type."""

    _texts = "config_subentries.guided"

    async def async_step_user(self, user_input: Values | None = None) -> SubentryFlowResult:
        """Start at the first free output."""
        entry = self._get_entry()
        if entry.state is not ConfigEntryState.LOADED:
            return self.async_abort(reason="not_loaded")
        if not (free := free_outputs(entry)):
            return self.async_abort(reason="none_free")
        return await self._async_guide(EntryStage(self.hass, entry, self._patience_s), free)

    @override
    async def _async_may_drive(self) -> None:
        if self.hass.config_entries.async_get_entry(self._entry_id) is None:
            raise AbortFlow("removed")

    @override
    async def _async_mapped(self, chart: Chart) -> SubentryFlowResult:
        entry, words = self._get_entry(), await async_words(self.hass)

        async def save() -> SubentryFlowResult:
            await self._async_may_drive()
            titles = [part.title for part in entry.subentries.values()]
            lights, free = charted(chart, entry.title, words, titles), set(free_outputs(entry))
            # Another dialog may have taken some of the outputs meanwhile.
            added = [light for light in lights if free.issuperset(light["data"][CONF_OUTPUTS])]
            for light in added:
                part = ConfigSubentry(
                    subentry_type=light["subentry_type"],
                    title=light["title"],
                    unique_id=None,
                    data=MappingProxyType(light["data"]),
                )
                self.hass.config_entries.async_add_subentry(entry, part)
            return self.async_abort(
                reason="mapped" if added == lights else "partly_mapped",
                description_placeholders={"count": str(len(added))},
            )

        return await self._async_use_outputs(mapped_count(entry) + len(chart.colors), save)
