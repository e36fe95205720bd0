"""The number entities: a chip's brightness limit, and a light's effect speed."""

from typing import override

from homeassistant.components.number import NumberEntity
from homeassistant.components.number.const import ATTR_VALUE, NumberMode
from homeassistant.const import PERCENTAGE, EntityCategory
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
from .lights.storage import NO_LIMIT
from .patterns import SPEED
from .quantities import PERCENT, Quantity

PARALLEL_UPDATES = 0

LIMIT = Quantity(PERCENT, 1, NO_LIMIT)


async def async_setup_entry(
    _hass: HomeAssistant, entry: EtekConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add an I2C chip's brightness limit, and each light's effect speed."""
    coordinator = entry.runtime_data
    if isinstance(coordinator, JoinedCoordinator):
        async_add_entities([EffectSpeed(coordinator, coordinator.light, None)])
    elif isinstance(coordinator, LedCoordinator):
        async_add_entities([BrightnessLimit(coordinator)])
        lights = coordinator.lights
        async_add_subentry_entities(
            coordinator,
            async_add_entities,
            lambda subentry_id: EffectSpeed(coordinator, lights[subentry_id], subentry_id),
        )


class BrightnessLimit(EtekEntity[LedCoordinator], NumberEntity):
    """The percentage of full current that scales all that a chip shows."""

    _attr_translation_key = "brightness_limit"
    _attr_entity_category = EntityCategory.CONFIG  # A call to a whole area passes it by.
    _attr_mode = NumberMode.SLIDER
    _attr_native_min_value = LIMIT.low
    _attr_native_max_value = LIMIT.high
    _attr_native_step = 1
    _attr_native_unit_of_measurement = PERCENTAGE

    def __init__(self, coordinator: LedCoordinator) -> None:
        super().__init__(coordinator, "brightness_limit")

    @property
    @override
    def native_value(self) -> float:
        return float(self.coordinator.chip_lights.brightness_limit)

    @override
    async def async_set_native_value(self, value: float) -> None:
        with translating(ServiceValidationError):
            percent = LIMIT.read(value, ATTR_VALUE)  # Core lets a NaN through.
        await self._async_write_after(self.coordinator.async_limit_brightness(percent))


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
