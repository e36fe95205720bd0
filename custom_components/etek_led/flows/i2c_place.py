"""Making sure of an I2C chip at one address, for adding, moving and repairing it."""

from collections.abc import Awaitable, Callable, Mapping
from contextlib import closing
from functools import partial
from types import MappingProxyType
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import CONF_ADDRESS, CONF_MODEL
from homeassistant.data_entry_flow import FlowResult
from homeassistant.helpers import selector

from ..buses import async_call_on_bus, async_get_buses
from ..const import CONF_BUS, CONF_SDB_LINE
from ..engine.bus.adapters import Adapter, list_adapters, locate, recognise
from ..engine.bus.i2c import I2CBus, address_text
from ..engine.bus.remote.protocol import I2C
from ..engine.chips import BY_ADDRESS, models_at
from ..engine.chips.driver import ProbeResult
from ..engine.errors import EtekError
from ..engine.led_runner import raise_shutdown_pin
from ..engine.scan import probe, verify
from ..engine.virtual.board import VIRTUAL
from ..localize import Localizer, async_get_localizer
from ..names import device_name
from ..nodes import Node, async_nodes, is_remote
from ..parsing import parse_address, parse_device
from ..settings.bus import adapter_of, bus_data
from ..settings.led_chip import driver_of, shutdown_pin_of, without_shutdown_pin
from .checks import reading
from .entry import PlaceFlow
from .form_flow import FlowWarning
from .forms import TEXT, Form, Values, labelled
from .node_place import NodePlaceFlow, is_node_name, parse_node

VIRTUAL_BUS = Adapter(VIRTUAL)

_WARNINGS = {
    ProbeResult.EXPANDER: "expander",
    ProbeResult.UNIDENTIFIED: "unidentified",
    ProbeResult.UNTESTABLE: "untestable",
}


def bus_label(adapter: Adapter) -> str:
    """Return what a bus is listed as."""
    name = adapter.label or adapter.name
    label = f"{name} ({adapter.path})" if name else adapter.path
    return f"\N{WARNING SIGN} {label}" if adapter.rank else label


def bus_field(adapters: list[Adapter], localize: Localizer) -> selector.SelectSelector:
    """Return a list of buses, where another may be typed."""
    labels = {adapter.path: bus_label(adapter) for adapter in adapters}
    return labelled(labels | {VIRTUAL: f"{localize('virtual_board')} ({VIRTUAL})"}, free=True)


def default_name(address: int, model: str | None = None) -> str:
    """Return what a chip is called until the user names it."""
    return f"{model or BY_ADDRESS[address].model} {address_text(address)}"


