"""The chip whose outputs a mapping dialog lights, with an entry or before it has one."""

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

from ..buses import async_get_buses, async_wait_for_detach
from ..coordinator.batcher import CommandBatcher
from ..engine.chips import DRIVERS
from ..engine.errors import EtekError
from ..engine.led_runner import HighlightOutputs, LedCommand, LedRunner
from ..engine.runner import StopMode
from ..lights.coordinator import LedConfigEntry
from ..settings.led_chip import led_runner_of
from .interview import Turns

RETRY_S, RETRIES = 10, 360

type Connection = tuple[CommandBatcher[LedCommand], LedRunner]


class MappingChip(ABC):
    """A dialog's use of one chip.

    It releases the chip after a while without a question: a tab that is closed says nothing.
    """

    def __init__(self, hass: HomeAssistant, data: Mapping[str, Any], timeout_s: float) -> None:
        self._hass, self.data, self._timeout_s = hass, data, timeout_s
        self.driver = DRIVERS[data[CONF_MODEL]]
        self._connection: Connection | None = None
        self._listeners: list[Callable[[], None]] = []
        self._closed = False

    @abstractmethod
    def _connect(self) -> Connection:
        """Start using the chip."""

    @abstractmethod
    def _disconnect(self, connection: Connection) -> None:
        """Stop using the chip, and leave nothing lit."""

    @property
    def is_showing(self) -> bool:
        """Tell whether the LEDs still do what they were last told."""
        connection = self._connection
        return (
            connection is not None and connection[0].attached and connection[1].status.error is None
        )

    @property
    def _connected(self) -> Connection:
        if self._connection is None:
            raise EtekError("stopped")
        return self._connection

    @callback
    def async_acquire(self) -> None:
        """Take the chip from any other dialog, or keep it for another while."""
        if self._closed:
            return
        if self._connection is None or not self._connection[0].attached:
            self._connection = self._connect()
        self._async_stop_listening()
        job = HassJob(self._async_release, cancel_on_shutdown=True)
        self._listeners = [
            async_call_later(self._hass, self._timeout_s, job),
            self._hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, self._async_release),
        ]

    @callback
    def _async_reserve(self) -> None:
        async_get_buses(self._hass).async_take_over_chip(self.data, self._async_reservation_revoked)

    @callback
    def _async_stop_listening(self) -> None:
        while self._listeners:
            self._listeners.pop()()

    @callback
    def _async_release(self, _cause: object = None) -> None:
        connection, self._connection = self._connection, None
        self._async_stop_listening()
        if connection:
            self._disconnect(connection)

    @callback
    def _async_reservation_revoked(self) -> None:
        """Release the chip, since someone else has it now."""
        self._async_release()

    @callback
    def async_close(self) -> None:
        """Release the chip for good."""
        self._closed = True
        self._async_release()

    async def async_finish(self) -> None:
        """Release a chip that was acquired, and return once it is free."""
        self._async_release()

    async def async_fitted(self, pins: Sequence[int]) -> list[int]:
        """Return those among some OUT numbers that may have an LED."""
        (batcher, runner), known = self._connected, self.driver.outputs
        outputs = list(map(known.index, pins))
        fitted: dict[int, bool] = {}
        while rest := outputs[len(fitted) :]:  # Each job is short, however slow the link.
            if not (found := await batcher.async_run(partial(runner.find_fitted, rest))):
                break
            fitted |= found
        return [known[output] for output in outputs if fitted.get(output, True)]

    async def async_highlight(self, turns: Turns, turn_s: float) -> None:
        """Light groups of OUT numbers in turn, and return once the first is lit."""
        batcher, _ = self._connected
        groups = tuple(frozenset(map(self.driver.outputs.index, turn)) for turn in turns)
        if error := await batcher.async_submit_and_wait(
            {"point": HighlightOutputs(groups, turn_s, self._timeout_s)}
        ):
            raise error.detached()


class ConfiguredChip(MappingChip):
    """A chip that has an entry, and whose lights go on meanwhile."""

    def __init__(self, hass: HomeAssistant, entry: LedConfigEntry, timeout_s: float) -> None:
        super().__init__(hass, entry.data, timeout_s)
        self._entry = entry

    @override
    def _connect(self) -> Connection:
        if self._entry.state is not ConfigEntryState.LOADED:
            raise EtekError("stopped")
        self.data, coordinator = self._entry.data, self._entry.runtime_data
        self._async_reserve()
        return coordinator.batcher, coordinator.runner

    @override
    def _disconnect(self, connection: Connection) -> None:
        connection[0].async_submit({"point": HighlightOutputs()})
        async_get_buses(self._hass).async_end_reservation(self._async_reservation_revoked)


class UnconfiguredChip(MappingChip):
    """A chip without an entry. It is left as a removed one is, for the next scan to know."""

    _detaching: asyncio.Task[None]

    def __init__(
        self,
        hass: HomeAssistant,
        data: Mapping[str, Any],
        options: Mapping[str, Any],
        timeout_s: float,
    ) -> None:
        super().__init__(hass, data, timeout_s)
        self._options = options
        self._to_darken: LedRunner | None = None
        """The runner that has still to darken the chip."""

    @override
    def _connect(self) -> Connection:
        self._async_reserve()
        worker = async_get_buses(self._hass).i2c_chip(self.data)
        batcher = CommandBatcher[LedCommand](self._hass, worker, lambda _: None)
        runner = led_runner_of(worker, self.data, self._options, (), batcher.report)
        batcher.async_attach(runner)
        return batcher, runner

    @override
    def _disconnect(self, connection: Connection) -> None:
        batcher, self._to_darken = connection
        detaching = batcher.async_detach(StopMode.FOR_GOOD)
        self._detaching = self._hass.async_create_task(
            self._async_retry_darkening(connection[1], detaching, RETRIES)
        )

    async def _async_retry_darkening(
        self, runner: LedRunner, detaching: Awaitable[None], tries: int
    ) -> None:
        """Try to darken the chip for as long as it is out of reach: no entry would ever do that."""
        await detaching
        if self._to_darken is not runner:
            return
        buses = async_get_buses(self._hass)

        async def retry(_now: datetime) -> None:
            if self._to_darken is runner:
                worker = buses.i2c_chip(self.data)
                again = worker.detach(runner, StopMode.FOR_GOOD)
                await self._async_retry_darkening(
                    runner, async_wait_for_detach(self._hass, worker, again), tries - 1
                )

        if runner.status.error and tries:
            async_call_later(self._hass, RETRY_S, HassJob(retry, cancel_on_shutdown=True))
        else:
            buses.async_end_reservation(self._async_reservation_revoked)

    @callback
    @override
    def _async_reservation_revoked(self) -> None:
        super()._async_reservation_revoked()
        self._to_darken = None

    @override
    async def async_finish(self) -> None:
        await super().async_finish()
        await asyncio.shield(self._detaching)
