"""Ends a chip's alerts and sunrises on time, and keeps an eye on the wall clock."""

from collections.abc import Callable, Mapping
from datetime import datetime, timedelta

from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later, async_track_time_interval
from homeassistant.helpers.start import async_at_started

from ..engine.clock import NEVER, Clock
from .alert_holder import AlertHolder
from .alert_model import async_notify_listeners
from .followed import FollowedEntities

CLOCK_INTERVAL = timedelta(seconds=5)
"""How soon the lights follow summer time, a new zone, or a wall clock that is set."""
_TIMER_SLACK_S = 0.01
"""How much too early a timer of the event loop may be, and still count."""


class LightScheduler:
    """The timers and listeners that change one chip's lights or messages without an action.

    It listens only while there is something to follow. The bus's thread ends alerts on the LEDs by
    itself; this keeps the states true.
    """

    def __init__(
        self,
        hass: HomeAssistant,
        clock: Clock,
        holders: Mapping[str, AlertHolder],
        check_wall_clock: Callable[[], None],
    ) -> None:
        self._hass, self._clock, self._holders = hass, clock, holders
        self._check_wall_clock = check_wall_clock
        self.watch_until = -NEVER
        """Until when the wall clock is checked even though nothing runs for a time."""
        self.followed = FollowedEntities(hass, clock, holders)
        self._scheduled: tuple[float, set[str]] | None = None
        self._cancels: list[CALLBACK_TYPE] = []
        self._stop_watching: CALLBACK_TYPE | None = None
        self._stop_waiting: CALLBACK_TYPE | None = None

    @callback
    def async_start(self) -> None:
        """Catch up and start following. While Home Assistant starts, entities may be missing."""
        if self._stop_waiting is None:
            self._check_wall_clock()
            self.async_expire(self._clock.now())
            self._stop_waiting = async_at_started(self._hass, self._async_started)
            self.async_reschedule()

    @callback
    def _async_started(self, _hass: HomeAssistant) -> None:
        self.followed.async_sync()

    @callback
    def async_stop(self) -> None:
        """Stop following."""
        if self._stop_waiting:
            self._stop_waiting()
        self._stop_waiting = self._scheduled = None
        self._cancel()
        self._watch_wall_clock(needed=False)

    def _cancel(self) -> None:
        while self._cancels:
            self._cancels.pop()()

    @callback
    def async_reschedule(self) -> None:
        """Set the timers and listeners for what is shown now."""
        if self._stop_waiting is None:
            return
        holders, now = self._holders.values(), self._clock.now()
        timed = any(holder.shows_clock or holder.is_timed(now) for holder in holders)
        self._watch_wall_clock(needed=timed or now < self.watch_until)
        ends = min((holder.next_end for holder in holders), default=NEVER)
        if self._scheduled == (ends, entity_ids := self.followed.entity_ids):
            return
        self._scheduled = (ends, entity_ids)
        self._cancel()

        @callback
        def expire(_now: datetime) -> None:
            self._scheduled, now = None, self._clock.now()
            self.async_expire(max(ends, now) if ends - now < _TIMER_SLACK_S else now)
            self.async_reschedule()

        if ends != NEVER:
            job = HassJob(expire, cancel_on_shutdown=True)
            self._cancels.append(async_call_later(self._hass, max(ends - now, 0), job))
        if entity_ids:
            self._cancels += self.followed.async_listen(entity_ids)

    def _watch_wall_clock(self, *, needed: bool) -> None:
        if needed and self._stop_watching is None:
            self._stop_watching = async_track_time_interval(
                self._hass, self._async_tick, CLOCK_INTERVAL, cancel_on_shutdown=True
            )
        elif self._stop_watching and not needed:
            self._stop_watching()
            self._stop_watching = None

    @callback
    def async_expire(self, until: float) -> None:
        """End what is over. The members of a joined light do so together, on any chip."""
        due = [holder for holder in self._holders.values() if holder.next_end <= until]
        together: dict[AlertHolder, None] = {}
        for holder in due:
            if holder not in together:
                together |= dict.fromkeys(holder.expires_together)
        holders = dict.fromkeys([*due, *together])
        async_notify_listeners([holder for holder in holders if holder.expire(until)])

    @callback
    def _async_tick(self, _now: datetime) -> None:
        self._check_wall_clock()
        for holder in self._holders.values():
            if holder.shows_clock:
                holder.sync_time_of_day()
        self.async_reschedule()
