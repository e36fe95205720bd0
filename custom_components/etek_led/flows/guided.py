"""The dialog of guided mapping, for a new chip or for the free outputs of one that is set up."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Container, Sequence
from functools import partialmethod
from typing import Any, override

from homeassistant.config_entries import SOURCE_USER
from homeassistant.core import callback
from homeassistant.data_entry_flow import FlowResult

from ..buses import async_get_buses
from ..engine.chips import DRIVERS
from ..localize import Localizer, async_get_localizer
from ..mapping import interview as choices
from ..mapping.chip import MappingChip
from ..mapping.interview import AGREE, BACK, Question, interview, output_choice
from ..mapping.led_map import BLUE, GREEN, RED, WHITE, LedMap
from ..mapping.preview import preview
from .form_flow import FormFlow
from .forms import Form, Values

TIMEOUT_S = 300
DISCOVERED_TIMEOUT_S = 60  # The frontend does not say when such a dialog is closed.


def _describe(output: int, led_map: LedMap, localize: Localizer) -> str:
    """Return an output's pin and its color, as in "OUT3 green"."""
    return f"OUT{output} {localize(led_map.colors.get(output, 'no_led'))}"


def _menu(question: Question, led_map: LedMap, localize: Localizer) -> list[str] | dict[str, str]:
    """Return the choices. Where outputs are among them, each comes with its label."""
    if not question.outputs:
        return list(question.choices)
    labels = {output_choice(at): _describe(at, led_map, localize) for at in question.outputs}
    labels |= {AGREE: localize("colors_right"), BACK: localize("back")}
    return {choice: labels[choice] for choice in question.choices}


def _summary(led_map: LedMap, localize: Localizer) -> str:
    """Return a Markdown list: a line for each LED of several outputs, and one for the others."""

    def describe(outputs: Sequence[int]) -> str:
        return localize.detailed(*(_describe(at, led_map, localize) for at in sorted(outputs)))

    lines = [f"**{'RGBW'[: len(led)]}** {describe(led)}" for led in led_map.mixed]
    if singles := list(led_map.outputs_outside(led_map.mixed)):
        lines.append(f"**{localize('single')}** {describe(singles)}")
    return "\n".join(f"- {line}" for line in lines)


class GuidedMappingFlow[ResultT: FlowResult[Any, Any]](FormFlow[ResultT], ABC):
    """The steps of guided mapping. Each question is a menu, with its outputs lit meanwhile."""

    _chip: MappingChip | None = None
    _outputs: Sequence[int]
    _fitted: Sequence[int] | None
    _answers: list[str]
    _lock: asyncio.Lock
    _asked: ResultT

    @abstractmethod
    async def _async_mapped(self, led_map: LedMap) -> ResultT:
        """End the flow with what was found."""

    @abstractmethod
    async def _async_check_chip_available(self) -> None:
        """Raise if the chip has become someone else's."""

    @property
    def _timeout_s(self) -> float:
        return TIMEOUT_S if self.source == SOURCE_USER else DISCOVERED_TIMEOUT_S

    async def _async_start_mapping(self, chip: MappingChip, outputs: Sequence[int]) -> ResultT:
        self._async_close_chip()
        self._chip, self._outputs, self._fitted = chip, outputs, None
        self._answers, self._lock = [], asyncio.Lock()
        return await self.async_step_interrupted({})

    @callback
    @override
    def async_remove(self) -> None:
        super().async_remove()
        self._async_close_chip()

    @callback
    def _async_close_chip(self) -> None:
        if self._chip:
            self._chip.async_close()

    async def async_step_interrupted(self, user_input: Values | None = None) -> ResultT:
        """Ask the question that is due. This form shows only if that fails, or was cut short."""
        async with self._lock:
            result = await self._async_handle_form(
                "interrupted", Form({}), {}, user_input, self._async_next_question
            )
            if "step_id" in result:  # An end must not be repeated.
                self._asked = result
        return result

    async def _async_next_question(self, _typed: Values) -> ResultT:
        assert self._chip  # noqa: S101
        chip, localize = self._chip, await async_get_localizer(self.hass)
        if not chip.is_showing:
            await self._async_check_chip_available()
        chip.async_acquire()
        if self._fitted is None:
            # A chip that finds no LED at all more likely lacks their supply.
            self._fitted = await chip.async_fitted(self._outputs) or self._outputs
        led_map, question = interview(self._fitted, self._outputs, self._answers)
        if question is None:
            await chip.async_finish()
            return await self._async_mapped(led_map)
        await chip.async_highlight(question.turns, question.turn_s)
        skipped = len(self._outputs) - question.count
        return self.async_show_menu(
            step_id=question.step if self._answers else "first_output",
            menu_options=_menu(question, led_map, localize),
            description_placeholders={
                "number": str(question.number),
                "count": str(question.count),
                "output": str(min(question.turns[0], default="")),
                "color": localize(question.color) if question.color else "",
                "leds": _summary(led_map, localize),
                "skipped": localize("skipped", count=skipped) if skipped else "",
                "picture": self._preview(chip, question, localize),
            },
        )

    def _preview(self, chip: MappingChip, question: Question, localize: Localizer) -> str:
        virtual = async_get_buses(self.hass).virtual_chip(chip.data)
        broken: Container[int] = getattr(virtual, "faults", ())
        return preview(chip.driver, question, broken, localize) if virtual else ""

    async def _async_answer(self, choice: str, _user_input: None = None) -> ResultT:
        assert self._chip  # noqa: S101
        if self._lock.locked():  # A second click, made before the next question could be seen.
            async with self._lock:
                return self._asked
        if not self._chip.is_showing:  # Whoever looked at dark LEDs has answered wrongly.
            return await self.async_step_interrupted()
        self._answers = self._answers[:-1] if choice == BACK else [*self._answers, choice]
        return await self.async_step_interrupted({})

    async def _async_reopen(self, _user_input: None = None) -> ResultT:
        return await self.async_step_interrupted({})

    async_step_first_output = async_step_output = async_step_leds = _async_reopen
    async_step_no_leds = async_step_one_led = async_step_same_led = _async_reopen
    async_step_arrange = async_step_order = _async_reopen
    async_step_first_pixel = async_step_next_pixel = _async_reopen
    async_step_wrong_output = async_step_output_again = async_step_other_output = _async_reopen

    async_step_red = partialmethod(_async_answer, RED)
    async_step_green = partialmethod(_async_answer, GREEN)
    async_step_blue = partialmethod(_async_answer, BLUE)
    async_step_white = partialmethod(_async_answer, WHITE)
    async_step_nothing = partialmethod(_async_answer, choices.NOTHING)
    async_step_back = partialmethod(_async_answer, choices.BACK)
    async_step_done = partialmethod(_async_answer, choices.DONE)
    async_step_agree = partialmethod(_async_answer, choices.AGREE)
    async_step_disagree = partialmethod(_async_answer, choices.DISAGREE)
    async_step_correct = partialmethod(_async_answer, choices.CORRECT)
    async_step_recolor = partialmethod(_async_answer, choices.RECOLOR)
    async_step_separate = partialmethod(_async_answer, choices.SEPARATE)
    async_step_ring = partialmethod(_async_answer, choices.RING)
    async_step_reorder = partialmethod(_async_answer, choices.REORDER)


# Core takes a menu's choice for the name of a step, so each output of any chip needs one.
for _choice in {output_choice(at) for driver in DRIVERS.values() for at in driver.outputs}:
    _step = partialmethod(GuidedMappingFlow._async_answer, _choice)  # noqa: SLF001
    setattr(GuidedMappingFlow, f"async_step_{_choice}", _step)
