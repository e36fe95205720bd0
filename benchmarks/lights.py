"""The I2C chips."""

import asyncio
from collections.abc import Awaitable
from colorsys import hsv_to_rgb
from dataclasses import dataclass
import gc
from itertools import pairwise
from statistics import median, quantiles
import time
import tracemalloc

from homeassistant.setup import async_setup_component

from . import baseline
from .kernels import TimedI2CDev, Transfer, wire_s
from .rig import ET6034AS, ET6038S, Rig, busy_loop, row, running

FADE_S = 3
TWELVE = [(0x3A, 0x10 + 3 * at) for at in range(12)]
# The 208 outputs of a full bus, to the nearest three.
FULL_BUS = [(address, first) for address in ET6038S for _, first in TWELVE] + [
    (address, first) for address in ET6034AS for first in (2, 5, 12, 15, 17)
]
FULL_FRAME = [[38]] * 4 + [[10, 10]] * 4

type Timed = tuple[list[Transfer], float]


def pastel(at: int, turn: float = 0.0) -> list[int]:
    return [round(255 * c) for c in hsv_to_rgb((at / 12 + turn) % 1, 0.3, 1)]


async def _timed(rig: Rig, action: Awaitable[object]) -> Timed:
    """Return the transfers that an action causes, and the seconds until the last has ended."""
    await asyncio.sleep(0.01)
    rig.kernel.log.clear()
    began = time.perf_counter()
    await action
    return list(rig.kernel.log), rig.kernel.log[-1].ended - began


def _cost(runs: list[Timed]) -> str:
    transfers = median(len(log) for log, _ in runs)
    size = median(sum(transfer.size for transfer in log) for log, _ in runs)
    times = [seconds * 1000 for _, seconds in runs]
    return (
        f"{transfers:g} transfer{'s' * (transfers > 1)}, {size:g} bytes, {median(times):.2f} ms "
        f"(95 %: {quantiles(times, n=20)[-1]:.2f})"
    )


async def commands() -> None:
    async with running(TimedI2CDev) as rig:
        lights = await rig.add_bus(1, [0x3A])
        await rig.user.on(lights)
        runs = [
            await _timed(rig, rig.user.on(lights[0], brightness=240 + at % 2 * 10))
            for at in range(200)
        ]
        slow = [await _timed(rig, baseline.frame(rig, TWELVE[:1], 0.5)) for _ in range(50)]
        floor = f"{wire_s([5], 1e5) * 1000:.2f} ms"
        row("One RGB light, same range", _cost(runs), floor, _cost(slow))

        await async_setup_component(rig.hass, "scene", {})
        slow = [await _timed(rig, baseline.frame(rig, TWELVE, 0.5)) for _ in range(20)]
        floor = f"38 bytes, {wire_s([38], 1e5) * 1000:.2f} ms"
        for name, levels in (("same ranges", (240, 255)), ("all ranges change", (150, 255))):
            runs = []
            for at in range(60):
                look = {"state": "on", "brightness": levels[at % 2], "rgb_color": [255, 250, 245]}
                apply = rig.user.call("scene.apply", entities=dict.fromkeys(lights, look))
                runs.append(await _timed(rig, apply))
            row(f"Scene of 12 RGB lights, {name}", _cost(runs), floor, _cost(slow))


@dataclass
class Fading:
    """What one fade cost."""

    rate: float
    frame_bytes: float
    cpu_s: float
    bus_share: float
    late_s: float
    gap_s: float


