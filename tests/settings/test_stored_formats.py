"""What each release stored must open whole. The files in fixtures/ are never edited."""

import json
from pathlib import Path

from homeassistant.setup import async_setup_component
import pytest

from custom_components.etek_led.engine.virtual.et6220 import Pins, VirtualET6220
from tests.support.card import Viewer
from tests.support.digits import reading
from tests.support.stored import FOLDER, load

FIXTURES = sorted(FOLDER.glob("*.json"))


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: path.stem)
async def test_it_opens(hass, hass_storage, user, bus, gpio, spi, et6220, caplog, path):
    stored, matrix = json.loads(path.read_text()), VirtualET6220()
    gpio.wired.append((Pins(matrix), (17, 27, 22)))
    await load(hass, hass_storage, caplog, stored)
    desk, ring, white = [0, 0.4 / 2, 0], [1, 0, 0, 0, 0, 1], [0.5, 0.5]
    expected = [18.6375 * share for share in desk + ring + white]
    assert bus.chips[0x3A].currents_ma()[:11] == pytest.approx(expected, abs=0.02)
    assert (bus.chips[0x3A].registers[0x00], gpio.owners[4]) == (0x05, "etek_led")
    assert user.attributes("binary_sensor.ring_problem")["open_outputs"] == [5]
    assert bus.chips[0x23].currents_ma()[:4] == pytest.approx([12.625, 12.625, 0, 0])
    assert user.attributes("light.candle")["effect"] == "candle"
    assert (reading(et6220), et6220.level, user.state("light.alarm")) == ("432.1", 2, "on")
    assert matrix.words() == [1, 2, 4, 0, 0, 0, 0]


@pytest.mark.parametrize("path", sorted(FOLDER.glob("alerts/*.json")), ids=lambda path: path.stem)
async def test_alerts_and_a_joined_light_open(
    hass, hass_storage, user, bus, et6038, caplog, freezer, later, path
):
    freezer.tick(450)  # Since a count-down and a sunrise of 900 s each began.
    await load(hass, hass_storage, caplog, json.loads(path.read_text()))
    shares = [0, 0, 1, 1, 0.1842, 0, 0, 1]
    assert et6038.currents_ma()[:8] == pytest.approx([18.6375 * s for s in shares], abs=0.02)
    assert user.attributes("light.sign")["alerts"] == ["window", "mail"]
    told = user.attributes("light.bar")
    assert (told["effect"], told["alerts"]) == ("wipe", ["countdown"])
    assert user.state("number.bar_effect_speed") == "0.5"


@pytest.mark.parametrize("path", sorted(FOLDER.glob("fades/*.json")), ids=lambda path: path.stem)
async def test_a_fade_a_bound_alert_and_two_colons_open(
    hass, hass_storage, user, bus, spi, et6038, caplog, freezer, later, path
):
    freezer.tick(450)  # Since a fade of 900 s began.
    hass.states.async_set("binary_sensor.door", "on")
    await load(hass, hass_storage, caplog, json.loads(path.read_text()))
    assert "newer" not in caplog.text
    assert et6038.currents_ma()[:3] == pytest.approx([18.6375 * 0.1842, 0, 0], abs=0.02)
    told = user.attributes("light.sign")
    assert (told["alerts"], told["color_temp_kelvin"]) == (["door"], 2200)
    hass.states.async_set("binary_sensor.door", "off")
    await later()
    assert user.attributes("light.sign")["alerts"] == []
    (panel,) = (entry for entry in user.entries.async_entries("etek_led") if entry.title == "Panel")
    assert (await user.options(panel)).shown("second_colon_after") == 3


@pytest.mark.parametrize("path", sorted(FOLDER.glob("statuses/*.json")), ids=lambda path: path.stem)
async def test_pixels_a_dismissal_a_limit_and_messages_open(
    hass, hass_storage, user, bus, spi, et6038, et6220, caplog, freezer, later, path
):
    freezer.tick(450)  # Since a count-down and a message of 900 s each began.
    hass.states.async_set("binary_sensor.door", "on")
    await load(hass, hass_storage, caplog, json.loads(path.read_text()))
    assert "newer" not in caplog.text
    shares = [0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0]
    assert et6038.currents_ma()[:12] == pytest.approx([1.86375 * s for s in shares], abs=0.02)
    assert user.attributes("light.left")["dismissed_alerts"] == ["door"]
    assert (reading(et6220), et6220.words()[1]) == ("2   ", 0x2000)
    await later(451)
    assert reading(et6220) == "1   "
    (panel,) = (entry for entry in user.entries.async_entries("etek_led") if entry.title == "Panel")
    assert (await user.options(panel)).shown("captions") == "In"


async def test_what_0_3_0_stored_opens(
    hass, hass_storage, user, bus, spi, et6038, et6220, caplog, freezer, later, hass_ws_client
):
    freezer.tick(450)  # Since an alert, a fade and a message of 900 s each began.
    hass.states.async_set("binary_sensor.door", "on")
    doorbell = {"alias": "Doorbell", "triggers": [], "actions": []}
    assert await async_setup_component(hass, "automation", {"automation": doorbell})
    stored = json.loads((FOLDER / "0.3.0/entries_1.1_state_1.json").read_text())
    await load(hass, hass_storage, caplog, stored)
    assert "newer" not in caplog.text
    shares = [0, 1, 0, 0, 1, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0.1842]
    assert et6038.currents_ma()[:15] == pytest.approx([1.86375 * s for s in shares], abs=0.02)
    assert user.attributes("light.left")["dismissed_alerts"] == ["door"]
    assert (reading(et6220), et6220.words()[1]) == ("2   ", 0x2000)
    viewer = Viewer(hass, await hass_ws_client(hass))
    await viewer.ask("etek_led/alerts/subscribe", entity_id="light.pair")
    (alert,) = (await viewer.look("list"))["alerts"]
    assert (alert["name"], alert["left_s"]) == ("Doorbell", 450)
    await later(451)
    assert reading(et6220) == "07.15"
    # The blueprints are on record as delivered, so their absence is the user's doing.
    assert not Path(hass.config.path("blueprints/automation/etek_led/status_light.yaml")).exists()
