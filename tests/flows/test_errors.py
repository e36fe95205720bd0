"""Where a form's errors stand: once each, at every wrong field, and not in the title."""

from homeassistant.helpers import config_validation as cv
import probatio
import pytest

from custom_components.etek_led.flows.checks import async_find_errors, whole
from tests.support.conditions import in_sight
from tests.support.gpio_dev import LINES
from tests.support.i2c_dev import ADAPTERS


def assert_said(dialog, *expected):
    """Check each error's place, and the words that it starts with."""
    found = dialog.messages
    assert [place for place, _ in found] == [place for place, _ in expected]
    for (_, message), (_, words) in zip(found, expected, strict=True):
        assert message.startswith(words)


def listed(dialog):
    schema = dialog.result["data_schema"]
    return probatio.to_field_list(schema, custom_serializer=cv.custom_serializer)


def marked(fields):
    """Return the fields with a warning sign in their box."""
    inside = [name for field in fields for name in marked(field.get("schema", ()))]
    return [field["name"] for field in fields if "⚠" in str(field.get("selector"))] + inside


async def test_a_chips_settings(user, chip, gpio):
    dialog = await (await user.options(chip)).submit(
        rext_ohms=6, led_current_ma="lots", budget_ma="{many}", sdb_line=99, poll_interval_s=0
    )
    assert_said(
        dialog,
        ("rext_ohms", "Resistor on the REXT pin: 6 Ω is out of range"),
        ("led_current_ma", "LED current limit: “lots” is not a number"),
        ("budget_ma", "Current budget: “{many}” is not a number"),
        ("sdb", "SDB pin \u203a Line: /dev/gpiochip0 has no line 99"),
        ("advanced", "Advanced \u203a Poll interval: “0” is out of range"),
    )
    assert dialog.title == "Chip settings ⚠ Resistor on the REXT pin"
    assert dialog.unfolded == {"sdb", "advanced"}
    assert marked(listed(dialog)) == ["sdb_line", "poll_interval_s"]


async def test_a_new_chip(user, bus, gpio):
    dialog = await (await user.start("manual")).submit(bus="7", address="zz", sdb_line=2.5)
    assert_said(
        dialog, ("address", "Address: “zz”"), ("sdb", "SDB pin"), ("base", "The I2C bus /dev/i2c-7")
    )
    await dialog.submit(bus="1", address="3A", sdb_line=5)
    await dialog.submit(name=" ", led_current_ma=1)
    assert_said(dialog, ("name", "Name: Type"), ("led_current_ma", "LED current limit: With"))


async def test_a_light(user, bare_chip):
    dialog = await (await user.subentry(bare_chip)).submit(
        name=" ", outputs="37", warm_kelvin=9000, transition_s="-1", gamma=9
    )
    assert_said(
        dialog,
        ("name", "Name: Type a name."),
        ("outputs", "Outputs: There is no OUT37"),
        ("whites", "Cold and warm white \u203a Warm white: It must"),
        ("dimming", "Dimming and effects \u203a Default transition: “-1”"),
        ("dimming", "Dimming and effects \u203a Gamma: “9”"),
    )


async def test_a_displays_settings(user, display):
    wiring = {"segment_order": "1", "colon_grid": 9, "colon_segment": 9, "second_colon_grid": 1}
    dialog = await (await user.options(display)).submit(
        captions="In", digits=7, fitted_keys="7", hold_ms=1, **wiring
    )
    assert_said(
        dialog,
        ("captions", "Captions: There are more captions"),
        ("digits", "Digits: With this polarity"),
        ("fitted_keys", "Fitted keys: There is no S7"),
        ("wiring", "Display wiring \u203a Segment order: This lists 1"),
        ("wiring", "Display wiring \u203a Colon's grid: The chip has no GR9"),
        ("wiring", "Display wiring \u203a Colon's segment: The chip has no SG9"),
        ("wiring", "Display wiring \u203a Second colon's segment: Give both"),
        ("timing", "Timing \u203a Hold time"),
    )
    assert dialog.title == "Display settings ⚠ Captions"


async def test_a_field_is_not_blamed_for_anothers_mistake(user, display):
    dialog = await (await user.options(display)).submit(
        digits=7, digit_order="1-7", source_entity="sensor.a", captions="Outside"
    )
    assert dialog.errors == {"digits": "too_many_digits"}


