"""Choosing a display chip and how it is connected."""

from functools import partial

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.const import CONF_MODEL

from ..const import CONF_BOARD, CONF_BUS, CONF_SPI_DEVICE, CONF_TRANSPORT
from ..engine.bus.gpio import list_gpio_chips
from ..engine.bus.remote.protocol import DISPLAY
from ..engine.bus.spi_wire import BOOT_FLASH, list_spi_devices
from ..engine.chips.displays import BOARDS, CHIPS, DEFAULT_CHIP
from ..engine.errors import EtekError
from ..engine.virtual.board import VIRTUAL
from ..nodes import ESPHOME, Node, async_node_of, async_nodes
from ..parsing import parse_device, parse_model
from ..settings.bus import adapter_of
from ..settings.display import GPIO, SPI, board_of, display_id, wires_data
from .checks import reading
from .conditional import one_of, with_conditions
from .entry import EntryFlow
from .form_flow import FlowWarning
from .forms import Form, Values, choice, labelled
from .i2c_place import bus_label
from .new_display import NewDisplayFlow
from .node_place import NodePlaceFlow, parse_node

CUSTOM = "custom"

_HARDWARE_FIELDS = {
    CONF_BOARD: choice(CONF_BOARD, (CUSTOM, *BOARDS), folded=False),
    CONF_MODEL: labelled({model: model for model in CHIPS}, free=True),
}
HARDWARE_DEFAULTS = {CONF_BOARD: CUSTOM, CONF_MODEL: DEFAULT_CHIP.model}
_TRANSPORT = {CONF_TRANSPORT: choice(CONF_TRANSPORT, (SPI, GPIO, ESPHOME, VIRTUAL))}


def _check_board(typed: Values) -> None:
    """Refuse a chip that was chosen for a board with another."""
    if (board := board_of(typed)) and typed[CONF_MODEL] not in {board.model, DEFAULT_CHIP.model}:
        raise EtekError("board_model", field=CONF_MODEL, board=board.name, model=board.model)


def hardware_form(more: Form) -> Form:
    """Return a form that asks for the board first, and for the chip unless the board names it."""
    read_model = reading(CONF_MODEL, partial(parse_model, known=CHIPS))
    form = Form(
        {**_HARDWARE_FIELDS, **more.fields}, checks=(read_model, _check_board, *more.checks)
    )
    return with_conditions(form, {CONF_MODEL: one_of(CONF_BOARD, [CUSTOM])})


def hardware_of(typed: Values) -> Values:
    """Return what an entry stores of its chip."""
    if board := board_of(typed):
        return {CONF_MODEL: board.model, CONF_BOARD: typed[CONF_BOARD]}
    return {CONF_MODEL: typed[CONF_MODEL]}


def _likeliest_transport() -> str:
    return SPI if list_spi_devices() else GPIO if list_gpio_chips() else VIRTUAL


class ET6220Flow(NodePlaceFlow[ConfigFlowResult], NewDisplayFlow):
    """The steps for a display, which has no address and cannot be scanned for."""

    async def async_step_et6220(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask which chip it is, and what its three wires are connected to."""
        local = await self.hass.async_add_executor_job(_likeliest_transport)
        values = HARDWARE_DEFAULTS | {CONF_TRANSPORT: ESPHOME if self._free_nodes() else local}
        form = Form(_TRANSPORT, checks=(self._check_transport,))
        form = form if self._existing_entry else hardware_form(form)
        return await self._async_handle_form(
            "et6220", form, values | self._old_wires(), user_input, self._async_choose_transport
        )

    def _check_transport(self, typed: Values) -> None:
        if typed[CONF_TRANSPORT] == ESPHOME and not async_nodes(self.hass, DISPLAY):
            raise EtekError("no_display_node", field=CONF_TRANSPORT)

    async def _async_choose_transport(self, typed: Values) -> ConfigFlowResult:
        if not self._existing_entry:
            self._hardware = hardware_of(typed)
        if typed[CONF_TRANSPORT] == VIRTUAL:
            return await self._async_try_wires({CONF_TRANSPORT: VIRTUAL})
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
