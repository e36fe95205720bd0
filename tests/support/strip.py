"""The LEDs of a joined light of four RGB lights, two on each of two chips."""

import pytest

from .frames import FULL

STRIP, MEMBERS = "light.strip", ["light.a", "light.b", "light.c", "light.d"]
A, B, C, D = MEMBERS
RED, BLUE, DARK = [FULL, 0, 0], [0, 0, FULL], [0, 0, 0]


class Strip:
    """Both chips' first six outputs, as one row."""

    def __init__(self, buses):
        self.buses, self.entries, self.entry = buses, [], None
        self.chips = [bus.chips[0x3A] for bus in buses]

    @property
    def now(self):
        return [ma for chip in self.chips for ma in chip.currents_ma()[:6]]

    def shows(self, picture):
        return self.now == pytest.approx(picture, abs=0.02)
