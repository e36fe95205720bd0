"""Decides when the chips on a device that plays timed frames get more of them, and how many."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from .bus.remote.i2c import RemoteI2C
from .bus.remote.pipeline import BUSY_SHARE
from .bus.remote.protocol import QUEUE_BYTES
from .clock import FRAME_S, NEVER
from .errors import EtekError
from .runner import Runner
from .timed_frames import TimedFrameQueue

LEAD_S = 2.0
"""How far ahead frames are sent, if they fit the queue. A lost packet can stall TCP for 1.5 s."""
BATCH_S = 5 * FRAME_S
"""The time between two batches of frames."""
BATCH_FRAMES = 15
"""The most frames of one chip in a batch. A command wastes them, and waits while they are made."""

# Some of the queue is kept for frames that are soon due, or a chip that starts would find it full.
_SOON_S, _KEPT_BYTES = 0.3, 1024
_MOST_FRAME_BYTES = 128
_STATUS_BYTES = 24

type Queues = Mapping[Runner[Any], TimedFrameQueue]
type Step = Callable[[Runner[Any], Callable[[float], None]], None]
"""A function that does some work for a runner, whose chip alone suffers if that fails."""


def _ignoring_chip_errors(work: Callable[[], None], _now: float) -> None:
    with suppress(EtekError):  # A transfer has failed, and the runner is about to hear of it.
        work()


class FrameSender:
    """Keeps the queue that a device's chips share filled, with the frames that are due first."""

    def __init__(self, bus: RemoteI2C, step: Step) -> None:
        self._pipeline, self._timing = bus.pipeline, bus.timing
        self._step = step
        self._batch_at = -NEVER

    def due(self, queues: Queues, now: float) -> float:
        """Return when run() has something to do, unless an answer comes first."""
        due = min((queue.frames[0].at for queue in queues.values() if queue.frames), default=NEVER)
        if self._has_room(queues):
            statuses_due = (queue.status_due for queue in queues.values())
            due = min(due, self._batch_due(queues, now), *statuses_due)
        return due

    def run(self, queues: Queues, others_bytes: int, now: float) -> None:
        """Send what is due for some chips. The others' frames take so many bytes of the queue."""
        for queue in queues.values():
            queue.advance(now)
        if not self._has_room(queues):
            return
        asking = {runner for runner, queue in queues.items() if queue.status_due <= now}
        if self._batch_due(queues, now) <= now:
            asking |= self._send_batch(queues, QUEUE_BYTES - others_bytes, now)
        for runner, queue in queues.items():
            if runner in asking:
                self._step(runner, partial(_ignoring_chip_errors, queue.ask_status))

    def _has_room(self, queues: Queues) -> bool:
        return self._pipeline.spare_bytes >= _MOST_FRAME_BYTES + _STATUS_BYTES * len(queues)

    def _batch_due(self, queues: Queues, now: float) -> float:
        if any(queue.needs_batch for queue in queues.values()):
            return -NEVER
        first = min((queue.next_frame_at(now, FRAME_S) for queue in queues.values()), default=NEVER)
        return max(first - LEAD_S, self._batch_at + BATCH_S)

    def _step_s(self, queues: Queues, now: float) -> float:
        """Return the time between frames that leaves the device its share of a slow bus."""
        moving = (q for q in queues.values() if q.next_frame_at(now, FRAME_S) <= now + LEAD_S)
        busy_s = sum(queue.frame_bytes for queue in moving) * self._timing.byte_s
        return max(FRAME_S, busy_s / BUSY_SHARE)

    def _send_batch(self, queues: Queues, queue_bytes: int, now: float) -> set[Runner[Any]]:
        """Send the next frames, and return the runners that had any."""
        self._batch_at, made = now, dict.fromkeys(queues, 0)
        before = {runner: queue.queued_bytes for runner, queue in queues.items()}
        for queue in queues.values():
            queue.needs_batch = False
        while self._has_room(queues) and (wanting := [r for r in made if made[r] < BATCH_FRAMES]):
            step_s = self._step_s(queues, now)
            times = {runner: queues[runner].next_frame_at(now, step_s) for runner in wanting}
            runner = min(times, key=times.__getitem__)
            free = queue_bytes - sum(queue.queued_bytes for queue in queues.values())
            kept = _KEPT_BYTES if times[runner] > now + _SOON_S else _MOST_FRAME_BYTES
            if times[runner] - LEAD_S > now or free < kept:
                break
            made[runner] += 1
            send = partial(queues[runner].send_ahead, times[runner])
            self._step(runner, partial(_ignoring_chip_errors, send))
        return {runner for runner, queue in queues.items() if queue.queued_bytes != before[runner]}
