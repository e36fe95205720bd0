"""The ET6220."""

import asyncio
from contextlib import closing, nullcontext
import fcntl
import os
import random
from statistics import median
import termios
import time

from homeassistant.core import callback
from homeassistant.helpers.event import async_track_state_change_event

from custom_components.etek_led.display_settings import real_wire
from custom_components.etek_led.engine.chips.et6220 import read_keys
from custom_components.etek_led.engine.virtual.et6220 import Pins, VirtualET6220
from tests.support.gpio_dev import SPI_MESSAGE, GpioDev

from .rig import busy_loop, row, running

IDLE_S = 10
NULL = os.open(os.devnull, os.O_RDONLY)


class TimedGpioDev(GpioDev):
    """Lets go of Python's lock in each call as the kernel does, and keeps its own time apart."""

    cpu_s = 0.0

    def ioctl(self, descriptor, request, argument, mutate=True):
        if request == SPI_MESSAGE:
            time.sleep(8 * argument.len / 250_000)
        else:
            fcntl.ioctl(NULL, termios.FIOCLEX)
        began = time.perf_counter()
        super().ioctl(descriptor, request, argument)
        self.cpu_s += time.perf_counter() - began


async def _idle(rig, kernel):
    calls, cpu_s = kernel.calls, rig.worker_cpu_s() - kernel.cpu_s
    await asyncio.sleep(IDLE_S)
    return (rig.worker_cpu_s() - kernel.cpu_s - cpu_s) / IDLE_S, kernel.calls - calls


async def latencies(rig, chip, presses):
    """Return the milliseconds from each closing of a key to its press_start in Home Assistant."""
    events, found, dice = asyncio.Queue(), [], random.Random(1)

    @callback
    def note(event):
        events.put_nowait((event.data["new_state"].attributes["event_type"], time.perf_counter()))

    async def when(wanted):
        while (event := await events.get())[0] != wanted:
            pass
        return event[1]

    stop = async_track_state_change_event(rig.hass, "event.panel_key_1", note)
    for _ in range(presses):
        await asyncio.sleep(0.05 + dice.random() * 0.02)
        chip.keys, began = {1}, time.perf_counter()
        found.append((await when("press_start") - began) * 1000)
        chip.keys = set()
        await when("press_end")
    stop()
    return f"{median(found):.0f} ms (longest {max(found):.0f})"


async def keys():
    for transport, lines in (("spi", {}), ("gpio", {"stb": 1, "clk": 2, "dio": 3})):
        async with running() as rig:
            chip, kernel = VirtualET6220(), TimedGpioDev(rig.kernel.dev)
            kernel.install(rig.patch)
            kernel.plug_spi("0.0", Pins(chip))
            kernel.plug_gpio(0, "gpio").wired.append((Pins(chip), (1, 2, 3)))
            entry = await rig.user.add_display(transport, **lines)
            await rig.user.entries.async_unload(entry.entry_id)
            with closing(real_wire(entry.data)) as wire:
                read_keys(wire)
                calls = kernel.calls
                read_keys(wire)
                calls = kernel.calls - calls
            await rig.user.reload(entry)
            for name, load, presses in (("", nullcontext, 60), (", event loop busy", busy_loop, 8)):
                async with load():
                    cpu, made = await _idle(rig, kernel)
                    latency = await latencies(rig, chip, presses)
                row(
                    f"Keys over {transport.upper()}{name}",
                    f"{latency} to the event, {calls} call{'s' * (calls > 1)} a poll, "
                    f"{made / calls / IDLE_S:.0f} polls/s, {cpu:.2%} of a core",
                )


PARTS = [keys]
