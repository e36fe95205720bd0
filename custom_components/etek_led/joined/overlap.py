"""Puts actions in order that reach a joined light and its members together.

One call to an area, a label or a scene arrives as an action for each entity, in any order, and a
light group hands its own on later still. The branches of a `parallel:` have no order either.
"""

import asyncio
from collections.abc import Callable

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

_HANDING_ON = {Platform.LIGHT, Platform.SCENE, HOMEASSISTANT_DOMAIN}
"""The domains whose calls core hands on to lights, in tasks that the event loop runs in order."""
_HAND_ON_PASSES = 2
"""How many passes of the event loop that takes at most, until the next call or the light."""
_MOST_PASSES = 100


class Overlap:
    """The actions of one context that are under way together, on a joined light and its members.

    The result is as if the members' came first and the joined light's last. Each action is applied
    as it arrives, except for a member's that comes after the joined light's: that is put in at the
    end, where the joined light's are done again.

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
        self.end: asyncio.Future[bool] = hass.loop.create_future()
        self.alert_ids: set[str] = set()
        self._loop, self._context, self._states, self._on_end = hass.loop, context, states, on_end
        self._before: dict[ChipLightModel, LightState] = {}
        """The earlier states of the members that came before the joined light."""
        self._restyled: set[ChipLightModel] = set()
        """Those of them that were given a color or an effect."""
        self._start: MemberStates | None = None
        """The states that the joined light's first write starts from."""
        self._was_on = True
        self._writes: list[Write] = []
        self._given: dict[ChipLightModel, tuple[LightState, Change]] = {}
        self._late: dict[ChipLightModel, Change] = {}
        self._passes, self._last_pass = 0, _HAND_ON_PASSES
        self._stop_listening = hass.bus.async_listen(EVENT_CALL_SERVICE, self._async_called)
        hass.loop.call_soon(self._async_next_pass)

    def joined_state(self) -> LightState:
        """Return the joined light's state without what its members were given by themselves."""
        return (self._states() if self._writes else self._states_before()).state

    def member_state(self, member: ChipLightModel) -> LightState:
        """Return a member's state without what the joined light has given it."""
        return self._start[member] if self._start and member in self._start else member.state

    def _states_before(self) -> MemberStates:
        states = self._states().copy()
        for member, state in self._before.items():
            if member in states:
                states[member] = state
        return states

    def _counts(self, change: Change) -> bool:
        """Tell whether the joined light builds on a member's change.

        From off it comes on as it last was, and not as its members did when they were only lit.
        """
        return self._was_on or bool(change.aspects - {Aspect.BRIGHTNESS})

    def write_member(self, member: ChipLightModel, update: Update, change: Change) -> None:
        """Change a member's target, as if before the joined light's."""
        if self._start is None or member not in self._given:
            state = update(member.state)
            self._before.setdefault(member, member.state)
            if change.aspects - {Aspect.BRIGHTNESS}:
                self._restyled.add(member)
            member.set_target(state, change)
            return
        state = member.showable(update(self._start[member]))
        if self._counts(change):
            self._start[member], self._late[member] = state, change

    def write_joined(self, write: Write, change: Change) -> None:
        """Change the joined light's target."""
        states, start = self._states(), self._start
        if start is None:
            start = self._states_before()
            self._was_on = start.state.on
            for member in self._before if self._was_on else self._restyled:
                if member in start:
                    start[member] = member.state
            states = states if self._was_on else start.copy()
        for member, part in write(states).items():
            member.set_target(part, change)
            self._given[member] = (member.state, change)
        self._start = start
        self._writes.append(write)

    @callback
    def _async_called(self, event: Event) -> None:
        if event.context == self._context and event.data[ATTR_DOMAIN] in _HANDING_ON:
            # Its tasks come after this overlap's own turn in each pass.
            self._last_pass = min(self._passes + _HAND_ON_PASSES + 1, _MOST_PASSES)

    @callback
    def _async_next_pass(self) -> None:
        self._passes += 1
        if self._passes < self._last_pass:
            self._loop.call_soon(self._async_next_pass)
            return
        self._stop_listening()
        self._on_end()
        changed = False
        try:
            if self._start and self._late:
                changed = self._write_again(self._start)
        finally:
            self.end.set_result(changed)

    def _write_again(self, states: MemberStates) -> bool:
        """Do the joined light's writes on top of the late ones, and tell if that is a change."""
        changed = False
        for write in self._writes:
            for member, part in write(states).items():
                states[member] = member.showable(part)
        for member, (given, change) in self._given.items():
            # What another context has written meanwhile is newer.
            if member.state is given and member in states and states[member] != given:
                member.set_target(states[member], self._late.get(member, change))
                changed = True
        return changed
