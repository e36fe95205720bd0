"""The card and the blueprints, in the demo."""

import re

from playwright.sync_api import expect
import pytest

from .support import assert_clean_log, until


@pytest.fixture(scope="module", autouse=True)
def _patient_keys(demo):
    """Keep a slow browser's click from being a hold."""
    timing = {"multi_press_ms": 2000, "hold_ms": 3000}
    demo.flow("options/flow", demo.entries()["ET6220"], timing=timing)


def tile(screen, chip, name):
    return screen.card(chip).get_by_role("button", name=re.compile(f"^{name}, "))


def test_the_demo_opens_on_three_live_chips(demo, open_screen):
    screen = open_screen("")
    pixel = tile(screen, "ET6038", "Ring").locator(".pixel").first
    expect(pixel).to_have_attribute("style", re.compile("rgb"))
    expect(pixel).not_to_have_attribute("style", pixel.get_attribute("style"))
    expect(tile(screen, "ET6034A", "RGB 1")).to_have_accessible_name("RGB 1, lit, OUT 0\u20132")
    expect(screen.card("ET6220").locator(".screen")).to_have_accessible_name(
        re.compile(r"Display: \d\d:\d\d")
    )
    until(lambda: demo.state("binary_sensor.et6038_problem")["state"] == "off")
    screen.shoot("board", screen.page.locator("hui-sections-view .wrapper").first)
    phone = open_screen(width=360, height=2300, color_scheme="dark")
    expect(tile(phone, "ET6038", "Desk")).to_be_visible()
    phone.shoot("phone")
    for card in phone.page.locator("etek-led-card ha-card").all():
        assert card.evaluate("card => card.scrollWidth <= card.clientWidth")


def test_the_card_follows_a_color_chosen_in_the_lights_dialog(demo, open_screen):
    screen = open_screen()
    pixel = tile(screen, "ET6034A", "RGB 4").locator(".pixel")
    expect(pixel).to_have_css("color", "rgba(0, 0, 0, 0)")
    pixel.click()
    screen.page.locator("ha-favorite-color-button").last.click()
    red, green, blue = until(
        lambda: demo.state("light.et6034a_rgb_4")["attributes"].get("rgb_color")
    )
    assert (red, green, blue) != (255, 255, 255)
    expect(pixel).not_to_have_css("color", "rgba(0, 0, 0, 0)")
    demo.action("light.turn_on", entity_id="light.et6034a_rgb_4", rgb_color=[0, 255, 0])
    expect(pixel).to_have_css("color", "rgb(0, 255, 0)")


def test_an_unused_output_blinks_when_chosen(open_screen):
    pin = open_screen().page.get_by_role("button", name="Make unused output 35 blink")
    pin.press("Enter")
    pin.page.wait_for_function(
        "bar => bar.offsetWidth > 0", arg=pin.locator(".level").element_handle()
    )


def test_a_key_toggles_and_dims_through_the_blueprint(demo, open_screen):
    screen = open_screen()
    key = screen.page.get_by_role("button", name="Key 1")
    key.click()
    expect(tile(screen, "ET6038", "Desk")).to_have_accessible_name(re.compile("dark"))
    key.press("Space")
    until(lambda: demo.state("light.desk")["state"] == "on")
    key.hover()
    screen.page.mouse.down()
    expect(key).to_have_attribute("aria-pressed", "true")
    until(lambda: demo.state("light.desk")["attributes"]["brightness"] < 220)
    screen.page.context.close()
    until(lambda: demo.state("event.et6220_key_1")["attributes"]["event_type"] == "long_press_end")


def test_cores_button_triggers(demo, open_screen):
    triggers = {"twice": ("button.pressed", {"press_count": 2}), "held": ("button.held", {})}
    for name, (trigger, options) in triggers.items():
        target = {"entity_id": "event.et6220_key_2"}
        automation = {
            "alias": name,
            "triggers": [{"trigger": trigger, "target": target, "options": options}],
            "actions": [{"event": name}],
        }
        demo.request("POST", f"/api/config/automation/config/{name}", json=automation)
    key = open_screen().page.get_by_role("button", name="Key 2")

    def fired():
        return [
            n for n in triggers if demo.state(f"automation.{n}")["attributes"]["last_triggered"]
        ]

    for _ in range(2):
        key.hover()
        key.page.mouse.down()
        expect(key).to_have_attribute("aria-pressed", "true")
        key.page.mouse.up()
        expect(key).to_have_attribute("aria-pressed", "false")
        key.page.wait_for_timeout(100)
    assert until(fired) == ["twice"]
    key.page.mouse.down()
    until(lambda: fired() == ["twice", "held"])


