"""One light on an I2C chip, as the event loop knows it."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from .const import CONF_TRANSITION
from .engine.chips.driver import Driver
from .engine.led_runner import SetLight
from .engine.render.color import PROGRESS_DIGITS
from .engine.render.effects import effects_of
from .engine.render.light import Aspect, LightState, Transition, at_once
from .settings import fixture_of


class Lamp:
    """A light's settings and its target. It stays the same object through edits."""

    def __init__(self, key: str, settings: Mapping[str, Any], model: type[Driver]) -> None:
        self.key = key
        self.settings = settings
        self.fixture = fixture_of(settings, model)
        self.state = LightState()
        self.transitions = at_once()
        self._model = model

    @property
    def command(self) -> SetLight:
        """Return the command that brings the chip up to date."""
        return SetLight(self.key, self.fixture, self.state, self.transitions)

    def edit(self, settings: Mapping[str, Any]) -> bool:
        """Take other settings, and tell whether the light must be drawn anew."""
        old, self.fixture = self.fixture, fixture_of(settings, self._model)
        self.settings = settings
        if self.fixture.kind is not old.kind:
            self.state = replace(self.state, color=(), pixels=())
        if self.fixture != old:
            self.restore(self.state)
        return self.fixture != old

    def restore(self, state: LightState) -> None:
        """Take a state at once, without what the light can no longer show since it was edited."""
        fixture, kind = self.fixture, self.fixture.kind
        pixels_fit = len(state.pixels) == fixture.pixels and all(map(kind.takes, state.pixels))
        progress = None if state.pixels else state.progress
        self.transitions = at_once()
        self.state = replace(
            state,
            color=state.color if kind.takes(state.color) else (),
            kelvin=state.kelvin if kind.has_kelvin else None,
            effect=state.effect if state.effect in effects_of(fixture) else None,
            pixels=state.pixels if pixels_fit else (),
            progress=progress and round(progress, PROGRESS_DIGITS),
        )

    def aim(self, state: LightState, given: Collection[Aspect], span_s: float | None) -> None:
        """Head for a state. What was neither given nor changes goes on as it was.

        That holds for a call that gives nothing too, as core makes of a colour for a single LED,
        unless it asks for no transition.
        """
        transition = Transition(self.settings[CONF_TRANSITION] if span_s is None else span_s)
        aspects = set(Aspect if span_s == 0 and not given else given)
        aspects |= self.state.differences(state)
        self.state = state
        self.transitions = {**self.transitions, **dict.fromkeys(aspects, transition)}
