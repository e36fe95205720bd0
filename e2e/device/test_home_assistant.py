"""The real firmware behind core's real ESPHome integration. The tests follow one user, in order."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
import sqlite3
import time

from playwright.sync_api import expect
import pytest
from zeroconf import ServiceInfo, Zeroconf

from custom_components.etek_led.engine.virtual.et6220 import VirtualTM1628, VirtualTM1638
from demo.instance import HOST, Instance, InstanceError
from e2e.support import assert_clean_log, free_port, until
from tests.support.digits import plain_reading, reading
from tests.support.i2c_dev import Expander

from .bench import PORT, THERMOMETER

LIGHT, KEY, PANEL = "light.hall_rgb_1", "event.panel_key_1", "light.panel_display"
FULL_MA = 42.6 * 7 / 16
EXPECTED = r"is unavailable: no(de)? |The ESPHome device esphome:"
FLOWS = "/api/config/config_entries/flow"


@pytest.fixture(scope="module")
def demo(bench, config_folder):
    """Return a Home Assistant that has a recorder and no chip."""
    instance = Instance(
        config_folder, free_port(), more="recorder: {commit_interval: 0}\nzeroconf:\n"
    )
    instance.link_checkout()
    try:
        instance.start()
        instance.flow("flow", "esphome", host=HOST, port=PORT)
        until(lambda: "esphome" in {a["domain"] for a in instance.request("GET", "/api/services")})
        yield instance
    finally:
        instance.stop()
    assert_clean_log(instance.log, EXPECTED)


def state(demo, entity_id):
    return demo.state(entity_id)["state"]


def issues(demo):
    found = demo.command("repairs/list_issues")["issues"]
    return sorted(issue["translation_key"] for issue in found if issue["domain"] == "etek_led")


def node_id(demo):
    return demo.command("config_entries/get", domain="esphome")[0]["entry_id"]


def rows(demo):
    """Return how many events and states are recorded, but for the recorder's and the sensor's."""
    query = """SELECT
        (SELECT count(*) FROM events JOIN event_types AS kinds USING (event_type_id)
            WHERE kinds.event_type NOT LIKE 'recorder%'),
        (SELECT count(*) FROM states JOIN states_meta AS names USING (metadata_id)
            WHERE names.entity_id NOT LIKE '%warmth')"""
    time.sleep(1)
    with closing(sqlite3.connect(demo.folder / "home-assistant_v2.db")) as database:
        return database.execute(query).fetchone()


def assert_healed(demo, bench):
    """Wait for both chips to follow new commands."""

    def obeys():
        try:
            demo.action("light.turn_on", entity_id=LIGHT, rgb_color=[255, 0, 0], brightness=255)
            demo.action("light.turn_on", entity_id=LIGHT, rgb_color=[0, 0, 255], brightness=255)
            demo.action("text.set_value", entity_id="text.panel_text", value="0")
            demo.action("text.set_value", entity_id="text.panel_text", value="HELP")
        except InstanceError:
            return False
        # Core skips an unavailable entity, which may be back by now with an earlier command.
        blue = demo.state(LIGHT)["attributes"].get("rgb_color") == [0, 0, 255]
        return blue and (state(demo, PANEL), state(demo, "text.panel_text")) == ("on", "HELP")

    until(obeys)
    until(lambda: bench.bus.chips[0x3A].currents_ma()[:3] == pytest.approx([0, 0, FULL_MA]))
    until(lambda: reading(bench.et6220) == "HELP")
    until(lambda: issues(demo) == ["node_unencrypted"])


def test_from_an_announcement_to_first_light(demo, bench, open_screen):
    bench.bus.chips[0x38] = relays = Expander()
    with ThreadPoolExecutor() as pool:  # Playwright keeps an event loop running in this thread.
        pool.submit(announce).result()
    screen = open_screen("config/integrations/dashboard", width=1000, height=1100)
    offer = screen.page.locator("ha-config-flow-card").filter(has_text="Hall bridge (I2C)")
    expect(offer).to_be_visible()
    screen.shoot("remote-discovered")
    offer.get_by_role("button", name="Add").click()
    screen.form("remote-offer", "Look for LED drivers")
    assert {address for address, _ in bench.bus.calls} == {THERMOMETER}
    screen.click("Scan")
    screen.form("remote-no-key", "This device has no encryption key")
    screen.click("Continue")
    screen.form("remote-pick", "These answered on esphome:bridge")
    screen.page.get_by_text("ET6038 · 0x3A").click()
    screen.click("Submit")
    screen.form("remote-chip", "Set up the ET6038")
    screen.type("Name", "Hall")
    screen.click("Submit")
    screen.finish()
    demo.action("light.turn_on", entity_id=LIGHT, rgb_color=[255, 0, 255])
    assert bench.bus.chips[0x3A].currents_ma()[:4] == pytest.approx([FULL_MA, 0, FULL_MA, 0])
    assert not relays.received


def announce():
    """Do what the host platform does not: tell the network of the device."""
    kind = "_esphomelib._tcp.local."
    with Zeroconf(interfaces=[HOST]) as zeroconf:
        zeroconf.register_service(
            ServiceInfo(kind, f"bridge.{kind}", PORT, parsed_addresses=[HOST], server="b.local.")
        )
        time.sleep(2)


def test_a_display_and_its_keys(demo, bench, screen):
    screen.click("Add device")
    screen.click("Set up another instance of Etek LED drivers")
    screen.page.get_by_text("Connect an ET6220 display").click()
    screen.form("remote-transport", "It is not I2C")
    screen.click("Submit")
    screen.form("remote-display", "Choose an ESPHome device")
    screen.click("Submit")
    screen.form("remote-no-key", "This device has no encryption key")
    screen.click("Continue")
    screen.form("remote-display-answered", "The chip answered")
    screen.type("Name", "Panel")
    screen.click("Submit")
    screen.finish()
    assert_healed(demo, bench)
    for keys, event in (({1}, "long_press_start"), (set(), "long_press_end")):
        bench.et6220.keys = keys
        until(lambda event=event: demo.state(KEY)["attributes"]["event_type"] == event)


def test_faults_and_diagnostics(demo, bench):
    bench.bus.chips[0x3A].faults = {5: "open"}
    demo.action("button.press", entity_id="button.hall_self_test")
    assert demo.state("binary_sensor.hall_problem")["attributes"]["open_outputs"] == [5]
    found = demo.request("GET", f"/api/diagnostics/config_entry/{demo.entries()['Hall']}")["data"]
    assert found["read_back_registers"]["00h"] == bench.bus.chips[0x3A].registers[:0x34].hex(" ")


def test_frames_and_polls_leave_no_row_and_share_the_bus(demo, bench):
    demo.flow("flow", "etek_led", next_step_id="manual", bus="Hall bridge", address="23", name="B")
    demo.action("light.turn_on", entity_id=["light.b_rgb_1", "light.hall_rgb_3"], effect="breathe")
    time.sleep(11)  # The first polls judge the LEDs.
    before, frames = rows(demo), len(bench.bus.calls)
    bench.bus.chips[THERMOMETER].celsius = 25
    until(lambda: len(bench.bus.calls) > frames + 600)
    until(lambda: state(demo, "sensor.hall_bridge_warmth") == "25.0")
    assert rows(demo) == before
    assert min(before) > 0


def test_a_killed_device(demo, bench, program):
    bench.kill()
    until(lambda: state(demo, LIGHT) == state(demo, KEY) == "unavailable")
    assert issues(demo) == ["node_unencrypted"]  # Being offline is a repair after five minutes.
    for chip in (bench.bus.chips[0x3A], bench.et6220):
        chip.set_power(on=False)
        chip.set_power(on=True)
    bench.start(program("both"))
    until(lambda: bench.bus.chips[0x3A].currents_ma()[2] == pytest.approx(FULL_MA))
    until(lambda: reading(bench.et6220) == "HELP")
    assert_healed(demo, bench)


def test_a_frozen_device(demo, bench):
    bench.freeze(frozen=True)
    try:
        until(lambda: state(demo, LIGHT) == state(demo, KEY) == "unavailable")
    finally:
        bench.freeze(frozen=False)
    assert_healed(demo, bench)


def test_a_reload_a_new_address_and_a_restart(demo, bench):
    demo.request("POST", f"/api/config/config_entries/entry/{node_id(demo)}/reload")
    assert_healed(demo, bench)
    step = demo.request("POST", FLOWS, json={"handler": "esphome", "entry_id": node_id(demo)})
    moved = demo.request(
        "POST", f"{FLOWS}/{step['flow_id']}", json={"host": "127.0.0.2", "port": PORT}
    )
    assert moved["reason"] == "reconfigure_successful"
    assert_healed(demo, bench)
    demo.stop()
    assert_clean_log(demo.log, EXPECTED)
    demo.start()
    assert state(demo, LIGHT) == state(demo, PANEL) == "on"
    assert_healed(demo, bench)


@pytest.mark.parametrize(
    ("build", "issue"),
    [({"packages": ()}, "no_package"), ({"version": 2}, "node_protocol")],
)
def test_an_update_to_other_firmware_and_back(demo, bench, program, build, issue):
    other = program(issue, **build)
    bench.kill()
    bench.start(other)
    until(lambda: issues(demo) == [issue] * 3 + ["node_unencrypted"])
    bench.kill()
    bench.start(program("both"))
    assert_healed(demo, bench)


def test_a_new_name(demo, bench, program):
    renamed = program("renamed", name="attic")
    bench.kill()
    bench.start(renamed)
    assert_healed(demo, bench)
    found = demo.request("GET", f"/api/diagnostics/config_entry/{demo.entries()['Hall']}")["data"]
    assert found["adapter"]["path"] == "esphome:**REDACTED**"


def test_removed_and_added_again(demo, bench):
    demo.request("DELETE", f"/api/config/config_entries/entry/{node_id(demo)}")
    until(lambda: issues(demo) == ["node_removed"] * 3)
    demo.flow("flow", "esphome", host=HOST, port=PORT)
    assert_healed(demo, bench)


@pytest.mark.parametrize(
    ("hardware", "chip", "digits", "held", "key"),
    [
        ({"board": "led_and_key"}, VirtualTM1638, 8, 24, 8),
        ({"model": "TM1628", "digits": 7, "fitted_keys": "20"}, VirtualTM1628, 7, 20, 20),
    ],
)
def test_a_relative_on_the_same_firmware(demo, bench, hardware, chip, digits, held, key):
    demo.request("DELETE", f"/api/config/config_entries/entry/{demo.entries()['Panel']}")
    bench.fit(chip())
    demo.flow(
        "flow", "etek_led", next_step_id="et6220", transport="esphome", name="Panel", **hardware
    )
    demo.action("text.set_value", entity_id="text.panel_text", value=(text := "87654321"[:digits]))
    assert plain_reading(bench.et6220) == text
    time.sleep(0.5)  # A key fires only once it has been seen to be up.
    bench.et6220.keys = {held}
    entity_id = f"event.panel_key_{key}"
    until(lambda: demo.state(entity_id)["attributes"]["event_type"] == "long_press_start")
