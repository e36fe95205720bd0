"""Guided mapping, by someone who sees only the LEDs."""

import asyncio
from base64 import b64decode
import re
from xml.etree import ElementTree as ET

from homeassistant.helpers import entity_registry as er
from hypothesis import given, strategies as st
import pytest

from custom_components.etek_led.mapping.interview import interview
from tests.support.guided import answer, begin, titles
from tests.support.looker import board, wording
from tests.support.rules import Watch
from tests.support.texts import TEXTS

FOUR_AND_A_WHITE = board("r0 g1 b2", "g3 r4 b5", "b10 g11 r12", "r13 b14 g15", "w6")
TWO = board("r0 g1 b2", "r3 g4 b5")
SCRAMBLED = board("r0 g4 b2", "r3 g1 b5")


async def assert_true_colors(user, looker, entity_id, led):
    for color, name in (("red", "red"), ("green", "lime"), ("blue", "blue")):
        await user.on(entity_id, color_name=name)
        assert [looker.wiring[output] for output in looker.lit()] == [(led, color)]
    await user.off(entity_id)


async def assert_in_order(user, looker, count):
    for pixel in range(count):
        colors = ["blue" if at == pixel else "off" for at in range(count)]
        await user.call("etek_led.set_pixels", "light.chip_ring", colors=colors)
        assert [looker.wiring[output] for output in looker.lit()] == [(pixel, "blue")]


async def test_four_rgb_leds_and_a_white_one(user, bus, et6034a, look):
    watch, looker = Watch(bus, et6034a), look(et6034a, FOUR_AND_A_WHITE)
    dialog = await begin(user)
    assert set(dialog.result["menu_options"]) == {
        *("red", "green", "blue", "white", "nothing", "back", "done")
    }
    await looker.go(dialog, until="leds")
    assert "**RGB** OUT3 green, OUT4 red, OUT5 blue - **RGB** OUT10 blue" in wording(dialog)
    assert "**Single** OUT6 white" in wording(dialog)
    assert not user.entries.async_entries()
    entry = (await looker.go(dialog))["result"]
    watch.assert_within(12.625 / 4)
    assert (len(looker.steps), looker.lit()) == (18, set())
    assert titles(entry) == ["RGB 1", "RGB 2", "White 1", "RGB 3", "RGB 4"]
    orders = [part.data["color_order"] for part in entry.subentries.values()]
    assert orders == ["rgb", "grb", "rgb", "bgr", "rbg"]
    for led in range(4):
        await assert_true_colors(user, looker, f"light.chip_rgb_{led + 1}", led)
    await user.on("light.chip_white_1")
    assert looker.lit() == {6}


@pytest.mark.parametrize(
    ("wiring", "arrange", "questions"),
    [
        (FOUR_AND_A_WHITE, "ring", 18),
        (board("r3 g4 b5", "r0 g1 b2", "g13 r14 b15", "r10 g11 b12"), "reorder", 24),
        (board("r10 g11 b12", "r0 g1 b2", "g13 r14 b15", "r3 g4 b5"), "reorder", 27),
    ],
)
async def test_one_ring(user, bus, et6034a, look, wiring, arrange, questions):
    looker = look(et6034a, wiring, arrange=arrange)
    await looker.go(await begin(user))
    assert len(looker.steps) == questions
    await assert_in_order(user, looker, 4)


async def test_a_ring_that_only_runs_the_other_way(user, bus, et6038, look):
    firsts = [1, *range(34, 1, -3)]
    looker = look(et6038, board(*(f"r{n} g{n + 1} b{n + 2}" for n in firsts)))
    await looker.go(dialog := await begin(user, "0x3A"), until="arrange")
    await answer(dialog, "reorder agree disagree agree done ring")
    await assert_in_order(user, looker, 12)


