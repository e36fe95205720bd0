"""The card's commands: a feed of what its viewer may read, and changes for administrators."""

import asyncio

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
import voluptuous as vol

from .buses import async_get_buses
from .card import calibration
from .card.calibration import Message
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


class Feed:
    """One viewer's subscription to an entry.

    It looks the entry and the permissions up at each tick, and so follows their changes.
    """

    def __init__(self, hass: HomeAssistant, connection: ActiveConnection, message: Message) -> None:
        self._hass, self._connection, self._message = hass, connection, message
        self._sent: View = {}
        self._revision: object = None
        self._ticks = 0
        self._timer: asyncio.Handle = hass.loop.call_soon(self._tick)

    @callback
    def stop(self) -> None:
        """Stop sending."""
        self._timer.cancel()

    def _view_of(self, entry: ConfigEntry) -> View:
        """Return the frame, and the layout if that is due."""
        hass, permissions = self._hass, self._connection.user.permissions
        frame = frame_of(hass, entry)
        if not permissions.access_all_entities(POLICY_READ):
            # An older layout might take a hidden light's outputs for another's.
            self._revision = None
            return readable_view(hass, entry, permissions, layout_of(hass, entry), frame)
        view: View = {"frame": frame}
        revision = (loaded_coordinator(entry), entry.modified_at)
        if self._ticks % TICKS_A_LAYOUT == 0 or self._revision != revision:
            view["layout"], self._revision = layout_of(hass, entry), revision
        self._ticks += 1
        return view

    @callback
    def _tick(self) -> None:
        hass = self._hass
        self._timer = hass.loop.call_later(TICK_S, self._tick)
        entry = _entry(hass, self._message["entry_id"])
        view: View = self._view_of(entry) if entry else {"layout": None, "frame": None}
        if changes := {
            key: value for key, value in view.items() if (key, value) not in self._sent.items()
        }:
            self._sent |= changes
            self._connection.send_event(self._message["id"], changes)


@websocket_command({"type": f"{DOMAIN}/subscribe", _ENTRY_ID: text})
@callback
def _subscribe(hass: HomeAssistant, connection: ActiveConnection, message: Message) -> None:
    connection.subscriptions[message["id"]] = Feed(hass, connection, message).stop
    connection.send_result(message["id"])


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
    for command in (_subscribe, _identify, _press, _fault, _power, *calibration.COMMANDS):
        websocket_api.async_register_command(hass, command)
