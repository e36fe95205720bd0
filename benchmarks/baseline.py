"""The baseline: one register a transfer, from the executor, on the same bus and smbus2.

It writes only the duty registers, does no color maths beyond a gamma, and skips Home
Assistant's action call, so it flatters the integrations that work this way.
"""

from collections.abc import Sequence
import time

from smbus2 import SMBus

from .rig import Rig

type Lights = Sequence[tuple[int, int]]
"""RGB lights, each an address and its first register."""


def _set_light(bus: SMBus, address: int, first: int, level: float) -> None:
    for register in range(first, first + 3):
        bus.write_byte_data(address, register, round(255 * level**2.2))


async def frame(rig: Rig, lights: Lights, level: float) -> float:
    """Set some lights, and return the seconds it took."""
    with SMBus("/dev/i2c-1") as bus:
        began = time.perf_counter()
        for address, first in lights:
            await rig.hass.async_add_executor_job(_set_light, bus, address, first, level)
        return time.perf_counter() - began


async def fade(rig: Rig, lights: Lights, frames: int = 20) -> tuple[float, float]:
    """Return frames a second when drawn back to back, and processor seconds a light and frame."""
    cpu_s = time.process_time() - rig.kernel.spent_s
    total_s = sum([await frame(rig, lights, at / frames) for at in range(frames)])
    cpu_s = time.process_time() - rig.kernel.spent_s - cpu_s
    return frames / total_s, cpu_s / frames / len(lights)
