"""The currents that an output can take: what the renderer needs to know of a chip."""

from dataclasses import dataclass, field

ROUNDING_MA = 1e-9
"""The most by which two equal currents differ as floats."""


@dataclass(frozen=True, slots=True)
class Scale:
    """The currents of an output, in equal steps from dark to full.

    A chip may lack some of the upper steps.
    """

    step_ma: float
    currents_ma: tuple[float, ...]
    """The nearest current that the chip can set, for each number of steps."""
    steps: int = field(init=False)
    """The number of steps at full brightness."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "steps", len(self.currents_ma) - 1)

    @property
    def full_ma(self) -> float:
        """Return the current at full brightness."""
        return self.currents_ma[-1]

    def up_to(self, full_ma: float) -> Scale:
        """Return this scale ending at its nearest lit current to another, or the lower of two."""
        nearest_ma = min(self.currents_ma[1:], key=lambda ma: abs(ma - full_ma + ROUNDING_MA))
        return Scale(self.step_ma, self.currents_ma[: round(nearest_ma / self.step_ma) + 1])
