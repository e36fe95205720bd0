"""The three wires of a device with firmware/display.yaml."""

from collections.abc import Sequence
from concurrent.futures import Future
from typing import override

from ...clock import NEVER, Clock
from ..three_wire import ThreeWire
from .pipeline import TIMEOUT_S, Pipe
from .protocol import DISPLAY, KEY_SAMPLE_S, KEYS_ACTION, Arguments, Device
from .sequence import Chain

FRAMES_UNDER_WAY = 1


class RemoteWire(ThreeWire):
    """A picture travels as one transfer, so that no key reading comes between its commands."""

    def __init__(self, device: Device, clock: Clock) -> None:
        super().__init__()
        self.pipe = Pipe(device, DISPLAY, FRAMES_UNDER_WAY, clock)
        self.chain = Chain(self.pipe, 0, self.journal)

    @property
    @override
    def path(self) -> str:
        return self.pipe.path

    @override
    def describe(self) -> dict[str, object]:
        return self.pipe.describe()

    @override
    def claim(self) -> None:
        self.chain.claim()

    @override
    def post(self, commands: Sequence[bytes]) -> None:
        self.chain.post(commands)

    @override
    def _exchange(self, command: bytes, count: int) -> bytes:
        return self.chain.transfer([command], count)

    @override
    def close(self) -> None:
        """Leave the connection alone, which is not ours."""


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
        self._wire.pipe.run(KEYS_ACTION, self._request(-1, 0))
        self._since, self._last, self._steady = 0, None, False

    def stop(self) -> None:
        """Stop asking. The device then stops sampling."""
        future, self._future = self._future, None
        if future:
            future.cancel()

    def _request(self, since: int, wait_s: float) -> Arguments:
        wait_ms = round(wait_s * 1000)
        return {"count": self._count, "mask": self._mask, "since": since, "wait_ms": wait_ms}

    def ask(self, wait_s: float) -> None:
        """Ask for the next samples, and for word after so long without a change."""
        pipe = self._wire.pipe
        self._future = pipe.start(KEYS_ACTION, self._request(self._since, wait_s))
        self._future.add_done_callback(self._announce)
        self._deadline = pipe.clock.now() + wait_s + TIMEOUT_S

    def _announce(self, _future: Future[str]) -> None:
        self._wire.chain.has_news = True
        self._wire.pipe.wake()

    def take(self) -> list[tuple[float, bytes]]:
        """Return the samples that were asked for, each with its time in seconds."""
        future, self._future, pipe = self._future, None, self._wire.pipe
        if future is None:
            return []
        if not future.done():
            raise pipe.give_up(future)
        self._since, logged = pipe.answer_of(future)
        samples = []
        for ms, value in logged:
            if len(value) != self._count:
                raise pipe.confusion()
            last_ms, last_value = self._last or (ms, b"")
            gap_s = (ms - last_ms) % 2**32 / 1000
            self._time += gap_s
            # The log leaves repeats out. The last of them may have completed a hold.
            if self._steady and gap_s > 2 * KEY_SAMPLE_S:
                samples.append((self._time - KEY_SAMPLE_S, last_value))
            samples.append((self._time, value))
            self._last, self._steady = (ms, value), value == last_value
        return samples
