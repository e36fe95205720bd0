"""Adding, moving and setting up an ET6220."""

import errno

import pytest

from custom_components.etek_led.engine.virtual.et6220 import Pins, VirtualET6220
from tests.support.digits import reading
from tests.support.gpio_dev import LINES


async def over(user, transport):
    return await (await user.start("et6220")).submit(transport=transport)


async def test_the_likeliest_transport_and_what_is_listed(user, gpio_dev):
    assert (await user.start("et6220")).shown("transport") == "virtual"
    gpio_dev.plug_gpio(10, "raspberrypi-exp-gpio")
    gpio_dev.plug_gpio(2, "pinctrl-rp1")
    (gpio_dev.dev / "gpiochip4").symlink_to("gpiochip2")
    assert (await user.start("et6220")).shown("transport") == "gpio"
    assert list((await over(user, "gpio")).choices("gpio_chip").values()) == [
        "pinctrl-rp1 (/dev/gpiochip2)",
        "raspberrypi-exp-gpio (/dev/gpiochip10)",
    ]
    gpio_dev.plug_spi("0.1", None)
    assert (await user.start("et6220")).shown("transport") == "spi"
    assert list((await over(user, "spi")).choices("spi_device")) == ["/dev/spidev0.1"]


@pytest.mark.parametrize(
    ("typed", "error", "told"),
    [
        ({"gpio_chip": "/etc/passwd"}, "no_device", {}),
        ({"gpio_chip": "gpiochip1"}, "no_permission", {"bus": "/dev/gpiochip1"}),
        ({"dio": 17}, "line_repeated", {"line": "17"}),
        ({"clk": 58}, "line_range", {"last": "57"}),
        ({"clk": -1}, "not_whole", {}),
        ({"dio": 4}, "line_held", {"line": "4", "owner": "onewire@0"}),
    ],
)
async def test_bad_lines(user, gpio_dev, gpio, typed, error, told):
    gpio.owners[4] = "onewire@0"
    gpio_dev.plug_gpio(1, "locked").open_errno = errno.EACCES
    dialog = await (await over(user, "gpio")).submit(**LINES | typed)
    assert (dialog.errors, dialog.shown("stb")) == ({"base": error}, 17)
    assert told.items() <= dialog.placeholders.items()


async def test_bad_spi_devices(user, gpio_dev, display):
    gpio_dev.plug_spi("1.0", None).modes = (0, 2)
    gpio_dev.plug_spi("2.0", None).open_errno = errno.EPERM
    dialog = await over(user, "spi")
    errors = {"0.0": "wires_in_use", "1.0": "spi_mode", "2.0": "no_permission", "3.0": "no_device"}
    for numbers, error in errors.items():
        assert (await dialog.submit(spi_device=f"spidev{numbers}")).errors == {"base": error}
    assert (await dialog.submit(spi_device="virtual")).errors == {"base": "no_device"}


async def test_the_flow_says_whether_the_chip_answered(user, spi, et6220):
    assert (await (await over(user, "spi")).submit()).step == "display"
    et6220.set_power(on=False)
    dialog = await (await over(user, "spi")).submit()
    assert dialog.step == "silent"
    assert ((await dialog.submit()).step, dialog.shown("keys")) == ("write_only_display", False)
    await dialog.finish()
    assert user.state("light.et6220_display") == "on"


