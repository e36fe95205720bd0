"""What a device does to its chips when the calls stop, and what differs by its firmware."""

from homeassistant.config_entries import ConfigEntryDisabler
import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from tests.support.digits import reading
from tests.support.i2c_dev import Expander
from tests.support.node import FIRMWARE
from tests.support.rules import Watch

from .conftest import BUS, old_firmware

LIGHT, PANEL, CONTENT = "light.chip_rgb_1", "light.panel_display", "select.panel_content"


async def show(user, content):
    await user.call("select.select_option", CONTENT, option=content)


@pytest.mark.parametrize("address", ["0x3A", "0x23"])
@pytest.mark.parametrize("loss", ["disconnect", "stall"])
async def test_a_chip_that_is_off_at_stop_goes_dark_and_comes_back(user, node, wait, address, loss):
    entry, leds = await user.add_chip(address, BUS), node.bus.chips[int(address, 16)]
    await user.set_options(entry, at_stop="off")
    await user.on(LIGHT, brightness=200)
    await user.on("light.chip_rgb_2", effect="colorloop")
    await wait(1)
    lit, watch = leds.currents_ma()[:3], Watch(node.bus, leds)
    node.disconnect() if loss == "disconnect" else node.stall(16)
    await wait(12)
    assert leds.currents_ma()[:3] == lit
    await wait(2)
    assert not any(leds.currents_ma())
    node.connect()
    await wait(8)
    assert (leds.currents_ma()[:3], user.state(LIGHT)) == (lit, "on")
    assert watch.highest[:3] == lit


@pytest.mark.parametrize("poll_s", [5, 60])
async def test_it_stays_lit_while_all_is_well(user, node, chip, et6038, wait, poll_s):
    await user.set_options(chip, at_stop="off", poll_interval_s=poll_s)
    await user.on(LIGHT)
    watch = Watch(node.bus, et6038)
    await wait(70)
    await user.reload(chip)
    await wait(30)
    watch.assert_still()


@pytest.mark.parametrize("earlier", ["keep", "off"])
async def test_a_chip_that_keeps_its_picture_does_so(user, node, chip, et6038, wait, earlier):
    await user.set_options(chip, at_stop=earlier)
    await user.set_options(chip, at_stop="keep")
    await user.on(LIGHT)
    watch = Watch(node.bus, et6038)
    node.disconnect()
    await wait(200)
    watch.assert_still()


@pytest.mark.parametrize("end", ["remove", "disable", "stop"])
async def test_nothing_is_left_for_a_chip_that_was_let_go(user, node, chip, wait, end):
    await user.set_options(chip, at_stop="off")
    if end == "remove":
        await user.entries.async_remove(chip.entry_id)
    elif end == "disable":
        await user.entries.async_set_disabled_by(chip.entry_id, ConfigEntryDisabler.USER)
    else:
        await user.stop()
    node.bus.calls.clear()
    await wait(20)
    assert node.bus.calls == []


async def test_nothing_is_left_for_a_chip_that_was_removed_while_away(user, node, chip, wait):
    await user.set_options(chip, at_stop="off")
    del node.bus.chips[0x3A]
    await wait(8)
    await user.entries.async_remove(chip.entry_id)
    node.bus.calls.clear()
    await wait(20)
    assert node.bus.calls == []


@pytest.mark.parametrize(("dropping_s", "stall_s"), [(2.6, 0), (0.1, 3.3), (5, 0)])
async def test_a_backlog_does_not_darken_it(
    user, node, chip, et6038, slow, clock, dropping_s, stall_s
):
    await user.set_options(chip, at_stop="off")
    await user.on(LIGHT)
    await user.on("light.chip_rgb_2", effect="colorloop")
    slow()
    watch, ends = Watch(node.bus, et6038), clock.now() + stall_s + dropping_s
    node.drops = lambda _: clock.now() < ends
    node.stall(stall_s)
    await clock.flow(11)
    assert user.state(LIGHT) == "on"
    await clock.flow(10)
    watch.assert_still(slice(3))


