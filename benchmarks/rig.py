"""Home Assistant with the real smbus2 on buses that block for as long as their bits take."""

import asyncio
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
import tempfile
import time

from homeassistant import loader
from homeassistant.helpers import frame
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import async_test_home_assistant

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6034A, VirtualET6038
from tests.support.clock import worker_threads
from tests.support.i2c_dev import I2CDev
from tests.support.user import DOMAIN, User

ET6038S, ET6034AS = (0x38, 0x39, 0x3A, 0x3B), (0x23, 0x25, 0x26, 0x27)


@dataclass(slots=True)
class Transfer:
    """One call to the kernel, as the wire saw it."""

    address: int
    size: int
    began: float
    wire_s: float
    ended: float


def wire_s(sizes, hertz):
    """Return the time for messages of these sizes, address included: 9 bits a byte, 1 an edge."""
    return (9 * sum(sizes) + len(sizes) + 1) / hertz


class TimedI2CDev(I2CDev):
    """Keeps apart the processor time that it spends on playing the kernel and the chips."""

    hertz = 100_000

    def __init__(self, root):
        super().__init__(root)
        self.log = []
        self.cpu_s = {}

    def ioctl(self, descriptor, request, argument):
        began, cpu = time.perf_counter(), time.thread_time()
        bus = self.files[descriptor]
        try:
            super().ioctl(descriptor, request, argument)
        finally:
            if bus.calls:
                address, messages = bus.calls.pop()
                sizes = [1 + (one if isinstance(one, int) else len(one)) for one in messages]
                span_s = wire_s(sizes, self.hertz)
                time.sleep(max(0, began + span_s - time.perf_counter()))
                self.log.append(Transfer(address, sum(sizes), began, span_s, time.perf_counter()))
            self.cpu_s[id(bus)] = self.cpu_s.get(id(bus), 0) + time.thread_time() - cpu


class Rig:
    """One Home Assistant and its buses."""

    def __init__(self, hass, root, patch):
        self.hass, self.user, self.root, self.patch = hass, User(hass), root, patch
        self.kernel = TimedI2CDev(root)
        self.kernel.install(patch)

    async def add_bus(self, number, addresses):
        """Add chips with the default layout, and return their lights."""
        chips = {
            at: VirtualET6038(6000) if at in ET6038S else VirtualET6034A(1240) for at in addresses
        }
        self.kernel.plug(number, chips)
        before = set(self.hass.states.async_entity_ids("light"))
        for address in addresses:
            await self.user.add_chip(hex(address), f"/dev/i2c-{number}", f"{number} {address}")
        return [name for name in self.hass.states.async_entity_ids("light") if name not in before]

    def worker_cpu_s(self):
        """Return the bus threads' processor time so far, less what the stand-in kernel took."""
        clocks = [time.pthread_getcpuclockid(thread.ident) for thread in worker_threads()]
        return sum(map(time.clock_gettime, clocks)) - sum(self.kernel.cpu_s.values())


@asynccontextmanager
async def running():
    """Yield a rig, and take it down afterwards."""
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        async with async_test_home_assistant(config_dir=folder) as hass:
            frame.async_setup(hass)
            hass.data.pop(loader.DATA_CUSTOM_COMPONENTS)
            await async_setup_component(hass, "homeassistant", {})
            try:
                yield Rig(hass, Path(folder), patch)
            finally:
                for entry in hass.config_entries.async_entries(DOMAIN):
                    await hass.config_entries.async_unload(entry.entry_id)
                await hass.async_stop(force=True)


@asynccontextmanager
async def busy_loop():
    """Keep the event loop computing, in slices of 50 ms, and so holding Python's lock."""

    async def compute():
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


def row(name, measured, floor="", baseline=""):
    """Print one line of the table."""
    print(f"| {name} | {measured} | {floor} | {baseline} |", flush=True)
