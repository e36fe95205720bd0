"""A light: how it is built, and what it is asked to show."""

from dataclasses import dataclass, replace
from enum import StrEnum


class Kind(StrEnum):
    """The LEDs in one pixel."""

    MONO = "mono"
    CCT = "cct"
    RGB = "rgb"
    RGBW = "rgbw"
    RGBWW = "rgbww"

    @property
    def channels(self) -> str:
        """Return a letter for each output of a pixel; c is cold white, and w white or warm."""
        return _CHANNELS[self]

    @property
    def width(self) -> int:
        """Return the number of outputs in a pixel."""
        return len(self.channels)

    @property
    def has_color(self) -> bool:
        """Tell whether a pixel has red, green and blue."""
        return "r" in self.channels

    @property
    def has_kelvin(self) -> bool:
        """Tell whether a pixel has two whites."""
        return "c" in self.channels


_CHANNELS = {"mono": "w", "cct": "cw", "rgb": "rgb", "rgbw": "rgbw", "rgbww": "rgbcw"}

type Color = tuple[int, ...]
"""A component from 0 to 255 for each of a kind's channels."""


@dataclass(frozen=True, slots=True)
class Fixture:
    """A light's hardware and settings."""

    kind: Kind
    outputs: tuple[int, ...]
    """Counted from 0, pixel after pixel, each in the order of the kind's channels."""
    warm_kelvin: float = 2700
    cold_kelvin: float = 6500
    gamma: float | None = None
    """The brightness curve's exponent, or None for CIE lightness."""
    lowest: float = 0
    """Where brightness 1 lies on the curve, from 0 to 1."""
    balance: tuple[float, float, float, float] = (1, 1, 1, 1)
    """The gains of red, green, blue and the whites."""
    effect_speed: float = 1

    @property
    def pixels(self) -> int:
        """Return the number of pixels."""
        return len(self.outputs) // self.kind.width


@dataclass(frozen=True, slots=True)
class LightState:
    """A light's target. Brightness and colour outlast being off."""

    on: bool = False
    brightness: int = 255
    color: Color = ()
    """Empty for the kind's own white."""
    kelvin: int | None = None
    """Set while the two whites are mixed by temperature instead of by colour."""
    effect: str | None = None
    pixels: tuple[Color, ...] = ()
    """A colour for each pixel, in the place of the one colour."""
    progress: float | None = None
    """The percentage of the pixels that is lit."""

    def plain(self) -> LightState:
        """Return this state without an effect or a pattern."""
        return replace(self, effect=None, pixels=(), progress=None)

    def turned_off(self) -> LightState:
        """Return this state, off."""
        return replace(self.plain(), on=False)
