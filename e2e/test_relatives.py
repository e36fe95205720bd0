"""Boards that can be bought, and their readings, through the real dialogs and the card."""

import re

from playwright.sync_api import expect
import pytest

from .support import until

VIRTUAL = "Virtual board (virtual)"
SENSOR = "sensor.et6038_estimated_current"


def add_card(demo, title):
    config = demo.command("lovelace/config", url_path="etek-board")
    card = {"type": "custom:etek-led-card", "entry_id": demo.entries()[title]}
    config["views"][0]["sections"].insert(0, {"type": "grid", "cards": [card]})
    demo.command("lovelace/config/save", url_path="etek-board", config=config)


def connect(screen, choose):
    screen.start("Connect an ET6220 display")
    screen.form("relatives", "Power a ready-made board from 3.3 V")
    choose(screen.page.locator("dialog-data-entry-flow"))
    screen.page.locator("dialog-data-entry-flow ha-select").click()
    screen.page.locator("ha-dropdown-item").filter(has_text="The virtual").click()
    screen.click("Submit")


def hold(card, number):
    (key := card.get_by_role("button", name=f"Key {number}", exact=True)).hover()
    card.page.mouse.down()
    expect(key).to_have_attribute("aria-pressed", "true")
    card.page.mouse.up()


def test_led_and_key(demo, screen, open_screen):
    def choose(dialog):
        screen.page.set_viewport_size({"width": 390, "height": 760})
        expect(dialog.get_by_label("Chip", exact=True)).to_be_visible()
        dialog.get_by_text("LED&KEY (8 digits").click()
        expect(dialog.get_by_label("Chip", exact=True)).to_be_hidden()

    connect(screen, choose)
    dialog = screen.page.locator("dialog-data-entry-flow")
    expect(dialog.get_by_text("should now show 12345678")).to_be_in_viewport()
    screen.form("led-and-key", "Set up the LED&KEY")
    expect(dialog.locator("ha-selector")).to_have_count(5)
    expect(screen.box("Digits")).to_be_hidden()
    dialog.get_by_text("The clock").click()
    screen.click("Submit")
    for name in ("Etek LED driver", "Etek: Status light"):
        expect(dialog.get_by_text(name)).to_be_in_viewport()
    screen.shoot("closing-message")
    screen.finish()
    assert demo.state("select.led_key_content")["state"] == "clock"
    demo.action("select.select_option", entity_id="select.led_key_content", option="text")
    add_card(demo, "LED&KEY")
    demo.action("text.set_value", entity_id="text.led_key_text", value="12.34 HEY")
    demo.action("light.turn_on", entity_id="light.led_key_led_2")
    for width in (1400, 360):
        card = (board := open_screen(width=width)).card("LED&KEY")
        expect(card.get_by_role("button", name="LED 2, lit")).to_be_visible()
        lamps, keys = (
            [one.bounding_box() for one in card.locator(kind).all()] for kind in (".lamp", ".key")
        )
        top = card.locator(".screen").bounding_box()["y"]
        assert [len({box["x"] for box in row}) for row in (lamps, keys)] == [8, 8]
        assert max(box["y"] for box in lamps) < top < min(box["y"] for box in keys)
        assert card.locator("ha-card").evaluate("card => card.scrollWidth <= card.clientWidth")
        board.shoot(f"led-and-key-{width}", card)
    hold(card, 5)
    until(lambda: demo.state("event.led_key_key_5")["attributes"]["event_type"])


def test_a_bare_chip_gains_a_pressed_key(demo, screen, open_screen):
    def choose(dialog):
        dialog.locator("ha-picker-field").first.click()
        screen.search("pt69")
        screen.page.get_by_text("PT6964", exact=True).last.click()
        expect(screen.page.locator("ha-picker-combo-box")).to_be_hidden()

    connect(screen, choose)
    screen.form("bare-chip", "Any of 1-20")
    screen.type("Digits", "7")
    screen.click("Submit")
    screen.finish()
    add_card(demo, "PT6964")
    card = (board := open_screen(width=360)).card("PT6964")
    hold(card, 17)
    board.shoot("bare-chip", card)

    def keys():
        states = demo.request("GET", "/api/states")
        return [one["entity_id"] for one in states if one["entity_id"].startswith("event.pt6964")]

    assert until(keys) == ["event.pt6964_key_17"]


def test_a_dsgw_210(demo, screen, open_screen):
    demo.request("DELETE", f"/api/config/config_entries/entry/{demo.entries()['ET6034A']}")
    screen.start("Type the address")
    screen.form("manual", re.compile("No I2C bus|no device file|Type an address"))
    screen.choose_bus(VIRTUAL)
    screen.type("Address", "23")
    screen.click("Submit")
    screen.form("tm1929", "The bus cannot tell the two apart")
    screen.page.locator("dialog-data-entry-flow ha-select").first.click()
    screen.page.locator("ha-dropdown-item").filter(has_text="DSGW-210").click()
    screen.click("Submit")
    screen.form("unknown-resistor", "4.04 mA")
    screen.click("Continue")
    screen.finish()
    add_card(demo, "TM1929 0x23")
    demo.action("light.turn_on", entity_id="light.tm1929_0x23_ring", effect="rainbow")
    card = (board := open_screen()).card("TM1929 0x23")
    expect(card.locator(".pixel")).to_have_count(6)
    expect(card.locator(".pin")).to_have_count(18)
    board.shoot("tm1929", card)
    demo.action("light.turn_on", entity_id="light.tm1929_0x23_ring", rgb_color=[255, 255, 0])
    expect(card.locator(".pixel").first).to_have_css("color", "rgb(255, 255, 0)")


@pytest.mark.parametrize(
    ("places", "states"),
    [
        (0, ["22.5", "-0.5", "2.4999"]),
        (1, ["0.25", "7"]),
        (2, ["1.005", "8.345", "2.675"]),
    ],
)
def test_rounding_agrees_with_the_frontends(demo, open_screen, places, states):
    options = {"options_domain": "sensor", "options": {"display_precision": places}}
    demo.command("config/entity_registry/update", entity_id=SENSOR, **options)
    demo.flow("options/flow", demo.entries()["ET6220"], source_entity=SENSOR, show_unit=False)
    # A steady current is not written again, so the states that are set here stay.
    demo.action("light.turn_off", entity_id="all")
    demo.action("button.press", entity_id="button.et6038_dismiss_alerts")
    until(lambda: demo.state(SENSOR)["state"] == "0.0")
    until(lambda: demo.state("select.et6220_content")["state"] == "entity")
    demo.action("light.turn_on", entity_id="light.et6220_display")
    screen = open_screen()
    digits = screen.card("ET6220").locator(".screen")
    expect(digits).to_be_visible()
    for state in states:
        body = {"state": state, "attributes": {"state_class": "measurement"}}
        sensor = demo.request("POST", f"/api/states/{SENSOR}", json=body)
        theirs = screen.page.evaluate(
            "one => document.querySelector('home-assistant').hass.formatEntityState(one)", sensor
        )
        expect(digits).to_have_accessible_name(f"Display: {theirs}")
    demo.request("POST", f"/api/states/{SENSOR}", json={"state": "0.0"})
