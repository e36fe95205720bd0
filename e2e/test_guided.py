"""From an unknown board to calibrated lights, on a phone, with the clicks counted."""

import json
import re

from playwright.sync_api import expect
import pytest

from .support import until

PAGE = "config/integrations/integration/etek_led"
PHONE = {"width": 360, "height": 740}
VIRTUAL = "Virtual board (virtual)"
LABELS = {"red": "Red", "green": "Green", "blue": "Blue", "white": "White, or another color"}
COUNT_CLICKS = (
    "window.clicks = 0; addEventListener('pointerdown', () => { window.clicks += 1; }, true)"
)


def diagnostics(demo, title):
    return demo.request("GET", f"/api/diagnostics/config_entry/{demo.entries()[title]}")["data"]


def lights(demo, title):
    return {part["title"]: part for part in diagnostics(demo, title)["subentries"].values()}


def remove(demo, title):
    demo.request("DELETE", f"/api/config/config_entries/entry/{demo.entries()[title]}")


def dialog_of(screen):
    return screen.page.locator("dialog-data-entry-flow")


def choose(screen, label):
    dialog_of(screen).locator("ha-list-item-button").get_by_text(label, exact=True).click()


def menu(screen, name, title, label):
    """Check a menu and take its picture, and then choose."""
    screen.form(f"guided-{name}", title)
    choose(screen, label)


def name_the_colors(screen, count, unfitted=(), wrong=None):
    """Answer from the picture of the virtual board, but for the answers that are to be wrong."""
    for number in range(1, count + 1):
        expect(dialog_of(screen).get_by_text(f"({number}/{count})")).to_be_visible()
        expect(dialog_of(screen).get_by_text(f"Output {number} of {count}")).to_be_visible()
        expect(dialog_of(screen).locator("ha-markdown img")).to_have_js_property(
            "naturalWidth", 280
        )
        if number <= 2:
            screen.form(f"guided-output-{number}-of-{count}", "Which color blinks?")
            expect(dialog_of(screen).locator("ha-list-item-button").last).to_be_in_viewport()
        color = dialog_of(screen).get_by_text("on the virtual board").inner_text().split()[-1]
        color = (wrong or {}).get(number, color)
        choose(screen, "Nothing blinks" if number in unfitted else LABELS[color])


def scan_for_the_et6034a(screen, layout):
    """Go from the first menu to the chip's last form. Return the clicks for another bus."""
    screen.page.get_by_role("button", name="Add device").first.click()
    screen.form("phone-menu", "Add an Etek chip")
    screen.page.evaluate(COUNT_CLICKS)
    screen.page.get_by_text("Scan an I2C bus").click()
    screen.form("phone-scan", re.compile("No I2C bus|no device file|Scan a bus"))
    if real_bus := dialog_of(screen).get_by_text("Scan a bus").count():
        screen.choose_bus(VIRTUAL)
    screen.page.get_by_role("button", name=re.compile("^(Submit|Scan)$")).click()
    screen.form("phone-pick", "Choose a chip")
    screen.click("Submit")
    dialog_of(screen).locator("ha-select").filter(has_text="Lights to start with").click()
    screen.page.locator("ha-dropdown-item").filter(has_text=layout).click()
    screen.shoot("phone-layout")
    screen.click("Submit")
    return 2 if real_bus else 0


@pytest.fixture
def phone(open_screen):
    return open_screen(PAGE, **PHONE)


def test_the_card_offers_another_chip_when_its_own_is_gone(demo, open_screen):
    screen = open_screen(width=360, height=2300)
    expect(screen.card("Bar")).to_be_visible()
    old_id = demo.entries()["Bar"]
    remove(demo, "Bar")
    gone = screen.page.locator("etek-led-card").filter(has_text="has been removed")
    expect(gone.get_by_role("combobox")).to_be_visible()
    screen.shoot("card-gone", gone)
    gone.get_by_role("combobox", name="Show instead").select_option(label="ET6220")
    expect(screen.card("ET6220")).to_have_count(2)
    assert old_id not in json.dumps(demo.command("lovelace/config", url_path="etek-board"))


def test_a_closed_dialog_and_a_chip_without_lights(demo, phone):
    remove(demo, "ET6034A")
    scan_for_the_et6034a(phone, "Find them by watching them blink")
    expect(dialog_of(phone).get_by_text("(1/16)")).to_be_visible()
    choose(phone, "Stop here (1/16) and skip the rest")
    phone.form("guided-none", "No LED was seen")
    with phone.page.expect_response(lambda answer: answer.request.method == "DELETE"):
        phone.finish()
    assert "ET6034A 0x23" not in demo.entries()
    scan_for_the_et6034a(phone, "None")
    phone.form("no-lights", "Map free outputs")
    phone.finish()
    remove(demo, "ET6034A 0x23")


