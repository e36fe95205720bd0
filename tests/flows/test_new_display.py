"""The last form of adding a display: its digits, its content, and a board's few questions."""

import json
import re

from homeassistant.data_entry_flow import UnknownFlow
import pytest

from custom_components.etek_led.buses import async_get_buses
from custom_components.etek_led.engine.virtual.et6220 import MODELS
from tests.support.clock import worker_threads
from tests.support.conditions import in_sight
from tests.support.digits import CHARS, plain_reading, reading, record
from tests.support.gpio_dev import LINES
from tests.support.repository import ROOT
from tests.support.texts import SOURCE


@pytest.fixture
def last_form(user, wait):
    """Return a function that goes to the last form, and leaves it open for a second."""

    async def last_form(transport="spi", lines=LINES, **hardware):
        dialog = await (await user.start("et6220")).submit(transport=transport, **hardware)
        if transport != "virtual":
            await dialog.submit(**lines if transport == "gpio" else {})
        await wait(1)
        return dialog

    return last_form


def shown(chip, digits=4):
    return reading(chip, digits) if chip.on else None


@pytest.mark.parametrize("transport", ["spi", "gpio", "virtual"])
async def test_it_counts_until_the_dialog_is_closed(
    hass, gpio_dev, spi, wired, et6220, last_form, wait, transport
):
    chip = async_get_buses(hass).virtual_wire.chip if transport == "virtual" else et6220
    dialog = await last_form(transport)
    assert shown(chip, 6) == "123456"
    assert "should now show **1234…**" in dialog.description
    assert ("only in the card" in dialog.description) == (transport == "virtual")
    await dialog.close()
    assert (chip.on, wired.owners, gpio_dev.files, worker_threads()) == (False, {}, {}, [])
    commands = record(chip)
    await wait(20)
    assert commands == []


@pytest.mark.parametrize("et6220", [MODELS["TM1638"]()])
async def test_a_board_counts_all_its_digits(spi, et6220, last_form):
    dialog = await last_form(board="led_and_key")
    assert (plain_reading(et6220), "**12345678**" in dialog.description) == ("12345678", True)
    await dialog.close()
    await last_form(board="qyf")
    words = et6220.words()
    codes = [sum((words[at] >> bit & 1) << at for at in range(7)) for bit in range(7, -1, -1)]
    assert "".join(map(CHARS.get, codes)) == "12345678"


async def test_an_abandoned_dialog_goes_dark_and_can_go_on(spi, et6220, last_form, wait):
    dialog = await last_form()
    await wait(290)
    assert shown(et6220) == "1234"
    await wait(11)
    assert shown(et6220) is None
    await dialog.submit(try_first=True)
    assert shown(et6220) == "1234"


async def test_a_dialog_that_is_closed_while_the_wires_are_tried(hass, user, wired, et6220, wait):
    dialog = await (await user.start("et6220")).submit(transport="gpio")

    def close():
        wired.on_change = lambda: None
        hass.loop.call_soon_threadsafe(dialog.manager.async_abort, dialog.result["flow_id"])

    wired.on_change = close
    with pytest.raises(UnknownFlow):
        await dialog.submit(**LINES)
    await wait(1)
    assert shown(et6220) is None


async def test_it_goes_dark_when_home_assistant_stops(user, spi, et6220, last_form):
    await last_form()
    await user.stop()
    assert shown(et6220) is None


async def test_a_display_that_gets_power_meanwhile_lights_up(spi, et6220, last_form, wait):
    et6220.set_power(on=False)
    assert (await (await last_form()).submit()).step == "write_only_display"
    await wait(1)
    et6220.set_power(on=True)
    await wait(2)
    assert shown(et6220) == "1234"


