"""Follows what changes a chip's lights by itself: ends, timers, and the time of day."""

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
from .alerts import following
from .chip_model import Lamp
from .model import async_tell

CLOCK_INTERVAL = timedelta(seconds=5)
"""How soon the clock effect follows summer time, a new zone, or a corrected time."""


class AlertWatch:
    """Listens only while there is something to follow. The bus's thread ends alerts itself."""

    def __init__(self, hass: HomeAssistant, clock: Clock, lamps: Mapping[str, Lamp]) -> None:
        self._hass, self._clock, self._lamps = hass, clock, lamps
        self._followed: tuple[float, set[str], bool] | None = None
        self._stops: list[CALLBACK_TYPE] = []
        self._stop_waiting: CALLBACK_TYPE | None = None

    @callback
    def async_start(self) -> None:
        """Catch up with the timers. While Home Assistant starts, they may not be there yet."""
        if self._stop_waiting is None:
            self._stop_waiting = async_at_started(self._hass, self._async_catch_up)
            self.async_arm()

    @callback
    def async_stop(self) -> None:
        """Stop following."""
        if self._stop_waiting:
            self._stop_waiting()
        self._stop_waiting = self._followed = None
        self._disarm()

    def _disarm(self) -> None:
        while self._stops:
            self._stops.pop()()

    def _timers(self) -> set[str]:
        return {one.timer for lamp in self._lamps.values() for one in lamp.alerts if one.timer}

    @callback
    def async_arm(self) -> None:
        """Follow what the lights show now."""
        hass, timers = self._hass, self._timers()
        ends = min((lamp.next_end for lamp in self._lamps.values()), default=NEVER)
        clocks = any(lamp.shows_clock for lamp in self._lamps.values())
        if self._stop_waiting is None or self._followed == (ends, timers, clocks):
            return
        self._followed = (ends, timers, clocks)
        self._disarm()

        @callback
        def expire(_now: datetime) -> None:
            self._async_expire(max(ends, self._clock.now()))

        if ends != NEVER:
            job = HassJob(expire, cancel_on_shutdown=True)
            self._stops.append(async_call_later(hass, max(ends - self._clock.now(), 0), job))
        if timers:
            self._stops.append(async_track_state_change_event(hass, timers, self._async_heard))
        if clocks:
            self._stops.append(
                async_track_time_interval(
                    hass, self._async_set_clocks, CLOCK_INTERVAL, cancel_on_shutdown=True
                )
            )

    @callback
    def _async_expire(self, until: float) -> None:
        """End what is over. The members of a joined light do so together, on any chip."""
        wholes = dict.fromkeys(lamp.whole for lamp in self._lamps.values())
        async_tell([lamp for whole in wholes for lamp in whole.members if lamp.expire(until)])

    @callback
    def _async_set_clocks(self, _now: datetime) -> None:
        for lamp in self._lamps.values():
            lamp.retime()

    @callback
    def _async_catch_up(self, _hass: HomeAssistant) -> None:
        for timer in self._timers():
            self._async_follow(timer)

    @callback
    def _async_heard(self, event: Event[EventStateChangedData]) -> None:
        self._async_follow(event.data["entity_id"])

    @callback
    def _async_follow(self, entity_id: str) -> None:
        timer, now, ended = self._hass.states.get(entity_id), self._clock.now(), []
        absent = timer is None or timer.state == STATE_UNAVAILABLE
        if absent and self._hass.state is not CoreState.running:
            return
        for lamp in self._lamps.values():
            alerts = [following(a, timer, now) if a.timer == entity_id else a for a in lamp.alerts]
            if lamp.cover(filter(None, alerts)) and None in alerts:
                ended.append(lamp)
        async_tell(ended)
