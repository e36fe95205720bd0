"""A text's colons land on the display's, of which there may be two."""

import pytest

from tests.support.digits import CHARS, CODES

TEXT, SELECT = "text.panel_text", "select.panel_content"

# With a to g on SG1-SG6 and SG12, SG13 is left for the colons.
NO_DOTS = {"segment_order": "1-6, 12"}
CLOCK = NO_DOTS | {"colon_grid": 2, "colon_segment": 13}
PANEL = NO_DOTS | {
    "digits": 5,
    "colon_grid": 1,
    "colon_segment": 13,
    "colon_after": 1,
    "second_colon_grid": 3,
    "second_colon_segment": 13,
    "second_colon_after": 3,
}
WITH_DOTS = {"colon_grid": 2, "colon_segment": 14}


def shown(chip, wiring):
    """Return the digits, each with the dot or the colon that is on its grid."""
    on_13 = ":" if "segment_order" in wiring else "."
    return "".join(
        CHARS[word & 0x3F | word >> 5 & 0x40] + on_13 * (word >> 12 & 1) + ":" * (word >> 13)
        for word in chip.words()[: wiring.get("digits", 4)]
    )


@pytest.mark.parametrize(
    ("wiring", "text", "expected"),
    [
        (CLOCK, "0:00", " 0:00"),
        (CLOCK, "12:34", "12:34"),
        (CLOCK, "1:2", " 1:2 "),
        (CLOCK, ":30", "  :30"),
        (CLOCK, "  1:2", " 1:2 "),
        (CLOCK, " 12:34 ", "12:34"),
        (CLOCK, "0\uff1a00", " 0:00"),
        (CLOCK, "000", "000 "),
        (CLOCK | {"colon_after": 3, "colon_grid": 3}, "1:2", "  1:2"),
        (WITH_DOTS, "0:00", " 0:00"),
        (WITH_DOTS, "1:2.5", " 1:2.5"),
        (WITH_DOTS, "1:234", "1.234"),
        (WITH_DOTS, "123:4", "123.4"),
        (WITH_DOTS, "1:2:3", "1.2:3 "),
        ({}, "0:00", "0.00 "),
        (PANEL, "1:23:45", "1:23:45"),
        (PANEL, "12:34", " 12:34"),
        (PANEL, "0:00", "0:00  "),
        (PANEL, "123:45", "123:45"),
        (PANEL, "1:2345", "1:2345"),
    ],
)
async def test_a_text(user, spi, et6220, wiring, text, expected):
    await user.add_display(**wiring)
    await user.write(text)
    assert (shown(et6220, wiring), user.state(TEXT)) == (expected, text)
    await user.write("")
    await user.call("etek_led.show_text", TEXT, text=text)
    assert shown(et6220, wiring) == expected


@pytest.mark.parametrize(
    ("wiring", "hours", "before", "after"),
    [
        (CLOCK, "12", " 9:59", "10:00"),
        (PANEL, "24", " 09:59", " 10:00"),
        (PANEL, "12", "  9:59", " 10:00"),
    ],
)
async def test_the_clock_keeps_its_place(user, spi, et6220, later, wiring, hours, before, after):
    await user.set_options(await user.add_display(**wiring, keys=False), clock_format=hours)
    await later(3 * 3600 - 1)
    await user.call("select.select_option", SELECT, option="clock")
    assert shown(et6220, wiring) == before
    await later(1)
    assert shown(et6220, wiring) == after


@pytest.mark.parametrize(
    ("wiring", "left", "expected"),
    [
        (CLOCK, "0:05:03", " 5:03"),
        (CLOCK | {"digits": 5}, "0:05:03", " 5:03 "),
        (CLOCK | {"colon_after": 3, "colon_grid": 3}, "0:05:03", "5-03"),
        (PANEL, "0:05:03", "  5:03"),
        (PANEL, "0:15:03", " 15:03"),
        (PANEL, "1:15:03", "1:15:03"),
        (PANEL, "12:15:03", " 12:15"),
    ],
)
async def test_a_timer(hass, user, spi, et6220, wiring, left, expected):
    hass.states.async_set("timer.tea", "paused", {"remaining": left})
    await user.set_options(await user.add_display(**wiring), source_entity="timer.tea")
    assert shown(et6220, wiring) == expected