def test_four_rgb_leds_and_a_white_one_take_25_clicks(demo, phone):
    for_the_bus = scan_for_the_et6034a(phone, "Find them by watching them blink")
    name_the_colors(phone, 16, unfitted=(8, 9, 10))
    menu(phone, "leds", "LEDs found: 5", "Yes, these are right")
    menu(phone, "arrange", "Lights, or a ring?", "A light for each LED")
    phone.form("guided-done", "Skip and finish")
    phone.finish()
    assert phone.page.evaluate("window.clicks") - for_the_bus == 25
    outputs = [light["outputs"] for light in lights(demo, "ET6034A 0x23").values()]
    assert outputs == [[0, 1, 2], [3, 4, 5], [6], [10, 11, 12], [13, 14, 15]]


def test_free_outputs_with_a_correction_and_an_order(demo, phone):
    entry_id = demo.entries()["ET6038"]
    parts = demo.command("config_entries/subentries/list", entry_id=entry_id)
    (ring,) = (part["subentry_id"] for part in parts if part["title"] == "Ring")
    demo.command("config_entries/subentries/delete", entry_id=entry_id, subentry_id=ring)
    for output in (*range(10, 25), 34, 35, 36):
        demo.command("etek_led/virtual/fault", entry_id=entry_id, output=output, fault="open")
    phone.page.get_by_role("button", name="Map free outputs").first.wait_for()
    phone.shoot("phone-integration")
    phone.click("Map free outputs")
    chips = phone.page.locator("dialog-pick-config-entry").get_by_role("listitem")
    chips.filter(has_text="ET6038").click()
    name_the_colors(phone, 9, wrong={4: "green", 5: "red"})
    phone.page.set_viewport_size({"width": 390, "height": 740})
    phone.form("guided-swapped", "OUT4 green, OUT5 red")
    phone.page.evaluate(COUNT_CLICKS)
    choose(phone, "A color is wrong or missing")
    menu(phone, "wrong-output", "Which output is wrong?", "OUT4 green")
    menu(phone, "output-again", "on pin OUT4", "Red")
    menu(phone, "other-output", "on pin OUT5", "Green")
    expect(dialog_of(phone).get_by_text("OUT4 red, OUT5 green")).to_be_visible()
    assert phone.page.evaluate("window.clicks") == 4
    menu(phone, "leds-3", "LEDs found: 3", "No, they are put together wrongly")
    menu(phone, "one-led", "(1/3)", "No, several, or a part of one")
    menu(phone, "one-led", "(2/3)", "This and all the others are right")
    menu(phone, "same-led", "blinking green", "Yes, in the same LED")
    expect(dialog_of(phone).get_by_text("blinking blue")).to_be_visible()
    demo.command("etek_led/virtual/power", entry_id=entry_id, on=False)
    until(lambda: demo.state("light.desk")["state"] == "unavailable")
    menu(phone, "same-led", "blinking blue", "Yes, in the same LED")
    phone.form("guided-interrupted", "The blinking stopped")
    phone.click("Continue")
    phone.form("guided-away", "Nothing answers at 0x3A")
    demo.command("etek_led/virtual/power", entry_id=entry_id, on=True)
    phone.click("Continue")
    menu(phone, "same-led", "blinking blue", "Yes, in the same LED")
    menu(phone, "leds-3", "LEDs found: 3", "Yes, these are right")
    menu(phone, "arrange-3", "or a ring?", "One ring or strip, in another order")
    menu(phone, "first-pixel", "Should the ring start", "Yes, this one")
    menu(phone, "next-pixel", "pixel 2 of 3", "No, try another")
    expect(dialog_of(phone).get_by_text("LED 3")).to_be_visible()
    choose(phone, "Yes, this one")
    menu(phone, "order", "Is this the order?", "Yes, make the ring")
    phone.form("guided-added", "Lights added: 1")
    phone.finish()
    assert lights(demo, "ET6038")["ET6038 Ring"]["outputs"] == [1, 2, 3, 7, 8, 9, 4, 5, 6]


