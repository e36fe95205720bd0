"""The base of the coordinators that drive a chip: its start and stop, devices and health."""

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
from ..const import CONF_BUS
from ..engine.checks.finding import Finding, Reason, untested
from ..engine.errors import EtekError
from ..engine.runner import Runner, Status, StopMode
from ..engine.worker import Worker
from ..errors import translated, translating
from ..issues import async_clear_issue
from ..node_outages import async_get_outages
from ..nodes import async_node_of, async_wait_for_node
from ..registry import device_identifier
from ..settings.at_stop import is_off_at_stop
from ..settings.bus import adapter_of
from .batcher import CommandBatcher
from .entry import EntryCoordinator
from .store import StateStore

_LOGGER = logging.getLogger(__name__)

HANG_CHECK_INTERVAL = timedelta(seconds=5)

type ChipConfigEntry = ConfigEntry[ChipCoordinator[Any]]


class ChipCoordinator[CommandT](EntryCoordinator):
    """The coordinator of one chip, which sends commands of one type to its runner."""

    config_entry: ChipConfigEntry
    runner: Runner[CommandT]
    store: StateStore
    manufacturer: str

    def __init__(self, hass: HomeAssistant, entry: ChipConfigEntry, worker: Worker[Any]) -> None:
        super().__init__(hass, entry)
        self.worker = worker
        self._data_at_start, self._options_at_start = entry.data, entry.options
        self._adapter = adapter_of(entry.data) if CONF_BUS in entry.data else None
        self.batcher = CommandBatcher[CommandT](hass, worker, self._async_set_status)
        self.board_check: tuple[datetime, Mapping[str, Finding]] | None = None
        """When the board was last checked, and what that found."""
        self._started = False
        self._registered: dict[str, tuple[str, str]] = {}
        """The name and the model that each subentry's device was last given."""

    @abstractmethod
    async def _async_restore(self) -> Mapping[str, CommandT]:
        """Load the stored state, and return the commands that put it on the chip."""

    @property
    @abstractmethod
    def subentry_ids(self) -> Collection[str]:
        """Return the IDs of the subentries that are driven."""

    @abstractmethod
    def _sync_subentries(self) -> None:
        """Take up the entry's present subentries, and submit the commands that update the chip."""

    @abstractmethod
    def describe_subentry(self, subentry_id: str) -> str:
        """Return which of the chip's pins a subentry is on."""

    def _is_disabled(self, subentry_id: str) -> bool:
        return (entity := self.light_entity(subentry_id)) is not None and entity.disabled

    @override
    async def async_start(self) -> None:
        if self._adapter:
            await async_wait_for_node(self.hass, self._adapter)
        commands = await self._async_restore()
        try:
            if not (error := self._hung_error()):
                self.batcher.async_attach(self.runner)
                error = await self.batcher.async_submit_and_wait(commands)
            self._async_update_issues(error)
            if error:
                raise error.detached()
            self._started = True
        finally:
            if not self._started:
                await self.async_stop(StopMode.KEEP)
        on_unload = self.config_entry.async_on_unload
        on_unload(
            async_track_time_interval(
                self.hass, self._async_check_hung, HANG_CHECK_INTERVAL, cancel_on_shutdown=True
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
            identifiers={device_identifier(entry, None)},
            name=entry.title,
            model=entry.data[CONF_MODEL],
            via_device_id=node.device_id if node else None,
        )
        for subentry_id in self.present_subentry_ids():
            name, model = entry.subentries[subentry_id].title, self.describe_subentry(subentry_id)
            if self._registered.get(subentry_id) != (name, model):
                self._registered[subentry_id] = (name, model)
                register(
                    config_subentry_id=subentry_id,
                    identifiers={device_identifier(entry, subentry_id)},
                    name=name,
                    model=model,
                    via_device_id=chip.id,
                )

    def present_subentry_ids(self) -> list[str]:
        """Return the driven subentries, without any that was removed during the start."""
        return [
            subentry_id
            for subentry_id in self.subentry_ids
            if subentry_id in self.config_entry.subentries
        ]

    @property
    @override
    def needs_reload(self) -> bool:
        entry = self.config_entry
        return (entry.data, entry.options) != (self._data_at_start, self._options_at_start)

    @override
    async def async_apply_entry_update(self) -> None:
        self._sync_subentries()
        self.name = self.config_entry.title
        self.async_register_devices()
        self._async_update_issues(self.data.error)
        self.async_update_listeners()
        await self.batcher.async_submit_and_wait({})  # The commands stand even if the chip is away.

    @override
    async def async_unload(self) -> None:
        """Stop, and darken the chip if the entry no longer drives it."""
        entry = self.config_entry
        if entry.disabled_by:
            async_clear_issue(self.hass, entry)
        if self._has_moved(self._data_at_start, entry.data):
            await self.async_stop(StopMode.FOR_GOOD)
        else:
            await self.async_stop(StopMode.DARK if entry.disabled_by else StopMode.KEEP)

    @abstractmethod
    def _has_moved(self, old: Mapping[str, Any], new: Mapping[str, Any]) -> bool:
        """Tell whether two versions of an entry's data mean different chips."""

    @override
    async def async_remove(self) -> None:
        """Darken the chip of an entry that is gone, and forget its state."""
        async_clear_issue(self.hass, self.config_entry)
        # A disabled chip is dark already, and something else may have taken its place since.
        if not self.config_entry.disabled_by:
            detaching = self.worker.detach(self.runner, StopMode.FOR_GOOD)
            await buses.async_wait_for_detach(self.hass, self.worker, detaching)
        await self.store.async_remove()

    async def async_stop(self, stop_mode: StopMode) -> None:
        """Stop driving the chip, and save its state."""
        self._started = False
        if self.batcher.attached:
            await self.batcher.async_detach(stop_mode)
        await self.store.async_flush()

    async def _async_at_stop(self, _event: Event) -> None:
        dark = is_off_at_stop(self.config_entry.options)
        await self.async_stop(StopMode.DARK if dark else StopMode.KEEP)

    async def async_send(self, key: str, command: CommandT) -> None:
        """Send one command, and return once its first frame is on the chip, or raise."""
        if error := await self.batcher.async_submit_and_wait({key: command}):
            raise translated(HomeAssistantError, error)

    async def async_run[T](self, work: Callable[[], T]) -> T:
        """Run a job that needs the chip to itself, and return once the picture is back."""
        with translating(HomeAssistantError):
            return await self.batcher.async_run(work)

    async def async_check_board(self) -> None:
        """Try the assumptions about the chip, and keep the findings. Its picture returns."""
        findings: dict[str, Finding] = {}
        # A chip that fails midway is worth reporting too.
        self.board_check = (
            dt_util.utcnow(),
            findings,
        )
        for name, check in self.runner.checks.items():
            findings[name] = untested(Reason.UNFINISHED)
            findings[name] = await self.async_run(check)

    @override
    async def async_get_diagnostics(self) -> dict[str, Any]:
        status = self.data
        found: dict[str, Any] = {
            "counters": {"bus_errors": status.bus_errors, "recoveries": status.recoveries},
            "adapter": self.worker.bus.describe(),
        }
        if self.board_check:
            when, findings = self.board_check
            results = {name: {"result": f.result, **f.details} for name, f in findings.items()}
            found["board_check"] = {"time": when.isoformat(), "results": results}
        return found

    @callback
    def _async_update_issues(self, error: EtekError | None) -> None:
        async_get_outages(self.hass).async_report(self.config_entry, error)

    def _hung_error(self) -> EtekError | None:
        hung = self.worker.busy_s > buses.ANSWER_TIMEOUT_S
        return EtekError("bus_hung", bus=self.worker.name) if hung else None

    @callback
    def _async_check_hung(self, _now: datetime) -> None:
        """Mark a hung bus as an error, since it cannot report itself."""
        if hung := self._hung_error():
            self._async_set_status(replace(self.data, error=hung))
        elif self.data.error is not None and self.data.error.key == "bus_hung":
            self._async_set_status(self.runner.status)

    @callback
    def _async_set_status(self, status: Status) -> None:
        if status is self.data:
            return
        if self._started and status.error is not self.data.error:
            self._async_update_issues(status.error)
            if self.data.error is None:
                _LOGGER.warning("%r is unavailable: %s", self.name, status.error)
            elif status.error is None:
                _LOGGER.info("%r is available again", self.name)
                self.async_register_devices()  # Its ESPHome device may have been added anew.
        self.async_set_updated_data(status)
