"""The checks of a display's forms: its wiring, its colons and its captions."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any
import unicodedata

from ..const import (
    CONF_CAPTIONS,
    CONF_COLON_AFTER,
    CONF_DIGIT_ORDER,
    CONF_DIGITS,
    CONF_FITTED_KEYS,
    CONF_GRIDS,
    CONF_MORE_ENTITIES,
    CONF_POLARITY,
    CONF_SEGMENT_ORDER,
    CONF_UPSIDE_DOWN,
)
from ..engine.chips.displays import DisplayChip, Led
from ..engine.chips.wiring import Wiring, unknown_led
from ..engine.errors import EtekError
from ..engine.render.font import cells_of
from ..parsing import GRID, KEY, MAX_TEXT, SEGMENT, excerpt, parse_pins
from ..settings.display import (
    COLONS,
    COMMON_ANODE,
    DISPLAY_DEFAULTS,
    chosen_entities,
    entities_of,
    wiring_of,
)
from .checks import Check, reading, whole
from .forms import Values

_SEPARATORS = frozenset(",;、\n\N{ARABIC COMMA}\N{ARABIC SEMICOLON}")
_DIGITS = (CONF_DIGITS, CONF_DIGIT_ORDER, CONF_SEGMENT_ORDER)
"""The fields that give the digits' LEDs, with the polarity."""


def _read_order(chip: DisplayChip, key: str, typed: Values) -> None:
    on_grids = (key == CONF_DIGIT_ORDER) != (typed[CONF_POLARITY] == COMMON_ANODE)
    known, prefix = (chip.grids, GRID) if on_grids else (chip.segments, SEGMENT)
    typed[key] = parse_pins(typed[key] or "", known, key, prefix)


def _wiring_with(chip: DisplayChip, keys: tuple[str, ...], typed: Values) -> Wiring:
    """Return the wiring of a display that has only what some fields and the polarity give it."""
    given = {key: typed[key] for key in (CONF_POLARITY, *keys)}
    return wiring_of(chip, {**DISPLAY_DEFAULTS, CONF_DIGITS: 0, **given}, {})


def _check_part(chip: DisplayChip, keys: tuple[str, ...], typed: Values) -> None:
    """Judge some fields whatever is wrong with the others. The whole is judged later."""
    try:
        _wiring_with(chip, keys, typed)
    except EtekError as error:
        if error.field:
            raise


def pin_checks(chip: DisplayChip, keys: tuple[str, str]) -> list[Check]:
    """Return the checks that a chip has the grid and the segment in two fields."""

    def check(key: str, known: Sequence[int], prefix: str, typed: Values) -> None:
        if typed[key] is not None and typed[key] not in known:
            raise unknown_led(chip, key, f"{prefix}{typed[key]:g}")

    return [
        partial(check, keys[0], chip.grids, GRID),
        partial(check, keys[1], chip.segments, SEGMENT),
    ]


def _check_colon(grid: str, segment: str, after: str, typed: Values) -> None:
    """Refuse half a colon, and a place that there is not. That counts only if it has an LED."""
    given = [key for key in (grid, segment) if typed[key] is not None]
    if len(given) == 1:
        raise EtekError("half_a_colon", field=segment if grid in given else grid)
    # The default place stays good however few the digits.
    if given and not 1 <= typed[after] <= max(
        typed[CONF_DIGITS], DISPLAY_DEFAULTS[CONF_COLON_AFTER]
    ):
        raise EtekError("colon_place", field=after, digit=f"{typed[after]:g}")


def wiring_checks(chip: DisplayChip, indicators: Mapping[Led, str]) -> list[Check]:
    """Return the checks of what is fitted to a chip, and of how it is wired."""
    checks: list[Check] = [
        whole(CONF_DIGITS),
        *(partial(_read_order, chip, key) for key in (CONF_DIGIT_ORDER, CONF_SEGMENT_ORDER)),
        *(
            partial(_check_part, chip, keys)
            for keys in ((CONF_DIGITS,), (CONF_DIGITS, CONF_DIGIT_ORDER), (CONF_SEGMENT_ORDER,))
        ),
    ]
    if chip.keys:
        read_keys = partial(parse_pins, known=chip.keys, field=CONF_FITTED_KEYS, prefix=KEY)
        checks.append(reading(CONF_FITTED_KEYS, lambda text: read_keys(text or "")))
    for grid, segment, after in COLONS.values():
        checks += [
            *map(whole, (grid, segment, after)),
            partial(_check_colon, grid, segment, after),
            *pin_checks(chip, (grid, segment)),
        ]

    def check_whole(typed: Values) -> None:
        colons = (key for keys in COLONS.values() for key in keys)
        given = {key: typed[key] for key in (CONF_POLARITY, *_DIGITS, *colons)}
        wiring_of(chip, options_of(typed | given), indicators)

    return [*checks, check_whole]


def options_of(typed: Mapping[str, Any]) -> Values:
    """Return every option of a display, from a form's values that have been checked."""
    options = {key: typed.get(key, default) for key, default in DISPLAY_DEFAULTS.items()}
    return options | {CONF_MORE_ENTITIES: options[CONF_MORE_ENTITIES] or []}


def _split_captions(text: str) -> list[str]:
    """Return the captions between commas or semicolons of any width, up to the last one given."""
    if len(text) > MAX_TEXT:
        raise EtekError("too_long", field=CONF_CAPTIONS, limit=MAX_TEXT)
    plain = "".join(
        "," if unicodedata.normalize("NFKC", char) in _SEPARATORS else char
        for char in text
        if unicodedata.category(char) != "Cf"
    )
    plain = " ".join(plain.split()).rstrip(", ")
    return [caption.strip() for caption in plain.split(",")] if plain else []


def _check_caption(caption: str, wiring: Wiring) -> None:
    """Refuse a caption that the digits cannot show whole and at once."""
    cells, digits = cells_of(caption, has_dot=wiring.has_dot), len(wiring.digits)
    for char in caption.replace(" ", ""):
        # An accent has no cell, and is lost unless there is a letter for it.
        if 0 in cells_of(char, has_dot=True) or not any(cells):
            raise EtekError(
                "caption_character", field=CONF_CAPTIONS, value=excerpt(caption), character=char
            )
    if len(cells) > digits:
        raise EtekError(
            "caption_too_long",
            field=CONF_CAPTIONS,
            value=excerpt(caption),
            count=len(cells),
            digits=digits,
        )


def caption_checks(chip: DisplayChip) -> list[Check]:
    """Return the checks that leave one caption for each chosen entity, or none at all."""

    def check_count(typed: Values) -> None:
        count, entities = len(typed[CONF_CAPTIONS]), len(entities_of(options_of(typed)))
        if count > entities:
            raise EtekError("caption_count", field=CONF_CAPTIONS, count=count, entities=entities)

    def check_each(typed: Values) -> None:
        captions, options = typed[CONF_CAPTIONS], options_of(typed)
        modes = (CONF_GRIDS,) if CONF_GRIDS in typed else ()
        wiring = _wiring_with(chip, (*_DIGITS, CONF_UPSIDE_DOWN, *modes), typed)
        for caption in captions:
            _check_caption(caption, wiring)
        if captions:
            by_entity = dict(zip(entities_of(options), captions, strict=False))
            typed[CONF_CAPTIONS] = [by_entity.get(one, "") for one in chosen_entities(options)]

    return [
        reading(CONF_CAPTIONS, lambda text: _split_captions(text or "")),
        check_count,
        check_each,
    ]
