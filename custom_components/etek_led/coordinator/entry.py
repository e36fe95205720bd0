"""The base of all coordinators: what set-up, unload and diagnostics ask of any entry."""

from abc import ABC, abstractmethod
import logging
from typing import Any, ClassVar, override

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator

from ..engine.errors import EtekError
from ..engine.runner import Status
from ..errors import translated
from ..names import entry_name
from ..registry import registered_entity

_LOGGER = logging.getLogger(__name__)

type EtekConfigEntry = ConfigEntry[EntryCoordinator]


def loaded_coordinator(entry: EtekConfigEntry) -> EntryCoordinator | None:
    """Return an entry's coordinator while it is loaded."""
    return entry.runtime_data if entry.state is ConfigEntryState.LOADED else None


class EntryCoordinator(DataUpdateCoordinator[Status], ABC):
    """The coordinator of one config entry. Its data is the entry's health."""

    platforms: ClassVar[tuple[Platform, ...]]
    config_entry: ConfigEntry

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        super().__init__(hass, _LOGGER, config_entry=entry, name=entry.title)
        self.data = Status()

    @abstractmethod
    async def async_start(self) -> None:
        """Start from the stored state, or raise an EtekError and leave nothing behind."""

    @abstractmethod
    def async_register_devices(self) -> None:
        """Add or update the entry's devices."""

    @property
    @abstractmethod
    def needs_reload(self) -> bool:
        """Tell whether more of the entry has changed than can be applied while it runs."""

    @abstractmethod
    async def async_apply_entry_update(self) -> None:
        """Apply a change of the entry, while everything that has not changed keeps running."""

    @abstractmethod
    async def async_unload(self) -> None:
        """Stop, and save the state."""

    @abstractmethod
    async def async_remove(self) -> None:
        """Clean up after an entry that is gone, and delete its state."""

    @abstractmethod
    async def async_get_diagnostics(self) -> dict[str, Any]:
        """Return the diagnostics that only this type of entry has."""

    async def async_identify(self, output: int, span_s: float) -> None:
        """Blink the output with this OUT number. Only an I2C chip has outputs."""
        error = EtekError("no_outputs", name=entry_name(self.hass, self.config_entry))
        raise translated(ServiceValidationError, error)

    def light_entity(self, key: str) -> er.RegistryEntry | None:
        """Return a light by its subentry ID or its own key, once it is registered."""
        return registered_entity(self.hass, self.config_entry, Platform.LIGHT, key)

    @override
    async def _async_update_data(self) -> Status:
        """Return what is known: every change is reported as it happens."""
        return self.data
