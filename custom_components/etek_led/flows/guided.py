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
from ..localize import Words, async_words
from ..mapping import interview as choices, led_map as colors
from ..mapping.chip import Stage
from ..mapping.interview import BACK, Question, interview
from ..mapping.led_map import Chart
from ..mapping.preview import picture
from .forms import Form, Forms, Values

PATIENCE_S = 300
DISCOVERED_PATIENCE_S = 60  # The frontend does not say when such a dialog is closed.


def _summary(chart: Chart, words: Words) -> str:
    """Return a Markdown list: a line for each LED of several outputs, and one for the others."""

    def wired(outputs: Sequence[int]) -> str:
        return words.detailed(*(f"OUT{at} {words(chart.colors[at])}" for at in sorted(outputs)))

    lines = [f"**{'RGBW'[: len(led)]}** {wired(led)}" for led in chart.mixed]
    if singles := list(chart.apart_from(chart.mixed)):
        lines.append(f"**{words('single')}** {wired(singles)}")
    return "\n".join(f"- {line}" for line in lines)


class Guide[ResultT: FlowResult[Any, Any]](Forms[ResultT], ABC):
    """Puts each question of the interview as a menu, and has the LEDs act it out."""

    _stage: Stage | None = None
    _outputs: Sequence[int]
    _fitted: Sequence[int] | None
    _answers: list[str]
    _turn: asyncio.Lock
    _asked: ResultT

    @abstractmethod
    async def _async_mapped(self, chart: Chart) -> ResultT:
        """End the flow with what was found."""

    @abstractmethod
    async def _async_may_drive(self) -> None:
        """Raise if the chip has become someone else's."""

    @property
    def _patience_s(self) -> float:
        return PATIENCE_S if self.source == SOURCE_USER else DISCOVERED_PATIENCE_S

    async def _async_guide(self, stage: Stage, outputs: Sequence[int]) -> ResultT:
        self.async_remove()
        self._stage, self._outputs, self._fitted = stage, outputs, None
        self._answers, self._turn = [], asyncio.Lock()
        return await self.async_step_interrupted({})

    @callback
    @override
    def async_remove(self) -> None:
        if self._stage:
            self._stage.async_close()

    async def async_step_interrupted(self, user_input: Values | None = None) -> ResultT:
        """Put the question that is due. This form shows only if that fails, or was cut short."""
        async with self._turn:
            result = await self._async_ask(
                "interrupted", Form({}), {}, user_input, self._async_put_question
            )
            if "step_id" in result:  # An end must not be repeated.
                self._asked = result
        return result

    async def _async_put_question(self, _typed: Values) -> ResultT:
        assert self._stage  # noqa: S101
        stage, words = self._stage, await async_words(self.hass)
        if not stage.is_showing:
            await self._async_may_drive()
        stage.async_take()
        if self._fitted is None:
            # A chip that finds no LED at all more likely lacks their supply.
            self._fitted = await stage.async_fitted(self._outputs) or self._outputs
        chart, question = interview(self._fitted, self._outputs, self._answers)
        if question is None:
            await stage.async_finish()
            return await self._async_mapped(chart)
        await stage.async_point(question.turns, question.turn_s)
        skipped = len(self._outputs) - question.count
        return self.async_show_menu(
            step_id=question.step if self._answers else "first_output",
            menu_options=list(question.choices),
            description_placeholders={
                "number": str(question.number),
                "count": str(question.count),
                "output": str(min(question.turns[0], default="")),
                "color": words(question.color) if question.color else "",
                "leds": _summary(chart, words),
                "skipped": words("skipped", count=skipped) if skipped else "",
                "picture": self._picture(stage, question, words),
            },
        )

    def _picture(self, stage: Stage, question: Question, words: Words) -> str:
        chip = async_get_buses(self.hass).virtual_chip(stage.data)
        broken: Container[int] = getattr(chip, "faults", ())
        return picture(stage.driver, question, broken, words) if chip else ""

    async def _async_answer(self, choice: str, _user_input: None = None) -> ResultT:
        assert self._stage  # noqa: S101
        if self._turn.locked():  # A second click, made before the next question could be seen.
            async with self._turn:
                return self._asked
        if not self._stage.is_showing:  # Whoever looked at dark LEDs has answered wrongly.
            return await self.async_step_interrupted()
        self._answers = self._answers[:-1] if choice == BACK else [*self._answers, choice]
        return await self.async_step_interrupted({})

    async def _async_reopen(self, _user_input: None = None) -> ResultT:
        return await self.async_step_interrupted({})

    async_step_first_output = async_step_output = async_step_leds = _async_reopen
    async_step_no_leds = async_step_one_led = async_step_same_led = _async_reopen
    async_step_arrange = async_step_order = _async_reopen
    async_step_first_pixel = async_step_next_pixel = _async_reopen

    async_step_red = partialmethod(_async_answer, colors.RED)
    async_step_green = partialmethod(_async_answer, colors.GREEN)
    async_step_blue = partialmethod(_async_answer, colors.BLUE)
    async_step_white = partialmethod(_async_answer, colors.WHITE)
    async_step_nothing = partialmethod(_async_answer, choices.NOTHING)
    async_step_back = partialmethod(_async_answer, choices.BACK)
    async_step_done = partialmethod(_async_answer, choices.DONE)
    async_step_agree = partialmethod(_async_answer, choices.AGREE)
    async_step_disagree = partialmethod(_async_answer, choices.DISAGREE)
    async_step_recolor = partialmethod(_async_answer, choices.RECOLOR)
    async_step_separate = partialmethod(_async_answer, choices.SEPARATE)
    async_step_ring = partialmethod(_async_answer, choices.RING)
    async_step_reorder = partialmethod(_async_answer, choices.REORDER)
