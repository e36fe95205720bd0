"""What an ET6220 shows."""

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er
import pytest

from tests.support.digits import CODES, reading, record

LIGHT, TEXT, SELECT = "light.panel_display", "text.panel_text", "select.panel_content"


def writes(commands):
    found = [command for command in commands if command != "42"]
    commands.clear()
    return found


async def test_ram_is_cleared_first_and_then_only_changes_are_sent(user, spi, et6220, wait):
    commands = record(et6220)
    await user.add_display()
    assert writes(commands) == ["00", "40", "c0" + " 00" * 14, "8f"]
    await user.write("   1")
    assert writes(commands) == ["40", "c6 06"]
    await user.write("   1")
    await wait(1)
    await user.off(LIGHT)
    await user.on(LIGHT)
    assert writes(commands) == ["80", "8f"]
    await wait(4)
    assert writes(commands) == ["00", "40", "c0" + " 00" * 6 + " 06" + " 00" * 7, "8f"]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("8901", "8901"),
        ("21.5°", "21.5°"),
        ("-3,25", "-3.25"),
        ("1.2.3.4.", "1.2.3.4."),
        (".5..", " .5. . "),
        ("CAFÉ", "CAFE"),
        ("\uff11\uff12\uff0e\uff13", "12.3 "),
        ("\u22127℃", "-7°C"),
        ("\u20131\u200b2", "-12 "),
        ("1中😀2", "1  2"),
        ("10³", "10 3"),
        ("12:34", "12.34"),
        ("", "    "),
    ],
)
async def test_text(user, display, et6220, text, shown):
    await user.write(text)
    assert (reading(et6220), user.state(TEXT)) == (shown, text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("!#&+", [0x1002, 0x0809, 0x083B, 0x0830]),
        (";<>@", [0x000D, 0x0821, 0x0803, 0x081F]),
        ("~\uff01.", [0x0001, 0x1002, 0x1000, 0]),
    ],
)
async def test_signs_that_seven_segments_only_suggest(user, display, et6220, text, words):
    await user.write(text)
    assert et6220.words() == words


async def test_long_text_scrolls_and_too_long_is_refused(user, display, et6220, wait):
    await user.write("12345")
    seen = [reading(et6220)]
    for seconds in (1.1, *[0.3] * 8):
        await wait(seconds)
        seen.append(reading(et6220))
    assert seen[:6] == ["1234", "2345", "345 ", "45  ", "5   ", "    "]
    assert seen[6:] == ["   1", "  12", " 123", "1234"]
    with pytest.raises((ValueError, ServiceValidationError), match="255"):
        await user.write("8" * 256)
    with pytest.raises(ServiceValidationError, match="255"):
        await user.call("etek_led.show_text", TEXT, text="8" * 256)
    assert user.state(TEXT) == "12345"


async def test_brightness_is_the_nearest_duty(user, display, et6220):
    for level, duty in enumerate((1, 2, 4, 10, 11, 12, 13, 14)):
        await user.on(LIGHT, brightness=round(255 * duty / 14))
        assert (et6220.on, et6220.level) == (True, level)
    await user.on(LIGHT, brightness=1)
    assert (et6220.on, et6220.level) == (True, 0)


@pytest.mark.parametrize(("digits", "mode"), [(1, 0), (4, 0), (5, 1), (6, 2)])
async def test_the_mode_follows_from_the_digits(user, spi, et6220, digits, mode):
    await user.add_display(digits=digits)
    await user.write("654321"[:digits])
    assert (et6220.mode, reading(et6220, digits)) == (mode, "654321"[:digits])


async def test_a_board_that_wires_its_digits_out_of_order(user, spi, et6220):
    await user.add_display(digits=6, digit_order="3, 2, 1, 6, 5, 4")
    await user.write("123456")
    assert reading(et6220, 6) == "321654"


async def test_without_a_dot_no_number_reads_wrong(user, spi, et6220):
    await user.add_display(digits=6)
    for text, shown in (("21.5°C", "22°C  "), ("1.2.3", "1_2_3 "), ("0:59.7", "059_7 ")):
        await user.write(text)
        assert reading(et6220, 6) == shown


async def test_common_anode(user, spi, et6220):
    await user.add_display(digits=6, polarity="common_anode")
    await user.write("123456")
    words = et6220.words()
    codes = [sum((words[grid] >> digit & 1) << grid for grid in range(7)) for digit in range(6)]
    assert (et6220.mode, codes) == (3, [CODES[char] for char in "123456"])


async def test_segment_order_colon_and_upside_down(user, display, et6220):
    await user.set_options(display, segment_order="6-1 14", colon_grid=3, colon_segment=12)
    await user.write("7-: 1")
    assert et6220.words() == [0b111000, 1 << 13, 1 << 11, 0b011000]
    await user.set_options(display, upside_down=True)
    await user.write("6 80")
    assert reading(et6220) == "08 9"


@pytest.mark.parametrize(
    ("options", "shown", "later"),
    [
        ({}, "13.59", "14.00"),
        ({"clock_format": "12"}, " 1.59", " 2.00"),
        ({"digits": 6}, "135959", "140000"),
    ],
)
async def test_clock(hass, user, display, et6220, wait, freezer, options, shown, later):
    await hass.config.async_set_time_zone("Asia/Shanghai")
    freezer.move_to("2030-01-01 05:59:59.6+00:00")
    await user.set_options(display, **options)
    await user.call("select.select_option", SELECT, option="clock")
    assert reading(et6220, 6) == shown
    freezer.tick(1)
    await wait(1)
    assert reading(et6220, 6) == later


