"""Changing a light or an indicator disturbs nothing else."""

import asyncio

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import callback
from homeassistant.helpers import device_registry as dr, entity_registry as er
import pytest

from tests.support.digits import reading
from tests.support.frames import FULL
from tests.support.rules import Watch

LIGHT = "light.chip_rgb_1"


@pytest.fixture
def changed(hass):
    """Return a function that tells which entities have changed since it was last asked."""
    entity_ids = []
    hass.bus.async_listen(
        "state_changed", callback(lambda e: entity_ids.append(e.data["entity_id"]))
    )

    def since():
        found = set(entity_ids)
        entity_ids.clear()
        return found

    return since


def device(hass, entity_id):
    return dr.async_get(hass).async_get(er.async_get(hass).async_get(entity_id).device_id)


@pytest.mark.parametrize("address", [0x3A, 0x23])
async def test_no_other_light_notices(hass, user, bus, changed, address):
    entry, leds = await user.add_chip(hex(address), layout="none"), bus.chips[address]
    await user.add_light(entry, "Other", outputs="1-3")
    await user.on("light.other", color_name="orange")
    watch = Watch(bus, leds)
    changed()
    await user.add_light(entry, outputs="4-6")
    await user.on("light.lamp")
    await user.edit_light(entry, "Lamp", name="Desk")
    assert user.attributes("light.lamp")["friendly_name"] == "Desk"
    await user.edit_light(entry, "Desk", kind="cct", outputs="7-8", warm_kelvin=2000)
    told = user.attributes("light.lamp")
    assert (told["supported_color_modes"], told["min_color_temp_kelvin"]) == (["color_temp"], 2000)
    assert "colorloop" not in told["effect_list"]
    assert device(hass, "light.lamp").model.endswith("OUT 7-8")
    lit = [at + leds.first_output for at, ma in enumerate(leds.currents_ma()) if ma]
    assert lit == [1, 2, 7, 8]
    await user.remove_subentry(entry, "Desk")
    assert leds.currents_ma() == watch.before
    watch.assert_still(slice(4 - leds.first_output))
    # The chip's fault sensors list the unchecked outputs, which do change.
    assert {e for e in changed() if "lamp" not in e and "binary_sensor.chip" not in e} == set()
    assert hass.states.get("light.lamp") is None


async def test_a_rename_sends_nothing_and_keeps_the_fade(hass, user, chip, bus, changed, clock):
    await user.on(LIGHT, transition=10)
    changed()
    bus.calls.clear()
    await user.edit_light(chip, "Chip RGB 1", name="Desk", transition_s=1)
    assert changed() == {
        LIGHT,
        "button.chip_rgb_1_identify",
        "binary_sensor.chip_rgb_1_problem",
        "number.chip_rgb_1_effect_speed",
    }
    hass.config_entries.async_update_entry(chip, title="Panel")
    await hass.async_block_till_done()
    assert device(hass, "button.chip_self_test").name == "Panel"
    assert not [entity_id for entity_id in changed() if "rgb" in entity_id]
    assert not bus.calls
    clock.advance(5)
    assert 0.15 < bus.chips[0x3A].currents_ma()[0] / FULL < 0.2


async def test_a_new_light_has_all_its_entities(user, bare_chip, et6038):
    et6038.faults[5] = "open"
    await user.add_light(bare_chip, outputs="4-6")
    await user.call("button.press", "button.chip_self_test")
    assert user.attributes("binary_sensor.lamp_problem")["open_outputs"] == [5]
    await user.edit_light(bare_chip, "Lamp", outputs="7-9")
    assert user.state("binary_sensor.lamp_problem") == "unknown"
    await user.edit_light(bare_chip, "Lamp", outputs="4-6")
    assert user.state("binary_sensor.chip_problem") == "unknown"
    await user.call("button.press", "button.lamp_identify")
    assert all(et6038.currents_ma()[3:6:2])


async def test_the_ground_pin_holds_while_lights_come_and_go(user, bus, et6038):
    entry = await user.add_chip(layout="none", led_current_ma=42.6)
    await user.add_light(entry, outputs="1-21")
    await user.on("light.lamp")
    watch = Watch(bus, et6038)
    await user.edit_light(entry, "Lamp", outputs="16-36")
    await user.add_light(entry, "More", outputs="1-15")
    await user.on("light.more")
    await user.remove_subentry(entry, "More")
    watch.assert_within(42.6)
    assert et6038.currents_ma() == pytest.approx([0] * 15 + [42.6] * 21)


async def test_edits_while_the_chip_is_away(user, chip, et6038, wait):
    await user.on([LIGHT, "light.chip_rgb_2"], color_name="red")
    et6038.set_power(on=False)
    await wait(6)
    await user.remove_subentry(chip, "Chip RGB 2")
    await user.edit_light(chip, "Chip RGB 1", outputs="6-4")
    await user.add_light(chip, outputs="1-3")
    assert (chip.state, user.state("light.lamp")) == (ConfigEntryState.LOADED, "unavailable")
    et6038.set_power(on=True)
    await wait(3)
    assert et6038.currents_ma()[:6] == pytest.approx([0] * 5 + [FULL])
    assert user.state("light.lamp") == "off"


@pytest.mark.parametrize("data", [{}, {"flash": "short", "color_name": "red"}])
@pytest.mark.parametrize("passes", range(4))
async def test_an_action_that_meets_an_edit(user, chip, et6038, clock, caplog, data, passes):
    first, second = (user.subentry_id(chip, f"Chip RGB {number}") for number in (1, 2))
    action = asyncio.ensure_future(user.on([LIGHT, "light.chip_rgb_2"], **data))
    for _ in range(passes):
        await asyncio.sleep(0)
    user.entries.async_remove_subentry(chip, first)
    edited = {"kind": "rgbww", "outputs": [1, 2, 3, 4, 5]}
    user.entries.async_update_subentry(chip, chip.subentries[second], data=edited)
    await action
    await user.off("light.chip_rgb_2")
    clock.advance(2)
    assert not any(et6038.currents_ma())
    assert "Error" not in caplog.text


async def test_a_held_key_outlasts_changes_to_indicators(user, display, et6220, changed, wait):
    await user.write("12")
    await wait(0.1)
    et6220.keys = {1}
    await wait(1)
    changed()
    await (await user.subentry(display, "indicator")).finish(name="Alarm", grid=1, segment=14)
    await user.on("light.alarm")
    assert et6220.words()[0] >> 13 & 1
    await (await user.subentry(display, "indicator", "Alarm")).finish(
        name="Bell", grid=5, segment=1
    )
    assert (et6220.mode, et6220.words()[4], et6220.words()[0] >> 13) == (1, 1, 0)
    assert user.attributes("light.alarm")["friendly_name"] == "Bell"
    await user.remove_subentry(display, "Bell")
    await wait(1)
    assert (et6220.mode, et6220.ram[8], reading(et6220)) == (0, 0, "12  ")
    assert changed() == {"light.alarm"}
    assert user.attributes("event.panel_key_1")["event_type"] == "long_press_start"
    et6220.keys = set()
    await wait(0.1)
    assert changed() == {"event.panel_key_1"}