async def test_other_settings_can_be_tried_first(user, spi, et6220, last_form, wait):
    dialog = await last_form()
    await dialog.submit(name="Panel", digits=3, digit_order="3-1", try_first=True)
    assert (shown(et6220), "**123**" in dialog.description) == ("321 ", True)
    assert (dialog.unfolded, user.entries.async_entries("etek_led")) == ({"wiring"}, [])
    await wait(3)
    assert shown(et6220) == "321 "
    await dialog.submit(digit_order=dialog.shown("digit_order"))
    await user.write("42")
    assert shown(et6220) == " 24 "


@pytest.mark.parametrize("transport", ["spi", "gpio"])
async def test_the_entry_starts_on_and_blank(user, spi, wired, et6220, last_form, wait, transport):
    await (await last_form(transport)).finish(name="Panel")
    await wait(3)
    assert (et6220.on, et6220.words(), user.state("select.panel_content")) == (
        True,
        [0] * 4,
        "text",
    )


async def test_it_may_start_with_the_clock(user, spi, et6220, later):
    entry = await user.add_display(content="clock")
    assert (shown(et6220), user.state("select.panel_content")) == ("07.00", "clock")
    await user.write("42")
    await user.call("select.select_option", "select.panel_content", option="text")
    await user.restart()
    assert shown(et6220) == "42  "
    await user.set_options(entry)
    assert shown(et6220) == "42  "


@pytest.mark.parametrize("content", ["text", "clock"])
async def test_saving_its_settings_unchanged_reloads_nothing(user, spi, et6220, content):
    entry = await user.add_display(content=content)
    coordinator = entry.runtime_data
    await user.set_options(entry)
    assert entry.runtime_data is coordinator


@pytest.mark.parametrize("try_first", [False, True])
async def test_a_wire_that_fails_is_an_error(gpio_dev, spi, et6220, last_form, wait, try_first):
    dialog = await last_form()
    gpio_dev.unplug("spidev0.0")
    await wait(3)
    assert (await dialog.submit(try_first=try_first)).errors == {"base": "no_device"}
    await dialog.close()
    gpio_dev.plug_spi("0.0", spi.pins)
    assert shown(et6220) == "1234"
    await wait(11)
    assert shown(et6220) is None


async def test_a_dialog_that_is_closed_while_a_write_fails(
    hass, gpio_dev, spi, et6220, last_form, wait
):
    dialog = await last_form()
    gpio_dev.unplug("spidev0.0")
    hass.loop.call_soon(dialog.manager.async_abort, dialog.result["flow_id"])
    with pytest.raises(UnknownFlow):
        await dialog.submit()
    await wait(1)
    gpio_dev.plug_spi("0.0", spi.pins)
    await wait(11)
    assert shown(et6220) is None


async def test_darkening_is_given_up_after_an_hour(gpio_dev, spi, et6220, last_form, wait):
    dialog = await last_form()
    gpio_dev.unplug("spidev0.0")
    await dialog.close()
    await wait(3601)
    gpio_dev.plug_spi("0.0", spi.pins)
    commands = record(et6220)
    await wait(11)
    assert commands == []


@pytest.mark.parametrize("transport", ["spi", "gpio"])
@pytest.mark.parametrize("closed", [0, 1])
async def test_two_dialogs_share_the_display(
    spi, wired, et6220, last_form, wait, transport, closed
):
    dialogs = [await last_form(transport), await last_form(transport)]
    await dialogs[1].submit(digit_order="4-1", try_first=True)
    await wait(3)
    assert shown(et6220) == "4321"
    await dialogs.pop(closed).close()
    assert et6220.on
    await wait(3)
    assert shown(et6220) == ("1234" if closed else "4321")
    await dialogs[0].close()
    assert shown(et6220) is None


@pytest.mark.parametrize("swapped", [False, True])
async def test_an_open_dialog_leaves_a_new_entry_alone(
    user, wired, et6220, last_form, wait, swapped
):
    lines = LINES | ({"stb": LINES["clk"], "clk": LINES["stb"]} if swapped else {})
    dialog = await last_form("gpio", lines)
    if swapped:
        await dialog.submit()
    entry = await user.add_display("gpio", **LINES)
    await user.write("42")
    await user.entries.async_unload(entry.entry_id)
    wired.on_change = lambda: pytest.fail("A line was driven")
    await wait(3)
    if not swapped:
        assert (await dialog.submit(try_first=True)).errors == {"base": "wires_in_use"}
    await dialog.close()
    assert shown(et6220) == "42  "


