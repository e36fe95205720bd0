"""Choosing an ESPHome device, for its I2C bus or its display."""

from collections.abc import Awaitable, Callable
import re
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import FlowResult

from ..const import CONF_BUS
from ..engine.bus.remote.protocol import Package
from ..engine.errors import EtekError
from ..nodes import ESPHOME, PREFIX, Node, async_nodes
from ..parsing import excerpt, fold
from .entry import PlaceFlow
from .form_flow import FlowWarning

_PREFIX = re.compile(rf"^{ESPHOME}\s*:\s*")


def _plain(name: str) -> str:
    """Return a name without what people vary: ESPHome itself writes a hyphen in three ways."""
    words = fold(name[:100], CONF_BUS).removesuffix(".local").replace("_", " ").replace("-", " ")
    return " ".join(words.split())


def _nodes_named(hass: HomeAssistant, name: str) -> list[Node]:
    """Return the devices with a node name, or else with something like it or as a label."""
    nodes, plain = async_nodes(hass), _plain(name)
    exact = [node for node in nodes if node.adapter.path == PREFIX + name]
    return exact or [
        node
        for node in nodes
        if plain in {_plain(node.adapter.path.removeprefix(PREFIX)), _plain(node.adapter.label)}
    ]


def is_node_name(hass: HomeAssistant, text: str) -> bool:
    """Tell whether a text is meant as an ESPHome device."""
    return bool(_PREFIX.match(fold(text, CONF_BUS)) or _nodes_named(hass, text))


def parse_node(hass: HomeAssistant, text: str) -> Node:
    """Return the one device that a text names."""
    name = _PREFIX.sub("", fold(text, CONF_BUS))
    if not (found := _nodes_named(hass, name)):
        raise EtekError("unknown_node", field=CONF_BUS, value=excerpt(name))
    if len(found) > 1:
        raise EtekError("node_ambiguous", field=CONF_BUS, value=excerpt(name))
    return found[0]


class NodePlaceFlow[ResultT: FlowResult[Any, Any]](PlaceFlow[ResultT]):
    """The steps that check an ESPHome device, and warn if it has no key."""

    async def _async_use_node(
        self, node: Node, package: Package, then: Callable[[], Awaitable[ResultT]]
    ) -> ResultT:
        node.check(package)
        if not node.encrypted:
            raise FlowWarning("unencrypted", then, bus=node.adapter.path)
        return await then()

    async_step_unencrypted = PlaceFlow.async_step_warning
