"""Keeps several calls under way, since waiting for each answer would cost most of the frames."""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass

from ...clock import NEVER, Clock
from ...errors import EtekError
from .protocol import Arguments, Device, Package, decode

TIMEOUT_S = 3.0
BUSY_SHARE = 4 / 5  # Of the device's time, which its own components and the keys need too.

type Outcome = tuple[int, bytes] | EtekError
"""The device's code and the bytes that it read, or why the call came to nothing."""


@dataclass(frozen=True, slots=True)
class Transfer:
    """One chip's share of a call, and the function that gets its outcome."""

    encoded: bytes
    count: int
    is_frame: bool
    on_outcome: Callable[[Outcome], None]

    @property
    def size(self) -> int:
        """Return how much of a call's limit it takes."""
        return len(self.encoded) + self.count


@dataclass(frozen=True, slots=True)
class _Call:
    """A call that is under way."""

    future: Future[str]
    transfers: list[Transfer]
    sent_at: float
    has_frame: bool = False


class CallPipeline:
    """The calls of one remote bus. It is used on that bus's thread alone."""

    wake: Callable[[], None]
    """The function that tells the thread, from any other, that an answer is there."""
    wait_for: Callable[[Callable[[], bool]], None]
    """The function that keeps the bus going until a condition holds."""

    def __init__(self, device: Device, package: Package, frames: int, clock: Clock) -> None:
        self.clock = clock
        self._package = package
        self._frames = frames
        """How many calls with frames may be under way. One more is kept for a command or a read."""
        self._device = device
        self._queue = deque[Transfer]()
        self._calls = deque[_Call]()
        self._overdue: list[Future[str]] = []
        self._trips_s = deque[float](maxlen=8)
        self._frames_busy_s = deque([0.0], maxlen=4)
        """How long the device took over each of the last frames."""
        self._frame_sent_at = -NEVER

    @property
    def path(self) -> str:
        """Return what the bus is called."""
        return self._device.path

    @property
    def has_room(self) -> bool:
        """Tell whether another call could start now."""
        return len(self._calls) <= self._frames

    @property
    def frame_allowed_at(self) -> float:
        """Return when the next frame may go, so that frames are evenly spaced and never queue."""
        if not self.has_room or sum(call.has_frame for call in self._calls) >= self._frames:
            return NEVER
        spacing_s = min(self._trips_s, default=0) / self._frames
        return self._frame_sent_at + max(spacing_s, max(self._frames_busy_s) / BUSY_SHARE)

    @property
    def due(self) -> float:
        """Return when the oldest call is given up."""
        return self._calls[0].sent_at + TIMEOUT_S if self._calls else NEVER

    def describe(self) -> dict[str, object]:
        """Return how the link is doing. Any thread may ask."""
        return {
            "path": self.path,
            "action": self._package.action,
            "calls_under_way": len(self._calls),
            "round_trips_ms": [round(trip_s * 1000, 1) for trip_s in self._trips_s.copy()],
            "frame_on_device_ms": round(self._frames_busy_s[-1] * 1000, 1),
        }

    def put(self, transfer: Transfer) -> None:
        """Add a transfer to the next call."""
        self._queue.append(transfer)

    def start(self, action: str, arguments: Arguments) -> Future[str]:
        """Start a call, unless earlier ones are still piled up before a silent device."""
        self._overdue = [future for future in self._overdue if not future.done()]
        if self._overdue:
            future = Future[str]()
            future.set_exception(self._timeout_error())
        else:
            future = self._device.call(action, arguments)
        future.add_done_callback(lambda _: self.wake())
        return future

    def run(self, action: str, arguments: Arguments) -> None:
        """Make a call without transfers, and wait until it has succeeded."""
        call = _Call(self.start(action, arguments), [], self.clock.now())
        self._calls.append(call)
        self.wait_for(lambda: call not in self._calls)
        if not call.future.done():
            raise self._timeout_error()
        self.answer_of(call.future)

    def give_up(self, future: Future[str]) -> EtekError:
        """Stop waiting for a call, which may yet run, and return the error for that."""
        self._overdue.append(future)
        return self._timeout_error()

    def answer_of(self, future: Future[str]) -> tuple[int, list[tuple[int, bytes]]]:
        """Return what a finished call says."""
        if future.cancelled():
            raise EtekError("stopped")
        try:
            return decode(future.result())
        except EtekError:
            raise
        except ValueError:
            raise self.protocol_error() from None
        except Exception as error:
            raise EtekError("unexpected", error=repr(error)) from error

    def protocol_error(self) -> EtekError:
        """Return the error for an answer that does not fit its request."""
        return EtekError("node_out_of_step", bus=self.path)

    def _timeout_error(self) -> EtekError:
        return EtekError("node_silent", bus=self.path)

    def flush(self) -> None:
        """Send the gathered transfers, in as few calls as they fit."""
        queue = self._queue
        while queue and self.has_room:
            transfers = [queue.popleft()]
            left = self._package.most_bytes - transfers[0].size
            while queue and (left := left - queue[0].size) >= 0:
                transfers.append(queue.popleft())
            request = b"".join(transfer.encoded for transfer in transfers).hex()
            now, has_frame = self.clock.now(), any(transfer.is_frame for transfer in transfers)
            future = self.start(self._package.action, {"request": request})
            self._calls.append(_Call(future, transfers, now, has_frame))
            if has_frame:
                self._frame_sent_at = now

    def collect(self) -> None:
        """Hand out the outcomes that are known, in the order of their transfers."""
        while self._calls and self._calls[0].future.done():
            call = self._calls.popleft()
            for transfer, outcome in zip(call.transfers, self._outcomes(call), strict=True):
                transfer.on_outcome(outcome)
        if self.due <= self.clock.now():
            self._overdue += [call.future for call in self._calls]
            self._abandon(self._timeout_error())

    def _outcomes(self, call: _Call) -> list[Outcome]:
        try:
            busy_us, results = self.answer_of(call.future)
        except EtekError as error:
            return [error] * len(call.transfers)
        if len(results) != len(call.transfers):
            return [self.protocol_error()] * len(call.transfers)
        trip_s = self.clock.now() - call.sent_at
        self._trips_s.append(trip_s)
        if call.has_frame:
            self._frames_busy_s.append(min(busy_us / 1e6, trip_s))
        return list(results)

    def _abandon(self, error: EtekError) -> None:
        lost = [*(one for call in self._calls for one in call.transfers), *self._queue]
        self._calls.clear()
        self._queue.clear()
        for transfer in lost:
            transfer.on_outcome(error)

    def close(self) -> None:
        """End every call."""
        for future in (*self._overdue, *(call.future for call in self._calls)):
            future.cancel()
        self._abandon(EtekError("stopped"))
