"""The baseline: one register a transfer, from the executor, on the same bus and smbus2.

It writes only the duty registers, does no colour maths beyond a gamma, and skips Home
Assistant's action call, so it flatters the integrations that work this way.
"""

import time

from smbus2 import SMBus


def _set_light(bus, address, first, level):
    for register in range(first, first + 3):
        bus.write_byte_data(address, register, round(255 * level**2.2))


async def frame(rig, lights, level):
    """Set RGB lights, each an address and its first register. Return the seconds it took."""
    with SMBus("/dev/i2c-1") as bus:
        began = time.perf_counter()
        for address, first in lights:
            await rig.hass.async_add_executor_job(_set_light, bus, address, first, level)
        return time.perf_counter() - began


async def fade(rig, lights, frames=20):
    """Return frames a second when drawn back to back, and processor seconds a light and frame."""
    cpu_s = time.process_time() - sum(rig.kernel.cpu_s.values())
    total_s = sum([await frame(rig, lights, at / frames) for at in range(frames)])
    cpu_s = time.process_time() - sum(rig.kernel.cpu_s.values()) - cpu_s
    return frames / total_s, cpu_s / frames / len(lights)
