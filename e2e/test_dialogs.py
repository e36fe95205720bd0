"""Every form that the virtual board can reach, through the real dialogs."""

import json
import re

from playwright.sync_api import expect

from .support import until

VIRTUAL = "Virtual board (virtual)"  # Whatever buses this computer has, they are left alone.


def remove(demo, title):
    demo.request("DELETE", f"/api/config/config_entries/entry/{demo.entries()[title]}")


def test_scan_then_add_and_edit_a_light(demo, screen, open_screen):
    old_id = demo.entries()["ET6034A"]
    remove(demo, "ET6034A")
    screen.start("Scan an I2C bus")
    screen.form("scan", re.compile("No I2C bus|no device file|Scan a bus"))
    screen.choose_bus(VIRTUAL)
    screen.page.get_by_role("button", name=re.compile("^(Submit|Scan)$")).click()
    screen.form("pick", "Choose a chip")
    screen.click("Submit")
    screen.form("chip", "Set up the ET6034A")
    screen.fill("Name", "Found")
    screen.fill("Resistor on the REXT pin", "1.24")
    screen.click("Submit")
    screen.form("chip-error", "1.24 Ω is out of range")
    screen.fill("Resistor on the REXT pin", "1240")
    screen.fill("LED current limit", "35")
    screen.click("Submit")
    screen.form("current-lowered", "The current will be lower")
    screen.click("Continue")
    screen.finish()
    entry_id = demo.entries()["Found"]
    for part in demo.command("config_entries/subentries/list", entry_id=entry_id)[1:]:
        demo.command(
            "config_entries/subentries/delete", entry_id=entry_id, subentry_id=part["subentry_id"]
        )

    screen.click("Add light")
    screen.page.locator("dialog-pick-config-entry").get_by_role("listitem").filter(
        has_text="Found"
    ).click()
    screen.form("light", "Add a light")
    screen.fill("Name", "<i>Porch</i>")
    screen.fill("Outputs", "2-4")
    screen.click("Submit")
    screen.form("light-error", "Output 2 is in use by “Found RGB 1”")
    screen.fill("Outputs", "3-5")
    screen.click("Submit")
    screen.finish()
    porch = screen.page.locator("ha-config-sub-entry-row").filter(has_text="Porch")
    porch.get_by_role("button", name="Edit light").click()
    screen.form("light-edit", "Edit the light")
    screen.fill("Outputs", "3-11")
    screen.click("Submit")
    screen.finish()

    dashboard = demo.command("lovelace/config", url_path="etek-board")
    board = open_screen()
    expect(board.page.locator("etek-led-card").last).to_contain_text("has been removed")
    dashboard = json.loads(json.dumps(dashboard).replace(old_id, entry_id))
    demo.command("lovelace/config/save", url_path="etek-board", config=dashboard)
    board = open_screen()
    expect(board.card("Found").locator(".tile").last).to_have_text("<i>Porch</i>OUT 3\u201311")


def test_manual_and_the_settings(demo, screen):
    screen.start("Type the address")
    screen.choose_bus(VIRTUAL)
    screen.fill("Address", "74H")
    screen.click("Submit")
    screen.form("manual-error", "already set up")
    screen.finish()
    screen.row("ET6038").get_by_role("button", name="Configure").first.click()
    screen.form("et6038-settings", "Chip settings")
    screen.fill("Current budget", "100")
    screen.click("Submit")
    screen.finish()
    until(
        lambda: (
            0
            < float(
                demo.state("sensor.et6038_estimated_current")["state"].replace("unavailable", "0")
            )
            <= 100
        )
    )


def test_an_et6220(demo, screen):
    remove(demo, "ET6220")
    screen.start_display("The virtual")
    screen.form("et6220-virtual", "The chip answered")
    screen.fill("Digits", "7")
    screen.click("Submit")
    screen.form("et6220-error", "6 digits at most")
    screen.fill("Digits", "4")
    screen.click("Submit")
    screen.finish()
    screen.row("ET6220").get_by_role("button", name="Configure").first.click()
    screen.form("et6220-settings", "Display settings")
    screen.finish()
    screen.click("Add indicator")
    screen.form("indicator", "Add an indicator")
    screen.click("Submit")
    screen.finish()
    screen.page.get_by_role("button", name="Edit indicator").click()
    screen.form("indicator-edit", "Edit the indicator")
    screen.finish()
    screen.shoot("integration")
    assert demo.state("light.et6220_indicator_1")["state"] == "off"
