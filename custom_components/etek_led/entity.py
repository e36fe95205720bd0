"""The base of every entity, and the helper that adds one for each subentry."""

from collections.abc import Awaitable, Callable
from typing import Any, override

from homeassistant.core import Context, callback
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.update_coordinator import CoordinatorEntity

from .const import ATTR_ALERTS, ATTR_DISMISSED_ALERTS
from .coordinator.chip import ChipCoordinator
from .coordinator.entry import EntryCoordinator
from .lights.alert_model import AlertModel
from .registry import device_identifier


@callback
def async_add_subentry_entities(
    coordinator: ChipCoordinator[Any],
    async_add_entities: AddConfigEntryEntitiesCallback,
    make: Callable[[str], Entity],
) -> None:
    """Add an entity for each subentry, now and as they come. Core takes them away again."""
    known: set[str] = set()

    @callback
    def add_new() -> None:
        for subentry_id in coordinator.present_subentry_ids():
            if subentry_id not in known:
                known.add(subentry_id)
                async_add_entities([make(subentry_id)], config_subentry_id=subentry_id)

    add_new()
    coordinator.config_entry.async_on_unload(coordinator.async_add_listener(add_new))


class EtekEntity[CoordinatorT: EntryCoordinator](CoordinatorEntity[CoordinatorT]):
    """An entity of an entry's own device, or of one of its subentries' devices."""

    _attr_has_entity_name = True

    def __init__(
        self, coordinator: CoordinatorT, key: str | None, subentry_id: str | None = None
    ) -> None:
        super().__init__(coordinator)
        entry = coordinator.config_entry
        self._attr_unique_id = "_".join(filter(None, (entry.entry_id, subentry_id, key)))
        self._attr_device_info = DeviceInfo(identifiers={device_identifier(entry, subentry_id)})
        self._written_data: object = None

    @property
    @override
    def available(self) -> bool:
        return self.coordinator.data.error is None

    async def _async_write_after(self, change: Awaitable[None]) -> None:
        """Wait for a change and write the state.

        The change stands even if its action is cancelled.
        """
        try:
            await change
        finally:
            self.async_write_ha_state()

    def _shown_data(self) -> object:
        """Return what this entity shows of the coordinator's data."""
        return None

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self._written_data = (self.available, self._shown_data())

    @callback
    @override
    def _handle_coordinator_update(self) -> None:
        if (shown := (self.available, self._shown_data())) != self._written_data:
            self._written_data = shown
            self.async_write_ha_state()


class AlertEntity[CoordinatorT: EntryCoordinator](EtekEntity[CoordinatorT]):
    """An entity that alerts can cover. It names them, and is written whenever its model asks."""

    _model: AlertModel

    @property
    def alert_model(self) -> AlertModel:
        """Return what has its alerts."""
        return self._model

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(self._model.async_listen(self._async_write))

    @callback
    def _async_write(self, context: Context | None) -> None:
        """Write the state, in the name of whoever changed the model."""
        if context:
            self.async_set_context(context)
        self._written_data = (self.available, self._shown_data())
        self.async_write_ha_state()

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        attributes: dict[str, Any] = {ATTR_ALERTS: self._model.alert_ids}
        if dismissed := self._model.dismissed_ids:
            attributes[ATTR_DISMISSED_ALERTS] = dismissed
        return attributes
