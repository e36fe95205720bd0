"""The everyday name of an alert's color, as the key of one of the card's texts."""

from collections.abc import Iterable
from colorsys import rgb_to_hsv

from ..engine.render.color import color_of
from ..engine.render.effects import EFFECTS
from ..engine.render.light import Color, Fixture, LightState

_DARK = "dark"
_HUES = {
    12: "red",
    44: "orange",
    70: "yellow",
    165: "green",
    195: "cyan",
    255: "blue",
    305: "purple",
    345: "pink",
    361: "red",
}
"""The names, by the hue in degrees at which each ends."""
_WHITE_BELOW, _PINK_BELOW = 0.2, 0.45
"""The saturations below which any hue is white, and red is pink."""


def _name_of(fixture: Fixture, color: Color) -> str | None:
    if not any(color):
        return _DARK
    if not fixture.kind.has_color:
        return None
    white = max(color[3:], default=0)
    hue, saturation, _ = rgb_to_hsv(*(component + white for component in color[:3]))
    if saturation < _WHITE_BELOW:
        return "white"
    name = next(name for end, name in _HUES.items() if hue * 360 < end)
    return "pink" if name == "red" and saturation < _PINK_BELOW else name


def color_name(fixture: Fixture, states: Iterable[LightState]) -> str | None:
    """Return the color of an alert's parts.

    There is none to name on a light without colors, or for an effect that has hues of its own.
    """
    names = {
        _name_of(fixture, color)
        for state in states
        if not (state.effect and EFFECTS[state.effect].own_hue)
        for color in state.pixels or (color_of(fixture, state),)
    }
    lit = names - {_DARK} or names
    return "multicolored" if len(lit) > 1 else next(iter(lit), None)
