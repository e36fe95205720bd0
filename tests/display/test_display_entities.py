"""Entities on a display: choosing them, following them, and their turns."""

from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
import pytest

from tests.support.digits import reading, record

SELECT, TEXT = "select.panel_content", "text.panel_text"
CELSIUS = {"unit_of_measurement": "°C"}


@pytest.fixture
def watch(et6220, later):
    async def watch(count, step_s=1):
        seen = []
        for _ in range(count):
            await later(step_s)
            seen.append(reading(et6220))
        return seen

    return watch


async def test_a_timer_counts_down_and_stands_while_paused(hass, later, user, display, watch):
    assert await async_setup_component(hass, "timer", {"timer": {"tea": {"duration": 62}}})
    await user.set_options(display, source_entity="timer.tea")
    await user.call("timer.start", "timer.tea")
    assert await watch(1, 0) + await watch(3) == [" 1.02", " 1.01", " 1.00", " 0.59"]
    await user.call("timer.pause", "timer.tea")
    assert await watch(3) == [" 0.59"] * 3
    await user.call("timer.start", "timer.tea")
    await user.reload(display)
    assert await watch(3, 29) == [" 0.30", " 0.01", " 0.00"]


async def test_the_rows_of_the_scenarios(hass, later, user, display, et6220):
    registry = er.async_get(hass)
    sensor = registry.async_get_or_create("sensor", "test", "x").entity_id
    registry.async_update_entity_options(sensor, "sensor", {"suggested_display_precision": 0})
    for entity_id, state, attributes, shown in (
        ("sensor.alarm", "2030-01-20T06:00:00+00:00", {"device_class": "timestamp"}, "07.00"),
        ("input_text.code", "0730", {}, "0730"),
        ("input_text.code", "1E05", {}, "1E05"),
        ("climate.hall", "heat", {"current_temperature": 19}, "19°C"),
        (sensor, "22.5", {}, "  23"),
    ):
        hass.states.async_set(entity_id, state, attributes)
        await user.set_options(display, source_entity=entity_id)
        await later()
        assert reading(et6220) == shown
    options = {"suggested_display_precision": 0, "display_precision": 2}
    registry.async_update_entity_options(sensor, "sensor", options)
    await later()
    assert reading(et6220) == "22.50"


@pytest.mark.parametrize("language", ["en", "zh-Hans"])
async def test_a_state_is_the_frontends_word(hass, later, user, display, et6220, language):
    await hass.config.async_update(language=language)
    assert await async_setup_component(hass, "binary_sensor", {})
    await user.set_options(display, source_entity="binary_sensor.x")
    for state, kind, shown in (("on", "door", "oPEn"), ("off", None, "oFF "), ("on", "x", "on  ")):
        hass.states.async_set("binary_sensor.x", state, {"device_class": kind})
        await later()
        assert reading(et6220) == shown


@pytest.mark.parametrize(
    ("moment", "seen"), [("03-31", ["01.59", "03.00"]), ("10-27", ["02.59", "02.00"])]
)
async def test_the_clock_changes_to_and_from_summer_time(
    later, freezer, user, display, watch, moment, seen
):
    freezer.move_to(f"2030-{moment} 00:59:58.6+00:00")
    await user.call("select.select_option", SELECT, option="clock")
    assert await watch(2) == seen


async def test_a_timestamp_follows_a_new_time_zone(hass, later, user, display, watch):
    hass.states.async_set("datetime.alarm", "2030-01-20T06:00:00+00:00")
    await user.set_options(display, source_entity="datetime.alarm")
    await hass.config.async_update(time_zone="Asia/Shanghai")
    assert await watch(1, 0) == ["14.00"]


