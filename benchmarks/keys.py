"""The ET6220's keys."""

import asyncio
from bisect import bisect
from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext
import random
from statistics import median
import time

from homeassistant.core import Event, EventStateChangedData, callback
from homeassistant.helpers.event import async_track_state_change_event

from custom_components.etek_led.engine.chips.et6220 import read_keys
from custom_components.etek_led.engine.virtual.et6220 import Pins, VirtualET6220
from custom_components.etek_led.settings.display import local_wire

from .kernels import TimedGpioDev, TimedI2CDev
from .rig import Rig, busy_loop, row, running

IDLE_S = 10
TAPS, TAP_S = 100, 0.060

type Heard = asyncio.Queue[tuple[str, float]]


@contextmanager
def hearing(rig: Rig) -> Iterator[Heard]:
    """Yield key 1's event types as they come, each with its time."""
    events: Heard = asyncio.Queue()

    @callback
    def note(event: Event[EventStateChangedData]) -> None:
        if state := event.data["new_state"]:
            events.put_nowait((state.attributes["event_type"], time.perf_counter()))

    stop = async_track_state_change_event(rig.hass, "event.panel_key_1", note)
    yield events
    stop()


def drained(events: Heard) -> list[str]:
    """Return the event types that have come."""
    return [events.get_nowait()[0] for _ in range(events.qsize())]


async def _idle(rig: Rig, kernel: TimedGpioDev) -> tuple[float, int]:
    calls, cpu_s = kernel.calls, rig.worker_cpu_s() - kernel.spent_s
    await asyncio.sleep(IDLE_S)
    return (rig.worker_cpu_s() - kernel.spent_s - cpu_s) / IDLE_S, kernel.calls - calls


async def _when(events: Heard, wanted: str) -> float:
    while (event := await events.get())[0] != wanted:
        pass
    return event[1]


async def latencies(rig: Rig, chip: VirtualET6220, presses: int) -> str:
    """Return the time from closing a key to its press_start in Home Assistant."""
    found, dice = [], random.Random(1)
    with hearing(rig) as events:
        for _ in range(presses):
            await asyncio.sleep(0.05 + dice.random() * 0.02)
            chip.keys, began = {1}, time.perf_counter()
            found.append((await _when(events, "press_start") - began) * 1000)
            chip.keys = set()
            await _when(events, "press_end")
    return f"{median(found):.0f} ms (longest {max(found):.0f})"


async def _taps(rig: Rig, kernel: TimedGpioDev, chip: VirtualET6220) -> int:
    """Count the taps that are heard. The key follows the clock, so a busy loop lengthens none."""
    dice, began = random.Random(1), time.perf_counter()
    starts = [began + 0.2 * at + dice.uniform(0, 0.04) for at in range(1, TAPS + 1)]
    edges = [edge for start in starts for edge in (start, start + TAP_S)]

    def follow() -> None:
        chip.keys = {1} if bisect(edges, time.perf_counter()) % 2 else set()

    with hearing(rig) as events, rig.patch.context() as patch:
        patch.setattr(kernel, "before_call", follow)
        await asyncio.sleep(edges[-1] - began + 0.5)
        return drained(events).count("press_start")


async def keys() -> None:
    for transport, lines in (("spi", {}), ("gpio", {"stb": 1, "clk": 2, "dio": 3})):
        async with running(TimedI2CDev) as rig:
            chip, kernel = VirtualET6220(), TimedGpioDev(rig.kernel.dev)
            kernel.install(rig.patch)
            kernel.plug_spi("0.0", Pins(chip))
            kernel.plug_gpio(0, "gpio").wired.append((Pins(chip), (1, 2, 3)))
            entry = await rig.user.add_display(transport, **lines)
            await rig.user.entries.async_unload(entry.entry_id)
            with closing(local_wire(entry.data)) as wire:
                read_keys(wire)
                calls = kernel.calls
                read_keys(wire)
                calls = kernel.calls - calls
            await rig.user.reload(entry)
            for name, load, presses in (("", nullcontext, 60), (", event loop busy", busy_loop, 8)):
                async with load():
                    cpu, made = await _idle(rig, kernel)
                    latency = await latencies(rig, chip, presses)
                    taps = await _taps(rig, kernel, chip)
                row(
                    f"Keys over {transport.upper()}{name}",
                    f"{latency} to the event, {calls} call{'s' * (calls > 1)} a poll, "
                    f"{made / calls / IDLE_S:.0f} polls/s, {cpu:.2%} of a core, "
                    f"{taps} of {TAPS} taps of {TAP_S * 1000:.0f} ms heard",
                )


PARTS = [keys]
