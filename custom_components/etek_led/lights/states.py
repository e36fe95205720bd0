"""Adapts a light's state to an edit of the light, or to being off."""

from collections.abc import Container, Mapping
from dataclasses import replace
from typing import Any

from ..const import CONF_RESUME_EFFECT
from ..engine.render.color import PROGRESS_DIGITS
from ..engine.render.effects import EFFECTS, Timing
from ..engine.render.light import Fixture, LightState
from ..patterns import at_kelvin


def adapted(fixture: Fixture, state: LightState) -> LightState:
    """Return a state without what a light can no longer show since it was edited."""
    kind = fixture.kind
    pixels_fit = len(state.pixels) == fixture.pixels and all(map(kind.takes, state.pixels))
    progress = None if state.pixels else state.progress
    if fixture.mixes_kelvin and state.kelvin:
        state = at_kelvin(fixture, state, state.kelvin)
    return replace(
        state,
        color=state.color if kind.takes(state.color) else (),
        kelvin=state.kelvin if fixture.kelvin_range else None,
        effect=state.effect if state.effect in EFFECTS else None,
        pixels=state.pixels if pixels_fit else (),
        progress=progress and round(progress, PROGRESS_DIGITS),
    )


def with_effect_among(state: LightState, effects: Container[str | None]) -> LightState:
    """Return a state without its effect, unless that is one of some."""
    return state if state.effect in effects else replace(state, effect=None)


def off_state(state: LightState, settings: Mapping[str, Any]) -> LightState:
    """Return a state as it is kept while off. Nobody turns a light on to wait for a sunrise."""
    once = state.effect is not None and EFFECTS[state.effect].timing is Timing.ONCE
    kept = state if settings[CONF_RESUME_EFFECT] and not once else state.plain()
    return replace(kept, on=False) if kept.on else kept
