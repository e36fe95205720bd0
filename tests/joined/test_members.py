"""A joined light's members: dimming, disabling, what core is told, and what a change costs."""

import sys

from homeassistant.components.group import groups_with_entity
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.setup import async_setup_component
import pytest

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.frames import FULL
from tests.support.state_machine import share
from tests.support.strip import DARK, MEMBERS, RED, STRIP, A, B, C, D


def brightnesses(user):
    return [user.attributes(light)["brightness"] for light in (STRIP, *MEMBERS)]


async def test_it_dims_in_proportion(user, strip):
    await user.on([A, B], brightness=64, color_name="red")
    await user.on([C, D], brightness=191, color_name="red")
    await user.on(STRIP, brightness_step_pct=10)
    assert brightnesses(user) == [217, 73, 73, 217, 217]
    expected = [FULL * share(level, 255) for level in (73, 73, 217, 217)]
    assert strip.now[::3] == pytest.approx(expected, abs=0.04)
    for level in (5, 1, 191):
        await user.on(STRIP, brightness=level)
        assert min(brightnesses(user)) >= 1
    assert brightnesses(user) == [191, 64, 64, 191, 191]


async def test_a_members_own_change_or_a_color_makes_new_proportions(user, strip):
    await user.on(A, brightness=50)
    await user.on(B, brightness=200)
    await user.on(STRIP, brightness=100)
    assert brightnesses(user) == [100, 25, 100, 100, 100]
    await user.on(D, brightness=50)
    await user.on(STRIP, brightness=200)
    assert brightnesses(user) == [200, 50, 200, 200, 100]
    await user.on(STRIP, brightness=1)
    await user.on(STRIP, color_name="red")
    await user.on(STRIP, brightness=200)
    assert brightnesses(user) == [200] * 5


@pytest.mark.parametrize("loaded", [True, False])
@pytest.mark.parametrize("what", ["entity", "device"])
async def test_disabling_it_ends_its_alerts(hass, user, strip, what, loaded):
    await user.call("etek_led.show_alert", STRIP, color="blue", alert_id="door")
    await user.call("etek_led.show_alert", D, color="red", alert_id="own", priority=1)
    if not loaded:
        await hass.config_entries.async_unload(strip.entry.entry_id)
    entities = er.async_get(hass)
    if what == "entity":
        entities.async_update_entity(STRIP, disabled_by=er.RegistryEntryDisabler.USER)
    else:
        device_id = entities.async_get(STRIP).device_id
        dr.async_get(hass).async_update_device(device_id, disabled_by=dr.DeviceEntryDisabler.USER)
    await hass.async_block_till_done()
    if not loaded:
        await user.restart()
    await user.call("etek_led.clear_alert", MEMBERS, alert_id="none")  # It waits for a frame.
    assert (strip.shows(DARK * 3 + RED), user.attributes(D)["alerts"]) == (True, ["own"])
    dr.async_get(hass).async_update_device(entities.async_get(STRIP).device_id, disabled_by=None)
    entities.async_update_entity(STRIP, disabled_by=None)
    await user.reload(strip.entry)
    await user.call("etek_led.show_alert", STRIP, color="red")
    assert strip.shows(RED * 4)


async def test_core_knows_its_members(hass, user, strip):
    assert user.attributes(STRIP)["group_entities"] == MEMBERS
    assert await hass.config_entries.async_reload(strip.entries[0].entry_id)
    er.async_get(hass).async_update_entity(B, new_entity_id="light.east")
    await user.remove_subentry(strip.entries[1], "d")
    assert user.attributes(STRIP)["group_entities"] == [A, "light.east", C]
    assert await async_setup_component(hass, "group", {})
    assert groups_with_entity(hass, C) == [STRIP]


async def test_an_action_on_it_while_it_is_not_loaded_is_logged(hass, user, strip, caplog):
    await hass.config_entries.async_unload(strip.entry.entry_id)
    await user.call("etek_led.show_alert", [STRIP, A], color="red")
    assert ("not loaded: light.strip" in caplog.text, strip.shows(RED + DARK * 3)) == (True, True)


async def calls_for(hass, change):
    """Return how many Python functions a change calls on the event loop."""
    count = 0

    def note(_frame, event, _argument):
        nonlocal count
        count += event == "call"

    sys.setprofile(note)
    try:
        await change()
        await hass.async_block_till_done()
    finally:
        sys.setprofile(None)
    return count


async def test_a_change_to_one_member_is_no_more_work_among_128(hass, user, i2c_dev, clock):
    hass.loop.set_debug(False)
    for number in range(4):
        i2c_dev.plug(number, {0x3A: VirtualET6038(6000, clock.now)}, place=f"usb{number}")
        await user.add_chip(bus=f"/dev/i2c-{number}", name=f"Chip {number}", layout="mono")
    lights = sorted(hass.states.async_entity_ids("light"))
    await user.join("Few", few := lights[:4])
    await user.join("Many", many := lights[4:132])

    async def set_icon(light):
        er.async_get(hass).async_update_entity(light, icon="mdi:led-on")

    changes = {
        "icon": set_icon,
        "speed": lambda light: user.call(
            "number.set_value", f"number.{light[6:]}_effect_speed", value=2
        ),
        "brightness": lambda light: user.on(light, brightness=9),
        "alert": lambda light: user.call("etek_led.show_alert", light, alert_id="leak"),
    }
    await user.on(["light.few", "light.many"])
    for name, change in changes.items():
        await change(few[1])  # The first fills caches.
        await change(many[1])
        await hass.async_block_till_done()
        small = await calls_for(hass, lambda change=change: change(few[0]))
        large = await calls_for(hass, lambda change=change: change(many[0]))
        assert large - small < 100, name  # One call for each member would be 124 more.
