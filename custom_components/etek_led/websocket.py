"""The card's commands: a feed of what its viewer may read, and changes for administrators."""

from functools import partial

from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.components.websocket_api.connection import ActiveConnection
from homeassistant.components.websocket_api.decorators import (
    async_response,
    require_admin,
    websocket_command,
)
from homeassistant.config_entries import SOURCE_IGNORE, ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
import voluptuous as vol

from .buses import async_get_buses
from .card import alert_list, calibration
from .card.calibration import Message
from .card.entity_view import entity_view
from .card.feed import async_start_feed
from .card.fields import text, whole_number
from .card.permissions import readable_view
from .card.view import View, frame_of, layout_of
from .const import DOMAIN
from .coordinator.entry import loaded_coordinator
from .engine.chips.detector import Fault
from .engine.chips.displays import CHIPS
from .engine.chips.et6038 import ET6038
from .engine.errors import EtekError
from .engine.virtual.et6220 import VirtualET6220
from .engine.virtual.i2c_chips import VirtualChip, VirtualET6038
from .errors import translated
from .lights.coordinator import IDENTIFY_S
from .settings.display import board_of, chip_of

TICK_S = 1 / 20
TICKS_A_LAYOUT = 20
SHORTEST_PRESS_S = 0.08  # A click can be too short for two samples to agree on.


_KEYS = max((chip.keys for chip in CHIPS.values()), key=len)
_ENTRY_ID = vol.Required("entry_id")


def _refusal(key: str, **placeholders: object) -> ServiceValidationError:
    return translated(ServiceValidationError, EtekError(key, **placeholders))


def _entry(hass: HomeAssistant, entry_id: str) -> ConfigEntry | None:
    entry = hass.config_entries.async_get_entry(entry_id)
    return entry if entry and entry.domain == DOMAIN and entry.source != SOURCE_IGNORE else None


def _virtual_chip[ChipT](hass: HomeAssistant, message: Message, *kinds: type[ChipT]) -> ChipT:
    entry = _entry(hass, message["entry_id"])
    chip = entry and async_get_buses(hass).virtual_chip(entry.data)
    if not isinstance(chip, kinds):
        raise _refusal("not_virtual")
    return chip


class _EntryViews:
    """Makes the layouts and frames for one viewer.

    It looks the entry, the entity and the permissions up each time, and so follows their changes.
    """

    def __init__(self, hass: HomeAssistant, user: User) -> None:
        self._hass, self._user = hass, user
        self._layout: View = {}
        self._revision: object = None
        self._ticks = 0

    def _view_of(self, entry: ConfigEntry) -> View:
        """Return the frame and the layout, which is made anew only when that is due."""
        hass, permissions = self._hass, self._user.permissions
        frame = frame_of(hass, entry)
        if not permissions.access_all_entities(POLICY_READ):
            # An older layout might take a hidden light's outputs for another's.
            self._revision = None
            return readable_view(hass, entry, permissions, layout_of(hass, entry), frame)
        revision = (entry, loaded_coordinator(entry), entry.modified_at)
        if self._ticks % TICKS_A_LAYOUT == 0 or self._revision != revision:
            self._layout, self._revision = layout_of(hass, entry), revision
        self._ticks += 1
        return {"frame": frame, "layout": self._layout}

    def of_entry(self, entry_id: str) -> View:
        """Return the view of a whole entry."""
        entry = _entry(self._hass, entry_id)
        return self._view_of(entry) if entry else {"layout": None, "frame": None}

    def of_entity(self, entity_id: str) -> View:
        """Return the view of one light or display."""
        return entity_view(self._hass, self._user.permissions, entity_id, self._view_of)


@websocket_command(
    vol.All(
        vol.Schema(
            {
                "type": f"{DOMAIN}/subscribe",
                vol.Exclusive("entry_id", "subject"): text,
                vol.Exclusive("entity_id", "subject"): text,
            }
        ),
        cv.has_at_least_one_key("entry_id", "entity_id"),
    )
)
@callback
def _subscribe(hass: HomeAssistant, connection: ActiveConnection, message: Message) -> None:
    views = _EntryViews(hass, connection.user)
    if "entity_id" in message:
        make_view = partial(views.of_entity, message["entity_id"])
    else:
        make_view = partial(views.of_entry, message["entry_id"])
    async_start_feed(hass, connection, message["id"], make_view, TICK_S)


@require_admin
@websocket_command(
    {"type": f"{DOMAIN}/identify", _ENTRY_ID: text, vol.Required("output"): whole_number}
)
@async_response
async def _identify(hass: HomeAssistant, connection: ActiveConnection, message: Message) -> None:
    entry = _entry(hass, message["entry_id"])
    if entry is None or (coordinator := loaded_coordinator(entry)) is None:
        raise _refusal("stopped")
    await coordinator.async_identify(message["output"], IDENTIFY_S)
    connection.send_result(message["id"])


@require_admin
@websocket_command(
    {
        "type": f"{DOMAIN}/virtual/press",
        _ENTRY_ID: text,
        vol.Required("key"): vol.All(whole_number, vol.In(_KEYS)),
    }
)
@callback
def _press(hass: HomeAssistant, connection: ActiveConnection, message: Message) -> None:
    """Hold a key for as long as the subscription lasts, so that a closed tab lets go of it."""
    keys, key = _virtual_chip(hass, message, VirtualET6220).keys, message["key"]
    data = hass.config_entries.async_get_known_entry(message["entry_id"]).data
    if key not in chip_of(data).keys:
        raise _refusal("unknown_key", number=key)
    if board := board_of(data):
        key = board.keys[key - 1]
    keys.add(key)
    earliest = hass.loop.time() + SHORTEST_PRESS_S
    connection.subscriptions[message["id"]] = lambda: hass.loop.call_at(earliest, keys.discard, key)
    connection.send_result(message["id"])


@require_admin
@websocket_command(
    {
        "type": f"{DOMAIN}/virtual/fault",
        _ENTRY_ID: text,
        vol.Required("output"): vol.All(whole_number, vol.In(ET6038.outputs)),
        vol.Required("fault"): vol.Any(
            vol.All(text, vol.In([fault.value for fault in Fault])), None
        ),
    }
)
@callback
def _fault(hass: HomeAssistant, connection: ActiveConnection, message: Message) -> None:
    faults = _virtual_chip(hass, message, VirtualET6038).faults
    faults.pop(message["output"], None)
    if message["fault"]:
        faults[message["output"]] = message["fault"]
    connection.send_result(message["id"])


@require_admin
@websocket_command({"type": f"{DOMAIN}/virtual/power", _ENTRY_ID: text, vol.Required("on"): bool})
@callback
def _power(hass: HomeAssistant, connection: ActiveConnection, message: Message) -> None:
    kinds: tuple[type[VirtualChip | VirtualET6220], ...] = (VirtualChip, VirtualET6220)
    _virtual_chip(hass, message, *kinds).set_power(on=message["on"])
    connection.send_result(message["id"])


@callback
def async_setup_websocket(hass: HomeAssistant) -> None:
    """Register the commands."""
    own = (_subscribe, _identify, _press, _fault, _power)
    for command in (*own, *alert_list.COMMANDS, *calibration.COMMANDS):
        websocket_api.async_register_command(hass, command)
