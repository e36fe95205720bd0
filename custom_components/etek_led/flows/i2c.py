"""Finding an I2C chip, by a scan or by its address, and adding or moving it."""

from collections.abc import Awaitable, Callable, Mapping
from contextlib import closing
from functools import partial
from types import MappingProxyType
from typing import Any, override

from homeassistant.config_entries import (
    SOURCE_INTEGRATION_DISCOVERY,
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigEntryState,
    ConfigFlowResult,
)
from homeassistant.const import CONF_ADDRESS, CONF_MODEL, CONF_NAME
from homeassistant.helpers import discovery_flow
from homeassistant.helpers.typing import DiscoveryInfoType

from ..buses import async_call, async_get_buses
from ..const import (
    CONF_ADAPTER_NAME,
    CONF_ADAPTER_PLACE,
    CONF_BUS,
    CONF_COLOR_ORDER,
    CONF_LAYOUT,
    CONF_OUTPUTS,
    CONF_SDB_LINE,
    DOMAIN,
)
from ..engine.bus.adapters import Adapter, lacks_device_files, list_adapters, locate, recognise
from ..engine.bus.i2c import I2CBus, address_text
from ..engine.chips import BY_ADDRESS
from ..engine.chips.driver import Sighting
from ..engine.errors import EtekError
from ..engine.led_runner import raise_shutdown_pin
from ..engine.scan import probe, scan
from ..engine.virtual.board import VIRTUAL
from ..parsing import parse_address, parse_device
from ..settings import adapter_of, chip_defaults, chip_settings, shutdown_pin_of
from .chip_options import current_fields, register_fields
from .entry import EntryFlow
from .forms import TEXT, Form, Values, choice, clean_name, labelled
from .gpio import async_check_shutdown_pin, async_shutdown_pin_form
from .layouts import LAYOUTS, preset
from .light import COLOR_ORDER

_VIRTUAL = Adapter(VIRTUAL)
_WARNINGS = {
    Sighting.EXPANDER: "expander",
    Sighting.UNIDENTIFIED: "unidentified",
    Sighting.UNTESTABLE: "untestable",
}


def _bus_label(adapter: Adapter) -> str:
    if adapter == _VIRTUAL:
        return "Virtual board (virtual)"
    label = f"{adapter.name} ({adapter.path})" if adapter.name else adapter.path
    return f"\N{WARNING SIGN} {label}" if adapter.is_system_bus else label


def _chip_label(address: int, sighting: Sighting) -> str:
    driver = BY_ADDRESS[address]
    doubt = "" if sighting is Sighting.LIKELY else " (?)"
    return f"{driver.model}{doubt} · {address_text(address)} · ADDR → {driver.straps[address]}"


