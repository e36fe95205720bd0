"""What a light entity stands for: one lamp, or several that are joined."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from homeassistant.core import CALLBACK_TYPE, Context, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util.async_ import create_eager_task

from ..const import CONF_TRANSITION
from ..engine.clock import Clock
from ..engine.errors import EtekError
from ..engine.render.light import Aspect, Fixture, LightState, Transition
from ..errors import translated
from ..patterns import effect_text, turned_on
from .alerts import MOST_ALERTS, Alert, by_priority

if TYPE_CHECKING:
    from .chip_model import ChipLightModel

type Listener = Callable[[Context | None], None]


@callback
def async_notify_listeners(lights: Iterable[LightModel], context: Context | None = None) -> None:
    """Have the states of some lights written. A joined light's is written once for them all."""
    for listener in dict.fromkeys(one for light in lights for one in light.listeners):
        listener(context)


class LightModel(ABC):
    """Does each thing to all its lamps in one pass of the event loop: one transfer a chip."""

    fixture: Fixture
    settings: Mapping[str, Any]

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.listeners: list[Listener] = []
        self.whole: LightModel = self
        """The joined light that it is a member of, or else itself."""

    @property
    @abstractmethod
    def lights(self) -> Sequence[ChipLightModel]:
        """Return the lamps that it drives."""

    @property
    @abstractmethod
    def state(self) -> LightState:
        """Return its target."""

    @abstractmethod
    def split(self, state: LightState) -> list[LightState]:
        """Return each lamp's part of a state."""

    @abstractmethod
    def save(self, settings: Mapping[str, Any]) -> None:
        """Change some of its settings."""

    @property
    def members(self) -> Sequence[ChipLightModel]:
        """Return its lamps, with any that are disabled."""
        return self.lights

    def admits(self, light: LightModel, context: Context | None) -> bool:
        """Tell whether a call may change this light or one of its members."""
        return True

    @property
    def effect(self) -> str:
        """Return the effect attribute."""
        return effect_text(self.state)

    @property
    def pixel_base(self) -> LightState:
        """Return the state in which single pixels are changed."""
        return self.state

    @property
    def alert_ids(self) -> list[str]:
        """Return what covers it or a part of it, the highest first."""
        alerts = by_priority(alert for light in self.lights for alert in light.alerts)
        return list(dict.fromkeys(alert.alert_id for alert in alerts))

    def turned_on(self, asked: Mapping[str, Any]) -> list[LightState]:
        """Return each lamp's state after a light.turn_on."""
        return self.split(turned_on(self.fixture, self.state, asked))

    def turned_off(self) -> list[LightState]:
        """Return each lamp's state after a light.turn_off."""
        return [replace(light.state, on=False) for light in self.lights]

    def parts_of(self, alert: Alert) -> list[Alert]:
        """Return each lamp's part of an alert."""
        return [replace(alert, state=part) for part in self.split(alert.state)]

    @callback
    def async_listen(self, listener: Listener) -> CALLBACK_TYPE:
        """Call a function whenever the state is to be written."""
        self.listeners.append(listener)
        return lambda: self.listeners.remove(listener)

    async def async_aim(
        self,
        states: Sequence[LightState],
        given: Collection[Aspect],
        span_s: float | None,
        context: Context | None,
    ) -> None:
        """Give each lamp a new target. It stands even if the chip cannot be reached.

        What was neither given nor changes goes on as it was. That holds for a call that gives
        nothing too, as core makes of a colour for a single LED, unless it asks for no transition.
        """
        transition = Transition(self.settings[CONF_TRANSITION] if span_s is None else span_s)
        aspects = set(Aspect if span_s == 0 and not given else given)
        if self.whole.admits(self, context):
            for light, state in zip(self.lights, states, strict=True):
                light.set_target(state, aspects, transition)
        await self._async_show(context)

    async def async_flash(self, looks: Sequence[LightState], span_s: float) -> None:
        """Blink."""
        lights = self.lights
        dark = None if len(lights) == 1 else not (self.state.on or self.alert_ids)
        for light, look in zip(lights, looks, strict=True):
            light.flash(look, span_s, dark=dark)
        await self.async_wait_for_frame()

    async def async_cover(self, alert: Alert, name: str, context: Context | None) -> None:
        """Add an alert, in the place of any with its ID."""
        if alert.alert_id not in (known := self.alert_ids) and len(known) >= MOST_ALERTS:
            raise EtekError("too_many_alerts", entity_id=name, limit=MOST_ALERTS)
        serial = max((old.serial + 1 for light in self.lights for old in light.alerts), default=0)
        parts = self.parts_of(replace(alert, serial=serial))
        if self.whole.admits(self, context):
            for light, part in zip(self.lights, parts, strict=True):
                others = (old for old in light.alerts if old.alert_id != alert.alert_id)
                light.cover(by_priority([part, *others]))
        await self._async_show(context)

    async def async_uncover(self, alert_id: str | None, context: Context | None) -> None:
        """End one alert, or all."""
        for light in self.members:
            light.cover(alert for alert in light.alerts if alert_id not in {None, alert.alert_id})
        await self._async_show(context)

    async def _async_show(self, context: Context | None) -> None:
        """Write the states after a change, which stands even if its action is cancelled."""
        lights = self.lights
        try:
            await self.async_wait_for_frame()
        finally:
            async_notify_listeners(lights, context)

    async def async_wait_for_frame(self) -> None:
        """Wait for this pass's frame on every chip that is there. Raise only if none takes it."""
        chips = {light.chip_lights.chip: None for light in self.lights}
        sent = [
            chip.async_submit_and_wait({}) for chip in chips if chip and chip.data.error is None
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
