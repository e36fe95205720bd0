"""The file that keeps an entry's state, so that the state is known before the first write.

RestoreEntity would not do: it saves only every 15 minutes and at a clean stop, and gives a state
only once its entity is added, which is after the first write to the chip.
"""

from collections.abc import Callable
import logging
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.json import json_bytes
from homeassistant.helpers.storage import Store
from homeassistant.util.json import json_loads
import voluptuous as vol

from ..const import DOMAIN
from .state_file import READ_ERRORS, Content, async_copy, async_read

_LOGGER = logging.getLogger(__name__)

VERSION, MINOR_VERSION = 1, 1
SAVE_DELAY_S = 5

type Stored = dict[str, Any]


def _drops_keys(stored: object, loaded: object) -> bool:
    """Tell whether a schema has left out a key of what was stored, at any depth."""
    if isinstance(stored, dict) and isinstance(loaded, dict):
        kept = {str(key): value for key, value in loaded.items()}
        return any(
            key not in kept or _drops_keys(value, kept[key]) for key, value in stored.items()
        )
    if isinstance(stored, list) and isinstance(loaded, list | tuple):
        return any(map(_drops_keys, stored, loaded, strict=False))
    return False


def _as_json(content: Content | None) -> object:
    return content and json_loads(json_bytes(list(content)))


def _understand(content: Content, schema: vol.Schema) -> tuple[Stored | None, str | None]:
    """Return what can be used of a file, and the reason if that is not all of it."""
    version = (content.version, content.minor_version)
    newer = None
    if version > (VERSION, MINOR_VERSION):
        newer = f"is from a newer version (format {content.version}.{content.minor_version})"
    if content.version != VERSION:
        return None, newer or f"is damaged (there is no format {content.version})"
    try:
        loaded: Stored = schema(content.data)
    except vol.Invalid as error:
        return None, newer or f"is damaged ({error})"
    if not newer and _drops_keys(content.data, loaded):  # A release may add keys to a format.
        newer = "is from a newer version (it has unknown keys)"
    return loaded, newer


class StateStore:
    """One entry's state file. What goes into it comes from the function that it is given.

    Nothing is saved until all that the file held has been loaded, or has been copied.
    """

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, dump: Callable[[], Stored]) -> None:
        key = f"{DOMAIN}.{entry.entry_id}"
        self._store = Store[Stored](
            hass, VERSION, key, minor_version=MINOR_VERSION, atomic_writes=True
        )
        self._hass, self._entry = hass, entry
        self._dump = dump
        self._unsaved = self._changed = self._may_save = self._removed = False
        self._on_file: Content | None = None
        self.was_replaced = False
        """Whether the last load found something other than was last loaded or saved."""

    async def async_load(self, schema: vol.Schema) -> Stored:
        """Return what is stored, or the schema's defaults if it is missing or cannot be used."""
        content = loaded = problem = None
        try:
            content = await async_read(self._hass, self._store.key)
        except (HomeAssistantError, OSError) as error:
            problem = f"cannot be read ({error})"
        except READ_ERRORS as error:
            problem = f"is damaged ({error!r})"
        unreadable = problem is not None
        self.was_replaced = unreadable or _as_json(content) != _as_json(self._on_file)
        self._on_file = content
        if content is not None:
            loaded, problem = _understand(content, schema)
        outcome = "starts dark" if loaded is None else "starts with what this version knows"
        self._may_save = problem is None or await self._async_keep(content, problem, outcome)
        defaults: Stored = schema({})
        return defaults if loaded is None else loaded

    async def _async_keep(self, content: Content | None, problem: str, outcome: str) -> bool:
        """Copy the file, log why, and tell whether the copy was made."""
        key = self._store.key
        what = f"The stored state of {self._entry.title!r} {problem}, so it {outcome}"
        if copy_key := await async_copy(self._hass, key, content):
            _LOGGER.warning("%s. A copy is kept as .storage/%s", what, copy_key)
        else:
            _LOGGER.error(
                "%s. No copy could be made, so .storage/%s is left as it is, and nothing is saved",
                what,
                key,
            )
        return copy_key is not None

    @callback
    def async_changed(self) -> None:
        """Save soon. Further changes do not put that off, as they would with Store alone."""
        if self._removed or not self._may_save:
            return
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
        """Delete the file, for good. Any copies stay."""
        self._changed, self._removed = False, True
        await self._store.async_remove()

    def _snapshot(self) -> Stored:
        self._unsaved = False
        self._on_file = Content(VERSION, MINOR_VERSION, stored := self._dump())
        return stored
