"""Quantities, names and lists as people type them into the forms."""

from decimal import Decimal

from hypothesis import given, strategies as st
import pytest

from custom_components.etek_led.engine.errors import EtekError
from custom_components.etek_led.quantities import MILLIAMPERES, Quantity

READ = {
    "rext_ohms": {
        "4k99": 4990,
        "4K7": 4700,
        "4k7 Ω": 4700,
        "6,2 kΩ": 6200,
        "6.2 K OHM": 6200,
        "12 k\u2126": 12_000,
        "6000R": 6000,
        "0.1M": 100_000,
        "6e3": 6000,
        "6,000": 6000,
        "6.000": 6000,
        "6\u202f000": 6000,
        "6'000": 6000,
        "4,700k": 4700,
        "12.100,5": 12_100.5,
        "1,00,000": 100_000,
        "\uff14\uff4b\uff17": 4700,
        "6千欧": 6000,
    },
    "led_current_ma": {
        "2,7": 2.7,
        "12.625": 12.625,
        " 20MA ": 20,
        "20m": 20,
        "0,02 A": 20,
        "3500 µA": 3.5,
        "3m5": 3.5,
        "\uff13\uff0c\uff15\u3383": 3.5,
        "3。5": 3.5,
        "\ufeff20\u00a0mA": 20,
    },
    "budget_ma": {"1A": 1000, "1k5": 1500, "1 500": 1500, "1,500 A": 1500, "0,500": 0.5, "0": 0},
    "poll_interval_s": {"2,5": 2.5, "1500ms": 1.5, "1m": 60, "30 sec.": 30},
    "transition_s": {"500ms": 0.5, "500 MS": 0.5, ",5": 0.5, "2 min": 120, "1h": 3600, "5.": 5},
    "effect_speed": {"0,5": 0.5, "2x": 2, "\u00d72": 2, "50 %": 0.5},
    "gamma": {"2,2": 2.2, "2,200": 2.2},
    "min_brightness": {"12,5%": 12.5, "\uff15\uff05": 5},
    "balance_blue": {"80,5 %": 80.5},
    "warm_kelvin": {"3000K": 3000, "2.700": 2700, "2,7k": 2700, "2k7": 2700, "2,700 K": 2700},
    "hold_ms": {"1,5 s": 1500, "1,000": 1000, "750ms": 750, "1k5": 1500},
    "multi_press_ms": {"0,25s": 250},
    "scroll_ms": {".4 S": 400},
}
LIGHT_FIELDS = {"transition_s", "effect_speed", "gamma", "min_brightness", "balance_blue"}


@pytest.fixture
def form_of(user, bare_chip, display):
    """Return a function that opens the form with a field, and one that gives what it stored."""

    async def form_of(field):
        if field in {*LIGHT_FIELDS, "warm_kelvin"}:
            if not bare_chip.subentries:
                await user.add_light(bare_chip)
            dialog = await user.subentry(bare_chip, title="Lamp")
            return dialog, lambda: next(iter(bare_chip.subentries.values())).data[field]
        entry = display if field.endswith("_ms") else bare_chip
        return await user.options(entry), lambda: entry.options[field]

    return form_of


@pytest.mark.parametrize("field", READ)
async def test_it_is_read_as_meant_and_stored_as_a_number(form_of, field):
    for typed, meant in READ[field].items():
        for value in (typed, meant):
            dialog, stored = await form_of(field)
            await dialog.finish(**{field: value})
            assert (value, stored(), type(stored())) == (value, meant, float)


@pytest.mark.parametrize(
    ("field", "typed", "error", "told"),
    [
        ("budget_ma", "1,000", "ambiguous", "could mean 1 mA or 1000 mA"),
        ("budget_ma", "1.125 mA", "ambiguous", "could mean 1.1250 mA or 1125 mA"),
        ("budget_ma", "3,000", "ambiguous", "Current budget: "),
        ("budget_ma", "20,000", "ambiguous", "20 mA or 20000 mA"),
        ("budget_ma", "3 A", "out_of_range", "0\u20132000 mA"),
        ("budget_ma", "\u22125", "out_of_range", "0\u20132000 mA"),
        ("budget_ma", 2001, "out_of_range", "0\u20132000 mA"),
        ("budget_ma", "500 mAh", "wrong_unit", "0\u20132000 mA"),
        ("budget_ma", "10³", "wrong_unit", "0\u20132000 mA"),
        ("led_current_ma", "1.000", "ambiguous", "LED current limit: "),
        ("led_current_ma", "20 mV", "wrong_unit", "LED current limit: "),
        *[
            ("led_current_ma", typed, "not_a_number", "LED current limit: ")
            for typed in ("", "2 5", "2, 5", "2,5,1", "1,00.000", "10-20", "1/2", "inf", "1e999")
        ],
        ("rext_ohms", "6 mA", "wrong_unit", "3000\u2013100000 Ω"),
        ("poll_interval_s", "500ms", "out_of_range", "Advanced \u203a Poll interval: "),
        ("transition_s", "5m", "ambiguous", "0.005 s or 300 s"),
        ("transition_s", "1m30", "not_a_number", "0\u20133600 s"),
        ("transition_s", "1:30", "not_a_number", "0\u20133600 s"),
        ("gamma", "2 s", "wrong_unit", "Dimming and effects \u203a Gamma: "),
        ("gamma", float("nan"), "not_a_number", "1\u20134"),
        ("balance_blue", "0", "out_of_range", "White balance \u203a Blue: "),
        ("hold_ms", "0,6", "out_of_range", "Timing \u203a Hold time: "),
    ],
)
async def test_it_is_refused_with_the_cause(form_of, field, typed, error, told):
    dialog, stored = await form_of(field)
    before = stored()
    await dialog.submit(**{field: typed})
    assert list(dialog.errors.values()) == [error]
    assert (told in dialog.message, f"“{typed}”" in dialog.message) == (True, True)
    assert (str(dialog.shown(field)), stored()) == (str(typed), before)