def test_a_lights_form_follows_its_kind(demo, open_screen):
    demo.flow(
        "subentries/flow",
        [demo.entries()["ET6038"], "light"],
        name="Spare",
        kind="mono",
        outputs="36",
        color_order="bgr",
        balance={"balance_white": 60},
        whites={"warm_kelvin": 2200},
    )
    screen = open_screen(PAGE, width=360, height=1900)
    row = screen.page.locator("ha-config-sub-entry-row").filter(has_text="Spare")
    row.get_by_role("button", name="Edit light").click()
    screen.form("light-mono", "Edit the light")
    others = ("Color order", "White balance", "Mixed colors", "Cold and warm white")
    for text in others:
        expect(dialog_of(screen).get_by_text(text, exact=True)).to_have_count(0)
    expect(screen.box("White")).to_have_value("60")
    kinds = dialog_of(screen).locator("ha-select").first
    for kind, name in (("RGB, cold and warm white", "rgbww"), ("One color", "mono")):
        kinds.click()
        screen.page.locator("ha-dropdown-item").filter(has_text=kind).click()
        for text in others:
            label = dialog_of(screen).get_by_text(re.compile(rf"^\s*{text}\W*$"))
            expect(label.filter(visible=True)).to_have_count(int(name == "rgbww"))
        screen.form(f"light-{name}", "Edit the light")
    screen.type("White", "70")
    screen.click("Submit")
    screen.finish()
    spare = lights(demo, "ET6038")["Spare"]
    assert [spare[key] for key in ("color_order", "warm_kelvin", "balance_white")] == [
        "bgr",
        2200,
        70,
    ]


def desk_duties(demo):
    return diagnostics(demo, "ET6038")["read_back_registers"]["00h"].split()[0x28:0x2B]


def calibrate(open_screen):
    screen = open_screen(width=360, height=1100)
    card = screen.card("ET6038")
    card.get_by_role("button", name="Calibrate").click()
    card.get_by_role("combobox", name="Light").select_option(label="Desk")
    return screen, card


@pytest.mark.parametrize("end", ["Cancel", "tab", "Save"])
def test_calibration(demo, open_screen, end):
    demo.action("light.turn_off", entity_id="light.desk")
    screen, card = calibrate(open_screen)
    until(lambda: desk_duties(demo) == ["ff", "ff", "ff"])
    green = card.get_by_role("slider", name="Green")
    for _ in range(20):
        green.press("ArrowLeft")
    until(lambda: desk_duties(demo) == ["ff", "cc", "ff"])
    card.get_by_role("slider", name="Lowest brightness").fill("20")
    expect(card.get_by_role("slider", name="Try it at")).to_have_value("1")
    card.get_by_role("slider", name="Gamma").fill("2.5")
    expect(card.get_by_role("slider", name="Try it at")).to_have_value("128")
    screen.shoot("calibration", card)
    assert card.locator("ha-card").evaluate("card => card.scrollWidth <= card.clientWidth")
    if end == "tab":
        screen.page.close()
    else:
        screen.click(end)
        if end == "Cancel":
            screen.click("Discard")
        else:
            saved = screen.page.get_by_text("The calibration of Desk is saved.")
            expect(saved.first).to_be_visible()
        expect(green).to_be_hidden()
    until(lambda: desk_duties(demo) == ["00", "00", "00"])
    desk = lights(demo, "ET6038")["Desk"]
    found = [desk[key] for key in ("balance_green", "min_brightness", "curve", "gamma")]
    assert found == ([80, 20, "gamma", 2.5] if end == "Save" else [100, 0, "cie", 2.2])


def test_the_defaults_come_back(demo, open_screen):
    screen, card = calibrate(open_screen)
    expect(card.get_by_role("slider", name="Green")).to_have_value("80")
    screen.click("Defaults")
    screen.click("Save")
    until(lambda: lights(demo, "ET6038")["Desk"]["curve"] == "cie")
    assert lights(demo, "ET6038")["Desk"]["balance_green"] == 100


def asks_before_unloading(screen):
    return screen.page.evaluate("!dispatchEvent(new Event('beforeunload', {cancelable: true}))")


def assert_preview_beside_each_slider(screen, card):
    """Check that nothing covers the preview or the slider that has the focus, going either way."""
    on_top = """part => {
      const { x, y, width, height } = part.getBoundingClientRect();
      const found = (at) => part.getRootNode().elementFromPoint(x + width / 2, at);
      return [y + 2, y + height - 2].every((at) => part.contains(found(at)));
    }"""
    preview, sliders = card.get_by_role("img", name="Preview"), card.get_by_role("slider").all()
    for slider in sliders[1:] + sliders[::-1]:
        slider.focus()
        expect(slider).to_have_accessible_description(re.compile("Turn it down|Raise it|See"))
        assert (preview.evaluate(on_top), slider.evaluate(on_top)) == (True, True)
    card.get_by_role("button", name="Save").scroll_into_view_if_needed()
    assert preview.evaluate(on_top)
    screen.shoot(f"calibration-{screen.page.viewport_size['width']}")


