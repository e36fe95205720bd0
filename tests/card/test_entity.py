"""The feed of one light or one display."""

from homeassistant.helpers import entity_registry as er
import pytest

FIRST, SECOND = "light.chip_rgb_1", "light.chip_rgb_2"
SCREEN, TEXT = "light.panel_display", "text.panel_text"
LIVE = {"powered": True, "error": None}


async def watch(viewer, entity_id):
    assert (await viewer.ask("etek_led/subscribe", entity_id=entity_id))["success"]
    return await viewer.look()


@pytest.fixture
async def panel(user, display, wait):
    """Return a display that shows a 1, with a lit indicator."""
    await (await user.subentry(display, "indicator")).finish(name="Bell")
    await user.write("1")
    await user.on("light.bell")
    await wait(0.1)
    return display


@pytest.mark.parametrize("address", ["0x3A", "0x23"])
@pytest.mark.parametrize("restricted", [False, True])
async def test_a_light_comes_without_its_chip(user, bus, viewer, guest, address, restricted):
    await user.add_chip(address)
    guest.allow(SECOND)
    card = guest if restricted else viewer
    await user.call("etek_led.show_alert", SECOND, color="lime", alert_id="leak")
    assert await watch(card, SECOND) == LIVE | {"levels": [0, 1, 0], "alerts": {"all": ["leak"]}}
    light = {"name": "RGB 2", "entity_id": SECOND, "channels": "rgb", "outputs": [1, 2, 3]}
    assert card.view["layout"] == {"name": "Chip RGB 2", "light": light}
    events = card.events
    await user.call("etek_led.show_alert", FIRST, color="red")
    await card.look()
    assert card.events == events


async def test_a_broken_led_is_dark(user, viewer):
    entry = await user.add_chip(bus="virtual")
    await user.on(SECOND, rgb_color=(255, 255, 255))
    await viewer.command("virtual/fault", entry, output=5, fault="open")
    assert (await watch(viewer, SECOND))["levels"] == [1, 0, 1]
    await user.call("button.press", "button.chip_self_test")
    await viewer.command("virtual/fault", entry, output=5, fault=None)
    assert (await viewer.look())["levels"] == [1, 0, 1]


async def test_a_joined_light_comes_without_its_members(user, chip, guest):
    await user.join("Strip", [FIRST, SECOND])
    await user.call("etek_led.show_alert", SECOND, color="red", alert_id="leak")
    guest.allow("light.strip")
    frame = await watch(guest, "light.strip")
    assert frame == LIVE | {"levels": [0, 0, 0, 1, 0, 0], "alerts": {"all": ["leak"]}}
    assert (guest.layout["name"], guest.finds("rgb_", "Chip")) == ("Strip", [])


async def test_an_indicator_is_a_light_of_one_led(user, panel, guest, wait):
    guest.allow("light.bell")
    assert await watch(guest, "light.bell") == LIVE | {"levels": [1], "alerts": {}}
    await user.call("etek_led.show_alert", "light.bell", color="black", alert_id="quiet")
    await wait(0.1)
    assert await guest.look() == LIVE | {"levels": [0], "alerts": {"all": ["quiet"]}}


@pytest.mark.parametrize(
    ("entity_id", "with_messages"),
    [(SCREEN, SCREEN), (TEXT, TEXT), ("select.panel_content", SCREEN), ("notify.panel", SCREEN)],
)
async def test_any_of_a_displays_entities_gives_its_digits(panel, viewer, entity_id, with_messages):
    frame, layout = await watch(viewer, entity_id), viewer.view["layout"]
    assert (frame["text"], [1, 2] in frame["lit"], "keys_down" in frame) == ("1", True, False)
    display = layout["display"]
    assert (layout["name"], display["keys"], display["indicators"]) == ("Panel", [], [])
    assert display["entity_id"] == with_messages


async def test_the_text_stands_in_for_a_disabled_display_light(hass, user, panel, viewer):
    er.async_get(hass).async_update_entity(SCREEN, disabled_by=er.RegistryEntryDisabler.USER)
    await watch(viewer, "notify.panel")
    assert viewer.view["layout"]["display"]["entity_id"] == TEXT


async def test_the_text_alone_does_not_give_the_digits(user, panel, guest):
    guest.allow(TEXT)
    await user.call("etek_led.show_text", TEXT, text="4321", alert_id="code")
    await user.call("etek_led.show_text", TEXT, text="9876")
    assert await watch(guest, TEXT) == LIVE | {"lit": [], "alerts": {"text": ["code"]}}


async def test_what_cannot_be_shown_says_why(hass, chip, viewer, guest):
    registry = er.async_get(hass)
    hass.states.async_set("light.plain", "on")
    other = registry.async_get_or_create("light", "hue", "1").entity_id
    registry.async_update_entity(FIRST, disabled_by=er.RegistryEntryDisabler.USER)
    causes = {
        "light.none": "entity_missing",
        "not an entity": "entity_missing",
        "light.plain": "entity_foreign",
        other: "entity_foreign",
        "binary_sensor.chip_problem": "entity_foreign",
        FIRST: "entity_disabled",
    }
    guest.allow(SECOND)
    for entity_id, cause in causes.items():
        assert (await watch(viewer, entity_id))["error"]["key"] == cause
        assert (await watch(guest, entity_id))["error"]["key"] == "unauthorized"


async def test_the_feed_follows_its_entity(hass, user, chip, viewer, et6038, wait):
    registry = er.async_get(hass)
    await watch(viewer, SECOND)
    registry.async_update_entity(SECOND, name="Porch")
    assert (await viewer.look("layout"))["name"] == "Porch"
    et6038.set_power(on=False)
    await wait(5)
    assert ((frame := await viewer.look())["error"]["key"], frame["levels"]) == (
        "no_answer",
        [0, 0, 0],
    )
    await hass.config_entries.async_unload(chip.entry_id)
    assert (await viewer.look())["error"]["key"] == "stopped"
    assert viewer.view["layout"] == {"name": "Porch"}
    registry.async_update_entity(SECOND, new_entity_id="light.porch")
    await hass.async_block_till_done()
    assert (await viewer.look())["error"]["key"] == "entity_missing"
