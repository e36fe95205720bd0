"""Trying a display's wires, for adding, moving and repairing it."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial
from typing import Any

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import CONF_MODEL
from homeassistant.data_entry_flow import FlowResult

from ..buses import async_call_on_bus, async_get_buses
from ..const import CONF_BOARD, CONF_GPIO_CHIP, CONF_GPIO_LABEL, CONF_KEYS, CONF_TRANSPORT
from ..engine.bus.gpio import GpioChip, check_line, locate_gpio_chip
from ..engine.chips.et6220 import chip_answers
from ..engine.errors import EtekError
from ..localize import async_get_localizer
from ..names import device_name
from ..parsing import parse_device
from ..settings.display import (
    GPIO,
    LINES,
    board_of,
    chip_of,
    display_id,
    display_options,
    place_of,
)
from ..settings.entry_type import EntryType, type_of
from .checks import whole
from .entry import PlaceFlow
from .form_flow import FlowWarning
from .forms import WHOLE, Form, Values
from .gpio import async_gpio_chips


def _check_line(key: str, typed: Values) -> None:
    if isinstance(chip := typed[CONF_GPIO_CHIP], GpioChip):  # It may not have been found.
        earlier = [typed[other] for other in LINES[: LINES.index(key)] if other in typed]
        check_line(chip, typed[key], key, earlier)


class WirePlaceFlow[ResultT: FlowResult[Any, Any]](PlaceFlow[ResultT]):
    """The steps from three wires to a chip that answered, or whose silence the user accepts."""

    _hardware: Values
    """The model and the board of a chip that is being added."""
    _wires: Values
    _answered: bool

    def _old_wires(self) -> Values:
        return dict(self._existing_entry.data) if self._existing_entry else {}

    async def _async_ask_lines(self, user_input: Values | None, **placeholders: str) -> ResultT:
        old = self._old_wires()
        chips, likeliest = await async_gpio_chips(
            self.hass, old.get(CONF_GPIO_CHIP), old.get(CONF_GPIO_LABEL)
        )
        form = Form(
            {CONF_GPIO_CHIP: chips} | dict.fromkeys(LINES, WHOLE),
            together=LINES,
            checks=(
                self._async_read_gpio_chip,
                *map(whole, LINES),
                *(partial(_check_line, key) for key in LINES),
            ),
        )
        values, localize = old | {CONF_GPIO_CHIP: likeliest}, await async_get_localizer(self.hass)
        placeholders["pull_up"] = "" if board_of(old or self._hardware) else localize("pull_up")
        return await self._async_handle_form(
            "gpio", form, values, user_input, self._async_try_gpio, **placeholders
        )

    async def _async_read_gpio_chip(self, typed: Values) -> None:
        wanted = GpioChip(parse_device(typed[CONF_GPIO_CHIP], "gpiochip", CONF_GPIO_CHIP))
        typed[CONF_GPIO_CHIP] = await self.hass.async_add_executor_job(locate_gpio_chip, wanted)

    async def _async_try_gpio(self, typed: Values) -> ResultT:
        chip = typed[CONF_GPIO_CHIP]
        return await self._async_try_wires(
            {CONF_TRANSPORT: GPIO, CONF_GPIO_CHIP: chip.path, CONF_GPIO_LABEL: chip.label}
            | {line: typed[line] for line in LINES}
        )

    async def _async_try_wires(self, wires: Values) -> ResultT:
        old = self._old_wires()
        known = {key: old[key] for key in (CONF_MODEL, CONF_BOARD) if key in old}
        self._wires = wires = (known or self._hardware) | wires
        chip = chip_of(wires)
        if old and place_of(old) == place_of(wires):
            return await self._async_wires_accepted()
        self._check_wires_free()
        async with self._own_lines_freed():
            worker = async_get_buses(self.hass).three_wire(wires)
            self._answered = await async_call_on_bus(
                self.hass, worker, partial(chip_answers, chip=chip)
            )
        expected = self._existing_entry is None or display_options(self._existing_entry)[CONF_KEYS]
        if chip.keys and expected and not self._answered:
            step_id = "silent_board" if board_of(wires) else "silent"
            raise FlowWarning(step_id, self._async_wires_accepted, bus=worker.bus.path)
        return await self._async_wires_accepted()

    async_step_silent = async_step_silent_board = PlaceFlow.async_step_warning

    def _check_wires_free(self) -> None:
        displays = (entry for entry in self._entries() if type_of(entry) is EntryType.DISPLAY)
        for entry in displays:
            if entry is not self._existing_entry and place_of(entry.data) == place_of(self._wires):
                raise EtekError("wires_in_use", name=device_name(self.hass, entry))

    @asynccontextmanager
    async def _own_lines_freed(self) -> AsyncIterator[None]:
        """Unload the entry being moved for a moment, as it may hold some of the new lines."""
        both = {self._old_wires().get(CONF_TRANSPORT), self._wires[CONF_TRANSPORT]}
        entry = self._existing_entry if both == {GPIO} else None
        if entry is None or entry.state is not ConfigEntryState.LOADED:
            yield
            return
        await self.hass.config_entries.async_unload(entry.entry_id)
        try:
            yield
        finally:
            await self.hass.config_entries.async_setup(entry.entry_id)

    async def _async_wires_accepted(self) -> ResultT:
        self._check_wires_free()  # Another dialog may have taken them during the warning.
        return await self._async_relocate(display_id(self._wires), data=self._wires)
