"""Which of a chip's LEDs make up which digit, and whether the chip can drive them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ..errors import EtekError
from .displays import SHARED_PINS, DisplayChip, Led
from .pins import format_pins

STROKES = 7
"""The number of segments a to g. An eighth is the dot."""

_HALF_TURN = (3, 4, 5, 0, 1, 2, 6)


@dataclass(frozen=True, slots=True)
class Colon:
    """A colon's LED, and how many digits stand to its left."""

    led: Led
    after: int


@dataclass(frozen=True, slots=True)
class Wiring:
    """The LEDs of a display, as its reader sees them."""

    digits: tuple[tuple[Led, ...], ...]
    """The digits from left to right, each with its segments in order."""
    colons: tuple[Colon, ...]
    grids: int
    """How many grids the chip scans, which is its mode."""

    @property
    def has_dot(self) -> bool:
        """Tell whether the digits have a decimal point."""
        return any(len(digit) > STROKES for digit in self.digits)


def most_digits(chip: DisplayChip, *, common_anode: bool) -> int:
    """Return how many digits a chip can drive. With common anodes, a to g take seven grids."""
    if common_anode:
        return len(chip.segments_of(STROKES)) if STROKES in chip.grids else 0
    return max(grids for grids in chip.modes if len(chip.segments_of(grids)) >= STROKES)


def build_wiring(
    chip: DisplayChip,
    count: int,
    digit_pins: Sequence[int],
    segment_pins: Sequence[int],
    *,
    common_anode: bool,
    upside_down: bool,
    colons: Mapping[str, Colon],
    indicators: Mapping[Led, str],
    least_grids: int,
) -> Wiring:
    """Return a display's wiring, or raise why it cannot be driven. No pins means the usual ones.

    Digits and colons are given as they stand upright. A colon's key is how its fields' names begin.
    """
    if not (most := most_digits(chip, common_anode=common_anode)):
        raise EtekError("no_common_anode", field="polarity", model=chip.model)
    if count > most:
        raise EtekError("too_many_digits", field="digits", model=chip.model, most=most)
    digit_pins = digit_pins or range(1, count + 1)
    if len(digit_pins) != count:
        raise EtekError("digit_count", field="digit_order", digits=count, count=len(digit_pins))
    if not segment_pins:
        has_dot = len(chip.segments_of(max([least_grids, *digit_pins]))) > STROKES
        segment_pins = chip.grids if common_anode else chip.segments[: STROKES + has_dot]
    if len(segment_pins) not in {STROKES, STROKES + 1}:
        raise EtekError("segment_count", field="segment_order", count=len(segment_pins))
    digits = [
        tuple((pin, common) if common_anode else (common, pin) for pin in segment_pins)
        for common in digit_pins
    ]
    if upside_down:  # The dots are then above the digits, where they mean nothing.
        digits = [tuple(digit[at] for at in _HALF_TURN) for digit in reversed(digits)]
        colons = {name: replace(one, after=count - one.after) for name, one in colons.items()}
    colon_names: dict[Led, str] = {}
    for name, colon in colons.items():
        if colon_names.setdefault(colon.led, name) != name:
            raise EtekError("colon_on_colon", field=f"{name}_segment")
        _check_known(chip, colon.led, f"{name}_grid", f"{name}_segment")
    _check_no_overlap(digits, colon_names, indicators)
    for led in indicators:
        _check_known(chip, led, "grid", "segment")
    leds = [*(led for digit in digits for led in digit), *indicators, *colon_names]
    return Wiring(tuple(digits), tuple(colons.values()), _grids_for(chip, leds, least_grids))


def _check_no_overlap(
    digits: Sequence[Sequence[Led]], colons: Mapping[Led, str], indicators: Mapping[Led, str]
) -> None:
    for position, digit in enumerate(digits, 1):
        # Clock displays often wire their colon as a dot.
        for led in colons.keys() & digit[:STROKES]:
            raise EtekError("colon_in_digit", field=f"{colons[led]}_segment", digit=position)
        for led in indicators.keys() & digit:
            raise EtekError("indicator_in_digit", indicator=indicators[led], digit=position)
    for led in indicators.keys() & colons.keys():
        raise EtekError("indicator_on_colon", indicator=indicators[led])


def unknown_led(chip: DisplayChip, field: str, pin: str) -> EtekError:
    """Return the error for an LED on a pin that a chip does not have, such as GR9."""
    grids, segments = format_pins(chip.grids), format_pins(chip.segments)
    return EtekError("unknown_led", field=field, pin=pin, grids=grids, segments=segments)


def _check_known(chip: DisplayChip, led: Led, grid_field: str, segment_field: str) -> None:
    grid, segment = led
    if grid not in chip.grids:
        raise unknown_led(chip, grid_field, f"GR{grid}")
    if segment not in chip.segments:
        raise unknown_led(chip, segment_field, f"SG{segment}")


def _grids_for(chip: DisplayChip, leds: Sequence[Led], least: int) -> int:
    grids = max([chip.modes[0], least, *(grid for grid, _ in leds)])
    if lost := {segment for _, segment in leds} - set(chip.segments_of(grids)):
        raise EtekError("shared_pin", segment=min(lost), grids=grids, grid=SHARED_PINS[min(lost)])
    return grids
