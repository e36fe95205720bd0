"""Adding and editing an indicator."""

from contextlib import suppress
from itertools import product

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME

from ..const import CONF_GRID, CONF_SEGMENT
from ..display_settings import display_options, indicator_names, wiring_of
from ..engine.chips.et6220 import GRIDS, SEGMENTS, Led
from ..engine.errors import EtekError
from ..parsing import parse_whole
from .forms import TEXT, WHOLE, Form, Values
from .subentry import PartFlow

_LED = (CONF_GRID, CONF_SEGMENT)
_FORM = Form({CONF_NAME: TEXT, CONF_GRID: WHOLE, CONF_SEGMENT: WHOLE}, together=_LED)


class IndicatorFlow(PartFlow):
    """One LED on an ET6220."""

    _texts = "config_subentries.indicator"

    async def async_step_user(self, user_input: Values | None = None) -> SubentryFlowResult:
        """Add an indicator, on the first free LED unless told otherwise."""
        values = {CONF_NAME: self._unused_name("Indicator"), CONF_GRID: 1, CONF_SEGMENT: 1}
        for grid, segment in product(GRIDS, SEGMENTS):
            with suppress(EtekError):
                self._check_free((grid, segment), "")
                values |= {CONF_GRID: grid, CONF_SEGMENT: segment}
                break
        return await self._async_ask("user", _FORM, values, user_input, self._async_check)

    async def async_step_reconfigure(self, user_input: Values | None = None) -> SubentryFlowResult:
        """Edit an indicator."""
        subentry = self._get_reconfigure_subentry()
        values = {CONF_NAME: subentry.title, **subentry.data}
        return await self._async_ask("reconfigure", _FORM, values, user_input, self._async_check)

    def _check_free(self, led: Led, name: str) -> None:
        entry = self._get_entry()
        others = indicator_names(entry, but=self.context.get("subentry_id"))
        if led in others:
            raise EtekError("led_in_use", indicator=others[led])
        wiring_of(display_options(entry), others | {led: name})

    async def _async_check(self, typed: Values) -> SubentryFlowResult:
        name = self._clean_name(typed[CONF_NAME])
        grid, segment = (parse_whole(typed[key], key) for key in _LED)
        self._check_free((grid, segment), name)
        return self._save(name, {CONF_GRID: grid, CONF_SEGMENT: segment})
