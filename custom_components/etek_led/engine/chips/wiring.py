"""Which of an ET6220's LEDs make up which digit, and whether the chip can drive them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..errors import EtekError
from .et6220 import FEWEST_GRIDS, GRIDS, SEGMENTS, Led, segments_of

MOST_DIGITS = 6
STROKES = 7
"""Segments a to g. An eighth is the dot."""

_HALF_TURN = (3, 4, 5, 0, 1, 2, 6)


@dataclass(frozen=True, slots=True)
class Wiring:
    """A display as its reader sees it."""

    digits: tuple[tuple[Led, ...], ...]
    """From left to right, each with its segments in order."""
    colon: Led | None
    grids: int
    """How many grids the chip scans, which is its mode."""

    @property
    def has_dot(self) -> bool:
        """Tell whether the digits have a decimal point."""
        return any(len(digit) > STROKES for digit in self.digits)


def pins_of(*, common_anode: bool) -> tuple[Sequence[int], Sequence[int]]:
    """Return the pins that digits can be on, and those that their segments can be on."""
    return (SEGMENTS, GRIDS) if common_anode else (GRIDS, SEGMENTS)


def wire(
    count: int,
    digit_pins: Sequence[int],
    segment_pins: Sequence[int],
    *,
    common_anode: bool,
    upside_down: bool,
    colon: Led | None,
    indicators: Mapping[Led, str],
    least_grids: int,
) -> Wiring:
    """Work a display out, or say why it cannot be driven. No pins means the usual ones."""
    if count > MOST_DIGITS:
        raise EtekError("too_many_digits", field="digits", most=MOST_DIGITS)
    digit_pins = digit_pins or range(1, count + 1)
    if len(digit_pins) != count:
        raise EtekError("digit_count", field="digit_order", digits=count, count=len(digit_pins))
    if not segment_pins:
        grids = max([least_grids, *digit_pins])
        segment_pins = GRIDS if common_anode else SEGMENTS[: STROKES + (grids <= 5)]
    if len(segment_pins) not in {STROKES, STROKES + 1}:
        raise EtekError("segment_count", field="segment_order", count=len(segment_pins))
    digits = [
        tuple((pin, common) if common_anode else (common, pin) for pin in segment_pins)
        for common in digit_pins
    ]
    if upside_down:  # The dots are then above the digits, where they mean nothing.
        digits = [tuple(digit[at] for at in _HALF_TURN) for digit in reversed(digits)]
    _check_apart(digits, colon, indicators)
    leds = [led for digit in digits for led in digit] + [*indicators] + ([colon] if colon else [])
    if colon:
        _check_known(colon, "colon_grid", "colon_segment")
    for led in indicators:
        _check_known(led, "grid", "segment")
    return Wiring(tuple(digits), colon, _grids_for(leds, least_grids))


def _check_apart(
    digits: Sequence[Sequence[Led]], colon: Led | None, indicators: Mapping[Led, str]
) -> None:
    for position, digit in enumerate(digits, 1):
        # Clock displays often wire their colon as a dot.
        if colon in digit[:STROKES]:
            raise EtekError("colon_in_digit", field="colon_segment", digit=position)
        for led in indicators.keys() & digit:
            raise EtekError("indicator_in_digit", indicator=indicators[led], digit=position)
    if colon and colon in indicators:
        raise EtekError("indicator_on_colon", indicator=indicators[colon])


def _check_known(led: Led, grid_field: str, segment_field: str) -> None:
    grid, segment = led
    if grid not in GRIDS or segment not in SEGMENTS:
        field = segment_field if grid in GRIDS else grid_field
        raise EtekError("unknown_led", field=field, grid=grid, segment=segment)


def _grids_for(leds: Sequence[Led], least: int) -> int:
    grids = max([FEWEST_GRIDS, least, *(grid for grid, _ in leds)])
    if lost := {segment for _, segment in leds} - set(segments_of(grids)):
        raise EtekError("shared_pin", segment=min(lost), grids=grids)
    return grids
