"""Between the event loop and a bus's thread: batches of commands one way, health the other."""

from abc import abstractmethod
import asyncio
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
import logging
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MODEL, EVENT_HOMEASSISTANT_STOP
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.event import async_track_time_interval

from . import buses
from .const import CONF_AT_STOP, CONF_BUS
from .engine.errors import EtekError
from .engine.runner import Farewell, Runner, Status
from .engine.worker import Worker
from .entry_coordinator import EntryCoordinator
from .errors import translated
from .issues import async_update_issue
from .nodes import async_await_start, async_node_of
from .settings import adapter_of
from .store import StateStore

_LOGGER = logging.getLogger(__name__)

WATCH_INTERVAL = timedelta(seconds=5)

type EtekConfigEntry = ConfigEntry[EtekCoordinator[Any]]


class EtekCoordinator[CommandT](EntryCoordinator):
    """One chip. The commands of one pass of the event loop reach it as one frame."""

    config_entry: EtekConfigEntry
    runner: Runner[CommandT]
    store: StateStore

    def __init__(self, hass: HomeAssistant, entry: EtekConfigEntry, worker: Worker[Any]) -> None:
        super().__init__(hass, entry)
        self.worker = worker
        self._location, self._options = entry.data, entry.options
        self._adapter = adapter_of(entry.data) if CONF_BUS in entry.data else None
        self._batch: dict[str, CommandT] = {}
        self._flush_handle: asyncio.Handle | None = None
        self._serial = 0
        self._waiters: dict[asyncio.Future[EtekError | None], int] = {}
        self._attached = False
        self._started = False

    @abstractmethod
    async def _async_restore(self) -> Mapping[str, CommandT]:
        """Load the stored state, and return the commands that put it on the chip."""

    @property
    @abstractmethod
    def manufacturer(self) -> str:
        """Return who makes the chip."""

    @property
    @abstractmethod
    def parts(self) -> Collection[str]:
        """Return the IDs of the subentries that are driven."""

    @abstractmethod
    def _take_parts(self) -> Mapping[str, CommandT]:
        """Follow the entry's subentries, and return the commands that make the chip follow."""

    @abstractmethod
    def describe_part(self, subentry_id: str) -> str:
        """Return which of the chip's pins a subentry is on."""

    def _is_disabled(self, subentry_id: str) -> bool:
        return (entity := self.light_entity(subentry_id)) is not None and entity.disabled

    @override
    async def async_start(self) -> None:
        if self._adapter:
            await async_await_start(self.hass, self._adapter)
        commands = await self._async_restore()
        try:
            if not (error := self._hang()):
                self.worker.attach(self.runner)
                self._attached = True
                error = await self.async_deliver(commands)
            async_update_issue(self.hass, self.config_entry, error)
            if error:
                raise error.detached()
            self._started = True
        finally:
            if not self._started:
                await self.async_stop(Farewell.KEEP)
        on_unload = self.config_entry.async_on_unload
        on_unload(
            async_track_time_interval(
                self.hass, self._async_watch, WATCH_INTERVAL, cancel_on_shutdown=True
            )
        )
        # This event follows the automations that run at shutdown, which may still set lights.
        on_unload(self.hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, self._async_at_stop))

    @callback
    @override
    def async_register_devices(self) -> None:
        entry = self.config_entry
        register = partial(
            dr.async_get(self.hass).async_get_or_create,
            config_entry_id=entry.entry_id,
            manufacturer=self.manufacturer,
        )
        node = self._adapter and async_node_of(self.hass, self._adapter)
        chip = register(
            identifiers=self.device_identifiers(None),
            name=entry.title,
            model=entry.data[CONF_MODEL],
            via_device_id=node.device_id if node else None,
        )
        for key in self.present_parts():
            register(
                config_subentry_id=key,
                identifiers=self.device_identifiers(key),
                name=entry.subentries[key].title,
                model=self.describe_part(key),
                via_device_id=chip.id,
            )

    def present_parts(self) -> list[str]:
        """Return the parts, without any that was removed while the chip was starting."""
        return [key for key in self.parts if key in self.config_entry.subentries]

    @property
    @override
    def needs_reload(self) -> bool:
        entry = self.config_entry
        return (entry.data, entry.options) != (self._location, self._options)

    @override
    async def async_update_parts(self) -> None:
        commands, self.name = self._take_parts(), self.config_entry.title
        self.async_register_devices()
        async_update_issue(self.hass, self.config_entry, self.data.error)
        self.async_update_listeners()
        await self.async_deliver(commands)  # They stand even if the chip is away.

    @override
    async def async_unload(self) -> None:
        """Stop, and darken the chip if the entry no longer drives it."""
        entry = self.config_entry
        if entry.disabled_by:
            async_update_issue(self.hass, entry, None)
        if self._has_moved(self._location, entry.data):
            await self.async_stop(Farewell.FOR_GOOD)
        else:
            await self.async_stop(Farewell.DARK if entry.disabled_by else Farewell.KEEP)

    @abstractmethod
    def _has_moved(self, old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
        """Tell whether two versions of an entry's data mean different chips."""

    @override
    async def async_remove(self) -> None:
        """Darken the chip of an entry that is gone, and forget its state."""
        async_update_issue(self.hass, self.config_entry, None)
        # A disabled chip is dark already, and something else may have taken its place since.
        if not self.config_entry.disabled_by:
            leaving = self.worker.detach(self.runner, Farewell.FOR_GOOD)
            await buses.async_await_leave(self.hass, self.worker, leaving)
        await self.store.async_remove()

    async def async_stop(self, farewell: Farewell) -> None:
        """Let go of the chip and save its state."""
        self._started = False
        if self._attached:
            if self._flush_handle is not None:
                self._flush_handle.cancel()
                self._flush()
            self._attached = False
            leaving = self.worker.detach(self.runner, farewell)
            await buses.async_await_leave(self.hass, self.worker, leaving)
        self._release_waiters(self._serial, EtekError("stopped"))
        await self.store.async_flush()

    async def _async_at_stop(self, _event: Event) -> None:
        dark = self.config_entry.options.get(CONF_AT_STOP) == "off"
        await self.async_stop(Farewell.DARK if dark else Farewell.KEEP)

    async def async_send(self, key: str, command: CommandT) -> None:
        """Return once the command's first frame is on the chip."""
        if error := await self.async_deliver({key: command}):
            raise translated(HomeAssistantError, error)

    @callback
    def async_post(self, commands: Mapping[str, CommandT]) -> None:
        """Add commands to this pass's batch, without waiting for them."""
        if self._attached:
            self._batch.update(commands)
            if self._flush_handle is None:
                self._serial += 1
                self._flush_handle = self.hass.loop.call_soon(self._flush)

    async def async_deliver(self, commands: Mapping[str, CommandT]) -> EtekError | None:
        """Add commands to this pass's batch, and return when it is shown, or why it is not."""
        if not self._attached:
            return EtekError("stopped")
        self.async_post(commands)
        waiter: asyncio.Future[EtekError | None] = self.hass.loop.create_future()
        self._waiters[waiter] = self._serial
        try:
            async with asyncio.timeout(buses.ANSWER_TIMEOUT_S):
                return await waiter
        except TimeoutError:
            error = EtekError("bus_hung", bus=self.worker.name)
            self._async_set_status(replace(self.data, error=error))
            return error
        finally:
            del self._waiters[waiter]

    @callback
    def _flush(self) -> None:
        batch, self._batch, self._flush_handle = self._batch, {}, None
        self.runner.post(batch, self._serial)
        self.worker.wake()

    def _hand_over[*Args](self, then: Callable[[*Args], None], *args: *Args) -> None:
        """Pass news from the bus's thread to the event loop, which a hung thread may outlive."""
        with suppress(RuntimeError):
            self.hass.loop.call_soon_threadsafe(then, *args)

    def _report(self, status: Status, serial: int) -> None:
        self._hand_over(self._async_reported, status, serial)

    @callback
    def _async_reported(self, status: Status, serial: int) -> None:
        self._async_set_status(status)
        self._release_waiters(serial, status.error)

    def _release_waiters(self, serial: int, error: EtekError | None) -> None:
        for waiter, awaited in self._waiters.items():
            if awaited <= serial and not waiter.done():
                waiter.set_result(error)

    def _hang(self) -> EtekError | None:
        hung = self.worker.busy_s > buses.ANSWER_TIMEOUT_S
        return EtekError("bus_hung", bus=self.worker.name) if hung else None

    @callback
    def _async_watch(self, _now: datetime) -> None:
        """Notice a hung bus, which cannot report itself."""
        if hung := self._hang():
            self._async_set_status(replace(self.data, error=hung))
        elif self.data.error is not None and self.data.error.key == "bus_hung":
            self._async_set_status(self.runner.status)

    @callback
    def _async_set_status(self, status: Status) -> None:
        if status is self.data:
            return
        if self._started and status.error is not self.data.error:
            async_update_issue(self.hass, self.config_entry, status.error)
            if self.data.error is None:
                _LOGGER.warning("%r is unavailable: %s", self.name, status.error)
            elif status.error is None:
                _LOGGER.info("%r is available again", self.name)
        self.async_set_updated_data(status)
