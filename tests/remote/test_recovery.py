"""Failures of an ESPHome device: each is named, and heals by itself."""

import asyncio
import json

from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.core import CoreState
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr, issue_registry as ir
import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from tests.support.digits import reading
from tests.support.node import DISPLAY, I2C
from tests.support.rules import Watch

from .conftest import BUS, old_firmware

LIGHT, PANEL = "light.chip_rgb_1", "light.panel_display"
NEWER = {name.replace("v1", "v2"): args for name, args in (I2C | DISPLAY).items()}


@pytest.fixture
async def lit(user, chip, display, et6038, et6220):
    """Light both chips, and return a check that they are as they were."""
    await user.on(LIGHT, brightness=180)
    await user.write("HELP")
    picture = et6038.currents_ma()
    return lambda: (
        (user.state(LIGHT), user.state(PANEL), et6038.currents_ma(), reading(et6220))
        == ("on", "on", picture, "HELP")
    )


async def test_offline(user, node, lit, et6038, et6220, wait, issues, caplog):
    node.disconnect()
    with pytest.raises(HomeAssistantError, match="esphome:bridge is offline"):
        await user.on(LIGHT, flash="short")
    await wait(30)
    assert (user.state(LIGHT), user.state(PANEL)) == ("unavailable",) * 2
    assert issues() == []
    for chip in (et6038, et6220):
        chip.set_power(on=False)
        chip.set_power(on=True)
    node.restart()
    await wait(2.1)
    assert (lit(), issues()) == (True, [])
    assert caplog.text.count("is unavailable") == 2


@pytest.mark.parametrize(
    ("actions", "issue", "words"),
    [
        ({}, "no_package", "lacks the package i2c.yaml"),
        (NEWER, "node_protocol", "speaks version 2 .* only version 1"),
    ],
)
async def test_other_firmware(user, node, lit, wait, issues, actions, issue, words):
    node.restart(actions)
    with pytest.raises(HomeAssistantError, match=words):
        await user.on(LIGHT, flash="short")
    await wait(6)
    assert issues() == [issue] * 2
    node.restart(NEWER | I2C | DISPLAY)
    await wait(2.1)
    assert (lit(), issues()) == (True, [])


async def test_removed_and_added_again(hass, user, node, lit, wait, issues):
    await hass.config_entries.async_remove(node.entry.entry_id)
    await wait(6)
    assert issues() == ["node_removed"] * 2
    await node.add()
    await wait(2.1)
    assert (lit(), issues()) == (True, [])


async def test_another_device_of_the_same_name_is_sent_nothing(
    hass, node, new_node, lit, wait, issues
):
    await hass.config_entries.async_remove(node.entry.entry_id)
    other = await new_node(mac="a4:cf:12:00:00:02").add()
    await wait(10)
    assert (issues(), other.calls) == (["node_removed"] * 2, {})


async def test_a_board_that_esphomes_entry_was_migrated_to_takes_over(
    hass, user, node, lit, chip, wait, issues
):
    node.disconnect()
    await wait(6)
    node.mac = "a4:cf:12:00:00:02"
    hass.data["test_nodes"][node.mac] = node
    user.entries.async_update_entry(node.entry, unique_id=node.mac)
    node.restart()
    await hass.async_block_till_done()
    await wait(9)
    assert (lit(), issues(), chip.unique_id) == (True, [], f"ESPHome@{node.mac}:0x3A")
    assert not user.entries.flow.async_progress_by_handler("etek_led")


@pytest.mark.parametrize("event", ["reboot", "rename", "reload", "disable"])
async def test_what_happens_to_the_device_changes_no_output(
    hass, user, node, lit, et6038, wait, issues, event
):
    watch, entries = Watch(node.bus, et6038), hass.config_entries
    if event == "reload":
        await entries.async_reload(node.entry.entry_id)
    elif event == "disable":
        await entries.async_set_disabled_by(node.entry.entry_id, ConfigEntryDisabler.USER)
        await wait(6)
        assert issues() == []
        await entries.async_set_disabled_by(node.entry.entry_id, None)
    else:
        node.name = "attic" if event == "rename" else node.name
        node.restart()
    await wait(6)
    assert (lit(), issues()) == (True, [])
    watch.assert_still()
    node.disconnect()
    with pytest.raises(HomeAssistantError, match=f"esphome:{node.name} is offline"):
        await user.off(LIGHT)


@old_firmware
async def test_a_frozen_device_is_sent_no_pile_of_calls(user, node, lit, clock, wait):
    await user.on("light.chip_rgb_2", effect="colorloop")
    node.stall(61)
    node.calls.clear()
    await clock.flow(60)
    assert user.state(LIGHT) == "unavailable"
    assert node.calls.total() <= 4 + 2 * 4  # What was under way, and a try every 15 s on each bus.
    await wait(4)
    await user.off("light.chip_rgb_2")
    assert lit()


