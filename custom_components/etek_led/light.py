"""The light entities: of an I2C chip, of a joined light, and of a display."""

from collections.abc import Callable
from functools import partial
from typing import Any, cast, override

from homeassistant.components.light import LightEntity
from homeassistant.components.light.const import (
    ATTR_BRIGHTNESS,
    ATTR_FLASH,
    ATTR_RGBW_COLOR,
    ATTR_RGBWW_COLOR,
    FLASH_LONG,
    ColorMode,
    LightEntityFeature,
)
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_GROUP_ENTITIES
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.group import Group, IntegrationSpecificGroup

from .const import (
    ATTR_CALIBRATING,
    ATTR_LIGHTS,
    ATTR_MISSING_LIGHTS,
)
from .coordinator.entry import EntryCoordinator
from .display.coordinator import DisplayCoordinator
from .engine.errors import EtekError
from .engine.render.color import color_of, decode, kelvin_of
from .engine.render.curve import encode_srgb
from .engine.render.light import Color, Fixture, Kind, LightState
from .entity import AlertEntity, async_add_subentry_entities
from .errors import translated, translating
from .joined.coordinator import JoinedCoordinator
from .lights.alert_model import Caller
from .lights.coordinator import LedCoordinator
from .lights.model import LightModel
from .lights.transition import check_transition
from .patterns import effect_list
from .settings.entry_type import EntryType, type_of
from .settings.joined import LIGHT_KEY

PARALLEL_UPDATES = 0  # Taking turns would turn a scene's one frame into one for each light.

SHORT_FLASH_S, LONG_FLASH_S = 1.0, 5.0

_MODES = {
    Kind.MONO: ColorMode.BRIGHTNESS,
    Kind.CCT: ColorMode.COLOR_TEMP,
    Kind.RGB: ColorMode.RGB,
    Kind.RGBW: ColorMode.RGBW,
    Kind.RGBWW: ColorMode.RGBWW,
}
# RGB and temperatures are taken as they are given: core's conversions lose the color.
_TAKEN = {
    (kind, kelvin): {mode, *[ColorMode.RGB] * kind.has_color, *[ColorMode.COLOR_TEMP] * kelvin}
    for kind, mode in _MODES.items()
    for kelvin in (False, True)
}


def _flash_s(length: str) -> float:
    return LONG_FLASH_S if length == FLASH_LONG else SHORT_FLASH_S


class LedLight[CoordinatorT: EntryCoordinator](AlertEntity[CoordinatorT], LightEntity):
    """The entity of a LightModel. Its state is the target, whatever is on the way there."""

    _attr_name = None
    _attr_translation_key = "led"
    _attr_supported_features = (
        LightEntityFeature.TRANSITION | LightEntityFeature.FLASH | LightEntityFeature.EFFECT
    )

    _model: LightModel

    @property
    def _fixture(self) -> Fixture:
        return self._model.fixture

    @property
    def _target(self) -> LightState:
        return self._model.state

    @property
    def _color(self) -> Color:
        return color_of(self._fixture, self._target)

    @property
    @override
    def supported_color_modes(self) -> set[ColorMode]:
        fixture = self._fixture
        return _TAKEN[fixture.kind, fixture.kelvin_range is not None]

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
        return self._model.state_for(self._context).on

    @property
    @override
    def brightness(self) -> int:
        return self._model.state_for(self._context).brightness

    @property
    @override
    def color_mode(self) -> ColorMode:
        if self.color_temp_kelvin:
            return ColorMode.COLOR_TEMP
        # A group hands this mode's color to all its members, and only RGB is the same on all.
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
        return self._model.effect

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        """Return what covers the light, and each LED's share of a color that was given as RGB."""
        kind = self._fixture.kind
        attributes = super().extra_state_attributes
        if self._model.is_calibrating:
            attributes[ATTR_CALIBRATING] = True
        if self.is_on and self.color_mode is ColorMode.RGB and kind is not Kind.RGB:
            attribute = ATTR_RGBWW_COLOR if kind.has_kelvin else ATTR_RGBW_COLOR
            attributes[attribute] = tuple(map(encode_srgb, decode(self._fixture, self._color)))
        return attributes

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        try:
            check_transition(self.hass, self._context, kwargs)
            if ATTR_FLASH in kwargs:
                await self._model.async_flash(kwargs, _flash_s(kwargs[ATTR_FLASH]))
            else:
                await self._model.async_turn_on(kwargs, Caller(self._context))
        except EtekError as error:
            raise translated(ServiceValidationError, error) from None

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        with translating(ServiceValidationError):
            check_transition(self.hass, self._context, kwargs)
        await self._model.async_turn_off(kwargs, Caller(self._context))
        if ATTR_FLASH in kwargs:
            await self._model.async_flash({}, _flash_s(kwargs[ATTR_FLASH]))


