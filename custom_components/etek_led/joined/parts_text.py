"""The effect attribute of a joined light whose members differ, which tells all that they show.

It reads `parts 255 ff0000 comet | off | 40 2700k`: each member's brightness, color and effect.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
import re

from homeassistant.components.light.const import ATTR_EFFECT, EFFECT_OFF

from ..engine.errors import EtekError
from ..engine.render.color import color_of, kelvin_of
from ..engine.render.light import Fixture, Kind, LightState
from ..parsing import excerpt, fold, read_color
from ..patterns import LONGEST_TEXT, at_kelvin, color_word, effect_text, with_effect

type Member = tuple[Fixture, LightState]

_PART = re.compile(r"(\d{1,3})(?: (.*))?")
_KELVIN = re.compile(r"([1-9]\d{3,4})k")


def part_text(fixture: Fixture, state: LightState) -> str:
    """Return all that one member shows, as text."""
    if not state.on:
        return EFFECT_OFF
    words = [str(state.brightness)]
    if kelvin := kelvin_of(fixture, state):
        words.append(f"{kelvin}k")
    elif fixture.kind is not Kind.MONO:
        words.append(color_word(color_of(fixture, state)))
    effect = effect_text(state)
    return " ".join(words if effect == EFFECT_OFF else [*words, effect])


def parts_text(part_texts: Iterable[str]) -> str:
    """Return the effect attribute that tells all that the members show."""
    return "parts " + " | ".join(part_texts)


def read_parts(text: str, members: Sequence[Member]) -> list[LightState]:
    """Return each member's state, or none if the text is not the parts of so many."""
    word, _, rest = " ".join(fold(text, ATTR_EFFECT, LONGEST_TEXT).split()).partition(" ")
    if word != "parts" or len(parts := rest.split("|")) != len(members):
        return []
    return [_read_part(part.strip(), *member) for part, member in zip(parts, members, strict=True)]


def _read_part(part: str, fixture: Fixture, old: LightState) -> LightState:
    if part == EFFECT_OFF:
        return replace(old, on=False)
    match = _PART.fullmatch(part)
    if not match or not 1 <= int(match[1]) <= 255:
        raise EtekError("bad_part", value=excerpt(part))
    state, effect = replace(old, on=True, brightness=int(match[1])), match[2]
    if fixture.kind is not Kind.MONO:
        word, _, effect = (effect or "").partition(" ")
        if fixture.kelvin_range and (kelvin := _KELVIN.fullmatch(word)):
            state = at_kelvin(fixture, state, int(kelvin[1]))
        elif color := read_color(word, fixture.kind):
            state = replace(state, color=color, kelvin=None)
        else:
            raise EtekError("bad_part", value=excerpt(part))
    return with_effect(fixture, state, effect or EFFECT_OFF)