async def test_an_entity(hass, user, display, et6220, wait):
    with pytest.raises(ServiceValidationError, match="choose the entity"):
        await user.call("select.select_option", SELECT, option="entity")
    await user.set_options(display, source_entity="sensor.room")
    await user.call("select.select_option", SELECT, option="entity")
    assert reading(et6220) == "----"
    for state, shown in {
        "7": "   7",
        "21.456": "21.46",
        "99.996": "100.0",
        "-0.0004": "0.000",
        "-123.5": "-124",
        "9999.5": "10E3",
        "123456": "12E4",
        "-1499": "    ",
        "-1e200": "    ",
        "on": "on  ",
        "unavailable": "----",
    }.items():
        hass.states.async_set("sensor.room", state)
        await wait(0)
        await wait(0)
        assert reading(et6220) == shown, state
    await user.set_options(display)
    assert user.state(SELECT) == "text"


async def test_the_entity_is_followed_to_a_new_id(hass, user, display, et6220, wait):
    registry = er.async_get(hass)
    entity_id = registry.async_get_or_create("sensor", "test", "room").entity_id
    await user.set_options(display, source_entity=entity_id)
    await user.call("select.select_option", SELECT, option="entity")
    for degrees, new_id in enumerate(("sensor.hall", "sensor.attic"), 20):
        entity_id = registry.async_update_entity(entity_id, new_entity_id=new_id).entity_id
        hass.states.async_set(new_id, degrees)
        await wait(0)
        assert reading(et6220) == f"  {degrees}"
    assert (await user.options(display)).shown("source_entity") == "sensor.attic"


async def test_a_wide_number_scrolls_on_while_it_changes(hass, user, display, et6220, wait):
    await user.set_options(display, source_entity="sensor.grid")
    await user.call("select.select_option", SELECT, option="entity")
    for watts in range(1400, 1406):
        hass.states.async_set("sensor.grid", -watts)
        await wait(0)
        await wait(0.4)
    assert reading(et6220) == "1405"


async def test_show_text_goes_back_to_what_is_there_by_then(user, display, et6220, wait):
    await user.write("1")
    await user.call("etek_led.show_text", TEXT, text="HELP", duration=60)
    await user.write("2")
    await wait(10)
    assert reading(et6220) == "HELP"
    await wait(61)
    assert reading(et6220) == "2   "
    await user.call("etek_led.show_text", TEXT, text=42)
    assert reading(et6220) == "42  "
    await user.stop()
    assert reading(et6220) == "2   "


async def test_set_segments(user, display, et6220):
    await user.call("etek_led.set_segments", TEXT, segments=[[1, 14], 0x083F, []])
    await user.restart()
    assert et6220.words() == [0x2001, 0x083F, 0, 0]
    for bad in ([[7]], [0x40], [-1], ["a"], [None], [0] * 5):
        with pytest.raises(ServiceValidationError, match="grid"):
            await user.call("etek_led.set_segments", TEXT, segments=bad)
    await user.write("1")
    assert reading(et6220) == "1   "
    await user.set_options(display, digits=0, grids="7")
    await user.call("etek_led.set_segments", TEXT, segments=[0x3F] * 7)
    assert et6220.words() == [0x3F] * 7


async def test_an_indicator(hass, user, display, et6220, wait):
    await (await user.subentry(display, "indicator")).finish(name="Alarm", grid=2, segment=14)
    await user.write("1")
    await user.on("light.alarm")
    await user.restart()
    assert et6220.words() == [0x06, 0x2000, 0, 0]
    await user.off(LIGHT)
    assert et6220.words() == [0, 0x2000, 0, 0]
    await user.off("light.alarm")
    assert not et6220.on
    await user.on("light.alarm")
    er.async_get(hass).async_update_entity("light.alarm", disabled_by=er.RegistryEntryDisabler.USER)
    await wait(0)
    assert not et6220.on


async def test_restart_and_reload_show_no_blank_frame(user, display, et6220):
    await user.write("12.34")
    await user.on(LIGHT, brightness=70)
    seen, receive = set(), et6220.receive
    et6220.receive = lambda byte: (receive(byte), seen.add((reading(et6220), et6220.level)))
    await user.reload(display)
    await user.restart()
    assert seen == {("12.34", 2)}


async def test_a_power_cut_heals_without_keys(user, spi, et6220, wait):
    await user.add_display(keys=False)
    await user.write("12")
    commands = record(et6220)
    et6220.set_power(on=False)
    await wait(6)
    et6220.set_power(on=True)
    await wait(5)
    assert (reading(et6220), "42" in commands) == ("12  ", False)
    assert not user.hass.states.async_entity_ids("event")
    et6220.set_power(on=False)
    et6220.set_power(on=True)
    await user.on(LIGHT, brightness=20)
    assert reading(et6220) == "12  "


async def test_off_at_stop_and_on_removal(hass, user, display, et6220):
    await user.set_options(display, at_stop="off")
    await user.stop()
    assert not et6220.on
    await user.restart()
    assert et6220.on
    await hass.config_entries.async_remove(display.entry_id)
    assert not et6220.on


async def test_actions_for_the_other_chips_are_refused(hass, user, display):
    with pytest.raises(ServiceValidationError, match="does not support"):
        await user.call("etek_led.show_progress", LIGHT, progress=5)
    device_id = er.async_get(hass).async_get(LIGHT).device_id
    with pytest.raises(ServiceValidationError, match="no outputs"):
        await user.call("etek_led.identify_output", device_id=device_id, output=1)
