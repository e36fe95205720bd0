"""Lights."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any, cast, override

from homeassistant.components.light import LightEntity
from homeassistant.components.light.const import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_FLASH,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_RGBWW_COLOR,
    ATTR_TRANSITION,
    EFFECT_OFF,
    FLASH_LONG,
    ColorMode,
    LightEntityFeature,
)
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import CONF_TRANSITION
from .coordinator import EtekConfigEntry
from .display_coordinator import DisplayCoordinator
from .display_light import DisplayLight, IndicatorLight
from .engine.errors import EtekError
from .engine.led_runner import FlashLight, SetLight
from .engine.render.color import color_of, kelvin_of
from .engine.render.effects import EFFECTS, effects_of
from .engine.render.light import Color, Kind, LightState
from .entity import EtekEntity, async_add_parts
from .errors import translated
from .led_coordinator import LedCoordinator
from .parsing import excerpt, parse_color

PARALLEL_UPDATES = 0  # Taking turns would turn a scene's one frame into one for each light.

SHORT_FLASH_S, LONG_FLASH_S = 1.0, 5.0

_MODES = {
    Kind.MONO: ColorMode.BRIGHTNESS,
    Kind.CCT: ColorMode.COLOR_TEMP,
    Kind.RGB: ColorMode.RGB,
    Kind.RGBW: ColorMode.RGBW,
    Kind.RGBWW: ColorMode.RGBWW,
}


async def async_setup_entry(
    _hass: HomeAssistant, entry: EtekConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add a light for each subentry, and one for a display."""
    coordinator = entry.runtime_data
    if isinstance(coordinator, LedCoordinator):
        async_add_parts(
            entry, async_add_entities, coordinator.fixtures, partial(LedLight, coordinator)
        )
    elif isinstance(coordinator, DisplayCoordinator):
        async_add_entities([DisplayLight(coordinator, "display")])
        indicator = partial(IndicatorLight, coordinator)
        async_add_parts(entry, async_add_entities, coordinator.indicators, indicator)


