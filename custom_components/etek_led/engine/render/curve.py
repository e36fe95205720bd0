"""Converts between what the eye sees and what an LED is fed. All values run from 0 to 1."""

import math

_CIE_SLOPE = 24389 / 2700


def luminance(lightness: float) -> float:
    """Return the luminance of a CIE 1976 lightness."""
    root = (lightness + 0.16) / 1.16
    return root * root * root if lightness > 0.08 else lightness / _CIE_SLOPE


def lightness(level: float) -> float:
    """Return the CIE 1976 lightness of a luminance."""
    return math.cbrt(level) * 1.16 - 0.16 if level * _CIE_SLOPE > 0.08 else level * _CIE_SLOPE


def encode_srgb(level: float) -> int:
    """Return the 8-bit color component of a luminance."""
    return round(
        255 * (level * 12.92 if level <= 0.0031308 else 1.055 * level ** (1 / 2.4) - 0.055)
    )


def _decode_srgb(value: float) -> float:
    return value / 12.92 if value <= 0.04045 else ((value + 0.055) / 1.055) ** 2.4


SRGB = tuple(_decode_srgb(component / 255) for component in range(256))
"""The luminance of each 8-bit color component."""
