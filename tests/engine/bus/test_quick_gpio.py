"""Keys over GPIO are read without letting go of Python's lock, where the kernel never waits."""

from itertools import count, pairwise

import pytest

from custom_components.etek_led.diagnostics import async_get_config_entry_diagnostics
from custom_components.etek_led.engine.virtual.et6220 import Pins
from tests.support.digits import reading
from tests.support.gpio_dev import LINES
from tests.support.quick_gpio import QuickGpioDev

CLOCK = "custom_components.etek_led.engine.bus.quick_line.perf_counter"

pytestmark = pytest.mark.usefixtures("wired")


@pytest.fixture
def gpio_dev(i2c_dev, monkeypatch):
    kernel = QuickGpioDev(i2c_dev.dev)
    kernel.install(monkeypatch)
    monkeypatch.setattr(CLOCK, count(step=1e-6).__next__)
    return kernel


@pytest.mark.parametrize("on_usb", [False, True])
async def test_only_lines_that_answer_at_once_keep_the_lock(
    hass, user, gpio_dev, et6220, wait, on_usb
):
    gpio_dev.on_usb = on_usb
    entry = await user.add_display("gpio", **LINES)
    await wait(0.05)
    gpio_dev.calls = gpio_dev.held_calls = 0
    await user.write("-4.25")
    et6220.keys = {6}
    await wait(0.06)
    assert reading(et6220) == "-4.25"
    assert user.attributes("event.panel_key_6")["event_type"] == "press_start"
    assert gpio_dev.calls > 3 * 64
    assert gpio_dev.held_calls == (0 if on_usb else gpio_dev.calls)
    found = await async_get_config_entry_diagnostics(hass, entry)
    assert found["adapter"]["keeps_lock"] is not on_usb


async def test_lines_that_wait_without_sleeping_let_go_of_the_lock(
    user, gpio_dev, et6220, monkeypatch
):
    monkeypatch.setattr(CLOCK, count(step=400e-6).__next__)
    await user.add_display("gpio", **LINES)
    gpio_dev.held_calls = 0
    await user.write("42")
    assert (reading(et6220), gpio_dev.held_calls) == ("42  ", 0)


async def test_edges_keep_their_distance_however_fast_the_computer(user, gpio, wait, monkeypatch):
    ticks, edges_ns = count(step=100), []
    await user.add_display("gpio", **LINES)
    monkeypatch.setattr(CLOCK, lambda: next(ticks) / 1e9)
    gpio.on_change = lambda: edges_ns.append(next(ticks))
    await user.write("8")
    await wait(0.02)
    assert min(after - before for before, after in pairwise(edges_ns)) >= 2000


async def test_the_keys_are_read_after_a_margin(user, gpio, wait, monkeypatch):
    ticks, levels = count(step=100), []
    await user.add_display("gpio", **LINES)
    await wait(0.05)
    monkeypatch.setattr(CLOCK, lambda: next(ticks) / 1e9)
    gpio.on_change = lambda: levels.append((gpio.level(LINES["clk"]), next(ticks)))
    await wait(0.02)
    edges_ns = [ns for (before, _), (after, ns) in pairwise(levels) if before != after]
    assert edges_ns[16] - edges_ns[15] >= 10_000, "42h ends with the sixteenth edge"


async def test_a_chip_that_is_unplugged_comes_back(user, gpio_dev, et6220, wait):
    await user.add_display("gpio", **LINES)
    await user.write("42")
    gpio_dev.unplug("gpiochip0")
    et6220.set_power(on=False)
    await wait(1)
    assert (user.state("text.panel_text"), gpio_dev.files) == ("unavailable", {})
    gpio_dev.plug_gpio(0, "pinctrl-bcm2711").wired.append((Pins(et6220), (17, 27, 22)))
    et6220.set_power(on=True)
    gpio_dev.held_calls = 0
    await wait(3)
    assert (reading(et6220), gpio_dev.held_calls > 0) == ("42  ", True)
