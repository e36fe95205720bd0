"""Ends a chip's alerts and sunrises on time, and follows timers and the time of day."""

from collections.abc import Mapping
from datetime import datetime, timedelta

from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import (
    CALLBACK_TYPE,
    CoreState,
    Event,
    EventStateChangedData,
    HassJob,
    HomeAssistant,
    callback,
)
from homeassistant.helpers.event import (
    async_call_later,
    async_track_state_change_event,
    async_track_time_interval,
)
from homeassistant.helpers.start import async_at_started

from ..engine.clock import NEVER, Clock
from .alerts import synced_with_timer
from .chip_model import ChipLightModel
from .model import async_notify_listeners

CLOCK_INTERVAL = timedelta(seconds=5)
"""How soon the clock effect follows summer time, a new zone, or a corrected time."""


class LightScheduler:
    """The timers and listeners that change one chip's lights without an action.

    It listens only while there is something to follow. The bus's thread ends alerts on the LEDs by
    itself; this keeps the states true.
    """

    def __init__(
        self, hass: HomeAssistant, clock: Clock, lights: Mapping[str, ChipLightModel]
    ) -> None:
        self._hass, self._clock, self._lights = hass, clock, lights
        self._scheduled: tuple[float, set[str], bool] | None = None
        self._cancels: list[CALLBACK_TYPE] = []
        self._stop_waiting: CALLBACK_TYPE | None = None

    @callback
    def async_start(self) -> None:
        """Start following. While Home Assistant starts, the timer entities may not be there yet."""
        if self._stop_waiting is None:
            self._stop_waiting = async_at_started(self._hass, self._async_sync_timers)
            self.async_reschedule()

    @callback
    def async_stop(self) -> None:
        """Stop following."""
        if self._stop_waiting:
            self._stop_waiting()
        self._stop_waiting = self._scheduled = None
        self._cancel()

    def _cancel(self) -> None:
        while self._cancels:
            self._cancels.pop()()

    def _timers(self) -> set[str]:
        return {one.timer for light in self._lights.values() for one in light.alerts if one.timer}

    @callback
    def async_reschedule(self) -> None:
        """Set the timers and listeners for what the lights show now."""
        hass, timers = self._hass, self._timers()
        ends = min((light.next_end for light in self._lights.values()), default=NEVER)
        clocks = any(light.shows_clock for light in self._lights.values())
        if self._stop_waiting is None or self._scheduled == (ends, timers, clocks):
            return
        self._scheduled = (ends, timers, clocks)
        self._cancel()

        @callback
        def expire(_now: datetime) -> None:
            self._async_expire(max(ends, self._clock.now()))

        if ends != NEVER:
            job = HassJob(expire, cancel_on_shutdown=True)
            self._cancels.append(async_call_later(hass, max(ends - self._clock.now(), 0), job))
        if timers:
            self._cancels.append(
                async_track_state_change_event(hass, timers, self._async_timer_changed)
            )
        if clocks:
            self._cancels.append(
                async_track_time_interval(
                    hass, self._async_sync_time_of_day, CLOCK_INTERVAL, cancel_on_shutdown=True
                )
            )

    @callback
    def _async_expire(self, until: float) -> None:
        """End what is over. The members of a joined light do so together, on any chip."""
        lights = dict.fromkeys(
            member
            for light in self._lights.values()
            for member in (light.parent.members if light.parent else [light])
        )
        async_notify_listeners([light for light in lights if light.expire(until)])

    @callback
    def _async_sync_time_of_day(self, _now: datetime) -> None:
        for light in self._lights.values():
            light.sync_time_of_day()

    @callback
    def _async_sync_timers(self, _hass: HomeAssistant) -> None:
        for timer in self._timers():
            self._async_sync_timer(timer)

    @callback
    def _async_timer_changed(self, event: Event[EventStateChangedData]) -> None:
        self._async_sync_timer(event.data["entity_id"])

    @callback
    def _async_sync_timer(self, entity_id: str) -> None:
        timer, now, ended = self._hass.states.get(entity_id), self._clock.now(), []
        absent = timer is None or timer.state == STATE_UNAVAILABLE
        if absent and self._hass.state is not CoreState.running:
            return
        for light in self._lights.values():
            alerts = [
                synced_with_timer(a, timer, now) if a.timer == entity_id else a
                for a in light.alerts
            ]
            if light.set_alerts(filter(None, alerts)) and None in alerts:
                ended.append(light)
        async_notify_listeners(ended)