async def _fade(rig: Rig, lights: list[str], buses: int = 1) -> Fading:
    """Fade each light from its own color at half brightness to another at full."""

    def everywhere(turn: float, **data: float) -> Awaitable[object]:
        calls = [rig.user.on(n, rgb_color=pastel(at, turn), **data) for at, n in enumerate(lights)]
        return asyncio.gather(*calls)

    await everywhere(0, brightness=128)
    await asyncio.sleep(0.2)
    began = time.perf_counter()
    await everywhere(0.37, brightness=255, transition=FADE_S)
    rig.kernel.log.clear()
    since, cpu_s = time.perf_counter(), rig.worker_cpu_s()
    await asyncio.sleep(began + FADE_S - since)
    span_s, cpu_s = time.perf_counter() - since, rig.worker_cpu_s() - cpu_s
    log = list(rig.kernel.log)
    await asyncio.sleep(0.15)
    frames = [transfer for transfer in log if transfer.address == 0x3A and transfer.size > 20]
    last = max(transfer.ended for transfer in rig.kernel.log if transfer.size > 20)
    return Fading(
        rate=(len(frames) / buses - 1) / (frames[-1].began - frames[0].began),
        frame_bytes=sum(transfer.size for transfer in frames) / len(frames),
        cpu_s=cpu_s / span_s,
        bus_share=sum(transfer.wire_s for transfer in log) / span_s / buses,
        late_s=last - began - FADE_S,
        gap_s=max(b.began - a.began for a, b in pairwise(frames)),
    )


async def _typical_fade(rig: Rig, lights: list[str], buses: int = 1) -> Fading:
    runs = [await _fade(rig, lights, buses) for _ in range(3)]
    return Fading(
        *(median(values) for values in zip(*(vars(r).values() for r in runs), strict=True))
    )


async def one_chip() -> None:
    async with running(TimedI2CDev) as rig:
        lights = await rig.add_bus(1, [0x3A])
        fade = await _typical_fade(rig, lights)
        async with busy_loop():
            busy = await _typical_fade(rig, lights)
        rate, _ = await baseline.fade(rig, TWELVE)
        measured = f"{fade.rate:.1f} frames/s, {fade.frame_bytes:.1f} bytes a frame"
        row("12 RGB lights fade", measured, "38 bytes", f"{rate:.0f} frames/s")
        row(
            "The same, longest gap between frames",
            f"{fade.gap_s * 1000:.0f} ms; {busy.gap_s * 1000:.0f} ms and {busy.rate:.1f} frames/s "
            "with the event loop busy",
            "16.7 ms",
        )


async def dim_colors() -> None:
    """Time the dearest frames: every pixel dim, and of a color that it has not had before."""
    async with running(TimedI2CDev) as rig:
        lights = await rig.add_bus(1, [0x3A])
        for turn, span_s in ((0, 0), (0.37, FADE_S)):
            hues = ([(at * 30 + turn * 360) % 360, 85] for at in range(12))
            looks = zip(lights, hues, strict=True)
            await asyncio.gather(
                *(rig.user.on(n, hs_color=hs, brightness=25, transition=span_s) for n, hs in looks)
            )
        cpu_s = rig.worker_cpu_s()
        await asyncio.sleep(FADE_S)
        row(
            "12 dim RGB lights change hue", f"{(rig.worker_cpu_s() - cpu_s) / FADE_S:.1%} of a core"
        )


async def full_bus() -> None:
    async with running(TimedI2CDev) as rig:
        lights = await rig.add_bus(1, ET6038S + ET6034AS)
        rig.kernel.log.clear()
        cpu_s = rig.worker_cpu_s()
        await asyncio.sleep(20)
        share = sum(transfer.wire_s for transfer in rig.kernel.log) / 20
        cpu = (rig.worker_cpu_s() - cpu_s) / 20
        row("Idle, 8 chips", f"{share:.2%} of the bus, {cpu:.2%} of a core")
        fades = {}
        for rig.kernel.hertz in (400_000, 100_000):
            fades[rig.kernel.hertz] = await _typical_fade(rig, lights)
        for hertz, fade in fades.items():
            rig.kernel.hertz = hertz
            rate, cpu_s = await baseline.fade(rig, FULL_BUS, frames=5)
            row(
                f"Full bus fades, {hertz // 1000} kHz",
                f"{fade.rate:.1f} frames/s, {fade.cpu_s / fade.rate / len(lights) * 1e6:.1f} µs a "
                f"light and frame, {fade.cpu_s:.1%} of a core, {1 - fade.bus_share:.0%} of the bus "
                f"free, ends {fade.late_s * 1000:.0f} ms after its time",
                f"{1 / sum(wire_s(sizes, hertz) for sizes in FULL_FRAME):.0f} frames/s",
                f"{rate:.0f} frames/s, {cpu_s * 1e6:.0f} µs",
            )


