"""Shows 1234… on a display that has no entry yet, so that its wiring can be seen to be right."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import CALLBACK_TYPE, Event, HomeAssistant, callback
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.util.hass_dict import HassKey

from ..buses import async_call_on_bus, async_get_buses
from ..const import DOMAIN
from ..engine.bus.remote.wire import RemoteWire
from ..engine.bus.three_wire import ThreeWire
from ..engine.chips.displays import DisplayChip
from ..engine.chips.et6220 import DisplayDriver, level_of
from ..engine.chips.wiring import Wiring
from ..engine.errors import EtekError
from ..engine.render.font import cells_of
from ..settings.display import chip_of, place_of, share_wires
from ..settings.entry_type import EntryType, type_of

TICK = timedelta(seconds=0.5)
START_S = 0.25  # A program answers a form sooner, and so flashes nothing.
REWRITE_S = 2.0  # A wire or the power may be mended while the form is open.
TIMEOUT_S = 300.0  # A tab that is closed says nothing.
RETRY_S, GIVE_UP_S = 10.0, 3600.0

DATA_DIGIT_TESTS: HassKey[list[DigitTest]] = HassKey(f"{DOMAIN}_digit_tests")


def counting(wiring: Wiring) -> str:
    """Return the text that counts a display's digits."""
    return "".join(str(number % 10) for number in range(1, len(wiring.digits) + 1))


def _write(wire: ThreeWire, chip: DisplayChip, wiring: Wiring, *, lit: bool) -> None:
    cells = cells_of(counting(wiring) if lit else "", has_dot=False)
    leds = [
        led
        for cell, digit in zip(cells, wiring.digits, strict=False)
        for bit, led in enumerate(digit)
        if cell >> bit & 1
    ]
    wire.claim()
    driver = DisplayDriver(wire, chip, wiring.grids, readable=False)
    driver.show(leds, level_of(255) if lit else None)
    if isinstance(wire, RemoteWire):
        wire.sequence.drain()


class DigitTest:
    """One dialog's test of a display.

    The chip keeps its picture, so the wires are held only during each write. No other dialog or
    entry is therefore kept from them. An entry on them, or else the newest dialog, has the display.
    """

    def __init__(self, hass: HomeAssistant, wires: Mapping[str, Any], wiring: Wiring) -> None:
        self._hass, self._wires, self.wiring = hass, wires, wiring
        self._buses = async_get_buses(hass)
        self._tests = hass.data.setdefault(DATA_DIGIT_TESTS, [])
        """The tests that are under way, the newest last."""
        self._due = self._ends = 0.0
        self._may_be_lit = self._busy = False
        self._listeners: list[CALLBACK_TYPE] = []

    @property
    def _wanted(self) -> bool:
        return self._buses.clock.now() < self._ends

    @callback
    def async_keep(self) -> None:
        """Start the test, or keep it on for another while."""
        self._async_forget()
        now = self._buses.clock.now()
        self._due, self._ends = now + START_S, now + TIMEOUT_S
        self._tests.append(self)
        self._listeners = [
            async_track_time_interval(self._hass, self._async_tick, TICK, cancel_on_shutdown=True),
            self._hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, self.async_close),
        ]

    async def async_show(self, wiring: Wiring) -> None:
        """Show the digits at once with another wiring, or raise why that failed."""
        self.wiring = wiring
        await self._async_update()

    async def async_finish(self) -> None:
        """End the test and darken the display, or raise why that failed."""
        self._ends = self._buses.clock.now()
        await self._async_update()

    async def async_close(self, _event: Event | None = None) -> None:
        """End the test. A display that is out of reach is darkened once it is back."""
        with suppress(EtekError):
            await self.async_finish()

    async def _async_tick(self, _now: datetime) -> None:
        now = self._buses.clock.now()
        if now >= self._ends + GIVE_UP_S:
            self._async_forget()
        elif now >= self._due and not self._busy:
            self._due, self._busy = now + (REWRITE_S if self._wanted else RETRY_S), True
            try:
                with suppress(EtekError):  # The form tells of it when it is submitted.
                    await self._async_update()
            finally:
                self._busy = False

    async def _async_update(self) -> None:
        """Light the display or darken it, unless it is someone else's."""
        wanted, place = self._wanted, place_of(self._wires)
        running = [one for one in self._tests if one._wanted]  # noqa: SLF001
        on_wires = [one for one in running if share_wires(one._wires, self._wires)]  # noqa: SLF001
        on_display = [one for one in on_wires if place_of(one._wires) == place]  # noqa: SLF001
        if self._has_entry():
            self._may_be_lit = False
        elif wanted and on_wires[-1] is self:
            self._may_be_lit = True
            await self._async_write(lit=True)
        elif not wanted and self._may_be_lit:
            if on_display:  # The newest of them darkens it in the end.
                on_display[-1]._may_be_lit = True  # noqa: SLF001
            else:
                await self._async_write(lit=False)
            self._may_be_lit = False
        if not self._wanted and not self._may_be_lit:
            self._async_forget()

    def _has_entry(self) -> bool:
        entries = self._hass.config_entries.async_entries(
            DOMAIN, include_ignore=False, include_disabled=False
        )
        return any(
            type_of(entry) is EntryType.DISPLAY and share_wires(entry.data, self._wires)
            for entry in entries
        )

    async def _async_write(self, *, lit: bool) -> None:
        job = partial(_write, chip=chip_of(self._wires), wiring=self.wiring, lit=lit)
        await async_call_on_bus(self._hass, self._buses.three_wire(self._wires), job)

    @callback
    def _async_forget(self) -> None:
        while self._listeners:
            self._listeners.pop()()
        with suppress(ValueError):
            self._tests.remove(self)
