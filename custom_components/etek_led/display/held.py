"""A display's state, its alerts and their store, whether or not the chip is there."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
import voluptuous as vol

from ..coordinator.store import Stored
from ..lights.held_chip import HeldChip
from ..lights.storage import ALERT_KEYS, StoredAlerts, dump_alerts
from ..settings.display import indicators_of
from .alerts import DisplayPart
from .state import STATE_SCHEMA, DisplayState

DIGITS_KEY = "text"
"""The digits' key among the holders, and what their text entity's unique ID ends in."""


class HeldDisplay(HeldChip[DisplayPart, StoredAlerts]):
    """What a display has been told to show, and the alerts on its digits and indicators."""

    _schema = vol.Schema(
        {vol.Optional("display", default=dict): STATE_SCHEMA, **ALERT_KEYS}, extra=vol.REMOVE_EXTRA
    )
    _saved_type = StoredAlerts

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        super().__init__(hass, entry)
        self.state = DisplayState()
        self.digits = self._holders[DIGITS_KEY] = DisplayPart(self.chip, self._async_alerts_changed)
        self.redraw: Callable[[], None] | None = None
        """Sends the picture anew, for as long as there is a coordinator."""

    @callback
    def async_update_state(self, changes: Mapping[str, Any]) -> None:
        """Change fields of the state."""
        old, self.state = self.state, replace(self.state, **changes)
        self._async_changed(save=self.state != old, reschedule=False)

    @callback
    @override
    def async_sync(self, *, joins_changed: bool = False) -> None:
        keys = {DIGITS_KEY, *indicators_of(self.entry)}
        for key in keys - self._holders.keys():
            self._holders[key] = DisplayPart(self.chip, self._async_alerts_changed)
        for key in self._holders.keys() - keys:
            self._holders.pop(key).clear_alert(None)

    @override
    def dump(self) -> Stored:
        has_alerts = any(part.alert_ids or part.dismissed for part in self._holders.values())
        alerts = dump_alerts(self._holders, self.chip.clock.now()) if has_alerts else {}
        return {"display": asdict(self.state), **alerts}

    @override
    def _restore(self, stored: Stored, saved: StoredAlerts) -> bool:
        self.state = DisplayState(**stored["display"])
        return False

    @callback
    def _async_alerts_changed(self, save: bool) -> None:  # noqa: FBT001
        self._async_changed(save=save, reschedule=True)
        if self.redraw:
            self.redraw()