class LedLight(EtekEntity[LedCoordinator], LightEntity):
    """Some outputs of an I2C chip. Its state is the target, whatever is on the way there."""

    _attr_name = None
    _attr_translation_key = "led"
    _attr_supported_features = (
        LightEntityFeature.TRANSITION | LightEntityFeature.FLASH | LightEntityFeature.EFFECT
    )

    def __init__(self, coordinator: LedCoordinator, light_id: str) -> None:
        super().__init__(coordinator, None, light_id)
        self._light_id = light_id
        self._fixture = fixture = coordinator.fixtures[light_id]
        self._effects = self._attr_effect_list = [EFFECT_OFF, *effects_of(fixture)]
        self._attr_supported_color_modes = {_MODES[fixture.kind]}
        if fixture.kind.has_kelvin:
            # Without this, core hands an RGBWW light a colour that it has already dimmed.
            self._attr_supported_color_modes.add(ColorMode.COLOR_TEMP)
            self._attr_min_color_temp_kelvin = round(fixture.warm_kelvin)
            self._attr_max_color_temp_kelvin = round(fixture.cold_kelvin)

    @property
    def _target(self) -> LightState:
        return self.coordinator.states[self._light_id]

    @property
    def _color(self) -> Color:
        return color_of(self._fixture, self._target)

    @property
    @override
    def is_on(self) -> bool:
        return self._target.on

    @property
    @override
    def brightness(self) -> int:
        return self._target.brightness

    @property
    @override
    def color_mode(self) -> ColorMode:
        return ColorMode.COLOR_TEMP if self.color_temp_kelvin else _MODES[self._fixture.kind]

    @property
    @override
    def color_temp_kelvin(self) -> int | None:
        return kelvin_of(self._fixture, self._target)

    @property
    @override
    def rgb_color(self) -> tuple[int, int, int]:
        return cast("tuple[int, int, int]", self._color)

    @property
    @override
    def rgbw_color(self) -> tuple[int, int, int, int]:
        return cast("tuple[int, int, int, int]", self._color)

    @property
    @override
    def rgbww_color(self) -> tuple[int, int, int, int, int]:
        return cast("tuple[int, int, int, int, int]", self._color)

    @property
    @override
    def effect(self) -> str:
        return self._target.effect or EFFECT_OFF

    def _turned_on(self, asked: Mapping[str, Any]) -> LightState:
        state = old = replace(
            self._target, on=True, brightness=asked.get(ATTR_BRIGHTNESS, self.brightness)
        )
        for attribute in (ATTR_RGB_COLOR, ATTR_RGBW_COLOR, ATTR_RGBWW_COLOR):
            if attribute in asked:
                state = replace(state, color=tuple(asked[attribute]), kelvin=None)
        if ATTR_COLOR_TEMP_KELVIN in asked:
            kelvin = max(asked[ATTR_COLOR_TEMP_KELVIN], self.min_color_temp_kelvin)
            state = replace(state, kelvin=min(kelvin, self.max_color_temp_kelvin))
        if (effect := asked.get(ATTR_EFFECT)) is not None:
            if effect not in self._effects:
                error = EtekError(
                    "unknown_effect", effect=excerpt(effect), known=", ".join(self._effects)
                )
                raise translated(ServiceValidationError, error)
            return replace(state.plain(), effect=None if effect == EFFECT_OFF else effect)
        # A new colour ends whatever would hide it.
        if state is not old and (state.effect is None or EFFECTS[state.effect].own_hue):
            return state.plain()
        return state

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        state = self._turned_on(kwargs)
        if ATTR_FLASH in kwargs:
            await self._async_flash(state, kwargs[ATTR_FLASH])
        else:
            await self._async_set(state, kwargs)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_set(self._target.turned_off(), kwargs)
        if ATTR_FLASH in kwargs:
            await self._async_flash(replace(self._target, on=True), kwargs[ATTR_FLASH])

    async def async_set_pixels(self, colors: list[Any], **kwargs: Any) -> None:
        """Give each pixel its own colour."""
        if len(colors) != self._fixture.pixels:
            raise EtekError(
                "pixel_count",
                entity_id=self.entity_id,
                pixels=self._fixture.pixels,
                count=len(colors),
            )
        pixels = tuple(parse_color(color, self._fixture.kind) for color in colors)
        await self._async_set(replace(self._turned_on(kwargs).plain(), pixels=pixels), kwargs)

    async def async_show_progress(self, progress: float, **kwargs: Any) -> None:
        """Light a percentage of the pixels."""
        if ATTR_RGB_COLOR in kwargs:
            if not self._fixture.kind.has_color:
                raise EtekError("no_colors", entity_id=self.entity_id)
            kwargs[ATTR_RGB_COLOR] = parse_color(kwargs[ATTR_RGB_COLOR], self._fixture.kind)
        await self._async_set(replace(self._turned_on(kwargs).plain(), progress=progress), kwargs)

    @override
    async def async_will_remove_from_hass(self) -> None:
        """Go dark on being disabled, since nothing could turn the light off afterwards."""
        await super().async_will_remove_from_hass()
        if not self.enabled:
            self.coordinator.async_darken(self._light_id)

    async def _async_set(self, state: LightState, asked: Mapping[str, Any]) -> None:
        default_s = self.coordinator.lights[self._light_id][CONF_TRANSITION]
        command = SetLight(self._light_id, state, asked.get(ATTR_TRANSITION, default_s))
        await self._async_apply(self.coordinator.async_set_light(command))

    async def _async_flash(self, look: LightState, length: str) -> None:
        span_s = LONG_FLASH_S if length == FLASH_LONG else SHORT_FLASH_S
        await self.coordinator.async_flash(FlashLight(self._light_id, look, span_s))
