"""Choosing an ESPHome device, for its I2C bus or its display."""

from collections.abc import Awaitable, Callable
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import FlowResult

from ..const import CONF_BUS
from ..engine.bus.remote.protocol import Package
from ..engine.errors import EtekError
from ..nodes import ESPHOME, Node, async_nodes
from ..parsing import excerpt, fold
from .entry import PlaceFlow


def _plain(name: str) -> str:
    """Return a name without what people vary: ESPHome itself writes a hyphen in three ways."""
    words = fold(name[:100], CONF_BUS).removesuffix(".local").replace("_", " ").replace("-", " ")
    return " ".join(words.split())


def unknown_node(name: str) -> EtekError:
    """Return the error for a text that should have named a device."""
    return EtekError("unknown_node", field=CONF_BUS, value=excerpt(name.strip()))


def typed_node(hass: HomeAssistant, text: str) -> Node | None:
    """Return the device that a text names, or None if it may mean something else."""
    kind, colon, rest = fold(text, CONF_BUS).partition(":")
    prefixed = bool(colon) and kind.strip() == ESPHOME
    name, nodes = rest if prefixed else text, async_nodes(hass)
    exact = [node for node in nodes if node.adapter.path == f"{ESPHOME}:{name.strip()}"]
    named = [
        node
        for node in nodes
        if _plain(name) in map(_plain, (node.adapter.path.partition(":")[2], node.adapter.label))
    ]
    if len(found := exact or named) == 1:
        return found[0]
    if found:
        raise EtekError("node_ambiguous", field=CONF_BUS, value=excerpt(name.strip()))
    if prefixed:
        raise unknown_node(name)
    return None


class NodePlace[ResultT: FlowResult[Any, Any]](PlaceFlow[ResultT]):
    """From a device, past its warning, to what is done on it."""

    async def _async_use_node(
        self, node: Node, package: Package, then: Callable[[], Awaitable[ResultT]]
    ) -> ResultT:
        node.check(package)
        if node.encrypted:
            return await then()
        return self._warn("unencrypted", then, bus=node.adapter.path)

    async_step_unencrypted = PlaceFlow.async_step_warning
