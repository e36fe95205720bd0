"""The binary sensors for open and shorted LEDs."""

from dataclasses import dataclass
from functools import partial
from typing import Any, override

from homeassistant.components.binary_sensor import (
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.components.binary_sensor.const import BinarySensorDeviceClass
from homeassistant.const import EntityCategory
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers.device_registry import EVENT_DEVICE_REGISTRY_UPDATED
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.entity_registry import EVENT_ENTITY_REGISTRY_UPDATED

from .engine.chips.detector import Fault, FaultDetector
from .entity import EtekEntity, async_add_subentry_entities
from .lights.coordinator import LedConfigEntry, LedCoordinator
from .localize import Localizer, async_get_localizer
from .names import led_name, light_name

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class FaultDescription(BinarySensorEntityDescription):
    """Describes a fault sensor, with the kinds of fault that turn it on."""

    faults: tuple[Fault, ...]


PROBLEM = FaultDescription(key="problem", faults=tuple(Fault))
CHIP_SENSORS = (
    PROBLEM,
    FaultDescription(key="open_circuit", translation_key="open_circuit", faults=(Fault.OPEN,)),
    FaultDescription(key="short_circuit", translation_key="short_circuit", faults=(Fault.SHORT,)),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LedConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the sensors of the chip and of each light, if the chip can test its LEDs."""
    coordinator = entry.runtime_data
    if isinstance(coordinator.driver, FaultDetector):
        sensor = partial(FaultSensor, coordinator, await async_get_localizer(hass))
        async_add_entities(map(sensor, CHIP_SENSORS))
        async_add_subentry_entities(coordinator, async_add_entities, partial(sensor, PROBLEM))
        _async_follow_names(hass, entry)


@callback
def _async_follow_names(hass: HomeAssistant, entry: LedConfigEntry) -> None:
    """Update the sensors when a light is renamed, since they name its faulty LEDs."""
    coordinator = entry.runtime_data

    @callback
    def renamed(event: Event[Any]) -> None:
        if event.data.get("changes", {}).keys() & {"name", "name_by_user"}:
            coordinator.async_update_listeners()

    entry.async_on_unload(hass.bus.async_listen(EVENT_DEVICE_REGISTRY_UPDATED, renamed))
    entry.async_on_unload(hass.bus.async_listen(EVENT_ENTITY_REGISTRY_UPDATED, renamed))


class FaultSensor(EtekEntity[LedCoordinator], BinarySensorEntity):
    """The faults of a chip or of one light. It is unknown until an output has been checked."""

    entity_description: FaultDescription
    _attr_device_class = BinarySensorDeviceClass.PROBLEM
    _attr_entity_category = EntityCategory.DIAGNOSTIC

    def __init__(
        self,
        coordinator: LedCoordinator,
        localize: Localizer,
        description: FaultDescription,
        subentry_id: str | None = None,
    ) -> None:
        super().__init__(coordinator, description.key, subentry_id)
        self.entity_description, self._localize = description, localize
        self._light = coordinator.lights[subentry_id] if subentry_id else None

    @property
    def _outputs(self) -> list[int]:
        return sorted(self._light.fixture.outputs if self._light else self.coordinator.mapped)

    def _is_checked(self, output: int) -> bool:
        fault_states = self.coordinator.data.fault_states
        return all((fault, output) in fault_states for fault in self.entity_description.faults)

    def _faulty_leds(self) -> list[str]:
        chip, faults = self.coordinator, self.entity_description.faults
        return [
            led_name(
                light_name(self.hass, chip.config_entry, light.subentry_id),
                light.fixture,
                at,
                self._localize,
            )
            for light in ([self._light] if self._light else chip.lights.values())
            for at in light.fixture.outputs
            if any(chip.data.fault_states.get((fault, at)) for fault in faults)
        ]

    @property
    @override
    def is_on(self) -> bool | None:
        faults = self.entity_description.faults
        if any(self.coordinator.faulty_outputs(fault, self._outputs) for fault in faults):
            return True
        return False if any(map(self._is_checked, self._outputs)) else None

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        pins = self.coordinator.driver.outputs
        return {
            "open_outputs": self.coordinator.faulty_outputs(Fault.OPEN, self._outputs),
            "shorted_outputs": self.coordinator.faulty_outputs(Fault.SHORT, self._outputs),
            "unchecked_outputs": [pins[at] for at in self._outputs if not self._is_checked(at)],
            "faulty_leds": self._faulty_leds(),
        }

    @override
    def _shown_data(self) -> object:
        return self.is_on, self.extra_state_attributes
