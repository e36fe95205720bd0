"""A simulated user who answers guided mapping by looking at a board's LEDs, and nothing else."""

import re

COLORS = {"r": "red", "g": "green", "b": "blue", "w": "white"}


def board(*leds):
    """Return each output's LED and color, from texts such as "g3 r4 b5"."""
    return {
        int(word[1:]): (at, COLORS[word[0]]) for at, led in enumerate(leds) for word in led.split()
    }


def wording(dialog):
    """Return a menu's texts. The frontend fills in all but the title."""
    step = dialog.texts["step"][dialog.step]
    choices = dialog.result["menu_options"]
    texts = choices if isinstance(choices, dict) else step["menu_options"]
    labels = [texts[choice] for choice in choices]
    filled = [text.format_map(dialog.placeholders) for text in (step["description"], *labels)]
    return re.sub(r"\s+", " ", " | ".join([step["title"], *filled]))


class Looker:
    """A user who looks at one chip's LEDs.

    The LEDs of the board are in a ring, in the order in which they are listed.
    """

    def __init__(self, chip, wiring, let_pass, arrange="separate"):
        self.chip, self.wiring, self.let_pass, self.arrange = chip, wiring, let_pass, arrange
        self.steps = []

    def lit(self):
        """Return the outputs that carry current, LED or not."""
        return {at for at, ma in enumerate(self.chip.currents_ma(), self.chip.first_output) if ma}

    async def watch(self, seconds):
        pictures = []
        for _ in range(round(seconds * 8)):
            pictures.append(self.lit() & self.wiring.keys())
            await self.let_pass(1 / 8)
        return pictures

    def _leds(self, outputs):
        return {self.wiring[output][0] for output in outputs}

    def _is_whole(self, outputs):
        leds = self._leds(outputs)
        return len(leds) == 1 and outputs == {o for o, one in self.wiring.items() if one[0] in leds}

    async def answer(self, dialog):
        step = dialog.step
        count = int(dialog.placeholders["count"]) if step == "leds" else 0
        pictures = await self.watch(0.75 * (count + 1))
        steady = set.intersection(*pictures)
        blinking = set.union(*pictures) - steady
        if step in {"first_output", "output", "output_again", "other_output"}:
            assert len(blinking) <= 1
            return self.wiring[blinking.pop()][1] if blinking else "nothing"
        right = {
            "leds": lambda: all(
                self._is_whole(seen - steady) for seen in pictures if seen - steady
            ),
            "no_leds": lambda: True,
            "one_led": lambda: self._is_whole(blinking),
            "same_led": lambda: self._leds(blinking) == self._leds(steady),
            "first_pixel": lambda: self._leds(blinking) == {0},
            "next_pixel": lambda: self._leds(blinking) == {max(self._leds(steady)) + 1},
        }
        if step in right:
            return "agree" if right[step]() else "disagree"
        return {"arrange": self.arrange, "order": "ring"}[step]

    async def go(self, dialog, until=None):
        """Answer menus until there is none left, or until a step."""
        while dialog.result["type"] == "menu" and dialog.step != until:
            assert "{" not in wording(dialog)
            assert len(self.steps) < 200
            self.steps.append(dialog.step)
            await dialog.choose(await self.answer(dialog))
        return dialog.result