async def test_an_indicator_and_a_joined_light(user, display, chip):
    dialog = await (await user.subentry(display, "indicator")).submit(name=" ", grid=8, segment=7)
    assert_said(dialog, ("name", "Name"), ("grid", "Grid"), ("segment", "Segment"))
    dialog = await (await user.start("join")).submit(name=" ", lights=["light.chip_rgb_1"])
    assert_said(dialog, ("name", "Name"), ("lights", "Lights: Choose from 2"))


async def test_a_displays_chip_and_lines(user, gpio):
    dialog = await (await user.start("et6220")).submit(model="TM1637", transport="esphome")
    assert_said(dialog, ("model", "Chip: “TM1637”"), ("transport", "Connected to: No ESPHome"))
    await dialog.submit(model="ET6220", transport="gpio")
    await dialog.submit(stb=70, clk=1, dio=1)
    assert_said(dialog, ("stb", "STB: /dev/gpiochip0 has no line 70"), ("dio", "DIO: Line 1 is"))
    assert marked(listed(await dialog.submit(stb=1, clk=70, dio=2))) == ["clk"]


async def test_a_repair_has_a_key_for_every_error(user, gpio_dev, i2c_dev, bus, wired):
    display, chip = await user.add_display("gpio", **LINES), await user.add_chip()
    gpio_dev.unplug("gpiochip0")
    gpio_dev.plug_gpio(0, "pinctrl-rp1")
    i2c_dev.unplug(1)
    i2c_dev.plug(1, {}, ADAPTERS["designware"], "platform/axi/rp1")
    await user.restart()
    dialog = await (await user.repair(display)).submit(stb=97, clk=98, dio=99)
    assert dialog.errors == {"stb": "line_range", "clk": "further"}
    assert all(words in dialog.messages[1][1] for words in ("no line 98", "DIO: ", "no line 99"))
    dialog = await (await user.repair(chip)).submit(bus="esphome:shed", address="zz")
    assert_said(dialog, ("bus", "I2C bus: The ESPHome"), ("address", "Address: “zz”"))


async def test_a_check_that_misses_a_value_is_not_taken_for_skipped():
    with pytest.raises(KeyError):
        await async_find_errors({}, [whole("digits")])


async def test_a_lone_error_of_a_section_has_its_field_next(user, chip):
    dialog = await (await user.options(chip)).submit(poll_interval_s=0)
    first = listed(dialog)[0]
    assert (first["name"], first["expanded"]) == ("advanced", True)
    assert [first["schema"][0]["name"]] == marked(listed(dialog)) == ["poll_interval_s"]
    assert dialog.title == "Chip settings ⚠ Poll interval"


@pytest.fixture
async def narrowed(user, display, monkeypatch):
    """Return a display's settings with a wrong digit order, where there are conditions."""
    monkeypatch.setattr("custom_components.etek_led.flows.conditional.HAS_CONDITIONS", True)
    manager = user.entries.options
    flow_id = (await manager.async_init(display.entry_id))["flow_id"]
    typed = {"fitted_keys": "1-2", "wiring": {"digit_order": "3-1", "upside_down": True}}
    form = await manager.async_configure(flow_id, typed)
    return form, lambda answers: manager.async_configure(flow_id, answers)


async def test_with_conditions_it_has_only_that_field(narrowed):
    form, _ = narrowed
    assert form["errors"] == {"base": "digit_count"}
    assert in_sight(form, show_all=False) == ["digit_order", "show_all"]
    whole = in_sight(form, show_all=True)
    assert (whole.count("digit_order"), {"digits", "polarity"} < set(whole)) == (1, True)


async def test_an_error_of_no_field_stands_alone_too(narrowed):
    _, submit = narrowed
    form = await submit({"show_all": False, "digit_order": "4-7"})
    assert (form["errors"], in_sight(form, show_all=False)) == (
        {"base": "shared_pin"},
        ["show_all"],
    )
    assert (await submit({"show_all": False}))["errors"] == {"base": "shared_pin"}


@pytest.mark.parametrize(
    ("answers", "stored"),
    [
        ({"show_all": False, "digit_order": "4-1"}, [[4, 3, 2, 1], 4, [1, 2], True]),
        ({"show_all": False}, [[], 4, [1, 2], True]),
        ({"show_all": True, "digit_order": "3-1", "digits": 3}, [[3, 2, 1], 3, [], True]),
        ({"wiring": {"digit_order": "4-1"}}, [[4, 3, 2, 1], 4, [], True]),
    ],
)
async def test_a_narrowed_form_loses_nothing(hass, narrowed, answers, stored):
    options = (await narrowed[1](answers))["data"]
    await hass.async_block_till_done()
    keys = ("digit_order", "digits", "fitted_keys", "upside_down")
    assert [options[key] for key in keys] == stored