async def joined() -> None:
    """Measure a ring of 24 single RGB lights, on two ET6038 that are on two buses."""
    async with running(TimedI2CDev) as rig:
        log, call = rig.kernel.log, rig.user.call
        await rig.user.join("Ring", await rig.add_bus(1, [0x3A]) + await rig.add_bus(2, [0x39]))
        runs = [
            await _timed(rig, rig.user.on("light.ring", brightness=240 + at % 2 * 10))
            for at in range(100)
        ]
        apart = median(abs(sent[0].began - sent[1].began) for sent, _ in runs)
        row("A joined ring of 24 on two buses", f"{_cost(runs)}, {apart * 1000:.2f} ms apart")
        for name, action, data in (
            ("a rainbow", "light.turn_on", {"effect": "rainbow"}),
            ("a count-down of an hour", "etek_led.show_countdown", {"duration": 3600}),
        ):
            await call(action, "light.ring", **data)
            log.clear()
            cpu_s = rig.worker_cpu_s()
            await asyncio.sleep(10)
            cpu = (rig.worker_cpu_s() - cpu_s) / 10
            row(f"The same, {name}", f"{len(log) / 10:.1f} transfers/s, {cpu:.1%} of a core")
        await call("etek_led.clear_alert", "light.ring")
        await rig.user.off("light.ring")
        late = []
        for _ in range(20):
            began = time.perf_counter()
            await call("etek_led.show_alert", "light.ring", duration=0.2)
            log.clear()
            await asyncio.sleep(0.3)
            late.append(max(t.ended for t in log if t.size > 20) - began - 0.2)
        row("The same, an alert is gone", f"{median(late) * 1000:.1f} ms after its time")


def _memory() -> int:
    gc.collect()
    return tracemalloc.get_traced_memory()[0]


async def many_buses() -> None:
    for buses in (1, 10):
        async with running(TimedI2CDev) as rig:
            rig.kernel.hertz = 400_000
            await rig.add_bus(0, [0x23])  # Imports and caches are not a cost of the buses below.
            tracemalloc.start()
            before, lights = _memory(), []
            for number in range(1, buses + 1):
                lights += await rig.add_bus(number, ET6038S + ET6034AS)
            rig.kernel.log.clear()
            size = _memory() - before
            tracemalloc.stop()
            fade = await _typical_fade(rig, lights, buses)
            row(
                f"{buses} full bus{'es' * (buses > 1)} at 400 kHz",
                f"{size / 2**20:.1f} MiB with Home Assistant's entities, {fade.rate:.1f} frames/s, "
                f"{fade.cpu_s:.1%} of a core",
            )


async def endurance() -> None:
    async with running(TimedI2CDev) as rig:
        lights = await rig.add_bus(1, [0x3A])
        rig.kernel.hertz = 1e9
        tracemalloc.start()
        sizes = []
        for _ in range(11):
            for at in range(1000):
                await rig.user.on(lights[:10], brightness=1 + at % 255, transition=at % 2)
            rig.kernel.log.clear()
            sizes.append(_memory())
        tracemalloc.stop()
        row("Memory over 100,000 commands", f"{(sizes[-1] - sizes[0]) / 1024:+.0f} KiB")


PARTS = [commands, one_chip, dim_colors, joined, full_bus, many_buses, endurance]
