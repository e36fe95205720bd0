"""Finds the automation or script that an alert comes from."""

from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import Context, HomeAssistant, State
from homeassistant.helpers import entity_registry as er

from .alerts import Alert

_DOMAINS = ("automation", "script")
_ATTR_RUNS = "current"


def _running_in(hass: HomeAssistant, context: Context) -> str | None:
    """Return the automation or script that runs in a context.

    Its state has the context of its latest run. An earlier run of an automation is known by the
    context's first event, which core keeps only if something listens to that, as the recorder does.
    """
    first = context.origin_event.data.get(ATTR_ENTITY_ID) if context.origin_event else None
    if isinstance(first, str) and first.startswith("automation."):
        return first
    states = (state for state in hass.states.async_all(_DOMAINS) if state.context.id == context.id)
    return next((state.entity_id for state in states if state.attributes.get(_ATTR_RUNS)), None)


def sender_of(hass: HomeAssistant, context: Context | None) -> str | None:
    """Return the sender of an alert that is shown in a context. A registry ID outlasts a rename."""
    if context is None or (entity_id := _running_in(hass, context)) is None:
        return None
    entity = er.async_get(hass).async_get(entity_id)
    return entity.id if entity else entity_id


def sender_state(hass: HomeAssistant, alert: Alert) -> State | None:
    """Return the automation or script that an alert's ID or while_on names, or else its sender."""
    sender = alert.sender and er.async_resolve_entity_id(er.async_get(hass), alert.sender)
    states = (hass.states.get(one) for one in (alert.alert_id, alert.while_on, sender) if one)
    return next((one for one in states if one and one.domain in _DOMAINS), None)
