"""The states of a joined light's members: what they add up to, and how a change is split."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, chain, compress
from typing import Any

from homeassistant.components.light.const import ATTR_BRIGHTNESS, ATTR_EFFECT

from ..engine.render.color import PROGRESS_DIGITS, kelvin_of, mix_of, pixels_lit
from ..engine.render.light import Fixture, LightState
from ..lights.alerts import Alert
from ..lights.chip_model import ChipLightModel
from ..lights.model import Fields
from ..lights.states import off_state
from ..patterns import ASPECTS, effect_text, pixels_of, turned_on, with_progress
from .parts_text import part_text, parts_text, read_parts

type Parts = dict[ChipLightModel, LightState]
"""A state for each enabled member."""


class MemberStates:
    """A state for each member of a joined light.

    What merging needs of each is kept in plain lists, so that a change to one member calls for no
    work in Python on the others.
    """

    def __init__(
        self,
        fixture: Fixture,
        settings: Mapping[str, Any],
        members: Mapping[ChipLightModel, bool],
        last_state: LightState,
    ) -> None:
        self._fixture, self._settings, self._last_state = fixture, settings, last_state
        self.members, self._enabled = list(members), list(members.values())
        self.enabled_members = list(compress(self.members, self._enabled))
        self._index = {member: at for at, member in enumerate(members)}
        self._first_pixels = [0, *accumulate(member.fixture.pixels for member in members)]
        count = len(members)
        self._states, self._texts = [LightState()] * count, [""] * count
        self._brightness = [0] * count
        """Each member's brightness, or 0 if it is off or disabled."""
        self._joined_effects: list[str | None] = [None] * count
        self._has_pixels, self._has_progress = [True] * count, [True] * count
        self._dimmed: tuple[list[int], list[int]] | None = None
        """The brightnesses that dimming last gave, and those that it began from."""
        self._split_texts: dict[LightState, list[str]] = {}
        self._merged: tuple[LightState, bool] | None = None
        for member in members:
            self[member] = member.state

    def __getitem__(self, member: ChipLightModel) -> LightState:
        return self._states[self._index[member]]

    def __contains__(self, member: ChipLightModel) -> bool:
        return member in self._index

    def __setitem__(self, member: ChipLightModel, state: LightState) -> None:
        at = self._index[member]
        self._states[at], self._texts[at] = state, part_text(member.fixture, state)
        if self._enabled[at]:
            self._brightness[at] = state.brightness * state.on
            self._joined_effects[at] = state.effect if state.on and state.joined else None
            self._has_pixels[at] = bool(state.pixels)
            self._has_progress[at] = state.progress is not None
            self._merged = None

    @property
    def last_state(self) -> LightState:
        """Return the state that the joined light last showed as one, and comes back on with."""
        return self._last_state

    @last_state.setter
    def last_state(self, state: LightState) -> None:
        if state != self._last_state:
            self._last_state, self._merged = state, None

    @property
    def state(self) -> LightState:
        """Return the state that the lit members show, or the nearest."""
        self._merged = self._merged or self._merge()
        return self._merged[0]

    @property
    def is_uniform(self) -> bool:
        """Tell whether one state says all that the members show."""
        self._merged = self._merged or self._merge()
        return self._merged[1]

    @property
    def effect(self) -> str:
        """Return the joined light's effect attribute."""
        return effect_text(self.state) if self.is_uniform else parts_text(self._texts)

    @property
    def pixel_base(self) -> LightState:
        """Return the state that set_pixels starts from when it changes single pixels."""
        return self.state if self.is_uniform else self._with_pixels(self.state)

    def split_state(self, state: LightState) -> Parts:
        """Return each enabled member's part of a state: its pixels, or its share of progress."""
        parts = self._split(state, list(compress(range(len(self.members)), self._enabled)))
        return dict(zip(self.enabled_members, parts, strict=True))

    def split_alert(self, alert: Alert) -> dict[ChipLightModel, Alert]:
        """Return each enabled member's part of an alert.

        One with pixels of its own stays whole, and names those that the member has.
        """
        if not alert.pixels:
            states = self.split_state(alert.state).items()
            return {one: replace(alert, state=replace(part, joined=True)) for one, part in states}
        kelvin, parts = kelvin_of(self._fixture, alert.state), {}
        state = replace(alert.state, kelvin=kelvin, joined=True)
        for at in compress(range(len(self.members)), self._enabled):
            first, end = self._first_pixels[at : at + 2]
            own: dict[int | None, int] = {pixel: pixel - first for pixel in range(first, end)}
            pixels = tuple(map(own.get, alert.pixels))
            parts[self.members[at]] = replace(alert, state=state, pixels=pixels)
        return parts

    def _split(self, state: LightState, indexes: Sequence[int]) -> Iterator[LightState]:
        state = replace(state, kelvin=kelvin_of(self._fixture, state), joined=bool(state.effect))
        for at in indexes:
            first, end = self._first_pixels[at : at + 2]
            if state.progress is not None:
                yield with_progress(state, self._split_progress(state.progress, first, end))
            else:
                yield replace(state, pixels=state.pixels[first:end]) if state.pixels else state

    def _split_progress(self, progress: float, first: int, end: int) -> float:
        """Return the percentage of some pixels. _with_patterns() does the reverse."""
        lit = pixels_lit(progress, self._fixture.pixels)
        return min(max(lit - first, 0), end - first) * 100 / (end - first)

    def parts_when_off(self) -> Parts:
        """Return each enabled member's state after a light.turn_off."""
        return {member: replace(self[member], on=False) for member in self.enabled_members}

    def parts_when_on(self, asked: Fields) -> Parts:
        """Return each enabled member's state after a light.turn_on."""
        if ATTR_EFFECT in asked:
            shown = [(member.fixture, self[member]) for member in self.members]
            if listed := read_parts(asked[ATTR_EFFECT], shown):
                return {member: listed[self._index[member]] for member in self.enabled_members}
        parts = self.split_state(turned_on(self._fixture, self.state, asked))
        if (asked.keys() & ASPECTS) - {ATTR_BRIGHTNESS}:
            self._dimmed = None
            return parts
        if not self.is_uniform:  # What the members were given apart stays, unless it is all dark.
            own = {member: self[member] for member in parts if self[member].on}
            if any(any(mix_of(one.fixture, state)) for one, state in (parts | own).items()):
                parts |= own
        if ATTR_BRIGHTNESS in asked and self.state.on:
            return self._dim(parts, asked[ATTR_BRIGHTNESS])
        return parts

    def _dim(self, parts: Parts, brightness: int) -> Parts:
        """Give the brightest members a brightness, and the other lit ones their share of that.

        Dimming again starts from the same shares, which rounding would wear away.
        """
        dimmed, origin = self._dimmed or (None, self._brightness)
        origin = list(origin if dimmed == self._brightness else self._brightness)
        most = max(origin)
        origin = [
            (old or most) * enabled for old, enabled in zip(origin, self._enabled, strict=True)
        ]
        dimmed = [old and max(round(old * brightness / most), 1) for old in origin]
        self._dimmed = (dimmed, origin)
        return {
            member: replace(part, brightness=dimmed[self._index[member]])
            for member, part in parts.items()
        }

    def _merge(self) -> tuple[LightState, bool]:
        if not (lit := list(compress(range(len(self.members)), self._brightness))):
            return off_state(self._last_state, self._settings), True
        first = self._states[lit[0]]
        nearest = replace(
            first.plain(),
            brightness=max(self._brightness),
            kelvin=kelvin_of(self.members[lit[0]].fixture, first),
            effect=next(filter(None, self._joined_effects), None),
        )
        for state in (self._last_state, self._with_patterns(nearest)):
            if self._lit_members_show(state, lit):
                return state, len(lit) == len(self.enabled_members)
        return nearest, False

    def _lit_members_show(self, state: LightState, lit: list[int]) -> bool:
        if (texts := self._split_texts.get(state)) is None:
            ends = [lit[0], lit[-1]]  # Most states fail here, before they are split in full.
            if self._texts_of(state, ends) != [self._texts[at] for at in ends]:
                return False
            texts = self._texts_of(state, range(len(self.members)))
            kept = {key: old for key, old in self._split_texts.items() if key == self._last_state}
            self._split_texts = {**kept, state: texts}
        mask = self._brightness
        return list(compress(texts, mask)) == list(compress(self._texts, mask))

    def _texts_of(self, state: LightState, indexes: Sequence[int]) -> list[str]:
        parts = zip(indexes, self._split(state, indexes), strict=True)
        return [part_text(self.members[at].fixture, part) for at, part in parts]

    def _with_pixels(self, state: LightState) -> LightState:
        """Return a state with the colors of the members' pixels, end to end."""
        pixels = (pixels_of(member.fixture, self[member]) for member in self.members)
        return replace(state, pixels=tuple(chain.from_iterable(pixels)))

    def _with_patterns(self, state: LightState) -> LightState:
        """Return a state with the members' patterns end to end, if all have the same sort."""
        if all(self._has_pixels):
            return self._with_pixels(state)
        if not all(self._has_progress):
            return state
        lit = 0.0
        for member in reversed(self.enabled_members):
            if progress := self[member].progress:
                first = self._first_pixels[self._index[member]]
                lit = first + pixels_lit(progress, member.fixture.pixels)
                break
        return replace(state, progress=round(lit * 100 / self._fixture.pixels, PROGRESS_DIGITS))