def test_an_opened_output_reaches_the_sensor_the_card_and_a_notification(demo, open_screen):
    demo.action("light.turn_on", entity_id="light.desk", brightness=255)
    screen = open_screen()
    card = screen.card("ET6038")
    card.get_by_role("combobox").select_option("25")
    screen.click("Open")
    expect(tile(screen, "ET6038", "Desk")).to_contain_text(re.compile(r"25\sopen"))
    assert demo.state("binary_sensor.desk_problem")["attributes"]["open_outputs"] == [25]
    (notice,) = until(lambda: demo.command("persistent_notification/get"))
    assert notice["message"] == "ET6038 Problem. Open outputs: 25. Look at Desk, red."
    card.get_by_role("combobox").select_option("8")
    screen.click("Short")
    screen.click("Press")
    expect(card.get_by_role("button", name="Output 8: Ring, green, shorted")).to_be_visible()
    screen.shoot("faults", card)


def test_a_value_fills_the_ring(demo, open_screen):
    pixels = tile(open_screen(), "ET6038", "Ring").locator(".pixel")
    demo.action("input_number.set_value", entity_id="input_number.progress", value=25)
    expect(pixels.nth(1)).to_have_css("color", re.compile(r"rgb\(\d+, 255, "))
    expect(pixels.nth(3)).to_have_css("color", "rgba(0, 0, 0, 0)")


def test_a_power_cut_is_shown_and_heals(demo, open_screen):
    card = (screen := open_screen()).card("ET6220")
    card.get_by_role("button", name="Cut power").click()
    expect(card).to_contain_text("Unavailable. The power is cut.")
    until(lambda: demo.state("light.alarm")["state"] == "unavailable")
    screen.shoot("unavailable", card)
    card.get_by_role("button", name="Restore power").click()
    expect(card.get_by_role("button", name="Alarm, lit")).to_be_visible()


def test_the_picker_and_the_editor(open_screen):
    screen = open_screen("etek-board/0?edit=1")
    screen.page.get_by_role("button", name="Add card").first.click()
    screen.page.get_by_role("tab", name="By card").click()
    screen.page.get_by_placeholder("Search cards").fill("Etek")
    cards = screen.page.locator("hui-card-picker .card")
    expect(cards.filter(has_text="Thermostat")).to_have_count(0)
    offered = cards.filter(has_text="Etek LED driver")
    expect(offered.locator(".tile").first).to_be_visible()
    offered.locator(".overlay").click()
    editor = screen.page.locator("hui-dialog-edit-card")
    expect(editor.locator("ha-config-entry-picker")).to_contain_text("ET6038")
    screen.fill("Title", "<b>Mine</b>")
    expect(editor.get_by_role("heading", name="<b>Mine</b>")).to_be_visible()
    screen.shoot("editor")


def test_the_card_outlasts_a_reload_and_a_restart(demo, open_screen):
    screen = open_screen()
    pixel = tile(screen, "ET6034A", "RGB 2").locator(".pixel")
    expect(pixel).to_be_visible()
    demo.request("POST", f"/api/config/config_entries/entry/{demo.entries()['ET6034A']}/reload")
    demo.action("light.turn_on", entity_id="light.et6034a_rgb_2", rgb_color=[255, 0, 0])
    expect(pixel).to_have_css("color", "rgb(255, 0, 0)")
    assert_clean_log(demo.log)
    screen.page.evaluate(
        "void document.querySelector('home-assistant').hass.callService('homeassistant', 'restart')"
    )
    expect(screen.card("ET6034A")).to_contain_text("Connecting")
    expect(pixel).to_have_css("color", "rgb(255, 0, 0)", timeout=120_000)
    until(lambda: demo.request("GET", "/api/config")["state"] == "RUNNING")
    assert len(demo.command("lovelace/resources")) == 1


def test_a_refusal_is_told_in_the_users_language(demo, open_screen):
    screen = open_screen(locale="zh-CN")
    pin = screen.card("ET6038").get_by_role("button", name=re.compile("Reading lamp.暖白$"))
    expect(pin).to_be_visible()
    screen.page.evaluate("""() => {
      const { connection } = document.querySelector("home-assistant").hass;
      const send = connection.sendMessagePromise.bind(connection);
      connection.sendMessagePromise = (told) => send(told.output ? { ...told, output: 99 } : told);
    }""")
    pin.click()
    expect(screen.page.locator("ha-toast")).to_contain_text("没有 OUT99")
