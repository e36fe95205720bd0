"""The base class of all that takes alerts: a light, an indicator, or a display's digits."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Callable, Collection, Container, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from homeassistant.core import CALLBACK_TYPE, Context, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util.async_ import create_eager_task

from ..engine.clock import Clock
from ..engine.errors import EtekError
from ..engine.render.light import Fixture
from ..errors import translated
from .alerts import MOST_ALERTS, UNNAMED, Alert, by_priority
from .chip_handle import ChipHandle
from .senders import sender_of

type Listener = Callable[[Context | None], None]


class Caller(NamedTuple):
    """Whom an action is performed for."""

    context: Context | None
    excluded: Container[AlertModel] = ()
    """The lights that the call leaves alone, even as members of a joined light."""


@callback
def async_notify_listeners(models: Iterable[AlertModel], context: Context | None = None) -> None:
    """Have the states of some models written. A listener that they share is called once."""
    for listener in dict.fromkeys(one for model in models for one in model.listeners):
        listener(context)


async def async_dismiss(models: Iterable[AlertModel], caller: Caller) -> None:
    """Dismiss the alerts of some models, in one frame a chip."""
    covered = (model.async_dismiss(caller) for model in models if model.alerts)
    for error in filter(None, await asyncio.gather(*covered, return_exceptions=True)):
        raise error


class AlertModel(ABC):
    """Something that alerts can cover, and the actions that show and end them.

    An action makes its whole change in one pass of the event loop, which is one transfer a chip,
    and then waits for that frame. The change stands even if the chip cannot be reached.
    """

    fixture: Fixture

    def __init__(self, hass: HomeAssistant, clock: Clock) -> None:
        self._hass, self.clock = hass, clock
        self.listeners: list[Listener] = []

    @property
    @abstractmethod
    def alerts(self) -> Sequence[Alert]:
        """Return the alerts on any of the pixels."""

    @property
    @abstractmethod
    def dismissed_ids(self) -> list[str]:
        """Return the IDs of the dismissed alerts that would still show otherwise."""

    @property
    @abstractmethod
    def chips(self) -> Collection[ChipHandle]:
        """Return the chips that show it."""

    @abstractmethod
    def _show_alert(self, alert: Alert, now: float, caller: Caller) -> None:
        """Add an alert that begins at a moment, in the place of any with its ID."""

    @abstractmethod
    def _clear_alert(self, alert_id: str | None, caller: Caller) -> None:
        """End one alert, or all."""

    @abstractmethod
    def dismiss(self, *alert_ids: str) -> None:
        """End the alerts with some IDs, or all. Those with a while_on entity are remembered."""

    def _overlap_end(self, context: Context | None) -> asyncio.Future[None] | None:
        """Return the end of the actions that overlap with one in a context, if any can."""
        return None

    @property
    def _affected(self) -> Sequence[AlertModel]:
        """Return the models whose listeners are notified after an action on this one."""
        return (self,)

    @property
    def alert_ids(self) -> list[str]:
        """Return the IDs of the alerts, the highest first."""
        return [one.alert_id for one in by_priority(self.alerts) if one.alert_id != UNNAMED]

    @callback
    def async_listen(self, listener: Listener) -> CALLBACK_TYPE:
        """Call a function whenever the state is to be written."""
        self.listeners.append(listener)
        return lambda: self.listeners.remove(listener)

    async def async_show_alert(self, alert: Alert, now: float, name: str, caller: Caller) -> None:
        """Add an alert that begins at a moment, in the place of any with its ID.

        The name is the entity's, for errors.
        """
        known = self.alert_ids
        if len(known) >= MOST_ALERTS and alert.alert_id not in {*known, UNNAMED}:
            raise EtekError("too_many_alerts", entity_id=name, limit=MOST_ALERTS)
        serial = max((old.serial + 1 for old in self.alerts), default=0)
        sender = sender_of(self._hass, caller.context)
        self._show_alert(replace(alert, serial=serial, sender=sender), now, caller)
        await self._async_finish_action(caller)

    async def async_clear_alert(self, alert_id: str | None, caller: Caller) -> None:
        """Perform clear_alert."""
        self._clear_alert(alert_id, caller)
        await self._async_finish_action(caller)

    async def async_dismiss(self, caller: Caller, *alert_ids: str) -> None:
        """Dismiss the alerts with some IDs, or all."""
        self.dismiss(*alert_ids)
        await self._async_finish_action(caller)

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
