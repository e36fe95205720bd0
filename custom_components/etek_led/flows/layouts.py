"""The lights that a new chip starts with."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
import math
from typing import Any

from homeassistant.config_entries import ConfigSubentryData

from ..const import CONF_BALANCE, CONF_COLOR_ORDER, CONF_KIND, CONF_OUTPUTS, SUBENTRY_LIGHT
from ..engine.chips.driver import ChipSettings, Driver
from ..engine.chips.et6034a import TM1929
from ..engine.render.light import Kind
from ..settings import LIGHT_DEFAULTS
from .forms import part_name

LAYOUTS = ("rgb", "mono", "ring", "none")


@dataclass(frozen=True)
class Product:
    """A device with one light on a known chip."""

    driver: type[Driver]
    light: str
    kind: Kind
    outputs: tuple[int, ...]
    """In colour order."""
    highest_code: int
    """Its resistor is unknown, so it stops where another driver for the DSGW-210 does."""
    settings: Mapping[str, Any] = field(default_factory=dict)

    def limit_ma(self, settings: ChipSettings) -> float:
        """Return the LED limit that stops at the highest code, whatever resistor is given."""
        return math.ceil(round(settings.peaks_ma()[self.highest_code - 1] * 100, 6)) / 100


PRODUCTS = {
    "dsgw210": Product(
        TM1929,
        "Ring",
        Kind.RGB,
        outputs=(2, 0, 1, 5, 3, 4, 8, 6, 7, 9, 11, 10, 15, 17, 16, 12, 14, 13),  # Clockwise.
        highest_code=32,
        settings=dict(zip(CONF_BALANCE, (100, 25, 40, 100), strict=True)),
    ),
    "futurehome": Product(TM1929, "Logo", Kind.RGBW, outputs=(3, 2, 1, 0), highest_code=32),
}


def layouts_for(drivers: Collection[type[Driver]]) -> list[str]:
    """Return the layouts that any of some chips can have."""
    return [*LAYOUTS, *(key for key, product in PRODUCTS.items() if product.driver in drivers)]


def preset(
    driver: type[Driver], layout: str, color_order: str, chip_name: str
) -> list[ConfigSubentryData]:
    """Return a layout as ordinary subentries."""

    def light(name: str, kind: Kind, outputs: Sequence[int], **more: Any) -> ConfigSubentryData:
        settings = {CONF_KIND: kind.value, CONF_OUTPUTS: [*outputs], CONF_COLOR_ORDER: color_order}
        return ConfigSubentryData(
            subentry_type=SUBENTRY_LIGHT,
            title=part_name(chip_name, name),
            unique_id=None,
            data={**LIGHT_DEFAULTS, **settings, **more},
        )

    if product := PRODUCTS.get(layout):
        own = {CONF_COLOR_ORDER: "rgb", **product.settings}
        return [light(product.light, product.kind, product.outputs, **own)]
    pixels = [[first, first + 1, first + 2] for first in driver.rgb_groups]
    in_pixels = [output for pixel in pixels for output in pixel]
    singles = {output: light(f"OUT{output}", Kind.MONO, [output]) for output in driver.outputs}
    return {
        "rgb": [light(f"RGB {at}", Kind.RGB, pixel) for at, pixel in enumerate(pixels, 1)]
        + [single for output, single in singles.items() if output not in in_pixels],
        "mono": list(singles.values()),
        "ring": [light("Ring", Kind.RGB, in_pixels)],
        "none": [],
    }[layout]
