"""An integration that does what the benchmark cannot do from outside Home Assistant's process.

Its times are of the monotonic clock, which all processes share.
"""

import asyncio
from collections.abc import Sequence
import time
from typing import Any

from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import (
    Event,
    EventStateChangedData,
    HomeAssistant,
    ServiceCall,
    SupportsResponse,
    callback,
)
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.typing import ConfigType

from custom_components.etek_led.engine.virtual.board import VirtualI2C

DOMAIN = "probe"


class Probe:
    """The actions, each of which returns a response."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._block_s = 0.0
        self._states: list[tuple[float, str, str, str | None]] = []
        self._writes: list[tuple[float, list[float]]] = []
        hass.bus.async_listen(EVENT_STATE_CHANGED, self._note_state)
        write = VirtualI2C.write

        def noted_write(bus: VirtualI2C, address: int, messages: Sequence[bytes]) -> None:
            write(bus, address, messages)
            self._writes.append((time.monotonic(), bus.chips[address].currents_ma()))

        VirtualI2C.write = noted_write  # type: ignore[assignment, method-assign]

    @callback
    def _note_state(self, event: Event[EventStateChangedData]) -> None:
        if new := event.data["new_state"]:
            key_event = new.attributes.get("event_type")
            self._states.append((time.monotonic(), new.entity_id, new.state, key_event))

    def _compute(self) -> None:
        until = time.monotonic() + self._block_s
        while time.monotonic() < until:
            sum(range(200))
        if self._block_s:
            self._hass.loop.call_soon(self._compute)

    async def block(self, call: ServiceCall) -> dict[str, Any]:
        """Compute for so long in every turn of the event loop, holding Python's lock. 0 ends it."""
        self._block_s = call.data["span_s"]
        asyncio.get_running_loop().call_soon(self._compute)
        return {}

    async def turn_on(self, call: ServiceCall) -> dict[str, Any]:
        """Turn a light on, and return when that began and ended, and whether it failed."""
        began, failed = time.monotonic(), False
        try:
            await self._hass.services.async_call("light", "turn_on", dict(call.data), blocking=True)
        except HomeAssistantError:
            failed = True
        return {"began": began, "ended": time.monotonic(), "failed": failed}

    async def take(self, call: ServiceCall) -> dict[str, Any]:
        """Return and forget the changes of state, and the currents after each local write."""
        notes = {"states": self._states, "writes": self._writes}
        self._states, self._writes = [], []
        return notes


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    probe = Probe(hass)
    for action in (probe.block, probe.turn_on, probe.take):
        hass.services.async_register(
            DOMAIN, action.__name__, action, supports_response=SupportsResponse.ONLY
        )
    return True
