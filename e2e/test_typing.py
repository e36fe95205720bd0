"""Quantities typed key by key, in browsers that write numbers differently."""

import json
import re

from playwright.sync_api import expect
import pytest

from .support import until

PAGE = "config/integrations/integration/etek_led"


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
