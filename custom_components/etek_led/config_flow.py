"""Which flow serves which chip. The forms are in flows/."""

from typing import Any, override

from homeassistant.config_entries import (
    ConfigEntry,
    ConfigFlowResult,
    ConfigSubentryFlow,
    OptionsFlow,
)
from homeassistant.core import callback

from .const import DOMAIN, GUIDED, SUBENTRY_INDICATOR, SUBENTRY_LIGHT
from .flows.chip_options import ChipOptionsFlow
from .flows.discovery import DiscoveryFlow
from .flows.display_options import DisplayOptionsFlow
from .flows.free_outputs import FreeOutputsFlow
from .flows.indicator import IndicatorFlow
from .flows.join import JoinFlow, JoinOptionsFlow
from .flows.light import LightFlow
from .settings.display import is_display
from .settings.joined import is_join


class EtekConfigFlow(DiscoveryFlow, JoinFlow, domain=DOMAIN):
    """Adds and moves chips, and joins lights."""

    VERSION = 1
    MINOR_VERSION = 1

    @override
    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Ask how to find the chip."""
        ways = ["scan", "manual", "et6220", "join"]
        return self.async_show_menu(step_id="user", menu_options=ways)

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask where the chip is now, or for a joined light's members."""
        entry = self._get_reconfigure_entry()
        if is_join(entry):
            return await self.async_step_join(user_input)
        if is_display(entry):
            return await self.async_step_et6220(user_input)
        return await self._async_ask_place("reconfigure", user_input)

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> OptionsFlow:
        if is_join(config_entry):
            return JoinOptionsFlow()
        return DisplayOptionsFlow() if is_display(config_entry) else ChipOptionsFlow()

    @classmethod
    @callback
    @override
    def async_get_supported_subentry_types(
        cls, config_entry: ConfigEntry
    ) -> dict[str, type[ConfigSubentryFlow]]:
        if is_display(config_entry):
            return {SUBENTRY_INDICATOR: IndicatorFlow}
        return {} if is_join(config_entry) else {SUBENTRY_LIGHT: LightFlow, GUIDED: FreeOutputsFlow}
