"""The diagnostics that a user downloads."""

import errno
import json

from homeassistant.exceptions import HomeAssistantError
import pytest

from tests.support.diagnostics import download, whole_file
from tests.support.gpio_dev import LINES

MARK, HIDDEN = "zqmark", "**REDACTED**"
LAMP, TEXT = "light.lamp", f"text.{MARK}_text"


async def test_et6038(hass, user, bare_chip, bus, et6038, wait):
    await user.add_light(bare_chip, "<b>Lamp</b>", kind="mono", outputs="1")
    et6038.faults[1], bus.failures = "short", 1
    await user.on("light.b_lamp_b")
    await wait(15)
    et6038.registers[0x11] = 0x77
    found = await download(hass, bare_chip)
    assert [light["title"] for light in found["subentries"].values()] == ["<b>Lamp</b>"]
    assert found["options"]["rext_ohms"] == 6000
    assert found["adapter"]["write_shapes"][0] == "combined"
    assert found["shadow_registers"]["00h"].split()[0x10:0x12] == ["ff", "00"]
    assert found["read_back_registers"]["00h"].split()[0x10:0x12] == ["ff", "77"]
    assert found["faults"] == {"open": {"1": False}, "short": {"1": True}}
    assert found["counters"] == {"bus_errors": 1, "recoveries": 0}
    assert ["40 03"] in [transfer["sent"] for transfer in found["transfers"]]


async def test_a_chip_that_is_away(hass, user, chip, et6038, wait):
    et6038.set_power(on=False)
    assert "no answer" in (await download(hass, chip))["read_back_registers"]
    await wait(5)
    found = await download(hass, chip)
    assert "no answer" in found["error"]
    assert "no answer" in found["transfers"][-1]["error"]
    await user.reload(chip)
    assert "Nothing answers" in (await download(hass, chip))["error"]


async def test_an_et6034a_is_not_read(hass, user, bus):
    entry = await user.add_chip("0x23")
    bus.calls.clear()
    assert ((await download(hass, entry))["read_back_registers"], bus.calls) == ({}, [])


@pytest.fixture
async def marked(hass, user, bus, spi):
    """Return an entry of each type, with the mark wherever a user types but in a light's name."""
    hass.states.async_set(f"person.{MARK}", MARK)
    hass.states.async_set(f"binary_sensor.{MARK}", "on")
    hass.states.async_set(
        f"timer.{MARK}", "paused", {"duration": "0:09:00", "remaining": "0:05:00"}
    )
    chip = await user.add_chip(name=MARK, layout="none")
    await user.add_light(chip, "Lamp", outputs="1-3")
    await user.add_light(chip, "Other", outputs="4-6")
    strip = await user.join("Strip", [LAMP, "light.other"])
    await user.on("light.strip", effect="breathe")
    alert = {"alert_id": MARK, "while_on": f"binary_sensor.{MARK}", "effect": "blink"}
    await user.call("etek_led.show_alert", "light.strip", **alert)
    await user.call("etek_led.show_countdown", LAMP, timer=f"timer.{MARK}")
    display = await user.add_display(name=MARK)
    await (await user.subentry(display, "indicator")).finish(name="Bell")
    await user.set_options(display, source_entity=f"person.{MARK}", more_entities=[f"zone.{MARK}"])
    await user.write(MARK, TEXT)
    await user.call("etek_led.show_alert", "light.bell", **alert)
    await user.call("button.press", f"button.{MARK}_dismiss_alerts_2")
    await user.call("etek_led.show_text", TEXT, text=MARK, alert_id=MARK)
    await user.call("etek_led.show_text", TEXT, text=MARK)
    assert user.attributes("light.bell")["dismissed_alerts"] == [MARK]
    return chip, strip, display


@pytest.mark.parametrize("health", ["sound", "failing", "not loaded"])
async def test_nothing_typed_is_in_the_file(
    hass, hass_client, user, marked, bus, spi, wait, health
):
    if health != "sound":
        bus.plugged = spi.plugged = False
        bus.open_errno = spi.open_errno = errno.EACCES
        await wait(6)
    for entry in marked:
        if health == "not loaded":
            await user.reload(entry)
        text = await whole_file(hass, hass_client, entry)
        assert MARK not in text.lower()
        assert (json.loads(text)["data"]["error"] is None) is (health == "sound")


