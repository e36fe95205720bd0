"""Settles actions that reach a joined light and its members together.

One call to an area, a label or a scene arrives as an action for each entity, in any order, and a
light group hands its own on later still. The branches of a `parallel:` have no order either.
"""

import asyncio
from collections.abc import Callable
from dataclasses import replace

from homeassistant.const import ATTR_DOMAIN, EVENT_CALL_SERVICE, Platform
from homeassistant.core import (
    DOMAIN as HOMEASSISTANT_DOMAIN,
    Context,
    Event,
    HomeAssistant,
    callback,
)

from ..engine.render.light import Aspect, LightState
from ..lights.chip_model import ChipLightModel
from ..lights.model import Change
from ..lights.parent import Update
from .member_states import MemberStates, Parts

type Write = Callable[[MemberStates], Parts]
"""A change of a joined light's target, as a function of its members' states."""

_FIELDS = {
    Aspect.BRIGHTNESS: ("brightness",),
    Aspect.COLOR: ("color", "kelvin"),
    Aspect.EFFECT: ("effect", "joined", "pixels", "progress"),
}
"""What an action sets in a state by giving each aspect."""

_HANDING_ON = {Platform.LIGHT, Platform.SCENE, HOMEASSISTANT_DOMAIN}
"""The domains whose calls core hands on to lights."""
_QUIET_PASSES = 6
"""The passes of the event loop without such a call that end an overlap.

Core takes one for each group or `parallel:`, and up to three for scenes.
"""
_MOST_PASSES = 100


class Overlap:
    """The actions of one context that are under way together, on a joined light and its members.

    The joined light's action has the result that it would have had alone. Of a member's own, only
    what that one does not give is kept, whichever of them came first.

    It ends when core has stopped handing on calls for lights. None of its actions returns before
    that, so an action that has waited for another is never in the same overlap.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        context: Context,
        states: Callable[[], MemberStates],
        on_end: Callable[[], object],
    ) -> None:
        self.end: asyncio.Future[None] = hass.loop.create_future()
        self.joined_alerts: set[str] = set()
        self.member_alerts: dict[ChipLightModel, set[str]] = {}
        self._loop, self._context, self._states, self._on_end = hass.loop, context, states, on_end
        self._before: Parts = {}
        """The earlier states of the members that have come, until the joined light does."""
        self._member_writes: dict[ChipLightModel, list[tuple[Update, Change]]] = {}
        self._reached: set[ChipLightModel] = set()
        self._given: set[Aspect] = set()
        """What the joined light's actions have given the members that they reached."""
        self._passes, self._last_pass = 0, _QUIET_PASSES
        self._stop_listening = hass.bus.async_listen(EVENT_CALL_SERVICE, self._async_called)
        hass.loop.call_soon(self._async_next_pass)

    def read_before[T](self, read: Callable[[MemberStates], T]) -> T:
        """Read the members' states without what they have been given by themselves."""
        states = self._states()
        changed = [member for member in self._before if member in states]
        try:
            for member in changed:
                states[member] = self._before[member]
            return read(states)
        finally:
            for member in changed:
                states[member] = member.state

    def write_member(self, member: ChipLightModel, update: Update, change: Change) -> None:
        """Change a member's target, as far as the joined light leaves room."""
        state = update(member.state)  # This raises for a mistake, even if it is to give way.
        self._member_writes.setdefault(member, []).append((update, change))
        if member not in self._reached:
            self._before.setdefault(member, member.state)
            member.set_target(state, change)
        elif (state := self._kept(member.state, update, change)) is not member.state:
            member.set_target(state, change._replace(aspects=change.aspects - self._given))

    def write_joined(self, write: Write, change: Change, gives: set[Aspect]) -> None:
        """Change the joined light's target, with the last word in some aspects."""
        parts = self.read_before(write)
        self._before = {}
        self._reached.update(parts)
        self._given |= gives
        for member, part in parts.items():
            state = part
            for member_write in self._member_writes.get(member, ()):
                state = self._kept(state, *member_write)
            member.set_target(state, change)

    def _kept(self, part: LightState, update: Update, change: Change) -> LightState:
        """Return a member's part with what is kept of its own action, which never switches it."""
        if not (part.on and change.aspects - self._given and (state := update(part)).on):
            return part
        fields = (field for aspect in self._given for field in _FIELDS[aspect])
        return replace(state, **{field: getattr(part, field) for field in fields})

    @callback
    def _async_called(self, event: Event) -> None:
        if event.context == self._context and event.data[ATTR_DOMAIN] in _HANDING_ON:
            self._last_pass = min(self._passes + _QUIET_PASSES, _MOST_PASSES)

    @callback
    def _async_next_pass(self) -> None:
        self._passes += 1
        if self._passes < self._last_pass:
            self._loop.call_soon(self._async_next_pass)
            return
        self._stop_listening()
        self._on_end()
        self.end.set_result(None)
