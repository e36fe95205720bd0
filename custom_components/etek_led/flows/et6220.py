"""Choosing a display chip and how it is connected, and adding it."""

from functools import partial
from typing import override

from homeassistant.config_entries import ConfigFlowResult, ConfigSubentryData
from homeassistant.const import CONF_MODEL, CONF_NAME

from ..const import (
    CONF_BOARD,
    CONF_BUS,
    CONF_DIGIT_ORDER,
    CONF_DIGITS,
    CONF_GRID,
    CONF_KEYS,
    CONF_POLARITY,
    CONF_SEGMENT,
    CONF_SHOW_UNIT,
    CONF_SPI_DEVICE,
    CONF_TRANSPORT,
    SUBENTRY_INDICATOR,
)
from ..engine.bus.gpio import list_gpio_chips
from ..engine.bus.remote.protocol import DISPLAY
from ..engine.bus.spi_wire import BOOT_FLASH, list_spi_devices
from ..engine.chips.displays import BOARDS, CHIPS, DEFAULT_CHIP
from ..engine.errors import EtekError
from ..engine.virtual.board import VIRTUAL
from ..localize import async_get_localizer
from ..nodes import ESPHOME, Node, async_node_of, async_nodes
from ..parsing import parse_device, parse_model
from ..settings.bus import adapter_of
from ..settings.display import (
    COMMON_ANODE,
    COMMON_CATHODE,
    DISPLAY_DEFAULTS,
    GPIO,
    SPI,
    board_of,
    chip_of,
    display_id,
    wires_data,
)
from .display_options import (
    CLEARABLE,
    as_typed,
    checked_options,
    chip_placeholders,
    display_fields,
    wiring_fields,
)
from .entry import EntryFlow
from .forms import TEXT, FlowWarning, Form, Values, choice, clean_name, labelled, subentry_name
from .i2c_place import bus_label
from .node_place import NodePlaceFlow, parse_node
from .wire_place import WirePlaceFlow

CUSTOM = "custom"

HARDWARE_FIELDS = {
    CONF_BOARD: choice(CONF_BOARD, (CUSTOM, *BOARDS), folded=False),
    CONF_MODEL: labelled({model: model for model in CHIPS}, free=True),
}
HARDWARE_DEFAULTS = {CONF_BOARD: CUSTOM, CONF_MODEL: DEFAULT_CHIP.model}
_TRANSPORT = {CONF_TRANSPORT: choice(CONF_TRANSPORT, (SPI, GPIO, ESPHOME, VIRTUAL))}


def hardware_of(typed: Values) -> Values:
    """Return what an entry stores of its chip. A board names its own, unless another was chosen."""
    model = parse_model(typed[CONF_MODEL], CHIPS)
    if (board := board_of(typed)) is None:
        return {CONF_MODEL: model}
    if model not in {board.model, DEFAULT_CHIP.model}:
        raise EtekError("board_model", field=CONF_MODEL, board=board.name, model=board.model)
    return {CONF_MODEL: board.model, CONF_BOARD: typed[CONF_BOARD]}


def _likeliest_transport() -> str:
    return SPI if list_spi_devices() else GPIO if list_gpio_chips() else VIRTUAL