async def test_what_a_report_needs_stays(hass, marked):
    chip, strip, display = [await download(hass, entry) for entry in marked]
    alerts = next(iter(chip["alerts"].values()))
    assert {(a["alert_id"], a["timer"], a["state"]["effect"]) for a in alerts} == {
        (HIDDEN, None, "blink"),
        (HIDDEN, HIDDEN, None),
    }
    assert {light["effect"] for light in chip["lights"].values()} == {"breathe"}
    assert (strip["title"], strip["effect"], strip["alerts"]) == ("Strip", "breathe", [HIDDEN] * 2)
    assert strip["data"] == marked[1].data
    assert (display["display"]["source"], display["display"]["text"]) == ("entity", HIDDEN)
    assert [one["title"] for one in display["subentries"].values()] == ["Bell"]


async def test_every_setting_and_the_wiring_stay(hass, user, chip, spi, wired):
    """Fails for a new setting that is a text, until diagnostics.py has a rule for it."""
    await user.set_options(chip, sdb_line=5)
    entries = [
        chip,
        await user.add_chip("0x23", name="Second"),
        await user.add_chip(bus="virtual", name="Third"),
        await user.add_display(),
        await user.add_display("gpio", "Wired", **LINES),
        await user.add_display("virtual", "Board", board="led_and_key"),
    ]
    for entry in entries:
        await user.set_options(entry)
        found = await download(hass, entry)
        assert (found["data"], found["title"]) == (entry.data, HIDDEN)
        kept = [found[key] for key in ("options", "subentries", "adapter", "transfers")]
        assert HIDDEN not in json.dumps(kept)


@pytest.mark.parametrize("raw", [False, True])
async def test_no_byte_or_number_spells_the_digits(hass, user, display, wait, raw):
    found = []
    for digits, segments in (("1717", [[2, 3]]), ("7171", [[1, 2, 3]])):
        await user.write(digits)
        if raw:
            await user.call("etek_led.set_segments", "text.panel_text", segments=segments)
        await user.reload(display)
        await user.call("button.press", "button.panel_check_this_board")
        found.append(await download(hass, display))
        found[-1]["transfers"] = {one["sent"][0] for one in found[-1]["transfers"]}
        del found[-1]["board_check"]["time"]
    assert found[0] == found[1]
    assert {"c0" + " xx" * 14, "8f"} <= found[0]["transfers"]
    assert found[0]["board_check"]["results"]["key_data"]["reads"][0] == "41 41 41"


async def test_the_transfers_do_not_tell_which_keys_were_pressed(hass, display, et6220, wait):
    for keys in ({3}, set(), {1}, set()):
        et6220.keys = keys
        await wait(0.1)
    readings = [one["received"] for one in (await download(hass, display))["transfers"]]
    assert [reading for reading in readings if reading][-4:] == ["xx xx xx", "41 41 41"] * 2


async def test_an_error_keeps_its_bus_and_the_kernels_words(hass, user, chip, bus, et6038, wait):
    def fail(*_):
        raise OSError(errno.EPROTO, "")

    bus.before_transfer = fail
    await wait(6)
    error = "bus error (bus /dev/i2c-1, error Protocol error)"
    assert (await download(hass, chip))["error"] == error
    await user.reload(chip)
    error = "/dev/i2c-1 reported an error: Protocol error"
    assert (await download(hass, chip))["error"] == error


async def test_an_unexpected_error_keeps_only_its_class(hass, user, chip, bus):
    def fail(*_):
        raise ValueError(f"{MARK}, {MARK} {MARK}, bus {MARK}, error {MARK}")

    bus.before_transfer = fail
    with pytest.raises(HomeAssistantError, match=MARK):
        await user.on("light.chip_rgb_1")
    for _ in range(2):
        found = await download(hass, chip)
        assert (MARK in json.dumps(found), "ValueError" in found["error"]) == (False, True)
        await user.reload(chip)


@pytest.mark.parametrize("later", [MARK, [MARK], {"text": MARK}, {f"person.{MARK}": 1}, {MARK}])
async def test_a_field_that_is_added_later_is_private(hass, marked, monkeypatch, later):
    async def more():
        return {"later": later, "error": f"{MARK}!", "count": 3}

    for entry in marked:
        monkeypatch.setattr(entry.runtime_data, "async_get_diagnostics", more)
        found = await download(hass, entry)
        assert (MARK in json.dumps(found), "later" in found, found["count"]) == (False, True, 3)
