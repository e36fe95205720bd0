"""An ET6038 whose SDB pin is on a GPIO line."""

import pytest

LIGHT = "light.chip_rgb_1"


async def test_the_line_is_high_before_every_contact(hass, user, bus, gpio):
    levels = []
    bus.before_transfer = lambda *_: levels.append(gpio.driven.get(17))
    entry = await user.add_chip(sdb_line=17)
    await user.set_options(entry, budget_ma=100)
    await user.restart()
    assert gpio.owners == {17: "etek_led"}
    await hass.config_entries.async_remove(entry.entry_id)
    assert (set(levels), gpio.owners) == ({True}, {})


async def test_the_line_can_be_added_and_taken_away(user, chip, gpio):
    await user.set_options(chip, sdb_line=4)
    assert gpio.owners == {4: "etek_led"}
    await user.set_options(chip, sdb_chip="/dev/gpiochip0")
    assert gpio.owners == {}


@pytest.mark.parametrize(
    ("typed", "error"),
    [
        ({"sdb_line": 4}, "line_held"),
        ({"sdb_line": 58}, "line_range"),
        ({"sdb_line": 2.5}, "not_whole"),
        ({"sdb_line": 5, "sdb_chip": "gpiochip9"}, "no_device"),
    ],
)
async def test_a_bad_line_is_refused(user, chip, gpio, typed, error):
    gpio.owners[4] = "w1-gpio"
    dialog = await (await user.options(chip)).submit(**typed)
    assert (dialog.errors, dialog.shown("sdb_line")) == ({"base": error}, typed["sdb_line"])


async def test_an_et6034a_has_no_such_pin(user, bus, gpio):
    dialog = await (await user.start("manual")).submit(address="23", sdb_line=4)
    assert dialog.errors == {"base": "no_shutdown_pin"}


async def test_a_chip_that_is_not_loaded_is_moved_with_its_line_high(user, bus, gpio, et6038):
    entry = await user.add_chip(sdb_line=17)
    bus.chips[0x3B] = bus.chips.pop(0x3A)
    await user.reload(entry)
    levels = []
    bus.before_transfer = lambda *_: levels.append(gpio.driven.get(17))
    await (await user.reconfigure(entry)).finish(address="3B")
    assert (user.state(LIGHT), set(levels)) == ("off", {True})


async def test_a_replugged_gpio_chips_line_is_taken_again(user, bus, gpio, gpio_dev, wait):
    await user.add_chip(sdb_line=17)
    gpio_dev.unplug("gpiochip0")
    again = gpio_dev.plug_gpio(3, gpio.label)
    await wait(10)
    assert (user.state(LIGHT), again.driven) == ("off", {17: True})


async def test_saving_other_settings_keeps_an_absent_chips_line(user, chip, gpio, gpio_dev):
    gpio_dev.plug_gpio(2, "cp2112_gpio")
    await user.set_options(chip, sdb_chip="2", sdb_line=4)
    gpio_dev.unplug("gpiochip2")
    await user.set_options(chip, budget_ma=50)
    assert (chip.options["sdb_label"], gpio.flags) == ("cp2112_gpio", {})


async def test_a_bus_appears_while_the_form_says_that_there_is_none(user, i2c_dev, et6038):
    dialog = await user.start("manual")
    i2c_dev.plug(1, {0x3A: et6038})
    assert (await dialog.submit(bus="1", address="3A")).step == "chip"
