"""What a chip that can test its LEDs adds to a driver."""

from abc import abstractmethod
from collections.abc import Collection, Mapping
from contextlib import AbstractContextManager
from enum import StrEnum
from typing import ClassVar

from .driver import Driver


class Fault(StrEnum):
    """What can be wrong with an output."""

    OPEN = "open"
    SHORT = "short"


type Verdicts = Mapping[tuple[Fault, int], bool]
"""Whether an output has a fault. One that has never been judged is left out."""


class Detector(Driver):
    """Looks for one kind of fault at a time."""

    settle_s: ClassVar[float]
    """How long an output must be lit and watched before its reading counts."""

    @property
    @abstractmethod
    def faint_ma(self) -> float:
        """Return the current of an output in faintly_lit()."""

    @abstractmethod
    def watch(self, fault: Fault | None) -> None:
        """Start looking for a kind of fault, or stop."""

    @abstractmethod
    def read_faults(self, fault: Fault) -> set[int] | None:
        """Return the outputs that the chip blames, or None if it is no longer watching."""

    @abstractmethod
    def judgeable(self) -> set[int]:
        """Return the mapped outputs that are lit enough for a reading, without any I/O."""

    @abstractmethod
    def faintly_lit(self, outputs: Collection[int]) -> AbstractContextManager[None]:
        """Light only these outputs, at the lowest current, and then restore every register."""
