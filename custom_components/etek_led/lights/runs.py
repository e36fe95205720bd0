"""Starts the effect of a light's state or of an alert, and keeps it going through changes."""

from dataclasses import replace

from homeassistant.util import dt as dt_util

from ..engine.render.effect_run import EffectRun, PixelRange
from ..engine.render.effects import COUNTDOWN, EFFECTS, Timing
from ..engine.render.light import LightState

_CLOCK_SLACK_S = 0.1


def _seconds_today() -> float:
    now = dt_util.now()
    return now.hour * 3600 + now.minute * 60 + now.second + now.microsecond / 1e6


def run_of(
    state: LightState,
    old: EffectRun | None,
    pixel_range: PixelRange | None,
    speed: float,
    now: float,
) -> EffectRun | None:
    """Return the run of a lit state's effect. It continues an old one of the same effect."""
    if old and old.pixel_range != pixel_range:
        old = replace(old, pixel_range=pixel_range)
    if state.effect is None:
        return old if old and old.effect is COUNTDOWN else None
    effect = EFFECTS[state.effect]
    old = old if old and old.effect is effect else None
    if effect.timing is Timing.DAY:
        seconds = _seconds_today()
        if old and abs(old.cycles(now) - seconds) < _CLOCK_SLACK_S:
            return old
        return EffectRun(effect, 1, pixel_range=pixel_range).at_cycles(seconds, now)
    if old:
        return old.at_rate(speed / effect.cycle_s, now)
    run = EffectRun(effect, speed / effect.cycle_s, pixel_range=pixel_range)
    return run.at_cycles(0, now) if effect.timing is Timing.ONCE else run
