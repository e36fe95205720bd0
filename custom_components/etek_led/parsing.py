"""Reads what people type: addresses, devices, lists of pins, colors and raw matrices."""

from collections.abc import Collection, Sequence
from itertools import pairwise
import math
import re
from typing import Any
import unicodedata

from homeassistant.util.color import color_name_to_rgb

from .const import ATTR_COLOR, ATTR_SEGMENTS, CONF_OUTPUTS
from .engine.bus.i2c import address_text
from .engine.chips import BY_ADDRESS
from .engine.chips.displays import DisplayChip, Led
from .engine.chips.pins import format_pins
from .engine.errors import EtekError
from .engine.render.light import Color, Kind

MAX_TEXT = 500
MAX_ALERT_ID = 255  # An entity ID fits.
OUT, GRID, SEGMENT, KEY, PIXEL = "OUT", "GR", "SG", "S", "pixel"

# Each datasheet and board has its own names for the pins.
_PIN_NAMES = {GRID: "gr|grid", SEGMENT: "sg|seg", KEY: "s|sw|key|按键", PIXEL: "pixels?|像素"}
_THROUGH = r"\s*(?:-+|[.。]{2,3}|to)\s*"
_SURROGATE = re.compile("[\ud800-\udfff]")
_ADDRESS = re.compile(r"(?:0x)?0*([0-9a-f]{2})h?")
# Three digits without # or a letter would as well be a number.
_HEX_COLOR = re.compile(r"(?:#|0x)?([0-9a-f]{6})|(?:#|(?=\d*[a-f]))([0-9a-f]{3})")
_COMPONENTS = re.compile(r"(?:rgbw{0,2} ?)?[(\[]?\s*(\d+(?:[\s,;、]+\d+)*)[\s,]*[)\]]?")
_QUOTES = re.compile("[\"'`\u2018\u2019\u201c\u201d]")
_IN_BRACKETS = re.compile(r"[(\[]((?:[^()\[\]]|[(\[][^()\[\]]*[)\]])*)[)\]]")
_OUTSIDE_BRACKETS = r"(?![^()\[\]]{0,40}[)\]])"
_SPACE = " +"
# From the widest gap to the narrowest, since commas and spaces also stand within a color.
_COLOR_GAPS = (
    r"[\n\t]\s*",
    "[;|/]",
    r"(?<![\d ]) *[,、]|[,、](?! *\d)",
    "[,、] +",
    _SPACE,
    "[,、]",
)


def mended(text: str) -> str:
    """Return a text with a stand-in for each half of a character, so that a message can hold it."""
    return _SURROGATE.sub("\N{REPLACEMENT CHARACTER}", text)


def excerpt(text: str) -> str:
    """Return as much of a text as an error message should repeat."""
    text = mended(text[:21])
    return text if len(text) <= 20 else f"{text[:20]}…"


def storable(text: str, field: str) -> str:
    """Return a text, unless it has half of a character, which no file or message can hold."""
    if half := _SURROGATE.search(text):
        raise EtekError("broken_text", field=field, character=f"U+{ord(half[0]):04X}")
    return text


def _plain(char: str) -> str:
    category = unicodedata.category(char)
    if category == "No":  # Made plain, 10³ would be 103.
        return char
    if category == "Pd" or char in "\N{MINUS SIGN}~\N{FULLWIDTH TILDE}ー\uff70":
        return "-"
    return "" if category == "Cf" else unicodedata.normalize("NFKC", char)


def fold(text: str, field: str, limit: int = MAX_TEXT) -> str:
    """Make full-width forms, dashes and case plain, and drop invisible characters."""
    if len(text) > limit:
        raise EtekError("too_long", field=field, limit=limit)
    return "".join(map(_plain, text)).lower().strip()


def parse_address(text: str) -> int:
    """Return a chip's 7-bit address from hexadecimal, in its 7-bit or 8-bit form."""
    if match := _ADDRESS.fullmatch("".join(fold(text, "address").split())):
        value = int(match[1], 16)
        for address in (value, value >> 1):
            if address in BY_ADDRESS:
                return address
    known = ", ".join(map(address_text, sorted(BY_ADDRESS)))
    raise EtekError("unknown_address", field="address", value=excerpt(text), known=known)


def parse_device(text: str, kind: str, field: str) -> str:
    """Return a device file, such as /dev/i2c-1, from its path, its name or its number."""
    folded = fold(text, field)
    match = re.fullmatch(rf"(?:(?:/?dev/)?{kind.rstrip('-')}[- ]?)?(\d+(?:\.\d+)?)", folded)
    if not match:
        return excerpt(folded)  # No device has such a name, so it is never opened.
    return f"/dev/{kind}" + ".".join(str(int(number)) for number in match[1].split("."))


def parse_model(text: str, known: Collection[str]) -> str:
    """Return a chip's name, in whatever case and spacing it was typed."""
    plain = "".join(fold(text, "model").replace("-", " ").split())
    for model in known:
        if model.lower() == plain:
            return model
    raise EtekError("unknown_model", field="model", value=excerpt(text), known=", ".join(known))


def parse_whole(value: float, field: str) -> int:
    """Return a count or a pin's number from a form's number box, which also takes fractions."""
    if not 0 <= value < math.inf or value != int(value):
        raise EtekError("not_whole", field=field, value=f"{value:g}")
    return int(value)


