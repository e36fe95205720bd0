"""Finding an I2C chip, by a scan or by its address, and adding it."""

from functools import partial
from typing import NamedTuple, override

from homeassistant.config_entries import (
    SOURCE_INTEGRATION_DISCOVERY,
    ConfigFlowResult,
    ConfigSubentryData,
)
from homeassistant.const import CONF_ADDRESS, CONF_MODEL, CONF_NAME
from homeassistant.helpers import discovery_flow
from homeassistant.helpers.typing import DiscoveryInfoType

from ..buses import async_get_buses
from ..const import (
    CONF_BUS,
    CONF_COLOR_ORDER,
    CONF_LAYOUT,
    CONF_LED_CURRENT,
    CONF_OUTPUTS,
    CONF_SDB_LINE,
    DOMAIN,
    GUIDED,
)
from ..engine.bus.adapters import lacks_device_files
from ..engine.bus.i2c import address_text
from ..engine.chips import BY_ADDRESS, DRIVERS, models_at
from ..engine.chips.driver import Driver, ProbeResult
from ..engine.errors import EtekError
from ..engine.scan import scan
from ..localize import async_get_localizer
from ..mapping.chip import UnconfiguredChip
from ..mapping.led_map import LedMap
from ..parsing import parse_address
from ..settings.bus import adapter_of
from ..settings.led_chip import chip_defaults, chip_settings
from .checks import Check, reading
from .chip_options import current_checks, current_fields, register_fields
from .entry import EntryFlow
from .form_flow import FlowWarning, current_lowered
from .forms import TEXT, Form, Values, choice, labelled, name_check
from .gpio import async_shutdown_pin_form, shutdown_pin_checks, shutdown_pin_in
from .guided import GuidedMappingFlow
from .i2c_place import VIRTUAL_BUS, I2CPlaceFlow, bus_field, default_name
from .layouts import PRODUCTS, Product, layouts_for, mapped_lights, preset
from .light import COLOR_ORDER


class NewChip(NamedTuple):
    """An entry that lacks only its lights."""

    driver: type[Driver]
    name: str
    options: Values
    warned: bool = False
    """Whether the user has been told that the current will be lower."""


def _chip_label(address: int, probe_result: ProbeResult) -> str:
    driver = BY_ADDRESS[address]
    doubt = "" if probe_result is ProbeResult.LIKELY else " (?)"
    return f"{driver.model}{doubt} · {address_text(address)} · ADDR → {driver.straps[address]}"


