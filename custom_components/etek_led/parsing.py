"""Reading what people type."""

from collections.abc import Collection, Iterable, Sequence
from itertools import groupby
import math
import re
from typing import Any
import unicodedata

from homeassistant.util.color import color_name_to_rgb

from .engine.bus.i2c import address_text
from .engine.chips import BY_ADDRESS
from .engine.chips.et6220 import Led, segments_of
from .engine.errors import EtekError
from .engine.render.light import Color, Kind

MAX_TEXT = 500

_NUMBER = r"(?:(?:out|led|gr|sg)\s*)?(\d+)"
_ITEM = re.compile(rf"{_NUMBER}(?:\s*-+\s*{_NUMBER})?(?:[\s,;、]+|$)")
_ADDRESS = re.compile(r"(?:0x)?0*([0-9a-f]{2})h?")


def excerpt(text: str) -> str:
    """Return as much of a text as an error message should repeat."""
    return text if len(text) <= 20 else f"{text[:20]}…"


def _fold(text: str) -> str:
    """Make full-width forms, dashes and case plain, and drop invisible characters."""
    if len(text) > MAX_TEXT:
        raise EtekError("too_long", limit=MAX_TEXT)
    return "".join(
        "-" if unicodedata.category(char) == "Pd" or char in "\N{MINUS SIGN}~ー" else char
        for char in unicodedata.normalize("NFKC", text).lower()
        if unicodedata.category(char) != "Cf"
    ).strip()


def parse_address(text: str) -> int:
    """Return a chip's 7-bit address from hexadecimal, in its 7-bit or 8-bit form."""
    if match := _ADDRESS.fullmatch("".join(_fold(text).split())):
        value = int(match[1], 16)
        for address in (value, value >> 1):
            if address in BY_ADDRESS:
                return address
    known = ", ".join(map(address_text, sorted(BY_ADDRESS)))
    raise EtekError("unknown_address", value=excerpt(text), known=known)


def parse_device(text: str, kind: str) -> str:
    """Return a device file, such as /dev/i2c-1, from its path, its name or its number."""
    folded = _fold(text)
    match = re.fullmatch(rf"(?:(?:/?dev/)?{kind.rstrip('-')}[- ]?)?(\d+(?:\.\d+)?)", folded)
    if not match:
        return excerpt(folded)  # No device has such a name, so it is never opened.
    return f"/dev/{kind}" + ".".join(str(int(part)) for part in match[1].split("."))


def parse_whole(value: float) -> int:
    """Return a count or a pin's number from a form's number box, which also takes fractions."""
    if not 0 <= value < math.inf or value != int(value):
        raise EtekError("not_whole", value=f"{value:g}")
    return int(value)


def parse_pins(text: str, known: Collection[int]) -> list[int]:
    """Return the pin numbers in a list of numbers and ranges, in the order typed."""
    rest = _fold(text).lstrip(",;、 ")
    pins: list[int] = []
    while rest:
        if not (item := _ITEM.match(rest)):
            raise EtekError("unreadable_list", value=excerpt(rest))
        first, last = int(item[1]), int(item[2] or item[1])
        step = 1 if last >= first else -1
        for pin in (first, last):
            _check_known(pin, known)
        for pin in range(first, last + step, step):
            _check_known(pin, known)
            if pin in pins:
                raise EtekError("repeated_output", output=pin)
            pins.append(pin)
        rest = rest[item.end() :]
    return pins


def _check_known(pin: int, known: Collection[int]) -> None:
    if pin not in known:
        raise EtekError("unknown_output", output=excerpt(str(pin)), known=format_pins(known))


def format_pins(pins: Iterable[int]) -> str:
    """Return pin numbers as text that parse_pins() reads back."""
    runs = [
        [pin for _, pin in run] for _, run in groupby(enumerate(pins), lambda at: at[1] - at[0])
    ]
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def _components(value: Any) -> Sequence[Any]:
    if not isinstance(value, str):
        return value if isinstance(value, list | tuple) else [value]
    if match := re.fullmatch(r"#?([0-9a-f]{6})", text := _fold(value)):
        return bytes.fromhex(match[1])
    try:
        return color_name_to_rgb(text)
    except ValueError:
        return ()


def parse_color(value: Any, kind: Kind) -> Color:
    """Return a pixel's colour from its components, or from a name or #rrggbb if it has colours."""
    components = list(_components(value))
    if kind.has_color and len(components) == 3:
        components += [0] * (kind.width - 3)
    if len(components) != kind.width or not all(
        isinstance(component, int | float) and 0 <= component <= 255 for component in components
    ):
        raise EtekError("bad_color", value=excerpt(str(value)), width=kind.width)
    return tuple(round(component) for component in components)


def parse_matrix(rows: Sequence[Any], grids: int) -> tuple[Led, ...]:
    """Return the LEDs in a raw matrix: for each grid a list of segments, or their bits."""
    known = segments_of(grids)
    if len(rows) > grids:
        raise EtekError("grid_count", count=len(rows), grids=grids)
    leds: list[Led] = []
    for grid, row in enumerate(rows, 1):
        segments = row
        if isinstance(row, int) and 0 <= row <= 0xFFFF:
            segments = [bit + 1 for bit in range(16) if row >> bit & 1]
        if not isinstance(segments, list | tuple) or not all(one in known for one in segments):
            raise EtekError(
                "bad_segments", value=excerpt(str(row)), grid=grid, known=format_pins(known)
            )
        leds += [(grid, segment) for segment in known if segment in segments]
    return tuple(leds)
