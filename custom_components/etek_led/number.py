"""The number entity for a light's effect speed."""

from typing import override

from homeassistant.components.number import NumberEntity
from homeassistant.components.number.const import ATTR_VALUE, NumberMode
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import CONF_EFFECT_SPEED
from .coordinator.entry import EntryCoordinator, EtekConfigEntry
from .entity import EtekEntity, async_add_subentry_entities
from .errors import translating
from .joined.coordinator import JoinedCoordinator
from .lights.coordinator import LedCoordinator
from .lights.model import LightModel
from .patterns import SPEED

PARALLEL_UPDATES = 0


async def async_setup_entry(
    _hass: HomeAssistant, entry: EtekConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add each light's effect speed."""
    coordinator = entry.runtime_data
    if isinstance(coordinator, JoinedCoordinator):
        async_add_entities([EffectSpeed(coordinator, coordinator.light, None)])
    elif isinstance(coordinator, LedCoordinator):
        lights = coordinator.lights
        async_add_subentry_entities(
            coordinator,
            async_add_entities,
            lambda subentry_id: EffectSpeed(coordinator, lights[subentry_id], subentry_id),
        )


class EffectSpeed(EtekEntity[EntryCoordinator], NumberEntity):
    """A light's effect speed.

    It is the stored setting itself, so that its form never says something else.
    """

    _attr_translation_key = "effect_speed"
    _attr_entity_category = EntityCategory.CONFIG
    _attr_mode = NumberMode.SLIDER  # A browser's number box would drop the comma from 0,5.
    _attr_native_min_value = SPEED.low
    _attr_native_max_value = SPEED.high
    _attr_native_step = 0.1

    def __init__(
        self, coordinator: EntryCoordinator, light: LightModel, subentry_id: str | None
    ) -> None:
        super().__init__(coordinator, CONF_EFFECT_SPEED, subentry_id)
        self._light = light

    @property
    @override
    def native_value(self) -> float:
        return float(self._light.settings[CONF_EFFECT_SPEED])

    @override
    def _shown_data(self) -> object:
        return self.native_value

    @override
    async def async_set_native_value(self, value: float) -> None:
        with translating(ServiceValidationError):
            speed = SPEED.read(value, ATTR_VALUE)  # Core lets a NaN through.
        self._light.save_settings({CONF_EFFECT_SPEED: speed})
        await self._light.async_wait_for_frame()
