"""Effects and patterns as people give them, and as a light's effect attribute tells them.

The attribute holds the whole pattern, so a scene needs nothing else to bring it back.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import batched, cycle, islice
import re
from typing import Any

from homeassistant.components.light.const import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_RGBWW_COLOR,
    EFFECT_OFF,
)
from homeassistant.util.color import color_hs_to_RGB, color_temperature_to_hs

from .const import ATTR_COLOR, ATTR_COLORS, ATTR_PIXELS
from .engine.errors import EtekError
from .engine.render.color import PROGRESS_DIGITS, color_of, kelvin_of, mix_of
from .engine.render.curve import encode_srgb
from .engine.render.effects import EFFECTS, effects_of
from .engine.render.light import Aspect, Color, Fixture, Kind, LightState
from .parsing import (
    MAX_TEXT,
    PIXEL,
    excerpt,
    fold,
    listed,
    parse_color,
    parse_pins,
    read_color,
    split_colors,
)
from .quantities import PERCENT, TIMES, Quantity, as_in_yaml

PROGRESS = Quantity(PERCENT, 0, 100)
SPEED = Quantity(TIMES, 0.1, 10)

_COLORS = (ATTR_RGB_COLOR, ATTR_RGBW_COLOR, ATTR_RGBWW_COLOR)
ASPECTS = {
    ATTR_BRIGHTNESS: Aspect.BRIGHTNESS,
    ATTR_EFFECT: Aspect.EFFECT,
    **dict.fromkeys((*_COLORS, ATTR_COLOR_TEMP_KELVIN), Aspect.COLOR),
}
"""What each field of light.turn_on changes."""

# Core makes text of YAML's bare off, and other lights in a group call it None.
_NO_EFFECT = {EFFECT_OFF, "false", "none"}
_ALL_PIXELS = "all"
_TEXT_A_PIXEL = 24  # The longest color, with room for its spaces.
_ATTRIBUTE_TEXT = re.compile(r"parts [\w ,.|]+|pixels [\da-fo ,]+")

LONGEST_TEXT = 24_000
"""The limit of any effect text: more than the attribute of the longest joined light."""


def effect_list(fixture: Fixture) -> list[str]:
    """Return the names that a light offers."""
    return [EFFECT_OFF, *effects_of(fixture)]


def color_word(color: Color) -> str:
    """Return a color as text that parse_color() reads back. A # would start a YAML comment."""
    if not any(color):
        return "off"
    return bytes(color).hex() if len(color) == 3 else ",".join(map(str, color))


def effect_text(state: LightState) -> str:
    """Return the effect or the pattern of a state."""
    if state.pixels:
        return " ".join(["pixels", *map(color_word, state.pixels)])
    if state.progress is not None:
        return f"progress {state.progress:g}"
    if state.effect and state.joined:
        return f"joined {state.effect}"
    return state.effect or EFFECT_OFF


def text_limit(fixture: Fixture) -> int:
    """Return how long an effect's text may be."""
    return max(MAX_TEXT, fixture.pixels * _TEXT_A_PIXEL)


def with_effect(fixture: Fixture, state: LightState, text: str) -> LightState:
    """Return a state with an effect or a pattern, or without if only other lights can show it."""
    plain, limit = state.plain(), text_limit(fixture)
    if limit < len(text) <= LONGEST_TEXT and _ATTRIBUTE_TEXT.fullmatch(text):
        return plain  # A group has handed on the attribute of a longer light.
    folded = fold(text, ATTR_EFFECT, limit)
    name = re.sub(r"[\s_-]", "", folded)
    if name in EFFECTS or name in _NO_EFFECT:
        return replace(plain, effect=name if name in effects_of(fixture) else None)
    if (name := name.removeprefix("joined")) in EFFECTS:
        return replace(plain, effect=name, joined=True)  # The light knows whether it can.
    match folded.split():
        case ["parts", first, *_] if first.isdigit() or first == EFFECT_OFF:
            return plain
        case ["progress", *words] if words:
            number = as_in_yaml(" ".join(words))
            return with_progress(plain, PROGRESS.read(number, ATTR_EFFECT))
        case ["pixels", *words] if words:
            return replace(plain, pixels=_read_pixels(fixture, words))
    raise unknown_effect(fixture, text)


