"""Batches commands for a bus's thread, and brings the chip's status back to the event loop."""

import asyncio
from collections.abc import Callable, Coroutine, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from homeassistant.core import HomeAssistant, callback

from .. import buses
from ..engine.errors import EtekError
from ..engine.runner import Job, Runner, Status, StopMode
from ..engine.worker import Worker


class CommandBatcher[CommandT]:
    """Collects the commands of one pass of the event loop, and posts them to one runner.

    They reach the chip as one frame. No timer delays the first.
    """

    _runner: Runner[CommandT]

    def __init__(
        self, hass: HomeAssistant, worker: Worker[Any], on_status: Callable[[Status], None]
    ) -> None:
        self._hass, self._worker, self._on_status = hass, worker, on_status
        self.attached = False
        self._batch: dict[str, CommandT | Job[Any]] = {}
        self._flush_handle: asyncio.Handle | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._serial = 0
        self._waiters: dict[asyncio.Future[EtekError | None], tuple[int, float]] = {}
        """The callers that wait, each with its batch's serial number and its deadline."""

    @callback
    def async_attach(self, runner: Runner[CommandT]) -> None:
        """Have the worker drive a runner that reports here."""
        self._runner, self.attached = runner, True
        self._worker.attach(runner)

    @callback
    def async_detach(self, stop_mode: StopMode) -> Coroutine[Any, Any, None]:
        """Detach the runner at once, before anyone else can take the chip, and return the wait."""
        if self._flush_handle is not None:
            self._flush_handle.cancel()
            self._flush()
        self.attached = False
        detaching = self._worker.detach(self._runner, stop_mode)

        async def wait() -> None:
            try:
                await buses.async_wait_for_detach(self._hass, self._worker, detaching)
            finally:
                self._release_waiters(self._serial, EtekError("stopped"))
                if self._timer:
                    self._timer.cancel()
                    self._timer = None

        return wait()

    @callback
    def async_submit(self, commands: Mapping[str, CommandT | Job[Any]]) -> None:
        """Add commands to this pass's batch, without waiting for them."""
        if self.attached:
            self._batch.update(commands)
            if self._flush_handle is None:
                self._serial += 1
                self._flush_handle = self._hass.loop.call_soon(self._flush)

    async def async_submit_and_wait(
        self, commands: Mapping[str, CommandT | Job[Any]]
    ) -> EtekError | None:
        """Add commands to this pass's batch, and return when it is shown, or why it is not."""
        if not self.attached:
            return EtekError("stopped")
        self.async_submit(commands)
        waiter: asyncio.Future[EtekError | None] = self._hass.loop.create_future()
        self._waiters[waiter] = (self._serial, self._hass.loop.time() + buses.ANSWER_TIMEOUT_S)
        self._start_timeout()
        try:
            return await waiter
        finally:
            self._waiters.pop(waiter, None)

    async def async_run[T](self, work: Callable[[], T]) -> T:
        """Run a job that needs the chip to itself, and return once the picture is back."""
        job = Job(work)
        try:
            error = await self.async_submit_and_wait({f"job {id(job)}": job})
        finally:
            job.wanted = False
        if error or not job.results:
            raise (error or EtekError("stopped")).detached()
        return job.results[0]

    @callback
    def _flush(self) -> None:
        batch, self._batch, self._flush_handle = self._batch, {}, None
        self._runner.post_commands(batch, self._serial)
        self._worker.wake()

    def _start_timeout(self) -> None:
        """Start a timer for the oldest waiter. One that is running serves the later ones too."""
        if self._timer is None and self._waiters:
            _, deadline = min(self._waiters.values())
            self._timer = self._hass.loop.call_at(deadline, self._async_time_out, deadline)

    @callback
    def _async_time_out(self, now: float) -> None:
        self._timer = None
        if late := [serial for serial, deadline in self._waiters.values() if deadline <= now]:
            error = EtekError("bus_hung", bus=self._worker.name)
            self._async_reported(replace(self._runner.status, error=error), max(late))
        self._start_timeout()

    def call_on_loop[*Args](self, then: Callable[[*Args], None], *args: *Args) -> None:
        """Call a function on the event loop, from the bus's thread.

        A hung thread may outlive the loop.
        """
        with suppress(RuntimeError):
            self._hass.loop.call_soon_threadsafe(then, *args)

    def report(self, status: Status, serial: int) -> None:
        """Pass a runner's report from the bus's thread to the event loop."""
        self.call_on_loop(self._async_reported, status, serial)

    @callback
    def _async_reported(self, status: Status, serial: int) -> None:
        self._on_status(status)
        self._release_waiters(serial, status.error)

    def _release_waiters(self, serial: int, error: EtekError | None) -> None:
        for waiter, (awaited, _) in list(self._waiters.items()):
            if awaited <= serial:
                del self._waiters[waiter]
                if not waiter.done():
                    waiter.set_result(error)
