"""Keeps several calls under way, since waiting for each answer would cost most of the frames.

A device that is backlogged drops an answer, and keeps the connection. It answers in order, so the
answer to a later call shows that. If no later call comes, a probe is sent.
"""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from enum import Enum, auto
from itertools import takewhile

from ...clock import NEVER, Clock
from ...errors import EtekError
from .protocol import NO_ANSWER, PROBE, STALE, STUCK, Arguments, Device, Package, decode

TIMEOUT_S = 3.0
BUSY_SHARE = 4 / 5  # Of the device's time, which its own components and the keys need too.
ATTEMPTS = 3  # For a call whose answers are dropped.
_LATE_SHARE = 1.25  # Of a usual round trip.
_PATIENCE_S = (0.2, 0.5)
# The backlog may take a probe's answer too. A device that can keep a fallback is asked sooner, and
# tried again while earlier calls are overdue, or it would darken its chips on a link that works.
_SECOND_PROBE_S, _TIMED_SECOND_PROBE_S = 2.0, 0.5
_TIMED_PAUSE_S = 1.0
# A missing acknowledge is known at once, but a held line only after a timeout of 13 ms or more.
_MOST_REFUSAL_S, _SLOWEST_BYTE_S = 0.005, 9 / 50_000


class Dropped(Enum):
    """The outcome of a transfer that has reached the device, and whose answer will never come."""

    ANSWER = auto()


type Outcome = tuple[int, bytes] | EtekError | Dropped
"""The device's code and the bytes that it read, or why they are not known."""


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
    is_probe: bool = False


def is_answered(future: Future[str]) -> bool:
    """Tell whether the device has answered a call, whatever it said."""
    return future.done() and not future.cancelled() and future.exception() is None


