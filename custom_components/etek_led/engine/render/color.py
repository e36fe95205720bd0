"""From a light's state to the share of full current on each of its outputs."""

from math import floor

from ..scale import Scale
from .curve import SRGB, luminance
from .light import Color, Fixture, Kind, LightState

type Levels = list[float]
"""From 0 to 1 for each output, in proportion to current. One pixel's worth stands for them all."""

_WHITES = {
    Kind.MONO: (255,),
    Kind.CCT: (255, 255),
    Kind.RGB: (255, 255, 255),
    Kind.RGBW: (0, 0, 0, 255),
    Kind.RGBWW: (0, 0, 0, 255, 255),
}


def color_of(fixture: Fixture, state: LightState) -> Color:
    """Return the colour that a light has while no temperature is set."""
    return state.color or _WHITES[fixture.kind]


def kelvin_of(fixture: Fixture, state: LightState) -> int | None:
    """Return the temperature that a light shows, if it shows one."""
    warm, cold = fixture.warm_kelvin, fixture.cold_kelvin
    if not fixture.kind.has_kelvin or (state.kelvin is None and state.color):
        return None
    even_mix = 2 / (1 / warm + 1 / cold)
    return round(min(max(state.kelvin or even_mix, warm), cold))


def _decode(kind: Kind, color: Color) -> list[float]:
    pixel = [SRGB[component] for component in color]
    if kind.has_kelvin and (whites := pixel[-2] + pixel[-1]) > 1:
        pixel[-2:] = pixel[-2] / whites, pixel[-1] / whites
    return pixel


def _pixel(fixture: Fixture, state: LightState) -> list[float]:
    if (kelvin := kelvin_of(fixture, state)) is None:
        return _decode(fixture.kind, color_of(fixture, state))
    # Two whites mix evenly in mireds, not in kelvin.
    warm, cold = 1 / fixture.warm_kelvin, 1 / fixture.cold_kelvin
    cold_share = min(max((warm - 1 / kelvin) / (warm - cold), 0.0), 1.0)
    return [0.0] * (fixture.kind.width - 2) + [cold_share, 1 - cold_share]


def _intensity(fixture: Fixture, brightness: int) -> float:
    position = brightness / 255
    if fixture.lowest:
        lowest = max(fixture.lowest, 1 / 255)
        position = lowest + (1 - lowest) * (brightness - 1) / 254
    return luminance(position) if fixture.gamma is None else position**fixture.gamma


def levels_of(fixture: Fixture, state: LightState) -> Levels:
    """Return what a light shows at rest."""
    if not state.on:
        return [0.0] * fixture.kind.width
    if state.pixels:
        mix = [channel for color in state.pixels for channel in _decode(fixture.kind, color)]
    else:
        mix = _pixel(fixture, state)
    if state.progress is not None:
        lit = round(state.progress * fixture.pixels / 100, 9)
        shares = [luminance(min(max(lit - at, 0), 1)) for at in range(fixture.pixels)]
        mix = [channel * share for share in shares for channel in mix]
    intensity = _intensity(fixture, state.brightness)
    return [intensity * channel for channel in mix]


def strength(kind: Kind, pixel: Levels) -> float:
    """Return how hard a pixel is driven. Two whites share one total."""
    return max([*pixel[:-2], pixel[-2] + pixel[-1]] if kind.has_kelvin else pixel)


def balance_of(fixture: Fixture) -> Levels:
    """Return the gain of each output, or nothing if none is turned down."""
    red, green, blue, white = fixture.balance
    gains = [{"r": red, "g": green, "b": blue}.get(c, white) for c in fixture.kind.channels]
    return gains * fixture.pixels if min(gains) < 1 else []


def quantise(levels: Levels, width: int, scale: Scale) -> list[float]:
    """Return currents that the chip can set.

    A pixel's strongest channel is rounded first, never to dark, and the others follow it in
    proportion: near the bottom of the scale that keeps the hue as well as the steps allow.
    """
    table = scale.currents_ma
    if len(levels) > width:
        pixels = (levels[at : at + width] for at in range(0, len(levels), width))
        return [current for pixel in pixels for current in quantise(pixel, width, scale)]
    peak = max(levels)
    gain = (floor(peak * scale.steps + 0.5) or 1) / peak if peak > 0 else 0.0
    return [table[floor(level * gain + 0.5)] for level in levels]