def test_calibration_shows_its_preview_and_loses_nothing_unasked(demo, open_screen):
    demo.action("light.turn_off", entity_id="light.desk")
    screen, card = calibrate(open_screen)
    green, light = card.get_by_role("slider", name="Green"), card.get_by_role("combobox").first
    question = card.get_by_role("alertdialog", name="Discard the changes to Desk?")
    green.fill("80")
    pixel = card.get_by_role("img", name="Preview").locator(".pixel")
    expect(pixel).to_have_css("color", re.compile(r"\(25\d, 23\d, 25\d"))
    expect(card.get_by_role("img", name="Preview").locator(".alert")).to_be_hidden()
    for width, height in ((1400, 900), (390, 480)):
        screen.page.set_viewport_size({"width": width, "height": height})
        assert_preview_beside_each_slider(screen, card)

    for leave in (lambda: screen.click("Cancel"), lambda: light.select_option(label="Shelf")):
        leave()
        expect(question).to_be_in_viewport()
        screen.shoot("calibration-question")
        screen.click("Keep calibrating")
        expect(light.locator("option:checked")).to_have_text("Desk")
        assert (green.input_value(), desk_duties(demo)) == ("80", ["ff", "cc", "ff"])
    assert asks_before_unloading(screen)

    demo.request("POST", f"/api/config/config_entries/entry/{demo.entries()['ET6038']}/reload")
    expect(card.get_by_text("The changes to Desk are not saved yet")).to_be_visible()
    screen.shoot("calibration-kept")
    card.get_by_role("button", name="Calibrate").click()
    until(lambda: desk_duties(demo) == ["ff", "cc", "ff"])
    light.select_option(label="Shelf")
    screen.click("Discard")
    until(lambda: desk_duties(demo) == ["00", "00", "00"])

    light.select_option(label="Desk")
    for value in ("50", "100"):
        green.fill(value)
    card.get_by_role("slider", name="Try it at").fill("99")
    screen.click("Defaults")
    assert not asks_before_unloading(screen)
    screen.click("Cancel")
    expect(green).to_be_hidden()
    expect(card.get_by_text("not saved yet")).to_be_hidden()


def test_the_board_is_checked(demo, open_screen):
    (device,) = (d for d in demo.command("config/device_registry/list") if d["name"] == "ET6038")
    screen = open_screen(f"config/devices/device/{device['id']}", width=360, height=1400)
    row = screen.page.locator("hui-button-entity-row").filter(has_text="Check chip compatibility")
    expect(screen.page.get_by_text("LED self-test")).to_be_visible()
    row.get_by_role("button", name="Press").click()
    until(
        lambda: [n for n in demo.command("persistent_notification/get") if "checked" in n["title"]]
    )
    screen.shoot("phone-device")
    found = diagnostics(demo, "ET6038")["board_check"]["results"]
    assert found["fault_current"]["read"] == {"open": [36], "short": []}
    assert "failed" not in [one["result"] for one in found.values()]
    screen.page.evaluate(
        "document.querySelector('home-assistant').shadowRoot.querySelector('home-assistant-main')"
        ".dispatchEvent(new CustomEvent('hass-show-notifications'))"
    )
    expect(screen.page.get_by_text("Failed: 0")).to_be_visible()
    expect(screen.page.get_by_text("This chip works as the integration expects")).to_be_visible()
    checks = screen.page.locator("persistent-notification-item").get_by_role("listitem")
    expect(checks).to_have_count(7)
    expect(checks.nth(3)).to_contain_text("Shutdown pin could not be tested. SDB is not on a GPIO")
    expect(screen.page.get_by_text("Board report")).to_have_count(0)
    screen.page.set_viewport_size({"width": 390, "height": 900})
    screen.shoot("phone-checked")


def test_the_cards_options_names_and_outputs(demo, open_screen):
    screen = open_screen(width=360, height=1100)
    card = screen.card("ET6038")
    expect(card.get_by_role("heading", name="Simulate a fault")).to_be_visible()
    pin = card.get_by_role("button", name="Output 25: Desk, red")
    pin.click()
    screen.page.wait_for_function(
        "bar => bar.offsetWidth > 0", arg=pin.locator(".level").element_handle()
    )
    (device,) = (d for d in demo.command("config/device_registry/list") if d["name"] == "ET6038")
    demo.command("config/device_registry/update", device_id=device["id"], name_by_user="<b>Hall")
    demo.command("config/entity_registry/update", entity_id="light.desk", name="Table")
    card = screen.card("<b>Hall")
    expect(card.locator(".tile").first).to_contain_text("Table")
    screen.shoot("card-renamed", card)
    dashboard = demo.command("lovelace/config", url_path="etek-board")
    dashboard["views"][0]["sections"][0]["cards"][0] |= {
        "hide_outputs": True,
        "hide_controls": True,
    }
    demo.command("lovelace/config/save", url_path="etek-board", config=dashboard)
    screen = open_screen(width=360, height=1100)
    card = screen.card("<b>Hall")
    expect(card.get_by_role("button")).to_have_count(len(lights(demo, "ET6038")))
    screen.shoot("card-plain", card)
