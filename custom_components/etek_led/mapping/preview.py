"""The virtual board's LEDs as a moving picture in the dialog, since there are none to look at."""

from base64 import b64encode
from collections.abc import Container, Iterator
from math import cos, sin, tau

from ..engine.chips.driver import Driver
from ..localize import Localizer
from .interview import Question
from .led_map import PRIMARIES, WHITE

_WIDTH, _HEIGHT = 280, 96
_DARK = "#2a3138"
_LIGHT = {"red": (255, 40, 30), "green": (30, 230, 60), "blue": (50, 90, 255), WHITE: (255,) * 3}

type Spot = tuple[float, float, dict[int, str]]
"""Where an LED is, and the color on each of its outputs."""


def _spots(driver: type[Driver]) -> Iterator[Spot]:
    """Return a typical board: its RGB LEDs clockwise in a ring, and any others in a row."""
    groups = [dict(enumerate(PRIMARIES, first)) for first in driver.rgb_groups]
    singles = [at for at in driver.outputs if all(at not in group for group in groups)]
    for at, group in enumerate(groups):
        angle, middle = tau * at / len(groups), _WIDTH / (4 if singles else 2)
        yield middle + 34 * sin(angle), _HEIGHT / 2 - 34 * cos(angle), group
    for at, output in enumerate(singles):
        yield _WIDTH / 2 + 16 + 30 * at, _HEIGHT / 2, {output: WHITE}


def _fill(colors: list[str]) -> str:
    sums = map(sum, zip(*(_LIGHT[color] for color in colors), strict=True))
    return f"#{bytes(min(level, 255) for level in sums).hex()}" if colors else _DARK


def preview(
    driver: type[Driver], question: Question, broken: Container[int], localize: Localizer
) -> str:
    """Return an image in Markdown. The frontend drops an alt text, so a caption stands in."""
    circles, captions = "", []
    for number, (x, y, led) in enumerate(_spots(driver), 1):
        shown = [[led[at] for at in led if at in on and at not in broken] for on in question.turns]
        circles += (
            f'<circle cx="{x:.0f}" cy="{y:.0f}" r="8" fill="{_fill(shown[0])}" stroke="#4a535c">'
            f'<animate attributeName="fill" values="{";".join(map(_fill, shown))}" '
            f'dur="{question.turn_s * len(shown):g}s" calcMode="discrete" '
            'repeatCount="indefinite"/></circle>'
        )
        if colors := [color for color in shown[0] if color not in shown[-1]]:
            captions.append(
                localize.detailed(localize("led", number=number), *map(localize, colors))
            )
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}" '
        f'viewBox="0 0 {_WIDTH} {_HEIGHT}">'
        f'<rect width="{_WIDTH}" height="{_HEIGHT}" rx="10" fill="#12161a"/>{circles}</svg>'
    )
    image = f"![](data:image/svg+xml;base64,{b64encode(svg.encode()).decode()})"
    if len(question.turns) != 2:
        return image
    return f"{image}\n{localize('virtual_leds', lit='; '.join(captions) or localize('dark'))}"
