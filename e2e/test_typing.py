"""Quantities typed key by key, in browsers of several languages, and the actions' forms."""

import json
import re

from playwright.sync_api import expect
import pytest

from .support import until

PAGE = "config/integrations/integration/etek_led"
PHONE = {"width": 390, "height": 1500}

_BOXES = """function read(node) {
  if (node.matches("input:not([type=checkbox])")) return [node.value || node.placeholder];
  if (node.matches(".cm-content")) return [node.innerText.split(/\\s+/).join(" ").trim()];
  return [...(node.shadowRoot?.children ?? []), ...node.children].flatMap(read).filter(Boolean);
}"""
# Each action, with the fields of an older automation and what the form's boxes must show of them.
OLDER = [
    ("show_alert", {"color": "orange", "duration": 10, "priority": 80}, "orange|0|00|10|000|80"),
    (
        "show_alert",
        {"color": [255, 0, 0, 9], "duration": 2.5, "pixels": [1, 2], "brightness": 128},
        "- 255 - 0 - 0 - 9|0|00|02|500|1,2|128",
    ),
    ("show_alert", {"color": False, "duration": "2,5"}, "false|2,5"),
    ("show_countdown", {"duration": {"days": 2, "minutes": 5}}, "48|05|00|000"),
    ("show_countdown", {"duration": "{{ 5 }}"}, "{{ 5 }}"),
    ("set_pixels", {"colors": ["red", "blue"], "transition": "5 min"}, "- red - blue|5 min"),
    ("set_pixels", {"colors": {"1-3": "red"}, "transition": "00:01:30"}, "1-3: red|00:01:30"),
    ("show_progress", {"progress": 0, "rgb_color": [0, 255, 0]}, "0|#00ff00"),
]


@pytest.fixture(params=["en-US", "de-DE"])
def screen(open_screen, request):
    """Return the integration's page, on a screen too low for its forms."""
    return open_screen(PAGE, width=1000, height=700, locale=request.param)


def stored(demo):
    path = f"/api/diagnostics/config_entry/{demo.entries()['ET6038']}"
    return demo.request("GET", path)["data"]


def dialog_of(screen):
    return screen.page.locator("dialog-data-entry-flow")


def submit(screen):
    dialog_of(screen).get_by_role("button", name=re.compile("^(Submit|OK|Absenden)$")).click()


def done(screen):
    last = re.compile("^(Finish|Close|Fertig|Schließen)$")
    dialog_of(screen).get_by_role("button", name=last).last.click()
    expect(dialog_of(screen).locator("dialog")).to_be_hidden()


def assert_in_sight(screen, text, name):
    screen.shoot(f"typing-{name}-{screen.page.evaluate('navigator.language')}")
    expect(dialog_of(screen).get_by_text(text).first).to_be_in_viewport()


def test_a_chips_settings(demo, screen):
    gear = re.compile("^(Configure|Konfigurieren)$")
    screen.row("ET6038").get_by_role("button", name=gear).first.click()
    screen.type("Resistor on the REXT pin", "49k9")
    screen.type("LED current limit", "2,5")
    screen.type("Current budget", "1,000")
    submit(screen)
    assert_in_sight(screen, "Current budget: “1,000” could mean 1 mA or 1000 mA", "ambiguous")
    expect(screen.box("LED current limit")).to_have_value("2,5")
    screen.type("Current budget", "1A")
    submit(screen)
    done(screen)
    options = stored(demo)["options"]
    assert [options[key] for key in ("rext_ohms", "led_current_ma", "budget_ma")] == [
        49_900,
        2.5,
        1000,
    ]
    demo.flow(
        "options/flow", demo.entries()["ET6038"], rext_ohms=6000, led_current_ma=20, budget_ma=0
    )


def test_a_light_and_its_folded_sections(demo, screen):
    screen.row("ET6038").first.wait_for()
    desk = screen.page.locator("ha-config-sub-entry-row").filter(has_text="Desk")
    desk.get_by_role("button", name="Edit light").click()
    dialog_of(screen).get_by_text("Dimming and effects").click()
    expect(screen.box("Lowest brightness")).to_have_value("0")
    screen.type("Default transition", "500ms")
    screen.type("Effect speed", "0,5")
    screen.type("Gamma", "2,4 V")
    dialog_of(screen).get_by_text("Dimming and effects").click()
    dialog_of(screen).get_by_text("White balance").click()
    screen.type("Blue", "80,5 %")
    submit(screen)
    assert_in_sight(screen, "Gamma: “2,4 V” has a unit that does not fit here", "folded")
    screen.type("Gamma", "2,4")
    submit(screen)
    done(screen)
    (light,) = (part for part in stored(demo)["subentries"].values() if part["title"] == "Desk")
    keys = ("transition_s", "effect_speed", "gamma", "balance_blue", "min_brightness")
    assert [light[key] for key in keys] == [0.5, 0.5, 2.4, 80.5, 0]


def test_an_actions_form(demo, open_screen):
    screen = open_screen("config/tools/action")
    last_used = {"action": "etek_led.show_progress", "target": {"entity_id": "light.ring"}}
    key, value = "panel-dev-action-state-service-data", json.dumps(last_used | {"data": {}})
    screen.page.add_init_script(f"localStorage.setItem({key!r}, {value!r})")
    screen.page.get_by_role("button", name="Perform action").wait_for()
    screen.page.reload()
    progress = screen.page.locator("ha-settings-row").filter(has_text="How much of the ring")
    progress.get_by_role("textbox").press_sequentially("12,5", delay=20)
    screen.click("Perform action")
    until(lambda: 12.5 in [light["progress"] for light in stored(demo)["lights"].values()])