async def test_the_typed_limit_is_what_reaches_the_leds(user, bus, et6038):
    et6038.rext_ohms = 49_900
    await user.add_chip(rext_ohms="49k9", led_current_ma="2,5")
    await user.on("light.chip_rgb_1")
    # 255.6 V / 49.9 kohm in 16 steps: the seventh is the last under 2.5 mA.
    assert max(et6038.peaks_ma()) == pytest.approx(255.6 / 49.9 * 7 / 16)


async def test_grouping_is_judged_by_the_chips_own_range(user, bus):
    dialog = await (await user.start("manual")).submit(address="23")
    assert "1000000 Ω is out of range" in (await dialog.submit(rext_ohms="1M")).message
    assert "47000 Ω is out of range" in (await dialog.submit(rext_ohms="47,000")).message
    assert "330 to 10000 Ω" in dialog.message
    assert (await dialog.finish(rext_ohms="1.240"))["result"].options["rext_ohms"] == 1240


@given(
    st.decimals("0", "2000", places=4),
    st.sampled_from([("", 1), (" mA", 1), ("A", 1000), ("µa", Decimal("0.001"))]),
    st.sampled_from([",.", ".,", " ,", "'.", "_.", "_,"]),
)
def test_no_way_of_writing_a_number_gives_another(number, unit, marks):
    digits = f"{(number / unit[1]).normalize():,f}".translate(str.maketrans(",.", marks))
    try:
        found = [Quantity(MILLIAMPERES, 0, 2000).read(digits + unit[0], "budget_ma")]
    except EtekError as error:
        found = [float(error.placeholders[key].removesuffix(" mA")) for key in ("first", "second")]
    assert float(number) in found


async def test_an_error_stands_beside_its_field_or_unfolds_its_section(user, chip, display):
    dialog = await (await user.options(chip)).submit(budget_ma="lots")
    assert (dialog.errors, dialog.unfolded) == ({"budget_ma": "not_a_number"}, set())
    await dialog.submit(budget_ma="0", poll_interval_s="0", fault_checks=False)
    assert (dialog.errors, dialog.unfolded) == ({"base": "out_of_range"}, {"advanced", "faults"})

    dialog = await (await user.options(display)).submit(colon_grid=2)
    assert dialog.message.startswith("Display wiring \u203a Colon's segment: ")
    await user.set_options(display, digit_order="4..1")
    dialog = await (await user.options(display)).submit(digits=3)
    assert (dialog.errors, dialog.unfolded) == ({"base": "digit_count"}, {"wiring"})
    await dialog.submit(digit_order="SG1-SG3")
    assert "Type GR numbers from 1-7" in dialog.message


async def test_a_line_and_an_led_are_named(user, gpio, display):
    dialog = await (await user.start("et6220")).submit(transport="gpio")
    assert (await dialog.submit(stb=1, clk=58, dio=3)).message.startswith("CLK: ")
    assert (await dialog.submit(stb=1, clk=2, dio=1)).message.startswith("DIO: ")
    dialog = await user.subentry(display, "indicator")
    assert (await dialog.submit(grid=1, segment=7)).message.startswith("Segment: ")
    assert (await dialog.submit(grid=8, segment=1)).message.startswith("Grid: ")


async def test_the_field_is_named_in_home_assistants_language(hass, user, chip):
    await hass.config.async_update(language="zh-Hans")
    dialog = await (await user.options(chip)).submit(poll_interval_s="0")
    assert dialog.placeholders["field"] == "高级 \u203a 轮询间隔"


async def test_a_zero_is_shown(user, chip):
    """The frontend leaves a text box empty for the number 0."""
    assert (await user.options(chip)).shown("budget_ma") == "0"


async def test_a_new_name_has_100_characters_at_most(user, bus, spi):
    dialog = await (await user.start("manual")).submit(address="3A")
    assert (await dialog.submit(name="x" * 101)).errors == {"name": "too_long"}
    assert dialog.message == "Name: That is longer than 100 characters."
    entry = (await dialog.finish(name="x" * 100))["result"]
    await user.remove_subentry(entry, "x" * 94 + " RGB 1")
    await (await user.subentry(entry)).finish()
    assert max(len(light.title) for light in entry.subentries.values()) == 100
    for dialog in (
        await user.subentry(entry, title="x" * 92 + " Light 1"),
        await (await (await user.start("et6220")).submit(transport="spi")).submit(),
        await user.subentry(await user.add_display("virtual"), "indicator"),
    ):
        assert (await dialog.submit(name="y" * 101)).errors == {"name": "too_long"}


async def test_a_stored_long_name_stays(hass, user, chip):
    light = next(iter(chip.subentries.values()))
    hass.config_entries.async_update_subentry(chip, light, title=(name := "n" * 300))
    await user.edit_light(chip, name, outputs="3..1")
    assert (light.title, light.data["outputs"]) == (name, [3, 2, 1])