class ET6220Flow(WirePlaceFlow[ConfigFlowResult], NodePlaceFlow[ConfigFlowResult], EntryFlow):
    """The steps for a display, which has no address and cannot be scanned for."""

    async def async_step_et6220(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask which chip it is, and what its three wires are connected to."""
        local = await self.hass.async_add_executor_job(_likeliest_transport)
        values = HARDWARE_DEFAULTS | {CONF_TRANSPORT: ESPHOME if self._free_nodes() else local}
        form = Form(_TRANSPORT if self._existing_entry else HARDWARE_FIELDS | _TRANSPORT)
        return await self._async_handle_form(
            "et6220", form, values | self._old_wires(), user_input, self._async_choose_transport
        )

    async def _async_choose_transport(self, typed: Values) -> ConfigFlowResult:
        if not self._existing_entry:
            self._hardware = hardware_of(typed)
        if typed[CONF_TRANSPORT] == VIRTUAL:
            return await self._async_try_wires({CONF_TRANSPORT: VIRTUAL})
        if typed[CONF_TRANSPORT] == ESPHOME and not async_nodes(self.hass, DISPLAY):
            raise EtekError("no_display_node", field=CONF_TRANSPORT)
        steps = {
            SPI: self.async_step_spi,
            GPIO: self.async_step_gpio,
            ESPHOME: self.async_step_esphome,
        }
        return await steps[typed[CONF_TRANSPORT]]()

    def _free_nodes(self) -> list[Node]:
        """Return the devices that have the display's package, and no display set up."""
        taken = {entry.unique_id for entry in self._entries()}
        nodes = async_nodes(self.hass, DISPLAY)
        return [node for node in nodes if display_id(wires_data(node.adapter)) not in taken]

    async def async_step_esphome(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask for an ESPHome device."""
        nodes, old = async_nodes(self.hass, DISPLAY), self._old_wires()
        present = async_node_of(self.hass, adapter_of(old)) if CONF_BUS in old else None
        likeliest = next(filter(None, (present, *self._free_nodes(), *nodes)), None)
        form = Form({CONF_BUS: labelled({n.adapter.path: bus_label(n.adapter) for n in nodes})})
        values = {CONF_BUS: likeliest and likeliest.adapter.path}
        return await self._async_handle_form(
            "esphome", form, values, user_input, self._async_choose_display_node
        )

    async def _async_choose_display_node(self, typed: Values) -> ConfigFlowResult:
        return await self._async_try_node(parse_node(self.hass, typed[CONF_BUS]))

    async def _async_try_node(self, node: Node) -> ConfigFlowResult:
        then = partial(self._async_try_wires, wires_data(node.adapter))
        return await self._async_use_node(node, DISPLAY, then)

    async def async_step_spi(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask for a chip select."""
        paths = await self.hass.async_add_executor_job(list_spi_devices)
        form = Form({CONF_SPI_DEVICE: labelled({path: path for path in paths}, free=True)})
        known = (self._old_wires().get(CONF_SPI_DEVICE), *paths, "/dev/spidev0.0")
        values = {CONF_SPI_DEVICE: next(path for path in known if path and path != BOOT_FLASH)}
        return await self._async_handle_form("spi", form, values, user_input, self._async_try_spi)

    async def _async_try_spi(self, typed: Values) -> ConfigFlowResult:
        path = parse_device(typed[CONF_SPI_DEVICE], "spidev", CONF_SPI_DEVICE)
        then = partial(self._async_try_wires, {CONF_TRANSPORT: SPI, CONF_SPI_DEVICE: path})
        if path == BOOT_FLASH:
            raise FlowWarning("boot_flash", then, bus=path)
        return await then()

    async_step_boot_flash = EntryFlow.async_step_warning

    async def async_step_gpio(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask for a GPIO chip and three of its lines."""
        return await self._async_ask_lines(user_input)

    @override
    async def _async_wires_accepted(self) -> ConfigFlowResult:
        return await (
            super()._async_wires_accepted() if self._existing_entry else self.async_step_display()
        )

    async def async_step_display(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask what is on the chip."""
        chip, options = chip_of(self._wires), {**DISPLAY_DEFAULTS, CONF_KEYS: self._answered}
        placeholders = chip_placeholders(self._wires)
        if board := board_of(self._wires):
            options |= {
                CONF_DIGITS: len(board.digit_pins),
                CONF_DIGIT_ORDER: board.digit_pins,
                CONF_POLARITY: COMMON_ANODE if board.common_anode else COMMON_CATHODE,
            }
        form = Form(
            {CONF_NAME: TEXT, **display_fields(chip)}, {"wiring": wiring_fields(chip)}, CLEARABLE
        )
        silent = "write_only_display" if chip.keys else "keyless_display"
        return await self._async_handle_form(
            "display" if self._answered else silent,
            form,
            as_typed(options) | {CONF_NAME: placeholders["hardware"]},
            user_input,
            self._async_add_display,
            **placeholders,
        )

    async_step_write_only_display = async_step_keyless_display = async_step_display

    async def _async_add_display(self, typed: Values) -> ConfigFlowResult:
        name, board = clean_name(typed.pop(CONF_NAME)), board_of(self._wires)
        leds = enumerate(board.leds if board else (), 1)
        localize = await async_get_localizer(self.hass)
        indicators = {
            led: subentry_name(name, localize("led", number=number)) for number, led in leds
        }
        options = checked_options(chip_of(self._wires), typed, indicators) | {CONF_SHOW_UNIT: True}
        await self.async_set_unique_id(display_id(self._wires), raise_on_progress=False)
        self._abort_if_unique_id_configured()
        subentries = [
            ConfigSubentryData(
                subentry_type=SUBENTRY_INDICATOR,
                title=title,
                unique_id=None,
                data={CONF_GRID: grid, CONF_SEGMENT: segment},
            )
            for (grid, segment), title in indicators.items()
        ]
        return self.async_create_entry(
            title=name, data=self._wires, options=options, subentries=subentries
        )
