"""The thread that drives all the chips on one bus.

It runs while the bus has chips or jobs, and sleeps unless something is due.

After each sleep the caches are cold, and every built-in that a round touches is fetched anew. So
what runs for each frame and each poll of the keys compares by hand, where min() would read better.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import partial
import threading
from typing import Any

from .bus.remote.i2c import RemoteI2C
from .bus.remote.pipeline import CallPipeline
from .clock import FRAME_S, NEVER, Bell, Clock
from .frame_sender import FrameSender, Queues
from .runner import Bus, Runner, StopMode

REST_SHARE = 1 / 4  # Of the time that a frame took: this leaves other devices a fifth of the bus.
AHEAD_S = 0.004  # For making frames ahead in one go. A command may have to wait so long.


def _timed_queues(runners: Sequence[Runner[Any]]) -> Queues:
    return {runner: queue for runner in runners if (queue := runner.timed_frames)}


def _would_rewind(runner: Runner[Any], pipeline: CallPipeline) -> bool:
    """Tell whether a command's frame would arrive late, and take the other lights back in time."""
    queue = runner.timed_frames
    return queue is not None and pipeline.is_stalled and bool(queue.possible_shadows)


class Worker[BusT: Bus]:
    """The thread that owns one bus, so that all its transfers happen one after another."""

    def __init__(
        self, bus: BusT, clock: Clock, name: str, pipeline: CallPipeline | None = None
    ) -> None:
        self.bus = bus
        self.clock = clock
        self.name = name
        self._lock = threading.Lock()
        self._bell = Bell()
        self._thread: threading.Thread | None = None
        self._running = False
        self._runners: tuple[Runner[Any], ...] = ()
        self._jobs: list[tuple[Callable[[], Any], Future[Any]]] = []
        self._next_frame = -NEVER
        self._busy_since = NEVER
        self._driven: tuple[Runner[Any], ...] = ()
        self._in_step: list[Runner[Any]] = []
        self._pipeline = pipeline
        """The calls of a bus on another device."""
        self._sender = FrameSender(bus, self._step) if isinstance(bus, RemoteI2C) else None
        if pipeline:
            pipeline.wake, pipeline.wait_for = self.wake, partial(self._wait_for, pipeline)

    @property
    def busy_s(self) -> float:
        """Return how long the present piece of work has been going on."""
        return max(0.0, self.clock.now() - self._busy_since)

    def attach(self, runner: Runner[Any]) -> None:
        """Start driving a chip."""
        with self._lock:
            self._runners += (runner,)
            self._start()

    def detach(self, runner: Runner[Any], stop_mode: StopMode) -> Future[None]:
        """Stop driving a chip."""
        future: Future[None] = Future()
        with self._lock:
            self._runners = tuple(other for other in self._runners if other is not runner)
            self._jobs.append((lambda: runner.stop(stop_mode), future))
            self._start()
        return future

    def call[T](self, job: Callable[[BusT], T]) -> Future[T]:
        """Run a job between frames. One that is cancelled in time never runs."""
        future: Future[T] = Future()
        with self._lock:
            self._jobs = [waiting for waiting in self._jobs if not waiting[1].cancelled()]
            self._jobs.append((lambda: job(self.bus), future))
            self._start()
        return future

    def wake(self) -> None:
        """Wake the thread, so that it takes its runners' new commands."""
        self._bell.put()

    def join(self, timeout_s: float) -> None:
        """Wait for the thread to end, if it has no chip left."""
        if not self._runners and self._thread is not None:
            self._thread.join(timeout_s)

    def _start(self) -> None:
        if not self._running:
            self._running = True
            # A daemon, because a transfer that never returns must not keep the process alive.
            self._thread = threading.Thread(
                target=self._run, name=f"etek_led {self.name}", daemon=True
            )
            self._thread.start()
        self.wake()

    def _run(self) -> None:
        while True:
            with self._lock:
                jobs, self._jobs, runners = self._jobs, [], self._runners
            for job, future in jobs:
                self._run_job(job, future)
            if runners:
                due = self._run_due_work(runners)
                self._busy_since = NEVER
                self.clock.wait(self._bell, due)
                continue
            self.bus.close()
            self._driven = ()
            if self._pipeline:
                self._pipeline.close()
            with self._lock:
                if not self._runners and not self._jobs:
                    self._running, self._busy_since = False, NEVER
                    return

    def _run_job[T](self, job: Callable[[], T], future: Future[T]) -> None:
        if future.set_running_or_notify_cancel():
            self._busy_since = self.clock.now()
            try:
                future.set_result(job())
            except Exception as error:  # noqa: BLE001
                future.set_exception(error)

    def _step(self, runner: Runner[Any], step: Callable[[float], None]) -> None:
        self._busy_since = now = self.clock.now()
        self._in_step.append(runner)
        try:
            step(now)
        except Exception as error:  # noqa: BLE001
            runner.handle_bug(error)
        self._in_step.pop()

    def _run_due_work(self, runners: tuple[Runner[Any], ...]) -> float:
        """Do what is due, and return when there is more."""
        self._driven = runners
        self._process(runners)
        for runner in runners:
            if runner.chore_due <= self.clock.now():
                self._step(runner, runner.do_chores)
                if self._pipeline:
                    self._send_ahead(runners)
                    self._pipeline.flush()
                break  # The other chips' chores queue behind any frame that is due by now.
        due = self._next_frame_due(runners)
        for runner in runners:
            if runner.chore_due < due:
                due = runner.chore_due
        return due

    def _wait_for(self, pipeline: CallPipeline, is_over: Callable[[], bool]) -> None:
        """Keep the chips' pictures moving while one step waits for another device."""
        while not is_over():
            # A chip that is new since the last round may be the one that a job is letting go of.
            free = [
                runner
                for runner in self._driven
                if runner in self._runners
                and (runner.draws_while_waiting or runner not in self._in_step)
            ]
            self._process(free)
            if not is_over():
                self.clock.wait(self._bell, self._next_frame_due(free))
        self.wake()  # The signal may have come for something that this loop has left alone.

    def _process(self, runners: Sequence[Runner[Any]]) -> None:
        """Take the answers and the commands for some chips, and draw their frames."""
        if pipeline := self._pipeline:
            pipeline.collect()
            for runner in runners:
                if runner.has_answers:
                    self._step(runner, runner.process_answers)
        # Until then, newer commands take the place of older.
        if pipeline is None or pipeline.has_room:
            for runner in runners:
                if runner.has_commands and not (pipeline and _would_rewind(runner, pipeline)):
                    self._step(runner, runner.process_commands)
        began = self.clock.now()
        moving = [runner for runner in runners if runner.frame_due <= began]
        on_time = moving and began >= self._frame_allowed_at() and self._draw_frames(moving, began)
        if pipeline:
            self._send_ahead(runners)
            pipeline.flush()
            on_time = on_time and pipeline.frame_allowed_at <= self._next_frame
        if on_time and (emptied := [runner for runner in moving if runner.wants_frames]):
            until = min(self.clock.now() + AHEAD_S, self._next_frame)
            for runner in emptied:
                self._step(runner, partial(runner.look_ahead, self._next_frame, until))

    def _send_ahead(self, runners: Sequence[Runner[Any]]) -> None:
        """Send frames ahead for some chips, if their device plays timed frames."""
        if self._sender and (queues := _timed_queues(runners)):
            busy = _timed_queues([runner for runner in self._driven if runner not in queues])
            others_bytes = sum(queue.queued_bytes for queue in busy.values())
            self._sender.run(queues, others_bytes, self.clock.now())

    def _draw_frames(self, moving: Sequence[Runner[Any]], began: float) -> bool:
        """Draw a frame, and tell whether the next one can follow at the full rate."""
        if len(moving) > 1:  # A transfer cools the caches, so all the computing comes first.
            for runner in moving:
                if runner.wants_frames:
                    self._step(runner, runner.prepare)
        for runner in moving:
            self._step(runner, runner.draw_frame)
        ended = self.clock.now()
        # Counting from the planned time keeps the rate; after a pause the count starts anew.
        planned = (self._next_frame if began - self._next_frame < FRAME_S else began) + FRAME_S
        # A pipeline spaces its frames itself.
        rested = ended if self._pipeline else ended + (ended - began) * REST_SHARE
        self._next_frame = planned if planned >= rested else rested
        return planned >= rested

    def _frame_allowed_at(self) -> float:
        return (
            max(self._next_frame, self._pipeline.frame_allowed_at)
            if self._pipeline
            else self._next_frame
        )

    def _next_frame_due(self, runners: Sequence[Runner[Any]]) -> float:
        due = NEVER
        for runner in runners:
            if runner.frame_due < due:
                due = runner.frame_due
        if due < (allowed_at := self._frame_allowed_at()):
            due = allowed_at
        if self._sender and (queues := _timed_queues(runners)):
            due = min(due, self._sender.due(queues, self.clock.now()))
        return min(due, self._pipeline.due) if self._pipeline else due
