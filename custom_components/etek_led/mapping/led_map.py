"""What is known of a board's LEDs. Outputs are OUT numbers here."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

RED, GREEN, BLUE, WHITE = COLORS = ("red", "green", "blue", "white")
PRIMARIES = COLORS[:3]

type LedOutputs = tuple[int, ...]
"""The outputs of one LED: one, or those of red, green, blue and perhaps white in that order."""


@dataclass
class LedMap:
    """The LEDs that have been found. Every output that has a color belongs to exactly one."""

    colors: dict[int, str] = field(default_factory=dict)
    leds: list[LedOutputs] = field(default_factory=list)
    ring: list[LedOutputs] = field(default_factory=list)
    """The LEDs that are to be one light, in order."""
    confirmed: bool = False
    """Whether the user has put the LEDs together, so that they are no guess."""

    def set_leds(self, mixed: Iterable[LedOutputs]) -> None:
        """Set the LEDs that have several outputs. Each of the other outputs is an LED by itself."""
        mixed = list(mixed)
        self.leds = sorted(
            [*mixed, *((output,) for output in self.outputs_outside(mixed))], key=min
        )

    def set_colors(self, colors: Mapping[int, str | None]) -> None:
        """Give some outputs a color, or with None no LED, and put the LEDs together anew."""
        changed = {at for at, color in colors.items() if color != self.colors.get(at)}
        self.colors = {at: color for at, color in {**self.colors, **colors}.items() if color}
        if not self.confirmed:
            self.set_leds(guess(self.colors))
            return
        # What the user has put together or apart stays so, as far as the colors allow.
        kept = [whole for led in self.mixed if (whole := _in_color_order(led, self.colors))]
        guessed = guess(self.outputs_outside(kept))
        self.set_leds(kept + [led for led in guessed if changed.intersection(led)])

    def outputs_outside(self, leds: Sequence[LedOutputs]) -> dict[int, str]:
        """Return the colors of the outputs that are in none of some LEDs."""
        taken = {output for led in leds for output in led}
        return {at: color for at, color in sorted(self.colors.items()) if at not in taken}

    @property
    def mixed(self) -> list[LedOutputs]:
        """Return the LEDs that have several outputs."""
        return [led for led in self.leds if len(led) > 1]

    @property
    def alike(self) -> list[LedOutputs]:
        """Return the LEDs that could be a ring: the most of one kind, with colors if possible."""
        for leds in (self.mixed, self.leds):
            for width, count in Counter(map(len, leds)).most_common(1):
                if count > 1:
                    return [led for led in leds if len(led) == width]
        return []


def _in_color_order(outputs: Sequence[int], colors: Mapping[int, str]) -> LedOutputs:
    """Return three or four outputs as one LED, or nothing if their colors do not make one."""
    by_color, needed = {colors.get(at): at for at in outputs}, COLORS[: len(outputs)]
    return tuple(by_color[color] for color in needed) if by_color.keys() == set(needed) else ()


def guess(colors: Mapping[int, str]) -> list[LedOutputs]:
    """Return the LEDs that neighbouring outputs make.

    A white beside an RGB LED is usually another LED, unless each of several has one.
    """
    leds: list[LedOutputs] = []
    for first in sorted(colors):
        led = _in_color_order(range(first, first + 3), colors)
        if led and not (leds and first in leds[-1]):
            leds.append(led)
    for whites in ([max(led) + 1 for led in leds], [min(led) - 1 for led in leds]):
        if len(leds) > 1 and all(colors.get(white) == WHITE for white in whites):
            return [(*led, white) for led, white in zip(leds, whites, strict=True)]
    return leds
