"""A chip as its bus's thread sees it: commands in, frames out, and recovery when that fails."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from enum import Enum, auto
import logging
import threading
from typing import Any, Protocol

from .bus.remote.protocol import Fallback
from .bus.remote.sequence import TransferSequence
from .checks.finding import Checks
from .chips.detector import FaultStates
from .clock import NEVER, Clock
from .errors import EtekError
from .timed_frames import TimedFrameQueue

_LOGGER = logging.getLogger(__name__)

ATTEMPTS = 3
RETRY_S = 2.0
DEFAULT_POLL_S = 5.0
DARK_AFTER_S = 13.0
"""How long another device waits for us, before it darkens a chip that is to be off without us."""


class Bus(Protocol):
    """What a worker needs of any bus: to describe it and to close it."""

    def describe(self) -> dict[str, object]:
        """Return what the bus is and can do."""

    def close(self) -> None:
        """Close the device; the next use opens it again."""


class StopMode(Enum):
    """What a chip is left showing when its runner stops."""

    KEEP = auto()
    """Its last picture."""
    DARK = auto()
    FOR_GOOD = auto()
    """Dark, and as a scan expects to find it, since it is no longer ours."""


@dataclass(frozen=True, slots=True)
class Status:
    """A chip's health."""

    error: EtekError | None = None
    bus_errors: int = 0
    recoveries: int = 0
    fault_states: FaultStates = field(default_factory=dict)


@dataclass(slots=True, eq=False)
class Job[T]:
    """Work that has the chip to itself, between two frames. After a failure it starts over."""

    work: Callable[[], T]
    results: list[T] = field(default_factory=list)
    """The result of the work; empty until it is done."""
    wanted: bool = True
    """Whether anyone still waits for it.

    Once this is cleared, it does not run at some later time.
    """


type Report = Callable[[Status, int], None]
"""A function that takes the status and the serial number of the last batch shown.

It is called on the bus's thread.
"""