def unknown_effect(fixture: Fixture, text: str) -> EtekError:
    """Return the error for an effect that no light has."""
    known = ", ".join(effect_list(fixture))
    return EtekError("unknown_effect", field=ATTR_EFFECT, effect=excerpt(text), known=known)


def _read_pixels(fixture: Fixture, words: list[str]) -> tuple[Color, ...]:
    """Return each pixel's color, or none if the words are the pattern of another light."""
    for colors in ([word.rstrip(",") for word in words], [" ".join(words)[:MAX_TEXT]]):
        if all(parsed := [read_color(color, fixture.kind) for color in colors]):
            return _repeated(fixture, parsed) if len(parsed) <= fixture.pixels else ()
    for word in words:
        if word.endswith(",") or not any(read_color(word, kind) for kind in Kind):
            # It was typed, so say what is wrong.
            parse_color(word.rstrip(","), fixture.kind, ATTR_EFFECT)
    return ()


def with_progress(state: LightState, percent: float) -> LightState:
    """Return a state with a share of its pixels lit."""
    return replace(state.plain(), progress=abs(round(percent, PROGRESS_DIGITS)))


def at_kelvin(fixture: Fixture, state: LightState, kelvin: int) -> LightState:
    """Return a state with the nearest temperature that a light takes.

    Without two whites that sets the color too, to the one that core would make of it.
    """
    kelvin = min(max(kelvin, round(fixture.warm_kelvin)), round(fixture.cold_kelvin))
    if not fixture.mixes_kelvin:
        return replace(state, kelvin=kelvin)
    return replace(state, kelvin=kelvin, color=color_hs_to_RGB(*color_temperature_to_hs(kelvin)))


def turned_on(fixture: Fixture, state: LightState, asked: Mapping[str, Any]) -> LightState:
    """Return a state after a light.turn_on. It is dark only if the fields ask for that."""
    was_on, color, kelvin = state.on, state.color, state.kelvin
    recolored = ATTR_COLOR_TEMP_KELVIN in asked
    for attribute in _COLORS:
        if attribute in asked:
            color = parse_color(asked[attribute], fixture.kind, attribute)
            kelvin, recolored = None, True
    if not recolored and not any(color):
        color = ()
    state = state.lit(asked.get(ATTR_BRIGHTNESS, state.brightness), color, kelvin)
    if ATTR_COLOR_TEMP_KELVIN in asked:
        state = at_kelvin(fixture, state, asked[ATTR_COLOR_TEMP_KELVIN])
    if ATTR_EFFECT in asked:
        return with_effect(fixture, state, asked[ATTR_EFFECT])
    # A new color ends whatever would hide it.
    if recolored:
        return state.plain() if state.effect is None or EFFECTS[state.effect].own_hue else state
    # Dimming leaves an empty ring empty. Whoever turns it on wants to see some light.
    dimmed = was_on and ATTR_BRIGHTNESS in asked
    return state if dimmed or any(mix_of(fixture, state)) else state.plain()


def parse_pixels(colors: Any, fixture: Fixture, state: LightState, name: str) -> tuple[Color, ...]:
    """Return each pixel's color from colors that repeat, and from changes to single pixels.

    Without any that repeat, the other pixels stay as they are in the state.
    """
    repeating, changes = _colors_and_changes(colors, fixture)
    if not (repeating or changes) or len(repeating) > fixture.pixels:
        raise EtekError(
            "pixel_count",
            field=ATTR_COLORS,
            entity_id=name,
            pixels=fixture.pixels,
            count=len(repeating),
        )
    parsed = [parse_color(color, fixture.kind, ATTR_COLORS) for color in repeating]
    pixels = list(_repeated(fixture, parsed) if parsed else pixels_of(fixture, state))
    for key, color in changes:
        if not (numbers := _numbers(key, fixture.pixels)):
            raise _unknown_pixel(fixture, name, ATTR_COLORS, excerpt(str(key)))
        for number in numbers:
            pixels[number - 1] = parse_color(color, fixture.kind, ATTR_COLORS)
    return tuple(pixels)


