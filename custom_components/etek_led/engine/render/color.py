"""Converts a light's state to the share of full current on each of its outputs."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import batched
from math import floor, sumprod

from ..scale import Scale
from .curve import SRGB, luminance
from .light import NEUTRAL, NEUTRAL_KELVIN, Color, Fixture, Kind, LightState, Rgb
from .steps import FINE, HALF, Palette, choose_steps

type Levels = list[float]
"""A share from 0 to 1 for each output, in proportion to current.

One pixel's worth stands for them all.
"""

PROGRESS_DIGITS = 2
"""The decimals that a percentage keeps."""

_PRIMARIES = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))
_WHITES = {
    Kind.MONO: (255,),
    Kind.CCT: (255, 255),
    Kind.RGB: (255, 255, 255),
    Kind.RGBW: (0, 0, 0, 255),
    Kind.RGBWW: (0, 0, 0, 255, 255),
}


def color_of(fixture: Fixture, state: LightState) -> Color:
    """Return the color that a light has while no temperature is set."""
    return state.color or _WHITES[fixture.kind]


def kelvin_of(fixture: Fixture, state: LightState) -> int | None:
    """Return the temperature that a light shows, if it shows one."""
    warm, cold = fixture.warm_kelvin, fixture.cold_kelvin
    if fixture.mixes_kelvin:
        return state.kelvin
    if not fixture.kind.has_kelvin or (state.kelvin is None and state.color):
        return None
    even_mix = 2 / (1 / warm + 1 / cold)
    return round(min(max(state.kelvin or even_mix, warm), cold))


def decode(fixture: Fixture, color: Color) -> Levels:
    """Return the pixel for a color. From RGB, white is taken out as light, not as code."""
    pixel = [SRGB[component] for component in color]
    if len(pixel) < fixture.kind.width:
        return pixel_of(fixture, pixel)
    if fixture.kind.has_kelvin and (whites := pixel[-2] + pixel[-1]) > 1:
        pixel[-2:] = pixel[-2] / whites, pixel[-1] / whites
    return pixel


def _whites_at(fixture: Fixture, kelvin: float) -> list[float]:
    """Return the shares of cold and warm white. They mix evenly in mireds, not in kelvin."""
    warm, cold = 1 / fixture.warm_kelvin, 1 / fixture.cold_kelvin
    cold_share = min(max((warm - 1 / kelvin) / (warm - cold), 0.0), 1.0)
    return [cold_share, 1 - cold_share]


def _pixel(fixture: Fixture, state: LightState) -> list[float]:
    if fixture.mixes_kelvin or (kelvin := kelvin_of(fixture, state)) is None:
        return decode(fixture, color_of(fixture, state))
    return [0.0] * (fixture.kind.width - 2) + _whites_at(fixture, kelvin)


def leds_of(fixture: Fixture) -> tuple[Rgb, ...]:
    """Return the color of each LED of a pixel."""
    kind = fixture.kind
    whites = fixture.tints if kind.has_kelvin else (NEUTRAL,) * ("w" in kind.channels)
    return _PRIMARIES * kind.has_color + whites


def rgb_of(fixture: Fixture, pixel: Sequence[float]) -> list[float]:
    """Return what a pixel's LEDs add up to, in red, green and blue."""
    return [sumprod(pixel, primary) for primary in zip(*leds_of(fixture), strict=True)]


@lru_cache(maxsize=256)
def _neutral_white(fixture: Fixture) -> tuple[Sequence[float], Sequence[float]]:
    """Return the shares of a pixel's whites at their most neutral, and the color of that mix.

    Using only this mix keeps a color right however bright the warm LED is beside the others.
    """
    whites = _whites_at(fixture, NEUTRAL_KELVIN) if fixture.kind.has_kelvin else [1.0]
    return whites, rgb_of(fixture, [0.0, 0.0, 0.0, *whites])


def pixel_of(fixture: Fixture, rgb: list[float]) -> Levels:
    """Return the pixel that shows a color, with as much of it as can be on the white LEDs."""
    if fixture.kind is Kind.RGB:
        return rgb
    whites, tint = _neutral_white(fixture)
    share = min(
        1.0, *(level / component for level, component in zip(rgb, tint, strict=True) if component)
    )
    rest = [max(level - share * component, 0.0) for level, component in zip(rgb, tint, strict=True)]
    return rest + [share * white for white in whites]


def intensity_of(fixture: Fixture, state: LightState) -> float:
    """Return the share of full current that a light's brightness stands for."""
    if not state.on:
        return 0.0
    position = state.brightness / 255
    if fixture.lowest:
        lowest = max(fixture.lowest, 1 / 255)
        position = lowest + (1 - lowest) * (state.brightness - 1) / 254
    return luminance(position) if fixture.gamma is None else position**fixture.gamma


def pixels_lit(progress: float, count: int) -> float:
    """Return a percentage as pixels. 66.67 % of three is two, with no glimmer on the third."""
    lit = progress * count / 100
    whole = lit >= 0.5 and round(round(lit) * 100 / count, PROGRESS_DIGITS) == progress
    return round(lit) if whole else lit


def mix_of(fixture: Fixture, state: LightState) -> Levels:
    """Return what a light shows at rest and at full brightness."""
    if state.pixels:
        return [channel for color in state.pixels for channel in decode(fixture, color)]
    pixel = _pixel(fixture, state)
    if state.progress is None:
        return pixel
    lit = pixels_lit(state.progress, fixture.pixels)
    shares = [luminance(min(max(lit - at, 0), 1)) for at in range(fixture.pixels)]
    return [channel * share for share in shares for channel in pixel]


def strength(kind: Kind, pixel: Sequence[float]) -> float:
    """Return how hard a pixel is driven. Two whites share one total."""
    return max([*pixel[:-2], pixel[-2] + pixel[-1]] if kind.has_kelvin else pixel)


def gains_of(fixture: Fixture) -> Levels:
    """Return the white balance of each channel of a pixel."""
    red, green, blue, white = fixture.balance
    return [{"r": red, "g": green, "b": blue}.get(c, white) for c in fixture.kind.channels]


def balance_of(fixture: Fixture) -> Levels:
    """Return the gain of each output, or nothing if none is turned down."""
    gains = gains_of(fixture)
    return gains * fixture.pixels if min(gains) < 1 else []


def quantise(levels: Levels, width: int, scale: Scale, palette: Palette | None = None) -> Levels:
    """Return currents that the chip can set.

    A pixel's strongest channel is rounded first, never to dark, and the others follow it in
    proportion. With a palette, the few steps of a dim pixel are chosen for its hue.
    """
    table, full = scale.currents_ma, scale.steps
    currents: Levels = []
    for pixel in batched(levels, width, strict=True) if len(levels) > width else (levels,):
        if (peak := max(pixel)) <= 0:
            currents += [0.0] * width
            continue
        steps = floor(peak * full + HALF) or 1
        if steps < FINE and palette and (chosen := choose_steps(pixel, steps, palette)):
            currents += [table[step] for step in chosen]
            continue
        gain = steps / peak
        for level in pixel:
            currents.append(table[floor(level * gain + HALF)])
    return currents
