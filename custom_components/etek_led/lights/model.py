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
from .alerts import MOST_ALERTS, Alert, ranked

if TYPE_CHECKING:
    from .chip_model import Lamp

type Listener = Callable[[Context | None], None]


@callback
def async_tell(lights: Iterable[Luminaire], context: Context | None = None) -> None:
    """Have the states of some lights written. A joined light's is written once for them all."""
    for listener in dict.fromkeys(one for light in lights for one in light.listeners):
        listener(context)


class Luminaire(ABC):
    """Does each thing to all its lamps in one pass of the event loop: one transfer a chip."""

    fixture: Fixture
    settings: Mapping[str, Any]

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.listeners: list[Listener] = []
        self.whole: Luminaire = self
        """The joined light that it is a member of, or else itself."""

    @property
    @abstractmethod
    def lamps(self) -> Sequence[Lamp]:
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
    def members(self) -> Sequence[Lamp]:
        """Return its lamps, with any that are disabled."""
        return self.lamps

    def admits(self, light: Luminaire, context: Context | None) -> bool:
        """Tell whether a call may change this light or one of its members."""
        return True

    @property
    def effect(self) -> str:
        """Return the effect attribute."""
        return effect_text(self.state)

    @property
    def canvas(self) -> LightState:
        """Return the state in which single pixels are changed."""
        return self.state

    @property
    def alert_ids(self) -> list[str]:
        """Return what covers it or a part of it, the highest first."""
        alerts = ranked(alert for lamp in self.lamps for alert in lamp.alerts)
        return list(dict.fromkeys(alert.alert_id for alert in alerts))

    def turned_on(self, asked: Mapping[str, Any]) -> list[LightState]:
        """Return each lamp's state after a light.turn_on."""
        return self.split(turned_on(self.fixture, self.state, asked))

    def turned_off(self) -> list[LightState]:
        """Return each lamp's state after a light.turn_off."""
        return [replace(lamp.state, on=False) for lamp in self.lamps]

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
            for lamp, state in zip(self.lamps, states, strict=True):
                lamp.aim(state, aspects, transition)
        await self._async_show(context)

    async def async_flash(self, looks: Sequence[LightState], span_s: float) -> None:
        """Blink."""
        lamps = self.lamps
        dark = None if len(lamps) == 1 else not (self.state.on or self.alert_ids)
        for lamp, look in zip(lamps, looks, strict=True):
            lamp.flash(look, span_s, dark=dark)
        await self.async_arrival()

    async def async_cover(self, alert: Alert, name: str, context: Context | None) -> None:
        """Add an alert, in the place of any with its ID."""
        if alert.alert_id not in (known := self.alert_ids) and len(known) >= MOST_ALERTS:
            raise EtekError("too_many_alerts", entity_id=name, limit=MOST_ALERTS)
        serial = max((old.serial + 1 for lamp in self.lamps for old in lamp.alerts), default=0)
        parts = self.parts_of(replace(alert, serial=serial))
        if self.whole.admits(self, context):
            for lamp, part in zip(self.lamps, parts, strict=True):
                others = (old for old in lamp.alerts if old.alert_id != alert.alert_id)
                lamp.cover(ranked([part, *others]))
        await self._async_show(context)

    async def async_uncover(self, alert_id: str | None, context: Context | None) -> None:
        """End one alert, or all."""
        for lamp in self.members:
            lamp.cover(alert for alert in lamp.alerts if alert_id not in {None, alert.alert_id})
        await self._async_show(context)

    async def _async_show(self, context: Context | None) -> None:
        """Write the states after a change, which stands even if its action is cancelled."""
        lamps = self.lamps
        try:
            await self.async_arrival()
        finally:
            async_tell(lamps, context)

    async def async_arrival(self) -> None:
        """Wait for this pass's frame on every chip that is there. Raise only if none takes it."""
        chips = {lamp.bank.chip: None for lamp in self.lamps}
        sent = [chip.async_deliver({}) for chip in chips if chip and chip.data.error is None]
        if not sent:
            await asyncio.sleep(0)  # The caller's next action must not count as the same call.
            return
        if len(sent) == 1:
            errors = [await sent[0]]
        else:  # A task that began later would miss the batch.
            errors = await asyncio.gather(*map(create_eager_task, sent))
        if errors[0] and all(errors):
            raise translated(HomeAssistantError, errors[0])