def open_form(screen, action, entity_id):
    """Open an action's form in the tool, as it is when the action has just been chosen."""
    chosen = json.dumps({"action": f"etek_led.{action}", "target": {"entity_id": entity_id}})
    screen.page.get_by_role("button", name="Perform action").wait_for()
    screen.page.evaluate(f"localStorage['panel-dev-action-state-service-data'] = {chosen!r}")
    screen.page.reload()


def row_of(screen, text):
    return screen.page.locator("ha-settings-row").filter(has_text=text)


def choose(row, choice):
    row.locator("ha-button-toggle-group").get_by_text(choice, exact=True).click()


def assert_fits_a_phone(screen, name):
    size = screen.page.viewport_size
    screen.page.set_viewport_size(PHONE)
    screen.shoot(f"action-{name}-phone")
    form, picker = (
        screen.page.locator(part).bounding_box()
        for part in ("ha-service-control", ".time-input-wrap")
    )
    assert picker["x"] + picker["width"] <= form["x"] + form["width"]
    screen.page.set_viewport_size(size)


def test_older_automations_open_with_their_values(demo, open_screen):
    path = "/api/config/automation/config/older"
    actions = [
        {"action": f"etek_led.{action}", "target": {"entity_id": "light.ring"}, "data": data}
        for action, data, _ in OLDER
    ]
    demo.request("POST", path, json={"alias": "Older", "triggers": [], "actions": actions})
    screen = open_screen("config/automation/edit/older", height=1500)
    form = screen.page.locator("ha-service-control")
    for number, (_, _, shown) in enumerate(OLDER):
        row = screen.page.locator("ha-automation-action-row ha-automation-row").nth(number)
        row.click(position={"x": 200, "y": 15})
        until(lambda shown=shown: "|".join(form.evaluate(_BOXES)) == shown)
    screen.page.set_viewport_size(PHONE)
    screen.shoot("action-older-phone")
    editor = screen.page.locator("ha-automation-editor")
    assert editor.evaluate("editor => editor.config.actions") == actions


def test_pixels_from_pickers_and_from_text(demo, open_screen):
    def shows(pattern):
        screen.click("Perform action")
        until(lambda: demo.state("light.ring")["attributes"]["effect"].startswith(pattern))

    screen = open_screen("config/tools/action", height=1200)
    open_form(screen, "set_pixels", "light.ring")
    colors, dialog = row_of(screen, "The colors repeat"), screen.page.locator("dialog-form")
    for picked in (None, "#0000ff"):
        colors.get_by_role("button", name="Add").click()
        expect(dialog.locator("input[type=color]")).to_have_value("#ffffff")
        if picked:
            dialog.locator("input[type=color]").fill(picked)
            dialog.get_by_role("textbox", name="Pixels").press_sequentially("3-4")
            screen.shoot("action-picker")
        dialog.get_by_role("button", name="Add").click()
        expect(dialog.locator("input[type=color]")).to_have_count(0)
    shows("pixels ff0000 ffffff 0000ff 0000ff ff0000 ffffff")
    assert_fits_a_phone(screen, "pickers")
    choose(colors, "Text")
    colors.get_by_role("textbox").press_sequentially("red, blue")
    shows("pixels ff0000 0000ff ff0000")


def test_an_alerts_form_and_its_errors(demo, open_screen):
    screen = open_screen("config/tools/action", height=1500)
    open_form(screen, "show_alert", "light.desk")
    duration, error = row_of(screen, "Up to 31 days"), screen.page.locator("ha-alert")
    section = screen.page.get_by_role("button", name="Additional options")
    expect(section).to_have_attribute("aria-expanded", "false")
    expect(screen.page.locator("ha-service-section-icon ha-icon")).to_have_js_property(
        "icon", "mdi:tune"
    )
    duration.locator("ha-checkbox").click()
    duration.locator("input[name=hours]").click()
    screen.page.keyboard.type("745\t")
    screen.click("Perform action")
    expect(error).to_have_text(re.compile(r"^\s*duration: .* is out of range\. .* s\.\s*$"))
    assert_fits_a_phone(screen, "error")
    duration.locator("input[name=hours]").click()
    screen.page.keyboard.type("744\t")
    brightness = row_of(screen, "or else full")
    brightness.locator("ha-checkbox").click()
    brightness.get_by_role("spinbutton").fill("40")
    screen.click("Perform action")
    until(lambda: demo.state("light.desk")["attributes"].get("alerts"))
    demo.action("etek_led.clear_alert", entity_id="light.desk")


def test_effects_have_icons(demo, open_screen):
    demo.action("light.turn_on", entity_id="light.ring", effect="fire")
    screen = open_screen("etek-board?more-info-entity-id=light.ring", width=390, height=900)
    screen.page.locator("ha-more-info-dialog ha-control-select-menu").click()
    for effect, icon in (("Fire", "mdi:fire"), ("Comet", "mdi:meteor")):
        item = screen.page.locator("ha-dropdown-item").filter(has_text=effect)
        expect(item.locator("ha-icon")).to_have_js_property("icon", icon)
    screen.shoot("action-effect-icons-phone")
