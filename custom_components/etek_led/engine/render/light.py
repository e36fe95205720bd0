"""A light: how it is built, and what it is asked to show."""

from collections.abc import Mapping, Sized
from dataclasses import dataclass, replace
from enum import StrEnum, auto
from operator import attrgetter
from typing import Final


class Kind(StrEnum):
    """The kind of a light: which LEDs are in one pixel."""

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

    def takes(self, color: Sized) -> bool:
        """Tell whether a color has a fitting number of components."""
        return len(color) == self.width or (self.has_color and len(color) == 3)


_CHANNELS = {"mono": "w", "cct": "cw", "rgb": "rgb", "rgbw": "rgbw", "rgbww": "rgbcw"}

type Color = tuple[int, ...]
"""A component from 0 to 255 for each of a kind's channels, or for red, green and blue alone."""

type Rgb = tuple[float, ...]
"""Red, green and blue from 0 to 1, in proportion to light."""

NEUTRAL: Rgb = (1.0, 1.0, 1.0)
NEUTRAL_KELVIN = 6500


@dataclass(frozen=True, slots=True)
class Fixture:
    """A light's hardware and settings."""

    kind: Kind
    outputs: tuple[int, ...]
    """The outputs, counted from 0, pixel after pixel, each in the order of the kind's channels."""
    warm_kelvin: float = 2700
    cold_kelvin: float = 6500
    tints: tuple[Rgb, Rgb] = (NEUTRAL, NEUTRAL)
    """The colors of the cold and the warm white. A pixel's only white counts as neutral."""
    gamma: float | None = None
    """The brightness curve's exponent, or None for CIE lightness."""
    lowest: float = 0
    """Where brightness 1 lies on the curve, from 0 to 1."""
    balance: tuple[float, float, float, float] = (1, 1, 1, 1)
    """The gains of red, green, blue and the whites."""
    keeps_hue: bool = False
    """Whether a dim color's steps are chosen for its hue, and not just rounded."""
    mixes_kelvin: bool = False
    """Whether it takes temperatures without having two whites, and shows them as colors."""

    @property
    def kelvin_range(self) -> tuple[float, float] | None:
        """Return the warmest and the coldest temperature, if the light takes any."""
        takes_kelvin = self.mixes_kelvin or self.kind.has_kelvin
        return (self.warm_kelvin, self.cold_kelvin) if takes_kelvin else None

    @property
    def shape(self) -> tuple[Kind, int, tuple[float, float] | None]:
        """Return what a state's picture depends on, before the curve and the white balance."""
        return self.kind, self.pixels, self.kelvin_range

    @property
    def pixels(self) -> int:
        """Return the number of pixels."""
        return len(self.outputs) // self.kind.width

    def with_pixels(self, count: int) -> Fixture:
        """Return a light like this one with so many pixels, on outputs that stand for none."""
        return replace(self, outputs=tuple(range(count * self.kind.width)))


class Aspect(StrEnum):
    """What can fade by itself in a light's state."""

    BRIGHTNESS = auto()
    COLOR = auto()
    """The color, with any pattern."""
    EFFECT = auto()


@dataclass(slots=True, eq=False)
class Transition:
    """How long a change takes. Each is equal only to itself, so one that is repeated goes on."""

    span_s: Final[float] = 0


type Transitions = Mapping[Aspect, Transition]


def at_once() -> Transitions:
    """Return transitions that end every fade."""
    return dict.fromkeys(Aspect, Transition())


@dataclass(slots=True, unsafe_hash=True)  # Final, since freezing would show in each action.
class LightState:
    """A light's target. Brightness and color outlast being off."""

    on: Final[bool] = False
    brightness: Final[int] = 255
    color: Final[Color] = ()
    """The color, or empty for the kind's own white."""
    kelvin: Final[int | None] = None
    """The temperature, if that was given last. Without two whites, the color is made of it."""
    effect: Final[str | None] = None
    pixels: Final[tuple[Color, ...]] = ()
    """A color for each pixel, in the place of the one color."""
    progress: Final[float | None] = None
    """The percentage of the pixels that is lit."""
    joined: Final[bool] = False
    """Whether the effect is that of a joined light, and runs across its members."""

    def lit(self, brightness: int, color: Color, kelvin: int | None) -> LightState:
        """Return this state turned on. Every action comes here, and replace() would show."""
        return LightState(
            True,  # noqa: FBT003
            brightness,
            color,
            kelvin,
            self.effect,
            self.pixels,
            self.progress,
            self.joined,
        )

    def plain(self) -> LightState:
        """Return this state without an effect or a pattern."""
        return LightState(self.on, self.brightness, self.color, self.kelvin)

    def differences(self, other: LightState) -> set[Aspect]:
        """Return what changes on the way to another state. One that turns on changes it all."""
        if other.on and not self.on:
            return set(Aspect)
        return {aspect for aspect, fields in _FIELDS.items() if fields(self) != fields(other)}


_FIELDS = {
    Aspect.BRIGHTNESS: attrgetter("on", "brightness"),
    Aspect.COLOR: attrgetter("color", "kelvin", "pixels", "progress"),
    Aspect.EFFECT: attrgetter("effect", "joined"),
}
