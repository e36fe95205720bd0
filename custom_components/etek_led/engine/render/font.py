"""Text as seven-segment cells."""

from itertools import pairwise
import unicodedata

type Cells = tuple[int, ...]
"""A text as digits: a bit for each segment, a lowest, and DOT or COLON if one follows."""

DOT, COLON = 0x80, 0x100

#    a
#  f   b
#    g
#  e   c
#    d   h
_STROKES = {
    "0O": "abcdef",
    "1": "bc",
    "2Zz": "abdeg",
    "3": "abcdg",
    "4": "bcfg",
    "5Ss$": "acdfg",
    "6": "acdefg",
    "7": "abc",
    "8": "abcdefg",
    "9g": "abcdfg",
    "Aa": "abcefg",
    "Bb": "cdefg",
    "C([{": "adef",
    "c": "deg",
    "Dd": "bcdeg",
    "Ee": "adefg",
    "Ff": "aefg",
    "G": "acdef",
    "HXx": "bcefg",
    "h": "cefg",
    "I|": "ef",
    "i": "e",
    "Jj": "bcde",
    "Kk": "acefg",
    "Ll": "def",
    "Mm": "aceg",
    "N": "abcef",
    "n": "ceg",
    "o": "cdeg",
    "Pp": "abefg",
    "Qq": "abcfg",
    "Rr": "eg",
    "Tt": "defg",
    "UV": "bcdef",
    "uv": "cde",
    "Ww": "bdfg",
    "Yy": "bcdfg",
    "-": "g",
    "_": "d",
    "=": "dg",
    "°*": "abfg",
    ")]}": "abcd",
    "'`": "f",
    '"': "bf",
    "?": "abeg",
    "/": "beg",
    "\\": "cfg",
    "%": "cf",
    "^": "abf",
    "μ": "befg",
    "!": "bh",
    "#": "adg",
    "&": "abdefg",
    "+": "efg",
    ";": "acd",
    "<": "afg",
    ">": "abg",
    "@": "abcdeg",
    "~": "a",
}
_GLYPHS = {
    char: sum(1 << "abcdefgh".index(stroke) for stroke in strokes)
    for chars, strokes in _STROKES.items()
    for char in chars
}
# What Unicode does not take apart into a plain character and an accent, or takes apart badly.
_PLAIN = str.maketrans(
    dict(zip("⁄øØđĐłŁıº˚。、−‘’“”", "/oOdDlLi°°.,-''\"\"", strict=True))  # noqa: RUF001
    | {"ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE"}
)


def _folded(text: str) -> str:
    # A power or a fraction becomes plain digits, which must not run into those before it.
    apart = "".join(
        f" {char}" if before.isdecimal() and unicodedata.category(char) == "No" else char
        for before, char in pairwise(f" {text}")
    )
    return unicodedata.normalize("NFKD", apart.translate(_PLAIN)).translate(_PLAIN)


def is_legible(text: str) -> bool:
    """Tell whether there is a glyph for everything in a text."""
    return all(char in _GLYPHS for char in _folded(text))


def cells_of(text: str, *, has_dot: bool) -> Cells:
    """Return a text's cells. A character without a glyph is a blank."""
    cells: list[int] = []
    for char in _folded(text):
        category = unicodedata.category(char)
        if char in ".," and not has_dot:
            cells.append(_GLYPHS["_"])  # Left out, it would make 1.5 read as 15.
        elif char in ".,:":
            if not cells or cells[-1] >= DOT:
                cells.append(0)
            cells[-1] |= COLON if char == ":" else DOT
        elif category not in {"Mn", "Me", "Cf"}:
            cells.append(_GLYPHS.get("-" if category == "Pd" else char, 0))
    return tuple(cells)
