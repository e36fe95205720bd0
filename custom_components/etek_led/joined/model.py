"""One light made of several. Its members hold the state, and its own is read from theirs."""

import asyncio
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, override

from homeassistant.core import Context, HomeAssistant

from ..engine.clock import Clock
from ..engine.render.light import Aspect, Fixture, Kind, LightState
from ..lights.alert_model import Caller
from ..lights.alerts import Alert
from ..lights.chip_handle import ChipHandle
from ..lights.chip_model import ChipLightModel
from ..lights.model import Change, Fields, LightModel, Pattern
from ..lights.states import adapted
from ..settings.light import LIGHT_DEFAULTS
from .member_states import MemberStates, Parts
from .overlap import Overlap, Write

type _Rank = tuple[int, int, str]
"""An alert's priority, serial number and ID."""


def _joined_fixture(kind: Kind, members: Collection[ChipLightModel]) -> Fixture:
    """Return the fixture of some lights end to end, with the temperatures that all can show."""
    fixtures = [member.fixture for member in members] or [Fixture(kind, ())]
    fixture = replace(
        fixtures[0].with_pixels(sum(one.pixels for one in fixtures)),
        mixes_kelvin=all(one.mixes_kelvin for one in fixtures),
    )
    warm = max(one.warm_kelvin for one in fixtures)
    cold = min(one.cold_kelvin for one in fixtures)
    return replace(fixture, warm_kelvin=warm, cold_kelvin=cold) if warm < cold else fixture


