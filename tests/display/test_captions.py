"""Captions for a display's readings, and the setting that blinks the clock's colon."""

from homeassistant.helpers import entity_registry as er
import pytest

from custom_components.etek_led.diagnostics import async_get_config_entry_diagnostics
from custom_components.etek_led.engine.render.readout import Face
from tests.support.digits import reading

SELECT = "select.panel_content"
THREE = {"source_entity": "sensor.a", "more_entities": ["sensor.b", "sensor.c"]}


@pytest.fixture
def show(hass, later, user, display):
    """Return a function that shows sensor.a and up, with some states, in turns of 2 s."""

    async def show(captions, *states, **options):
        entities = [f"sensor.{name}" for name in "abc"[: len(states)]]
        for entity_id, state in zip(entities, states, strict=True):
            hass.states.async_set(entity_id, state)
        chosen = {"source_entity": entities[0], "more_entities": entities[1:], "turn_s": 2}
        await user.set_options(display, **chosen | options, captions=captions)

    return show


@pytest.fixture
def watch(hass, et6220, later):
    """Return a function that reads the digits now, and then each second."""

    async def watch(count, states=()):
        await later()
        seen = [reading(et6220)]
        for at in range(count - 1):
            if at < len(states):
                hass.states.async_set("sensor.a", states[at])
            await later(1)
            seen.append(reading(et6220))
        return "|".join(seen)

    return watch


async def test_a_caption_is_beside_its_reading_or_before_its_turn(show, watch):
    await show("A, , HALL", 1, 2, 3, with_clock=True)
    assert await watch(10) == "A  1|A  1|   2|   2|HALL|   3|   3|07.00|07.00|A  1"


async def test_a_single_caption_comes_round_every_turn(show, watch):
    await show("Lo", 21.5)
    assert await watch(7) == "Lo  | 21.5| 21.5|Lo  | 21.5| 21.5|Lo  "


async def test_a_stop_leaves_the_reading_and_not_its_caption(user, show, watch, et6220):
    await show("Lo", 21.5)
    assert await watch(1) == "Lo  "
    await user.stop()
    assert reading(et6220) == " 21.5"


async def test_a_changing_reading_neither_restarts_its_turn_nor_flickers(show, watch):
    await show("Lo", 9, turn_s=4)
    seen = await watch(10, [8, 10, 9, 10, 11, 9, 8, 7, 6])
    assert seen == "Lo 9|Lo 8|  10|   9|Lo  |  11|   9|   8|   7|Lo 6"


async def test_a_long_reading_scrolls_through_after_its_caption(show, later, et6220):
    await show("Lo", "HELP 789", turn_s=1)
    seen = []
    for _ in range(24):
        await later(0.25)
        seen.append(reading(et6220))
    assert seen[:7] == ["Lo  "] * 3 + ["HELP"] * 4
    assert " 789" in seen[: seen.index("Lo  ", 3)]


async def test_captions_are_skipped_with_their_entities(hass, show, watch):
    await show("HALL, F, C", 1, "unavailable", 3)
    assert await watch(4, ["unknown"]) == "HALL|C  3|C  3|C  3"
    hass.states.async_remove("sensor.c")
    assert await watch(2) == "----|----"


async def test_a_single_entity_comes_back_with_its_caption(show, watch):
    await show("HALL", 1)
    assert await watch(4, ["unknown", "unknown", 2]) == "HALL|----|----|   2"


async def test_another_source_ends_a_caption(user, show, watch):
    await show("HALL", 1)
    await user.call("select.select_option", SELECT, option="clock")
    assert await watch(4) == "07.00|07.00|07.00|07.00"


async def test_an_entity_that_is_chosen_twice_takes_one_caption(show, watch):
    await show("A, F", 1, 2, more_entities=["sensor.a", "sensor.b"])
    assert await watch(3) == "A  1|A  1|F  2"


@pytest.mark.parametrize(
    ("new", "typed", "seen"),
    [("sensor.hall", "A, F, C", "F  2|F  2|C  3"), ("sensor.a", "A, C", "A  2|A  2|C  3")],
)
async def test_a_rename_shifts_no_caption(hass, user, display, watch, new, typed, seen):
    registry = er.async_get(hass)
    old = registry.async_get_or_create("sensor", "test", "b", suggested_object_id="b").entity_id
    await user.set_options(display, **THREE, captions="A, F, C", turn_s=2)
    registry.async_update_entity(old, new_entity_id=new)
    await hass.async_block_till_done()
    hass.states.async_set(new, 2)
    hass.states.async_set("sensor.c", 3)
    assert await watch(3) == seen
    assert (await user.options(display)).shown("captions") == typed


@pytest.mark.parametrize(
    ("face", "caption", "text", "both"),
    [
        (Face(8, has_dot=True), "In", "   21.5°C", "In 21.5°C"),
        (Face(8, has_dot=True), "Out", "   21.5°C", None),
        (Face(8, has_dot=True), "In", "on", "In    on"),
        (Face(8, has_dot=True), "In", "     4:59", "In   4:59"),
        (Face(4, has_dot=True), "A", ".5", "A  .5"),
        (Face(4, has_dot=True), "In", ".5", None),
        (Face(4, has_dot=True), "In", "", "In  "),
        (Face(4, has_dot=True), "A", "    123456", None),
        (Face(6, True, True, (4,)), "A", "   4:59", "A  4:59"),
        (Face(6, True, True, (3,)), "A", "   4:59", "A 4:59"),
        (Face(6, True, True, (2,)), "A", "   4:59", None),
        (Face(6, True, True, (2, 4)), "In", "   4:59", "In 4:59"),
        (Face(6, True, True, (2,)), "In:", "    21", "In:  21"),
    ],
)
def test_a_reading_loses_nothing_to_its_caption(face, caption, text, both):
    assert face.captioned(caption, text) == both


async def test_captions_are_read_as_meant(user, display):
    for typed, shown in (
        ("In,Out", "In, Out"),
        (" In \uff0c\u3000Out、01\uff1b", "In, Out, 01"),
        ("\ufeffIn; ;Out,,", "In, , Out"),
        (",Ku\u0308  1\u060cPM2.5", ", Ku\u0308 1, PM2.5"),
        (" , ", None),
    ):
        await user.set_options(display, **THREE, captions=typed)
        assert (await user.options(display)).shown("captions") == shown


async def test_captions_are_refused_with_the_cause(user, display):
    dialog = await user.options(display)
    for typed, error, words in (
        ("A, b, C, d", "caption_count", "more captions (4) than entities to show (3)"),
        ("In Out", "caption_too_long", "“In Out” needs 6 digits, but the display has 4"),
        ("In, 室外", "caption_character", "“室” in “室外”"),
        ("\u0308", "caption_character", "cannot draw"),
        ("In\ud83d", "broken_text", "U+D83D"),
        ("," * 501, "too_long", "500"),
    ):
        await dialog.submit(**THREE, captions=typed)
        assert dialog.errors == {"captions": error}
        assert words in dialog.message


async def test_a_caption_is_not_in_the_diagnostics(hass, display, show):
    await show("Anna", 1)
    assert "Anna" not in str(await async_get_config_entry_diagnostics(hass, display))


@pytest.mark.parametrize("options", [{}, {"blink_colon": True}])
async def test_only_the_clock_blinks_and_only_if_set(display, later, show, options):
    await show("", "12:34", with_clock=True, **options)
    follower = display.runtime_data.composer.follower
    assert not follower.blinks_colon
    await later(2)
    assert follower.blinks_colon is bool(options)
