"""The base class of all lights: their state, and the actions that an entity performs on them."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from homeassistant.components.light.const import ATTR_RGB_COLOR, ATTR_TRANSITION
from homeassistant.core import Context

from ..const import CONF_TRANSITION
from ..engine.errors import EtekError
from ..engine.render.light import Aspect, LightState, Transition
from ..patterns import ASPECTS, effect_text, parse_pixels, turned_on, with_progress
from .alert_model import AlertModel, Caller

type Fields = Mapping[str, Any]
"""The fields of an action, named as in light.turn_on."""


type Pattern = Callable[[LightState, LightState], LightState]
"""A function that makes a pattern of a light's state, and of that state with all its pixels."""


class Change(NamedTuple):
    """How one action changes a light's target: which aspects it gives, how fast, and for whom."""

    aspects: set[Aspect]
    transition: Transition
    caller: Caller


class LightModel(AlertModel):
    """A light's target, and the actions that change it."""

    settings: Mapping[str, Any]

    @property
    @abstractmethod
    def state(self) -> LightState:
        """Return the target."""

    @property
    @abstractmethod
    def is_calibrating(self) -> bool:
        """Tell whether a calibration covers any of the pixels."""

    @abstractmethod
    def save_settings(self, settings: Mapping[str, Any]) -> None:
        """Change some of the stored settings."""

    @abstractmethod
    def _turn_on(self, asked: Fields, change: Change) -> None:
        """Make the state that light.turn_on asks for the target."""

    @abstractmethod
    def _turn_off(self, change: Change) -> None:
        """Make being off the target."""

    @abstractmethod
    def _show_pattern(self, pattern: Pattern, change: Change) -> None:
        """Make a state with its own pixels, or with progress, the target."""

    @abstractmethod
    def _flash(self, asked: Fields, span_s: float) -> None:
        """Start blinking in the state that light.turn_on would give."""

    def state_for(self, context: Context | None) -> LightState:
        """Return the state that a toggle or a step in a context starts from."""
        return self.state

    @property
    def effect(self) -> str:
        """Return the effect attribute."""
        return effect_text(self.state)

    async def async_turn_on(self, asked: Fields, caller: Caller) -> None:
        """Perform light.turn_on, or raise an EtekError for a field that cannot be read."""
        self._turn_on(asked, self._change_of(asked, caller))
        await self._async_finish_action(caller)

    async def async_turn_off(self, asked: Fields, caller: Caller) -> None:
        """Perform light.turn_off."""
        self._turn_off(self._change_of(asked, caller, Aspect.BRIGHTNESS))
        await self._async_finish_action(caller)

    async def async_set_pixels(self, colors: Any, asked: Fields, name: str, caller: Caller) -> None:
        """Give pixels their own colors. The name is the light's, for errors."""
        fixture = self.fixture

        def pattern(state: LightState, with_pixels: LightState) -> LightState:
            pixels = parse_pixels(colors, fixture, with_pixels, name)
            return replace(turned_on(fixture, state, asked).plain(), pixels=pixels)

        self._show_pattern(pattern, self._change_of(asked, caller, Aspect.COLOR))
        await self._async_finish_action(caller)

    async def async_show_progress(
        self, progress: float, asked: Fields, name: str, caller: Caller
    ) -> None:
        """Light a percentage of the pixels. The name is the light's, for errors."""
        fixture = self.fixture
        if ATTR_RGB_COLOR in asked and not fixture.kind.has_color:
            raise EtekError("no_colors", entity_id=name)
        self._show_pattern(
            lambda state, _: with_progress(turned_on(fixture, state, asked), progress),
            self._change_of(asked, caller, Aspect.COLOR),
        )
        await self._async_finish_action(caller)

    async def async_flash(self, asked: Fields, span_s: float) -> None:
        """Blink for a while, and leave the target alone."""
        self._flash(asked, span_s)
        await self.async_wait_for_frame()

    def _change_of(self, asked: Fields, caller: Caller, *also: Aspect) -> Change:
        """Return the change that an action's fields ask for.

        What is neither given nor changes goes on as it was. That holds for a call that gives
        nothing too, as core makes of a color for a single LED, unless it asks for no transition.
        """
        given = {*also, *[ASPECTS[key] for key in asked if key in ASPECTS]}
        span_s = asked.get(ATTR_TRANSITION)
        transition = Transition(self.settings[CONF_TRANSITION] if span_s is None else span_s)
        return Change(set(Aspect) if span_s == 0 and not given else given, transition, caller)
