"""Adding and editing an indicator."""

from contextlib import suppress
from itertools import product

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME

from ..const import CONF_GRID, CONF_SEGMENT
from ..engine.chips.displays import Led
from ..engine.errors import EtekError
from ..names import indicator_names, light_name
from ..settings.display import chip_of, display_options, wiring_of
from .checks import whole
from .display_checks import pin_checks
from .display_options import chip_placeholders
from .forms import TEXT, WHOLE, Form, Values
from .subentry import SubentryFlow

_LED = (CONF_GRID, CONF_SEGMENT)
_FIELDS = {CONF_NAME: TEXT, CONF_GRID: WHOLE, CONF_SEGMENT: WHOLE}


class IndicatorFlow(SubentryFlow):
    """The subentry flow of an indicator, which is one LED of a display chip."""

    _translation_root = "config_subentries.indicator"

    async def async_step_user(self, user_input: Values | None = None) -> SubentryFlowResult:
        """Add an indicator, on the first free LED unless told otherwise."""
        name = await self._async_unused_name("indicator")
        values = {CONF_NAME: name, CONF_GRID: 1, CONF_SEGMENT: 1}
        chip = chip_of(self._get_entry().data)
        for grid, segment in product(chip.grids, chip.segments):
            with suppress(EtekError):
                self._check_free((grid, segment), "")
                values |= {CONF_GRID: grid, CONF_SEGMENT: segment}
                break
        return await self._async_ask_led("user", values, user_input)

    async def async_step_reconfigure(self, user_input: Values | None = None) -> SubentryFlowResult:
        """Edit an indicator."""
        subentry = self._get_reconfigure_subentry()
        values = {CONF_NAME: subentry.title, **subentry.data}
        return await self._async_ask_led("reconfigure", values, user_input)

    async def _async_ask_led(
        self, step_id: str, values: Values, user_input: Values | None
    ) -> SubentryFlowResult:
        placeholders = chip_placeholders(data := self._get_entry().data)
        checks = (self._name_check(), *map(whole, _LED), *pin_checks(chip_of(data), _LED))
        form = Form(_FIELDS, together=_LED, checks=(*checks, self._check_led))
        return await self._async_handle_form(
            step_id, form, values, user_input, self._async_save, **placeholders
        )

    def _check_free(self, led: Led, name: str) -> None:
        entry = self._get_entry()
        others = indicator_names(self.hass, entry, but=self._edited_id)
        if led in others:
            raise EtekError("led_in_use", indicator=others[led])
        wiring_of(chip_of(entry.data), display_options(entry), others | {led: name})

    def _check_led(self, typed: Values) -> None:
        self._check_free((typed[CONF_GRID], typed[CONF_SEGMENT]), self._name_in(typed))

    def _name_in(self, typed: Values) -> str:
        """Return the name that was typed, or the user's own for the indicator if none was."""
        name, edited = typed.get(CONF_NAME, "\N{HORIZONTAL ELLIPSIS}"), self._edited_id
        if edited and name == self._get_reconfigure_subentry().title:
            return light_name(self.hass, self._get_entry(), edited)
        return str(name)

    async def _async_save(self, typed: Values) -> SubentryFlowResult:
        return self._save(typed.pop(CONF_NAME), typed)
