"""The ET6220's transports, through the real python-periphery and down to the pins."""

import errno

from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import issue_registry as ir
import pytest

from custom_components.etek_led.buses import async_get_buses
from custom_components.etek_led.diagnostics import async_get_config_entry_diagnostics
from custom_components.etek_led.engine.virtual.et6220 import Pins, VirtualET6220
from tests.support.digits import reading
from tests.support.gpio_dev import LINES
from tests.support.registries import issues
from tests.support.sigrok import commands_to_show


async def test_several_chips_at_once(hass, user, gpio_dev, wired, et6220, wait):
    chips = {"a": et6220, "b": VirtualET6220(), "c": VirtualET6220(), "d": VirtualET6220()}
    chips["e"] = async_get_buses(hass).virtual_wire.chip
    wired.wired.append((Pins(chips["b"]), (5, 6, 13)))
    gpio_dev.plug_spi("0.0", Pins(chips["c"]))
    gpio_dev.plug_spi("0.1", Pins(chips["d"]))
    await user.add_display("gpio", "a", **LINES)
    await user.add_display("gpio", "b", stb=5, clk=6, dio=13)
    await user.add_display("spi", "c")
    await user.add_display("spi", "d", spi_device="0.1")
    await user.add_display("virtual", "e")
    await wait(0.05)
    for key, (name, chip) in enumerate(chips.items(), 1):
        await user.write(f"-{key}.2", f"text.{name}_text")
        chip.keys = {key}
    await wait(0.05)
    assert [reading(chip) for chip in chips.values()] == [f"-{key}.2 " for key in range(1, 6)]
    fired = [s.entity_id for s in hass.states.async_all("event") if s.state != "unknown"]
    assert sorted(fired) == [f"event.{name}_key_{key}" for key, name in enumerate(chips, 1)]


async def test_spi_takes_one_call_a_poll(user, display, gpio_dev, wait):
    await wait(0.01)
    before = gpio_dev.calls
    await wait(1)
    assert gpio_dev.calls - before == 50


async def test_spi_slows_down_for_a_margin_before_the_keys(user, display, spi, wait):
    await wait(0.05)
    half_periods_us = {first: 1e6 / hertz / 2 for first, hertz in spi.hertz.items()}
    assert half_periods_us.pop(0x42) == 10, "The datasheets' least is 2"
    assert set(half_periods_us.values()) == {2}


async def test_sigrok_decodes_the_gpio_waveform(user, wired, et6220, wait, tmp_path):
    et6220.keys = {1, 6}
    commands = await commands_to_show("7.", user, wired, tmp_path)
    keys = "42 43 41 51"  # The model sets the undefined bits 0 and 6.
    assert keys in commands
    written = ["00", "40", "C0" + " 00" * 14, "8F", "40", "C0 07 10"]
    assert [command for command in commands if command != keys] == written


@pytest.mark.parametrize("label", ["pinctrl-rp1", "", "my chip #/2 <b>"])
async def test_a_renumbered_gpio_chip_is_found_by_its_label(user, gpio_dev, et6220, wait, label):
    gpio_dev.plug_gpio(4, label).wired.append(pins := (Pins(et6220), (17, 27, 22)))
    await user.add_display("gpio", **LINES)
    await user.write("42")
    gpio_dev.unplug("gpiochip4")
    et6220.set_power(on=False)
    other = gpio_dev.plug_gpio(4, "another")
    await wait(5)
    assert issues(user.hass) == ["other_gpio_chip"]
    gpio_dev.plug_gpio(0, label).wired.append(pins)
    et6220.set_power(on=True)
    await wait(5)
    assert (reading(et6220), other.flags) == ("42  ", {})


async def test_a_twins_lines_are_not_taken(user, gpio_dev, et6220, wait):
    twin = gpio_dev.plug_gpio(1, "cp2112_gpio")
    gpio_dev.plug_gpio(2, "cp2112_gpio").wired.append((Pins(et6220), (17, 27, 22)))
    entry = await user.add_display("gpio", gpio_chip="2", **LINES)
    gpio_dev.unplug("gpiochip2")
    await user.reload(entry)
    assert (entry.error_reason_translation_key, twin.flags) == ("no_device", {})


async def test_a_held_line_is_named_and_reloads_leak_nothing(user, gpio_dev, wired, wait):
    entry = await user.add_display("gpio", **LINES)
    await user.entries.async_unload(entry.entry_id)
    wired.owners[22] = "w1-gpio"
    for _ in range(20):
        await user.reload(entry)
    assert "Line 22 of /dev/gpiochip0 is held by “w1-gpio”" in entry.reason
    assert (gpio_dev.files, wired.owners) == ({}, {22: "w1-gpio"})
    del wired.owners[22]
    for _ in range(20):
        await user.reload(entry)
    assert (entry.state, len(gpio_dev.files)) == (ConfigEntryState.LOADED, 6)


async def test_spi_fails_and_comes_back(hass, user, display, spi, wait):
    spi.plugged, spi.open_errno = False, errno.EACCES
    await wait(1)
    found = await async_get_config_entry_diagnostics(hass, display)
    assert (user.state("text.panel_text"), found["error"][:13]) == ("unavailable", "no permission")
    assert ["8f"] in [transfer["sent"] for transfer in found["transfers"]]
    assert ir.async_get(hass).issues
    spi.plugged, spi.open_errno = True, 0
    await wait(3)
    assert (user.state("text.panel_text"), dict(ir.async_get(hass).issues)) == ("", {})


async def test_any_other_failure_is_told_in_the_kernels_words(user, display, spi, wait):
    spi.plugged, spi.open_errno = False, errno.EMFILE
    await wait(3)
    await user.reload(display)
    assert "Too many open files" in display.reason
