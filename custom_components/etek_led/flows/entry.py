"""The bases of the flows that add or move a chip."""

from abc import ABC, abstractmethod
from typing import Any, cast, override

from homeassistant.config_entries import (
    SOURCE_IGNORE,
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigFlow,
    ConfigFlowResult,
)
from homeassistant.data_entry_flow import FlowResult

from ..const import DOMAIN
from .form_flow import FormFlow


class PlaceFlow[ResultT: FlowResult[Any, Any]](FormFlow[ResultT], ABC):
    """A flow that asks where a chip is: a new one, or one that has an entry."""

    @property
    @abstractmethod
    def _existing_entry(self) -> ConfigEntry | None:
        """Return the entry that is being reconfigured or repaired, or None for a new one."""

    @property
    def _entry_to_move(self) -> ConfigEntry:
        """Return the existing entry, in a step that only a move leads to."""
        return cast("ConfigEntry", self._existing_entry)

    @abstractmethod
    def _finish_move(self) -> ResultT:
        """End the flow after a move."""

    def _entries(self) -> list[ConfigEntry]:
        return self.hass.config_entries.async_entries(DOMAIN, include_ignore=False)

    async def _async_relocate(self, unique_id: str, **changes: Any) -> ResultT:
        """Point the entry at another place. Its entities stay."""
        entries, entry = self.hass.config_entries, self._entry_to_move
        other = entries.async_entry_for_domain_unique_id(DOMAIN, unique_id)
        if other is not None and other.source == SOURCE_IGNORE:
            await entries.async_remove(other.entry_id)
        for flow in entries.flow.async_progress_by_handler(
            DOMAIN, match_context={"unique_id": unique_id}
        ):
            entries.flow.async_abort(flow["flow_id"])
        old_title, listening = entry.title, bool(entry.update_listeners)
        entries.async_update_entry(entry, unique_id=unique_id, **changes)
        # Their default names start with the chip's.
        for subentry in list(entry.subentries.values()):
            if subentry.title.startswith(f"{old_title} "):
                title = entry.title + subentry.title.removeprefix(old_title)
                entries.async_update_subentry(entry, subentry, title=title)
        if not listening:  # An entry that is not loaded has no listener to reload it.
            entries.async_schedule_reload(entry.entry_id)
        return self._finish_move()


class EntryFlow(PlaceFlow[ConfigFlowResult], ConfigFlow):
    """A flow that ends in a config entry."""

    _translation_root = "config"

    @property
    @override
    def _existing_entry(self) -> ConfigEntry | None:
        return self._get_reconfigure_entry() if self.source == SOURCE_RECONFIGURE else None

    @override
    def _finish_move(self) -> ConfigFlowResult:
        return self.async_update_and_abort(self._entry_to_move)