async def test_a_scrolling_colon_lights_each_led_that_it_passes(user, spi, et6220, wait):
    await user.add_display(**PANEL)
    await user.write("1234:56")
    seen = [shown(et6220, PANEL)]
    for seconds in (1.1, 0.3, 0.3):
        await wait(seconds)
        seen.append(shown(et6220, PANEL))
    assert seen == ["12345", "234:56", "3456 ", "4:56  "]


async def test_upside_down_the_colons_turn_with_the_digits(user, spi, et6220):
    await user.add_display(**PANEL, upside_down=True)
    await user.write("60:80:6")
    assert shown(et6220, PANEL) == "9:08:09"
    await user.write("6:00")
    assert shown(et6220, PANEL) == " 00:9 "


@pytest.mark.parametrize("upside_down", [False, True])
async def test_a_colon_that_is_stored_without_a_place_follows_the_second_digit_as_read(
    hass, user, spi, et6220, upside_down
):
    entry = await user.add_display()
    stored = CLOCK | {"digits": 5, "segment_order": [1, 2, 3, 4, 5, 6, 12]}
    hass.config_entries.async_update_entry(entry, options=stored | {"upside_down": upside_down})
    await hass.async_block_till_done()
    for _ in range(2):
        await user.write("88:888")
        assert et6220.words() == [0x083F, 0x183F, 0x083F, 0x083F, 0x083F]
        await user.set_options(entry)


async def test_a_colon_whose_dots_are_wired_apart(user, spi, et6220):
    await user.add_display(
        **CLOCK, second_colon_grid=4, second_colon_segment=14, second_colon_after=2
    )
    await user.write("1:1")
    assert et6220.words() == [0, 0x1000 | CODES["1"], CODES["1"], 0x2000]


@pytest.mark.parametrize(
    ("typed", "error", "label"),
    [
        ({"second_colon_segment": None}, "half_a_colon", "Second colon's segment"),
        ({"second_colon_segment": 1}, "colon_in_digit", "Second colon's segment"),
        ({"second_colon_grid": 1}, "colon_on_colon", "Second colon's segment"),
        ({"second_colon_grid": 8}, "unknown_led", "Second colon's grid"),
        ({"second_colon_after": 6}, "colon_place", "Second colon follows digit"),
        ({"colon_after": 0}, "colon_place", "Colon follows digit"),
        ({"colon_after": 1.5}, "not_whole", "Colon follows digit"),
    ],
)
async def test_a_colon_that_cannot_be(user, display, typed, error, label):
    values = {key: value for key, value in (PANEL | typed).items() if value is not None}
    dialog = await (await user.options(display)).submit(**values)
    assert dialog.errors == {"base": error}
    assert dialog.message.startswith(f"Display wiring \u203a {label}: ")


async def test_an_indicator_and_the_second_colon_keep_off_each_other(user, spi):
    entry = await user.add_display(**PANEL)
    dialog = await (await user.subentry(entry, "indicator")).submit(grid=3, segment=13)
    assert dialog.errors == {"base": "indicator_on_colon"}
    await dialog.finish(name="Alarm", grid=4)
    dialog = await (await user.options(entry)).submit(**PANEL | {"second_colon_grid": 4})
    assert dialog.message == "“Alarm” would be on a colon's LED."


@pytest.mark.parametrize(("upside_down", "places"), [(False, (1, 3)), (True, (4, 2))])
async def test_the_card_is_told_where_the_colons_are_seen(user, spi, viewer, upside_down, places):
    entry = await user.add_display(**PANEL, upside_down=upside_down)
    await viewer.command("subscribe", entry)
    await viewer.look()
    display = viewer.view["layout"]["display"]
    assert display["colon"] == [1, 13]
    assert display["colons"] == [
        {"led": [1, 13], "after": places[0]},
        {"led": [3, 13], "after": places[1]},
    ]
