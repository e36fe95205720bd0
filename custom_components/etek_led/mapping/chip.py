"""The chip that a dialog points with: one that has an entry, or one that is borrowed before."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Awaitable, Callable, Mapping, Sequence
from datetime import datetime
from functools import partial
from typing import Any, override

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_MODEL, EVENT_HOMEASSISTANT_STOP
from homeassistant.core import HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later

from ..buses import async_await_leave, async_get_buses
from ..coordinator.batcher import Courier
from ..engine.chips import DRIVERS
from ..engine.errors import EtekError
from ..engine.led_runner import LedCommand, LedRunner, Point
from ..engine.runner import Farewell
from ..lights.coordinator import LedConfigEntry
from ..settings.led_chip import led_runner_of
from .interview import Turns

RETRY_S, RETRIES = 10, 360

type Hold = tuple[Courier[LedCommand], LedRunner]


class Stage(ABC):
    """It lets go after a while without a question: a tab that is closed says nothing."""

    def __init__(self, hass: HomeAssistant, data: Mapping[str, Any], patience_s: float) -> None:
        self._hass, self.data, self._patience_s = hass, data, patience_s
        self.driver = DRIVERS[data[CONF_MODEL]]
        self._hold: Hold | None = None
        self._listeners: list[Callable[[], None]] = []
        self._closed = False

    @abstractmethod
    def _take(self) -> Hold:
        """Start using the chip."""

    @abstractmethod
    def _give_back(self, hold: Hold) -> None:
        """Leave nothing lit."""

    @property
    def is_showing(self) -> bool:
        """Tell whether the LEDs still do what they were last told."""
        hold = self._hold
        return hold is not None and hold[0].attached and hold[1].status.error is None

    @property
    def _held(self) -> Hold:
        if self._hold is None:
            raise EtekError("stopped")
        return self._hold

    @callback
    def async_take(self) -> None:
        """Take the chip from any other dialog, or keep it for another while."""
        if self._closed:
            return
        if self._hold is None or not self._hold[0].attached:
            self._hold = self._take()
        self._async_stop_listening()
        job = HassJob(self._async_let_go, cancel_on_shutdown=True)
        self._listeners = [
            async_call_later(self._hass, self._patience_s, job),
            self._hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, self._async_let_go),
        ]

    @callback
    def _async_claim(self) -> None:
        async_get_buses(self._hass).async_hand_over(self.data, self._async_give_way)

    @callback
    def _async_stop_listening(self) -> None:
        while self._listeners:
            self._listeners.pop()()

    @callback
    def _async_let_go(self, _cause: object = None) -> None:
        hold, self._hold = self._hold, None
        self._async_stop_listening()
        if hold:
            self._give_back(hold)

    @callback
    def _async_give_way(self) -> None:
        """Let go, since someone else has the chip now."""
        self._async_let_go()

    @callback
    def async_close(self) -> None:
        """Let go for good."""
        self._closed = True
        self._async_let_go()

    async def async_finish(self) -> None:
        """Let go of a chip that was taken, and return once it is free."""
        self._async_let_go()

    async def async_fitted(self, pins: Sequence[int]) -> list[int]:
        """Return those among some OUT numbers that may have an LED."""
        (courier, runner), known = self._held, self.driver.outputs
        outputs = list(map(known.index, pins))
        fitted: dict[int, bool] = {}
        while rest := outputs[len(fitted) :]:  # Each job is short, however slow the link.
            if not (found := await courier.async_run(partial(runner.find_fitted, rest))):
                break
            fitted |= found
        return [known[output] for output in outputs if fitted.get(output, True)]

    async def async_point(self, turns: Turns, turn_s: float) -> None:
        """Light groups of OUT numbers in turn, and return once the first is lit."""
        courier, _ = self._held
        groups = tuple(frozenset(map(self.driver.outputs.index, turn)) for turn in turns)
        if error := await courier.async_deliver({"point": Point(groups, turn_s, self._patience_s)}):
            raise error.detached()


class EntryStage(Stage):
    """A chip whose lights go on meanwhile."""

    def __init__(self, hass: HomeAssistant, entry: LedConfigEntry, patience_s: float) -> None:
        super().__init__(hass, entry.data, patience_s)
        self._entry = entry

    @override
    def _take(self) -> Hold:
        if self._entry.state is not ConfigEntryState.LOADED:
            raise EtekError("stopped")
        self.data, coordinator = self._entry.data, self._entry.runtime_data
        self._async_claim()
        return coordinator.courier, coordinator.runner

    @override
    def _give_back(self, hold: Hold) -> None:
        hold[0].async_post({"point": Point()})
        async_get_buses(self._hass).async_forget_dialog(self._async_give_way)


class BorrowedStage(Stage):
    """A chip without an entry. It is left as a removed one is, for the next scan to know."""

    _leaving: asyncio.Task[None]

    def __init__(
        self,
        hass: HomeAssistant,
        data: Mapping[str, Any],
        options: Mapping[str, Any],
        patience_s: float,
    ) -> None:
        super().__init__(hass, data, patience_s)
        self._options = options
        self._left: LedRunner | None = None
        """The runner that has still to darken the chip."""

    @override
    def _take(self) -> Hold:
        self._async_claim()
        worker = async_get_buses(self._hass).i2c_chip(self.data)
        courier = Courier[LedCommand](self._hass, worker, lambda _: None)
        runner = led_runner_of(worker, self.data, self._options, (), courier.report)
        courier.async_attach(runner)
        return courier, runner

    @override
    def _give_back(self, hold: Hold) -> None:
        courier, self._left = hold
        leaving = courier.async_detach(Farewell.FOR_GOOD)
        self._leaving = self._hass.async_create_task(self._async_see_off(hold[1], leaving, RETRIES))

    async def _async_see_off(self, runner: LedRunner, leaving: Awaitable[None], tries: int) -> None:
        """Try again while the chip is out of reach: no entry would ever darken it."""
        await leaving
        if self._left is not runner:
            return
        buses = async_get_buses(self._hass)

        async def retry(_now: datetime) -> None:
            if self._left is runner:
                worker = buses.i2c_chip(self.data)
                again = worker.detach(runner, Farewell.FOR_GOOD)
                await self._async_see_off(
                    runner, async_await_leave(self._hass, worker, again), tries - 1
                )

        if runner.status.error and tries:
            async_call_later(self._hass, RETRY_S, HassJob(retry, cancel_on_shutdown=True))
        else:
            buses.async_forget_dialog(self._async_give_way)

    @callback
    @override
    def _async_give_way(self) -> None:
        super()._async_give_way()
        self._left = None

    @override
    async def async_finish(self) -> None:
        await super().async_finish()
        await asyncio.shield(self._leaving)
