"""Chips on an ESPHome device, over a simulated link."""

import asyncio
from collections import Counter
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from functools import partial
import gc
from itertools import pairwise
from queue import Empty, SimpleQueue
import random
from statistics import median, quantiles
import threading
import time
import tracemalloc
from typing import override

from homeassistant.const import MATCH_ALL
from homeassistant.core import callback

from custom_components.etek_led.engine.virtual.i2c_chips import (
    VirtualChip,
    VirtualET6034A,
    VirtualET6038,
)
from tests.support.network import Timeline
from tests.support.node import Node

from .kernels import TimedI2CDev
from .keys import drained, hearing, latencies
from .lights import pastel
from .rig import ET6038S, Rig, busy_loop, row, running

BUS, TRIP_S, HERTZ = "esphome:bridge", 0.020, 400_000
PRESS = ["press_start", "press_end"]
GESTURES = {
    "taps of 60 ms": ([0.06], [*PRESS, "single_press"]),
    "double presses": ([0.06, 0.08, 0.06], [*PRESS * 2, "multi_press"]),
    "holds": ([0.7], ["press_start", "long_press_start", "press_end", "long_press_end"]),
}

type Chips = dict[int, VirtualChip]


class RealTimeline(Timeline):
    """Plays the link and the device on a thread, since the event loop's timers are too coarse."""

    def __init__(self) -> None:
        super().__init__(time.monotonic)
        self._inbox = SimpleQueue[Callable[[], None] | None]()
        threading.Thread(target=self._play, daemon=True).start()

    @override
    def start(self, happen: Callable[[], None] | None) -> None:
        self._inbox.put(happen)

    def _play(self) -> None:
        happen: Callable[[], None] | None = self.run
        while happen:
            happen()
            happen = self.run
            with suppress(Empty):
                happen = self._inbox.get(timeout=min(1, max(0, self.due - self.now())))


@asynccontextmanager
async def _linked(chips: Chips, hertz: int = HERTZ) -> AsyncIterator[tuple[Rig, Node, list[float]]]:
    """Yield a rig, its device, and the times at which an ET6038 at 0x3A takes a frame."""
    timeline, frames = RealTimeline(), list[float]()

    def note(address: int, messages: list[bytes | int]) -> None:
        node.bus.calls.clear()
        if address == 0x3A and isinstance(last := messages[-1], bytes) and 0x07 <= last[0] < 0x34:
            frames.append(time.monotonic())

    async with running(TimedI2CDev) as rig:
        node = await Node(rig.hass, rig.patch, timeline, chips=chips).add()
        node.hertz, node.bus.before_transfer = hertz, note
        for address in chips:
            await rig.user.add_chip(hex(address), BUS, f"Chip {address}")
        node.one_way_s = lambda: TRIP_S / 2
        yield rig, node, frames
    timeline.start(None)


def _et6038s() -> Chips:
    return {address: VirtualET6038(6000) for address in ET6038S}


async def _fade(rig: Rig, node: Node, frames: list[float], span_s: float = 11) -> str:
    """Return the frame rate, the longest gap and the calls a second, over two rounds of polls."""
    lights = rig.hass.states.async_entity_ids("light")
    for turn, look in ((0, {"brightness": 128}), (0.37, {"brightness": 255, "transition": span_s})):
        colors = (pastel(at, turn) for at in range(len(lights)))
        pairs = zip(lights, colors, strict=True)
        await asyncio.gather(*(rig.user.on(name, rgb_color=rgb, **look) for name, rgb in pairs))
    frames.clear()
    calls = node.calls.total()
    await asyncio.sleep(span_s := span_s - 0.5)
    times, calls = list(frames), node.calls.total() - calls
    gap_ms = max(b - a for a, b in pairwise(times)) * 1000
    return (
        f"{(len(times) - 1) / (times[-1] - times[0]):.1f} frames/s, longest gap {gap_ms:.0f} ms, "
        f"{calls / span_s:.0f} calls/s"
    )


async def remote_fades() -> None:
    async with _linked(_et6038s()) as (rig, node, frames):
        row("ESPHome: four chips fade, 400 kHz", await _fade(rig, node, frames))
        async with busy_loop():
            row("The same, event loop busy", await _fade(rig, node, frames, 5))
        node.one_way_s = lambda: 0.050
        row("The same, 100 ms round trip", await _fade(rig, node, frames, 5))
    async with _linked(_et6038s(), 50_000) as (rig, node, frames):
        row("The same, 20 ms and ESPHome's default of 50 kHz", await _fade(rig, node, frames, 5))


