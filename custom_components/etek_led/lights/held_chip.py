"""What one chip is to show and its store, whether or not the chip is there.

It stays in memory from its first load until the chip is removed, so that its times count by the
monotonic clock alone. The chip's entry holds it, and so do each joined light with a member on it
and each action of ours. While it is held, its timers run.
"""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Mapping
from typing import Any, ClassVar, Self

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey
import voluptuous as vol

from ..const import DOMAIN
from ..coordinator.store import StateStore, Stored
from .alert_holder import AlertHolder
from .alert_model import async_notify_listeners
from .chip_handle import ChipHandle
from .scheduler import LightScheduler
from .storage import StoredAlerts, wall_clock_offset

DATA_HELD_CHIPS: HassKey[dict[str, HeldChip[Any, Any]]] = HassKey(f"{DOMAIN}_held_chips")

_WALL_CLOCK_SLACK_S = 1
_WALL_CLOCK_WATCH_S = 3600
"""How long after loading a clock that is set back can still bring back what seemed to be over."""


class HeldChip[HolderT: AlertHolder, SavedT: StoredAlerts](ABC):
    """One chip's holders of alerts, kept in step with its subentries and saved in its store."""

    _schema: ClassVar[vol.Schema]
    _saved_type: type[SavedT]

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self.hass, self.entry = hass, entry
        self.chip = ChipHandle(hass, entry)
        self._holders: dict[str, HolderT] = {}
        self.store = StateStore(hass, entry, self.dump)
        self._scheduler = LightScheduler(
            hass, self.chip.clock, self._holders, self.check_wall_clock
        )
        self._stored: SavedT | None = None
        self._wall_clock_offset = 0.0
        self._holds = 0
        self._loaded = self._unsaved = False
        self._loading = asyncio.Lock()

    @property
    def holders(self) -> Mapping[str, HolderT]:
        """Return what takes alerts, by subentry ID or by a key of its own."""
        return self._holders

    @abstractmethod
    def async_sync(self, *, joins_changed: bool = False) -> None:
        """Add, edit and remove holders to match the chip's subentries and the joined lights."""

    @abstractmethod
    def dump(self) -> Stored:
        """Return the state to store."""

    @abstractmethod
    def _restore(self, stored: Stored, saved: SavedT) -> bool:
        """Take up all of a file but its alerts, and tell whether it must be saved again."""

    def _correct(self, saved: SavedT) -> None:
        """Take the stored times anew, for all that no action has touched since."""
        for key, holder in self._holders.items():
            holder.correct_alerts(saved.alerts(key))

    @classmethod
    @callback
    def async_hold(cls, hass: HomeAssistant, entry: ConfigEntry) -> Self:
        """Return a chip's state, and keep it up to date until async_release() is called."""
        chips = hass.data.setdefault(DATA_HELD_CHIPS, {})
        held = chips.get(entry.entry_id)
        if not isinstance(held, cls) or held.entry is not entry:
            held = chips[entry.entry_id] = cls(hass, entry)
        held._holds += 1
        held.async_sync(joins_changed=held._holds == 1)
        return held

    async def async_release(self) -> None:
        """Release one hold. The last one saves the state."""
        self._holds -= 1
        if not self._holds:
            self._scheduler.async_stop()
            await self.store.async_flush()
        if not self._holds:  # Someone may have come for it while it was being saved.
            self._loaded = False

    @callback
    def async_discard(self) -> None:
        """Stop the scheduler and forget the state, since the chip has been removed."""
        self._loaded = False
        self._scheduler.async_stop()
        self.hass.data.get(DATA_HELD_CHIPS, {}).pop(self.entry.entry_id, None)

    async def async_load(self) -> None:
        """Restore the state at the start, and if its file was replaced while none held it."""
        async with self._loading:
            if not self._loaded:
                stored = await self.store.async_load(self._schema)
                if self._stored is None or self.store.was_replaced:
                    self._start_from(stored)
                self._loaded = True
                if self._unsaved:
                    self.store.async_changed()
                self._unsaved = False
        self._scheduler.async_start()

    def _start_from(self, stored: Stored) -> None:
        now = self.chip.clock.now()
        saved = self._saved_type(stored, now)
        changed = self._restore(stored, saved)
        for key, holder in self._holders.items():
            holder.restore_alerts(saved.alerts(key))
        self._stored, self._wall_clock_offset = saved, wall_clock_offset(now)
        if saved.is_timed:
            self._scheduler.watch_until = now + _WALL_CLOCK_WATCH_S
        self._unsaved = changed

    def check_wall_clock(self) -> None:
        """Put right what was restored or saved by a wall clock that has been set since.

        The file is saved again if anything runs for a time, since its saved_at is by the old clock.
        Stored times that no action has touched since the start are restored anew.
        """
        now, saved, holders = self.chip.clock.now(), self._stored, self._holders.values()
        offset = wall_clock_offset(now)
        if (
            saved is None
            or not self._loaded
            or abs(offset - self._wall_clock_offset) < _WALL_CLOCK_SLACK_S
        ):
            return
        self._wall_clock_offset = offset
        if any(holder.is_timed(now) for holder in holders):
            self.store.async_changed()
        if saved.is_timed and saved.set_wall_clock(offset):
            self._correct(saved)
            for holder in holders:
                holder.expire(now)
            self._scheduler.followed.async_sync()
            async_notify_listeners(holders)

    @callback
    def _async_changed(self, *, save: bool, reschedule: bool) -> None:
        if save and self._loaded:
            self.store.async_changed()
        elif save:
            self._unsaved = True
        if reschedule:
            self._scheduler.async_reschedule()
