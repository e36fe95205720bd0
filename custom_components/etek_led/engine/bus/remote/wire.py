"""The three wires of a device with firmware/display.yaml."""

from collections.abc import Sequence
from concurrent.futures import Future
from typing import override

from ...clock import NEVER, Clock
from ..three_wire import ThreeWire
from .pipeline import TIMEOUT_S, CallPipeline, is_answered
from .protocol import DISPLAY, KEY_SAMPLE_S, KEYS_ACTION, Arguments, Device
from .sequence import TransferSequence

FRAMES_UNDER_WAY = 1
_WRITE_MODE = b"\x40"  # Every picture begins with this command, which changes none.
_REPLACED = "!request"


class RemoteWire(ThreeWire):
    """A display's three wires on an ESPHome device.

    A picture travels as one transfer, so that no key reading comes between its commands.
    """

    def __init__(self, device: Device, clock: Clock) -> None:
        super().__init__()
        self.pipeline = CallPipeline(device, DISPLAY, FRAMES_UNDER_WAY, clock)
        self.sequence = TransferSequence(self.pipeline, 0, self.transfer_log, _WRITE_MODE)

    @property
    @override
    def path(self) -> str:
        return self.pipeline.path

    @override
    def describe(self) -> dict[str, object]:
        return self.pipeline.describe()

    @override
    def claim(self) -> None:
        self.sequence.claim()

    @override
    def post(self, commands: Sequence[bytes]) -> None:
        self.sequence.post(commands)

    @override
    def _exchange(self, command: bytes, count: int) -> bytes:
        return self.sequence.transfer([command], count)

    @override
    def close(self) -> None:
        """Do nothing: the connection is not ours."""


class KeyLog:
    """The samples that the device takes of the keys, by its own clock.

    One call is always waiting on the device, which answers it when the keys change. If the answer
    is late it may have been dropped, and the same samples are asked for again.
    """

    def __init__(self, wire: RemoteWire, count: int, mask: int) -> None:
        self._wire = wire
        self._count, self._mask = count, mask
        self._futures: list[Future[str]] = []
        """The calls that ask for the same samples, oldest first."""
        self._ask_at = self._give_up_at = NEVER
        self._since = 0
        self._last: tuple[int, bytes] | None = None
        self._steady = False
        self._time = 0.0

    @property
    def due(self) -> float:
        """Return when take() has something to do."""
        waiting = self._futures and not self._finished()
        return min(self._ask_at, self._give_up_at) if waiting else -NEVER

    def _finished(self) -> Future[str] | None:
        """Return a call that has ended, other than by a later one taking its place."""
        for future in self._futures:
            if future.done():
                replaced = is_answered(future) and future.result() == _REPLACED
                if not replaced or future is self._futures[-1]:
                    return future
        return None

    def start(self) -> None:
        """Begin a new log, without whatever has happened since the last."""
        self.stop()
        self._wire.pipeline.run(KEYS_ACTION, self._arguments(-1, 0))
        self._since, self._last, self._steady = 0, None, False

    def stop(self) -> None:
        """Stop asking. The device then stops sampling."""
        futures, self._futures = self._futures, []
        for future in futures:
            future.cancel()

    def _arguments(self, since: int, wait_s: float) -> Arguments:
        wait_ms = round(wait_s * 1000)
        return {"count": self._count, "mask": self._mask, "since": since, "wait_ms": wait_ms}

    def request(self, wait_s: float) -> None:
        """Ask for the next samples, and for word after so long without a change."""
        if not self._futures:
            self._give_up_at = self._wire.pipeline.clock.now() + wait_s + TIMEOUT_S
            self._ask(wait_s)

    def _ask(self, wait_s: float) -> None:
        pipeline = self._wire.pipeline
        self._ask_at = pipeline.clock.now() + wait_s + pipeline.probe_wait_s(len(self._futures))
        future = pipeline.start(KEYS_ACTION, self._arguments(self._since, wait_s))
        future.add_done_callback(self._wake)
        self._futures.append(future)

    def _wake(self, _future: Future[str]) -> None:
        self._wire.sequence.has_answers = True
        self._wire.pipeline.wake()

    def _ask_again(self) -> None:
        if self._give_up_at <= self._wire.pipeline.clock.now():
            futures, self._futures = self._futures, []
            raise self._wire.pipeline.give_up(futures)
        self._ask(0)

    def take(self) -> list[tuple[float, bytes]]:
        """Return the samples that were asked for, each with its time in seconds."""
        pipeline = self._wire.pipeline
        if not self._futures:
            return []
        if (future := self._finished()) is None:
            self._ask_again()
            return []
        self.stop()
        self._since, logged = pipeline.answer_of(future)
        samples = []
        for ms, value in logged:
            if len(value) != self._count:
                raise pipeline.protocol_error()
            last_ms, last_value = self._last or (ms, b"")
            gap_s = (ms - last_ms) % 2**32 / 1000
            self._time += gap_s
            # The log leaves repeats out. The last of them may have completed a hold.
            if self._steady and gap_s > 2 * KEY_SAMPLE_S:
                samples.append((self._time - KEY_SAMPLE_S, last_value))
            samples.append((self._time, value))
            self._last, self._steady = (ms, value), value == last_value
        return samples
