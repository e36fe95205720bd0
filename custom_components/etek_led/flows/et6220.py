"""Saying where an ET6220 is wired, and adding or moving it."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from homeassistant.config_entries import SOURCE_RECONFIGURE, ConfigEntryState, ConfigFlowResult
from homeassistant.const import CONF_MODEL, CONF_NAME

from ..buses import async_call, async_get_buses
from ..const import CONF_GPIO_CHIP, CONF_GPIO_LABEL, CONF_KEYS, CONF_SPI_DEVICE, CONF_TRANSPORT
from ..display_settings import (
    DISPLAY_DEFAULTS,
    GPIO,
    LINES,
    SPI,
    display_options,
    is_display,
    place_of,
)
from ..engine.bus.gpio import GpioChip, list_gpio_chips, locate_gpio_chip
from ..engine.bus.spi_wire import list_spi_devices
from ..engine.chips.et6220 import MODEL, read_keys
from ..engine.errors import EtekError
from ..engine.virtual.board import VIRTUAL
from ..parsing import parse_device, parse_whole
from .display_options import CLEARABLE, DISPLAY_FIELDS, WIRING_FIELDS, as_typed, checked_options
from .entry import EntryFlow
from .forms import TEXT, WHOLE, Form, Values, choice, clean_name, labelled
from .gpio import async_gpio_chips

_TRANSPORT = Form({CONF_TRANSPORT: choice(CONF_TRANSPORT, (SPI, GPIO, VIRTUAL))})
_DISPLAY = Form({CONF_NAME: TEXT, **DISPLAY_FIELDS}, {"wiring": WIRING_FIELDS}, CLEARABLE)


def _likeliest_transport() -> str:
    return SPI if list_spi_devices() else GPIO if list_gpio_chips() else VIRTUAL


def _unique_id(wires: Values) -> str:
    return f"{MODEL}:{place_of(wires)}"


class ET6220Flow(EntryFlow):
    """The steps for an ET6220, which has no address and cannot be scanned for."""

    _wires: Values
    _answered: bool

    def _old_wires(self) -> Values:
        return dict(self._get_reconfigure_entry().data) if self.source == SOURCE_RECONFIGURE else {}

    async def async_step_et6220(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask what the three wires are connected to."""
        values = {CONF_TRANSPORT: await self.hass.async_add_executor_job(_likeliest_transport)}
        return await self._async_ask(
            "et6220", _TRANSPORT, values | self._old_wires(), user_input, self._async_branch
        )

    async def _async_branch(self, typed: Values) -> ConfigFlowResult:
        if typed[CONF_TRANSPORT] == VIRTUAL:
            return await self._async_try(typed)
        return await (
            self.async_step_spi if typed[CONF_TRANSPORT] == SPI else self.async_step_gpio
        )()

    async def async_step_spi(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask for a chip select."""
        paths = await self.hass.async_add_executor_job(list_spi_devices)
        form = Form({CONF_SPI_DEVICE: labelled({path: path for path in paths}, free=True)})
        values = {CONF_SPI_DEVICE: next(iter(paths), "/dev/spidev0.0")} | self._old_wires()
        return await self._async_ask("spi", form, values, user_input, self._async_try_spi)

    async def _async_try_spi(self, typed: Values) -> ConfigFlowResult:
        path = parse_device(typed[CONF_SPI_DEVICE], "spidev", CONF_SPI_DEVICE)
        return await self._async_try({CONF_TRANSPORT: SPI, CONF_SPI_DEVICE: path})

    async def async_step_gpio(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask for a GPIO chip and three of its lines."""
        old = self._old_wires()
        chips, likeliest = await async_gpio_chips(
            self.hass, old.get(CONF_GPIO_CHIP), old.get(CONF_GPIO_LABEL)
        )
        form = Form({CONF_GPIO_CHIP: chips} | dict.fromkeys(LINES, WHOLE), together=LINES)
        values = old | {CONF_GPIO_CHIP: likeliest}
        return await self._async_ask("gpio", form, values, user_input, self._async_try_gpio)

    async def _async_try_gpio(self, typed: Values) -> ConfigFlowResult:
        wanted = GpioChip(parse_device(typed[CONF_GPIO_CHIP], "gpiochip", CONF_GPIO_CHIP))
        chip = await self.hass.async_add_executor_job(locate_gpio_chip, wanted)
        return await self._async_try(
            {CONF_TRANSPORT: GPIO, CONF_GPIO_CHIP: chip.path, CONF_GPIO_LABEL: chip.label}
            | {line: parse_whole(typed[line], line) for line in LINES}
        )

    async def _async_try(self, wires: Values) -> ConfigFlowResult:
        self._wires, old = {CONF_MODEL: MODEL, **wires}, self._old_wires()
        if old and place_of(old) == place_of(wires):
            return await self._async_go_there()
        for entry in self._async_current_entries(include_ignore=False):
            if is_display(entry) and place_of(entry.data) == place_of(wires):
                raise EtekError("wires_in_use", name=entry.title)
        async with self._own_lines_freed():
            worker = async_get_buses(self.hass).three_wire(wires)
            self._answered = await async_call(self.hass, worker, read_keys) is not None
        expected = not old or display_options(self._get_reconfigure_entry())[CONF_KEYS]
        if expected and not self._answered:
            return self._warn("silent", self._async_go_there, bus=worker.link.path)
        return await self._async_go_there()

    async_step_silent = EntryFlow.async_step_warning

    @asynccontextmanager
    async def _own_lines_freed(self) -> AsyncIterator[None]:
        """Unload the entry being moved for a moment, as it may hold some of the new lines."""
        both = {self._old_wires().get(CONF_TRANSPORT), self._wires[CONF_TRANSPORT]}
        entry = self._get_reconfigure_entry() if both == {GPIO} else None
        if entry is None or entry.state is not ConfigEntryState.LOADED:
            yield
            return
        await self.hass.config_entries.async_unload(entry.entry_id)
        try:
            yield
        finally:
            await self.hass.config_entries.async_setup(entry.entry_id)

    async def _async_go_there(self) -> ConfigFlowResult:
        if self.source == SOURCE_RECONFIGURE:
            return await self._async_relocate(self._wires, _unique_id(self._wires))
        return await self.async_step_display()

    async def async_step_display(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask what is on the chip."""
        values = as_typed(DISPLAY_DEFAULTS) | {CONF_NAME: MODEL, CONF_KEYS: self._answered}
        step_id = "display" if self._answered else "write_only_display"
        return await self._async_ask(step_id, _DISPLAY, values, user_input, self._async_add_display)

    async_step_write_only_display = async_step_display

    async def _async_add_display(self, typed: Values) -> ConfigFlowResult:
        name = clean_name(typed.pop(CONF_NAME))
        options = checked_options(typed, {})
        await self.async_set_unique_id(_unique_id(self._wires), raise_on_progress=False)
        self._abort_if_unique_id_configured()
        return self.async_create_entry(title=name, data=self._wires, options=options)