def parse_alert_id(text: str, field: str) -> str:
    """Return an alert's ID. An empty one is a template's mistake, and must not mean them all."""
    if len(text) > MAX_ALERT_ID:
        raise EtekError("too_long", field=field, limit=MAX_ALERT_ID)
    if not (alert_id := storable(text, field).strip()):
        raise EtekError("empty_alert_id", field=field)
    return alert_id


def listed(value: Any) -> str:
    """Return a list of numbers and ranges as the text that parse_pins() reads."""
    return ", ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def parse_pins(
    text: str,
    known: Collection[int],
    field: str = CONF_OUTPUTS,
    prefix: str = OUT,
    limit: int = MAX_TEXT,
) -> list[int]:
    """Return the numbers of pins or keys in a list of numbers and ranges, in the order typed."""
    number = rf"(?:(?:{_PIN_NAMES.get(prefix, prefix.lower())}|led)\s*)?(\d+)"
    pattern = re.compile(rf"{number}(?:{_THROUGH}{number})?(?:[\s,;、]+|$)")
    rest = fold(text, field, limit).lstrip(",;、 ")
    pins: list[int] = []
    while rest:
        if not (item := pattern.match(rest)):
            raise EtekError(
                "unreadable_list",
                field=field,
                value=excerpt(rest),
                prefix=prefix,
                known=format_pins(known),
            )
        first, last = int(item[1]), int(item[2] or item[1])
        step = 1 if last >= first else -1
        for pin in (first, last):
            check_known(pin, known, field, prefix)
        for pin in range(first, last + step, step):
            check_known(pin, known, field, prefix)
            if pin in pins:
                raise EtekError("repeated_output", field=field, prefix=prefix, output=pin)
            pins.append(pin)
        rest = rest[item.end() :]
    return pins


def check_known(pin: int, known: Collection[int], field: str, prefix: str = OUT) -> None:
    """Refuse a number that the chip does not have."""
    if pin not in known:
        output, numbers = excerpt(str(pin)), format_pins(known)
        raise EtekError("unknown_output", field=field, prefix=prefix, output=output, known=numbers)


def _components(value: Any, width: int) -> Sequence[Any]:
    if value is False:  # YAML's bare off.
        value = "off"
    if not isinstance(value, str) or len(value) > MAX_TEXT:
        return value if isinstance(value, list | tuple) else [value]
    if (text := fold(value, ATTR_COLOR)) in {"off", "black"}:
        return [0] * width
    if match := _HEX_COLOR.fullmatch(text):
        return bytes.fromhex(match[1] or "".join(2 * digit for digit in match[2]))
    if match := _COMPONENTS.fullmatch(text):
        return [int(digits) for digits in re.findall(r"\d+", match[1])]
    try:
        return color_name_to_rgb(text)
    except ValueError:
        return ()


def read_color(value: Any, kind: Kind) -> Color:
    """Return a pixel's color, or nothing if this kind of light does not take the value."""
    components = _components(value, kind.width)
    fits = kind.takes(components) and all(
        isinstance(component, int | float) and component is not True and 0 <= component <= 255
        for component in components
    )
    return tuple(round(component) for component in components) if fits else ()


def parse_color(value: Any, kind: Kind, field: str = ATTR_COLOR) -> Color:
    """Return a pixel's color from its components, or from a name or hex code if it has colors."""
    if not (color := read_color(value, kind)):
        raise EtekError("bad_color", field=field, value=excerpt(str(value)), width=kind.width)
    return color


def split_colors(text: str, kind: Kind, field: str, limit: int) -> list[str]:
    """Return the items of a typed list of colors. What reads as one color is never split."""
    if read_color(text, kind):
        return [text]
    folded = _QUOTES.sub("", fold(text, field, limit))
    if inner := _IN_BRACKETS.fullmatch(folded):
        folded = inner[1]
    return _split_colors(folded, kind, _COLOR_GAPS) if folded else []


def _split_colors(text: str, kind: Kind, gaps: Sequence[str]) -> list[str]:
    text = text.strip().rstrip(",;、 ")
    if not gaps or read_color(text, kind):
        return [text]
    parts = re.split(f"(?:{gaps[0]}){_OUTSIDE_BRACKETS}", text)
    # Without commas, "red blue violet" may be two colors or three.
    if gaps[0] == _SPACE and any(read_color(" ".join(pair), kind) for pair in pairwise(parts)):
        return [text]
    items = [item for part in parts for item in _split_colors(part, kind, gaps[1:])]
    return items if any(read_color(item, kind) for item in items) else [text]


def parse_matrix(rows: Sequence[Any], chip: DisplayChip, grids: int) -> tuple[Led, ...]:
    """Return the LEDs in a raw matrix: for each grid a list of segments, or their bits."""
    known = chip.segments_of(grids)
    if len(rows) > grids:
        raise EtekError("grid_count", field=ATTR_SEGMENTS, count=len(rows), grids=grids)
    leds: list[Led] = []
    for grid, row in enumerate(rows, 1):
        segments = row
        if isinstance(row, int) and 0 <= row <= 0xFFFF:
            segments = [bit + 1 for bit in range(16) if row >> bit & 1]
        if not isinstance(segments, list | tuple) or not all(one in known for one in segments):
            raise EtekError(
                "bad_segments",
                field=ATTR_SEGMENTS,
                value=excerpt(str(row)),
                grid=grid,
                known=format_pins(known),
            )
        leds += [(grid, segment) for segment in known if segment in segments]
    return tuple(leds)
