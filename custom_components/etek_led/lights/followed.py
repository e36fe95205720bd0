"""Keeps alerts in step with the entities that they follow: a timer, or one that must stay on."""

from collections.abc import Mapping

from homeassistant.const import CONF_ID, STATE_ON, STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import (
    CALLBACK_TYPE,
    CoreState,
    Event,
    EventStateChangedData,
    HomeAssistant,
    callback,
    split_entity_id,
)
from homeassistant.helpers.event import async_track_state_change_event

from ..engine.clock import Clock
from .alert_holder import AlertHolder
from .alert_model import async_notify_listeners
from .alerts import synced_with_timer

_AUTOMATION, _EVENT_AUTOMATION_RELOADED = "automation", "automation_reloaded"
_ON_OR_UNKNOWN = {STATE_ON, STATE_UNAVAILABLE, STATE_UNKNOWN}


def _is_automation(entity_id: str) -> bool:
    return split_entity_id(entity_id)[0] == _AUTOMATION


class FollowedEntities:
    """The entities that the alerts on one chip follow."""

    def __init__(
        self, hass: HomeAssistant, clock: Clock, holders: Mapping[str, AlertHolder]
    ) -> None:
        self._hass, self._clock, self._holders = hass, clock, holders

    @property
    def entity_ids(self) -> set[str]:
        """Return the entities that are followed now."""
        holders = self._holders.values()
        alerts = [alert for holder in holders for alert in holder.alerts]
        followed = {one for alert in alerts for one in (alert.timer, alert.while_on) if one}
        return followed.union(*(holder.dismissed.values() for holder in holders))

    @callback
    def async_listen(self, entity_ids: set[str]) -> list[CALLBACK_TYPE]:
        """Follow some entities, and return the functions that stop that."""
        cancels = [async_track_state_change_event(self._hass, entity_ids, self._async_changed)]
        if any(map(_is_automation, entity_ids)):
            listen = self._hass.bus.async_listen
            cancels.append(listen(_EVENT_AUTOMATION_RELOADED, self._async_automations_reloaded))
        return cancels

    @callback
    def async_sync(self) -> None:
        """Catch up with every entity."""
        for entity_id in self.entity_ids:
            self._async_sync(entity_id)

    @callback
    def _async_automations_reloaded(self, _event: Event) -> None:
        for entity_id in filter(_is_automation, self.entity_ids):
            self._async_sync(entity_id)

    @callback
    def _async_changed(self, event: Event[EventStateChangedData]) -> None:
        """Follow a change, unless it may be an automation that is being saved.

        That one is unavailable until the reload is over or, if it has no ID, gone.
        """
        entity_id, old, new = (
            event.data["entity_id"],
            event.data["old_state"],
            event.data["new_state"],
        )
        reloading = new.state == STATE_UNAVAILABLE if new else old and CONF_ID not in old.attributes
        if not (reloading and _is_automation(entity_id)):
            self._async_sync(entity_id)

    @callback
    def _async_sync(self, entity_id: str) -> None:
        state, now = self._hass.states.get(entity_id), self._clock.now()
        absent = state is None or state.state == STATE_UNAVAILABLE
        if absent and self._hass.state is not CoreState.running:
            return
        # Only an automation that is unavailable will not come back by itself.
        holding = {STATE_ON} if _is_automation(entity_id) else _ON_OR_UNKNOWN
        is_over = state is None or state.state not in holding
        ended = []
        for holder in self._holders.values():
            while_on_by_id = {alert.alert_id: alert.while_on for alert in holder.alerts}
            while_on_by_id.update(holder.dismissed)
            for alert_id, while_on in while_on_by_id.items():
                if is_over and while_on == entity_id:
                    holder.clear_alert(alert_id)
            synced = (
                synced_with_timer(alert, state, now) if alert.timer == entity_id else alert
                for alert in holder.alerts
            )
            holder.set_alerts(filter(None, synced))
            if len(holder.alerts) + len(holder.dismissed) < len(while_on_by_id):
                ended.append(holder)
        async_notify_listeners(ended)