def _has_timed_out(transfers: list[Transfer], codes: list[int], busy_s: float) -> bool:
    """Tell whether a call's failures took too long to be missing acknowledges.

    Most platforms have one code for both.
    """
    if not (failures := sum(code in NO_ANSWER for code in codes)):
        return False
    begun = sum(one.size for one, code in zip(transfers, codes, strict=True) if code != STALE)
    return busy_s > failures * _MOST_REFUSAL_S + begun * _SLOWEST_BYTE_S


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
        self._gave_up_at: float | None = None
        """When calls were last given up, unless there has been an answer since."""

    @property
    def path(self) -> str:
        """Return what the bus is called."""
        return self._device.path

    @property
    def is_timed(self) -> bool:
        """Tell whether the device takes transfers for later."""
        return self._package.timed_action in self._device.actions

    @property
    def _action(self) -> tuple[str, int]:
        """Return the action to call, and its limit."""
        package = self._package
        if self.is_timed:
            return package.timed_action, package.most_timed_bytes
        return package.action, package.most_bytes

    @property
    def has_room(self) -> bool:
        """Tell whether another call could start now."""
        return self._places_taken <= self._frames

    @property
    def _places_taken(self) -> int:
        return sum(not call.is_probe for call in self._calls)

    @property
    def spare_bytes(self) -> int:
        """Return how much more could go now, and still leave a call free for a command."""
        calls = max(self._frames - self._places_taken, bool(self._queue) and self.has_room)
        return calls * self._action[1] - sum(transfer.size for transfer in self._queue)

    @property
    def _waited_s(self) -> float:
        return self.clock.now() - self._calls[0].sent_at if self._calls else 0

    @property
    def is_stalled(self) -> bool:
        """Tell whether an answer is so late that a call made now would be held up too."""
        return self._waited_s > self._patience_s

    @property
    def frame_allowed_at(self) -> float:
        """Return when the next frame may go, so that frames are evenly spaced and never queue."""
        # A frame that joins a stall is old when it arrives, so the last place is left for a probe.
        is_late = self._waited_s > max(self._trips_s, default=NEVER) * _LATE_SHARE
        places = max(self._frames - is_late, 1)
        if not self.has_room or sum(call.has_frame for call in self._calls) >= places:
            return NEVER
        spacing_s = min(self._trips_s, default=0) / self._frames
        return self._frame_sent_at + max(spacing_s, max(self._frames_busy_s) / BUSY_SHARE)

    @property
    def _patience_s(self) -> float:
        """Return after how long an answer may have been dropped."""
        least, most = _PATIENCE_S
        usual_s = min(self._trips_s, default=0) * _LATE_SHARE
        return max(min(2 * max(self._trips_s, default=most), most), least, usual_s)

    @property
    def _probe_due(self) -> float:
        if not self._calls or self._gave_up_at is not None:
            return NEVER
        probes = sum(1 for _ in takewhile(lambda call: call.is_probe, reversed(self._calls)))
        return self._calls[-1].sent_at + self.probe_wait_s(probes)

    def probe_wait_s(self, probes: int) -> float:
        """Return how long to wait after a call, or the last of so many probes, before the next."""
        if not probes:
            return self._patience_s
        return probes * (_TIMED_SECOND_PROBE_S if self.is_timed else _SECOND_PROBE_S)

    @property
    def due(self) -> float:
        """Return when a probe is sent, or the oldest call is given up."""
        return min(self._calls[0].sent_at + TIMEOUT_S, self._probe_due) if self._calls else NEVER

    def describe(self) -> dict[str, object]:
        """Return how the link is doing. Any thread may ask."""
        return {
            "path": self.path,
            "action": self._action[0],
            "reflashing_gains": () if self.is_timed else self._package.timed_gains,
            "calls_under_way": len(self._calls),
            "round_trips_ms": [round(trip_s * 1000, 1) for trip_s in self._trips_s.copy()],
            "frame_on_device_ms": round(self._frames_busy_s[-1] * 1000, 1),
        }

    def put(self, transfer: Transfer) -> None:
        """Add a transfer to the next call."""
        self._queue.append(transfer)

    def start(self, action: str, arguments: Arguments) -> Future[str]:
        """Start a call, unless earlier ones are still piled up before a silent device."""
        if self._is_piled_up():
            future = Future[str]()
            future.set_exception(self.timeout_error())
        else:
            future = self._device.call(action, arguments)
        future.add_done_callback(lambda _: self.wake())
        return future

    def _is_piled_up(self) -> bool:
        if self._gave_up_at is None or (self._overdue and is_answered(self._overdue[-1])):
            self._cancel_overdue()  # Whatever has no answer by now will never get one.
        self._overdue = [future for future in self._overdue if not future.done()]
        if not self._overdue or self._gave_up_at is None:
            return False
        return not self.is_timed or self.clock.now() < self._gave_up_at + _TIMED_PAUSE_S

    def _cancel_overdue(self) -> None:
        while self._overdue:
            self._overdue.pop().cancel()

    def run(self, action: str, arguments: Arguments) -> None:
        """Make a call without transfers, and wait until it has succeeded."""
        for _ in range(ATTEMPTS):
            future = self._start_and_wait(action, arguments)
            if not future.done():
                break
            if not future.cancelled():
                self.answer_of(future)
                return
        raise self.timeout_error()

    def _start_and_wait(self, action: str, arguments: Arguments) -> Future[str]:
        call = _Call(self.start(action, arguments), [], self.clock.now())
        self._calls.append(call)
        self.wait_for(lambda: call not in self._calls)
        return call.future

    def give_up(self, futures: list[Future[str]]) -> EtekError:
        """Stop waiting for some calls, which may yet run, and return the error for that."""
        self._overdue += futures
        self._gave_up_at = self.clock.now()
        return self.timeout_error()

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

    def timeout_error(self) -> EtekError:
        """Return the error for a device that does not answer."""
        return EtekError("node_silent", bus=self.path)

    def flush(self) -> None:
        """Send the gathered transfers, in as few calls as they fit."""
        queue = self._queue
        while queue and self.has_room:
            transfers, (action, most_bytes) = [queue.popleft()], self._action
            left = most_bytes - transfers[0].size
            while queue and (left := left - queue[0].size) >= 0:
                transfers.append(queue.popleft())
            request = b"".join(transfer.encoded for transfer in transfers).hex()
            now, has_frame = self.clock.now(), any(transfer.is_frame for transfer in transfers)
            future = self.start(action, {"request": request})
            self._calls.append(_Call(future, transfers, now, has_frame))
            if has_frame:
                self._frame_sent_at = now
        if self._probe_due <= (now := self.clock.now()):
            self._calls.append(_Call(self.start(self._action[0], PROBE), [], now, is_probe=True))

    def collect(self) -> None:
        """Hand out the outcomes that are known, in the order of their transfers."""
        calls = self._calls
        overtaken = max(
            (at for at, call in enumerate(calls) if is_answered(call.future)), default=0
        )
        while calls and (overtaken > 0 or calls[0].future.done()):
            call, overtaken = calls.popleft(), overtaken - 1
            for transfer, outcome in zip(call.transfers, self._outcomes(call), strict=True):
                transfer.on_outcome(outcome)
        if calls and calls[0].sent_at + TIMEOUT_S <= self.clock.now():
            self._abandon(self.give_up([call.future for call in calls]))

    def _outcomes(self, call: _Call) -> list[Outcome]:
        if not call.future.done() and call.future.cancel():
            return [Dropped.ANSWER] * len(call.transfers)
        try:
            busy_us, results = self.answer_of(call.future)
        except EtekError as error:
            return [error] * len(call.transfers)
        if len(results) != len(call.transfers):
            return [self.protocol_error()] * len(call.transfers)
        trip_s = self.clock.now() - call.sent_at
        self._trips_s.append(trip_s)
        self._gave_up_at = None
        if call.has_frame:
            self._frames_busy_s.append(min(busy_us / 1e6, trip_s))
        if _has_timed_out(call.transfers, [code for code, _ in results], busy_us / 1e6):
            return [(STUCK if code in NO_ANSWER else code, data) for code, data in results]
        return list(results)

    def _abandon(self, error: EtekError) -> None:
        lost = [*(one for call in self._calls for one in call.transfers), *self._queue]
        self._calls.clear()
        self._queue.clear()
        for transfer in lost:
            transfer.on_outcome(error)

    def close(self) -> None:
        """End every call."""
        self._overdue += [call.future for call in self._calls]
        self._cancel_overdue()
        self._abandon(EtekError("stopped"))