async def test_units_are_on_for_a_new_display_and_off_for_an_old_one(hass, user, display, et6220):
    hass.states.async_set("sensor.room", "21", CELSIUS)
    await user.set_options(display, source_entity="sensor.room")
    assert reading(et6220) == "21°C"
    old = {key: value for key, value in display.options.items() if key != "show_unit"}
    user.entries.async_update_entry(display, options=old)
    await hass.async_block_till_done()
    assert reading(et6220) == "  21"
    await user.set_options(display, source_entity="sensor.room", hold_ms=700)
    assert reading(et6220) == "  21"
    await user.set_options(display, source_entity="sensor.room", show_unit=True)
    assert reading(et6220) == "21°C"


async def test_choosing_an_entity_shows_it_and_nothing_else_does(hass, user, display, et6220):
    registry = er.async_get(hass)
    hass.states.async_set(entity_id := registry.async_get_or_create("a", "b", "c").entity_id, "1")
    await user.call("etek_led.set_segments", TEXT, segments=[1])
    await user.set_options(display, source_entity=entity_id)
    await user.restart()
    assert (reading(et6220), user.state(SELECT)) == ("   1", "entity")
    await user.call("select.select_option", SELECT, option="clock")
    await user.set_options(display, source_entity=entity_id, hold_ms=700)
    registry.async_update_entity(entity_id, new_entity_id="a.renamed")
    await hass.async_block_till_done()
    await user.restart()
    assert user.state(SELECT) == "clock"
    await user.set_options(display, source_entity="a.renamed", more_entities=["sensor.other"])
    assert user.state(SELECT) == "entity"
    await user.call("select.select_option", SELECT, option="clock")
    await user.set_options(display, source_entity="sensor.other")
    assert user.state(SELECT) == "entity"


async def test_an_entity_chosen_while_the_chip_is_away(hass, user, display, et6220, wait):
    hass.states.async_set("sensor.room", "21")
    et6220.set_power(on=False)
    await user.reload(display)
    await user.set_options(display, source_entity="sensor.room")
    et6220.set_power(on=True)
    await user.restart()
    assert reading(et6220) == "  21"


@pytest.fixture
async def turns(hass, later, user, display):
    for name, state in (("a", 1), ("b", 2), ("c", 3)):
        hass.states.async_set(f"sensor.{name}", state)
    entities = {"source_entity": "sensor.a", "more_entities": ["sensor.b", "sensor.a", "sensor.c"]}

    async def set_turns(**options):
        await user.set_options(display, **entities | {"turn_s": "2 s"} | options)

    return set_turns


def bare(seen):
    return " ".join(text.strip() for text in seen)


async def test_entities_take_turns_with_the_clock(turns, watch):
    await turns(with_clock=True)
    assert bare(await watch(9)) == "1 2 2 3 3 07.00 07.00 1 1"


async def test_a_change_does_not_lengthen_a_turn(hass, turns, watch):
    await turns()
    seen = []
    for count in range(4):
        hass.states.async_set("sensor.a", 10 + count)
        seen += await watch(1)
    assert bare(seen) == "10 2 2 3"


async def test_the_unavailable_are_skipped(hass, turns, watch):
    hass.states.async_set("sensor.b", "unavailable")
    await turns()
    assert bare(await watch(4)) == "1 3 3 1"
    hass.states.async_set("sensor.a", "unknown")
    assert bare(await watch(4)) == "3 3 3 3"
    hass.states.async_remove("sensor.c")
    assert bare(await watch(3)) == "---- ---- ----"
    hass.states.async_set("sensor.c", 6)
    hass.states.async_set("sensor.b", 5)
    assert bare(await watch(4)) in {"6 5 5 6", "5 6 6 5"}


async def test_a_long_text_gets_the_time_to_scroll_through(hass, turns, watch):
    hass.states.async_set("sensor.a", "HELP HELP 789")
    await turns()
    seen = await watch(60, 0.1)
    assert " 789" in seen[: seen.index("   2")]


@pytest.mark.parametrize("every", [10, 30, 40, 50])
async def test_a_changing_text_reaches_its_end_in_its_turn(hass, turns, watch, every):
    hass.states.async_set("sensor.a", f"{'-' * 20}CAFE")
    await turns()
    seen = []
    while "   2" not in seen:
        seen += await watch(every, 0.1)
        hass.states.async_set("sensor.a", f"{str(len(seen) // every % 10) * 20}CAFE")
    assert "CAFE" in seen[: seen.index("   2")]


