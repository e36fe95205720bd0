"""How the card is registered, and its websocket commands."""

from homeassistant.components import frontend
from homeassistant.components.lovelace.const import LOVELACE_DATA
from homeassistant.setup import async_setup_component
import pytest

from custom_components.etek_led import websocket


async def test_one_versioned_resource_while_a_chip_exists(hass, user, bus, hass_client):
    await async_setup_component(hass, "lovelace", {})
    resources = hass.data[LOVELACE_DATA].resources
    for url in ("/local/other.js", "/etek_led/0.0.1-old/etek-led-card.js"):
        await resources.async_create_item({"res_type": "module", "url": url})
    entries = [await user.add_chip(), await user.add_chip("0x23")]
    await user.reload(entries[0])
    other, ours = (item["url"] for item in resources.async_items())
    assert (other, "old" in ours) == ("/local/other.js", False)
    client = await hass_client()
    for url in (ours, "/etek_led/etek-led-card.js"):
        assert "class EtekLedCard" in await (await client.get(url)).text()
    for entry, left in zip(entries, (2, 1), strict=True):
        await hass.config_entries.async_remove(entry.entry_id)
        hass.data.pop("etek_led_card", None)  # As after a restart with only disabled chips.
        assert len(resources.async_items()) == left


async def test_resources_in_yaml_get_an_extra_module(hass, user, bus):
    await async_setup_component(hass, "lovelace", {"lovelace": {"resource_mode": "yaml"}})
    hass.data[frontend.DATA_EXTRA_MODULE_URL] = extra = frontend.UrlManager(lambda *_: None, [])
    entry = await user.add_chip()
    await user.reload(entry)
    assert [url.split("/")[-1] for url in extra.urls] == ["etek-led-card.js"]
    await hass.config_entries.async_remove(entry.entry_id)
    assert not extra.urls


async def test_the_feed_has_the_registers_and_only_news(hass, user, viewer, chip, wait):
    await viewer.command("subscribe", chip)
    await user.on("light.chip_rgb_2", rgb_color=(255, 0, 0), transition=2)
    await wait(1)
    assert (await viewer.look())["levels"][3] == pytest.approx(0.184, abs=0.01)
    assert viewer.view["layout"]["lights"][1] == {
        "name": "RGB 2",
        "entity_id": "light.chip_rgb_2",
        "channels": "rgb",
        "outputs": [4, 5, 6],
    }
    await wait(1.1)
    assert (await viewer.look())["current_ma"] == 18.6
    events = viewer.events
    for _ in range(30):
        await viewer.look()
    assert viewer.events == events

    await user.remove_subentry(chip, "Chip RGB 1")
    await viewer.look()
    assert len(viewer.view["layout"]["lights"]) == 11
    await hass.config_entries.async_unload(chip.entry_id)
    assert (await viewer.look())["error"]["key"] == "stopped"
    await hass.config_entries.async_remove(chip.entry_id)
    assert (await viewer.look(), viewer.view["layout"]) == (None, None)


async def test_nothing_is_looked_at_without_a_viewer(viewer, chip, monkeypatch):
    subscription = (await viewer.command("subscribe", chip))["id"]
    await viewer.look()
    await viewer.ask("unsubscribe_events", subscription=subscription)
    looks = []
    monkeypatch.setattr(websocket, "frame_of", lambda *_: looks.append(1))
    await viewer.look()
    assert not looks


async def test_breaking_the_virtual_et6038(user, viewer, wait):
    entry = await user.add_chip(bus="virtual")
    await viewer.command("subscribe", entry)
    for output, fault in ((1, "open"), (2, "short"), (3, "open"), (3, None)):
        await viewer.command("virtual/fault", entry, output=output, fault=fault)
    await user.call("button.press", "button.chip_self_test")
    frame = await viewer.look()
    assert (frame["open"], frame["short"]) == ([1], [2])
    await viewer.command("identify", entry, output=36)
    assert (await viewer.look())["levels"][35] == 0.25
    await viewer.command("virtual/power", entry, on=False)
    await wait(5)
    assert (await viewer.look())["error"]["key"] == "no_answer"


async def test_a_virtual_key_is_down_while_subscribed(user, viewer, wait):
    entry = await user.add_display("virtual")
    await (await user.subentry(entry, "indicator")).finish()
    await viewer.command("subscribe", entry)
    await user.write("1")
    await wait(0.1)
    press = await viewer.command("virtual/press", entry, key=3)
    await wait(0.1)
    frame = await viewer.look()
    assert (frame["keys_down"], frame["lit"], frame["text"]) == ([3], [[1, 2], [1, 3]], "1")
    assert viewer.view["layout"]["display"]["indicators"][0]["led"] == [1, 14]
    await viewer.ask("unsubscribe_events", subscription=press["id"])
    await viewer.look()
    await wait(0.5)
    assert user.attributes("event.panel_key_3")["event_type"] == "single_press"
    assert (await viewer.command("identify", entry, output=1))["error"][
        "translation_key"
    ] == "no_outputs"


CHANGES = {
    "virtual/power": {"on": False},
    "virtual/fault": {"output": 1, "fault": "open"},
    "virtual/press": {"key": 1},
}


async def test_real_hardware_is_refused(viewer, chip, display):
    for entry in (chip, display):
        for kind, fields in CHANGES.items():
            reply = await viewer.command(kind, entry, **fields)
            assert reply["error"]["translation_key"] == "not_virtual"


async def test_only_an_administrator_changes_anything(hass_admin_user, user, viewer):
    entry = await user.add_chip(bus="virtual")
    hass_admin_user.groups = []
    assert (await viewer.command("subscribe", entry))["success"]
    for kind, fields in (CHANGES | {"identify": {"output": 1}}).items():
        assert (await viewer.command(kind, entry, **fields))["error"]["code"] == "unauthorized"


@pytest.mark.parametrize(
    ("hardware", "digits", "keys", "a_row", "leds", "pressed"),
    [
        ({"board": "led_and_key"}, 8, 8, 8, 80, 5),
        ({"board": "qyf"}, 8, 16, 4, 80, 16),
        ({"model": "TM1638"}, 4, 24, 8, 80, 24),
        ({"model": "TM1628", "digits": 7}, 7, 20, 10, 70, 20),
        ({"model": "TM1618"}, 4, 5, 5, 32, 5),
    ],
)
async def test_a_relative_beside_the_et6220(
    user, viewer, wait, hardware, digits, keys, a_row, leds, pressed
):
    await user.add_display("virtual", "Other")
    entry = await user.add_display("virtual", **hardware)
    await viewer.command("subscribe", entry)
    await wait(0.1)
    assert not (await viewer.command("virtual/press", entry, key=keys + 1))["success"]
    press = await viewer.command("virtual/press", entry, key=pressed)
    await user.write("8." * digits)
    await wait(0.1)
    frame, display = await viewer.look(), viewer.view["layout"]["display"]
    assert frame["lit"] == sorted(led for digit in display["digits"] for led in digit)
    assert (len(frame["lit"]), len(display["matrix"])) == (8 * digits, leds)
    assert (display["keys"], display["keys_a_row"]) == ([*range(1, keys + 1)], a_row)
    assert frame["keys_down"] == [pressed]
    assert user.attributes(f"event.panel_key_{pressed}")["event_type"] == "press_start"
    assert user.state("event.other_key_5") == "unknown"
    await viewer.ask("unsubscribe_events", subscription=press["id"])
    await viewer.look()