async def test_a_device_that_connects_just_after_us_is_waited_for(hass, user, node, lit, chip):
    def connect_soon():
        node.disconnect()
        hass.loop.call_later(0.2, node.connect)

    await user.restart(connect_soon)
    assert (chip.state, lit()) == (ConfigEntryState.LOADED, True)


async def test_a_device_that_comes_much_later(user, node, lit, chip, wait, issues, monkeypatch):
    monkeypatch.setattr("custom_components.etek_led.nodes.START_WAIT_S", 0.1)
    await user.restart(node.disconnect)
    assert (chip.state, user.hass.state) == (ConfigEntryState.SETUP_RETRY, CoreState.running)
    assert "is offline" in chip.reason
    node.connect()
    await wait(9)
    assert (lit(), issues()) == (True, [])


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ("", "out of step"),
        ("!address", "out of step"),
        ("5", "out of step"),
        ("5;0:zz", "out of step"),
        ("5;0:00", "out of step"),
        ("5;8:", "out of step"),
        ("5;4:", "reported an error: bus not initialized"),
        ("5;9:", "does not respond"),
        ("5;3:", "Nothing answers at 0x3A"),
        ("5;6:", "Nothing answers at 0x3A"),
        ("1500;2:", "Nothing answers at 0x3A"),
        ("13100;2:", "is held low on esphome:bridge"),
        ("1000000;6:", "is held low on esphome:bridge"),
        ("5;11:", "is held low on esphome:bridge"),
    ],
)
async def test_an_answer_that_is_no_success(user, node, chip, wait, answer, words):
    node.garble = lambda _: answer
    with pytest.raises(HomeAssistantError, match=words):
        await user.on(LIGHT)
    node.garble = lambda answer: answer
    await wait(2.1)
    assert user.state(LIGHT) == "on"


async def test_an_action_with_other_arguments_is_not_called(user, node, chip):
    node.restart({"etek_i2c_v1": ["address", "writes"]})
    node.calls.clear()
    with pytest.raises(HomeAssistantError, match="package is unchanged"):
        await user.on(LIGHT)
    assert not node.calls


async def test_a_change_in_cores_private_data_does_not_end_the_worker(user, node, chip, wait):
    services = node.runtime.services
    del node.runtime.services
    with pytest.raises(HomeAssistantError, match=r"Unexpected error.*services"):
        await user.on(LIGHT)
    node.runtime.services = services
    await wait(2.1)
    assert user.state(LIGHT) == "on"


async def test_a_missing_key_is_one_warning_while_the_device_is_used(hass, user, new_node, et6038):
    node = await new_node(chips={0x3A: et6038}).add(key="")
    registry = ir.async_get(hass)
    assert not registry.issues
    entries = [await user.add_chip(bus=BUS), await user.add_display("esphome")]
    (issue,) = registry.issues.values()
    assert (issue.translation_key, issue.severity) == ("node_unencrypted", "warning")
    assert issue.translation_placeholders == {"name": "Hall bridge", "bus": BUS}
    for key, count in (("c2VjcmV0", 0), (None, 1)):
        user.entries.async_update_entry(node.entry, data={**node.entry.data, "noise_psk": key})
        assert len(registry.issues) == count
    await asyncio.gather(*(user.entries.async_remove(entry.entry_id) for entry in entries))
    assert not registry.issues


@old_firmware
async def test_diagnostics_and_the_device_page(hass, hass_client, node, lit, chip, display):
    hass.config_entries.async_update_entry(node.entry, data={**node.entry.data, "noise_psk": ""})
    found = await get_diagnostics_for_config_entry(hass, hass_client, chip)
    assert found["read_back_registers"]["00h"] == found["shadow_registers"]["00h"]
    assert found["adapter"]["action"] == "etek_i2c_v1"
    assert any(transfer["sent"][0].startswith("07") for transfer in found["transfers"])
    both = [
        list(ir.async_get(hass).issues),
        found,
        await get_diagnostics_for_config_entry(hass, hass_client, display),
    ]
    assert node.mac not in json.dumps(both)
    devices = dr.async_get(hass)
    (bridge,) = dr.async_entries_for_config_entry(devices, node.entry.entry_id)
    for entry in (chip, display):
        device = devices.async_get_device_by_identifier(
            ("etek_led", entry.entry_id), entry.entry_id
        )
        assert device.via_device_id == bridge.id


async def test_a_chip_is_linked_to_a_device_that_was_added_again(hass, node, lit, chip, wait):
    await hass.config_entries.async_remove(node.entry.entry_id)
    await wait(6)
    await node.add()
    await wait(2.1)
    devices = dr.async_get(hass)
    (bridge,) = dr.async_entries_for_config_entry(devices, node.entry.entry_id)
    device = devices.async_get_device_by_identifier(("etek_led", chip.entry_id), chip.entry_id)
    assert device.via_device_id == bridge.id
