"""The sensors for a chip's bus errors, recoveries and estimated current."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from statistics import fmean
from typing import Any, override

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import EntityCategory, UnitOfElectricCurrent
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.event import async_track_time_interval

from .coordinator.chip import ChipConfigEntry, ChipCoordinator
from .engine.clock import NEVER
from .engine.runner import Status
from .entity import EtekEntity
from .lights.coordinator import LedCoordinator

PARALLEL_UPDATES = 0

CURRENT_INTERVAL = timedelta(seconds=5)
EFFECT_INTERVAL_S = 60  # An effect changes the current for days on end, and each state is recorded.


@dataclass(frozen=True, kw_only=True)
class CounterDescription(SensorEntityDescription):
    """Describes a counter, with where its count is in a chip's status."""

    value: Callable[[Status], int]


COUNTERS = (
    CounterDescription(
        key="bus_errors", translation_key="bus_errors", value=lambda status: status.bus_errors
    ),
    CounterDescription(
        key="recoveries", translation_key="recoveries", value=lambda status: status.recoveries
    ),
)


async def async_setup_entry(
    _hass: HomeAssistant, entry: ChipConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the sensors."""
    coordinator = entry.runtime_data
    async_add_entities(Counter(coordinator, description) for description in COUNTERS)
    if isinstance(coordinator, LedCoordinator):
        async_add_entities([CurrentSensor(coordinator)])


class Counter(EtekEntity[ChipCoordinator[Any]], SensorEntity):
    """A count since the entry was loaded. It stays available while the chip is away."""

    entity_description: CounterDescription
    _attr_state_class = SensorStateClass.TOTAL_INCREASING
    _attr_entity_category = EntityCategory.DIAGNOSTIC
    _attr_entity_registry_enabled_default = False

    def __init__(self, coordinator: ChipCoordinator[Any], description: CounterDescription) -> None:
        super().__init__(coordinator, description.key)
        self.entity_description = description

    @property
    @override
    def available(self) -> bool:
        return True

    @property
    @override
    def native_value(self) -> int:
        return self.entity_description.value(self.coordinator.data)

    @override
    def _shown_data(self) -> object:
        return self.native_value


class CurrentSensor(EtekEntity[LedCoordinator], SensorEntity):
    """The current that the registers make the LEDs draw.

    It is sampled, so a fade costs no state writes.
    """

    _attr_translation_key = "estimated_current"
    _attr_device_class = SensorDeviceClass.CURRENT
    _attr_state_class = SensorStateClass.MEASUREMENT
    _attr_entity_category = EntityCategory.DIAGNOSTIC
    _attr_native_unit_of_measurement = UnitOfElectricCurrent.MILLIAMPERE
    _attr_suggested_display_precision = 1

    def __init__(self, coordinator: LedCoordinator) -> None:
        super().__init__(coordinator, "estimated_current")
        self._attr_native_value = coordinator.total_ma()
        self._samples: list[float] = []
        self._quiet_until = -NEVER

    @override
    def _shown_data(self) -> object:
        return self._attr_native_value

    @override
    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(
            async_track_time_interval(
                self.hass, self._async_sample, CURRENT_INTERVAL, cancel_on_shutdown=True
            )
        )

    @callback
    def _async_sample(self, _now: datetime) -> None:
        """Write the present current, or while an effect runs each minute's mean."""
        coordinator = self.coordinator
        now = coordinator.worker.clock.now()
        if not coordinator.runner.has_effect:
            self._samples.clear()
        elif now < self._quiet_until:
            self._samples.append(coordinator.total_ma())
            return
        else:
            self._quiet_until = now + EFFECT_INTERVAL_S
        self._attr_native_value = round(fmean([*self._samples, coordinator.total_ma()]), 2)
        self._samples.clear()
        self._handle_coordinator_update()
