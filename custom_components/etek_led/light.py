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
    FLASH_LONG,
    ColorMode,
    LightEntityFeature,
)
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .coordinator import EtekConfigEntry
from .display_coordinator import DisplayCoordinator
from .display_light import DisplayLight, IndicatorLight
from .engine.errors import EtekError
from .engine.render.color import color_of, decode, kelvin_of, mix_of
from .engine.render.curve import encode_srgb
from .engine.render.effects import EFFECTS
from .engine.render.light import Aspect, Color, Fixture, Kind, LightState
from .entity import EtekEntity, async_add_parts
from .errors import translated
from .led_coordinator import LedCoordinator
from .parsing import parse_color
from .patterns import effect_list, effect_text, parse_pixels, with_effect, with_progress

PARALLEL_UPDATES = 0  # Taking turns would turn a scene's one frame into one for each light.

SHORT_FLASH_S, LONG_FLASH_S = 1.0, 5.0

_MODES = {
    Kind.MONO: ColorMode.BRIGHTNESS,
    Kind.CCT: ColorMode.COLOR_TEMP,
    Kind.RGB: ColorMode.RGB,
    Kind.RGBW: ColorMode.RGBW,
    Kind.RGBWW: ColorMode.RGBWW,
}
_COLORS = (ATTR_RGB_COLOR, ATTR_RGBW_COLOR, ATTR_RGBWW_COLOR)
_ASPECTS = {
    ATTR_BRIGHTNESS: Aspect.BRIGHTNESS,
    ATTR_EFFECT: Aspect.EFFECT,
    **dict.fromkeys((*_COLORS, ATTR_COLOR_TEMP_KELVIN), Aspect.COLOR),
}


async def async_setup_entry(
    _hass: HomeAssistant, entry: EtekConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add a light for each subentry, and one for a display."""
    coordinator = entry.runtime_data
    if isinstance(coordinator, LedCoordinator):
        async_add_parts(coordinator, async_add_entities, partial(LedLight, coordinator))
    elif isinstance(coordinator, DisplayCoordinator):
        async_add_entities([DisplayLight(coordinator, "display")])
        async_add_parts(coordinator, async_add_entities, partial(IndicatorLight, coordinator))


class LedLight(EtekEntity[LedCoordinator], LightEntity):
    """Some outputs of an I2C chip. Its state is the target, whatever is on the way there."""

    _attr_name = None
    _attr_translation_key = "led"
    _attr_supported_features = (
        LightEntityFeature.TRANSITION | LightEntityFeature.FLASH | LightEntityFeature.EFFECT
    )

    def __init__(self, coordinator: LedCoordinator, light_id: str) -> None:
        super().__init__(coordinator, None, light_id)
        self._lamp = coordinator.lamps[light_id]

    @property
    def _fixture(self) -> Fixture:
        return self._lamp.fixture

    @property
    def _target(self) -> LightState:
        return self._lamp.state

    @property
    def _color(self) -> Color:
        return color_of(self._fixture, self._target)

    @override
    def _news(self) -> object:
        return self._fixture

    @property
    @override
    def supported_color_modes(self) -> set[ColorMode]:
        """Take RGB and temperatures as they are given: core's conversions lose the colour."""
        kind = self._fixture.kind
        others = {ColorMode.RGB: kind.has_color, ColorMode.COLOR_TEMP: kind.has_kelvin}
        return {_MODES[kind], *(mode for mode, taken in others.items() if taken)}

    @property
    @override
    def min_color_temp_kelvin(self) -> int:
        return round(self._fixture.warm_kelvin)

    @property
    @override
    def max_color_temp_kelvin(self) -> int:
        return round(self._fixture.cold_kelvin)

    @property
    @override
    def effect_list(self) -> list[str]:
        return effect_list(self._fixture)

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
        if self.color_temp_kelvin:
            return ColorMode.COLOR_TEMP
        # A group hands this mode's colour to all its members, and only RGB is the same on all.
        return ColorMode.RGB if len(self._color) == 3 else _MODES[self._fixture.kind]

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
        return effect_text(self._target)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any] | None:
        """Tell each LED's part of a colour that was given as RGB, too."""
        kind = self._fixture.kind
        if not self.is_on or self.color_mode is not ColorMode.RGB or kind is Kind.RGB:
            return None
        attribute = ATTR_RGBWW_COLOR if kind.has_kelvin else ATTR_RGBW_COLOR
        return {attribute: tuple(map(encode_srgb, decode(self._fixture, self._color)))}

    def _turned_on(self, asked: Mapping[str, Any]) -> LightState:
        fixture = self._fixture
        state = old = replace(
            self._target, on=True, brightness=asked.get(ATTR_BRIGHTNESS, self.brightness)
        )
        for attribute in asked.keys() & _COLORS:
            state = replace(state, color=parse_color(asked[attribute], fixture.kind), kelvin=None)
        if ATTR_COLOR_TEMP_KELVIN in asked:
            kelvin = max(asked[ATTR_COLOR_TEMP_KELVIN], self.min_color_temp_kelvin)
            state = replace(state, kelvin=min(kelvin, self.max_color_temp_kelvin))
        if ATTR_EFFECT in asked:
            return with_effect(fixture, state, asked[ATTR_EFFECT])
        # A new colour ends whatever would hide it.
        if state is not old and (state.effect is None or EFFECTS[state.effect].own_hue):
            return state.plain()
        # Whoever asks for nothing but light wants to see some.
        if not asked.keys() & _ASPECTS and not any(mix_of(fixture, state)):
            return state.plain()
        return state

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        try:
            state = self._turned_on(kwargs)
        except EtekError as error:
            raise translated(ServiceValidationError, error) from None
        if ATTR_FLASH in kwargs:
            await self._async_flash(state, kwargs[ATTR_FLASH])
        else:
            await self._async_set(state, kwargs)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_set(self._target.turned_off(), kwargs, Aspect.BRIGHTNESS)
        if ATTR_FLASH in kwargs:
            await self._async_flash(replace(self._target, on=True), kwargs[ATTR_FLASH])

    async def async_set_pixels(self, colors: Any, **kwargs: Any) -> None:
        """Give pixels their own colours."""
        pixels = parse_pixels(colors, self._fixture, self._target, self.entity_id)
        state = replace(self._turned_on(kwargs).plain(), pixels=pixels)
        await self._async_set(state, kwargs, Aspect.COLOR)

    async def async_show_progress(self, progress: float, **kwargs: Any) -> None:
        """Light a percentage of the pixels."""
        if ATTR_RGB_COLOR in kwargs and not self._fixture.kind.has_color:
            raise EtekError("no_colors", entity_id=self.entity_id)
        await self._async_set(
            with_progress(self._turned_on(kwargs), progress), kwargs, Aspect.COLOR
        )

    @override
    async def async_will_remove_from_hass(self) -> None:
        """Go dark on being disabled, since nothing could turn the light off afterwards."""
        await super().async_will_remove_from_hass()
        if not self.enabled:
            self.coordinator.async_darken(self._lamp)

    async def _async_set(self, state: LightState, asked: Mapping[str, Any], *also: Aspect) -> None:
        given = {*also, *(_ASPECTS[key] for key in asked.keys() & _ASPECTS)}
        await self._async_apply(
            self.coordinator.async_set_light(self._lamp, state, given, asked.get(ATTR_TRANSITION))
        )

    async def _async_flash(self, look: LightState, length: str) -> None:
        span_s = LONG_FLASH_S if length == FLASH_LONG else SHORT_FLASH_S
        await self.coordinator.async_flash(self._lamp, look, span_s)