@pytest.mark.parametrize(
    ("wiring", "names"),
    [
        (SCRAMBLED, ["RGB 1", "RGB 2"]),
        (board("r0 g3 b6", "r1 g4 b7", "r2 g5 b8"), ["RGB 1", "RGB 2", "RGB 3"]),
        (board("g1 b2 r3", "g4 b5 r6", "r0"), ["Red 1", "RGB 1", "RGB 2"]),
        (board("r1 g2 b3 w0", "w9"), ["RGBW 1", "White 1"]),
        (board("r0 g1 b2", "r4 g5 b6", "w3", "w7"), ["RGB 1", "White 1", "RGB 2", "White 2"]),
        (board("r0", "g1", "b2"), ["Red 1", "Green 1", "Blue 1"]),
    ],
)
async def test_a_wrong_guess_is_corrected_by_pointing(user, bus, et6034a, look, wiring, names):
    looker = look(et6034a, wiring)
    assert titles((await looker.go(await begin(user)))["result"]) == names
    assert "same_led" in looker.steps
    for led, name in enumerate(name for name in names if "RGB" in name):
        await assert_true_colors(user, looker, f"light.chip_{name.lower().replace(' ', '_')}", led)


async def test_rgbw_leds_are_guessed(user, bus, et6034a, look):
    looker = look(et6034a, board("w0 b1 g2 r3", "w4 b5 g6 r7"), arrange="ring")
    await looker.go(await begin(user))
    assert "one_led" not in looker.steps
    await user.on("light.chip_ring", rgbw_color=(255, 0, 0, 255))
    assert looker.lit() == {0, 3, 4, 7}


async def test_short_cuts_of_the_correction(user, bus):
    dialog = await answer(await begin(user), "red green blue red green blue white done disagree")
    await answer(dialog, "disagree done agree agree nothing agree separate")
    assert titles(dialog.result["result"]) == ["RGB 1", "RGB 2", "White 1"]


async def test_what_was_put_together_by_sight_outlasts_a_new_color(user, bus, et6034a, look):
    looker = look(et6034a, SCRAMBLED)
    await looker.go(dialog := await begin(user), until="arrange")
    await answer(dialog, "back recolor red green blue red green blue white done agree separate")
    await assert_true_colors(user, looker, "light.chip_rgb_1", 0)


async def test_back_and_a_wrong_color(user, bus, et6034a, look):
    looker, dialog = look(et6034a, TWO), await begin(user)
    for choice, output in (("back", 0), ("red", 1), ("blue", 2), ("back", 1), ("red", 2)):
        await dialog.choose(choice)
        assert looker.lit() == {output}
    await answer(dialog, "blue red green blue done")
    assert dialog.placeholders["count"] == "4"
    await answer(dialog, "recolor red green done")
    assert dialog.placeholders["count"] == "2"
    await answer(dialog, "agree back agree separate")
    await assert_true_colors(user, looker, "light.chip_rgb_1", 0)


async def test_an_et6038_skips_what_is_not_fitted(user, bus, et6038, look):
    wiring = board("r4 g5 b6", "b31 g32 r33", "w36")
    et6038.faults = {output: "open" for output in range(1, 37) if output not in wiring}
    watch, looker = Watch(bus, et6038), look(et6038, wiring)
    dialog = await begin(user, "0x3A")
    assert "(1/7)" in wording(dialog)
    assert "skipped: 29" in wording(dialog)
    assert titles((await looker.go(dialog))["result"]) == ["RGB 1", "RGB 2", "White 1"]
    assert len(looker.steps) == 9
    watch.assert_within(18.6375 / 4)
    await assert_true_colors(user, looker, "light.chip_rgb_2", 1)


async def test_the_chips_own_test_is_not_the_last_word(user, bus, et6038):
    et6038.faults = dict.fromkeys(range(1, 37), "open")
    assert (await begin(user, "0x3A")).placeholders["count"] == "36"
    del et6038.faults[9]
    dialog = await (await user.start("manual")).submit(bus="/dev/i2c-1", address="0x3A")
    await dialog.submit(layout="guided")
    assert dialog.placeholders["count"] == "1"
    assert "(1/36)" in wording(await answer(dialog, "nothing recolor"))
    assert "skipped" not in wording(dialog)


