"""The file that keeps an entry's state, so that the state is known before the first write."""

from collections.abc import Callable
import logging
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store
import voluptuous as vol

from ..const import DOMAIN

_LOGGER = logging.getLogger(__name__)

VERSION = 1
SAVE_DELAY_S = 5

type Stored = dict[str, Any]


class StateStore:
    """One entry's state file. What goes into it comes from the function that it is given."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, dump: Callable[[], Stored]) -> None:
        self._store = Store[Stored](hass, VERSION, f"{DOMAIN}.{entry.entry_id}", atomic_writes=True)
        self._entry = entry
        self._dump = dump
        self._unsaved = self._changed = False

    async def async_load(self, schema: vol.Schema) -> Stored:
        """Return what is stored, or the schema's defaults if it is missing or damaged."""
        loaded: Stored
        try:
            stored = await self._store.async_load()
            loaded = schema({} if stored is None else stored)
        except (HomeAssistantError, vol.Invalid, KeyError, TypeError, NotImplementedError) as error:
            _LOGGER.warning(
                "The stored state of %r is damaged, so it starts dark: %r", self._entry.title, error
            )
            loaded = schema({})
        return loaded

    @callback
    def async_changed(self) -> None:
        """Save soon. Further changes do not put that off, as they would with Store alone."""
        self._changed = True
        if not self._unsaved:
            self._unsaved = True
            self._store.async_delay_save(self._snapshot, SAVE_DELAY_S)

    async def async_flush(self) -> None:
        """Save now, if anything has changed. That also waits for a save that is under way."""
        if self._changed:
            self._changed = False
            await self._store.async_save(self._snapshot())

    async def async_remove(self) -> None:
        """Delete the file."""
        self._changed = False
        await self._store.async_remove()

    def _snapshot(self) -> Stored:
        self._unsaved = False
        return self._dump()