async def test_text_is_not_rounded_on_a_display_without_dots(hass, user, spi, et6220):
    hass.states.async_set("input_text.x", "12.50")
    await user.set_options(await user.add_display(digits=6), source_entity="input_text.x")
    assert reading(et6220, 6) == "12_50 "


async def test_turns_go_on_below_a_notice_and_end_with_the_source(user, turns, watch):
    await turns(source_entity="sensor.c", more_entities=["sensor.b"])
    await user.call("etek_led.show_text", TEXT, text="HELP", duration=3)
    assert bare(await watch(4)) == "HELP HELP 2 3"
    await user.write("9")
    await user.call("select.select_option", SELECT, option="text")
    assert bare(await watch(3)) == "9 9 9"


async def test_any_of_the_entities_is_followed_to_a_new_id(hass, user, display):
    registry = er.async_get(hass)
    entity_id = registry.async_get_or_create("sensor", "test", "room").entity_id
    await user.set_options(display, more_entities=["sensor.a", entity_id])
    registry.async_update_entity(entity_id, new_entity_id="sensor.hall")
    await hass.async_block_till_done()
    assert (await user.options(display)).shown("more_entities") == ["sensor.a", "sensor.hall"]
    assert user.state(SELECT) == "entity"


async def test_a_steady_reading_sends_nothing(hass, later, user, display, et6220, watch):
    hass.states.async_set("sensor.room", "21.001", CELSIUS)
    await user.set_options(display, source_entity="sensor.room")
    commands = record(et6220)
    hass.states.async_set("sensor.room", "21.002", CELSIUS)
    await watch(3)
    assert set(commands) == {"42"}


@pytest.mark.parametrize("way", ["entity", "text", "show_text"])
@pytest.mark.parametrize("growth", [0, 1, -1, 7], ids="growth {}".format)
async def test_text_that_keeps_changing_is_seen_whole(
    hass, later, user, display, watch, way, growth
):
    if way == "entity":
        await user.set_options(display, source_entity="input_text.news")
    seen = []
    for second in range(24):
        text = f"HELP {'-' * (second * growth % 10)} {second} CAFE"
        hass.states.async_set("input_text.news", text)
        if way == "text":
            await user.write(text)
        elif way == "show_text":
            await user.call("etek_led.show_text", TEXT, text=text)
        seen += await watch(10, 0.1)
    assert "HELP" in seen[seen.index("CAFE") :]


async def test_another_message_starts_from_its_beginning(later, user, display, watch):
    for text in ("1234567890", "HELP HELP", "CAFE CAFE"):
        await user.write(text)
        assert (await watch(3, 0.9))[0] == text[:4]
    for text in ("HELP 1111111", "CAFE 2222222", "FACE 3333333"):
        await user.call("etek_led.show_text", TEXT, text=text)
        assert (await watch(3, 0.9))[0] == text[:4]


async def test_even_wholly_new_messages_reach_their_end(later, user, display, watch):
    seen = []
    for second in range(10):
        await user.write(f"{str(second) * 12}-")
        seen += await watch(10, 0.1)
    assert any(text.endswith("-") for text in seen)


async def test_an_upgrade_is_no_choice(hass, hass_storage, user, display):
    await user.set_options(display, source_entity="sensor.room")
    await user.call("select.select_option", SELECT, option="clock")
    key = f"etek_led.{display.entry_id}"
    await user.restart(lambda: hass_storage[key]["data"]["display"].pop("entities"))
    assert user.state(SELECT) == "clock"


async def test_a_reading_is_left_on_at_stop_even_from_below_a_notice(hass, user, display, et6220):
    hass.states.async_set("sensor.room", "21")
    await user.set_options(display, source_entity="sensor.room")
    await user.call("etek_led.show_text", TEXT, text="HELP")
    await user.stop()
    assert reading(et6220) == "  21"
