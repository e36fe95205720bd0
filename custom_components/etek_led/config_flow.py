"""The flows that core asks for, by the type of entry. The forms are in flows/."""

from collections.abc import Awaitable, Callable
from functools import partial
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
from .flows.forms import Values
from .flows.free_outputs import FreeOutputsFlow
from .flows.indicator import IndicatorFlow
from .flows.join import JoinFlow, JoinOptionsFlow
from .flows.light import LightFlow
from .settings.entry_type import EntryType, type_of

_OPTIONS_FLOWS: dict[EntryType, type[OptionsFlow]] = {
    EntryType.LED_CHIP: ChipOptionsFlow,
    EntryType.DISPLAY: DisplayOptionsFlow,
    EntryType.JOINED: JoinOptionsFlow,
}
_SUBENTRY_FLOWS: dict[EntryType, dict[str, type[ConfigSubentryFlow]]] = {
    EntryType.LED_CHIP: {SUBENTRY_LIGHT: LightFlow, GUIDED: FreeOutputsFlow},
    EntryType.DISPLAY: {SUBENTRY_INDICATOR: IndicatorFlow},
    EntryType.JOINED: {},
}


class EtekConfigFlow(DiscoveryFlow, JoinFlow, domain=DOMAIN):
    """The flow that adds and moves chips, and joins lights."""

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
        steps: dict[EntryType, Callable[[Values | None], Awaitable[ConfigFlowResult]]] = {
            EntryType.LED_CHIP: partial(self._async_ask_place, "reconfigure"),
            EntryType.DISPLAY: self.async_step_et6220,
            EntryType.JOINED: self.async_step_join,
        }
        return await steps[type_of(self._get_reconfigure_entry())](user_input)

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> OptionsFlow:
        return _OPTIONS_FLOWS[type_of(config_entry)]()

    @classmethod
    @callback
    @override
    def async_get_supported_subentry_types(
        cls, config_entry: ConfigEntry
    ) -> dict[str, type[ConfigSubentryFlow]]:
        return _SUBENTRY_FLOWS[type_of(config_entry)]
