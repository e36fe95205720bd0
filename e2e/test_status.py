"""Alerts, count-downs and joined lights, in the demo."""

import re

from playwright.sync_api import expect

from .support import until
from .test_card import tile


def test_the_demo_shows_an_alert_and_a_count_down(demo, open_screen):
    screen = open_screen(height=1300)
    covered, bar = tile(screen, "ET6034A", "RGB 3"), tile(screen, "Bar", "Bar")
    expect(covered).to_have_accessible_name(re.compile("Alerts: automation.open_window$"))
    expect(bar).to_have_accessible_name("Bar, lit, Pixels: 4, Alerts: timer.tea")
    expect(tile(screen, "ET6038", "Desk").locator(".alert")).to_be_hidden()
    until(lambda: demo.state("binary_sensor.et6038_problem")["state"] == "off")
    screen.shoot("whole-board", screen.page.locator("hui-sections-view .wrapper").first)
    demo.action("timer.cancel", entity_id="timer.tea")
    expect(bar.locator(".alert")).to_be_hidden()
    demo.action("script.tea")
    demo.action("timer.change", entity_id="timer.tea", duration=-100)
    expect(bar.locator(".pixel").nth(2)).to_have_css("color", "rgba(0, 0, 0, 0)")
    expect(bar.locator(".pixel").first).not_to_have_css("color", "rgba(0, 0, 0, 0)")

    demo.action("script.doorbell")
    expect(covered.locator(".alert")).to_have_text(re.compile(r"Alert\s\u00d72"))
    screen.page.get_by_role("switch", name=re.compile("Window is open")).press("Space")
    expect(covered.locator(".alert")).to_be_hidden()
    assert demo.state("light.et6034a_rgb_3")["attributes"]["effect"] == "breathe"


def test_the_ring_shows_three_statuses_until_they_are_dismissed(demo, open_screen):
    screen = open_screen(height=1300)
    ring = tile(screen, "ET6038", "Ring")
    demo.action("light.turn_off", entity_id="light.ring")
    expect(ring.locator(".alert")).to_have_text(re.compile(r"Alert\s\u00d73"))
    expect(ring.locator(".pixel").nth(2)).to_have_css("color", re.compile(r"\(255, 0, 0"))
    expect(ring.locator(".pixel").nth(6)).to_have_css("color", "rgba(0, 0, 0, 0)")
    expect(ring.locator(".pixel").nth(7)).to_have_css("color", re.compile(r"\(255, (199|200), 0"))
    screen.page.locator("hui-button-entity-row").filter(has_text="Dismiss").get_by_role(
        "button", name="Press"
    ).click()
    expect(ring.locator(".alert")).to_be_hidden()
    told = demo.state("light.ring")["attributes"]
    assert (told["alerts"], len(told["dismissed_alerts"])) == ([], 3)


def test_joining_lights_of_two_chips(demo, screen, open_screen):
    def add(light):
        picker = screen.page.locator("dialog-data-entry-flow ha-entity-picker").last
        picker.locator("ha-picker-field, ha-button").first.click()
        box = screen.page.locator("ha-picker-combo-box")
        screen.search(light)
        screen.page.wait_for_timeout(600)
        box.locator("ha-combo-box-item").first.click()
        expect(box).to_be_hidden()

    # The demo starts with alerts on these lights, which would cover the progress.
    for chip in ("et6038", "et6034a"):
        demo.action("button.press", entity_id=f"button.{chip}_dismiss_alerts")
    screen.start("Join several lights")
    screen.form("join", "Join lights")
    screen.type("Name", "<i>Halo</i>")
    add("light.ring")
    screen.click("Submit")
    screen.form("join-error", "Choose from 2 to 128 lights")
    for number in range(1, 5):
        add(f"light.et6034a_rgb_{number}")
    screen.shoot("join-filled")
    screen.click("Submit")
    screen.finish()
    halo = "light.i_halo_i"
    members = ["light.ring", *(f"light.et6034a_rgb_{number}" for number in range(1, 5))]
    assert demo.state(halo)["attributes"]["lights"] == members

    screen.row("Halo").get_by_role("button", name="Configure").click()
    screen.form("join-options", "Joined light settings")
    screen.type("Effect speed", "0,5")
    screen.click("Submit")
    screen.finish()
    until(lambda: demo.state("number.i_halo_i_effect_speed")["state"] == "0.5")

    card = {"type": "custom:etek-led-card", "entry_id": demo.entries()["<i>Halo</i>"]}
    demo.command(
        "lovelace/config/save", url_path="etek-board", config={"views": [{"cards": [card]}]}
    )
    demo.action(
        "etek_led.show_progress", entity_id=halo, progress=75, rgb_color="red", brightness=255
    )
    demo.action("etek_led.show_alert", entity_id=members[-1], color="blue", alert_id="<b>x</b>")
    board = open_screen(width=400)
    whole = tile(board, "<i>Halo</i>", "<i>Halo<.i>")
    expect(whole.locator(".pixel").nth(8)).to_have_css("color", "rgb(255, 0, 0)")
    expect(whole.locator(".pixel").nth(9)).to_have_css("color", "rgba(0, 0, 0, 0)")
    expect(whole).to_have_accessible_name(re.compile("Alerts: <b>x<.b>$"))
    board.shoot("joined")
    demo.command("etek_led/virtual/power", entry_id=demo.entries()["ET6034A"], on=False)
    expect(tile(board, "<i>Halo</i>", "RGB 1")).to_contain_text("unavailable")
    board.shoot("joined-lost")


def test_an_alert_for_all_lights_spares_those_that_are_excluded(demo):
    def covered(name):
        return "all" in demo.state(f"light.{name}")["attributes"]["alerts"]

    target = {"entity_id": "all", "alert_id": "all"}
    demo.action("etek_led.show_alert", **target, exclude={"entity_id": "light.desk"})
    assert list(map(covered, ("desk", "shelf", "ring"))) == [False, True, True]
    demo.action("etek_led.clear_alert", **target, exclude={"entity_id": "light.shelf"})
    assert list(map(covered, ("desk", "shelf", "ring"))) == [False, True, False]
    demo.action("etek_led.clear_alert", **target)


def test_a_joined_light_is_excluded_with_its_members_and_spares_one_that_is(demo):
    demo.command("etek_led/virtual/power", entry_id=demo.entries()["ET6034A"], on=True)
    until(lambda: demo.state("light.bar")["state"] != "unavailable")

    def covered():
        lights = ("et6034a_out6", "et6034a_out7", "desk")
        return ["all" in demo.state(f"light.{one}")["attributes"]["alerts"] for one in lights]

    target = {"entity_id": ["light.bar", "light.et6034a_out6", "light.desk"], "alert_id": "all"}
    demo.action("etek_led.show_alert", **target, exclude={"entity_id": "light.bar"})
    assert covered() == [False, False, True]
    demo.action("etek_led.show_alert", **target, exclude={"entity_id": "light.et6034a_out6"})
    assert covered() == [False, True, True]
    demo.action("etek_led.clear_alert", **target)
