"""Buttons."""

from functools import partial
from typing import override

from homeassistant.components.button import ButtonEntity
from homeassistant.components.button.const import ButtonDeviceClass
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .engine.chips.detector import Detector
from .engine.led_runner import SelfTest
from .engine.render.light import LightState
from .entity import EtekEntity, async_add_parts
from .led_coordinator import IDENTIFY_S, LedConfigEntry, LedCoordinator

PARALLEL_UPDATES = 0


async def async_setup_entry(
    _hass: HomeAssistant, entry: LedConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the buttons."""
    coordinator = entry.runtime_data
    if isinstance(coordinator.driver, Detector):
        async_add_entities([SelfTestButton(coordinator, "self_test")])
    async_add_parts(coordinator, async_add_entities, partial(IdentifyButton, coordinator))


class IdentifyButton(EtekEntity[LedCoordinator], ButtonEntity):
    """Blinks a light in white, whatever it shows."""

    _attr_device_class = ButtonDeviceClass.IDENTIFY
    _attr_entity_category = EntityCategory.DIAGNOSTIC

    def __init__(self, coordinator: LedCoordinator, light_id: str) -> None:
        super().__init__(coordinator, "identify", light_id)
        self._lamp = coordinator.lamps[light_id]

    @override
    async def async_press(self) -> None:
        white = LightState(on=True, brightness=192)
        await self._lamp.async_flash([white], IDENTIFY_S)


class SelfTestButton(EtekEntity[LedCoordinator], ButtonEntity):
    """Checks every mapped output. The fault sensors have the result when the press returns."""

    _attr_translation_key = "self_test"
    _attr_entity_category = EntityCategory.DIAGNOSTIC

    @override
    async def async_press(self) -> None:
        await self.coordinator.async_send("self-test", SelfTest())
