"""The lights that a chip starts with: a preset, or what guided mapping has found."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
import math
from typing import Any

from homeassistant.config_entries import ConfigSubentryData

from ..const import CONF_BALANCE, CONF_COLOR_ORDER, CONF_KIND, CONF_OUTPUTS, GUIDED, SUBENTRY_LIGHT
from ..engine.chips.driver import ChipSettings, Driver
from ..engine.chips.et6034a import TM1929
from ..engine.render.light import Kind
from ..localize import Localizer
from ..mapping.led_map import LedMap, LedOutputs
from ..settings.light import LIGHT_DEFAULTS
from .forms import subentry_name, unused_name

LAYOUTS = ("rgb", "mono", "ring", GUIDED, "none")


@dataclass(frozen=True)
class Product:
    """A device with one light on a known chip."""

    driver: type[Driver]
    light: str
    """The translation key of the light's name."""
    kind: Kind
    outputs: tuple[int, ...]
    """The light's outputs, in color order."""
    highest_code: int
    """The level code at which a new entry's LED limit is set.

    The resistor is unknown, so this is where another driver for the DSGW-210 stops.
    """
    settings: Mapping[str, Any] = field(default_factory=dict)

    def limit_ma(self, settings: ChipSettings) -> float:
        """Return the LED limit that stops at the highest code, whatever resistor is given."""
        return math.ceil(round(settings.peaks_ma()[self.highest_code - 1] * 100, 6)) / 100


PRODUCTS = {
    "dsgw210": Product(
        TM1929,
        "ring",
        Kind.RGB,
        outputs=(2, 0, 1, 5, 3, 4, 8, 6, 7, 9, 11, 10, 15, 17, 16, 12, 14, 13),  # Clockwise.
        highest_code=32,
        settings=dict(zip(CONF_BALANCE, (100, 25, 40, 100), strict=True)),
    ),
    "futurehome": Product(TM1929, "logo", Kind.RGBW, outputs=(3, 2, 1, 0), highest_code=32),
}


def layouts_for(drivers: Collection[type[Driver]]) -> list[str]:
    """Return the layouts that any of some chips can have."""
    return [*LAYOUTS, *(key for key, product in PRODUCTS.items() if product.driver in drivers)]


def _light(title: str, kind: Kind, outputs: Iterable[int], **more: Any) -> ConfigSubentryData:
    data = {**LIGHT_DEFAULTS, CONF_KIND: kind.value, CONF_OUTPUTS: [*outputs], **more}
    return ConfigSubentryData(subentry_type=SUBENTRY_LIGHT, title=title, unique_id=None, data=data)


def preset(
    driver: type[Driver], layout: str, color_order: str, chip_name: str, localize: Localizer
) -> list[ConfigSubentryData]:
    """Return a layout as ordinary subentries."""

    def light(name: str, kind: Kind, outputs: Sequence[int], **more: Any) -> ConfigSubentryData:
        settings = {CONF_COLOR_ORDER: color_order, **more}
        return _light(subentry_name(chip_name, name), kind, outputs, **settings)

    if product := PRODUCTS.get(layout):
        own = {CONF_COLOR_ORDER: "rgb", **product.settings}
        return [light(localize(product.light), product.kind, product.outputs, **own)]
    pixels = [[first, first + 1, first + 2] for first in driver.rgb_groups]
    in_pixels = [output for pixel in pixels for output in pixel]
    singles = {output: light(f"OUT{output}", Kind.MONO, [output]) for output in driver.outputs}
    return {
        "rgb": [light(f"RGB {at}", Kind.RGB, pixel) for at, pixel in enumerate(pixels, 1)]
        + [single for output, single in singles.items() if output not in in_pixels],
        "mono": list(singles.values()),
        "ring": [light(localize("ring"), Kind.RGB, in_pixels)],
        "none": [],
    }[layout]


def _mapped_light(title: str, leds: Sequence[LedOutputs]) -> ConfigSubentryData:
    """Return LEDs of one kind as a light. A color order that they share is stored as such."""
    kind = {1: Kind.MONO, 3: Kind.RGB, 4: Kind.RGBW}[len(leds[0])]
    orders = {"".join("rgb"[led.index(at)] for at in sorted(led[:3])) for led in leds}
    if not kind.has_color or len(orders) > 1:
        return _light(title, kind, (at for led in leds for at in led))
    outputs = (at for led in leds for at in (*sorted(led[:3]), *led[3:]))
    return _light(title, kind, outputs, **{CONF_COLOR_ORDER: orders.pop()})


def mapped_lights(
    led_map: LedMap, chip_name: str, localize: Localizer, taken: Iterable[str] = ()
) -> list[ConfigSubentryData]:
    """Return what guided mapping has found as ordinary subentries, under names of their own."""
    titles, lights = set(taken), []
    for leds in filter(
        None, [led_map.ring, *([led] for led in led_map.leds if led not in led_map.ring)]
    ):
        led, is_ring = leds[0], len(leds) > 1
        noun = "RGBW"[: len(led)] if len(led) > 1 else localize(led_map.colors[led[0]]).capitalize()
        title = unused_name(
            chip_name, localize("ring") if is_ring else noun, titles, first_bare=is_ring
        )
        titles.add(title)
        lights.append(_mapped_light(title, leds))
    return lights
