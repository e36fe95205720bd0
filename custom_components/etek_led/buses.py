"""The workers that entries and flows share, one a bus, and the virtual board."""

import asyncio
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from typing import Any, cast

from homeassistant.const import CONF_ADDRESS, CONF_MODEL
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.singleton import singleton
from homeassistant.util.hass_dict import HassKey

from .const import CONF_BUS, CONF_TRANSPORT, DOMAIN
from .engine.bus.adapters import Adapter
from .engine.bus.i2c import I2CBus
from .engine.bus.linux_i2c import LinuxI2C
from .engine.bus.remote.i2c import RemoteI2C
from .engine.bus.remote.protocol import DISPLAY, I2C
from .engine.bus.remote.wire import RemoteWire
from .engine.bus.three_wire import ThreeWire
from .engine.chips.displays import DEFAULT_CHIP
from .engine.clock import Clock
from .engine.errors import EtekError
from .engine.runner import Bus
from .engine.virtual.board import VIRTUAL, VirtualI2C
from .engine.virtual.et6220 import VirtualET6220, VirtualWire
from .engine.virtual.i2c_chips import VirtualChip
from .engine.worker import Worker
from .nodes import ESPHOME, ActionCaller, is_remote
from .settings.bus import adapter_of
from .settings.display import local_wire, place_of

ANSWER_TIMEOUT_S = 5.0
"""How long one piece of work may take before its bus counts as hung."""
JOB_TIMEOUT_S = 20.0
DETACH_TIMEOUT_S = 2.0

DATA_BUSES: HassKey[Buses] = HassKey(f"{DOMAIN}_buses")


class Buses:
    """The worker of each bus, and the chips that dialogs have reserved.

    Each worker is kept for good, so that a hung bus costs one thread however often it is tried.
    """

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self.clock = Clock()
        self.virtual_i2c = VirtualI2C(self.clock.now)
        self._i2c: dict[str, Worker[I2CBus]] = {}
        self._reservations: dict[tuple[Worker[I2CBus], int], Callable[[], None]] = {}
        self.virtual_wire = VirtualWire(DEFAULT_CHIP.model)
        self._wires: dict[str, Worker[ThreeWire]] = {
            VIRTUAL: Worker(self.virtual_wire, self.clock, VIRTUAL)
        }

    def i2c(self, adapter: Adapter) -> Worker[I2CBus]:
        """Return the worker for an I2C bus."""
        if adapter.identity not in self._i2c:
            self._i2c[adapter.identity] = self._new_i2c(adapter)
        return self._i2c[adapter.identity]

    def i2c_chip(self, data: Mapping[str, Any]) -> Worker[I2CBus]:
        """Return the worker for an I2C chip, from its entry's data."""
        if (adapter := adapter_of(data)).path == VIRTUAL:
            self.virtual_i2c.fit(data[CONF_ADDRESS], data[CONF_MODEL])
        return self.i2c(adapter)

    def virtual_chip(self, data: Mapping[str, Any]) -> VirtualChip | VirtualET6220 | None:
        """Return an entry's simulated chip, or None for real hardware or a joined light."""
        if data.get(CONF_TRANSPORT) == VIRTUAL:
            return cast("VirtualWire", self.three_wire(data).bus).chip
        virtual = data.get(CONF_BUS) == VIRTUAL
        return self.virtual_i2c.chips.get(data[CONF_ADDRESS]) if virtual else None

    @callback
    def async_take_over_chip(
        self, data: Mapping[str, Any], release: Callable[[], None] | None = None
    ) -> None:
        """Take an I2C chip over from any dialog that has reserved it.

        A dialog reserves the chip in turn, by passing the function that makes it release the chip.
        """
        place = (self.i2c(adapter_of(data)), data[CONF_ADDRESS])
        if earlier := self._reservations.pop(place, None):
            earlier()
        if release:
            self._reservations[place] = release

    @callback
    def async_end_reservation(self, release: Callable[[], None]) -> None:
        """End the reservation of a dialog that is done with its chip."""
        self._reservations = {
            place: one for place, one in self._reservations.items() if one != release
        }

    def reserved_addresses(self, adapter: Adapter) -> list[int]:
        """Return the addresses on a bus whose chips a dialog has reserved."""
        return [address for worker, address in self._reservations if worker is self.i2c(adapter)]

    async def async_revoke_reservations(self, address: int) -> None:
        """Revoke an address's reservations on every bus, and wait until the chips are free."""
        workers = [worker for worker, held in self._reservations if held == address]
        for worker in workers:
            self._reservations.pop((worker, address))()
        for worker in workers:
            await async_wait_for_detach(self._hass, worker, worker.call(lambda _: None))

    def _new_i2c(self, adapter: Adapter) -> Worker[I2CBus]:
        if is_remote(adapter):
            remote = RemoteI2C(ActionCaller(self._hass, adapter, I2C), self.clock)
            return Worker(remote, self.clock, adapter.path, remote.pipeline)
        bus = self.virtual_i2c if adapter.path == VIRTUAL else LinuxI2C(adapter)
        return Worker(bus, self.clock, adapter.path)

    def three_wire(self, data: Mapping[str, Any]) -> Worker[ThreeWire]:
        """Return the worker for a display, from its entry's data."""
        if (place := place_of(data)) not in self._wires:
            self._wires[place] = self._new_three_wire(data)
        return self._wires[place]

    def _new_three_wire(self, data: Mapping[str, Any]) -> Worker[ThreeWire]:
        if data[CONF_TRANSPORT] == ESPHOME:
            remote = RemoteWire(ActionCaller(self._hass, adapter_of(data), DISPLAY), self.clock)
            return Worker(remote, self.clock, remote.path, remote.pipeline)
        wire = (
            VirtualWire(data[CONF_MODEL]) if data[CONF_TRANSPORT] == VIRTUAL else local_wire(data)
        )
        return Worker(wire, self.clock, wire.path)


@callback
@singleton(DATA_BUSES)
def async_get_buses(hass: HomeAssistant) -> Buses:
    """Return the buses."""
    return Buses(hass)


async def _async_result[T, BusT: Bus](
    hass: HomeAssistant, worker: Worker[BusT], future: asyncio.Future[T], timeout_s: float
) -> T:
    try:
        async with asyncio.timeout(timeout_s):
            await asyncio.wait([future])
    except TimeoutError:
        raise EtekError("bus_hung", bus=worker.name) from None
    finally:
        future.cancel()
    await hass.async_add_executor_job(worker.join, DETACH_TIMEOUT_S)
    return future.result()


async def async_call_on_bus[T, BusT: Bus](
    hass: HomeAssistant, worker: Worker[BusT], job: Callable[[BusT], T]
) -> T:
    """Run a job on a bus's thread, or give it up if the bus hangs."""
    return await _async_result(hass, worker, asyncio.wrap_future(worker.call(job)), JOB_TIMEOUT_S)


async def async_wait_for_detach[BusT: Bus](
    hass: HomeAssistant, worker: Worker[BusT], detaching: Future[None]
) -> None:
    """Wait briefly for a runner to be detached.

    On a hung bus that happens whenever it comes back.
    """
    try:
        await _async_result(
            hass, worker, asyncio.shield(asyncio.wrap_future(detaching)), DETACH_TIMEOUT_S
        )
    except EtekError:
        return
