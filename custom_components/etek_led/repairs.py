"""The dialog for a chip whose device file now belongs to another adapter or GPIO chip."""

from collections.abc import Callable
from typing import Any, override

from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_ADDRESS
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers import issue_registry as ir

from .const import CONF_BUS, CONF_GPIO_CHIP, CONF_GPIO_LABEL, DOMAIN
from .engine.bus.adapters import locate
from .engine.bus.gpio import GpioChip, locate_gpio_chip
from .engine.errors import EtekError
from .flows.forms import Form, Values
from .flows.gpio import async_shutdown_pin_form, shutdown_pin_checks, shutdown_pin_in
from .flows.i2c_place import I2CPlaceFlow
from .flows.wire_place import WirePlaceFlow
from .issues import FIXABLE
from .settings.bus import adapter_of
from .settings.entry_type import EntryType, type_of
from .settings.led_chip import shutdown_pin_of


class PlaceRepair(I2CPlaceFlow[RepairsFlowResult], WirePlaceFlow[RepairsFlowResult], RepairsFlow):
    """The repair flow that asks anew for each device that has changed.

    It uses reconfigure's steps. A new computer changes several devices.
    """

    _change: dict[str, str]

    def __init__(self, translation_key: str | None) -> None:
        self._translation_root = f"issues.{translation_key}.fix_flow"

    @property
    @override
    def _existing_entry(self) -> ConfigEntry:
        if (entry := self.hass.config_entries.async_get_entry(self.issue_id)) is None:
            raise AbortFlow("removed")
        return entry

    @override
    def _finish_move(self) -> RepairsFlowResult:
        return self.async_create_entry(data={})

    @override
    def _further_messages(self, worded: list[str]) -> tuple[list[str], dict[str, str]]:
        """Return them as one error, since a repair's dialog shows only those that have a key."""
        further = EtekError("further", messages=" ".join(worded))
        return ([further.key], further.placeholders) if worded else ([], {})

    async def _async_has_changed[T](self, find: Callable[[T], T], stored: T) -> bool:
        """Tell whether another device has a stored one's file, and keep what to say of it."""
        try:
            await self.hass.async_add_executor_job(find, stored)
        except EtekError as error:
            if error.key in FIXABLE:
                placeholders = error.placeholders
                self._change = {
                    "path": placeholders["bus"],
                    "was": placeholders["was"],
                    "now": placeholders["now"],
                }
                return True
        return False

    async def async_step_init(self, user_input: Values | None = None) -> RepairsFlowResult:
        """Start with the first device that has changed."""
        entry = self._existing_entry
        if type_of(entry) is EntryType.DISPLAY:
            chip = GpioChip(entry.data[CONF_GPIO_CHIP], entry.data[CONF_GPIO_LABEL])
            if await self._async_has_changed(locate_gpio_chip, chip):
                return await self.async_step_gpio()
            return self._retry()
        pin = shutdown_pin_of(entry.options)
        if pin and await self._async_has_changed(locate_gpio_chip, pin.chip):
            return await self.async_step_sdb()
        return await self._async_check_bus()

    async def async_step_gpio(self, user_input: Values | None = None) -> RepairsFlowResult:
        """Ask for a display's lines."""
        return await self._async_ask_lines(user_input, **self._change)

    async def async_step_sdb(self, user_input: Values | None = None) -> RepairsFlowResult:
        """Ask for an ET6038's SDB line."""
        options = self._existing_entry.options
        fields, defaults = await async_shutdown_pin_form(self.hass, options)
        return await self._async_handle_form(
            "sdb",
            Form(fields, checks=shutdown_pin_checks(self.hass, {})),
            options | defaults,
            user_input,
            self._async_choose_pin,
            **self._change,
        )

    async def _async_choose_pin(self, typed: Values) -> RepairsFlowResult:
        self._shutdown_pin = shutdown_pin_in(typed)
        return await self._async_check_bus()

    async def _async_check_bus(self) -> RepairsFlowResult:
        if await self._async_has_changed(locate, adapter_of(self._existing_entry.data)):
            return await self.async_step_bus()
        if self._shutdown_pin:
            self._address = self._existing_entry.data[CONF_ADDRESS]
            place = self._old_place(await self._async_adapters())
            await self._async_read_bus(place)
            return await self._async_choose_bus(place[CONF_BUS], self._async_probe)
        return self._retry()

    async def async_step_bus(self, user_input: Values | None = None) -> RepairsFlowResult:
        """Ask for an I2C chip's bus."""
        return await self._async_ask_place("bus", user_input, **self._change)

    def _retry(self) -> RepairsFlowResult:
        """Reload the entry and end, where all is as it was.

        Whatever is still wrong raises its own issue.
        """
        self.hass.config_entries.async_schedule_reload(self._existing_entry.entry_id)
        return self._finish_move()


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, _data: dict[str, Any] | None
) -> RepairsFlow:
    """Return the dialog for an issue, whose ID is its entry's."""
    return PlaceRepair(ir.async_get(hass).issues[DOMAIN, issue_id].translation_key)
