"""Adding and editing a light."""

from collections.abc import Callable
from dataclasses import replace

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME

from ..const import (
    CONF_AT_START,
    CONF_BALANCE,
    CONF_COLD_KELVIN,
    CONF_COLOR_ORDER,
    CONF_CURVE,
    CONF_EFFECT_SPEED,
    CONF_GAMMA,
    CONF_KEEP_HUE,
    CONF_KIND,
    CONF_MIN_BRIGHTNESS,
    CONF_OFFER_KELVIN,
    CONF_OUTPUTS,
    CONF_RESUME_EFFECT,
    CONF_TRANSITION,
    CONF_WARM_KELVIN,
)
from ..engine.chips.pins import format_pins
from ..engine.errors import EtekError
from ..engine.render.light import Kind
from ..names import light_name
from ..parsing import parse_pins
from ..patterns import SPEED
from ..quantities import KELVIN, SECONDS, Quantity
from ..settings.led_chip import driver_of, free_outputs
from ..settings.light import BALANCE, CURVES, GAMMA, LIGHT_DEFAULTS, LOWEST_BRIGHTNESS, lights_of
from .conditional import HAS_CONDITIONS, Condition, ConditionalForm, one_of
from .forms import SWITCH, TEXT, Fields, Form, QuantityBox, Values, choice
from .subentry import SubentryFlow

COLOR_ORDER = choice(CONF_COLOR_ORDER, ("rgb", "rbg", "grb", "gbr", "brg", "bgr"))
MOTION_FIELDS = {
    CONF_TRANSITION: QuantityBox(Quantity(SECONDS, 0, 3600)),
    CONF_EFFECT_SPEED: QuantityBox(SPEED),
    CONF_RESUME_EFFECT: SWITCH,
}

_KELVIN = QuantityBox(Quantity(KELVIN, 1000, 12_000))
_FORM = Form(
    {
        CONF_NAME: TEXT,
        CONF_KIND: choice(CONF_KIND, (kind.value for kind in Kind)),
        CONF_OUTPUTS: TEXT,
        CONF_COLOR_ORDER: COLOR_ORDER,
        CONF_AT_START: choice(CONF_AT_START, ("previous", "off", "on")),
        CONF_OFFER_KELVIN: SWITCH,
    },
    {
        "whites": {CONF_WARM_KELVIN: _KELVIN, CONF_COLD_KELVIN: _KELVIN},
        "dimming": {
            **MOTION_FIELDS,
            CONF_MIN_BRIGHTNESS: QuantityBox(LOWEST_BRIGHTNESS),
            CONF_KEEP_HUE: SWITCH,
            CONF_CURVE: choice(CONF_CURVE, CURVES),
            CONF_GAMMA: QuantityBox(GAMMA),
        },
        "balance": dict.fromkeys(CONF_BALANCE, QuantityBox(BALANCE)),
    },
)
_WHITE = CONF_BALANCE[-1]


def _for_kinds(uses: Callable[[Kind], bool]) -> Condition:
    return one_of(CONF_KIND, [kind.value for kind in Kind if uses(kind)])


def _without(name: str, key: str) -> Fields:
    return {other: kind for other, kind in _FORM.sections[name].items() if other != key}


_FORM_BY_KIND = ConditionalForm(
    _FORM.fields,
    {
        "whites": _FORM.sections["whites"],
        "dimming": _without("dimming", CONF_KEEP_HUE),
        "mixing": {CONF_KEEP_HUE: SWITCH},
        "balance": _without("balance", _WHITE),
        "white_level": {_WHITE: QuantityBox(BALANCE)},
    },
    when={
        CONF_COLOR_ORDER: _for_kinds(lambda kind: kind.has_color),
        CONF_OFFER_KELVIN: _for_kinds(lambda kind: kind.has_color and not kind.has_kelvin),
        "whites": _for_kinds(lambda kind: kind.has_kelvin),
        "mixing": _for_kinds(lambda kind: kind.width > 1),
        "balance": _for_kinds(lambda kind: kind.has_color),
        "white_level": _for_kinds(lambda kind: "w" in kind.channels),
    },
    also_in={CONF_KEEP_HUE: "dimming", _WHITE: "balance"},
)


def _check_whites(light: Values) -> None:
    if not light[CONF_WARM_KELVIN] < light[CONF_COLD_KELVIN]:
        raise EtekError("kelvin_order", field=CONF_WARM_KELVIN)


class LightFlow(SubentryFlow):
    """The subentry flow of a light on an I2C chip."""

    _translation_root = "config_subentries.light"

    async def async_step_user(self, user_input: Values | None = None) -> SubentryFlowResult:
        """Add a light, on the next free outputs unless told otherwise."""
        values = {**LIGHT_DEFAULTS, CONF_NAME: await self._async_unused_name("light")}
        if free := self._free():
            kind = Kind.RGB if len(free) >= Kind.RGB.width else Kind.MONO
            values |= {CONF_KIND: kind.value, CONF_OUTPUTS: format_pins(free[: kind.width])}
        return await self._async_ask_light("user", values, user_input)

    async def async_step_reconfigure(self, user_input: Values | None = None) -> SubentryFlowResult:
        """Edit a light."""
        subentry = self._get_reconfigure_subentry()
        values = lights_of(self._get_entry())[subentry.subentry_id]
        values |= {CONF_NAME: subentry.title, CONF_OUTPUTS: format_pins(values[CONF_OUTPUTS])}
        return await self._async_ask_light("reconfigure", values, user_input)

    async def _async_ask_light(
        self, step_id: str, values: Values, user_input: Values | None
    ) -> SubentryFlowResult:
        free = format_pins(self._free()) or "\N{EN DASH}"
        checks = (self._name_check(), self._read_outputs, _check_whites)
        form = replace(_FORM_BY_KIND if HAS_CONDITIONS else _FORM, checks=checks)
        return await self._async_handle_form(
            step_id, form, values, user_input, self._async_save, free=free
        )

    def _owners(self) -> dict[int, str]:
        """Return the name of the light on each output, leaving out the one being edited."""
        entry = self._get_entry()
        return {
            output: light_name(self.hass, entry, subentry_id)
            for subentry_id, light in lights_of(entry).items()
            if subentry_id != self._edited_id
            for output in light[CONF_OUTPUTS]
        }

    def _free(self) -> list[int]:
        return free_outputs(self._get_entry(), but=self._edited_id)

    def _check_free(self, outputs: list[int]) -> None:
        owners = self._owners()
        for output in outputs:
            if output in owners:
                raise EtekError(
                    "output_in_use", field=CONF_OUTPUTS, output=output, light=owners[output]
                )

    def _read_outputs(self, light: Values) -> None:
        driver, width = driver_of(self._get_entry()), Kind(light[CONF_KIND]).width
        light[CONF_OUTPUTS] = outputs = parse_pins(light[CONF_OUTPUTS], driver.outputs)
        self._check_free(outputs)
        if not outputs or len(outputs) % width:
            raise EtekError("output_count", field=CONF_OUTPUTS, count=len(outputs), width=width)

    async def _async_save(self, light: Values) -> SubentryFlowResult:
        name, outputs = light.pop(CONF_NAME), light[CONF_OUTPUTS]

        async def save() -> SubentryFlowResult:
            self._check_free(outputs)  # Another dialog may have taken them during the warning.
            return self._save(name, light)

        return await self._async_warn_if_dimmer(len(self._owners()) + len(outputs), save)
