"""The base of everything that has a picture, and the one way from a picture to currents."""

from abc import ABC, abstractmethod
from functools import lru_cache
from operator import mul

from ..scale import Scale
from .color import Levels, balance_of, gains_of, leds_of, quantise
from .light import Fixture
from .steps import Palette, palette_of


@lru_cache(maxsize=1024)
def _output_stage_of(fixture: Fixture) -> tuple[int, Levels, Palette | None]:
    """Return a pixel's width, the white balance, and the palette if steps are chosen for hue."""
    width, palette = fixture.kind.width, None
    if fixture.keeps_hue and width > 1:
        # An LED that is turned down is that much stronger than its current says.
        leds = zip(leds_of(fixture), gains_of(fixture), strict=True)
        palette = palette_of(
            tuple(tuple(component / gain for component in led) for led, gain in leds)
        )
    return width, balance_of(fixture), palette


class Layer(ABC):
    """A light's picture through time, which may be made of other layers."""

    def __init__(self, fixture: Fixture) -> None:
        self.fixture = fixture
        self._width, self._balance, self._palette = _output_stage_of(fixture)

    @abstractmethod
    def at(self, now: float) -> Levels:
        """Return the picture at a moment. Asking changes nothing, so the future can be asked."""

    def paint(self, frame: list[float], now: float, scale: Scale) -> bool:
        """Put the picture's currents into its chip's frame, and tell whether any has changed."""
        levels, changed = self.at(now), False
        if self._balance:
            levels = list(map(mul, levels, self._balance, strict=False))
        currents = quantise(levels, self._width, scale, self._palette)
        outputs = self.fixture.outputs
        if len(currents) < len(outputs):
            currents *= self.fixture.pixels
        for at, output in enumerate(outputs):
            if frame[output] != currents[at]:
                frame[output], changed = currents[at], True
        return changed
