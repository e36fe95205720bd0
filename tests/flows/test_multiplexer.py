"""Chips behind a multiplexer, which also answer on its parent."""

import pytest

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.i2c_dev import ADAPTERS

PARENT, CHANNEL, SIBLING = "/dev/i2c-1", "/dev/i2c-22", "/dev/i2c-23"
ACROSS = {"address": "set_up_across_multiplexer"}


@pytest.fixture
def parent(i2c_dev, et6038):
    bus = i2c_dev.plug(1, {})
    i2c_dev.plug_channel(22, 1, {0x3A: et6038})
    i2c_dev.plug_channel(23, 1, {}, channel=1)
    return bus


async def by_hand(user, bus):
    dialog = await (await user.start("manual")).submit(bus=bus, address="3A")
    return await dialog.submit() if dialog.step == "multiplexer" else dialog


async def test_the_channels_come_first_and_the_parent_has_a_warning(user, parent):
    dialog = await user.start("scan")
    assert list(dialog.choices("bus")) == [CHANNEL, SIBLING, "virtual", PARENT]
    assert (dialog.shown("bus"), dialog.choices("bus")[PARENT][0]) == (CHANNEL, "⚠")
    await dialog.submit(bus=PARENT)
    assert (dialog.step, dialog.errors, parent.calls) == ("multiplexer", {}, [])
    assert list((await dialog.submit()).choices("address")) == ["0x3A"]
    assert (await (await user.start("scan")).submit()).step == "pick"


async def test_a_system_bus_with_a_multiplexer_has_both_warnings(user, i2c_dev):
    i2c_dev.plug(0, {}, ADAPTERS["i801"])
    i2c_dev.plug_channel(5, 0, {}, device_file=False)
    dialog = await (await user.start("scan")).submit(bus="0")
    assert (dialog.step, (await dialog.submit()).step) == ("system_bus", "multiplexer")


@pytest.mark.parametrize(("first", "second"), [(CHANNEL, PARENT), (PARENT, CHANNEL)])
async def test_one_chip_is_not_set_up_on_both(user, i2c_dev, parent, first, second):
    await user.add_chip(bus=first)
    i2c_dev.buses[second].calls.clear()
    assert (await by_hand(user, second)).errors == ACROSS
    dialog = await (await user.start("scan")).submit(bus=second)
    if second == PARENT:
        await dialog.submit()
    assert dialog.errors == {"base": "nothing_new"}
    assert 0x3A not in dict(i2c_dev.buses[second].calls)


async def test_nor_by_two_dialogs(user, parent):
    slow = await by_hand(user, PARENT)
    await user.add_chip(bus=CHANNEL)
    assert (await slow.submit()).errors == {"base": ACROSS["address"]}


async def test_nor_through_two_multiplexers_after_a_renumbering(user, i2c_dev, parent, et6038):
    i2c_dev.plug_channel(30, 22, {0x3A: et6038})
    await user.add_chip(bus="/dev/i2c-30")
    i2c_dev.unplug(30)
    i2c_dev.plug_channel(31, 22, {0x3A: et6038})
    assert (await by_hand(user, PARENT)).errors == ACROSS


async def test_two_channels_take_a_chip_each(user, i2c_dev, parent, display, et6038):
    i2c_dev.buses[SIBLING].chips[0x3A] = other = VirtualET6038(6000)
    await user.add_chip(bus=CHANNEL)
    await user.add_chip(bus=SIBLING, name="Other")
    await user.on("light.other_rgb_1")
    assert (any(et6038.currents_ma()), any(other.currents_ma())) == (False, True)


async def test_a_chip_moves_from_the_parent_to_its_channel(user, parent, et6038):
    entry = await user.add_chip(bus=PARENT)
    await user.on("light.chip_rgb_1")
    await (await user.reconfigure(entry)).finish(bus=CHANNEL)
    assert (entry.data["bus"], any(et6038.currents_ma())) == (CHANNEL, True)


async def test_a_channel_of_a_system_bus_is_one_too(user, i2c_dev):
    i2c_dev.plug(0, {}, ADAPTERS["i801"])
    i2c_dev.plug_channel(5, 0, {})
    dialog = await user.start("scan")
    assert (dialog.shown("bus"), (await dialog.submit(bus="5")).step) == ("", "system_bus")


async def test_nothing_is_discovered_on_the_parent(hass, user, parent, et6034a):
    parent.chips[0x23] = et6034a
    await (await user.start("scan")).finish(bus=PARENT, address="0x23")
    assert not hass.config_entries.flow.async_progress()
