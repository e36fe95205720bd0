"""A network whose delays run on a given clock, and a test clock that moves it."""

import asyncio
import heapq
from itertools import count
import threading

from custom_components.etek_led.engine.clock import NEVER

from .clock import FakeClock, worker_threads


class Timeline:
    """A queue of what is to happen on the network, in order of time."""

    def __init__(self, now):
        self.now = now
        self.travelling = 0
        """How many calls and answers are on their way."""
        self._events, self._order = [], count()

    @property
    def due(self):
        return self._events[0][0] if self._events else NEVER

    def at(self, time, happen):
        heapq.heappush(self._events, (time, next(self._order), happen))

    def run(self):
        while self.due <= self.now():
            heapq.heappop(self._events)[2]()

    def start(self, happen):
        """Do something at once, and all that follows from it without a delay."""
        happen()
        self.run()


class NetworkClock(FakeClock):
    """A test clock that also moves the network.

    At each deadline it lets the workers, the event loop and the network finish in turn.
    """

    def __init__(self, loop):
        super().__init__()
        self.timeline = Timeline(self.now)
        self._loop = loop

    def wait(self, bell, until):
        with self._changed:
            self._parked[thread := threading.current_thread()] = (bell, until)
            self._changed.notify_all()
            while bell.empty() and until > self.time:
                self._changed.wait(0.0005)
            del self._parked[thread]
            if not bell.empty():
                bell.get()

    def _is_asleep(self, thread):
        bell, until = self._parked.get(thread, (None, 0))
        return until > self.time and bell.empty()

    def _let_workers_finish(self):
        with self._changed:
            self._changed.notify_all()
            while not all(map(self._is_asleep, worker_threads())):
                self._changed.wait(0.001)

    async def _settle(self):
        self.timeline.run()
        self._let_workers_finish()
        while self._loop._ready:  # noqa: SLF001
            await asyncio.sleep(0)
            self._let_workers_finish()

    async def flow(self, seconds):
        """Let time pass."""
        end = self.time + seconds
        await self._settle()
        while (due := min(self.timeline.due, *self._deadlines(), NEVER)) <= end:
            self.time = max(self.time, due)
            await self._settle()
        self.time = max(self.time, end)

    async def finish(self, work):
        """Return the result of some work, letting time pass while it waits for the network."""
        task = asyncio.ensure_future(work)
        await self._settle()
        while not task.done():
            if self.timeline.travelling:
                await self.flow(0.001)
            else:
                await asyncio.wait([task], timeout=0.001)
                await self._settle()
        return task.result()

    def _deadlines(self):
        with self._changed:
            return [until for _, until in self._parked.values()]

    def advance(self, seconds):
        """Let time pass, from a thread other than the event loop's."""
        asyncio.run_coroutine_threadsafe(self.flow(seconds), self._loop).result()
