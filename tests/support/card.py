"""A stand-in for the card, on Home Assistant's websocket."""

from datetime import timedelta
import json

from homeassistant.auth.models import Group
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

    async def look(self, key="frame"):
        async_fire_time_changed_exact(self.hass, dt_util.utcnow() + timedelta(seconds=0.1))
        await self.ask("ping")
        return self.view[key]


class Guest(Viewer):
    """The card of a user who is no administrator."""

    def __init__(self, hass, client, account):
        super().__init__(hass, client)
        self.account = account

    def allow(self, *entity_ids, right="read"):
        policy = {"entity_ids": {entity_id: {right: True} for entity_id in entity_ids}}
        self.account.groups = [Group(name="Guests", policy={"entities": policy})]

    async def watch(self, entry, *entity_ids):
        self.allow(*entity_ids)
        assert (await self.command("subscribe", entry))["success"]
        return await self.look()

    @property
    def layout(self):
        return self.view["layout"]

    def finds(self, *texts):
        return [text for text in texts if text.lower() in json.dumps(self.view).lower()]
