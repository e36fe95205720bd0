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


class Reason(StrEnum):
    """Why a check could not tell. Diagnostics have the value, and translations go by the name."""

    KEY_DOWN = "a key was down"
    NO_FAULT = "there was no fault to find"
    NO_OUTPUT = "no output is in use, or the budget is too small for one"
    NO_SHUTDOWN_PIN = "SDB is not on a GPIO line"
    LOW_LIMIT = "the LED limit allows no higher current to compare with"
    SLOW_BUS = "the bus was too slow to tell"
    UNFINISHED = "the check did not come to its end"


@dataclass(frozen=True, slots=True)
class Finding:
    """A result, and the readings that it rests on."""

    result: Result
    details: Mapping[str, object] = field(default_factory=dict)

    @property
    def reason(self) -> Reason | None:
        """Return why the check could not tell, if it could not."""
        reason = self.details.get("reason")
        return reason if isinstance(reason, Reason) else None

    def with_details(self, **more: object) -> Finding:
        """Return this finding with more details."""
        return Finding(self.result, {**self.details, **more})

    def inconclusive(self, reason: Reason) -> Finding:
        """Return this finding with a pass made untested, where only a failure means anything."""
        untried = Finding(Result.UNTESTED, self.details).with_details(reason=reason)
        return untried if self.result is Result.PASSED else self


type Checks = Mapping[str, Callable[[], Finding]]
"""A chip's checks by name.

Each runs on the bus's thread with the chip to itself, and leaves the driver ready to draw. Each has
three texts under "common" in the translations: check_<name>, and that with _passed and _failed.
"""


def passed_if(holds: bool, **details: object) -> Finding:  # noqa: FBT001
    """Return a finding that has passed if a condition holds, and has failed otherwise."""
    return Finding(Result.PASSED if holds else Result.FAILED, details)


def untested(reason: Reason) -> Finding:
    """Return the finding of a check that could not be made."""
    return Finding(Result.UNTESTED, {"reason": reason})
