"""Finding, adding and moving chips on ESPHome devices."""

from ipaddress import ip_address

from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo
import pytest

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.digits import reading
from tests.support.i2c_dev import Expander
from tests.support.node import DISPLAY, I2C
from tests.support.offers import offers, open_offer
from tests.support.user import DOMAIN

from .conftest import BUS

OTHER_MAC = "a4:cf:12:00:00:02"


async def test_devices_with_the_package_are_buses(hass, user, node, new_node, bus):
    other = new_node(name="plug", mac=OTHER_MAC)
    other.actions = DISPLAY
    await other.add("Plug")
    (device,) = dr.async_entries_for_config_entry(dr.async_get(hass), node.entry.entry_id)
    dr.async_get(hass).async_update_device(device.id, name_by_user="Landing")
    choices = (await user.start("scan")).choices("bus")
    assert list(choices) == ["/dev/i2c-1", BUS, "virtual"]
    assert choices[BUS] == "Landing (esphome:bridge)"


async def test_what_is_stored(node, chip, display):
    place = {"bus": BUS, "adapter_name": "ESPHome", "adapter_place": "a4:cf:12:00:00:01"}
    assert chip.data == {"model": "ET6038", "address": 0x3A, **place}
    assert display.data == {"model": "ET6220", "transport": "esphome", **place}
    assert chip.unique_id == "ESPHome@a4:cf:12:00:00:01:0x3A"
    assert display.unique_id == "ET6220:ESPHome@a4:cf:12:00:00:01"


async def test_a_scan_sends_no_data_byte(user, node):
    node.bus.chips |= {0x27: Expander(), 0x38: Expander()}
    dialog = await user.start("scan")
    assert (dialog.step, dialog.shown("bus")) == ("scan", BUS)
    await dialog.submit()
    assert list(dialog.choices("address")) == ["0x3A", "0x23", "0x27", "0x38"]
    assert all(messages in ([b""], [1], [9]) for _, messages in node.bus.calls)
    assert (await dialog.submit(address="0x38")).step == "expander"


async def test_a_reboot_in_mid_dialog_does_no_harm(user, node):
    dialog = await (await user.start("scan")).submit()
    node.restart()
    assert (await dialog.submit()).step == "chip"


@pytest.mark.parametrize(
    "typed",
    [
        "esphome:led-box",
        " ESPHome: LED_box ",
        "ｅｓｐｈｏｍｅ：led‐box",  # noqa: RUF001
        "led-box.local",
        "hall bridge",
    ],
)
async def test_ways_to_type_a_device(user, new_node, et6038, typed):
    await new_node(name="led-box", chips={0x3A: et6038}).add()
    assert (await user.add_chip(bus=typed)).data["bus"] == "esphome:led-box"


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("esphome:attic", "has no device “attic”"),
        ("esphome:", "has no device “”"),
        ("Hall bridge", "Several ESPHome devices"),
        ("esphome:plug", "esphome:plug lacks the package i2c.yaml"),
        ("esphome:" + "x" * 600, "longer than 500"),
        ("attic", "bus attic does not exist"),
    ],
)
async def test_a_device_that_cannot_be_used(user, node, new_node, typed, words):
    other = new_node(name="plug", mac=OTHER_MAC)
    other.actions = {}
    await other.add()
    dialog = await (await user.start("scan")).submit(bus=typed)
    assert (words in dialog.message, dialog.shown("bus")) == (True, typed)


async def test_an_offline_device_is_listed_and_named(user, node):
    node.disconnect()
    dialog = await (await user.start("scan")).submit()
    assert "esphome:bridge is offline" in dialog.message
    node.connect()
    assert (await dialog.submit()).step == "pick"


async def test_a_missing_key_is_a_warning(user, new_node, et6038):
    node = await new_node(chips={0x3A: et6038}).add(key="")
    dialog = await (await user.start("scan")).submit()
    assert (dialog.step, node.calls) == ("unencrypted", {})
    assert (await dialog.submit()).step == "pick"


