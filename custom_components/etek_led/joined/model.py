"""One light made of several. Its members hold the state, and its own is read from theirs."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, override

from homeassistant.components.light.const import ATTR_BRIGHTNESS, ATTR_EFFECT
from homeassistant.core import Context

from ..engine.clock import Clock
from ..engine.render.color import PROGRESS_DIGITS, kelvin_of, pixels_lit
from ..engine.render.light import Fixture, Kind, LightState
from ..lights.alerts import Alert
from ..lights.chip_model import ChipLightModel, fitted, off_state
from ..lights.model import LightModel
from ..patterns import ASPECTS, effect_text, pixels_of, with_progress
from ..settings.led_chip import LIGHT_DEFAULTS
from .parts_text import part_text, parts_text, read_parts


@dataclass(slots=True)
class _Call:
    """The call that is changing a joined light or its members in this pass of the event loop."""

    context: Context
    before: LightState
    reached_whole: bool = False


class JoinedLightModel(LightModel):
    """Since nothing is kept twice, whatever is done to a member leaves every state true."""

    def __init__(self, clock: Clock, save: Callable[[Mapping[str, Any]], None]) -> None:
        super().__init__(clock)
        self.fixture, self.settings = Fixture(Kind.RGB, ()), LIGHT_DEFAULTS
        self.last = LightState(on=True)
        """What it last showed as one light, and so comes back on with."""
        self._members: Sequence[ChipLightModel] = ()
        self._firsts: dict[ChipLightModel, int] = {}
        self._save = save
        self._call: _Call | None = None
        self._read_from: object = None
        self._reading = (LightState(), True)

    def set_members(
        self, kind: Kind, members: Mapping[ChipLightModel, bool], settings: Mapping[str, Any]
    ) -> None:
        """Take the members, each with whether it may be driven."""
        self.settings, self._members, self._firsts, total = settings, list(members), {}, 0
        for light, driven in members.items():
            if driven:
                self._firsts[light] = total
            total += light.fixture.pixels
        fixtures = [light.fixture for light in members] or [Fixture(kind, ())]
        warm = max(fixture.warm_kelvin for fixture in fixtures)
        cold = min(fixture.cold_kelvin for fixture in fixtures)
        self.fixture = replace(fixtures[0], outputs=tuple(range(total * kind.width)))
        if warm < cold:
            self.fixture = replace(self.fixture, warm_kelvin=warm, cold_kelvin=cold)
        self.last = fitted(self.fixture, self.last)
        self._read_from = None

    @property
    @override
    def lights(self) -> Sequence[ChipLightModel]:
        return list(self._firsts)

    @property
    @override
    def members(self) -> Sequence[ChipLightModel]:
        return self._members

    @property
    @override
    def state(self) -> LightState:
        return self._read()[0]

    def state_before(self, context: Context | None) -> LightState:
        """Return the state as it was before a call that is under way."""
        return self._call.before if self._call and self._call.context is context else self.state

    @override
    def admits(self, light: LightModel, context: Context | None) -> bool:
        """Have the last word where one call, as to an area, reaches members too, in any order."""
        if context is None:
            return True
        if self._call is None or self._call.context is not context:
            self._call = _Call(context, self.state)
            asyncio.get_running_loop().call_soon(self._end_call)
        self._call.reached_whole |= light is self
        return light is self or not self._call.reached_whole

    def _end_call(self) -> None:
        self._call = None

    def update_last(self) -> LightState:
        """Note what it shows, if that is one light, and return what it would come on with."""
        if self.is_uniform and self.state.on:
            self.last = self.state
        return self.last

    @property
    def is_uniform(self) -> bool:
        """Tell whether the state says all that the members show."""
        return self._read()[1]

    @property
    @override
    def effect(self) -> str:
        if self.is_uniform:
            return effect_text(self.state)
        return parts_text((light.fixture, light.state) for light in self.members)

    @property
    @override
    def pixel_base(self) -> LightState:
        return self.state if self.is_uniform else self._with_pixels(self.state)

    @override
    def save(self, settings: Mapping[str, Any]) -> None:
        self._save(settings)

    @override
    def split(self, state: LightState) -> list[LightState]:
        state = replace(state, kelvin=kelvin_of(self.fixture, state), joined=bool(state.effect))
        parts = []
        for light, first in self._firsts.items():
            count = light.fixture.pixels
            if state.progress is None:
                parts.append(replace(state, pixels=state.pixels[first : first + count]))
            else:
                lit = pixels_lit(state.progress, self.fixture.pixels) - first
                parts.append(with_progress(state, min(max(lit, 0), count) * 100 / count))
        return parts

    @override
    def parts_of(self, alert: Alert) -> list[Alert]:
        parts = super().parts_of(alert)
        return [replace(part, state=replace(part.state, joined=True)) for part in parts]

    @override
    def turned_on(self, asked: Mapping[str, Any]) -> list[LightState]:
        lights, members = self.lights, [(light.fixture, light.state) for light in self.members]
        if ATTR_EFFECT in asked and (parts := read_parts(asked[ATTR_EFFECT], members)):
            by_lamp = dict(zip(self.members, parts, strict=True))
            return [by_lamp[light] for light in lights]
        states = super().turned_on(asked)
        if self.is_uniform or (asked.keys() & ASPECTS) - {ATTR_BRIGHTNESS}:
            return states
        return [  # Dimming leaves what the members were given apart.
            replace(own, brightness=asked.get(ATTR_BRIGHTNESS, own.brightness)) if own.on else state
            for own, state in zip((light.state for light in lights), states, strict=True)
        ]

    @override
    def turned_off(self) -> list[LightState]:
        if self.state.on:
            self.last = self.state
        return super().turned_off()

    def _read(self) -> tuple[LightState, bool]:
        states = [light.state for light in self._firsts]
        if states != self._read_from:
            self._read_from, self._reading = states, self._merge()
        return self._reading

    def _merge(self) -> tuple[LightState, bool]:
        """Return the one state that the lit members show, or else the nearest, and if it is all."""
        lights = self.lights
        if not (lit := [light for light in lights if light.state.on]):
            return off_state(self.last, self.settings), True
        shown = [part_text(light.fixture, light.state) for light in lit]
        effect = next((light.state.effect for light in lit if light.state.joined), None)
        nearest = replace(
            lit[0].state.plain(),
            brightness=max(light.state.brightness for light in lit),
            kelvin=kelvin_of(lit[0].fixture, lit[0].state),
            effect=effect,
        )
        for state in (self.last, self._with_patterns(nearest)):
            parts = zip(lights, self.split(state), strict=True)
            if shown == [part_text(light.fixture, part) for light, part in parts if light.state.on]:
                return state, len(lit) == len(lights)
        return nearest, False

    def _with_pixels(self, state: LightState) -> LightState:
        """Return a state with the colours of the members' pixels, end to end."""
        pixels = (pixels_of(light.fixture, light.state) for light in self.members)
        return replace(state, pixels=tuple(chain.from_iterable(pixels)))

    def _with_patterns(self, state: LightState) -> LightState:
        """Return a state with the members' patterns end to end, if all have the same sort."""
        lights = self._firsts
        if all(light.state.pixels for light in lights):
            return self._with_pixels(state)
        if all(light.state.progress is not None for light in lights):
            lit = max(
                first + pixels_lit(progress, light.fixture.pixels) if progress else 0
                for light, first in lights.items()
                for progress in [light.state.progress]
            )
            return replace(state, progress=round(lit * 100 / self.fixture.pixels, PROGRESS_DIGITS))
        return state
