"""Repairs for a device file that is now another adapter or GPIO chip."""

from homeassistant.helpers import entity_registry as er, issue_registry as ir
import pytest

from custom_components.etek_led.engine.virtual.et6220 import Pins
from tests.support.digits import reading
from tests.support.gpio_dev import LINES
from tests.support.i2c_dev import ADAPTERS, Expander
from tests.support.rules import Watch

LIGHT = "light.chip_rgb_1"


def issues(hass):
    return [(i.translation_key, i.is_fixable) for i in ir.async_get(hass).issues.values()]


@pytest.fixture
def new_bus(i2c_dev):
    """Return a function that makes /dev/i2c-1 that of a Raspberry Pi 5."""

    def new_bus(chips, adapter="designware"):
        i2c_dev.unplug(1)
        return i2c_dev.plug(1, chips, ADAPTERS[adapter], "platform/axi/rp1")

    return new_bus


@pytest.fixture
def new_gpio(gpio_dev, gpio):
    """Return a function that makes /dev/gpiochip0 that of a Raspberry Pi 5."""

    def new_gpio():
        gpio_dev.unplug("gpiochip0")
        return gpio_dev.plug_gpio(0, "pinctrl-rp1")

    return new_gpio


@pytest.mark.parametrize("restart", [True, False])
async def test_another_adapter(hass, user, chip, et6038, new_bus, wait, restart):
    await user.on(LIGHT)
    entities = set(er.async_get(hass).entities)
    bus = new_bus({0x3A: et6038})
    if restart:
        await user.restart()
        assert "/dev/i2c-1 is now another adapter, “Synopsys DesignWare" in chip.reason
    await wait(10)
    dialog = await user.repair(chip)
    assert (issues(hass), bus.calls) == ([("other_adapter", True)], [])
    assert (dialog.shown("bus"), dialog.placeholders["was"]) == (
        "/dev/i2c-1",
        ADAPTERS["bcm2835"].name,
    )
    watch = Watch(bus, et6038)
    assert (await dialog.submit()).step in {"unidentified", "expander"}, "It is still running"
    assert not bus.writes()
    assert (await dialog.submit()).result["type"] == "create_entry"
    await user.restart()
    watch.assert_still()
    assert (user.state(LIGHT), issues(hass)) == ("on", [])
    assert set(er.async_get(hass).entities) == entities


async def test_the_same_kind_of_adapter_in_another_place(user, chip, new_bus):
    new_bus({}, "bcm2835")
    await user.restart()
    told = (await user.repair(chip)).placeholders
    assert ("controller1" in told["was"], "rp1" in told["now"]) == (True, True)


async def test_the_usual_probe_and_warnings(hass, user, chip, i2c_dev, et6038, new_bus):
    new_bus({0x3A: (relays := Expander())}, "i801")
    i2c_dev.plug(3, {0x3A: et6038}, place="usb1/1-2")
    et6038.reset()
    await user.restart()
    dialog = await user.repair(chip)
    assert (await dialog.submit(bus="3", address="3B")).errors == {"base": "no_answer"}
    assert "/dev/i2c-3" in dialog.message
    assert (await dialog.submit(address="zz")).message.startswith("Address: ")
    assert (await dialog.submit(bus="1", address="3A")).step == "system_bus"
    assert ((await dialog.submit()).step, relays.received) == ("expander", [])
    assert issues(hass) == [("other_adapter", True)]

    await (await user.repair(chip)).finish(bus="/dev/i2c-3")
    assert (user.state(LIGHT), issues(hass), relays.received) == ("off", [], [])


@pytest.mark.parametrize("restart", [True, False])
async def test_another_gpio_chip(hass, user, gpio, et6220, new_gpio, wait, restart):
    gpio.wired.append(wires := (Pins(et6220), (17, 27, 22)))
    entry = await user.add_display("gpio", **LINES)
    await user.write("42")
    et6220.set_power(on=False)
    et6220.set_power(on=True)
    chip = new_gpio()
    chip.wired.append(wires)
    if restart:
        await user.restart()
    await wait(10)
    dialog = await user.repair(entry)
    assert (issues(hass), chip.flags) == ([("other_gpio_chip", True)], {})
    assert (dialog.placeholders["was"], dialog.placeholders["now"]) == (gpio.label, chip.label)
    assert (await dialog.submit(dio=5)).step == "silent"
    assert (await (await user.repair(entry)).submit()).result["type"] == "create_entry"
    assert (reading(et6220), issues(hass)) == ("42  ", [])


@pytest.mark.parametrize("bus_too", [True, False])
async def test_an_sdb_line_and_the_bus_in_one_dialog(
    hass, user, bus, et6038, new_bus, new_gpio, bus_too
):
    entry = await user.add_chip(sdb_line=17, led_current_ma=10)
    chip, levels = new_gpio(), []
    bus = new_bus({0x3A: et6038}) if bus_too else bus
    bus.before_transfer = lambda *_: levels.append(chip.driven.get(17))
    await user.restart()
    assert (issues(hass), chip.flags, levels) == ([("other_gpio_chip", True)], {}, [])
    dialog = await user.repair(entry)
    assert (await dialog.submit(sdb_line=99)).message.startswith("Line: ")
    if not bus_too:
        et6038.powered = False
        assert (await dialog.submit(sdb_line=17)).errors == {"base": "no_answer"}
        et6038.powered = True
    await dialog.finish(sdb_line=17)
    assert (user.state(LIGHT), issues(hass), set(levels)) == ("off", [], {True})
    assert (entry.options["sdb_label"], entry.options["led_current_ma"]) == ("pinctrl-rp1", 10)


async def test_the_old_chip_is_back_before_the_dialog_opens(hass, user, gpio_dev, gpio, new_gpio):
    entry = await user.add_display("gpio", **LINES, keys=False)
    other = new_gpio()
    await user.restart()
    gpio_dev.plug_gpio(4, gpio.label)
    assert (await user.repair(entry)).result["type"] == "create_entry"
    await hass.async_block_till_done()
    assert (user.state("light.panel_display"), issues(hass), other.flags) == ("on", [], {})


async def test_the_chip_is_removed_while_the_dialog_is_open(hass, user, chip, et6038, new_bus):
    bus = new_bus({0x3A: et6038})
    await user.restart()
    dialog = await user.repair(chip)
    await hass.config_entries.async_remove(chip.entry_id)
    assert ((await dialog.submit()).result["reason"], bus.calls) == ("removed", [])
