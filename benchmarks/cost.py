"""What the integration costs, as a ratio to the least that the same job can cost.

Both sides are measured in turns in one run, so the computer's speed and its moods cancel out.
"""

import asyncio
from collections.abc import Awaitable, Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import partial
from itertools import cycle
from statistics import median
import threading
import time
from typing import Any, override

from homeassistant.components.light import LightEntity
from homeassistant.components.light.const import (
    ATTR_BRIGHTNESS,
    ATTR_RGB_COLOR,
    DATA_COMPONENT,
    ColorMode,
)
from periphery import SPI
from smbus2 import SMBus, i2c_msg

from custom_components.etek_led.engine.bus.spi_wire import HERTZ, MODE
from custom_components.etek_led.engine.chips.et6038_frames import Register
from custom_components.etek_led.engine.clock import FRAME_S
from custom_components.etek_led.engine.key_samples import KEY_POLL_S
from custom_components.etek_led.engine.virtual.et6220 import Pins, VirtualET6220
from tests.support.user import DOMAIN

from .kernels import LeanGpioDev, LeanI2CDev
from .lights import pastel
from .rig import ET6038S, Rig, row, running

TURNS, TURN_S = 12, 2.0
ACTIONS = 600

type Kernel = LeanI2CDev | LeanGpioDev
type Beat = Sequence[Callable[[], object]]
"""The calls of one frame or one poll."""
type Start = Callable[[Rig, list[str]], Awaitable[None]]
"""Sets some lights moving for a turn."""


def _report(name: str, pairs: list[tuple[float, float]], target: float, note: str) -> None:
    ratios = [ours / floor for ours, floor in pairs]
    ratio = median(ratios)
    verdict = "met" if round(ratio, 2) <= target else "MISSED"
    row(
        name,
        f"{ratio:.2f} x the floor (turns: {min(ratios):.2f} to {max(ratios):.2f}); {note}",
        f"target {target}: {verdict}",
    )


def _bare(beats: Sequence[Beat], period_s: float) -> None:
    due = time.monotonic()
    for _, beat in zip(range(round(TURN_S / period_s)), cycle(beats), strict=False):
        for call in beat:
            call()
        due += period_s
        time.sleep(max(0.0, due - time.monotonic()))


@contextmanager
def _held(rig: Rig) -> Iterator[None]:
    """Keep the integration's thread asleep, so that none of its time counts as the floor's."""
    gate = threading.Event()
    entry, *_ = rig.hass.config_entries.async_entries(DOMAIN)
    entry.runtime_data.worker.call(lambda _: gate.wait())
    try:
        yield
    finally:
        gate.set()


async def _share(kernel: Kernel, turn: Awaitable[None]) -> float:
    """Return the share of a core that the whole process takes in a turn, less the stand-in's."""
    began, cpu_s = time.monotonic(), time.process_time() - kernel.spent_s
    await turn
    return (time.process_time() - kernel.spent_s - cpu_s) / (time.monotonic() - began)


async def _floor(rig: Rig, kernel: Kernel, beats: Sequence[Beat], period_s: float) -> float:
    with _held(rig):
        await asyncio.sleep(0.05)
        return await _share(kernel, rig.hass.loop.run_in_executor(None, _bare, beats, period_s))


async def _frames(name: str, target: float, chips: int, layout: str, start: Start) -> None:
    async with running(LeanI2CDev) as rig:
        kernel, addresses = rig.kernel, ET6038S[:chips]
        kernel.hertz = 400_000
        lights = await rig.add_bus(1, addresses, layout=layout)
        pairs, counts, sizes = [], [], []
        with SMBus("/dev/i2c-1") as bus:
            for _ in range(TURNS):
                await start(rig, lights)
                for entry in rig.hass.config_entries.async_entries(DOMAIN):
                    await entry.runtime_data.store.async_flush()
                kernel.log.clear()
                ours = await _share(kernel, asyncio.sleep(TURN_S))
                frames = [one for one in kernel.log if one.messages[0][0] < Register.DETECTION]
                counts.append(len(frames) / chips / TURN_S)
                sizes += [one.size for one in frames]
                calls = [
                    [
                        partial(bus.i2c_rdwr, *(i2c_msg.write(at, m) for m in one.messages))
                        for one in frames
                        if one.address == at
                    ]
                    for at in addresses
                ]
                with kernel.unheard():
                    floor = await _floor(rig, kernel, list(zip(*calls, strict=False)), FRAME_S)
                pairs.append((ours, floor * min(counts[-1] * FRAME_S, 1)))  # No gain by dropping.
        ours, floor = map(median, zip(*pairs, strict=True))
        note = (
            f"{ours:.2%} of a core against {floor:.2%}, {median(counts):.0f} frames/s, "
            f"{sum(sizes) / len(sizes):.1f} bytes a transfer"
        )
        _report(name, pairs, target, note)


def _effect(name: str) -> Start:
    return lambda rig, lights: rig.user.on(lights, effect=name)


async def rainbow() -> None:
    await _frames("One ring of 12, rainbow", 2.0, 1, "ring", _effect("rainbow"))


