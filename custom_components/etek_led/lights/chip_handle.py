"""A light's access to its chip, which works whether or not the chip's entry is loaded."""

from collections.abc import Callable, Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import HomeAssistant, callback

from ..buses import async_get_buses
from ..coordinator.chip import ChipCoordinator
from ..engine.led_runner import LedCommand


class ChipHandle:
    """A chip's entry, and its coordinator for as long as it has one."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self.hass, self.entry = hass, entry
        self.clock = async_get_buses(hass).clock
        self.coordinator: ChipCoordinator[Any] | None = None
        self.health_listeners: list[Callable[[], None]] = []
        """Called when the chip is lost or comes back."""

    @property
    def available(self) -> bool:
        """Tell whether the chip shows what it is sent."""
        loaded = self.entry.state is ConfigEntryState.LOADED
        return loaded and self.coordinator is not None and self.coordinator.data.error is None

    @callback
    def async_submit(self, key: str, command: LedCommand) -> None:
        """Add a command to the next batch, in the place of any with its key, if there is a chip."""
        if self.coordinator:
            self.coordinator.batcher.async_submit({key: command})

    @callback
    def async_save_settings(self, subentry_id: str, settings: Mapping[str, Any]) -> None:
        """Change some settings in a light's subentry. The entry's listener does the rest."""
        if subentry := self.entry.subentries.get(subentry_id):
            data = {**subentry.data, **settings}
            self.hass.config_entries.async_update_subentry(self.entry, subentry, data=data)