async def test_a_frozen_device_is_tried_every_few_seconds(user, node, chip, clock, wait):
    await user.on(LIGHT, effect="colorloop")
    node.stall(61)
    node.calls.clear()
    await clock.flow(60)
    assert node.calls.total() <= 4 + 3 + 60 / 5  # What is under way, the probes, and the tries.
    await wait(4)
    assert user.state(LIGHT) == "on"


async def test_nothing_is_left_for_another_device_that_took_the_address(user, node, chip, wait):
    await user.set_options(chip, at_stop="off")
    node.bus.chips[0x3A] = relays = Expander()
    await wait(8)
    assert user.state(LIGHT) == "unavailable"
    relays.received.clear()
    node.disconnect()
    await wait(20)
    assert not relays.received


@pytest.mark.parametrize("content", ["clock", "entity"])
@pytest.mark.parametrize("loss", ["link", "stop"])
async def test_a_clock_or_a_reading_turns_to_dashes(
    hass, user, node, display, et6220, wait, content, loss
):
    hass.states.async_set("sensor.warmth", "21")
    await user.set_options(display, source_entity="sensor.warmth")
    await show(user, content)
    await wait(200)
    assert "-" not in reading(et6220)
    await user.stop() if loss == "stop" else node.disconnect()
    await wait(114)
    assert "-" not in reading(et6220)
    await wait(7)
    assert reading(et6220) == "----"
    if loss == "link":
        node.connect()
        await wait(2.1)
        assert "-" not in reading(et6220)


@pytest.mark.parametrize(("data", "left"), [({}, "HELP"), ({"duration": 900}, "----")])
async def test_a_message_over_the_clock_stays_unless_it_would_end(
    user, node, display, et6220, wait, data, left
):
    await show(user, "clock")
    await user.call("etek_led.show_text", PANEL, text="HELP", alert_id="help", **data)
    node.disconnect()
    await wait(200)
    assert reading(et6220) == left


@pytest.mark.parametrize(
    ("data", "lit"), [({"effect": "blink"}, 1), ({"color": "off"}, 0), ({"duration": 60}, 0)]
)
async def test_beside_the_dashes_an_indicator_keeps_a_standing_alert(
    user, node, display, et6220, wait, data, lit
):
    await (await user.subentry(display, "indicator")).finish(name="Alarm", grid=1, segment=14)
    await show(user, "clock")
    await user.call("etek_led.show_alert", "light.alarm", **data)
    node.disconnect()
    await wait(125)
    assert (reading(et6220), et6220.words()[0] >> 13) == ("----", lit)


@pytest.mark.parametrize("then", ["text", "off"])
async def test_a_text_stays_and_so_does_a_dark_display(user, node, display, et6220, wait, then):
    await user.write("HELP")
    await show(user, "clock")
    await (show(user, "text") if then == "text" else user.off(PANEL))
    before = reading(et6220)
    node.disconnect()
    await wait(200)
    assert reading(et6220) == before


async def test_a_display_that_is_off_at_stop_goes_dark(user, node, display, et6220, wait):
    await user.set_options(display, at_stop="off")
    await show(user, "clock")
    await wait(30)
    assert reading(et6220).strip()
    node.disconnect()
    await wait(14)
    assert not reading(et6220).strip()


@old_firmware
async def test_reflashing_either_way_needs_nothing_and_diagnostics_tell_the_gain(
    hass, hass_client, user, node, chip, display, et6038, wait
):
    await user.set_options(chip, at_stop="off")
    await user.on(LIGHT)
    await user.on("light.chip_rgb_2", effect="colorloop")
    watch = Watch(node.bus, et6038)
    for firmware, gains in (("0.2.0", 2), ("timed", 0), ("0.2.0", 2)):
        node.restart(FIRMWARE[firmware])
        await wait(8)
        for entry in (chip, display):
            found = await get_diagnostics_for_config_entry(hass, hass_client, entry)
            assert found["error"] is None
            told = [gain for gain in found["adapter"]["reflashing_gains"] if " " in gain]
            assert len(told) == gains
        assert (bool(node.i2c.queued_bytes), bool(node.i2c.fallbacks)) == (not gains,) * 2
    watch.assert_still(slice(3))