def _colors_and_changes(colors: Any, fixture: Fixture) -> tuple[list[Any], list[tuple[Any, Any]]]:
    """Return the colors that repeat, and the others with the pixels that each is for."""
    if isinstance(colors, str):
        return split_colors(colors, fixture.kind, ATTR_COLORS, text_limit(fixture)), []
    if isinstance(colors, Mapping):
        return [], list(colors.items())
    repeating, changes = [], []
    for item in colors if _is_list(fixture, colors) else [colors]:
        if not isinstance(item, Mapping) or item.keys() - {ATTR_PIXELS} != {ATTR_COLOR}:
            repeating.append(item)
        elif item.get(ATTR_PIXELS, "") == "":
            repeating.append(_picked(item[ATTR_COLOR], fixture.kind))
        else:
            changes.append((item[ATTR_PIXELS], _picked(item[ATTR_COLOR], fixture.kind)))
    return repeating, changes


def _picked(color: Any, kind: Kind) -> Any:
    """Return a picker's color. White LEDs show how bright it is."""
    if not kind.has_color and (rgb := read_color(color, Kind.RGB)):
        return [max(rgb)] * kind.width
    return color


def _unknown_pixel(fixture: Fixture, name: str, field: str, value: str) -> EtekError:
    if fixture.pixels == 1:
        return EtekError("single_pixel", field=field, entity_id=name, value=value)
    return EtekError(
        "unknown_pixel", field=field, entity_id=name, value=value, pixels=fixture.pixels
    )


def _is_list(fixture: Fixture, colors: Any) -> bool:
    """Tell a list of colors from one color. A bare number is a color only on single LEDs."""
    if not isinstance(colors, list | tuple):
        return False
    numbers = [isinstance(item, int | float) and not isinstance(item, bool) for item in colors]
    return fixture.kind.width == 1 or not colors or not all(numbers)


def _repeated(fixture: Fixture, colors: Iterable[Color]) -> tuple[Color, ...]:
    return tuple(islice(cycle(colors), fixture.pixels))


def pixels_of(fixture: Fixture, state: LightState) -> tuple[Color, ...]:
    """Return the colors that a state's pixels have under any effect."""
    width = fixture.kind.width
    if not state.on:
        return _repeated(fixture, [(0,) * width])
    by_color = fixture.mixes_kelvin or kelvin_of(fixture, state) is None
    if state.pixels or (state.progress is None and by_color):
        return state.pixels or _repeated(fixture, [color_of(fixture, state)])
    return _repeated(fixture, batched(map(encode_srgb, mix_of(fixture, state)), width, strict=True))


def parse_pixel_list(value: Any, fixture: Fixture, name: str) -> tuple[int, ...]:
    """Return an alert's pixels in their order, counted from 0, or none for the word all.

    An empty list is a template's mistake, and must not mean them all.
    """
    text, count, limit = listed(value), fixture.pixels, text_limit(fixture)
    if fold(text, ATTR_PIXELS, limit) == _ALL_PIXELS:
        return ()
    wrong = excerpt(text)
    try:
        if numbers := parse_pins(text, range(1, count + 1), ATTR_PIXELS, PIXEL, limit):
            return tuple(number - 1 for number in numbers)
    except EtekError as error:
        wrong = error.placeholders.get("output") or error.placeholders["value"]
        if error.key == "repeated_output":
            raise EtekError("repeated_pixel", field=ATTR_PIXELS, value=wrong) from None
    raise _unknown_pixel(fixture, name, ATTR_PIXELS, wrong)


def _numbers(key: Any, count: int) -> list[int]:
    """Return the pixels that a mapping's key or a picker names, or none if it is not understood."""
    try:
        return parse_pins(listed(key), range(1, count + 1), prefix=PIXEL)
    except EtekError:
        return []
