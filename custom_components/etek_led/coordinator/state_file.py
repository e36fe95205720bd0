"""Reads a state file of any version without changing it, and keeps copies of one beside it."""

from hashlib import sha256
from pathlib import Path
import sys
from typing import Any, NamedTuple, override

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.json import json_bytes
from homeassistant.helpers.storage import STORAGE_DIR, Store
from homeassistant.util.file import write_utf8_file_atomic

READ_ERRORS = (HomeAssistantError, OSError, KeyError, TypeError, ValueError)
"""What core's Store raises for a failing disk, and for JSON that no Store has written."""


class Content(NamedTuple):
    """What a state file holds."""

    version: int
    minor_version: int
    data: Any


class _Reader(Store[Any]):
    """A Store that returns a file's data with its version.

    A plain one refuses a newer version, and saves over a newer minor version as it loads it.
    """

    def __init__(self, hass: HomeAssistant, key: str) -> None:
        # No file has this version, so each is passed to the migration.
        super().__init__(hass, -1, key, max_readable_version=sys.maxsize, read_only=True)

    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: Any
    ) -> Content:
        if not isinstance(old_minor_version, int):
            raise TypeError(old_minor_version)
        return Content(old_major_version, old_minor_version, old_data)


async def async_read(hass: HomeAssistant, key: str) -> Content | None:
    """Return a file's content, or None without a file. Core renames one that is not JSON."""
    content: Content | None = await _Reader(hass, key).async_load()
    return content


def _copy_key(key: str, content: bytes) -> str:
    """Return a copy's name. It follows from the content, so only equal copies share one."""
    return f"{key}.copy-{sha256(content).hexdigest()[:12]}"


def _copy_bytes(folder: Path, key: str) -> str:
    content = (folder / key).read_bytes()
    copy_key = _copy_key(key, content)
    write_utf8_file_atomic(str(folder / copy_key), content, mode="wb")
    return copy_key


async def async_copy(hass: HomeAssistant, key: str, content: Content | None) -> str | None:
    """Copy a file, and return the copy's name, or None if none could be made.

    Without its content, which a Store could not read, the file's bytes are copied.
    """
    try:
        if content is None:
            folder = Path(hass.config.path(STORAGE_DIR))
            return await hass.async_add_executor_job(_copy_bytes, folder, key)
        copy_key = _copy_key(key, json_bytes(list(content)))
        await Store[Any](
            hass, content.version, copy_key, minor_version=content.minor_version, atomic_writes=True
        ).async_save(content.data)
        # A Store only logs a write that fails, and puts one off while Home Assistant stops.
        return copy_key if await async_read(hass, copy_key) == content else None
    except READ_ERRORS:
        return None
