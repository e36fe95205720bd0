"""The base class of all lights: their state, and the actions that an entity performs on them."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from homeassistant.components.light.const import ATTR_TRANSITION
from homeassistant.core import CALLBACK_TYPE, Context, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util.async_ import create_eager_task

from ..const import CONF_TRANSITION
from ..engine.clock import Clock
from ..engine.errors import EtekError
from ..engine.render.light import Aspect, Fixture, LightState, Transition
from ..errors import translated
from ..patterns import ASPECTS, effect_text, turned_on
from .alerts import MOST_ALERTS, Alert, by_priority
from .chip_handle import ChipHandle

type Listener = Callable[[Context | None], None]
type Fields = Mapping[str, Any]
"""The fields of an action, named as in light.turn_on."""


class Change(NamedTuple):
    """How one action changes a light's target: which aspects it gives, how fast, and for whom."""

    aspects: set[Aspect]
    transition: Transition
    context: Context | None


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
    def _set_state(self, state: LightState, change: Change) -> None:
        """Make a state the target."""

    @abstractmethod
    def _flash(self, asked: Fields, span_s: float) -> None:
        """Start blinking in the state that light.turn_on would give."""

    @abstractmethod
    def _show_alert(self, alert: Alert, context: Context | None) -> None:
        """Add an alert, in the place of any with its ID."""

    @abstractmethod
    def clear_alert(self, alert_id: str | None) -> None:
        """End one alert, or all."""

    def _turn_on(self, asked: Fields, change: Change) -> None:
        self._set_state(turned_on(self.fixture, self.state, asked), change)

    def _turn_off(self, change: Change) -> None:
        self._set_state(replace(self.state, on=False), change)

    @property
    def _affected(self) -> Sequence[LightModel]:
        """Return the lights whose listeners are notified after an action on this one."""
        return (self,)

    @property
    def effect(self) -> str:
        """Return the effect attribute."""
        return effect_text(self.state)

    @property
    def pixel_base(self) -> LightState:
        """Return the state that set_pixels starts from when it changes single pixels."""
        return self.state

    @property
    def alert_ids(self) -> list[str]:
        """Return the IDs of the alerts, the highest first."""
        return list(dict.fromkeys(alert.alert_id for alert in by_priority(self.alerts)))

    @callback
    def async_listen(self, listener: Listener) -> CALLBACK_TYPE:
        """Call a function whenever the state is to be written."""
        self.listeners.append(listener)
        return lambda: self.listeners.remove(listener)

    async def async_turn_on(self, asked: Fields, context: Context | None) -> None:
        """Perform light.turn_on, or raise an EtekError for a field that cannot be read."""
        self._turn_on(asked, self._change_of(asked, context))
        await self._async_finish_action(context)

    async def async_turn_off(self, asked: Fields, context: Context | None) -> None:
        """Perform light.turn_off."""
        self._turn_off(self._change_of(asked, context, Aspect.BRIGHTNESS))
        await self._async_finish_action(context)

    async def async_show_pattern(
        self, state: LightState, asked: Fields, context: Context | None
    ) -> None:
        """Make a state with its own pixels, or with progress, the target."""
        self._set_state(state, self._change_of(asked, context, Aspect.COLOR))
        await self._async_finish_action(context)

    async def async_flash(self, asked: Fields, span_s: float) -> None:
        """Blink for a while, and leave the target alone."""
        self._flash(asked, span_s)
        await self.async_wait_for_frame()

    async def async_show_alert(self, alert: Alert, name: str, context: Context | None) -> None:
        """Add an alert, in the place of any with its ID. The name is the light's, for errors."""
        if alert.alert_id not in (known := self.alert_ids) and len(known) >= MOST_ALERTS:
            raise EtekError("too_many_alerts", entity_id=name, limit=MOST_ALERTS)
        serial = max((old.serial + 1 for old in self.alerts), default=0)
        self._show_alert(replace(alert, serial=serial), context)
        await self._async_finish_action(context)

    async def async_clear_alert(self, alert_id: str | None, context: Context | None) -> None:
        """Perform clear_alert."""
        self.clear_alert(alert_id)
        await self._async_finish_action(context)

    def _change_of(self, asked: Fields, context: Context | None, *also: Aspect) -> Change:
        """Return the change that an action's fields ask for.

        What is neither given nor changes goes on as it was. That holds for a call that gives
        nothing too, as core makes of a color for a single LED, unless it asks for no transition.
        """
        given = {*also, *[ASPECTS[key] for key in asked if key in ASPECTS]}
        span_s = asked.get(ATTR_TRANSITION)
        transition = Transition(self.settings[CONF_TRANSITION] if span_s is None else span_s)
        return Change(set(Aspect) if span_s == 0 and not given else given, transition, context)

    async def _async_finish_action(self, context: Context | None) -> None:
        """Wait for a change's frame, and have the states written even if the wait is cancelled."""
        affected = self._affected
        try:
            await self.async_wait_for_frame()
        finally:
            async_notify_listeners(affected, context)

    async def async_wait_for_frame(self) -> None:
        """Wait for this pass's frame on every chip that is there. Raise only if none takes it."""
        sent = [
            coordinator.batcher.async_submit_and_wait({})
            for chip in self.chips
            if (coordinator := chip.coordinator) and coordinator.data.error is None
        ]
        if not sent:
            await asyncio.sleep(0)  # The caller's next action must not count as the same call.
            return
        if len(sent) == 1:
            errors = [await sent[0]]
        else:  # A task that began later would miss the batch.
            errors = await asyncio.gather(*map(create_eager_task, sent))
        if errors[0] and all(errors):
            raise translated(HomeAssistantError, errors[0])
