"""Watches a chip's outputs after every byte."""

EPSILON = 1e-6


class Watch:
    """Records the extremes that each output of a chip goes through."""

    def __init__(self, bus, chip):
        self.chip = chip
        self._next = bus.after_byte
        bus.after_byte = self._sample
        self.restart()

    def restart(self):
        self.before = self.chip.currents_ma()
        self.highest, self.lowest = list(self.before), list(self.before)
        self.peak_ma = self.ground_ma = 0.0

    def _sample(self, chip):
        if self._next:
            self._next(chip)
        if chip is self.chip:
            currents, peaks = chip.currents_ma(), chip.peaks_ma()
            self.highest = list(map(max, self.highest, currents, strict=True))
            self.lowest = list(map(min, self.lowest, currents, strict=True))
            self.peak_ma = max(self.peak_ma, *peaks)
            self.ground_ma = max(self.ground_ma, sum(peaks))

    def assert_no_spike(self):
        after = self.chip.currents_ma()
        for output, levels in enumerate(zip(self.before, self.highest, after, strict=True)):
            old, highest, new = levels
            assert highest <= max(old, new) + EPSILON, f"output index {output} spiked: {levels}"

    def assert_no_dip(self, share):
        """Check that no output fell below a share of the lower of its old and its new level."""
        after = self.chip.currents_ma()
        for output, levels in enumerate(zip(self.before, self.lowest, after, strict=True)):
            old, lowest, new = levels
            floor = share * min(old, new)
            assert lowest >= floor - EPSILON, f"output index {output} dipped: {levels}"

    def assert_within(self, limit_ma):
        assert self.peak_ma <= limit_ma + EPSILON
        assert self.ground_ma <= 900 + EPSILON

    def assert_still(self, outputs=slice(None)):
        assert self.lowest[outputs] == self.before[outputs] == self.highest[outputs]
