"""Color science for the tests, from the definitions of sRGB and of CIE 1976."""

import math

_XYZ = ((0.4124, 0.3576, 0.1805), (0.2126, 0.7152, 0.0722), (0.0193, 0.1192, 0.9505))


def light_of(rgb):
    """Return 8-bit sRGB as amounts of light."""
    return [((c / 255 + 0.055) / 1.055) ** 2.4 if c > 10 else c / 255 / 12.92 for c in rgb]


def added_up(currents, whites=((1, 1, 1),)):
    """Return a pixel's red, green and blue, with each white LED as so many parts of them."""
    tinted = list(zip(currents[3:], whites, strict=False))
    return [currents[at] + sum(ma * tint[at] for ma, tint in tinted) for at in range(3)]


def _place(rgb):
    x, y, z = (math.sumprod(row, rgb) for row in _XYZ)
    return 4 * x / (x + 15 * y + 3 * z), 9 * y / (x + 15 * y + 3 * z)


def apart(one, other):
    """Return the distance between two lights in u'v'."""
    return math.dist(_place(one), _place(other))
