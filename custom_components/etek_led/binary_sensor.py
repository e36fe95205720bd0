"""LED faults."""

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

from .engine.chips.detector import Detector, Fault
from .entity import EtekEntity, async_add_parts
from .lights.coordinator import LedConfigEntry, LedCoordinator
from .localize import Words, async_words
from .names import led_name, light_name

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class FaultDescription(BinarySensorEntityDescription):
    """The kinds of fault that turn a sensor on."""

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
    if isinstance(coordinator.driver, Detector):
        sensor = partial(FaultSensor, coordinator, await async_words(hass))
        async_add_entities(map(sensor, CHIP_SENSORS))
        async_add_parts(coordinator, async_add_entities, partial(sensor, PROBLEM))
        _async_follow_names(hass, entry)


@callback
def _async_follow_names(hass: HomeAssistant, entry: LedConfigEntry) -> None:
    """Have a fault's name change with its light's."""
    coordinator = entry.runtime_data

    @callback
    def renamed(event: Event[Any]) -> None:
        if event.data.get("changes", {}).keys() & {"name", "name_by_user"}:
            coordinator.async_update_listeners()

    entry.async_on_unload(hass.bus.async_listen(EVENT_DEVICE_REGISTRY_UPDATED, renamed))
    entry.async_on_unload(hass.bus.async_listen(EVENT_ENTITY_REGISTRY_UPDATED, renamed))


class FaultSensor(EtekEntity[LedCoordinator], BinarySensorEntity):
    """Unknown until one of its outputs has been judged."""

    entity_description: FaultDescription
    _attr_device_class = BinarySensorDeviceClass.PROBLEM
    _attr_entity_category = EntityCategory.DIAGNOSTIC

    def __init__(
        self,
        coordinator: LedCoordinator,
        words: Words,
        description: FaultDescription,
        light_id: str | None = None,
    ) -> None:
        super().__init__(coordinator, description.key, light_id)
        self.entity_description, self._words = description, words
        self._lamp = coordinator.lamps[light_id] if light_id else None

    @property
    def _outputs(self) -> list[int]:
        return sorted(self._lamp.fixture.outputs if self._lamp else self.coordinator.mapped)

    def _is_checked(self, output: int) -> bool:
        verdicts = self.coordinator.data.verdicts
        return all((fault, output) in verdicts for fault in self.entity_description.faults)

    def _faulty_leds(self) -> list[str]:
        chip, faults = self.coordinator, self.entity_description.faults
        return [
            led_name(
                light_name(self.hass, chip.config_entry, lamp.key), lamp.fixture, at, self._words
            )
            for lamp in ([self._lamp] if self._lamp else chip.lamps.values())
            for at in lamp.fixture.outputs
            if any(chip.data.verdicts.get((fault, at)) for fault in faults)
        ]

    @property
    @override
    def is_on(self) -> bool | None:
        faults = self.entity_description.faults
        if any(self.coordinator.faulty(fault, self._outputs) for fault in faults):
            return True
        return False if any(map(self._is_checked, self._outputs)) else None

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        pins = self.coordinator.driver.outputs
        return {
            "open_outputs": self.coordinator.faulty(Fault.OPEN, self._outputs),
            "shorted_outputs": self.coordinator.faulty(Fault.SHORT, self._outputs),
            "unchecked_outputs": [pins[at] for at in self._outputs if not self._is_checked(at)],
            "faulty_leds": self._faulty_leds(),
        }

    @override
    def _news(self) -> object:
        return self.is_on, self.extra_state_attributes
