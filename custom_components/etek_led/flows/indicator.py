"""Adding and editing an indicator."""

from contextlib import suppress
from itertools import product

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME

from ..const import CONF_GRID, CONF_SEGMENT
from ..engine.chips.displays import Led
from ..engine.errors import EtekError
from ..parsing import parse_whole
from ..settings.display import chip_of, display_options, indicator_names, wiring_of
from .display_options import chip_placeholders
from .forms import TEXT, WHOLE, Form, Values
from .subentry import SubentryFlow

_LED = (CONF_GRID, CONF_SEGMENT)
_FORM = Form({CONF_NAME: TEXT, CONF_GRID: WHOLE, CONF_SEGMENT: WHOLE}, together=_LED)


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
        placeholders = chip_placeholders(self._get_entry().data)
        return await self._async_handle_form(
            step_id, _FORM, values, user_input, self._async_check, **placeholders
        )

    def _check_free(self, led: Led, name: str) -> None:
        entry = self._get_entry()
        others = indicator_names(entry, but=self._edited_id)
        if led in others:
            raise EtekError("led_in_use", indicator=others[led])
        wiring_of(chip_of(entry.data), display_options(entry), others | {led: name})

    async def _async_check(self, typed: Values) -> SubentryFlowResult:
        name = self._clean_name(typed[CONF_NAME])
        grid, segment = (parse_whole(typed[key], key) for key in _LED)
        self._check_free((grid, segment), name)
        return self._save(name, {CONF_GRID: grid, CONF_SEGMENT: segment})