async def test_what_is_fitted_is_found_just_after_a_power_cut(user, bare_chip, et6038):
    et6038.faults = dict.fromkeys(range(7, 37), "open")
    for on in (False, True):
        et6038.set_power(on=on)
    assert (await user.subentry(bare_chip, "guided")).placeholders["count"] == "6"


@pytest.mark.parametrize("budget_ma", [0, 70, 56])
async def test_the_free_outputs_of_a_chip_that_runs(user, bare_chip, bus, et6038, look, budget_ma):
    await user.set_options(bare_chip, budget_ma=budget_ma)
    await user.add_light(bare_chip, "Chip RGB 1", outputs="1-3")
    await user.on("light.chip_rgb_1")
    wiring = board("g4 r5 b6")
    et6038.faults = dict.fromkeys(range(7, 37), "open")
    watch, totals = Watch(bus, et6038), []
    bus.before_transfer = lambda *_: totals.append(sum(et6038.currents_ma()))
    dialog = await user.subentry(bare_chip, "guided")
    assert dialog.placeholders["count"] == ("33" if budget_ma == 56 else "3")
    result = await look(et6038, wiring).go(dialog)
    assert (result["reason"], titles(bare_chip)) == ("mapped", ["RGB 1", "RGB 2"])
    assert max(totals) <= (budget_ma or 900)
    if budget_ma != 56:
        watch.assert_still(slice(3))
    await user.off("light.chip_rgb_1")
    await assert_true_colors(user, look(et6038, wiring), "light.chip_rgb_2", 0)
    assert user.attributes("binary_sensor.chip_problem")["open_outputs"] == []


async def test_the_ground_pin_holds_beside_bright_lights(user, bus, et6038, look):
    entry = await user.add_chip(layout="none", led_current_ma=42.6)
    await user.add_light(entry, outputs="1-21")
    await user.on("light.lamp")
    watch = Watch(bus, et6038)
    wiring = board(*(f"r{n} g{n + 1} b{n + 2}" for n in range(22, 37, 3)))
    dialog = await user.subentry(entry, "guided")
    await look(et6038, wiring, arrange="reorder").go(dialog)
    assert (dialog.step, dialog.placeholders["full"]) == ("current_lowered", "24.0")
    await dialog.submit()
    await user.on("light.chip_ring")
    watch.assert_within(42.6)
    assert et6038.currents_ma() == pytest.approx([23.9625] * 36)


@pytest.mark.parametrize("limit", [{"led_current_ma": 42.6}, {"budget_ma": 100}])
async def test_lights_that_make_room_do_not_blink_along(user, bare_chip, bus, et6038, wait, limit):
    await user.set_options(bare_chip, **limit)
    await user.add_light(bare_chip, outputs="1-21")
    await user.on("light.lamp")
    before, dialog = et6038.currents_ma(), await user.subentry(bare_chip, "guided")
    watch = Watch(bus, et6038)
    await wait(2)
    watch.assert_still(slice(21))
    assert watch.lowest[21] < watch.highest[21]
    await answer(dialog, "done agree")
    await wait(0)
    assert et6038.currents_ma() == before


@pytest.mark.parametrize("choices", ["red", "white done agree"])
async def test_a_chip_that_is_removed_in_the_middle(user, bus, choices):
    entry = await user.add_chip(layout="none", led_current_ma=42.6)
    await user.add_light(entry, outputs="1-21")
    dialog = await answer(await user.subentry(entry, "guided"), choices)
    await user.entries.async_remove(entry.entry_id)
    if dialog.result["type"] == "menu":
        await dialog.choose("red")
    assert (await dialog.submit()).result["reason"] == "removed"


async def test_a_chip_that_a_closed_tab_left_blinking_is_known(user, bus, et6038, look):
    old = await begin(user, "0x3A")
    await begin(user, "0x3A", "virtual")
    bus.calls.clear()
    dialog = await (await user.start("scan")).submit(bus="/dev/i2c-1")
    assert not any(map(any, bus.writes()))
    assert "(?)" not in dialog.choices("address")["0x3A"]
    assert (await old.choose("red")).step == "output"
    await (await dialog.submit(address="0x3A")).submit(name="Chip", layout="guided")
    assert titles((await look(et6038, board("w9")).go(dialog))["result"]) == ["White 1"]


