"""A clock that stands still until a test moves it. The workers are real threads."""

from datetime import UTC, datetime, timedelta
import threading

from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from custom_components.etek_led.engine.clock import NEVER, Clock


def worker_threads():
    return [thread for thread in threading.enumerate() if thread.name.startswith("etek_led")]


async def fire_timers(hass, seconds):
    """Fire the event loop's timers that are due within some seconds. No clock moves."""
    async_fire_time_changed(hass, dt_util.utcnow() + timedelta(seconds=seconds))


class FakeClock(Clock):
    """A clock that moves from one deadline to the next, and lets the workers finish at each."""

    def __init__(self):
        self.time = 1000.0
        self.wakes = 0
        self.stuck = set()
        """Threads that a test holds inside a transfer."""
        self._parked = {}
        self._changed = threading.Condition()

    def now(self):
        return self.time

    def sleep(self, seconds):
        self.time += seconds

    def wait(self, bell, until):
        with self._changed:
            if bell.empty():
                if until <= self.time:
                    return
                self._parked[threading.current_thread()] = (bell, until)
                self._changed.notify_all()
        bell.get()
        with self._changed:
            self._parked.pop(threading.current_thread(), None)

    def _ring(self, until):
        with self._changed:
            for thread, (bell, due) in list(self._parked.items()):
                if due <= until:
                    del self._parked[thread]
                    bell.put(None)
            while any(t not in self._parked and t not in self.stuck for t in worker_threads()):
                self._changed.wait(0.001)

    def advance(self, seconds):
        end = self.time + seconds
        self._ring(NEVER)
        while (due := min((due for _, due in self._parked.values()), default=NEVER)) <= end:
            self.time = max(self.time, due)
            self.wakes += 1
            self._ring(self.time)
        self.time = max(self.time, end)


class WallClock:
    """The wall clock as the stores see it, which follows a FakeClock and can be set.

    Freezing the time would set the event loop's clock too, and so hold its timers back.
    """

    def __init__(self, clock, monkeypatch):
        self.clock, self.ahead_s = clock, 1.9e9
        monkeypatch.setattr("custom_components.etek_led.lights.storage.dt_util", self)

    def utcnow(self):
        return datetime.fromtimestamp(self.clock.now() + self.ahead_s, UTC)
