"""The three wires of a device with firmware/display.yaml."""

from collections.abc import Sequence
from concurrent.futures import Future
from typing import override

from ...clock import NEVER, Clock
from ..three_wire import ThreeWire
from .pipeline import TIMEOUT_S, CallPipeline
from .protocol import DISPLAY, KEY_SAMPLE_S, KEYS_ACTION, Arguments, Device
from .sequence import TransferSequence

FRAMES_UNDER_WAY = 1


class RemoteWire(ThreeWire):
    """A display's three wires on an ESPHome device.

    A picture travels as one transfer, so that no key reading comes between its commands.
    """

    def __init__(self, device: Device, clock: Clock) -> None:
        super().__init__()
        self.pipeline = CallPipeline(device, DISPLAY, FRAMES_UNDER_WAY, clock)
        self.sequence = TransferSequence(self.pipeline, 0, self.transfer_log)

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

    One call is always waiting on the device, which answers it when the keys change.
    """

    def __init__(self, wire: RemoteWire, count: int, mask: int) -> None:
        self._wire = wire
        self._count, self._mask = count, mask
        self._future: Future[str] | None = None
        self._deadline = NEVER
        self._since = 0
        self._last: tuple[int, bytes] | None = None
        self._steady = False
        self._time = 0.0

    @property
    def due(self) -> float:
        """Return when take() has something to do."""
        return self._deadline if self._future and not self._future.done() else -NEVER

    def start(self) -> None:
        """Begin a new log, without whatever has happened since the last."""
        self.stop()
        self._wire.pipeline.run(KEYS_ACTION, self._arguments(-1, 0))
        self._since, self._last, self._steady = 0, None, False

    def stop(self) -> None:
        """Stop asking. The device then stops sampling."""
        future, self._future = self._future, None
        if future:
            future.cancel()

    def _arguments(self, since: int, wait_s: float) -> Arguments:
        wait_ms = round(wait_s * 1000)
        return {"count": self._count, "mask": self._mask, "since": since, "wait_ms": wait_ms}

    def request(self, wait_s: float) -> None:
        """Ask for the next samples, and for word after so long without a change."""
        pipeline = self._wire.pipeline
        self._future = pipeline.start(KEYS_ACTION, self._arguments(self._since, wait_s))
        self._future.add_done_callback(self._wake)
        self._deadline = pipeline.clock.now() + wait_s + TIMEOUT_S

    def _wake(self, _future: Future[str]) -> None:
        self._wire.sequence.has_answers = True
        self._wire.pipeline.wake()

    def take(self) -> list[tuple[float, bytes]]:
        """Return the samples that were asked for, each with its time in seconds."""
        future, self._future, pipeline = self._future, None, self._wire.pipeline
        if future is None:
            return []
        if not future.done():
            raise pipeline.give_up(future)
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
