"""The lights that a new chip starts with."""

from homeassistant.config_entries import ConfigSubentryData

from ..const import CONF_COLOR_ORDER, CONF_KIND, CONF_OUTPUTS, SUBENTRY_LIGHT
from ..engine.chips.driver import Driver
from ..engine.render.light import Kind
from ..settings import LIGHT_DEFAULTS
from .forms import part_name

LAYOUTS = ("rgb", "mono", "ring", "none")


def preset(
    driver: type[Driver], layout: str, color_order: str, chip_name: str
) -> list[ConfigSubentryData]:
    """Return a layout as ordinary subentries."""

    def light(name: str, kind: Kind, outputs: list[int]) -> ConfigSubentryData:
        settings = {CONF_KIND: kind.value, CONF_OUTPUTS: outputs, CONF_COLOR_ORDER: color_order}
        return ConfigSubentryData(
            subentry_type=SUBENTRY_LIGHT,
            title=part_name(chip_name, name),
            unique_id=None,
            data={**LIGHT_DEFAULTS, **settings},
        )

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