class Runner[CommandT](ABC):
    """Drives one chip on its bus's thread: applies commands, draws, polls and reconnects.

    Only post_commands() may be called from another thread.
    """

    def __init__(
        self,
        bus: Bus,
        sequence: TransferSequence | None,
        clock: Clock,
        report: Report,
        poll_s: float,
    ) -> None:
        self.status = Status()
        self.frame_due = NEVER
        """When the picture next changes."""
        self.chore_due = NEVER
        """When the next chore is due, which is any work but a frame."""
        self.has_commands = False
        self.draws_while_waiting = False
        """Whether it takes commands and draws while the present step waits for another device."""
        self._bus = bus
        self._sequence = sequence
        """The transfers of a chip on another device, whose frames arrive after they are drawn."""
        self._fallback: Fallback | None = None
        """What that device is to send to the chip when the calls stop."""
        self._unconfirmed = deque[tuple[int, int]]()
        """The serial number and last transfer of each batch that is applied but not shown."""
        self._clock = clock
        self._report = report
        self._poll_s = poll_s
        self._poll_due = NEVER
        self._connected = self._drawn = False
        self._lock = threading.Lock()
        self._commands: dict[str, CommandT | Job[Any]] = {}
        self._jobs = deque[Job[Any]]()
        self._posted = self._applied = self._shown = 0
        self._reported = (self.status, 0)

    @property
    @abstractmethod
    def checks(self) -> Checks:
        """Return the work of the jobs that try the assumptions about this chip."""

    def post_commands(self, commands: Mapping[str, CommandT | Job[Any]], serial: int) -> None:
        """Leave commands for the thread. A newer one takes the place of one with the same key."""
        with self._lock:
            self._commands.update(commands)
            self._posted = serial
            self.has_commands = True

    def process_commands(self, now: float) -> None:
        """Apply the waiting commands, even if the chip is away, and draw their first frame."""
        with self._lock:
            if self.draws_while_waiting and Job in map(type, self._commands.values()):
                return
            commands, self._commands, self.has_commands = self._commands, {}, False
            self._applied = self._posted
        for command in commands.values():
            if isinstance(command, Job):
                self._jobs.append(command)
            else:
                self._apply_command(command, now)
        self.draw_frame(now)

    def prepare(self, now: float) -> None:  # noqa: B027
        """Do the computing for the draw_frame() that follows, without any I/O."""

    @property
    def wants_frames(self) -> bool:
        """Tell whether look_ahead() has anything to do."""
        return False

    def look_ahead(self, next_frame: float, until: float, now: float) -> None:  # noqa: B027
        """Render frames ahead, from the one at next_frame on, until the clock reaches until."""

    @property
    def timed_frames(self) -> TimedFrameQueue | None:
        """Return the frames, while another device plays them by their times."""
        return None

    def draw_frame(self, now: float) -> None:
        """Draw the next frame."""
        if not self.draws_while_waiting:
            self._run_with_retries(self._draw_and_run_jobs, now)
            return
        with suppress(EtekError):  # The step that waits meets the same error.
            self._draw(now)
        self._report_changes()

    @property
    def has_answers(self) -> bool:
        """Tell whether another device has answered for this chip."""
        return self._connected and self._sequence is not None and self._sequence.has_answers

    def process_answers(self, now: float) -> None:
        """Report the frames that have arrived, and start over if one has not."""
        if self.draws_while_waiting:
            self._report_changes()
        else:
            self._run_with_retries(self._draw_if_needed, now)

    def do_chores(self, now: float) -> None:
        """Poll the chip, or look for it while it is away."""
        self._run_with_retries(self._chores, now)

    def stop(self, stop_mode: StopMode) -> None:
        """Stop driving the chip."""
        try:
            if self.has_commands and self._connected:
                self.process_commands(self._clock.now())
            if self._clear_temporary() and self._connected:
                self.draw_frame(self._clock.now())
            if stop_mode is not StopMode.KEEP:
                self._leave_dark(stop_mode)
            elif self._sequence and self._connected:
                self._run_with_retries(self._draw_if_needed, self._clock.now(), wait=True)
        finally:
            self._release()

    def _leave_dark(self, stop_mode: StopMode) -> None:
        fallback, self._fallback = self._fallback, None
        self._run_with_retries(lambda _: self._shut_down(stop_mode), self._clock.now(), wait=True)
        if fallback and self._sequence and not self._connected:
            with suppress(EtekError):  # The chip is away, and its address may go to another device.
                self._sequence.claim()
                self._finish_transfers(self._sequence, wait=True)

    def handle_bug(self, error: Exception) -> None:
        """Treat a mistake in our own code like a lost chip, so that the bus goes on."""
        if self.status.error is None:
            _LOGGER.error("Unexpected error while driving a chip", exc_info=error)
        self._fail(EtekError("unexpected", error=repr(error)))
        self._report_changes()

    def _draw_and_run_jobs(self, now: float) -> None:
        self._draw(now)
        while self._jobs:
            if (job := self._jobs[0]).wanted:
                self._before_job()
                job.results.append(job.work())
            self._jobs.popleft()
            self._draw(self._clock.now())
        self._drawn = True

    def _draw_if_needed(self, now: float) -> None:
        if not self._drawn:
            self._draw_and_run_jobs(now)

    @contextmanager
    def _drawing_while_waiting(self) -> Iterator[None]:
        """Let frames be drawn between the transfers that are made inside this block."""
        self.draws_while_waiting = True
        try:
            yield
        finally:
            self.draws_while_waiting = False

    def _chores(self, now: float) -> None:
        self._draw_if_needed(now)
        if now >= self._poll_due:
            self._poll(now)
            self._poll_due = now + self._poll_s
        self._own_chores(now)

    def _run_with_retries(
        self, work: Callable[[float], None], now: float, *, wait: bool = False
    ) -> None:
        """Do some work on the chip, connecting first if need be, and report what has changed."""
        away = self.status.error is not None
        attempts_left = 1 if away else ATTEMPTS
        while attempts_left:
            attempts_left -= 1
            try:
                if not self._connected:
                    now, wait = self._reconnect(), True  # Only an arrived frame proves the chip.
                elif self._sequence:
                    self._sequence.has_answers = False
                    self._sequence.check()
                work(now)
                if self._sequence:
                    self._finish_transfers(self._sequence, wait=wait)
            except EtekError as error:
                self._withdraw_fallback_on_wrong_identity(error)
                # A transfer may have been cut at any byte, so nothing about the chip is known.
                self._connected = self._drawn = False
                self._unconfirmed.clear()
                self._bus.close()
                if not away:
                    self.status = replace(self.status, bus_errors=self.status.bus_errors + 1)
                if not attempts_left:
                    self._fail(error)
            else:
                if away:
                    self._count_recovery()
                own_due = self._own_chore_due()
                self.chore_due = own_due if own_due < self._poll_due else self._poll_due
                break
        self._report_changes()

    def _finish_transfers(self, sequence: TransferSequence, *, wait: bool) -> None:
        """Bring the device's fallback up to date, and perhaps wait until it has every transfer."""
        sequence.set_fallback(self._fallback)
        if wait:
            sequence.drain()

    def _withdraw_fallback_on_wrong_identity(self, error: EtekError) -> None:
        """Withdraw the fallback if something other than the chip has its address."""
        if self._sequence and error.key == "wrong_identity":
            with suppress(EtekError):
                self._sequence.set_fallback(None)

    def _reconnect(self) -> float:
        """Take the chip over, and return the time: that may have taken a while."""
        now = self._clock.now()  # A failed attempt may have applied commands while it waited.
        self._connect(now)
        self._connected = True
        if self.status.error or self._poll_due == NEVER:  # A mere retry does not put the poll off.
            self._poll_due = now + self._poll_s
        return self._clock.now()

    def _fail(self, error: EtekError) -> None:
        self._connected = self._drawn = False
        self._unconfirmed.clear()
        self._jobs.clear()
        self.frame_due, self.chore_due = NEVER, self._clock.now() + RETRY_S
        known = self.status.error
        if known is None or known.args != error.args:
            self.status = replace(self.status, error=error.detached())
        self._on_chip_lost()

    def _count_recovery(self) -> None:
        self.status = replace(self.status, error=None, recoveries=self.status.recoveries + 1)

    def _report_changes(self) -> None:
        if self._shown != self._applied:
            self._update_shown()
        if self.status is not self._reported[0] or self._shown != self._reported[1]:
            self._reported = (self.status, self._shown)
            self._report(*self._reported)

    def _update_shown(self) -> None:
        sequence, batches = self._sequence, self._unconfirmed
        if sequence is None or not self._connected:
            self._shown = self._applied
            return
        if not batches or batches[-1][0] != self._applied:
            batches.append((self._applied, sequence.sent))
        while batches and batches[0][1] <= sequence.arrived:
            self._shown, _ = batches.popleft()

    @abstractmethod
    def _apply_command(self, command: CommandT, now: float) -> None:
        """Take a command's target, without any I/O."""

    @abstractmethod
    def _connect(self, now: float) -> None:
        """Take the chip over in whatever state it is."""

    @abstractmethod
    def _draw(self, now: float) -> None:
        """Put the present picture on the chip, and set frame_due."""

    @abstractmethod
    def _poll(self, now: float) -> None:
        """Rewrite whatever the chip has lost."""

    @abstractmethod
    def _shut_down(self, stop_mode: StopMode) -> None:
        """Make the chip dark."""

    def _clear_temporary(self) -> bool:
        """End what must not stay on a chip that is left, and tell whether there was any."""
        return False

    def _before_job(self) -> None:  # noqa: B027
        """Drop whatever a job would spoil, such as frames that were rendered ahead."""

    def _own_chores(self, now: float) -> None:  # noqa: B027
        """Do the chip's own work between polls."""

    def _own_chore_due(self) -> float:
        """Return when _own_chores() has work."""
        return NEVER

    def _on_chip_lost(self) -> None:  # noqa: B027
        """End what cannot go on without the chip."""

    def _release(self) -> None:  # noqa: B027
        """Give back whatever is held besides the bus."""
