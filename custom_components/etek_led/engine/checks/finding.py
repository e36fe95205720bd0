"""What a check finds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum


class Result(StrEnum):
    """What became of an assumption."""

    PASSED = "passed"
    FAILED = "failed"
    UNTESTED = "untested"
    """This board, bus or moment cannot tell."""


@dataclass(frozen=True, slots=True)
class Finding:
    """A result, and the readings that it rests on."""

    result: Result
    details: Mapping[str, object] = field(default_factory=dict)

    def with_details(self, **more: object) -> Finding:
        """Return this finding with more details."""
        return Finding(self.result, {**self.details, **more})

    def inconclusive(self, reason: str) -> Finding:
        """Return this finding with a pass made untested, where only a failure means anything."""
        untried = Finding(Result.UNTESTED, self.details).with_details(reason=reason)
        return untried if self.result is Result.PASSED else self


type Checks = Mapping[str, Callable[[], Finding]]
"""A chip's checks by name.

Each runs on the bus's thread with the chip to itself, and leaves the driver ready to draw.
"""


def passed_if(holds: bool, **details: object) -> Finding:  # noqa: FBT001
    """Return a finding that has passed if a condition holds, and has failed otherwise."""
    return Finding(Result.PASSED if holds else Result.FAILED, details)


def untested(reason: str) -> Finding:
    """Return the finding of a check that could not be made."""
    return Finding(Result.UNTESTED, {"reason": reason})
