"""What a light's subentry stores, and the Fixture that the renderer gets from it."""

from collections.abc import Mapping
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.util.color import color_temperature_to_rgb

from ..const import (
    CONF_AT_START,
    CONF_BALANCE,
    CONF_COLD_KELVIN,
    CONF_COLOR_ORDER,
    CONF_CURVE,
    CONF_EFFECT_SPEED,
    CONF_GAMMA,
    CONF_KEEP_HUE,
    CONF_KIND,
    CONF_MIN_BRIGHTNESS,
    CONF_OFFER_KELVIN,
    CONF_OUTPUTS,
    CONF_RESUME_EFFECT,
    CONF_TRANSITION,
    CONF_WARM_KELVIN,
    SUBENTRY_LIGHT,
)
from ..engine.chips.driver import Driver
from ..engine.render.curve import SRGB
from ..engine.render.light import NEUTRAL_KELVIN, Fixture, Kind, Rgb
from ..quantities import PERCENT, PLAIN, Quantity

BALANCE, LOWEST_BRIGHTNESS = Quantity(PERCENT, 1, 100), Quantity(PERCENT, 0, 90)
GAMMA = Quantity(PLAIN, 1, 4)
MIXED_KELVIN = (2000, 6500)
"""The temperatures that a light without two whites can offer."""
CURVES = ("cie", "linear", "gamma")

LIGHT_DEFAULTS: Mapping[str, Any] = {
    CONF_KIND: Kind.RGB.value,
    CONF_COLOR_ORDER: "rgb",
    CONF_AT_START: "previous",
    CONF_WARM_KELVIN: 2700,
    CONF_COLD_KELVIN: 6500,
    CONF_OFFER_KELVIN: False,
    CONF_TRANSITION: 0,
    CONF_EFFECT_SPEED: 1,
    CONF_RESUME_EFFECT: False,
    CONF_CURVE: "cie",
    CONF_GAMMA: 2.2,
    CONF_MIN_BRIGHTNESS: 0,
    CONF_KEEP_HUE: True,
    **dict.fromkeys(CONF_BALANCE, 100),
}


def light_settings(subentry: ConfigSubentry) -> dict[str, Any]:
    """Return every setting of a light."""
    return {**LIGHT_DEFAULTS, **subentry.data}


def lights_of(entry: ConfigEntry) -> dict[str, dict[str, Any]]:
    """Return every setting of each light, by subentry ID."""
    return {
        subentry.subentry_id: light_settings(subentry)
        for subentry in entry.get_subentries_of_type(SUBENTRY_LIGHT)
    }


def _tint(kelvin: float) -> Rgb:
    """Return a white LED's color, as an RGB light would show its temperature."""
    pairs = zip(*map(color_temperature_to_rgb, (kelvin, NEUTRAL_KELVIN)), strict=True)
    rgb = [SRGB[round(own)] / SRGB[round(neutral)] for own, neutral in pairs]
    return tuple(level / max(rgb) for level in rgb)


def fixture_of(light: Mapping[str, Any], driver: type[Driver]) -> Fixture:
    """Return a light as the renderer needs it."""
    kind = Kind(light[CONF_KIND])
    wired = light[CONF_COLOR_ORDER] + kind.channels[3:] if kind.has_color else kind.channels
    pins = light[CONF_OUTPUTS]
    red, green, blue, white = (light[key] / 100 for key in CONF_BALANCE)
    mixes_kelvin = light[CONF_OFFER_KELVIN] and kind.has_color and not kind.has_kelvin
    warm, cold = (
        MIXED_KELVIN if mixes_kelvin else (light[CONF_WARM_KELVIN], light[CONF_COLD_KELVIN])
    )
    return Fixture(
        kind,
        tuple(
            driver.outputs.index(pins[first + wired.index(channel)])
            for first in range(0, len(pins), kind.width)
            for channel in kind.channels
        ),
        warm_kelvin=warm,
        cold_kelvin=cold,
        tints=(_tint(cold), _tint(warm)),
        gamma={"cie": None, "linear": 1, "gamma": light[CONF_GAMMA]}[light[CONF_CURVE]],
        lowest=light[CONF_MIN_BRIGHTNESS] / 100,
        balance=(red, green, blue, white),
        keeps_hue=light[CONF_KEEP_HUE],
        mixes_kelvin=mixes_kelvin,
    )