class I2CFlow(I2CPlaceFlow[ConfigFlowResult], GuidedMappingFlow[ConfigFlowResult], EntryFlow):
    """The steps that add an I2C chip."""

    _by_hand = True
    _found: dict[int, ProbeResult]
    _new: NewChip

    async def async_step_scan(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask which bus to scan."""
        self._by_hand = False
        return await self._async_step_bus(user_input)

    async def _async_step_bus(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask for a bus, and for an address unless it is to be scanned."""
        adapters = await self._async_adapters()
        step_id = "manual" if self._by_hand else "scan"
        values = {CONF_BUS: None if adapters[0] == VIRTUAL_BUS else adapters[0].path}
        if adapters == [VIRTUAL_BUS]:
            hidden = await self.hass.async_add_executor_job(lacks_device_files)
            step_id, values[CONF_BUS] = "no_device_file" if hidden else "no_bus", VIRTUAL_BUS.path
        sections = {}
        checks: list[Check] = [reading(CONF_ADDRESS, parse_address)] if self._by_hand else []
        if step_id == "manual":
            sections["sdb"], defaults = await async_shutdown_pin_form(self.hass, {})
            values |= defaults
            checks += [self._async_prepare_shutdown_pin, *shutdown_pin_checks(self.hass, {})]
        buses = bus_field(adapters, await async_get_localizer(self.hass))
        fields = {CONF_BUS: buses} | ({CONF_ADDRESS: TEXT} if self._by_hand else {})
        form = Form(fields, sections, (CONF_SDB_LINE,), checks=(*checks, self._async_read_bus))
        return await self._async_handle_form(
            step_id, form, values, user_input, self._async_find_chip
        )

    async_step_manual = async_step_no_bus = async_step_no_device_file = _async_step_bus

    async def _async_prepare_shutdown_pin(self, typed: Values) -> None:
        """Refuse an SDB line for a chip without that pin, and free it from any other dialog."""
        if typed[CONF_SDB_LINE] is not None:
            driver = BY_ADDRESS[typed[CONF_ADDRESS]]
            if not driver.has_shutdown_pin:
                raise EtekError("no_shutdown_pin", field=CONF_SDB_LINE, model=driver.model)
            await async_get_buses(self.hass).async_revoke_reservations(typed[CONF_ADDRESS])

    async def _async_find_chip(self, typed: Values) -> ConfigFlowResult:
        if not self._by_hand:
            return await self._async_choose_bus(typed[CONF_BUS], self._async_scan)
        self._shutdown_pin = shutdown_pin_in(typed)
        return await self._async_choose_address(typed)

    async def _async_scan(self) -> ConfigFlowResult:
        here, beyond = await self._async_taken()
        taken = {entry.data[CONF_ADDRESS] for entry in here + beyond}
        # A chip that another dialog has set blinking no longer looks freshly powered.
        held = set(async_get_buses(self.hass).reserved_addresses(self._adapter)) - taken
        self._found = dict.fromkeys(held, ProbeResult.LIKELY)
        self._found |= await self._async_on_bus(partial(scan, skip=taken | held))
        if not self._found:
            raise EtekError("nothing_new" if taken else "nothing_found", bus=self._adapter.path)
        return await self.async_step_pick()

    async def async_step_pick(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Offer what the scan found."""
        labels = {address_text(at): _chip_label(at, seen) for at, seen in self._found.items()}
        form, values = Form({CONF_ADDRESS: labelled(labels)}), {CONF_ADDRESS: next(iter(labels))}
        return await self._async_handle_form(
            "pick", form, values, user_input, self._async_pick, bus=self._adapter.path
        )

    async def _async_pick(self, typed: Values) -> ConfigFlowResult:
        self._address = parse_address(typed[CONF_ADDRESS])
        # What answers on a multiplexer's parent may well belong on a channel.
        others = {} if self._adapter.has_multiplexer else self._found
        for address, probe_result in others.items():
            if address != self._address and probe_result is ProbeResult.LIKELY:
                data = self._data(address, BY_ADDRESS[address].model)
                discovery_flow.async_create_flow(
                    self.hass, DOMAIN, {"source": SOURCE_INTEGRATION_DISCOVERY}, data
                )
        return await self._async_act_on_probe(self._found[self._address])

    async def _async_offer_chip(self, discovery_info: DiscoveryInfoType) -> ConfigFlowResult:
        """Offer a chip that a scan for another one came across."""
        self._adapter, self._address = adapter_of(discovery_info), discovery_info[CONF_ADDRESS]
        await self.async_set_unique_id(self._unique_id())
        self._abort_if_unique_id_configured()
        self.context["title_placeholders"] = {CONF_NAME: default_name(self._address)}
        return await self.async_step_discovered()

    async def async_step_discovered(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask before touching a discovered chip."""
        return await self._async_handle_form(
            "discovered",
            Form({}),
            {},
            user_input,
            lambda _: self._async_probe(),
            **self._place_placeholders(),
        )

    @override
    async def _async_verified(self) -> ConfigFlowResult:
        return await (super()._async_verified() if self._existing_entry else self.async_step_chip())

    async def async_step_chip(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask how the chip is wired."""
        driver, *lookalikes = models = models_at(self._address)
        form = Form(
            ({CONF_MODEL: labelled({one.model: one.model for one in models})} if lookalikes else {})
            | {
                CONF_NAME: TEXT,
                **current_fields(driver),
                CONF_LAYOUT: choice(CONF_LAYOUT, layouts_for(models)),
                CONF_COLOR_ORDER: COLOR_ORDER,
            },
            {"advanced": register_fields(driver)},
            checks=(name_check(), *current_checks(self._chosen_driver)),
        )
        values = {
            CONF_MODEL: driver.model,
            CONF_NAME: default_name(self._address),
            CONF_LAYOUT: "rgb",
            CONF_COLOR_ORDER: "rgb",
        }
        return await self._async_handle_form(
            "chip" if driver.readable else "write_only_chip",
            form,
            values | chip_defaults(driver),
            user_input,
            self._async_choose_layout,
            **self._place_placeholders(),
        )

    async_step_write_only_chip = async_step_chip

    def _chosen_driver(self, typed: Values) -> type[Driver]:
        if product := PRODUCTS.get(typed[CONF_LAYOUT]):
            return product.driver
        return DRIVERS[typed.get(CONF_MODEL, BY_ADDRESS[self._address].model)]

    async def _async_choose_layout(self, typed: Values) -> ConfigFlowResult:
        driver, product = self._chosen_driver(typed), PRODUCTS.get(layout := typed[CONF_LAYOUT])
        if (name := typed[CONF_NAME]) == default_name(self._address):
            name = default_name(self._address, driver.model)
        options = {key: typed.get(key, value) for key, value in chip_defaults(driver).items()}
        options |= self._shutdown_pin
        self._new = NewChip(driver, name, options)
        if layout != GUIDED:
            localize = await async_get_localizer(self.hass)
            lights = preset(driver, layout, typed[CONF_COLOR_ORDER], name, localize)
            return await self._async_add_chip(lights, product)
        settings = chip_settings(driver, options)
        limits = driver.limits(settings, 0)  # Warn before anything is lit.
        if limits.lowered:
            self._new = self._new._replace(warned=True)
            at_worst = driver.limits(settings, len(driver.outputs))
            raise current_lowered(limits, self._async_map_new_chip, at_worst=at_worst)
        return await self._async_map_new_chip()

    async def _async_map_new_chip(self) -> ConfigFlowResult:
        driver, options = self._new.driver, self._new.options
        data = self._data(self._address, driver.model)
        chip = UnconfiguredChip(self.hass, data, options, self._timeout_s)
        return await self._async_start_mapping(chip, driver.outputs)

    @override
    async def _async_check_chip_available(self) -> None:
        await self._async_check_free()

    @override
    async def _async_mapped(self, led_map: LedMap) -> ConfigFlowResult:
        localize = await async_get_localizer(self.hass)
        return await self._async_add_chip(mapped_lights(led_map, self._new.name, localize))

    async def _async_add_chip(
        self, lights: list[ConfigSubentryData], product: Product | None = None
    ) -> ConfigFlowResult:
        driver, name, options, warned = self._new

        async def create() -> ConfigFlowResult:
            await self.async_set_unique_id(self._unique_id(), raise_on_progress=False)
            self._abort_if_unique_id_configured()
            await self._async_check_free()  # Another dialog may have added it beyond a multiplexer.
            data = self._data(self._address, driver.model)
            return self.async_create_entry(
                title=name,
                data=data,
                options=options,
                subentries=lights,
                description=None if lights else "no_lights",
            )

        mapped = sum(len(light["data"][CONF_OUTPUTS]) for light in lights)
        limits = driver.limits(settings := chip_settings(driver, options), mapped)
        if product and (most_ma := product.limit_ma(settings)) < limits.asked_ma:
            options[CONF_LED_CURRENT] = most_ma
            raise FlowWarning("unknown_resistor", create, limit=f"{most_ma:g}")
        if limits.lowered and not warned:
            raise current_lowered(limits, create)
        return await create()

    async_step_unknown_resistor = EntryFlow.async_step_warning
