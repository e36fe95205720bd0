"""What every entity has in common."""

from collections.abc import Awaitable, Callable, Iterable
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from .const import DOMAIN, MANUFACTURER
from .coordinator import EtekCoordinator


@callback
def async_add_parts(
    entry: ConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
    subentry_ids: Iterable[str],
    make: Callable[[str], Entity],
) -> None:
    """Add an entity for each subentry, unless it was removed while the chip was starting."""
    for subentry_id in subentry_ids:
        if subentry_id in entry.subentries:
            async_add_entities([make(subentry_id)], config_subentry_id=subentry_id)


class EtekEntity[CoordinatorT: EtekCoordinator[Any]](CoordinatorEntity[CoordinatorT]):
    """An entity of a chip's own device, or of one of its subentries' devices."""

    _attr_has_entity_name = True

    def __init__(
        self, coordinator: CoordinatorT, key: str | None, subentry_id: str | None = None
    ) -> None:
        super().__init__(coordinator)
        entry = coordinator.config_entry
        self._attr_unique_id = "_".join(filter(None, (entry.entry_id, subentry_id, key)))
        self._attr_device_info = dr.DeviceInfo(identifiers={(DOMAIN, entry.entry_id)})
        if subentry_id is not None:
            self._attr_device_info = dr.DeviceInfo(
                identifiers={(DOMAIN, f"{entry.entry_id}_{subentry_id}")},
                name=entry.subentries[subentry_id].title,
                manufacturer=MANUFACTURER,
                model=coordinator.describe_part(subentry_id),
                via_device_id=dr.async_get_device_id_by_identifier(
                    coordinator.hass, (DOMAIN, entry.entry_id), config_entry_id=entry.entry_id
                ),
            )
        self._written: object = None

    @property
    @override
    def available(self) -> bool:
        return self.coordinator.data.error is None

    async def _async_apply(self, change: Awaitable[None]) -> None:
        """Write the state after a change, which stands even if its action is cancelled."""
        try:
            await change
        finally:
            self.async_write_ha_state()

    def _news(self) -> object:
        """Return what this entity shows of the coordinator's data."""
        return None

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self._written = (self.available, self._news())

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        if (news := (self.available, self._news())) != self._written:
            self._written = news
            self.async_write_ha_state()
