"""Home Assistant with the real smbus2 on buses that block for as long as their bits take."""

import asyncio
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager, suppress
from pathlib import Path
import tempfile
import time
from typing import Final

from homeassistant import loader
from homeassistant.core import HomeAssistant
from homeassistant.helpers import frame
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import async_test_home_assistant

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6034A, VirtualET6038
from tests.support.clock import worker_threads
from tests.support.user import DOMAIN, User

from .kernels import TimedI2CDev

ET6038S, ET6034AS = (0x38, 0x39, 0x3A, 0x3B), (0x23, 0x25, 0x26, 0x27)


class Rig[KernelT: TimedI2CDev = TimedI2CDev]:
    """One Home Assistant and its buses."""

    def __init__(self, hass: HomeAssistant, kernel: KernelT, patch: pytest.MonkeyPatch) -> None:
        self.hass, self.user, self.patch = hass, User(hass), patch
        self.kernel: Final = kernel
        kernel.install(patch)

    async def add_bus(
        self, number: int, addresses: Iterable[int], layout: str = "rgb"
    ) -> list[str]:
        """Add chips, and return their lights."""
        chips = {
            at: VirtualET6038(6000) if at in ET6038S else VirtualET6034A(1240) for at in addresses
        }
        self.kernel.plug(number, chips)
        before = set(self.hass.states.async_entity_ids("light"))
        for at in chips:
            await self.user.add_chip(hex(at), f"/dev/i2c-{number}", f"{number} {at}", layout=layout)
        return [name for name in self.hass.states.async_entity_ids("light") if name not in before]

    def worker_cpu_s(self) -> float:
        """Return the bus threads' processor time so far, less what the stand-in kernel took."""
        clocks = [time.pthread_getcpuclockid(thread.ident) for thread in worker_threads()]
        return sum(map(time.clock_gettime, clocks)) - self.kernel.spent_s


@asynccontextmanager
async def running[KernelT: TimedI2CDev](kernel: type[KernelT]) -> AsyncIterator[Rig[KernelT]]:
    """Yield a rig, and take it down afterwards."""
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        async with async_test_home_assistant(config_dir=folder) as hass:
            frame.async_setup(hass)
            hass.data.pop(loader.DATA_CUSTOM_COMPONENTS)
            await async_setup_component(hass, "homeassistant", {})
            try:
                yield Rig(hass, kernel(Path(folder)), patch)
            finally:
                for entry in hass.config_entries.async_entries(DOMAIN):
                    await hass.config_entries.async_unload(entry.entry_id)
                await hass.async_stop(force=True)


@asynccontextmanager
async def busy_loop() -> AsyncIterator[None]:
    """Keep the event loop computing, in slices of 50 ms, and so holding Python's lock."""

    async def compute() -> None:
        while True:
            until = time.perf_counter() + 0.05
            while time.perf_counter() < until:
                sum(range(200))
            await asyncio.sleep(0)

    task = asyncio.create_task(compute())
    try:
        yield
    finally:
        task.cancel()
        with suppress(asyncio.CancelledError):
            await task


def row(name: str, measured: str, floor: str = "", baseline: str = "") -> None:
    """Print one line of the table."""
    print(f"| {name} | {measured} | {floor} | {baseline} |", flush=True)