async def test_an_address_is_taken_whatever_the_device_is_called(user, node, chip):
    node.name = "attic"
    node.restart()
    dialog = await (await user.start("manual")).submit(bus="esphome:attic", address="3A")
    assert dialog.errors == {"address": "already_set_up"}
    assert (await user.reconfigure(chip)).shown("bus") == "esphome:attic"


async def test_a_device_is_offered_and_left_alone_until_the_user_agrees(
    hass, user, running, node, et6220, wait
):
    await wait(30)
    assert offers(hass).keys() == {"Hall bridge (I2C)", "Hall bridge (ET6220)"}
    dialog = await open_offer(hass, "Hall bridge (I2C)")
    assert (dialog.step, node.calls) == ("discovered_bus", {})
    await dialog.finish(name="Chip")
    assert user.state("light.chip_rgb_1") == "off"
    assert offers(hass).keys() == {"ET6034A 0x23", "Hall bridge (ET6220)"}
    await (await open_offer(hass, "ET6034A 0x23")).finish()
    await (await open_offer(hass, "Hall bridge (ET6220)")).finish(name="Panel")
    await user.write("HELP")
    await user.reload(node.entry)
    assert (reading(et6220), offers(hass)) == ("HELP", {})


async def test_offers_follow_the_firmware_and_the_entries(hass, user, running, new_node, et6038):
    node = new_node(chips={0x3A: et6038})
    node.actions = {"beep": []}
    await node.add()
    assert not offers(hass)
    for actions, names in ((I2C, {"Hall bridge (I2C)"}), (DISPLAY, {"Hall bridge (ET6220)"})):
        node.restart(actions)
        await hass.async_block_till_done()
        assert offers(hass).keys() == names
    node.restart(I2C)
    await hass.async_block_till_done()
    entry = await user.add_chip(bus=BUS)
    assert not offers(hass)
    await user.entries.async_remove(entry.entry_id)
    await hass.async_block_till_done()
    assert offers(hass)
    await user.entries.async_remove(node.entry.entry_id)
    assert not offers(hass)


async def test_an_offer_is_made_once_and_again_after_it_was_closed(hass, user, running, node):
    flows = user.entries.flow
    flows.async_abort(offers(hass)["Hall bridge (I2C)"]["flow_id"])
    await (await open_offer(hass, "Hall bridge (ET6220)")).submit()
    node.restart()
    await hass.async_block_till_done()
    steps = sorted(flow["step_id"] for flow in flows.async_progress_by_handler(DOMAIN))
    assert steps == ["discovered_bus", "display"]


async def test_an_ignored_offer_stays_away_and_blocks_nothing(hass, user, running, node):
    for name, flow in offers(hass).items():
        ignored = {"unique_id": flow["context"]["unique_id"], "title": name}
        await user.entries.flow.async_init(DOMAIN, context={"source": "ignore"}, data=ignored)
    await user.reload(node.entry)
    assert not offers(hass)
    await user.add_chip(bus=BUS)
    await user.add_display("esphome")
    assert user.state("light.chip_rgb_1") == "off"
    assert user.state("light.panel_display") == "on"


async def test_before_the_first_chip_an_announcement_starts_the_offers(hass, user, node):
    assert not offers(hass)
    host, kind = ip_address("127.0.0.1"), "_esphomelib._tcp.local."
    found = ZeroconfServiceInfo(host, [host], 6053, "bridge.local.", kind, f"bridge.{kind}", {})
    result = await user.entries.flow.async_init(DOMAIN, context={"source": "zeroconf"}, data=found)
    await hass.async_block_till_done()
    assert (result["reason"], len(offers(hass)), node.calls) == ("watching", 2, {})