async def alerts() -> None:
    """Measure a ring under eight alerts, each with an effect, against that ring in rainbow."""
    looks = zip(
        ("1-2", "3-4", "5-6", "7-8", "9", "10", "11", "12"),
        ("comet", "rainbow", "spinner", "fire", "breathe", "candle", "heartbeat", "colorloop"),
        strict=True,
    )
    eight = [{"pixels": pixels, "effect": effect, "color": "orange"} for pixels, effect in looks]
    async with running(LeanI2CDev) as rig:
        kernel, pairs, counts = rig.kernel, [], []
        kernel.hertz = 400_000
        lights = await rig.add_bus(1, ET6038S[:1], layout="ring")
        (entry,) = rig.hass.config_entries.async_entries(DOMAIN)
        await rig.user.on(lights, effect="rainbow")

        async def turn() -> float:
            await entry.runtime_data.store.async_flush()
            kernel.log.clear()
            return await _share(kernel, asyncio.sleep(TURN_S))

        for _ in range(TURNS):
            await rig.user.call("etek_led.clear_alert", lights)
            floor = await turn()
            for alert in eight:
                await rig.user.call("etek_led.show_alert", lights, **alert)
            pairs.append((await turn(), floor))
            counts.append(sum(one.messages[0][0] < Register.DETECTION for one in kernel.log))
        ours, floor = map(median, zip(*pairs, strict=True))
        note = f"{ours:.2%} of a core against {floor:.2%}, {median(counts) / TURN_S:.0f} frames/s"
        _report("One ring of 12 under eight alerts, against its rainbow", pairs, 2.0, note)


async def candles() -> None:
    await _frames("Four rings, candle", 2.5, 4, "ring", _effect("candle"))


async def fading() -> None:
    async def start(rig: Rig, lights: list[str]) -> None:
        for turn, brightness, span_s in ((0, 128, 0), (0.37, 255, TURN_S + 0.5)):
            look = {"brightness": brightness, "transition": span_s}
            await asyncio.gather(
                *(rig.user.on(n, rgb_color=pastel(at, turn), **look) for at, n in enumerate(lights))
            )

    await _frames("12 RGB lights fade", 2.0, 1, "rgb", start)


async def idle_keys() -> None:
    async with running(LeanI2CDev) as rig:
        kernel = LeanGpioDev(rig.kernel.dev)
        kernel.install(rig.patch)
        kernel.plug_spi("0.0", Pins(VirtualET6220()))
        await rig.user.add_display("spi")
        pairs, counts = [], []
        with closing(SPI("/dev/spidev0.0", MODE, HERTZ)) as spi:
            for _ in range(TURNS):
                await asyncio.sleep(0.1)
                calls = kernel.calls
                ours = await _share(kernel, asyncio.sleep(TURN_S))
                counts.append((kernel.calls - calls) / TURN_S)
                poll = partial(spi.transfer, b"\x42\xff\xff\xff")
                pairs.append((ours, await _floor(rig, kernel, [[poll]], KEY_POLL_S)))
        ours, floor = map(median, zip(*pairs, strict=True))
        note = f"{ours:.2%} of a core against {floor:.2%}, {median(counts):.0f} calls/s"
        _report("Idle keys over SPI", pairs, 1.5, note)


class _MinimalLight(LightEntity):
    """The least that an RGB light can do: three duties, from the executor."""

    _attr_name = "Minimal"
    _attr_should_poll = False
    _attr_color_mode = ColorMode.RGB
    _attr_rgb_color = (255, 255, 255)

    def __init__(self, bus: SMBus, address: int) -> None:
        self._attr_supported_color_modes = {ColorMode.RGB}
        self._bus, self._address = bus, address

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        level = kwargs.get(ATTR_BRIGHTNESS, 255)
        red, green, blue = color = kwargs.get(ATTR_RGB_COLOR, (255, 255, 255))
        duties = [red * level // 255, green * level // 255, blue * level // 255]
        message = i2c_msg.write(self._address, [0x10, *duties])
        await self.hass.async_add_executor_job(self._bus.i2c_rdwr, message)
        self._attr_is_on, self._attr_brightness, self._attr_rgb_color = True, level, color
        self.async_write_ha_state()


async def _actions(name: str, looks: Sequence[Mapping[str, object]]) -> None:
    async with running(LeanI2CDev) as rig:
        light, *_ = lights = await rig.add_bus(1, [0x3A])
        await rig.user.on(lights)
        await rig.add_bus(2, [])
        times: dict[str, list[float]] = {light: [], "light.minimal": []}
        with SMBus("/dev/i2c-2") as bus:
            await rig.hass.data[DATA_COMPONENT].async_add_entities([_MinimalLight(bus, 0x3A)])
            for at in range(ACTIONS):
                for entity_id, found in times.items():
                    await asyncio.sleep(0.01)
                    rig.kernel.log.clear()
                    began = time.perf_counter()
                    await rig.user.on(entity_id, **looks[at % 2])
                    found.append(rig.kernel.log[-1].ended - began)
        size = ACTIONS // TURNS
        pairs = [
            (median(times[light][at : at + size]), median(times["light.minimal"][at : at + size]))
            for at in range(0, ACTIONS, size)
        ]
        ours, floor = (median(found) * 1000 for found in times.values())
        _report(name, pairs, 1.15, f"{ours:.2f} ms against {floor:.2f}")


async def action() -> None:
    await _actions("Action to wire, a brightness", [{"brightness": 240}, {"brightness": 250}])
    colors = [{"rgb_color": (255, 240, 230)}, {"rgb_color": (240, 255, 250)}]
    await _actions("Action to wire, a color", colors)


PARTS = [rainbow, alerts, candles, fading, idle_keys, action]
