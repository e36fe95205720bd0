"""The manual's recipes for alerts do what it says."""

import shutil

from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
import pytest

from tests.support.digits import reading
from tests.support.frames import FULL, film
from tests.support.repository import ROOT, examples_in

RECIPES = examples_in((ROOT / "docs/alerts.md").read_text())


@pytest.fixture(autouse=True)
async def home(hass, user, bare_chip, tmp_path, later):
    hass.config.config_dir = str(tmp_path)
    shutil.copytree(ROOT / "blueprints", tmp_path / "blueprints")
    await user.add_light(bare_chip, "Ring", outputs="1-24")
    for sensor in ("doorbell", "washer_door", "window"):
        hass.states.async_set(f"binary_sensor.{sensor}", "off")
    assert await async_setup_component(hass, "timer", {"timer": {"washing": {"duration": 80}}})
    assert await async_setup_component(hass, "automation", {"automation": RECIPES})


@pytest.fixture
def sense(hass):
    async def sense(sensor, state):
        hass.states.async_set(f"binary_sensor.{sensor}", state)
        await hass.async_block_till_done()

    return sense


async def test_no_recipe_is_left_out():
    assert [recipe["alias"] for recipe in RECIPES] == [
        "Doorbell",
        "Washing machine",
        "Open window",
        "Dismiss with a key",
    ]


async def test_the_doorbell_goes_over_the_open_window(sense, et6038, clock, later):
    await sense("window", "on")
    window = et6038.currents_ma()
    assert window[:3] == pytest.approx([0, 0.1878 * FULL, FULL], abs=0.02)
    await sense("doorbell", "on")
    assert {round(frame[0], 1) for frame in film(clock, et6038, 1)} == {0, 18.6}
    await later(10)
    assert et6038.currents_ma() == window
    await sense("window", "off")
    assert not any(et6038.currents_ma())


async def test_the_washing_machine(user, sense, et6038, later):
    await user.call("timer.start", "timer.washing")
    await later(40)
    assert [ma > FULL / 2 for ma in et6038.currents_ma()[2:24:3]] == [True] * 4 + [False] * 4
    await later(40)
    assert [bool(ma) for ma in et6038.currents_ma()[:24]] == [False, True, False] * 8
    await sense("washer_door", "on")
    assert (any(et6038.currents_ma()), user.attributes("light.ring")["alerts"]) == (False, [])


async def test_a_key_dismisses_what_shows(hass, user, sense, spi, et6038, et6220, later):
    er.async_get(hass).async_update_entity(
        "button.chip_dismiss_alerts", new_entity_id="button.et6038_dismiss_alerts"
    )
    await user.add_display(name="ET6220")
    await sense("window", "on")
    await user.call("etek_led.show_text", "text.et6220_text", text="HELP", alert_id="help")
    await later(1)
    assert (any(et6038.currents_ma()), reading(et6220)) == (True, "HELP")
    et6220.keys = {3}
    for _ in range(2):
        await later(0.1)
    assert (any(et6038.currents_ma()), reading(et6220)) == (False, "    ")
