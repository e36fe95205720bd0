"""The base class of all lights: their state, and the actions that an entity performs on them."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Callable, Collection, Container, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from homeassistant.components.light.const import ATTR_RGB_COLOR, ATTR_TRANSITION
from homeassistant.core import CALLBACK_TYPE, Context, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util.async_ import create_eager_task

from ..const import CONF_TRANSITION
from ..engine.clock import Clock
from ..engine.errors import EtekError
from ..engine.render.light import Aspect, Fixture, LightState, Transition
from ..errors import translated
from ..patterns import ASPECTS, effect_text, parse_pixels, turned_on, with_progress
from .alerts import MOST_ALERTS, Alert, by_priority
from .chip_handle import ChipHandle

type Listener = Callable[[Context | None], None]
type Fields = Mapping[str, Any]
"""The fields of an action, named as in light.turn_on."""


type Pattern = Callable[[LightState, LightState], LightState]
"""A function that makes a pattern of a light's state, and of that state with all its pixels."""


class Caller(NamedTuple):
    """Whom an action is performed for."""

    context: Context | None
    excluded: Container[LightModel] = ()
    """The lights that the call leaves alone, even as members of a joined light."""


class Change(NamedTuple):
    """How one action changes a light's target: which aspects it gives, how fast, and for whom."""

    aspects: set[Aspect]
    transition: Transition
    caller: Caller


@callback
def async_notify_listeners(lights: Iterable[LightModel], context: Context | None = None) -> None:
    """Have the states of some lights written. A listener that they share is called once."""
    for listener in dict.fromkeys(one for light in lights for one in light.listeners):
        listener(context)


class LightModel(ABC):
    """A light's target and alerts, and the actions that change them.

    An action makes its whole change in one pass of the event loop, which is one transfer a chip,
    and then waits for that frame. The change stands even if the chip cannot be reached.
    """

    fixture: Fixture
    settings: Mapping[str, Any]

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.listeners: list[Listener] = []

    @property
    @abstractmethod
    def state(self) -> LightState:
        """Return the target."""

    @property
    @abstractmethod
    def alerts(self) -> Sequence[Alert]:
        """Return the alerts on any of the pixels."""

    @property
    @abstractmethod
    def is_calibrating(self) -> bool:
        """Tell whether a calibration covers any of the pixels."""

    @property
    @abstractmethod
    def chips(self) -> Collection[ChipHandle]:
        """Return the chips that show the light."""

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

    @abstractmethod
    def _show_alert(self, alert: Alert, now: float, caller: Caller) -> None:
        """Add an alert that begins at a moment, in the place of any with its ID."""

    @abstractmethod
    def _clear_alert(self, alert_id: str | None, caller: Caller) -> None:
        """End one alert, or all."""

    @abstractmethod
    def _overlap_end(self, context: Context | None) -> asyncio.Future[None] | None:
        """Return the end of the actions that overlap with one in a context, if any can."""

    def state_for(self, context: Context | None) -> LightState:
        """Return the state that a toggle or a step in a context starts from."""
        return self.state

    @property
    def _affected(self) -> Sequence[LightModel]:
        """Return the lights whose listeners are notified after an action on this one."""
        return (self,)

    @property
    def effect(self) -> str:
        """Return the effect attribute."""
        return effect_text(self.state)

    @property
    def alert_ids(self) -> list[str]:
        """Return the IDs of the alerts, the highest first."""
        return list(dict.fromkeys(alert.alert_id for alert in by_priority(self.alerts)))

    @callback
    def async_listen(self, listener: Listener) -> CALLBACK_TYPE:
        """Call a function whenever the state is to be written."""
        self.listeners.append(listener)
        return lambda: self.listeners.remove(listener)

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

    async def async_show_alert(self, alert: Alert, now: float, name: str, caller: Caller) -> None:
        """Add an alert that begins at a moment, in the place of any with its ID.

        The name is the light's, for errors.
        """
        if alert.alert_id not in (known := self.alert_ids) and len(known) >= MOST_ALERTS:
            raise EtekError("too_many_alerts", entity_id=name, limit=MOST_ALERTS)
        serial = max((old.serial + 1 for old in self.alerts), default=0)
        self._show_alert(replace(alert, serial=serial), now, caller)
        await self._async_finish_action(caller)

    async def async_clear_alert(self, alert_id: str | None, caller: Caller) -> None:
        """Perform clear_alert."""
        self._clear_alert(alert_id, caller)
        await self._async_finish_action(caller)

    def _change_of(self, asked: Fields, caller: Caller, *also: Aspect) -> Change:
        """Return the change that an action's fields ask for.

        What is neither given nor changes goes on as it was. That holds for a call that gives
        nothing too, as core makes of a color for a single LED, unless it asks for no transition.
        """
        given = {*also, *[ASPECTS[key] for key in asked if key in ASPECTS]}
        span_s = asked.get(ATTR_TRANSITION)
        transition = Transition(self.settings[CONF_TRANSITION] if span_s is None else span_s)
        return Change(set(Aspect) if span_s == 0 and not given else given, transition, caller)

    async def _async_finish_action(self, caller: Caller) -> None:
        """Wait for a change's frame, and have the states written even if the wait is cancelled.

        It also outlasts its overlap, so that the caller's next action is never part of that.
        """
        affected, context = self._affected, caller.context
        overlap_end = self._overlap_end(context)
        try:
            try:
                await self.async_wait_for_frame()
            finally:
                if overlap_end is not None:
                    await asyncio.shield(overlap_end)
        finally:
            if overlap_end is None or overlap_end.done():
                async_notify_listeners(affected, context)
            else:
                overlap_end.add_done_callback(lambda _: async_notify_listeners(affected, context))

    async def async_wait_for_frame(self) -> None:
        """Wait for this pass's frame on every chip that is there. Raise only if none takes it."""
        sent = [
            coordinator.batcher.async_submit_and_wait({})
            for chip in self.chips
            if (coordinator := chip.coordinator) and coordinator.data.error is None
        ]
        if not sent:
            return
        if len(sent) == 1:
            errors = [await sent[0]]
        else:  # A task that began later would miss the batch.
            errors = await asyncio.gather(*map(create_eager_task, sent))
        if errors[0] and all(errors):
            raise translated(HomeAssistantError, errors[0])
