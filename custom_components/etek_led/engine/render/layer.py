"""The one way from a picture to currents."""

from abc import ABC, abstractmethod
from functools import cached_property
from itertools import cycle
from operator import mul

from ..scale import Scale
from .color import Levels, balance_of, gains_of, leds_of, quantise
from .light import Fixture
from .steps import Palette, palette_of


class Layer(ABC):
    """A light's picture through time, which may be made of other layers."""

    def __init__(self, fixture: Fixture) -> None:
        self.fixture = fixture
        self._width = fixture.kind.width

    @abstractmethod
    def at(self, now: float) -> Levels:
        """Return the picture at a moment. Asking changes nothing, so the future can be asked."""

    @cached_property
    def _balance(self) -> Levels:
        return balance_of(self.fixture)

    @cached_property
    def _palette(self) -> Palette | None:
        """Return what a step of each channel looks like, if steps are chosen for the hue."""
        if not self.fixture.keeps_hue or self._width == 1:
            return None
        # An LED that is turned down is that much stronger than its current says.
        leds = zip(leds_of(self.fixture), gains_of(self.fixture), strict=True)
        return palette_of(tuple(tuple(part / gain for part in led) for led, gain in leds))

    def paint(self, frame: list[float], now: float, scale: Scale) -> bool:
        """Put the picture's currents into its chip's frame, and tell whether any has changed."""
        levels, changed = self.at(now), False
        if self._balance:
            levels = list(map(mul, levels, self._balance, strict=False))
        currents = quantise(levels, self._width, scale, self._palette)
        for output, current in zip(self.fixture.outputs, cycle(currents)):
            if frame[output] != current:
                frame[output] = current
                changed = True
        return changed
