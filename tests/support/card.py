"""A stand-in for the card, on Home Assistant's websocket."""

from datetime import timedelta

from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_fire_time_changed_exact


class Viewer:
    """A card's side of the websocket."""

    def __init__(self, hass, client):
        self.hass, self.client = hass, client
        self.view, self.events = {}, 0

    async def ask(self, kind, **fields):
        await self.client.send_json_auto_id({"type": kind, **fields})
        while (reply := await self.client.receive_json())["type"] == "event":
            self.view |= reply["event"]
            self.events += 1
        return reply

    async def command(self, kind, entry, **fields):
        return await self.ask(f"etek_led/{kind}", entry_id=entry.entry_id, **fields)

    async def look(self):
        async_fire_time_changed_exact(self.hass, dt_util.utcnow() + timedelta(seconds=0.1))
        await self.ask("ping")
        return self.view["frame"]
