"""Every form that the virtual board can reach, through the real dialogs."""

import json
import re

from playwright.sync_api import expect

from .support import until

VIRTUAL = "Virtual board (virtual)"  # Whatever buses this computer has, they are left alone.
PHONE = {"width": 390, "height": 760}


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


def test_errors_stand_once_at_their_fields(demo, screen):
    page, dialog = screen.page, screen.page.locator("dialog-data-entry-flow")
    title, alerts = dialog.locator(".dialog-title"), dialog.locator("ha-alert")
    ring = demo.command("config/entity_registry/get", entity_id="light.ring")
    demo.command("config/device_registry/update", device_id=ring["device_id"], name_by_user="Halo")
    desk = page.locator("ha-config-sub-entry-row").filter(has_text="Desk")
    desk.get_by_role("button", name="Edit light").click()
    screen.fill("Name", " ")
    screen.fill("Outputs", "1-3")
    dialog.get_by_text("Dimming and effects").click()
    screen.fill("Gamma", "<b>9</b>")
    screen.click("Submit")
    expect(alerts).to_contain_text(["Type a name", "in use by “Halo”", "“<b>9</b>” is not"])
    expect(title).to_have_text("Edit the light ⚠ Name")
    screen.shoot("errors-wide", dialog.locator("dialog").first)

    page.set_viewport_size(PHONE)
    screen.fill("Name", "Desk")
    screen.fill("Outputs", "27-25")
    screen.fill("Gamma", "9")
    dialog.get_by_text("White balance").scroll_into_view_if_needed()
    screen.click("Submit")
    expect(title).to_have_text("Edit the light ⚠ Gamma")
    expect(dialog.get_by_text("“9” is out of range")).to_have_count(1)
    for part in (alerts, screen.box("Gamma")):
        expect(part).to_be_in_viewport(ratio=1)
    screen.shoot("errors-phone")
    dialog.locator("ha-switch").click()
    expect(screen.box("Outputs")).to_have_value("27-25")
    expect(dialog.get_by_text("Cold and warm white", exact=True)).to_be_hidden()
    screen.fill("Gamma", "2")
    screen.click("Submit")
    screen.finish()
    found = demo.request("GET", f"/api/diagnostics/config_entry/{demo.entries()['ET6038']}")
    (light,) = (one for one in found["data"]["subentries"].values() if one["title"] == "Desk")
    assert (light["outputs"], light["gamma"]) == ([27, 26, 25], 2)


def test_an_et6220(demo, screen):
    remove(demo, "ET6220")
    screen.start_display("The virtual")
    screen.form("et6220-virtual", "The chip answered")
    screen.fill("Digits", "7")
    screen.click("Submit")
    screen.form("et6220-error", "6 digits at most")
    screen.fill("Digits", "3")
    screen.page.locator("ha-selector-boolean").filter(has_text="Try these").locator(
        "ha-switch"
    ).click()
    screen.click("Submit")
    expect(screen.page.get_by_text("should now show 123,")).to_be_visible()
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
