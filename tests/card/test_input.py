"""What the card's commands refuse, and the cause that they give."""

from contextlib import suppress
import json
import logging
from math import inf, nan

from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.components.websocket_api.http import WebSocketAdapter
from homeassistant.helpers.json import json_bytes
from homeassistant.setup import async_setup_component
import pytest

SETTINGS = {"gamma": 2, "min_brightness": 1, "balance_red": 50, "curve": "cie"}
LIGHT = {"subentry_id": "the first"}
COMMANDS = {
    "subscribe": {},
    "identify": {"output": 1},
    "virtual/press": {"key": 1},
    "virtual/fault": {"output": 1, "fault": "open"},
    "virtual/power": {"on": True},
    "calibrate": LIGHT,
    "calibrate/show": LIGHT | {"settings": SETTINGS, "brightness": 9, "whites": False},
    "calibrate/save": LIGHT | {"settings": SETTINGS},
}
ENTITY_COMMANDS = {
    "subscribe": {},
    "alerts/subscribe": {},
    "alerts/dismiss": {"alert_id": "door"},
}
CAUSES = [
    (nan, int, "nan is not a finite number"),
    (inf, int, "inf is not a finite number"),
    (-inf, int, "-inf is not a finite number"),
    ("a\ud800", str, "broken character (U+D800)"),
]


@pytest.fixture
async def ask(hass, user, hass_access_token):
    """Return a function that sends a command past core's JSON parser, and returns the reply."""
    assert await async_setup_component(hass, "websocket_api", {})
    token, replies = hass.auth.async_validate_access_token(hass_access_token), []
    connection = ActiveConnection(
        logger=WebSocketAdapter(logging.getLogger(__name__), {"connid": 1}),
        hass=hass,
        send_message=replies.append,
        user=token.user,
        refresh_token=token,
        remote=None,
    )

    async def ask(kind, fields):
        replies.clear()
        connection.async_handle({"id": connection.last_id + 1, "type": f"etek_led/{kind}"} | fields)
        await hass.async_block_till_done()
        return json.loads(replies[0] if isinstance(replies[0], bytes) else json_bytes(replies[0]))

    yield ask
    connection.async_handle_close()


@pytest.fixture
async def light(user, ask):
    """Return the fields that name a virtual light, which is being calibrated."""
    entry = await user.add_chip(bus="virtual")
    light = {"entry_id": entry.entry_id, "subentry_id": next(iter(entry.subentries))}
    assert (await ask("calibrate", light))["success"]
    return light


def spoilt(fields, bad):
    """Return each field's name and good value, with all the fields once it has a bad one."""
    for name, good in fields.items():
        if isinstance(good, dict):
            yield from ((n, g, fields | {name: inner}) for n, g, inner in spoilt(good, bad))
        else:
            yield name, good, fields | {name: bad}


async def test_every_command_is_listed(hass, light):
    known = {kind for kind in hass.data["websocket_api"] if kind.startswith("etek_led/")}
    assert known == {f"etek_led/{kind}" for kind in COMMANDS | ENTITY_COMMANDS}


@pytest.mark.parametrize("kind", COMMANDS)
async def test_no_field_takes_what_cannot_be_stored(user, ask, light, kind):
    entry = user.entries.async_get_entry(light["entry_id"])
    fields = {"entry_id": entry.entry_id} | COMMANDS[kind]
    fields |= {name: light[name] for name in fields.keys() & light.keys()}
    before = entry.as_dict()
    for bad, field_type, cause in CAUSES:
        for name, good, message in spoilt(fields, bad):
            error = (await ask(kind, message))["error"]
            assert (error["code"], name in error["message"]) == ("invalid_format", True)
            if type(good) is field_type:
                assert cause in error["message"]
    assert entry.as_dict() == before


@pytest.mark.parametrize("kind", ENTITY_COMMANDS)
async def test_nor_does_a_command_for_an_entity(ask, light, kind):
    fields = {"entity_id": "light.chip_rgb_1"} | ENTITY_COMMANDS[kind]
    for bad, _, _ in CAUSES:
        for name, _, message in spoilt(fields, bad):
            error = (await ask(kind, message))["error"]
            assert (error["code"], name in error["message"]) == ("invalid_format", True)


async def test_a_feed_is_of_an_entry_or_of_an_entity(ask, light):
    for fields in ({}, {"entry_id": light["entry_id"], "entity_id": "light.chip_rgb_1"}):
        assert (await ask("subscribe", fields))["error"]["code"] == "invalid_format"


async def test_true_is_not_a_number(ask, light):
    error = (await ask("calibrate/save", light | {"settings": {"gamma": True}}))["error"]
    assert "expected a number" in error["message"]


# The heartbeat of a socket that core has closed outlasts the test.
@pytest.mark.parametrize("expected_lingering_timers", [True])
@pytest.mark.parametrize("bad", ["NaN", "1e999", r'"\ud800"'])
async def test_on_the_wire_core_refuses_them_as_json(user, viewer, caplog, bad):
    entry = await user.add_chip(bus="virtual")
    light = {"entry_id": entry.entry_id, "subentry_id": next(iter(entry.subentries))}
    await viewer.ask("etek_led/calibrate", **light)
    before = entry.as_dict()
    message = {"id": 99, "type": "etek_led/calibrate/save", "settings": {"gamma": "BAD"}} | light
    await viewer.client.send_str(json.dumps(message).replace('"BAD"', bad))
    with suppress(TypeError):
        while (await viewer.client.receive_json())["id"] != 99:
            pass
    await user.hass.async_block_till_done()
    assert (entry.as_dict(), "Received invalid JSON" in caplog.text) == (before, True)
    assert "calibrating" not in user.attributes("light.chip_rgb_1")
