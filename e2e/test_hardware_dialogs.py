"""The forms that only hardware leads to, with stand-ins for the kernel's devices."""

from pathlib import Path
import shutil

from playwright.sync_api import expect
import pytest

from .support import until

PI = "bcm2835 (i2c@7e804000) (/dev/i2c-1)"


@pytest.fixture(scope="module")
def config_folder(config_folder):
    source = Path(__file__).with_name("stand_in")
    shutil.copytree(source, config_folder / "custom_components/stand_in")
    return config_folder


@pytest.fixture(scope="module")
def demo(demo):
    demo.flow("flow", "stand_in")
    return demo


def test_a_scan_its_other_find_and_a_move(demo, screen):
    screen.start("Scan an I2C bus")
    screen.form("scan-buses", "Scan a bus")
    screen.choose_bus(PI)
    screen.click("Scan")
    screen.form("pick-among-strangers", "These answered on /dev/i2c-1")
    screen.page.get_by_text("ET6038 · 0x3A").click()
    screen.click("Submit")
    screen.form("chip-et6038", "Set up the ET6038")
    screen.click("Submit")
    screen.finish()

    screen.click("Add")
    screen.form("discovered", "probably an ET6038 at 0x3B")
    screen.finish()

    screen.row("ET6038 0x3A").get_by_role("button", name="Menu").first.click()
    screen.page.get_by_role("menuitem", name="Reconfigure").click()
    screen.form("reconfigure", "Move the chip")
    screen.fill("Address", "3b")
    screen.click("Submit")
    expect(screen.page.get_by_text("Reconfiguration was successful")).to_be_visible()
    screen.finish()
    entries = demo.command("config_entries/get", domain="etek_led")
    (moved,) = (entry["entry_id"] for entry in entries if entry["title"].startswith("ET6038 0x"))
    found = demo.request("GET", f"/api/diagnostics/config_entry/{moved}")
    assert found["data"]["data"]["address"] == 0x3B


@pytest.mark.parametrize(
    ("name", "bus", "address", "title"),
    [
        ("system-bus", "SMBus I801", "3A", "This bus belongs to the computer"),
        ("expander", PI, "38", "This may be a relay board"),
        ("unidentified", PI, "27", "This device is unidentified"),
        ("untestable", "MCP2221", "23", "This adapter cannot look first"),
        ("multiplexer", "FT260", "39", "This bus has a multiplexer"),
    ],
)
def test_a_warning(screen, name, bus, address, title):
    screen.start("Type the address")
    screen.choose_bus(bus)
    screen.fill("Address", address)
    screen.form("manual", "Type an address")
    screen.click("Submit")
    screen.form(name, title)


def test_gpio_lines_start_empty_and_a_held_one_is_named(screen):
    screen.start_display("Three GPIO")
    screen.form("et6220-gpio", "Choose three GPIO")
    for line, number in (("STB", "17"), ("CLK", "27"), ("DIO", "4")):
        expect(screen.page.get_by_role("spinbutton", name=line)).to_have_value("")
        screen.fill(line, number)
    screen.click("Submit")
    screen.form("et6220-gpio-error", "onewire@0")


def test_a_display_that_does_not_answer(screen):
    screen.start_display("SPI")
    screen.form("et6220-spi", "Choose an SPI device")
    screen.click("Submit")
    screen.form("et6220-silent", "The chip did not answer")
    screen.click("Continue")
    screen.form("et6220-write-only", "the keys are turned off")


def test_the_boot_flash_typed_by_hand(screen):
    screen.start_display("SPI")
    screen.page.locator("dialog-data-entry-flow ha-picker-field").click()
    screen.search("10.0")
    screen.page.locator("ha-picker-combo-box").get_by_text("10.0").last.click()
    screen.click("Submit")
    screen.form("et6220-boot-flash", "This is the computer's boot memory")


def test_the_repair_for_a_renamed_adapter(demo, open_screen, config_folder):
    demo.flow("flow", "etek_led", next_step_id="manual", bus="22", address="39", name="Shed")
    entry_id = demo.entries()["Shed"]
    (config_folder / "hardware/sys/bus/i2c/devices/i2c-22/name").write_text("i2c-3-mux (new)")
    demo.request("POST", f"/api/config/config_entries/entry/{entry_id}/reload")
    screen = open_screen("config/repairs")
    issue = "The bus of Shed is now another adapter"
    screen.page.get_by_role("listitem").filter(has_text=issue).click()
    screen.form("repair", "Nothing has been sent there")
    screen.click("Submit")
    screen.form("repair-warning", "Continue only if you know that it is an ET6038")
    screen.click("Continue")
    until(lambda: demo.state("light.shed_rgb_1")["state"] == "off")
    assert not demo.command("repairs/list_issues")["issues"]