async def test_a_second_click_on_the_last_answer(hass, user, bus):
    dialog = await answer(await begin(user), "red green blue done")
    click, flow_id = {"next_step_id": "agree"}, dialog.result["flow_id"]
    clicks = (dialog.manager.async_configure(flow_id, click) for _ in "12")
    await asyncio.gather(*clicks, return_exceptions=True)
    await hass.async_block_till_done()
    assert hass.states.async_entity_ids("light") == ["light.chip_rgb_1"]


async def test_nothing_to_map(hass, user, chip):
    assert (await user.subentry(chip, "guided")).result["reason"] == "none_free"
    await hass.config_entries.async_unload(chip.entry_id)
    assert (await user.subentry(chip, "guided")).result["reason"] == "not_loaded"


async def test_outputs_that_were_taken_meanwhile(user, bare_chip):
    dialog = await answer(await user.subentry(bare_chip, "guided"), "white red done agree")
    await user.add_light(bare_chip, kind="mono", outputs="1")
    assert (await dialog.choose("separate")).result["reason"] == "partly_mapped"
    assert titles(bare_chip) == ["Lamp", "Red 1"]


@pytest.mark.parametrize("address", ["0x23", "0x3A"])
@pytest.mark.parametrize("end", ["close", "leave", "stop"])
async def test_nothing_stays_of_a_dialog(hass, hass_storage, user, bus, wait, address, end):
    chip = bus.chips[int(address, 16)]
    dialog = await answer(await begin(user, address), "red green")
    assert any(chip.currents_ma())
    if end == "close":
        dialog.manager.async_abort(dialog.result["flow_id"])
    await {"close": lambda: wait(0), "leave": lambda: wait(301), "stop": user.stop}[end]()
    bus.calls.clear()
    await wait(10)
    assert (any(chip.currents_ma()), bus.calls, user.entries.async_entries()) == (False, [], [])
    assert not [key for key in hass_storage if "etek" in key]
    again = await (await user.start("scan")).submit(bus="/dev/i2c-1")
    assert "(?)" not in again.choices("address")[address]


async def test_closing_the_later_dialog_leaves_the_lights_on(user, bare_chip, et6038, wait):
    await user.add_light(bare_chip, outputs="1-3")
    await user.on("light.lamp")
    before, dialog = et6038.currents_ma(), await user.subentry(bare_chip, "guided")
    assert et6038.currents_ma()[3]
    dialog.manager.async_abort(dialog.result["flow_id"])
    await wait(0)
    assert (et6038.currents_ma(), titles(bare_chip)) == (before, ["Lamp"])


async def test_an_answer_to_dark_leds_does_not_count(user, bus, et6034a, look, wait):
    looker, dialog = look(et6034a, TWO), await answer(await begin(user), "red")
    await wait(301)
    assert (await dialog.choose("nothing")).step == "interrupted"
    await dialog.submit()
    assert looker.lit() == {1}
    et6034a.set_power(on=False)
    await wait(1)
    await (await dialog.choose("nothing")).submit()
    assert "Nothing answers at 0x23" in dialog.message
    et6034a.set_power(on=True)
    assert titles((await looker.go(await dialog.submit()))["result"]) == ["RGB 1", "RGB 2"]


async def test_a_reload_in_the_middle(hass, user, bare_chip, et6038, look):
    dialog = await answer(await user.subentry(bare_chip, "guided"), "red")
    await hass.config_entries.async_unload(bare_chip.entry_id)
    assert not any(et6038.currents_ma())
    await (await dialog.choose("nothing")).submit()
    assert dialog.errors == {"base": "stopped"}
    await user.reload(bare_chip)
    await look(et6038, board("r1 g2 b3")).go(await dialog.submit())
    assert titles(bare_chip) == ["RGB 1"]


async def test_an_identified_output_does_not_stay_lit_at_stop(hass, user, bare_chip, et6038):
    device_id = er.async_get(hass).async_get("button.chip_self_test").device_id
    await user.call("etek_led.identify_output", device_id=device_id, output=7)
    assert any(et6038.currents_ma())
    await user.stop()
    assert not any(et6038.currents_ma())


