"""What the coordinators of all chips have in common: their life, devices and health."""

from abc import abstractmethod
from collections.abc import Callable, Collection, Mapping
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
from homeassistant.util import dt as dt_util

from .. import buses
from ..const import CONF_AT_STOP, CONF_BUS
from ..engine.checks.finding import Finding, untested
from ..engine.errors import EtekError
from ..engine.runner import Farewell, Runner, Status
from ..engine.worker import Worker
from ..errors import translated, translating
from ..issues import async_update_issue
from ..nodes import async_await_start, async_node_of
from ..settings.led_chip import adapter_of
from .batcher import Courier
from .entry import EntryCoordinator
from .store import StateStore

_LOGGER = logging.getLogger(__name__)

WATCH_INTERVAL = timedelta(seconds=5)

type EtekConfigEntry = ConfigEntry[EtekCoordinator[Any]]


class EtekCoordinator[CommandT](EntryCoordinator):
    """One chip."""

    config_entry: EtekConfigEntry
    runner: Runner[CommandT]
    store: StateStore

    def __init__(self, hass: HomeAssistant, entry: EtekConfigEntry, worker: Worker[Any]) -> None:
        super().__init__(hass, entry)
        self.worker = worker
        self._location, self._options = entry.data, entry.options
        self._adapter = adapter_of(entry.data) if CONF_BUS in entry.data else None
        self.courier = Courier[CommandT](hass, worker, self._async_set_status)
        self.async_post, self.async_deliver = self.courier.async_post, self.courier.async_deliver
        self.board_check: tuple[datetime, Mapping[str, Finding]] | None = None
        """When the board was last checked, and what that found."""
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
                self.courier.async_attach(self.runner)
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
        if self.courier.attached:
            await self.courier.async_detach(farewell)
        await self.store.async_flush()

    async def _async_at_stop(self, _event: Event) -> None:
        dark = self.config_entry.options.get(CONF_AT_STOP) == "off"
        await self.async_stop(Farewell.DARK if dark else Farewell.KEEP)

    async def async_send(self, key: str, command: CommandT) -> None:
        """Return once the command's first frame is on the chip."""
        if error := await self.async_deliver({key: command}):
            raise translated(HomeAssistantError, error)

    async def async_run[T](self, work: Callable[[], T]) -> T:
        """Do work that needs the chip to itself, and return once the picture is back."""
        with translating(HomeAssistantError):
            return await self.courier.async_run(work)

    async def async_check_board(self) -> Mapping[str, Finding]:
        """Try the assumptions about the chip. Its picture is back after each."""
        findings: dict[str, Finding] = {}
        self.board_check = (dt_util.utcnow(), findings)  # A chip that fails midway is news too.
        for name, check in self.runner.checks.items():
            findings[name] = untested("the check did not come to its end")
            findings[name] = await self.async_run(check)
        return findings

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
                self.async_register_devices()  # Its ESPHome device may have been added anew.
        self.async_set_updated_data(status)
