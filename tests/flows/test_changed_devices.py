"""Buses and GPIO chips that are not as they were when a dialog comes to them."""

import pytest

from tests.support.i2c_dev import ADAPTERS
from tests.support.registries import issues

LIGHT = "light.chip_rgb_1"


@pytest.fixture
async def other_adapter(hass, user, chip, i2c_dev):
    """Put another adapter in the place of the chip's."""
    i2c_dev.unplug(1)
    other = i2c_dev.plug(1, {}, ADAPTERS["designware"], "platform/axi/rp1")
    await user.restart()
    assert issues(hass) == ["other_adapter"]
    return other


async def test_the_old_adapter_is_back_before_the_repair(
    hass, user, chip, other_adapter, i2c_dev, et6038
):
    i2c_dev.plug(4, {0x3A: et6038}, place="platform/controller1")
    assert (await user.repair(chip)).result["type"] == "create_entry"
    await hass.async_block_till_done()
    assert (user.state(LIGHT), issues(hass), other_adapter.calls) == ("off", [], [])


async def test_the_other_adapter_is_gone_before_the_repair(
    hass, user, chip, other_adapter, i2c_dev
):
    i2c_dev.unplug(1)
    assert (await user.repair(chip)).result["type"] == "create_entry"
    await hass.async_block_till_done()
    assert issues(hass) == ["no_bus"]


async def test_a_chips_own_sdb_line_is_not_held_against_it_under_a_new_number(
    user, bus, gpio, gpio_dev, wait
):
    entry = await user.add_chip(sdb_line=17)
    gpio_dev.unplug("gpiochip0")
    again = gpio_dev.plug_gpio(3, gpio.label)
    await wait(10)
    assert again.owners == {17: "etek_led"}
    dialog = await user.options(entry)
    assert dialog.shown("sdb_chip") == "/dev/gpiochip3"
    await dialog.finish(sdb_line=17)
    assert (entry.options["sdb_chip"], again.driven) == ("/dev/gpiochip3", {17: True})