async def remote_actions() -> None:
    async with _linked({0x3A: (chip := VirtualET6038(6000))}) as (rig, _, _):
        dice, over_ms, shown = random.Random(1), [], 0
        for at in range(200):
            await asyncio.sleep(dice.uniform(0.03, 0.07))
            began = time.monotonic()
            await rig.user.on("light.chip_58_rgb_1", rgb_color=[255, 255 * (at % 2), 0])
            over_ms.append((time.monotonic() - began - TRIP_S) * 1000)
            shown += bool(chip.currents_ma()[1]) == at % 2
        row(
            "ESPHome: an action",
            f"one round trip and {median(over_ms):.1f} ms (95 %: {quantiles(over_ms, n=20)[-1]:.1f}"
            f", longest {max(over_ms):.0f}); on the chip by then in {shown} of {len(over_ms)}",
        )


async def remote_stall() -> None:
    async with _linked(_et6038s()) as (rig, node, frames):
        await rig.user.on("all", effect="colorloop")
        await asyncio.sleep(11)  # Home Assistant saves its registries.
        tracemalloc.start()
        await asyncio.sleep(0.5)
        gc.freeze()  # Or the collections below would outlast the stall.
        node.timeline.start(lambda: node.stall(2))
        ends, calls, sizes = time.monotonic() + 2, node.calls.total(), []
        for pause_s in (0.3, 1):
            await asyncio.sleep(pause_s)
            gc.collect()
            sizes.append(tracemalloc.get_traced_memory()[0])
        tracemalloc.stop()
        gc.unfreeze()
        calls = node.calls.total() - calls
        await asyncio.sleep(1.5)
        played_s = max(at for at in frames if at < ends) - (ends - 2)
        # A frame that was drawn after the stall cannot be there within half a round trip.
        old = [at for at in frames if ends <= at < ends + TRIP_S / 2]
        present = min(at for at in frames if at >= ends + TRIP_S / 2)
        row(
            "ESPHome: the link stalls for 2 s",
            f"{calls} more calls and {(sizes[1] - sizes[0]) / 1024:+.1f} KiB; the queue lasts "
            f"{played_s:.2f} s, {len(old)} frames were under way, and the present one follows "
            f"{(present - ends) * 1000:.0f} ms after the stall",
        )


def _press(node: Node, spans_s: list[float], stall_at_s: float) -> None:
    """Have the device's own thread press key 1, and stall the link."""
    timeline, at = node.timeline, node.timeline.now() + 0.3
    timeline.at(at + stall_at_s, lambda: node.stall(0.3))
    for step, span_s in enumerate([*spans_s, 0]):
        timeline.at(
            at, lambda down=not step % 2: setattr(node.et6220, "keys", {1} if down else set())
        )
        at += span_s


async def remote_keys() -> None:
    async with _linked({}) as (rig, node, _):
        await rig.user.add_display("esphome")
        await asyncio.sleep(0.2)
        row("ESPHome: a key", f"{await latencies(rig, node.et6220, 60)} to the event")
        await asyncio.sleep(1)
        dice, right = random.Random(1), Counter[str]()
        node.one_way_s = lambda: dice.uniform(0.005, 0.035) / 2
        with hearing(rig) as heard:
            for at in range(10):
                for name, (spans_s, events) in GESTURES.items():
                    stall_at_s = -0.28 + at * (sum(spans_s) + 0.3) / 10
                    node.timeline.start(partial(_press, node, spans_s, stall_at_s))
                    await asyncio.sleep(0.3 + sum(spans_s) + 0.6)
                    right[name] += drained(heard) == events
        told = ", ".join(f"{count} of 10 {name}" for name, count in right.items())
        row("ESPHome: 20 ± 15 ms, and a stall of 300 ms in each gesture", f"{told} judged right")


async def remote_idle() -> None:
    chips: Chips = {0x3A: VirtualET6038(6000), 0x23: VirtualET6034A(1240)}
    async with _linked(chips) as (rig, node, _):
        await rig.user.add_display("esphome")
        await rig.user.on("all")
        await asyncio.sleep(11)  # The first polls judge the LEDs.
        events, calls = [], node.calls.total()
        rig.hass.bus.async_listen(MATCH_ALL, callback(lambda event: events.append(event)))  # noqa: PLW0108
        await asyncio.sleep(20)
        row(
            "ESPHome: idle, one chip of each kind, lit",
            f"{(node.calls.total() - calls) / 20:.1f} calls/s, {len(events)} events to record",
        )


PARTS = [remote_fades, remote_actions, remote_stall, remote_keys, remote_idle]
