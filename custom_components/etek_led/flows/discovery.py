"""What is offered unasked: chips that a scan came across, and ESPHome devices with a package."""

from typing import override

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_ADDRESS, CONF_NAME
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo
from homeassistant.helpers.typing import DiscoveryInfoType

from ..const import CONF_TRANSPORT
from ..engine.chips.displays import DEFAULT_CHIP
from ..node_watch import async_watch_nodes, offer_id
from ..nodes import Node, async_node_of
from ..settings.bus import adapter_of
from .et6220 import HARDWARE_DEFAULTS, ET6220Flow, hardware_form, hardware_of
from .forms import Form, Values
from .i2c import I2CFlow


class DiscoveryFlow(I2CFlow, ET6220Flow):
    """The steps for what was discovered. Nothing is sent to a device before the user agrees."""

    @override
    async def async_step_zeroconf(self, discovery_info: ZeroconfServiceInfo) -> ConfigFlowResult:
        """Start watching ESPHome's devices. Before the first chip, nothing else runs our code."""
        async_watch_nodes(self.hass)
        return self.async_abort(reason="watching")

    @override
    async def async_step_integration_discovery(
        self, discovery_info: DiscoveryInfoType
    ) -> ConfigFlowResult:
        """Offer a chip, or a device's bus or display."""
        if CONF_ADDRESS in discovery_info:
            return await self._async_offer_chip(discovery_info)
        self._adapter, is_display = adapter_of(discovery_info), CONF_TRANSPORT in discovery_info
        await self.async_set_unique_id(offer_id(discovery_info))
        self._abort_if_unique_id_configured()
        name = f"{self._node().adapter.label} ({DEFAULT_CHIP.model if is_display else 'I2C'})"
        self.context["title_placeholders"] = {CONF_NAME: name}
        step = self.async_step_discovered_display if is_display else self.async_step_discovered_bus
        return await step()

    def _node(self) -> Node:
        if (node := async_node_of(self.hass, self._adapter)) is None:
            raise AbortFlow("node_removed")
        return node

    async def async_step_discovered_bus(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask before scanning a device's bus."""
        node = self._node()
        return await self._async_handle_form(
            "discovered_bus",
            Form({}),
            {},
            user_input,
            lambda _: self._async_choose_node(node, self._async_scan),
            bus=node.adapter.path,
        )

    async def async_step_discovered_display(
        self, user_input: Values | None = None
    ) -> ConfigFlowResult:
        """Ask which chip is on a device's three wires, before trying them."""
        node = self._node()

        async def go_on(typed: Values) -> ConfigFlowResult:
            self._hardware = hardware_of(typed)
            return await self._async_try_node(node)

        form, path = hardware_form(Form({})), node.adapter.path
        return await self._async_handle_form(
            "discovered_display", form, HARDWARE_DEFAULTS, user_input, go_on, bus=path
        )
