"""A subscription that makes a view at intervals, and sends the keys of it that have changed."""

import asyncio
from collections.abc import Callable

from homeassistant.components.websocket_api.connection import ActiveConnection
from homeassistant.core import HomeAssistant, callback

from .view import View


@callback
def async_start_feed(
    hass: HomeAssistant,
    connection: ActiveConnection,
    message_id: int,
    make_view: Callable[[], View],
    tick_s: float,
) -> None:
    """Answer a subscribing command, and feed it until it is unsubscribed."""
    sent: View = {}
    timer: asyncio.Handle

    @callback
    def tick() -> None:
        nonlocal timer
        timer = hass.loop.call_later(tick_s, tick)
        if changes := dict(item for item in make_view().items() if item not in sent.items()):
            sent.update(changes)
            connection.send_event(message_id, changes)

    @callback
    def stop() -> None:
        timer.cancel()

    timer = hass.loop.call_soon(tick)
    connection.subscriptions[message_id] = stop
    connection.send_result(message_id)