class JoinedLightModel(LightModel):
    """A light made of several members, which hold its state.

    It only reads from them, so whatever is done to a member leaves every state true.
    """

    def __init__(
        self, hass: HomeAssistant, clock: Clock, save: Callable[[Mapping[str, Any]], None]
    ) -> None:
        super().__init__(hass, clock)
        self._save = save
        self._overlaps: dict[str, Overlap] = {}
        """The overlaps that are open, by their context's ID."""
        self.set_members(Kind.RGB, {}, LIGHT_DEFAULTS, LightState(on=True))

    def set_members(
        self,
        kind: Kind,
        members: Mapping[ChipLightModel, bool],
        settings: Mapping[str, Any],
        last_state: LightState,
    ) -> None:
        """Set the members, each with whether it is enabled. A disabled one keeps its pixels."""
        self.settings, self.fixture = settings, _joined_fixture(kind, members)
        last_state = adapted(self.fixture, last_state)
        self._states = MemberStates(self.fixture, settings, members, last_state)
        self._chips = dict.fromkeys(member.chip for member in self.enabled_members)
        self._ranks: dict[ChipLightModel, list[_Rank]] = {one: [] for one in self.enabled_members}
        self._rank_counts = Counter[_Rank]()
        self._calibrating: set[ChipLightModel] = set()
        self._with_dismissed: set[ChipLightModel] = set()
        self._changed = set(members)

    def member_changed(self, member: ChipLightModel) -> None:
        """Take note of a member's new state, alerts or calibration."""
        self._changed.add(member)

    def _read_members(self) -> MemberStates:
        """Read the members that have changed, and return all their states."""
        states = self._states
        while self._changed:
            member = self._changed.pop()
            if member.state is not states[member]:
                states[member] = member.state
            if (old := self._ranks.get(member)) is None:
                continue
            new = [(alert.priority, alert.serial, alert.alert_id) for alert in member.alerts]
            if new != old:
                self._ranks[member] = new
                self._rank_counts.update(new)
                self._rank_counts -= Counter(old)
            (self._calibrating.add if member.is_calibrating else self._calibrating.discard)(member)
            (self._with_dismissed.add if member.dismissed else self._with_dismissed.discard)(member)
        return states

    @property
    def members(self) -> Sequence[ChipLightModel]:
        """Return all members."""
        return self._states.members

    @property
    def enabled_members(self) -> Sequence[ChipLightModel]:
        """Return the members that it drives. The others are only cleared."""
        return self._states.enabled_members

    @property
    def last_state(self) -> LightState:
        """Return the state that it last showed as one light, and so comes back on with."""
        return self._states.last_state

    def update_last_state(self) -> LightState:
        """Keep the present state if it is uniform, and return what the light would come on with."""
        states = self._read_members()
        if states.is_uniform and states.state.on:
            states.last_state = states.state
        return states.last_state

    @property
    @override
    def state(self) -> LightState:
        return self._read_members().state

    @property
    @override
    def effect(self) -> str:
        return self._read_members().effect

    @property
    @override
    def alerts(self) -> Sequence[Alert]:
        return [alert for member in self.enabled_members for alert in member.alerts]

    @property
    @override
    def alert_ids(self) -> list[str]:
        self._read_members()
        return list(dict.fromkeys(rank[-1] for rank in sorted(self._rank_counts, reverse=True)))

    @property
    @override
    def dismissed_ids(self) -> list[str]:
        self._read_members()
        return sorted({one for member in self._with_dismissed for one in member.dismissed})

    @property
    @override
    def is_calibrating(self) -> bool:
        self._read_members()
        return bool(self._calibrating)

    @property
    @override
    def chips(self) -> Collection[ChipHandle]:
        return self._chips

    @property
    @override
    def _affected(self) -> Sequence[LightModel]:
        """Return the enabled members.

        The coordinator listens to them, and has this light written once.
        """
        return self.enabled_members

    @override
    def save_settings(self, settings: Mapping[str, Any]) -> None:
        self._save(settings)

    def overlap_of(self, context: Context | None) -> Overlap | None:
        """Return the overlap of a context, if one is open."""
        return self._overlaps.get(context.id) if context else None

    def open_overlap(self, context: Context | None) -> Overlap:
        """Return the overlap that an action in a context is part of."""
        context = context or Context()
        if (overlap := self._overlaps.get(key := context.id)) is None:
            overlap = self._overlaps[key] = Overlap(
                self._hass, context, self._read_members, lambda: self._overlaps.pop(key)
            )
        return overlap

    @override
    def _overlap_end(self, context: Context | None) -> asyncio.Future[None] | None:
        return overlap.end if (overlap := self.overlap_of(context)) else None

    @override
    def state_for(self, context: Context | None) -> LightState:
        overlap = self.overlap_of(context)
        return overlap.read_before(lambda states: states.state) if overlap else self.state

    @override
    def _turn_on(self, asked: Fields, change: Change) -> None:
        self._write(lambda states: states.parts_when_on(asked), change)

    @override
    def _turn_off(self, change: Change) -> None:
        if (state := self.state_for(change.caller.context)).on:
            self._states.last_state = state
        self._write(MemberStates.parts_when_off, change)

    @override
    def _show_pattern(self, pattern: Pattern, change: Change) -> None:
        def write(states: MemberStates) -> Parts:
            parts = states.split_state(pattern(states.state, states.pixel_base))
            return {one: part for one, part in parts.items() if one not in change.caller.excluded}

        self._write(write, change, Aspect.EFFECT)

    def _write(self, write: Write, change: Change, *also: Aspect) -> None:
        overlap = self.open_overlap(change.caller.context)
        overlap.write_joined(write, change, {*change.aspects, *also})

    @override
    def _flash(self, asked: Fields, span_s: float) -> None:
        parts = self._read_members().parts_when_on(asked)
        dark = None if len(parts) == 1 else not (self.state.on or self.alerts)
        for member, part in parts.items():
            member.flash(part, span_s, dark=dark)

    @override
    def _show_alert(self, alert: Alert, now: float, caller: Caller) -> None:
        self.open_overlap(caller.context).joined_alerts.add(alert.alert_id)
        for member, part in self._states.split_alert(alert).items():
            if member in caller.excluded:
                continue
            if part.covers_any(member.fixture):
                member.add_alert(part, now)
            else:
                member.clear_alert(alert.alert_id)

    @override
    def dismiss(self, *alert_ids: str) -> None:
        for member in self.members:
            member.dismiss(*alert_ids)

    @override
    def _clear_alert(self, alert_id: str | None, caller: Caller) -> None:
        """End one alert, or all but those that members are given together with this call."""
        overlap = self.open_overlap(caller.context)
        if alert_id is not None:
            overlap.joined_alerts.add(alert_id)
        for member in self.members:
            if member not in caller.excluded:
                new = () if alert_id else overlap.member_alerts.get(member, ())
                member.clear_alert(alert_id, but=new)
