"""A display's lights: its digits as a whole, and single LEDs."""

from typing import Any, override

from homeassistant.components.light import LightEntity
from homeassistant.components.light.const import ATTR_BRIGHTNESS, ColorMode

from ..entity import EtekEntity
from .coordinator import DisplayCoordinator


class DisplayLight(EtekEntity[DisplayCoordinator], LightEntity):
    """Switches the digits. Its brightness is the indicators' too."""

    _attr_translation_key = "display"
    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_color_modes = {ColorMode.BRIGHTNESS}  # noqa: RUF012

    @property
    @override
    def is_on(self) -> bool:
        return self.coordinator.state.on

    @property
    @override
    def brightness(self) -> int:
        return self.coordinator.state.brightness

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        brightness = kwargs.get(ATTR_BRIGHTNESS, self.brightness)
        await self._async_apply(self.coordinator.async_change(on=True, brightness=brightness))

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_apply(self.coordinator.async_change(on=False))


class IndicatorLight(EtekEntity[DisplayCoordinator], LightEntity):
    """One LED of the matrix."""

    _attr_name = None
    _attr_color_mode = ColorMode.ONOFF
    _attr_supported_color_modes = {ColorMode.ONOFF}  # noqa: RUF012

    def __init__(self, coordinator: DisplayCoordinator, subentry_id: str) -> None:
        super().__init__(coordinator, None, subentry_id)
        self._key = subentry_id

    @property
    @override
    def is_on(self) -> bool:
        return self._key in self.coordinator.state.indicators

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        await self._async_switch(on=True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_switch(on=False)

    @override
    async def async_will_remove_from_hass(self) -> None:
        """Go dark on being disabled, since nothing could turn the light off afterwards."""
        await super().async_will_remove_from_hass()
        if not self.enabled:
            self.coordinator.async_turn_off_indicator(self._key)

    async def _async_switch(self, *, on: bool) -> None:
        coordinator = self.coordinator
        await self._async_apply(
            coordinator.async_change(indicators=coordinator.indicators_with(self._key, on=on))
        )