class I2CFlow(EntryFlow):
    """The steps for an ET6034A or ET6038."""

    _by_hand = True
    _shutdown_pin: Mapping[str, Any] = MappingProxyType({})
    _adapter: Adapter
    _address: int
    _found: dict[int, Sighting]

    async def async_step_scan(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask which bus to scan."""
        self._by_hand = False
        return await self._async_step_bus(user_input)

    async def _async_step_bus(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask for a bus, and for an address unless it is to be scanned."""
        real = await self.hass.async_add_executor_job(list_adapters)
        adapters = sorted([*real, _VIRTUAL], key=lambda adapter: adapter.is_system_bus)
        step_id = "manual" if self._by_hand else "scan"
        values = {CONF_BUS: adapters[0].path if len(adapters) == 1 or adapters[0] in real else None}
        if self.source == SOURCE_RECONFIGURE:
            data = self._get_reconfigure_entry().data
            present = recognise(adapter_of(data), adapters) or adapter_of(data)
            values = {CONF_BUS: present.path, CONF_ADDRESS: address_text(data[CONF_ADDRESS])}
            step_id = "reconfigure"
        elif not real:
            hidden = await self.hass.async_add_executor_job(lacks_device_files)
            step_id = "no_device_file" if hidden else "no_bus"
        buses = labelled({adapter.path: _bus_label(adapter) for adapter in adapters}, free=True)
        sections = {}
        if step_id == "manual":
            sections["sdb"], defaults = await async_shutdown_pin_form(self.hass, {})
            values |= defaults
        fields = {CONF_BUS: buses} | ({CONF_ADDRESS: TEXT} if self._by_hand else {})
        form = Form(fields, sections, clearable=(CONF_SDB_LINE,))
        return await self._async_ask(step_id, form, values, user_input, self._async_choose_bus)

    async_step_manual = async_step_no_bus = async_step_no_device_file = _async_step_bus
    async_step_system_bus = async_step_expander = EntryFlow.async_step_warning
    async_step_unidentified = async_step_untestable = EntryFlow.async_step_warning

    async def _async_choose_bus(self, typed: Values) -> ConfigFlowResult:
        then: Callable[[], Awaitable[ConfigFlowResult]] = self._async_scan
        if self._by_hand:
            self._address, then = parse_address(typed[CONF_ADDRESS]), self._async_probe
            self._shutdown_pin = await async_check_shutdown_pin(self.hass, typed, {})
            if self._shutdown_pin and not BY_ADDRESS[self._address].has_shutdown_pin:
                raise EtekError(
                    "no_shutdown_pin", field=CONF_SDB_LINE, model=BY_ADDRESS[self._address].model
                )
        self._adapter = Adapter(parse_device(typed[CONF_BUS], "i2c-", CONF_BUS))
        if self._adapter != _VIRTUAL:
            self._adapter = await self.hass.async_add_executor_job(locate, self._adapter)
        if self._adapter.is_system_bus:
            return self._warn("system_bus", then, bus=self._adapter.path, name=self._adapter.name)
        return await then()

    async def _async_on_bus[T](self, job: Callable[[I2CBus], T]) -> T:
        worker = async_get_buses(self.hass).i2c(self._adapter)
        if (pin := shutdown_pin_of(self._shutdown_pin)) is None:
            return await async_call(self.hass, worker, job)

        def awake(bus: I2CBus) -> T:
            with closing(pin):
                raise_shutdown_pin(pin, worker.clock)
                return job(bus)

        return await async_call(self.hass, worker, awake)

    def _taken(self) -> dict[int, ConfigEntry]:
        """Return the entries on the chosen bus, by address."""
        return {
            entry.data[CONF_ADDRESS]: entry
            for entry in self._async_current_entries(include_ignore=False)
            if CONF_ADDRESS in entry.data and recognise(adapter_of(entry.data), [self._adapter])
        }

    async def _async_scan(self) -> ConfigFlowResult:
        taken = self._taken()
        self._found = await self._async_on_bus(partial(scan, skip=set(taken)))
        if not self._found:
            raise EtekError("nothing_new" if taken else "nothing_found", bus=self._adapter.path)
        return await self.async_step_pick()

    async def async_step_pick(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Offer what the scan found."""
        labels = {address_text(at): _chip_label(at, seen) for at, seen in self._found.items()}
        form, values = Form({CONF_ADDRESS: labelled(labels)}), {CONF_ADDRESS: next(iter(labels))}
        return await self._async_ask(
            "pick", form, values, user_input, self._async_pick, bus=self._adapter.path
        )

    async def _async_pick(self, typed: Values) -> ConfigFlowResult:
        self._address = parse_address(typed[CONF_ADDRESS])
        for address, sighting in self._found.items():
            if address != self._address and sighting is Sighting.LIKELY:
                discovery_flow.async_create_flow(
                    self.hass, DOMAIN, {"source": SOURCE_INTEGRATION_DISCOVERY}, self._data(address)
                )
        return await self._async_judge(self._found[self._address])

    @override
    async def async_step_integration_discovery(
        self, discovery_info: DiscoveryInfoType
    ) -> ConfigFlowResult:
        """Offer a chip that a scan for another one came across."""
        self._adapter, self._address = adapter_of(discovery_info), discovery_info[CONF_ADDRESS]
        await self.async_set_unique_id(self._unique_id())
        self._abort_if_unique_id_configured()
        self.context["title_placeholders"] = {CONF_NAME: self._default_name()}
        return await self.async_step_discovered()

    async def async_step_discovered(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask before touching a discovered chip."""
        return await self._async_ask(
            "discovered", Form({}), {}, user_input, lambda _: self._async_probe(), **self._where()
        )

    def _where(self) -> dict[str, str]:
        return {
            CONF_BUS: self._adapter.path,
            CONF_ADDRESS: address_text(self._address),
            CONF_MODEL: BY_ADDRESS[self._address].model,
        }

    def _check_free(self) -> None:
        if owner := self._taken().get(self._address):
            raise EtekError("already_set_up", field=CONF_ADDRESS, name=owner.title, **self._where())

    async def _async_probe(self) -> ConfigFlowResult:
        if self.source == SOURCE_RECONFIGURE:
            entry = self._get_reconfigure_entry()
            if BY_ADDRESS[self._address].model != entry.data[CONF_MODEL]:
                raise EtekError(
                    "other_model",
                    field=CONF_ADDRESS,
                    wanted=entry.data[CONF_MODEL],
                    **self._where(),
                )
            if self._taken().get(self._address) is entry:
                return await self._async_move()
            if entry.state is not ConfigEntryState.LOADED:  # Or else it holds the pin high itself.
                self._shutdown_pin = entry.options
        self._check_free()
        return await self._async_judge(
            await self._async_on_bus(partial(probe, address=self._address))
        )

    async def _async_judge(self, sighting: Sighting) -> ConfigFlowResult:
        if sighting is Sighting.NOTHING:
            raise EtekError("no_answer", **self._where())
        if sighting in _WARNINGS:
            return self._warn(_WARNINGS[sighting], self._async_verify, **self._where())
        return await self._async_verify()

    async def _async_verify(self) -> ConfigFlowResult:
        self._check_free()
        await self._async_on_bus(partial(BY_ADDRESS[self._address].verify, address=self._address))
        if self.source == SOURCE_RECONFIGURE:
            return await self._async_move()
        return await self.async_step_chip()

    def _data(self, address: int) -> Values:
        return {
            CONF_MODEL: BY_ADDRESS[address].model,
            CONF_BUS: self._adapter.path,
            CONF_ADAPTER_NAME: self._adapter.name,
            CONF_ADAPTER_PLACE: self._adapter.place,
            CONF_ADDRESS: address,
        }

    def _unique_id(self) -> str:
        return f"{self._adapter.identity}:{address_text(self._address)}"

    def _default_name(self) -> str:
        return f"{BY_ADDRESS[self._address].model} {address_text(self._address)}"

    async def _async_move(self) -> ConfigFlowResult:
        return await self._async_relocate(self._data(self._address), self._unique_id())

    async def async_step_chip(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask how the chip is wired."""
        driver = BY_ADDRESS[self._address]
        form = Form(
            {
                CONF_NAME: TEXT,
                **current_fields(driver),
                CONF_LAYOUT: choice(CONF_LAYOUT, LAYOUTS),
                CONF_COLOR_ORDER: COLOR_ORDER,
            },
            {"advanced": register_fields(driver)},
        )
        values = {CONF_NAME: self._default_name(), CONF_LAYOUT: "rgb", CONF_COLOR_ORDER: "rgb"}
        return await self._async_ask(
            "chip" if driver.readable else "write_only_chip",
            form,
            values | chip_defaults(driver),
            user_input,
            self._async_check_chip,
            **self._where(),
        )

    async_step_write_only_chip = async_step_chip

    async def _async_check_chip(self, typed: Values) -> ConfigFlowResult:
        driver = BY_ADDRESS[self._address]
        name = clean_name(typed.pop(CONF_NAME))
        lights = preset(driver, typed.pop(CONF_LAYOUT), typed.pop(CONF_COLOR_ORDER), name)
        options = {**chip_defaults(driver), **typed, **self._shutdown_pin}

        async def create() -> ConfigFlowResult:
            await self.async_set_unique_id(self._unique_id(), raise_on_progress=False)
            self._abort_if_unique_id_configured()
            return self.async_create_entry(
                title=name, data=self._data(self._address), options=options, subentries=lights
            )

        mapped = sum(len(light["data"][CONF_OUTPUTS]) for light in lights)
        limits = driver.limits(chip_settings(options), mapped)
        return self._warn_of_limits(limits, create) if limits.lowered else await create()
