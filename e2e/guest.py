"""Runs under QEMU: Home Assistant and the integration on i2c-stub and gpio-sim."""

import asyncio
from contextlib import closing
from pathlib import Path
import re
import sys
import tempfile

from homeassistant import bootstrap, config_entries, core, loader
from homeassistant.setup import async_setup_component
from smbus2 import SMBus

from custom_components.etek_led.engine.bus import quick_line
from custom_components.etek_led.engine.bus.gpio import GpioChip, Lines
from custom_components.etek_led.engine.bus.gpio_wire import GpioWire
from custom_components.etek_led.engine.virtual.et6220 import Pins, VirtualET6220
from tests.support.digits import reading
from tests.support.user import User

LINES = {"stb": 1, "clk": 2, "dio": 3}
TRACING = Path("/sys/kernel/tracing")


def make_gpio_chip():
    """Make a chip of eight lines, with line 5 held by the kernel."""
    device = Path("/sys/kernel/config/gpio-sim/board")
    (device / "bank/line5/hog").mkdir(parents=True)
    for name, value in {
        "bank/label": "test-header",
        "bank/num_lines": "8",
        "bank/line5/hog/name": "heartbeat",
        "bank/line5/hog/direction": "output-low",
        "live": "1",
    }.items():
        (device / name).write_text(value)


def line(number, attribute):
    return next(Path("/sys/devices/platform").glob(f"gpio-sim*/*/sim_gpio{number}")) / attribute


async def i2c_chips(user):
    dialog = await user.start("scan")
    (path,) = (bus for bus, label in dialog.choices("bus").items() if "SMBus stub driver" in label)
    with SMBus(path) as stub:
        # The stub is a plain register file. Give it what each chip answers at power-on.
        stub.write_i2c_block_data(0x3A, 0x00, [0x00, 0x8E, 0, 0, 0, 0, 0, *[0xFF] * 9])
        stub.write_byte(0x3A, 0x00)
        for first in range(0, 256, 32):
            stub.write_i2c_block_data(0x23, first, [0xFF] * 32)
        stub.write_byte(0x23, 0x80)

        await dialog.submit(bus=path)
        assert list(dialog.choices("address")) == ["0x3A", "0x23"]
        first = (await dialog.finish(address="0x3A", name="A"))["result"]
        second = await user.add_chip("0x23", path, "B")
        await user.on(["light.a_rgb_12", "light.b_rgb_4"], rgb_color=(255, 0, 255), brightness=255)

        assert stub.read_i2c_block_data(0x3A, 0x00, 7) == [0x07, 0x8D, *[0xFF] * 4, 0x0F]
        assert stub.read_i2c_block_data(0x3A, 0x30, 4) == [0, 0xFF, 0, 0xFF]
        assert stub.read_i2c_block_data(0x23, 0x00, 2) == [0x00, 0x3F]
        assert stub.read_i2c_block_data(0x23, 0x10, 4) == [0, 0x52, 0, 0x52]
        for entry in (first, second):
            await user.entries.async_unload(entry.entry_id)


async def a_held_line(user):
    dialog = await (await user.start("et6220")).submit(transport="gpio")
    assert dialog.choices("gpio_chip") == {"/dev/gpiochip0": "test-header (/dev/gpiochip0)"}
    await dialog.submit(**LINES | {"dio": 5})
    assert (dialog.errors, dialog.placeholders["owner"]) == ({"base": "line_held"}, "heartbeat")


def replay(trace):
    """Return a chip that has seen the edges in the kernel's trace. An input line is high."""
    edges = re.findall(r"gpio_(?:value: (\d+) set (\d)|direction: (\d+) +(in))", trace)
    edges = [(int(a or b), bool(released or int(level))) for a, level, b, released in edges]
    stb = min(number for number, _ in edges)
    pins, levels = Pins(chip := VirtualET6220()), [True] * 3
    for number, level in edges:
        levels[number - stb] = level
        pins.set(*levels)
    return chip


async def an_et6220_on_gpio(user):
    (TRACING / "events/gpio/enable").write_text("1")
    entry = await user.add_display("gpio", **LINES, keys=False)
    await user.write("-4.25")
    assert [line(number, "value").read_text() for number in (1, 2)] == ["1\n", "1\n"]
    await user.entries.async_unload(entry.entry_id)
    assert reading(replay((TRACING / "trace").read_text())) == "-4.25"
    # Let go, the lines fall to their pull-downs, and can be taken again.
    assert [line(number, "value").read_text() for number in (1, 2)] == ["0\n", "0\n"]
    with closing(Lines(GpioChip("/dev/gpiochip0"), list(LINES.values()))) as lines:
        lines.set_high()


async def reading_an_open_drain_line(_user):
    """Check that DIO, while it is let go, reads what something else pulls it to."""
    with closing(GpioWire(GpioChip("/dev/gpiochip0"), **LINES)) as wire:
        *_, dio = wire.lines.open()
        for pull in ("pull-down", "pull-up"):
            dio.write(value=False)
            dio.write(value=True)
            line(LINES["dio"], "pull").write_text(pull)
            assert dio.read() is (pull == "pull-up")


async def keys_without_letting_go_of_the_lock(_user):
    quick_line._LONGEST_S = 1  # noqa: SLF001  # An emulator's speed says nothing of the driver.
    with closing(GpioWire(GpioChip("/dev/gpiochip0"), **LINES)) as wire:
        wire.exchange(b"\x42")
        assert wire.describe()["keeps_lock"]
        # A simulated line that was let go keeps its level until it is pulled anew.
        for pull, answer in (("pull-down", bytes(3)), ("pull-up", b"\xff" * 3)):
            line(LINES["dio"], "pull").write_text(pull)
            assert wire.exchange(b"\xff", 3) == answer


async def main():
    hass = core.HomeAssistant(tempfile.mkdtemp())
    hass.config.skip_pip = True
    loader.async_setup(hass)
    hass.config_entries = config_entries.ConfigEntries(hass, {})
    await bootstrap.async_load_base_functionality(hass)
    for domain in ("homeassistant", "etek_led", "light", "event", "text", "select", "button"):
        assert await async_setup_component(hass, domain, {})
    await hass.async_start()
    if "--import-only" not in sys.argv:
        make_gpio_chip()
        for check in (
            i2c_chips,
            a_held_line,
            an_et6220_on_gpio,
            reading_an_open_drain_line,
            keys_without_letting_go_of_the_lock,
        ):
            await check(User(hass))
            print("PASSED", check.__name__, flush=True)
    await hass.async_stop()


asyncio.run(main())