@pytest.mark.parametrize(
    ("typed", "error"),
    [
        ({"digits": 7}, "too_many_digits"),
        ({"digits": 1e18}, "too_many_digits"),
        ({"digits": 2.5}, "not_whole"),
        ({"digit_order": "1 2 3"}, "digit_count"),
        ({"digit_order": "1 2 3 3"}, "repeated_output"),
        ({"digit_order": "1-999999999"}, "unknown_output"),
        ({"digit_order": "4-7"}, "shared_pin"),
        ({"segment_order": "1-6"}, "segment_count"),
        ({"segment_order": "1-7"}, "unknown_output"),
        ({"digits": 6, "segment_order": "1-6, 12, 13"}, "shared_pin"),
        ({"polarity": "common_anode", "digit_order": "1 2 3 12"}, "shared_pin"),
        ({"colon_grid": 2}, "half_a_colon"),
        ({"colon_grid": 2, "colon_segment": 1}, "colon_in_digit"),
        ({"colon_grid": 8, "colon_segment": 1}, "unknown_led"),
        ({"name": " "}, "empty_name"),
    ],
)
async def test_a_wiring_that_cannot_be_driven(user, typed, error):
    dialog = await (await over(user, "virtual")).submit(**typed)
    assert list(dialog.errors.values()) == [error]
    assert {name: dialog.shown(name) for name in typed} == typed


async def test_reconfigure(user, gpio, spi, et6220):
    other = VirtualET6220()
    entry = await user.add_display()
    await user.write("42")
    gpio.wired.append((Pins(other), (17, 27, 22)))
    await (await user.reconfigure(entry)).finish(transport="gpio", **LINES)
    assert (reading(other), et6220.on) == ("42  ", False)

    gpio.wired[:] = [(Pins(other), (17, 22, 27))]
    dialog = await (await user.reconfigure(entry)).submit()
    assert dialog.shown("clk") == 27
    assert (await dialog.submit(clk=22, dio=27)).result["reason"] == "reconfigure_successful"
    await (await user.reconfigure(entry)).finish()
    await user.write("43")
    assert reading(other) == "43  "


async def test_indicators_may_not_collide(user, display):
    await user.set_options(display, colon_grid=1, colon_segment=14)
    dialog = await user.subentry(display, "indicator")
    assert (dialog.shown("grid"), dialog.shown("segment")) == (2, 14)
    await dialog.finish(name="Alarm")
    dialog = await user.subentry(display, "indicator")
    for (grid, segment), error in {
        (2, 14): "led_in_use",
        (1, 14): "indicator_on_colon",
        (3, 13): "indicator_in_digit",
        (1, 7): "unknown_led",
        (5, 1): "shared_pin",
    }.items():
        assert (await dialog.submit(grid=grid, segment=segment)).errors == {"base": error}
    options = await (await user.options(display)).submit(segment_order="1-6 14")
    assert (options.errors, options.placeholders["indicator"]) == (
        {"base": "indicator_in_digit"},
        "Alarm",
    )
    await (await user.subentry(display, "indicator", "Alarm")).finish(name="Bell")
    assert user.attributes("light.alarm")["friendly_name"] == "Bell"


async def test_a_pi_5s_boot_flash_is_never_offered(user, gpio_dev, gpio, et6220):
    gpio_dev.plug_spi("10.0", Pins(et6220))
    assert (await user.start("et6220")).shown("transport") == "gpio"
    dialog = await over(user, "spi")
    assert (dialog.choices("spi_device"), dialog.shown("spi_device")) == ({}, "/dev/spidev0.0")
    assert (await dialog.submit()).errors == {"base": "no_device"}
    assert gpio_dev.devices["/dev/spidev10.0"].settings == {}, "It was opened"


@pytest.mark.parametrize("typed", ["/dev/spidev10.0", "10.0", "SPIDEV 010.00"])
async def test_typed_by_hand_it_gets_a_warning_first(user, gpio_dev, et6220, typed):
    flash = gpio_dev.plug_spi("10.0", Pins(et6220))
    dialog = await (await over(user, "spi")).submit(spi_device=typed)
    assert (dialog.step, dialog.errors, flash.settings) == ("boot_flash", {}, {})
    entry = (await dialog.finish(name="Panel"))["result"]
    await user.write("1")
    assert reading(et6220) == "1   "
    assert (await (await user.reconfigure(entry)).submit()).shown("spi_device") == "/dev/spidev0.0"
