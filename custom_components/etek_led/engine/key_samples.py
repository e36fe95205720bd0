"""Where the samples of a chip's keys come from: our own polls, or another device's."""

from typing import Protocol

from .bus.remote.wire import KeyLog, RemoteWire
from .bus.three_wire import ThreeWire
from .chips.displays import DisplayChip
from .chips.et6220 import keys_in, read_keys
from .clock import NEVER

KEY_POLL_S = 0.020
_LEAST_GAP_S = 0.015  # Two samples must be far enough apart to come from different scans.
# A dropped answer is missed only once its wait is over.
IDLE_WAIT_S, HELD_WAIT_S, TIMING_WAIT_S = 0.6, 1.0, 0.030

type Sample = tuple[float, int | None]
"""A time, and a bit for each key that is down or None if no chip answered."""


class Sampler(Protocol):
    """A source of key samples. Their times are on a clock of its own."""

    @property
    def due(self) -> float:
        """Return when take() is to be called."""

    def start(self, now: float) -> bool:
        """Start sampling, or start again. Tell whether presses may have been missed."""

    def take(self, now: float) -> list[Sample]:
        """Return the new samples."""

    def request_more(self, *, timing: bool) -> None:
        """Ask for the next samples, after take().

        While something is being timed, even unchanged samples are wanted.
        """

    def stop(self) -> None:
        """End whatever is under way."""


class PollingSampler:
    """The sampler that reads the keys from the bus's thread."""

    def __init__(self, wire: ThreeWire, chip: DisplayChip) -> None:
        self.due = NEVER
        self._wire, self._chip = wire, chip

    def start(self, now: float) -> bool:
        self.due = now
        return False

    def take(self, now: float) -> list[Sample]:
        planned, soonest = self.due + KEY_POLL_S, now + _LEAST_GAP_S
        self.due = planned if planned > soonest else soonest
        if (down := read_keys(self._wire, self._chip)) is None:  # It may only have been garbled.
            return [(now, None), (now, read_keys(self._wire, self._chip))]
        return [(now, down)]

    def request_more(self, *, timing: bool) -> None:
        """Do nothing: every poll gives a sample."""

    def stop(self) -> None:
        """Do nothing: nothing goes on between polls."""


class RemoteSampler:
    """The sampler that fetches another device's samples, so that no delay changes a gesture."""

    def __init__(self, wire: RemoteWire, chip: DisplayChip) -> None:
        self._log = KeyLog(wire, chip.key_bytes, chip.key_mask)
        self._chip = chip
        self._is_held = False

    @property
    def due(self) -> float:
        return self._log.due

    def start(self, now: float) -> bool:
        self._log.start()
        return True

    def take(self, now: float) -> list[Sample]:
        samples = [(time, keys_in(answer, self._chip)) for time, answer in self._log.take()]
        self._is_held = bool(samples[-1][1]) if samples else self._is_held
        return samples

    def request_more(self, *, timing: bool) -> None:
        steady_s = HELD_WAIT_S if self._is_held else IDLE_WAIT_S
        self._log.request(TIMING_WAIT_S if timing else steady_s)

    def stop(self) -> None:
        self._log.stop()


def sampler_of(wire: ThreeWire, chip: DisplayChip) -> Sampler:
    """Return the way to sample the keys on some wires."""
    return RemoteSampler(wire, chip) if isinstance(wire, RemoteWire) else PollingSampler(wire, chip)
