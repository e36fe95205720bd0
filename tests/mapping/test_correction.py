"""A wrong color that is found at the review of guided mapping, and the clicks that it costs."""

from itertools import combinations

import pytest

from custom_components.etek_led.mapping.interview import interview
from tests.support.guided import answer, begin, titles
from tests.support.looker import board, wording

ANSWERS = ("red", "green", "blue", "white", "nothing")
MIXED = board("r0 g1 b2", "g3 r4 b5", "b10 g11 r12", "r13 b14 g15", "w6")
RGBW = board("r0 g1 b2 w3", "r4 g5 b6 w7", "r8 g9 b10 w11")
RING = board(*(f"r{n} g{n + 1} b{n + 2}" for n in range(1, 37, 3)))


def true_answers(wiring, outputs):
    return {at: wiring[at][1] if at in wiring else "nothing" for at in outputs}


async def correct(dialog, looker, output):
    """Go from the review to the review by way of an output, and return the number of clicks."""
    assert dialog.step == "leds"
    looker.steps.clear()
    await looker.go(await answer(dialog, f"correct out_{output}"), until="leds")
    assert dialog.step == "leds"
    return 2 + len(looker.steps)


@pytest.mark.parametrize(
    ("wrong", "chosen", "clicks"),
    [
        pytest.param({13: "green"}, 13, 3, id="a color as another"),
        pytest.param({2: "green"}, 2, 3, id="a color that makes a false LED"),
        pytest.param({13: "green"}, 15, 4, id="the right one of two greens is chosen"),
        pytest.param({11: "white"}, 11, 3, id="a color as white"),
        pytest.param({11: "nothing"}, 11, 3, id="a color that was missed"),
        pytest.param({8: "red"}, 8, 4, id="a color where there is no LED"),
        pytest.param({6: "red"}, 6, 3, id="a single LED"),
        pytest.param({0: "green", 1: "red"}, 0, 4, id="swapped, by the first"),
        pytest.param({0: "green", 1: "red"}, 1, 4, id="swapped, by the second"),
        pytest.param({2: "green", 3: "blue"}, 3, 4, id="swapped between two LEDs"),
        pytest.param({5: "white", 6: "blue"}, 5, 4, id="swapped with a single LED"),
    ],
)
async def test_a_wrong_color_costs_four_clicks_at_most(
    user, bus, et6034a, look, wrong, chosen, clicks
):
    looker, given = look(et6034a, MIXED), true_answers(MIXED, range(16)) | wrong
    dialog = await answer(await begin(user), " ".join(given.values()))
    assert await correct(dialog, looker, chosen) == clicks
    entry = (await looker.go(dialog))["result"]
    assert titles(entry) == ["RGB 1", "RGB 2", "White 1", "RGB 3", "RGB 4"]
    for led in range(4):
        for color, name in (("red", "red"), ("green", "lime"), ("blue", "blue")):
            await user.on(f"light.chip_rgb_{led + 1}", color_name=name)
            assert [MIXED[output] for output in looker.lit()] == [(led, color)]
        await user.off(f"light.chip_rgb_{led + 1}")


@pytest.mark.parametrize(
    ("wiring", "outputs", "reach"),
    [(MIXED, range(16), 1), (RGBW, range(16), 16), (RING, range(1, 37), 8)],
    ids=["mixed", "RGBW", "ring"],
)
def test_every_wrong_answer_and_every_swap(wiring, outputs, reach):
    """Between LEDs of different color orders, a swap can leave two outputs equally likely."""
    truth = true_answers(wiring, outputs)
    expected = interview(outputs, outputs, truth.values())
    mistakes = [{at: other} for at in outputs for other in ANSWERS if other != truth[at]]
    mistakes += [
        {one: truth[two], two: truth[one]}
        for one, two in combinations(wiring, 2)
        if truth[one] != truth[two]
        and (abs(one - two) <= reach or wiring[one][0] == wiring[two][0])
    ]
    for wrong in mistakes:
        for chosen in wrong:
            given, clicks = list((truth | wrong).values()), ["correct", f"out_{chosen}"]
            while (found := interview(outputs, outputs, given + clicks))[1].step != "leds":
                (blinking,) = found[1].turns[0]
                clicks.append(truth[blinking])
            assert (found, len(clicks) <= 4) == (expected, True), (wrong, clicks)


async def test_the_outputs_are_offered_by_pin_and_lit_by_color(user, bus, et6034a, look):
    dialog = await answer(await begin(user), "red green blue red red blue done correct")
    labels = wording(dialog).split(" | ")[2:]
    assert labels[:3] == ["All the colors are right", "OUT0 red", "OUT1 green"]
    assert labels[-2:] == ["OUT15 without an LED", "Back"]
    seen = await look(et6034a, MIXED).watch(6)
    assert list(dict.fromkeys(map(frozenset, seen))) == [{0, 3, 4}, {1}, {2, 5}, set()]


@pytest.mark.parametrize(
    "choices", ["agree", "back", "out_1 done", "out_1 green", "out_1 red back back back"]
)
async def test_a_correction_that_changes_nothing(user, bus, choices):
    dialog = await answer(await begin(user), "red green blue done")
    review = wording(dialog)
    assert wording(await answer(dialog, f"correct {choices}")) == review


async def test_an_output_is_asked_again_with_the_same_menu(user, bus):
    dialog = await begin(user)
    menu = dialog.result["menu_options"]
    await answer(dialog, "green red blue done correct")
    for choice, pin in (("out_0", "pin OUT0"), ("red", "pin OUT1")):
        assert pin in wording(await dialog.choose(choice))
        assert dialog.result["menu_options"] == menu


async def test_what_was_put_together_or_apart_by_sight_stays_so(user, bus, et6034a, look):
    wiring = board("r0 g4 b2", "r3 g1 b5", "r10", "g11", "b12")
    looker, given = look(et6034a, wiring), true_answers(wiring, range(16))
    dialog = await answer(await begin(user), " ".join(given.values()))
    await looker.go(dialog, until="arrange")
    review = wording(await dialog.choose("back"))
    await answer(dialog, "correct out_0 green red")
    assert "**RGB** OUT0 green, OUT2 blue, OUT4 red" in wording(dialog)
    assert await correct(dialog, looker, 4) == 4
    assert wording(dialog) == review


async def test_an_output_that_the_chip_skipped_can_be_added(user, bus, et6038, look):
    et6038.faults = dict.fromkeys(range(1, 36), "open")
    dialog = await answer(await begin(user, "0x3A"), "white")
    assert await correct(dialog, look(et6038, board("r1", "w36")), 1) == 3
    assert "OUT1 red, OUT36 white" in wording(dialog)


async def test_going_through_again_can_take_a_color_from_an_led(user, bus):
    dialog = await answer(await begin(user), "red green blue done recolor nothing done agree")
    assert titles((await dialog.choose("separate")).result["result"]) == ["Green 1", "Blue 1"]


@pytest.mark.parametrize(("address", "count", "pin"), [("0x23", 16, 2), ("0x3A", 36, 3)])
async def test_a_question_counts_from_one_and_names_the_pin(user, bus, look, address, count, pin):
    dialog = await answer(await begin(user, address), "red green")
    assert f"**Output 3 of {count}** is blinking dimly. Its pin is OUT{pin}." in wording(dialog)
    assert look(bus.chips[int(address, 16)], {}).lit() == {pin}