class I2CPlaceFlow[ResultT: FlowResult[Any, Any]](NodePlaceFlow[ResultT]):
    """The steps from a bus and an address, past every warning, to a chip that has answered."""

    _shutdown_pin: Mapping[str, Any] = MappingProxyType({})
    """The options of an SDB line that is new with this flow."""
    _adapter: Adapter
    _address: int

    async def _async_adapters(self) -> list[Adapter]:
        real = await self.hass.async_add_executor_job(list_adapters)
        remote = [node.adapter for node in async_nodes(self.hass, I2C)]
        return sorted([*real, *remote, VIRTUAL_BUS], key=lambda adapter: adapter.rank)

    def _old_place(self, adapters: list[Adapter]) -> Values:
        data = self._entry_to_move.data
        present = recognise(adapter_of(data), adapters) or adapter_of(data)
        return {CONF_BUS: present.path, CONF_ADDRESS: address_text(data[CONF_ADDRESS])}

    async def _async_ask_place(
        self, step_id: str, user_input: Values | None, **placeholders: str
    ) -> ResultT:
        """Ask where the chip of an entry is now."""
        adapters = await self._async_adapters()
        form = Form(
            {
                CONF_BUS: bus_field(adapters, await async_get_localizer(self.hass)),
                CONF_ADDRESS: TEXT,
            },
            checks=(reading(CONF_ADDRESS, parse_address), self._async_read_bus),
        )
        values = self._old_place(adapters)
        return await self._async_handle_form(
            step_id, form, values, user_input, self._async_choose_address, **placeholders
        )

    async def _async_choose_address(self, typed: Values) -> ResultT:
        self._address = typed[CONF_ADDRESS]
        return await self._async_choose_bus(typed[CONF_BUS], self._async_probe)

    async def _async_read_bus(self, typed: Values) -> None:
        """Replace the bus that was typed by the adapter or the ESPHome device that it names."""
        adapter = Adapter(parse_device(text := typed[CONF_BUS], "i2c-", CONF_BUS))
        if adapter == VIRTUAL_BUS:
            typed[CONF_BUS] = adapter
        elif not adapter.path.startswith("/dev/") and is_node_name(self.hass, text):
            typed[CONF_BUS] = parse_node(self.hass, text)
        else:
            typed[CONF_BUS] = await self.hass.async_add_executor_job(locate, adapter)

    async def _async_choose_bus(
        self, adapter: Adapter | Node, then: Callable[[], Awaitable[ResultT]]
    ) -> ResultT:
        if isinstance(adapter, Node):
            return await self._async_choose_node(adapter, then)
        self._adapter, placeholders = adapter, {"bus": adapter.path, "name": adapter.name}

        async def go_on() -> ResultT:
            if adapter.has_multiplexer:
                raise FlowWarning("multiplexer", then, **placeholders)
            return await then()

        if adapter.is_system_bus:
            raise FlowWarning("system_bus", go_on, **placeholders)
        return await go_on()

    async def _async_choose_node(
        self, node: Node, then: Callable[[], Awaitable[ResultT]]
    ) -> ResultT:
        if self._shutdown_pin:
            raise EtekError("remote_shutdown_pin", field=CONF_SDB_LINE)
        self._adapter = node.adapter
        return await self._async_use_node(node, I2C, then)

    async_step_system_bus = async_step_multiplexer = PlaceFlow.async_step_warning
    async_step_expander = async_step_unidentified = PlaceFlow.async_step_warning
    async_step_untestable = PlaceFlow.async_step_warning

    async def _async_on_bus[T](self, job: Callable[[I2CBus], T]) -> T:
        worker, options = async_get_buses(self.hass).i2c(self._adapter), self._shutdown_pin
        entry = self._existing_entry
        if entry and entry.state is not ConfigEntryState.LOADED:  # Or it holds the pin high itself.
            options = options or entry.options
        if is_remote(self._adapter) or (pin := shutdown_pin_of(options)) is None:
            return await async_call_on_bus(self.hass, worker, job)

        def awake(bus: I2CBus) -> T:
            with closing(pin):
                raise_shutdown_pin(pin, worker.clock)
                return job(bus)

        return await async_call_on_bus(self.hass, worker, awake)

    async def _async_taken(self) -> tuple[list[ConfigEntry], list[ConfigEntry]]:
        """Return the entries on the chosen bus, and on those that a multiplexer connects to it."""
        present = await self._async_adapters()
        mux_peers = (recognise(self._adapter, present) or self._adapter).mux_peers
        here, beyond = [], []
        for entry in self._entries():
            if CONF_ADDRESS not in entry.data:
                continue
            if recognise(stored := adapter_of(entry.data), [self._adapter]):
                here.append(entry)
            elif (recognise(stored, present) or stored).path in mux_peers:
                beyond.append(entry)
        return here, beyond

    def _place_placeholders(self) -> dict[str, str]:
        return {
            CONF_BUS: self._adapter.path,
            CONF_ADDRESS: address_text(self._address),
            CONF_MODEL: "/".join(driver.model for driver in models_at(self._address)),
        }

    async def _async_check_free(self) -> bool:
        """Refuse an address that another entry has. Tell whether it is the moved entry's own."""
        here, beyond = await self._async_taken()
        for owner in here + beyond:
            if owner.data[CONF_ADDRESS] != self._address:
                continue
            if owner is not self._existing_entry:
                raise EtekError(
                    "already_set_up" if owner in here else "set_up_across_multiplexer",
                    field=CONF_ADDRESS,
                    name=device_name(self.hass, owner),
                    **self._place_placeholders(),
                )
            if owner in here:
                return True
        return False

    async def _async_probe(self) -> ResultT:
        if self._existing_entry and driver_of(self._existing_entry) not in models_at(self._address):
            wanted = self._existing_entry.data[CONF_MODEL]
            raise EtekError(
                "other_model", field=CONF_ADDRESS, wanted=wanted, **self._place_placeholders()
            )
        if await self._async_check_free() and not self._shutdown_pin:
            return await self._async_verified()
        if self._address in async_get_buses(self.hass).reserved_addresses(self._adapter):
            return await self._async_verify()
        return await self._async_act_on_probe(
            await self._async_on_bus(partial(probe, address=self._address))
        )

    async def _async_act_on_probe(self, probe_result: ProbeResult) -> ResultT:
        if probe_result is ProbeResult.NOTHING:
            raise EtekError("no_answer", **self._place_placeholders())
        if probe_result in _WARNINGS:
            raise FlowWarning(
                _WARNINGS[probe_result], self._async_verify, **self._place_placeholders()
            )
        return await self._async_verify()

    async def _async_verify(self) -> ResultT:
        await self._async_check_free()
        await self._async_on_bus(partial(verify, address=self._address))
        return await self._async_verified()

    def _data(self, address: int, model: str) -> Values:
        return {CONF_MODEL: model, **bus_data(self._adapter), CONF_ADDRESS: address}

    def _unique_id(self) -> str:
        return f"{self._adapter.identity}:{address_text(self._address)}"

    async def _async_verified(self) -> ResultT:
        entry = self._entry_to_move
        model = entry.data[CONF_MODEL]
        named = entry.title != default_name(entry.data[CONF_ADDRESS], model)
        options = {**entry.options, **self._shutdown_pin}
        return await self._async_relocate(
            self._unique_id(),
            title=entry.title if named else default_name(self._address, model),
            data=self._data(self._address, model),
            options=without_shutdown_pin(options) if is_remote(self._adapter) else options,
        )
