"""Which other output may have a wrong color, once the user has looked at one again."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from .led_map import COLORS, PRIMARIES, LedMap


class _Fit(NamedTuple):
    """How likely it is that some colors are the true ones. Earlier fields count for more."""

    mixed_outputs: int
    """How many outputs they put into LEDs that have several."""
    confirmed_leds: int
    """How many they keep of the LEDs that the user has put together."""
    nearness: int
    """Less for outputs that are further apart, up to the width of an LED."""
    uniformity: int
    """Less for each further color order, since a board tends to wire its LEDs alike."""


def _fit(led_map: LedMap, colors: Mapping[int, str | None]) -> _Fit:
    trial = replace(led_map)
    trial.set_colors(colors)
    kept = {*map(frozenset, led_map.mixed)} & {*map(frozenset, trial.mixed)}
    return _Fit(
        mixed_outputs=sum(map(len, trial.mixed)),
        confirmed_leds=len(kept) if led_map.confirmed else 0,
        nearness=-min(max(colors) - min(colors), len(PRIMARIES)),
        uniformity=-len({tuple(at - led[0] for at in led) for led in trial.mixed}),
    )


def likeliest_wrong(
    led_map: LedMap, outputs: Sequence[int], asked: int, color: str | None
) -> int | None:
    """Return the output that is worth asking about after one was seen in a color, if any is.

    If that color is new, another output may have been swapped with this one. If it is not, the
    wrong one may be a neighbour whose change would complete an LED.
    """
    before, known = led_map.colors.get(asked), {asked: color}
    least = _fit(led_map, known).mixed_outputs
    others = sorted((at for at in outputs if at != asked), key=lambda at: abs(at - asked))
    if color != before:
        trials = [(at, before) for at in others if led_map.colors.get(at) == color]
    else:
        trials = [(at, other) for at in others if abs(at - asked) < len(COLORS) for other in COLORS]
        least += 1
    fits = {(at, other): _fit(led_map, {**known, at: other}) for at, other in trials}
    likely = [trial for trial, fit in fits.items() if fit.mixed_outputs >= least]
    return max(likely, key=fits.__getitem__)[0] if likely else None
