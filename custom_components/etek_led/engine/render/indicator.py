"""An indicator: one LED of a display's matrix, which is either lit or dark."""

from collections.abc import Iterable, Mapping

from ..chips.displays import Led
from ..clock import NEVER
from .color import mix_of
from .effects import EFFECTS, effects_of
from .light import Fixture, Kind
from .overlay import Overlay

INDICATOR = Fixture(Kind.MONO, (0,))
BLINKING = frozenset(name for name in effects_of(INDICATOR) if EFFECTS[name].jumps)
"""The effects that need no dimming."""


def lit_under(overlays: Iterable[Overlay], now: float) -> tuple[bool | None, float]:
    """Return whether the first overlay that has not ended is lit, and until when.

    Without one, that is None.
    """
    for overlay in overlays:
        if now < overlay.ends:
            levels, due = mix_of(INDICATOR, overlay.state), overlay.ends
            if run := overlay.run:
                levels, due = run.at(INDICATOR, levels, now), min(due, run.next_change(now))
            return any(levels), due
    return None, NEVER


def leds_under(
    own: Iterable[Led], alerts: Mapping[Led, Iterable[Overlay]], now: float
) -> tuple[set[Led], float]:
    """Return the LEDs that are lit once some are covered, and until when."""
    leds, due = set(own), NEVER
    for led, overlays in alerts.items():
        lit, until = lit_under(overlays, now)
        due = min(due, until)
        if lit is not None:
            (leds.add if lit else leds.discard)(led)
    return leds, due
