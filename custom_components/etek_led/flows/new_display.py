"""The last form of adding a display, during which the display counts its digits."""

from collections.abc import Mapping
from dataclasses import replace
from typing import override

from homeassistant.config_entries import ConfigFlowResult, ConfigSubentryData
from homeassistant.const import CONF_NAME
from homeassistant.core import callback

from ..const import (
    CONF_CONTENT,
    CONF_DIGIT_ORDER,
    CONF_DIGITS,
    CONF_GRID,
    CONF_KEYS,
    CONF_SEGMENT,
    CONF_SHOW_UNIT,
    CONF_TRANSPORT,
    SUBENTRY_INDICATOR,
)
from ..display.state import Source
from ..engine.chips.displays import Led
from ..engine.chips.wiring import most_digits
from ..engine.errors import EtekError
from ..engine.virtual.board import VIRTUAL
from ..localize import Localizer, async_get_localizer
from ..settings.display import board_of, chip_of, display_id, first_options, wiring_of
from .conditional import leaving_out
from .digit_test import DigitTest, counting
from .display_checks import options_of, wiring_checks
from .display_options import (
    CLEARABLE,
    WIRING,
    as_typed,
    chip_placeholders,
    display_fields,
    settled_by_board,
    wiring_fields,
)
from .entry import EntryFlow
from .forms import SWITCH, TEXT, Form, Values, choice, name_check, subentry_name
from .wire_place import WirePlaceFlow

TRY_FIRST = "try_first"

_CONTENT = choice(CONF_CONTENT, (Source.TEXT.value, Source.CLOCK.value), folded=False)


class NewDisplayFlow(WirePlaceFlow[ConfigFlowResult], EntryFlow):
    """The step from wires that have been tried to a display's entry."""

    _test: DigitTest | None = None
    _tried: Values | None = None
    """The form's values when the user last had them shown on the display."""
    _closed = False

    @callback
    @override
    def async_remove(self) -> None:
        super().async_remove()
        self._closed = True
        if self._test:
            self.hass.async_create_task(self._test.async_close())

    @override
    async def _async_wires_accepted(self) -> ConfigFlowResult:
        return await (
            super()._async_wires_accepted() if self._existing_entry else self.async_step_display()
        )

    @property
    def _digit_test(self) -> DigitTest:
        """Return the test. It begins with all the digits that there may be, as none are known."""
        if self._test is None:
            chip, options = chip_of(self._wires), first_options(self._wires)
            if not board_of(self._wires):
                options[CONF_DIGITS] = most_digits(chip, common_anode=False)
            self._test = DigitTest(self.hass, self._wires, wiring_of(chip, options, {}))
        return self._test

    @callback
    def _async_keep_counting(self) -> None:
        if not self._closed:  # That may have happened during a transfer on the wires.
            self._digit_test.async_keep()

    def _indicators(self, name: str, localize: Localizer) -> Mapping[Led, str]:
        """Return the name of each single LED of a ready-made board."""
        leds = enumerate(board.leds if (board := board_of(self._wires)) else (), 1)
        return {led: subentry_name(name, localize("led", number=number)) for number, led in leds}

    async def async_step_display(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask what is on the chip, and what it is to show."""
        wires, localize = self._wires, await async_get_localizer(self.hass)
        chip, placeholders = chip_of(wires), chip_placeholders(wires)
        name, options = placeholders["hardware"], first_options(wires)
        form = Form(
            {CONF_NAME: TEXT, CONF_CONTENT: _CONTENT, **display_fields(chip), TRY_FIRST: SWITCH},
            {WIRING: wiring_fields(chip)},
            CLEARABLE,
            checks=(name_check(), *wiring_checks(chip, self._indicators(name, localize))),
        )
        form = leaving_out(form, settled_by_board(wires, options), WIRING)
        values = as_typed(options) | {
            CONF_NAME: name,
            CONF_CONTENT: Source.TEXT.value,
            CONF_KEYS: self._answered,
            TRY_FIRST: False,
        }
        self._async_keep_counting()
        counted = counting(self._digit_test.wiring) if self._tried or board_of(wires) else ""
        silent = "write_only_display" if chip.keys else "keyless_display"
        return await self._async_handle_form(
            "display" if self._answered else silent,
            replace(form, unfolded=(CONF_DIGIT_ORDER,) if self._tried else ()),
            values | (self._tried or {}),
            user_input,
            self._async_try_or_add,
            counted=counted or "1234\N{HORIZONTAL ELLIPSIS}",
            unseen=localize("virtual_digits") if wires[CONF_TRANSPORT] == VIRTUAL else "",
            **placeholders,
        )

    async_step_write_only_display = async_step_keyless_display = async_step_display

    async def _async_try_or_add(self, typed: Values) -> ConfigFlowResult:
        options = options_of(typed)
        if not typed[TRY_FIRST]:
            return await self._async_add_display(typed[CONF_NAME], typed[CONF_CONTENT], options)
        self._check_wires_free()
        await self._digit_test.async_show(wiring_of(chip_of(self._wires), options, {}))
        self._tried = typed | as_typed(options) | {TRY_FIRST: False}
        return await self.async_step_display()

    async def _async_add_display(
        self, name: str, content: str, options: Values
    ) -> ConfigFlowResult:
        indicators = self._indicators(name, await async_get_localizer(self.hass))
        try:
            await self._digit_test.async_finish()
        except EtekError:
            self._async_keep_counting()
            raise
        await self.async_set_unique_id(display_id(self._wires), raise_on_progress=False)
        self._abort_if_unique_id_configured()
        options[CONF_SHOW_UNIT] = True
        if content != Source.TEXT:
            options[CONF_CONTENT] = content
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
