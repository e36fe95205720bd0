"""The card's commands for the list of an entity's alerts, and for dismissing one of them."""

from collections.abc import Sequence
from functools import partial
from math import ceil
from typing import Any

from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.components.websocket_api.connection import ActiveConnection
from homeassistant.components.websocket_api.decorators import async_response, websocket_command
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError, Unauthorized
from homeassistant.helpers.entity_platform import async_get_platforms
from homeassistant.util import dt as dt_util
import voluptuous as vol

from ..const import ATTR_ALERT_ID, DOMAIN
from ..display.coordinator import DisplayCoordinator
from ..engine.clock import NEVER
from ..engine.errors import EtekError
from ..engine.render.effects import COUNTDOWN
from ..entity import AlertEntity
from ..errors import translated
from ..lights.alert_model import AlertModel, Caller
from ..lights.alerts import UNNAMED, Alert, by_priority
from ..lights.senders import sender_state
from ..readings import time_left
from .calibration import Message
from .color_names import color_name
from .feed import async_start_feed
from .fields import text
from .permissions import Access
from .view import View

TICK_S = 0.1

_ENTITY_ID = vol.Required("entity_id")


def _alert_entity(hass: HomeAssistant, entity_id: str) -> AlertEntity[Any] | None:
    entities = (platform.entities.get(entity_id) for platform in async_get_platforms(hass, DOMAIN))
    return next((entity for entity in entities if isinstance(entity, AlertEntity)), None)


def _time_left(hass: HomeAssistant, alert: Alert, now: float) -> View:
    """Return the whole seconds that an alert has left, if it ends, and whether they stand still."""
    if alert.ends != NEVER:
        return {"left_s": max(ceil(round(alert.ends - now, 3)), 0), "paused": False}
    if timer := alert.timer and hass.states.get(alert.timer):
        return {"left_s": ceil(time_left(timer, dt_util.utcnow())), "paused": True}
    return {"left_s": None, "paused": False}


def _look(model: AlertModel, parts: Sequence[Alert]) -> View:
    """Return the color and the effect of an alert on a light."""
    run = parts[0].run
    effect = "countdown" if run and run.effect is COUNTDOWN else parts[0].state.effect
    return {"color": color_name(model.fixture, (part.state for part in parts)), "effect": effect}


def _rows(hass: HomeAssistant, user: User, entity: AlertEntity[Any]) -> list[View]:
    """Return a row for each alert, the highest first. A joined light's parts of one are one."""
    model, coordinator = entity.alert_model, entity.coordinator
    access = Access(hass, coordinator.config_entry, user.permissions)
    is_digits = isinstance(coordinator, DisplayCoordinator) and model is coordinator.held.digits
    hides_text = is_digits and not access.digits()
    parts_by_id: dict[str, list[Alert]] = {}
    for alert in by_priority(model.alerts):
        if not (hides_text and alert.alert_id == UNNAMED):
            parts_by_id.setdefault(alert.alert_id, []).append(alert)
    rows = []
    for alert_id, parts in parts_by_id.items():
        alert, sender = parts[0], sender_state(hass, parts[0])
        name = sender.name if sender and access.entity(sender.entity_id) else None
        shows = {"text": None if hides_text else alert.text} if is_digits else _look(model, parts)
        left = _time_left(hass, max(parts, key=lambda part: part.ends), model.clock.now())
        rows.append({"alert_id": alert_id, "name": name} | shows | left)
    return rows


def _list_of(hass: HomeAssistant, user: User, entity_id: str) -> View:
    """Return the alerts that a user may know of, and whether they may dismiss them."""
    may = partial(user.permissions.check_entity, entity_id)
    entity = _alert_entity(hass, entity_id) if may(POLICY_READ) else None
    rows = _rows(hass, user, entity) if entity else []
    return {"list": {"alerts": rows, "may_dismiss": may(POLICY_CONTROL)}}


@websocket_command({"type": f"{DOMAIN}/alerts/subscribe", _ENTITY_ID: text})
@callback
def _subscribe(hass: HomeAssistant, connection: ActiveConnection, message: Message) -> None:
    make_view = partial(_list_of, hass, connection.user, message["entity_id"])
    async_start_feed(hass, connection, message["id"], make_view, TICK_S)


@websocket_command(
    {"type": f"{DOMAIN}/alerts/dismiss", _ENTITY_ID: text, vol.Required(ATTR_ALERT_ID): text}
)
@async_response
async def _dismiss(hass: HomeAssistant, connection: ActiveConnection, message: Message) -> None:
    """Dismiss one alert. One that has ended meanwhile is no error."""
    entity_id, context = message["entity_id"], connection.context(message)
    if not connection.user.permissions.check_entity(entity_id, POLICY_CONTROL):
        raise Unauthorized(context, entity_id=entity_id, permission=POLICY_CONTROL)
    if (entity := _alert_entity(hass, entity_id)) is None:
        raise translated(ServiceValidationError, EtekError("takes_no_alerts", entity_id=entity_id))
    await entity.alert_model.async_dismiss(Caller(context), message[ATTR_ALERT_ID])
    connection.send_result(message["id"])


COMMANDS = (_subscribe, _dismiss)