async def test_a_forgotten_dialog_gives_way(user, bus, gpio, et6038, wait):
    old = await (await user.start("manual")).submit(address="0x3A", sdb_line=17)
    await old.submit(layout="guided")
    await user.add_chip(sdb_line=17)
    await user.on("light.chip_rgb_2")
    watch = Watch(bus, et6038)
    await (await old.choose("red")).submit()
    assert old.errors == {"base": "already_set_up"}
    old.manager.async_abort(old.result["flow_id"])
    await wait(400)
    watch.assert_still()


async def test_a_second_click_while_the_first_is_on_its_way(user, bus):
    dialog = await begin(user)
    click = {"next_step_id": "red"}
    flow_id = dialog.result["flow_id"]
    both = await asyncio.gather(*(dialog.manager.async_configure(flow_id, click) for _ in "12"))
    reopened = await dialog.manager.async_configure(flow_id)
    assert [one["description_placeholders"]["output"] for one in (*both, reopened)] == ["1"] * 3


async def test_bad_settings_are_refused_before_anything_is_lit(user, bus):
    dialog = await begin(user, rext_ohms=1.24)
    assert dialog.errors == {"rext_ohms": "rext_range"}
    assert not any(map(any, bus.writes()))


@pytest.mark.parametrize("layout", ["none", "guided"])
async def test_a_chip_without_lights_says_what_comes_next(user, bus, layout):
    dialog = await (await user.start("manual")).submit(address="0x23")
    await answer(await dialog.submit(layout=layout), "done agree" * (layout == "guided"))
    text = TEXTS["config"]["create_entry"][dialog.result["description"]]
    for flow in ("guided", "light"):
        assert TEXTS["config_subentries"][flow]["initiate_flow"]["user"] in text


async def test_the_virtual_board_is_drawn_in_the_dialog(user, bus):
    assert (await begin(user)).placeholders["picture"] == ""
    dialog = await answer(await begin(user, bus="virtual"), "red green blue red")
    data, text = re.fullmatch(
        r"!\[\]\(data:.*,(.*)\)\n(.*)", dialog.placeholders["picture"]
    ).groups()
    assert text == "Blinking on the virtual board: LED 2, green"
    fills = [set(led[0].get("values").split(";")) for led in ET.fromstring(b64decode(data))[1:]]  # noqa: S314
    assert [len(fill) for fill in fills] == [1, 2, 1, 1, 1, 1, 1, 1]
    assert "#1ee63c" in fills[1]


async def test_default_names_are_in_home_assistants_language(hass, user, bus, spi):
    await hass.config.async_update(language="zh-Hans")
    entry = await user.add_chip("0x23", layout="ring")
    await answer(await user.subentry(entry, "guided"), "white done agree")
    assert titles(entry) == ["灯环", "白色 1"]
    assert (await user.subentry(entry)).shown("name") == "Chip 灯 1"
    panel = await user.add_display()
    assert (await user.subentry(panel, "indicator")).shown("name") == "Panel 指示灯 1"
    assert (await user.start("join")).shown("name") == "合并灯"
    assert (await user.start("scan")).choices("bus")["virtual"] == "虚拟板 (virtual)"


@given(st.data())
def test_any_answers_give_each_output_one_led_at_most(data):
    outputs, answers = (
        range(8),
        data.draw(st.lists(st.sampled_from(["red", "green", "blue"]), min_size=6, max_size=6)),
    )
    for _ in range(60):
        chart, question = interview(outputs, outputs, answers)
        if question is None:
            break
        answers.append(data.draw(st.sampled_from([c for c in question.choices if c != "back"])))
    if question is None or question.step != "output":
        assert sorted(at for led in chart.leds for at in led) == sorted(chart.colors)
        for led in chart.mixed:
            assert [chart.colors[at] for at in led] == ["red", "green", "blue", "white"][: len(led)]
    assert sorted(chart.ring) in ([], sorted(chart.alike))
