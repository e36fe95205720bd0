"""Reads a row of RGB pixels at a glance."""

from itertools import batched

_LETTERS = dict(zip(range(8), ".rgybmcw", strict=True))


def letters(currents_ma):
    """Return a letter for each pixel's color, or a dot if it is dark."""
    pixels = batched(map(bool, currents_ma), 3, strict=True)
    return "".join(_LETTERS[red + 2 * green + 4 * blue] for red, green, blue in pixels)