async def test_a_chip_moves_there_and_back_with_its_entities(
    hass, user, node, i2c_dev, gpio, et6038, clock
):
    i2c_dev.plug(1, {0x3B: (local := VirtualET6038(6000, clock.now))})
    entry = await user.add_chip("3B", sdb_line=5)
    await user.on("light.chip_rgb_2", brightness=99)
    picture, entities = local.currents_ma(), set(er.async_get(hass).entities)
    await (await user.reconfigure(entry)).finish(bus=BUS, address="3A")
    assert (et6038.currents_ma(), any(local.currents_ma())) == (picture, False)
    assert "sdb_line" not in entry.options
    assert "sdb" not in (await user.options(entry)).result["data_schema"].schema
    await (await user.reconfigure(entry)).finish(bus="/dev/i2c-1", address="3B")
    assert (local.currents_ma(), any(et6038.currents_ma())) == (picture, False)
    assert set(er.async_get(hass).entities) == entities
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    assert [device.name for device in devices if device.via_device_id is None] == ["Chip"]


async def test_a_display_moves_there_and_back(hass, user, node):
    entry = await user.add_display("virtual")
    await user.write("HELP")
    await (await user.reconfigure(entry)).finish(transport="esphome")
    assert reading(node.et6220) == "HELP"
    dialog = await user.reconfigure(entry)
    assert (await dialog.submit()).shown("bus") == BUS
    await (await user.reconfigure(entry)).finish(transport="virtual")
    assert (node.et6220.on, user.state("text.panel_text")) == (False, "HELP")


async def test_an_sdb_line_cannot_reach_a_remote_chip(user, node, gpio):
    dialog = await (await user.start("manual")).submit(bus=BUS, address="3A", sdb_line=5)
    assert "do not reach a chip on an ESPHome device" in dialog.message


async def test_choosing_a_displays_device(user, node, new_node):
    dialog = await user.start("et6220")
    assert dialog.shown("transport") == "esphome"
    assert (await dialog.submit()).choices("bus") == {BUS: "Hall bridge (esphome:bridge)"}
    await dialog.finish(bus=BUS)
    dialog = await (await user.start("et6220")).submit(transport="esphome")
    assert (await dialog.submit()).errors == {"base": "wires_in_use"}
    other = await new_node(name="shed", mac=OTHER_MAC).add("Shed")
    other.et6220.set_power(on=False)
    dialog = await (await user.start("et6220")).submit()
    assert (await dialog.submit()).step == "silent"
    assert dialog.placeholders["bus"] == "esphome:shed"


async def test_no_device_has_the_displays_package(user):
    dialog = await (await user.start("et6220")).submit(transport="esphome")
    assert dialog.errors == {"transport": "no_display_node"}


async def test_an_offer_ends_if_its_device_is_removed_during_the_warning(
    hass, user, running, new_node, et6038
):
    node = await new_node(chips={0x3A: et6038}).add(key="")
    dialog = await (await open_offer(hass, "Hall bridge (I2C)")).submit()
    assert dialog.step == "unencrypted"
    await user.entries.async_remove(node.entry.entry_id)
    assert (await dialog.submit()).errors == {"base": "node_removed"}
    assert ((await dialog.submit()).result["reason"], node.calls) == ("node_removed", {})


@pytest.mark.parametrize("values", [{}, {"address": "3A"}, {"address": "23"}])
async def test_a_stuck_bus_is_not_taken_for_a_wrong_address(user, node, values):
    """ESP-IDF gives the code of a missing chip, but only after its timeout."""
    chips, node.bus.chips = node.bus.chips, {}
    node.garble = lambda answer: "13100" + answer.lstrip("0") if ";2:" in answer else answer
    dialog = await (await user.start("manual" if values else "scan")).submit(bus=BUS, **values)
    assert list(dialog.result["errors"].values()) == ["bus_stuck"]
    node.bus.chips, node.garble = chips, lambda answer: answer
    assert not (await dialog.submit(bus=BUS, **values)).result.get("errors")


async def test_one_slow_refusal_does_not_end_a_scan(user, node):
    slow = iter(["13100"])
    node.garble = lambda answer: next(slow, "0") + answer[1:] if ";2:" in answer else answer
    assert (await (await user.start("scan")).submit(bus=BUS)).step == "pick"