class ChipLight(LedLight[LedCoordinator]):
    """The entity of a light on some outputs of one chip."""

    def __init__(self, coordinator: LedCoordinator, subentry_id: str) -> None:
        super().__init__(coordinator, None, subentry_id)
        self._model = self._chip_light = coordinator.lights[subentry_id]

    @override
    async def async_will_remove_from_hass(self) -> None:
        """Go dark on being disabled, since nothing could turn the light off afterwards."""
        await super().async_will_remove_from_hass()
        if not self.enabled:
            self._chip_light.turn_off_and_clear()


class _MemberGroup(IntegrationSpecificGroup):
    """The members of a joined light, as core knows them."""

    @callback
    @override
    def async_added_to_hass(self) -> None:
        """Leave the registry to the coordinator. Core would list all members anew for an icon."""
        Group.async_added_to_hass(self)


class JoinedLight(LedLight[JoinedCoordinator]):
    """The entity of a joined light."""

    _unrecorded_attributes = frozenset({ATTR_LIGHTS, ATTR_GROUP_ENTITIES})

    def __init__(self, coordinator: JoinedCoordinator) -> None:
        super().__init__(coordinator, LIGHT_KEY)
        self._model = coordinator.light
        self.group = self._members = _MemberGroup(self, coordinator.unique_ids)

    @callback
    @override
    def _async_write(self, context: Context | None) -> None:
        if self._members.member_unique_ids is not self.coordinator.unique_ids:
            self._members.member_unique_ids = self.coordinator.unique_ids
        super()._async_write(context)

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        return super().extra_state_attributes | {
            ATTR_LIGHTS: list(self.coordinator.entity_ids.values()),
            ATTR_MISSING_LIGHTS: self.coordinator.missing,
        }


class DisplayLight(AlertEntity[DisplayCoordinator], LightEntity):
    """The light that switches a display's digits. Its brightness is the indicators' too."""

    _attr_translation_key = "display"
    _attr_color_mode = ColorMode.BRIGHTNESS
    _attr_supported_color_modes = {ColorMode.BRIGHTNESS}  # noqa: RUF012

    def __init__(self, coordinator: DisplayCoordinator) -> None:
        super().__init__(coordinator, "display")
        self._model = coordinator.held.digits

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
        await self._async_write_after(self.coordinator.async_change(on=True, brightness=brightness))

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_write_after(self.coordinator.async_change(on=False))


class IndicatorLight(AlertEntity[DisplayCoordinator], LightEntity):
    """The light of an indicator, which is one LED of a display's matrix."""

    _attr_name = None
    _attr_translation_key = "led"
    _attr_color_mode = ColorMode.ONOFF
    _attr_supported_color_modes = {ColorMode.ONOFF}  # noqa: RUF012

    def __init__(self, coordinator: DisplayCoordinator, subentry_id: str) -> None:
        super().__init__(coordinator, None, subentry_id)
        self._subentry_id, self._model = subentry_id, coordinator.held.holders[subentry_id]

    @property
    @override
    def is_on(self) -> bool:
        return self._subentry_id in self.coordinator.state.indicators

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
            self.coordinator.async_turn_off_indicator(self._subentry_id)

    async def _async_switch(self, *, on: bool) -> None:
        coordinator = self.coordinator
        await self._async_write_after(
            coordinator.async_change(
                indicators=coordinator.indicators_with(self._subentry_id, on=on)
            )
        )


_ENTRY_LIGHTS: dict[EntryType, Callable[[Any], LightEntity]] = {
    EntryType.DISPLAY: DisplayLight,
    EntryType.JOINED: JoinedLight,
}
_SUBENTRY_LIGHTS: dict[EntryType, Callable[[Any, str], LightEntity]] = {
    EntryType.LED_CHIP: ChipLight,
    EntryType.DISPLAY: IndicatorLight,
}


async def async_setup_entry(
    _hass: HomeAssistant, entry: ConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the light of a display or a joined light, and one for each subentry."""
    coordinator, entry_type = entry.runtime_data, type_of(entry)
    if own := _ENTRY_LIGHTS.get(entry_type):
        async_add_entities([own(coordinator)])
    if each := _SUBENTRY_LIGHTS.get(entry_type):
        async_add_subentry_entities(coordinator, async_add_entities, partial(each, coordinator))