@pytest.fixture
def conditions(monkeypatch):
    monkeypatch.setattr("custom_components.etek_led.flows.conditional.HAS_CONDITIONS", True)


async def test_a_board_is_asked_only_what_it_leaves_open(user, conditions):
    manager = user.entries.flow
    flow_id = (await manager.async_init("etek_led", context={"source": "user"}))["flow_id"]
    form = await manager.async_configure(flow_id, {"next_step_id": "et6220"})
    assert in_sight(form, board="custom") == ["board", "model", "transport"]
    assert in_sight(form, board="qyf") == ["board", "transport"]
    form = await manager.async_configure(flow_id, {"board": "qyf"})
    assert in_sight(form) == ["name", "content", "try_first", "digit_order", "upside_down"]
    entry = (await manager.async_configure(flow_id, {"keys": False}))["result"]
    asked = set(in_sight(await user.entries.options.async_init(entry.entry_id)))
    assert asked & {"digits", "keys", "fitted_keys", "polarity", "colon_grid"} == {"keys"}


async def test_a_program_may_answer_what_a_board_is_not_asked(user, conditions):
    answers = {"model": "TM1638", "digits": 2, "digit_order": "1-2"}
    entry = await user.add_display("virtual", board="led_and_key", **answers)
    assert (entry.options["digits"], entry.options["digit_order"]) == (2, [1, 2])


async def test_without_conditions_the_rest_is_folded_away(user, last_form):
    dialog = await last_form("virtual", board="led_and_key")
    asked = list(dialog.result["data_schema"].schema)
    assert (asked, dialog.unfolded) == (["name", "content", "try_first", "wiring"], set())
    answers = {"digits": 2, "wiring": {"digit_order": "1-2"}}
    entry = (await dialog.manager.async_configure(dialog.result["flow_id"], answers))["result"]
    assert (entry.options["digits"], entry.options["digit_order"]) == (2, [1, 2])
    assert {"digits", "keys"} & set((await user.options(entry)).result["data_schema"].schema) == {
        "digits"
    }


@pytest.mark.parametrize(("board", "told"), [("custom", True), ("qyf", False)])
async def test_a_board_is_told_nothing_of_how_dio_is_wired(user, gpio, board, told):
    dialog = await (await user.start("et6220")).submit(board=board, transport="gpio")
    text = dialog.texts["step"]["gpio"]["data_description"]["dio"]
    assert ("pull-up" in text.format_map(dialog.placeholders)) == told
    assert ("DIO" in (await dialog.submit(**LINES)).description) == told


@pytest.mark.parametrize(("language", "column"), [("en", 1), ("zh-Hans", 2)])
async def test_every_closing_message_names_the_card_and_the_blueprints(user, bus, language, column):
    strings = (SOURCE / "frontend/strings.js").read_text()
    names = [f"**{re.search(r'card_name: \["(.*?)", "(.*?)"', strings)[column]}**"]
    blueprints = (path.read_text() for path in (ROOT / "blueprints").rglob("*.yaml"))
    names += [re.search(r'(?m)^  name: "(.*)"', text)[1] for text in blueprints]
    assert len(names) > 1
    texts = json.loads((SOURCE / f"translations/{language}.json").read_text())
    for way, values in (
        ("manual", {"address": "3A"}),
        ("manual", {"address": "23", "layout": "none"}),
        ("et6220", {"transport": "virtual"}),
        ("join", {"lights": ["light.et6038_0x3a_rgb_1", "light.et6038_0x3a_rgb_2"]}),
    ):
        result = await (await user.start(way)).finish(**values)
        message = texts["config"]["create_entry"][result["description"] or "default"]
        assert [name for name in names if name not in message] == []
