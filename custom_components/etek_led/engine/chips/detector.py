"""What a chip that can test its LEDs adds to a driver."""

from abc import abstractmethod
from collections.abc import Collection, Iterable, Mapping
from contextlib import AbstractContextManager
from enum import StrEnum
from typing import ClassVar

from .driver import Driver


class Fault(StrEnum):
    """What can be wrong with an output."""

    OPEN = "open"
    SHORT = "short"


type FaultStates = Mapping[tuple[Fault, int], bool]
"""Whether each output has each fault. One that has never been checked is left out."""


class FaultDetector(Driver):
    """A driver whose chip can test its LEDs, for one kind of fault at a time."""

    settle_s: ClassVar[float]
    """How long an output must be lit, with a fault selected, before its reading counts."""

    @property
    @abstractmethod
    def faint_ma(self) -> float:
        """Return the current of an output in faintly_lit()."""

    @property
    @abstractmethod
    def testable_ma(self) -> float:
        """Return a low current of a frame at which an output can be tested.

        It may be above the brightness limit.
        """

    @abstractmethod
    def select_fault(self, fault: Fault | None) -> None:
        """Make the chip test for a kind of fault, or for none."""

    @abstractmethod
    def read_faults(self, fault: Fault) -> set[int] | None:
        """Return the outputs that the chip flags, or None if that fault is no longer selected."""

    @abstractmethod
    def testable(self, outputs: Iterable[int], others: Iterable[bytes] = ()) -> set[int]:
        """Return those among some outputs that are lit enough for a reading, without any I/O.

        They are so in the shadow, and in any others that the chip may hold.
        """

    @abstractmethod
    def faintly_lit(self, outputs: Collection[int]) -> AbstractContextManager[None]:
        """Light only these outputs, at the lowest current, and then restore every register."""
