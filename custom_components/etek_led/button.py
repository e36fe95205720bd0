"""The buttons: dismiss alerts, identify a light, test the LEDs, and check the board."""

from functools import partial
from typing import Any, override

from homeassistant.components.button import ButtonEntity
from homeassistant.components.button.const import ButtonDeviceClass
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator.board_report import async_notify_of_check
from .coordinator.chip import ChipCoordinator
from .coordinator.entry import EntryCoordinator, EtekConfigEntry
from .engine.chips.detector import FaultDetector
from .engine.render.light import LightState
from .entity import EtekEntity, async_add_subentry_entities
from .joined.coordinator import JoinedCoordinator
from .lights.alert_model import Caller, async_dismiss
from .lights.coordinator import IDENTIFY_S, LedCoordinator
from .lights.held_chip import DATA_HELD_CHIPS

PARALLEL_UPDATES = 0


async def async_setup_entry(
    _hass: HomeAssistant, entry: EtekConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the buttons."""
    coordinator = entry.runtime_data
    async_add_entities([DismissButton(coordinator, "dismiss_alerts")])
    if isinstance(coordinator, ChipCoordinator) and coordinator.runner.checks:
        async_add_entities([CheckButton(coordinator, "check_board")])
    if isinstance(coordinator, LedCoordinator):
        if isinstance(coordinator.driver, FaultDetector):
            async_add_entities([SelfTestButton(coordinator, "self_test")])
        async_add_subentry_entities(
            coordinator, async_add_entities, partial(IdentifyButton, coordinator)
        )


class DismissButton(EtekEntity[EntryCoordinator], ButtonEntity):
    """The button that ends every alert on a chip, a display or a joined light."""

    _attr_translation_key = "dismiss_alerts"

    @override
    async def async_press(self) -> None:
        coordinator = self.coordinator
        if isinstance(coordinator, JoinedCoordinator):
            await coordinator.light.async_dismiss(Caller(self._context))
        else:
            held = self.hass.data[DATA_HELD_CHIPS][coordinator.config_entry.entry_id]
            await async_dismiss(held.holders.values(), Caller(self._context))


class IdentifyButton(EtekEntity[LedCoordinator], ButtonEntity):
    """The button that blinks a light in white, whatever it shows."""

    _attr_device_class = ButtonDeviceClass.IDENTIFY
    _attr_entity_category = EntityCategory.DIAGNOSTIC

    def __init__(self, coordinator: LedCoordinator, subentry_id: str) -> None:
        super().__init__(coordinator, "identify", subentry_id)
        self._light = coordinator.lights[subentry_id]

    @override
    async def async_press(self) -> None:
        white = LightState(on=True, brightness=192)
        self._light.flash(white, IDENTIFY_S)
        await self._light.async_wait_for_frame()


class SelfTestButton(EtekEntity[LedCoordinator], ButtonEntity):
    """The button that checks every mapped output for faults.

    The fault sensors have the result when the press returns.
    """

    _attr_translation_key = "self_test"
    _attr_entity_category = EntityCategory.DIAGNOSTIC

    @property
    @override
    def suggested_object_id(self) -> str:
        """Return the promised end of the entity ID, which does not follow the name."""
        return "Self-test"

    @override
    async def async_press(self) -> None:
        await self.coordinator.async_run(self.coordinator.runner.self_test)


class CheckButton(EtekEntity[ChipCoordinator[Any]], ButtonEntity):
    """The button that tries the assumptions about the chip.

    A notification and the diagnostics have the results when the press returns.
    """

    _attr_translation_key = "check_board"
    _attr_entity_category = EntityCategory.DIAGNOSTIC

    @property
    @override
    def suggested_object_id(self) -> str:
        """Return the promised end of the entity ID, which does not follow the name."""
        return "Check this board"

    @override
    async def async_press(self) -> None:
        try:
            await self.coordinator.async_check_board()
        finally:  # An earlier verdict must not outlast a check that broke off.
            await async_notify_of_check(self.coordinator)
