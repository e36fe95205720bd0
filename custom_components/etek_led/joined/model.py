"""One light made of several. Its members hold the state, and its own is read from theirs."""

import asyncio
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, override

from homeassistant.components.light.const import ATTR_BRIGHTNESS, ATTR_EFFECT
from homeassistant.core import Context

from ..engine.clock import Clock
from ..engine.render.color import PROGRESS_DIGITS, kelvin_of, pixels_lit
from ..engine.render.light import Fixture, Kind, LightState
from ..lights.alerts import Alert
from ..lights.chip_handle import ChipHandle
from ..lights.chip_model import ChipLightModel
from ..lights.model import Change, Fields, LightModel
from ..lights.states import adapted, off_state
from ..patterns import ASPECTS, effect_text, pixels_of, turned_on, with_progress
from ..settings.light import LIGHT_DEFAULTS
from .parts_text import part_text, parts_text, read_parts


@dataclass(slots=True)
class _ActionCall:
    """The call that is changing a joined light or its members in this pass of the event loop."""

    context: Context
    before: LightState
    reached_joined: bool = False


class JoinedLightModel(LightModel):
    """A light made of several members, which hold its state.

    Since nothing is kept twice, whatever is done to a member leaves every state true.
    """

    def __init__(self, clock: Clock, save: Callable[[Mapping[str, Any]], None]) -> None:
        super().__init__(clock)
        self.fixture, self.settings = Fixture(Kind.RGB, ()), LIGHT_DEFAULTS
        self.last_state = LightState(on=True)
        """The state that it last showed as one light, and so comes back on with."""
        self.members: Sequence[ChipLightModel] = ()
        self.enabled_members: Sequence[ChipLightModel] = ()
        """The members that it drives. A disabled one keeps its pixels, and is only cleared."""
        self._first_pixels: dict[ChipLightModel, int] = {}
        """The first pixel of each enabled member."""
        self._save = save
        self._call: _ActionCall | None = None
        self._merged_from: object = None
        self._merged = (LightState(), True)

    def set_members(
        self, kind: Kind, members: Mapping[ChipLightModel, bool], settings: Mapping[str, Any]
    ) -> None:
        """Set the members, each with whether it is enabled."""
        self.settings, self.members, self._first_pixels, total = settings, list(members), {}, 0
        for member, enabled in members.items():
            if enabled:
                self._first_pixels[member] = total
            total += member.fixture.pixels
        self.enabled_members = list(self._first_pixels)
        fixtures = [member.fixture for member in members] or [Fixture(kind, ())]
        warm = max(fixture.warm_kelvin for fixture in fixtures)
        cold = min(fixture.cold_kelvin for fixture in fixtures)
        self.fixture = replace(fixtures[0], outputs=tuple(range(total * kind.width)))
        if warm < cold:
            self.fixture = replace(self.fixture, warm_kelvin=warm, cold_kelvin=cold)
        self.last_state = adapted(self.fixture, self.last_state)
        self._merged_from = None

    @property
    @override
    def state(self) -> LightState:
        return self._merged_state()[0]

    @property
    @override
    def alerts(self) -> Sequence[Alert]:
        return [alert for member in self.enabled_members for alert in member.alerts]

    @property
    @override
    def is_calibrating(self) -> bool:
        return any(member.is_calibrating for member in self.enabled_members)

    @property
    @override
    def chips(self) -> Collection[ChipHandle]:
        return dict.fromkeys(member.chip for member in self.enabled_members)

    @property
    @override
    def _affected(self) -> Sequence[LightModel]:
        """Return the enabled members.

        The coordinator listens to them, and has this light written once.
        """
        return self.enabled_members

    def state_before(self, context: Context | None) -> LightState:
        """Return the state as it was before a call that is under way."""
        return self._call.before if self._call and self._call.context is context else self.state

    def allows_member_change(self, context: Context | None) -> bool:
        """Tell whether a call may change a member by itself.

        Where one call, as to an area, reaches the joined light and its members in any order, the
        joined light has the last word.
        """
        return context is None or not self._call_of(context).reached_joined

    def _take_precedence(self, context: Context | None) -> None:
        """Keep the rest of a call from changing the members by themselves."""
        if context is not None:
            self._call_of(context).reached_joined = True

    def _call_of(self, context: Context) -> _ActionCall:
        if self._call is None or self._call.context is not context:
            self._call = _ActionCall(context, self.state)
            asyncio.get_running_loop().call_soon(self._end_call)
        return self._call

    def _end_call(self) -> None:
        self._call = None

    def update_last_state(self) -> LightState:
        """Keep the present state if it is uniform, and return what the light would come on with."""
        if self.is_uniform and self.state.on:
            self.last_state = self.state
        return self.last_state

    @property
    def is_uniform(self) -> bool:
        """Tell whether one state says all that the members show."""
        return self._merged_state()[1]

    @property
    @override
    def effect(self) -> str:
        if self.is_uniform:
            return effect_text(self.state)
        return parts_text((member.fixture, member.state) for member in self.members)

    @property
    @override
    def pixel_base(self) -> LightState:
        return self.state if self.is_uniform else self._with_pixels(self.state)

    @override
    def save_settings(self, settings: Mapping[str, Any]) -> None:
        self._save(settings)

    @override
    def _set_state(self, state: LightState, change: Change) -> None:
        self._set_parts(self.split_state(state), change)

    @override
    def _turn_on(self, asked: Fields, change: Change) -> None:
        self._set_parts(self._parts_when_on(asked), change)

    @override
    def _turn_off(self, change: Change) -> None:
        if self.state.on:
            self.last_state = self.state
        self._set_parts([replace(one.state, on=False) for one in self.enabled_members], change)

    def _set_parts(self, parts: Sequence[LightState], change: Change) -> None:
        self._take_precedence(change.context)
        for member, part in zip(self.enabled_members, parts, strict=True):
            member.set_target(part, change)

    @override
    def _flash(self, asked: Fields, span_s: float) -> None:
        members, parts = self.enabled_members, self._parts_when_on(asked)
        dark = None if len(members) == 1 else not (self.state.on or self.alerts)
        for member, part in zip(members, parts, strict=True):
            member.flash(part, span_s, dark=dark)

    @override
    def _show_alert(self, alert: Alert, context: Context | None) -> None:
        self._take_precedence(context)
        for member, part in zip(self.enabled_members, self.split_state(alert.state), strict=True):
            member.add_alert(replace(alert, state=replace(part, joined=True)))

    @override
    def clear_alert(self, alert_id: str | None) -> None:
        for member in self.members:
            member.clear_alert(alert_id)

    def split_state(self, state: LightState) -> list[LightState]:
        """Return each enabled member's part of a state: its pixels, or its share of progress."""
        state = replace(state, kelvin=kelvin_of(self.fixture, state), joined=bool(state.effect))
        if state.progress is not None:
            return [with_progress(state, share) for share in self._split_progress(state.progress)]
        return [
            replace(state, pixels=state.pixels[first : first + member.fixture.pixels])
            for member, first in self._first_pixels.items()
        ]

    def _split_progress(self, progress: float) -> Iterator[float]:
        """Return each enabled member's percentage. _with_patterns() does the reverse."""
        lit = pixels_lit(progress, self.fixture.pixels)
        for member, first in self._first_pixels.items():
            count = member.fixture.pixels
            yield min(max(lit - first, 0), count) * 100 / count

    def _parts_when_on(self, asked: Fields) -> list[LightState]:
        """Return each enabled member's state after a light.turn_on."""
        shown = [(member.fixture, member.state) for member in self.members]
        if ATTR_EFFECT in asked and (parts := read_parts(asked[ATTR_EFFECT], shown)):
            by_member = dict(zip(self.members, parts, strict=True))
            return [by_member[member] for member in self.enabled_members]
        parts = self.split_state(turned_on(self.fixture, self.state, asked))
        if self.is_uniform or (asked.keys() & ASPECTS) - {ATTR_BRIGHTNESS}:
            return parts
        return [  # Dimming leaves what the members were given apart.
            replace(own, brightness=asked.get(ATTR_BRIGHTNESS, own.brightness)) if own.on else part
            for own, part in zip((one.state for one in self.enabled_members), parts, strict=True)
        ]

    def _merged_state(self) -> tuple[LightState, bool]:
        states = [member.state for member in self._first_pixels]
        if states != self._merged_from:
            self._merged_from, self._merged = states, self._merge()
        return self._merged

    def _merge(self) -> tuple[LightState, bool]:
        """Return the state that the lit members show, or the nearest, and if it is uniform."""
        members = self.enabled_members
        if not (lit := [member for member in members if member.state.on]):
            return off_state(self.last_state, self.settings), True
        shown = [part_text(member.fixture, member.state) for member in lit]
        effect = next((member.state.effect for member in lit if member.state.joined), None)
        nearest = replace(
            lit[0].state.plain(),
            brightness=max(member.state.brightness for member in lit),
            kelvin=kelvin_of(lit[0].fixture, lit[0].state),
            effect=effect,
        )
        for state in (self.last_state, self._with_patterns(nearest)):
            parts = zip(members, self.split_state(state), strict=True)
            if shown == [
                part_text(member.fixture, part) for member, part in parts if member.state.on
            ]:
                return state, len(lit) == len(members)
        return nearest, False

    def _with_pixels(self, state: LightState) -> LightState:
        """Return a state with the colors of the members' pixels, end to end."""
        pixels = (pixels_of(member.fixture, member.state) for member in self.members)
        return replace(state, pixels=tuple(chain.from_iterable(pixels)))

    def _with_patterns(self, state: LightState) -> LightState:
        """Return a state with the members' patterns end to end, if all have the same sort."""
        members = self._first_pixels
        if all(member.state.pixels for member in members):
            return self._with_pixels(state)
        if all(member.state.progress is not None for member in members):
            lit = max(
                first + pixels_lit(progress, member.fixture.pixels) if progress else 0
                for member, first in members.items()
                for progress in [member.state.progress]
            )
            return replace(state, progress=round(lit * 100 / self.fixture.pixels, PROGRESS_DIGITS))
        return state
