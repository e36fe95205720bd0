"""The ET6220's relatives and their boards. Every expected byte is from a datasheet or a pinout."""

from itertools import pairwise

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import device_registry as dr, entity_registry as er
import pytest

from custom_components.etek_led.buses import async_get_buses
from custom_components.etek_led.engine.virtual.et6220 import MODELS
from tests.support.digits import CHARS, CODES, plain_reading, record
from tests.support.gpio_dev import LINES
from tests.support.relatives import LED_AND_KEY_BITS, QYF_BITS, SHEETS, heard, hold
from tests.support.sigrok import commands_to_show

TEXT = "text.panel_text"

each_model = pytest.mark.parametrize("model", SHEETS)


@pytest.fixture
def model():
    return "TM1638"


@pytest.fixture
def et6220(model):
    return MODELS[model]()


@pytest.fixture(params=["spi", "gpio"])
def wires(request, spi, wired):
    return {"transport": request.param} | (LINES if request.param == "gpio" else {})


def keys_of(hass):
    return sorted(int(key.rpartition("_")[2]) for key in hass.states.async_entity_ids("event"))


@each_model
async def test_the_first_bytes(user, wires, et6220, model):
    sheet, commands = SHEETS[model], record(et6220)
    await user.add_display(model=model, **wires)
    written = [command for command in commands if command != "42"]
    first = ["00"] * (len(sheet.masks) > 1) + ["40", "c0" + " 00" * sheet.ram, "8f"]
    assert written[-len(first) :] == first
    assert set(written[: -len(first)]) <= (set() if sheet.keys else {"40"})
    assert ("42" in commands) == bool(sheet.keys)


@each_model
async def test_every_led_of_every_mode(user, spi, et6220, model):
    sheet = SHEETS[model]
    entry = await user.add_display(model=model, digits=0)
    for mode, mask in enumerate(sheet.masks):
        grids = sheet.ram // 2 - len(sheet.masks) + 1 + mode
        if len(sheet.masks) > 1:
            await user.set_options(entry, grids=str(grids))
        await user.call("etek_led.set_segments", TEXT, segments=[mask] * grids)
        assert (et6220.mode, et6220.on) == (mode, True)
        assert et6220.ram == (mask.to_bytes(2, "little") * grids).ljust(sheet.ram, b"\0")
        assert et6220.words() == [mask] * grids
        for wrong in ([0] * (grids + 1), *([1 << bit] for bit in range(16) if ~mask >> bit & 1)):
            with pytest.raises(ServiceValidationError, match="grid"):
                await user.call("etek_led.set_segments", TEXT, segments=wrong)


@pytest.mark.parametrize(
    ("model", "digits", "mode", "text", "ram"),
    [
        # f, g and the dot are on SEG12, SEG13 and SEG14.
        ("TM1618", 4, 0, "8.7-1", "1f38 0700 0010 0600"),
        ("TM1618", 5, 1, "87-10", "1f18 0700 0010 0600 1f08"),
        ("TM1620", 6, 2, "8.7-105.", "ff00 0700 4000 0600 3f00 ed00"),
        ("TM1628", 7, 3, "8.7-1052.", "ff00 0700 4000 0600 3f00 6d00 db00"),
        ("TM1638", 8, 0, "8.7-10523.", "ff00 0700 4000 0600 3f00 6d00 5b00 cf00"),
    ],
)
async def test_all_the_digits(user, wires, et6220, model, digits, mode, text, ram):
    await user.add_display(model=model, digits=digits, **wires)
    await user.write(text)
    assert (et6220.ram[: 2 * digits], et6220.mode, et6220.on) == (bytes.fromhex(ram), mode, True)


@pytest.mark.parametrize(
    ("model", "digits", "grids"), [("TM1618", 5, 7), ("TM1628", 10, 7), ("TM1638", 10, 8)]
)
async def test_all_the_digits_with_common_anodes(user, spi, et6220, model, digits, grids):
    await user.add_display(model=model, digits=digits, polarity="common_anode")
    await user.write(text := "9876543210"[:digits])
    words = et6220.words()
    codes = [sum((words[at] >> digit & 1) << at for at in range(grids)) for digit in range(digits)]
    assert (codes, len(words)) == ([CODES[char] for char in text], grids)


@pytest.mark.parametrize(
    ("model", "typed", "said"),
    [
        ("TM1618", {"digits": 6}, "TM1618 has pins for 5 digits"),
        ("TM1618", {"digits": 6, "polarity": "common_anode"}, "5 digits at most"),
        ("TM1618", {"segment_order": "1-6, 12"}, "no SG6. The SG numbers are 1-5, 12-14"),
        ("TM1618", {"fitted_keys": "6"}, "no S6. The S numbers are 1-5"),
        ("TM1620", {"digits": 7}, "6 digits at most"),
        ("TM1620", {"polarity": "common_anode"}, "cannot drive common anodes"),
        ("TM1620", {"digits": 6, "segment_order": "1-7, 13"}, "same pin as GR6"),
        ("TM1620", {"colon_grid": 1, "colon_segment": 12}, "1-6, and its segments 1-8, 13-14"),
        ("TM1628", {"digits": 8}, "7 digits at most"),
        ("TM1628", {"segment_order": "5-11"}, "no SG11"),
        ("TM1638", {"digits": 9}, "8 digits at most"),
        ("TM1638", {"digits": 11, "polarity": "common_anode"}, "10 digits at most"),
        ("TM1638", {"fitted_keys": "1-25"}, "no S25"),
        ("TM1638", {"fitted_keys": "K1"}, "Cannot read “k1”"),
    ],
)
async def test_what_a_chip_has_no_pins_for(user, model, typed, said):
    dialog = await (await user.start("et6220")).submit(model=model, transport="virtual")
    assert said in (await dialog.submit(**typed)).message


async def test_pins_may_have_their_datasheets_names(user, spi, et6220):
    orders = {"digit_order": "GRID4-GRID1", "segment_order": "SEG1 - seg8"}
    await user.add_display(model="TM1638", fitted_keys="S1, key 2; SW3", **orders)
    await user.write("12.34")
    assert (plain_reading(et6220, 4), keys_of(user.hass)) == ("432.1", [1, 2, 3])


@pytest.mark.parametrize("model", [model for model, sheet in SHEETS.items() if sheet.keys])
async def test_every_key(hass, user, wires, et6220, wait, model):
    bits = SHEETS[model].keys
    await user.add_display(model=model, fitted_keys=f"1-{len(bits)}", **wires)
    await wait(0.05)
    for number, bit in enumerate(bits, 1):
        hold(et6220, bit)
        await wait(0.05)
        assert heard(hass) == [f"event.panel_key_{number}"]


@each_model
def test_a_model_puts_each_key_where_the_datasheet_does(et6220, model):
    et6220.receive(0x42)
    idle, sheet = et6220.answer() or b"", SHEETS[model]
    assert len(idle) == sheet.key_bytes
    for number, bit in enumerate(sheet.keys, 1):
        et6220.keys = {number}
        changed = int.from_bytes(et6220.answer(), "little") - int.from_bytes(idle, "little")
        assert changed == 1 << bit


async def test_a_bare_chip_gains_the_keys_that_are_pressed(hass, user, spi, et6220, wait):
    entry = await user.add_display(model="TM1638")
    await wait(0.05)
    et6220.keys = {3}  # One sample is a bounce.
    await wait(0.015)
    et6220.keys = set()
    await wait(0.1)
    assert keys_of(hass) == []
    for keys in ({24}, {9}, set()):
        et6220.keys = keys
        await wait(0.1)
    await wait(0.4)
    assert heard(hass, "single_press") == ["event.panel_key_24", "event.panel_key_9"]
    await user.restart()
    assert keys_of(hass) == [9, 24]
    assert "unavailable" not in {state.state for state in hass.states.async_all("event")}

    await user.set_options(entry, fitted_keys="1-2, 9")
    await wait(0.05)
    et6220.keys = {24}
    await wait(0.1)
    assert keys_of(hass) == [1, 2, 9]
    assert (await user.options(entry)).shown("fitted_keys") == "1-2, 9"
    await user.set_options(entry)
    for keys in (set(), {5}):
        et6220.keys = keys
        await wait(0.1)
    assert keys_of(hass) == [1, 2, 5, 9]


async def test_a_disabled_key_stays_so(hass, user, spi, et6220, wait):
    entry, registry = await user.add_display(model="TM1638"), er.async_get(hass)
    for _ in range(2):
        for keys in (set(), {7}):
            et6220.keys = keys
            await wait(0.1)
        assert bool(keys_of(hass)) != registry.async_get("event.panel_key_7").disabled
        registry.async_update_entity("event.panel_key_7", disabled_by=er.RegistryEntryDisabler.USER)
        await user.reload(entry)
    assert keys_of(hass) == []


async def test_led_and_key_needs_only_its_wires(hass, user, wires, et6220, wait):
    await (await user.start("et6220")).finish(board="led_and_key", **wires)
    await user.write("1234567.8", "text.led_key_text")
    for number in (1, 8):
        await user.on(f"light.led_key_led_{number}")
    assert et6220.ram.hex(" ", 2) == "0601 5b00 4f00 6600 6d00 7d00 8700 7f01"
    assert (len(hass.states.async_entity_ids("light")), keys_of(hass)) == (9, [*range(1, 9)])
    await wait(0.05)
    for number, bit in enumerate(LED_AND_KEY_BITS, 1):
        hold(et6220, bit)
        await wait(0.05)
        assert heard(hass) == [f"event.led_key_key_{number}"]


async def test_qyf_needs_only_its_wires(hass, user, wires, et6220, wait):
    await (await user.start("et6220")).finish(board="qyf", **wires)
    await user.write("1.      -", "text.qyf_text")
    assert et6220.ram.hex(" ", 2) == "0000 8000 8000 0000 0000 0000 0100 8000"
    await wait(0.05)
    for number, bit in enumerate(QYF_BITS, 1):
        hold(et6220, bit)
        await wait(0.05)
        assert heard(hass) == [f"event.qyf_key_{number}"]
    assert keys_of(hass) == [*range(1, 17)]


async def test_a_digit_order_mends_a_qyf_with_swapped_halves(hass, user):
    entry = await user.add_display("virtual", board="qyf")
    chip = async_get_buses(hass).virtual_chip(entry.data)

    def seen():
        """Return the digits of a board that has them on SEG4 to SEG1, and then SEG8 to SEG5."""
        words, bits = chip.words(), (3, 2, 1, 0, 7, 6, 5, 4)
        return "".join(CHARS[sum((words[s] >> bit & 1) << s for s in range(7))] for bit in bits)

    await user.write("12345678")
    assert seen() == "56781234"
    await user.set_options(entry, digit_order="4,3,2,1,8,7,6,5")
    assert seen() == "12345678"


async def test_a_board_is_not_read_as_another_chip(user):
    dialog = await user.start("et6220")
    await dialog.submit(board="qyf", model="TM1628", transport="virtual")
    assert dialog.message.startswith("Chip: The QYF board has a TM1638.")
    entry = (await dialog.finish(model="TM1638"))["result"]
    assert entry.data == {"model": "TM1638", "board": "qyf", "transport": "virtual"}


async def test_a_model_is_read_as_typed_or_refused(user):
    dialog = await (await user.start("et6220")).submit(model="TM1637", transport="virtual")
    assert "“TM1637” is not one of these chips: ET6220, TM1618" in dialog.message
    entry = (await dialog.finish(model=" aip-\uff11628", transport="virtual"))["result"]
    assert entry.data["model"] == "AiP1628"


async def test_a_board_keeps_all_that_it_is_when_moved_or_set(hass, user, spi, et6220, wait):
    entry = await user.add_display("virtual", board="led_and_key")
    await user.write("12345678")
    await user.on("light.panel_led_2")
    await (await user.reconfigure(entry)).finish(transport="spi")
    await user.set_options(entry, hold_ms=900)
    await wait(0.05)
    hold(et6220, LED_AND_KEY_BITS[4])
    await wait(0.05)
    assert (plain_reading(et6220), et6220.ram[3]) == ("12345678", 1)
    assert heard(hass) == ["event.panel_key_5"]


async def test_one_set_of_wires_takes_one_chip(user, display):
    dialog = await (await user.start("et6220")).submit(model="TM1628", transport="spi")
    assert (await dialog.submit()).errors == {"base": "wires_in_use"}


@pytest.mark.parametrize("model", ["TM1620"])
async def test_a_chip_without_keys_is_not_asked_to_answer(user, spi, et6220, wait, model):
    dialog = await (await user.start("et6220")).submit(model=model, transport="spi")
    assert (await dialog.submit(spi_device="3.0")).errors == {"base": "no_device"}
    assert (await dialog.submit(spi_device="0.0")).step == "keyless_display"
    entry = (await dialog.finish(name="Panel"))["result"]
    await user.set_options(entry, digits=5)
    await user.write("12345")
    et6220.set_power(on=False)
    et6220.set_power(on=True)
    await wait(6)
    assert (plain_reading(et6220), keys_of(user.hass)) == ("12345", [])


@pytest.mark.parametrize("model", ["TM1618", "TM1628", "TM1638"])
async def test_a_power_cut_is_told_and_mended(user, spi, et6220, wait, model):
    await user.add_display(model=model)
    await user.write("1")
    et6220.set_power(on=False)
    await wait(1)
    assert user.state(TEXT) == "unavailable"
    et6220.set_power(on=True)
    await wait(3)
    assert (user.state(TEXT), et6220.words()[:2]) == ("1", [6, 0])


@each_model
async def test_the_device_page(hass, user, model):
    entry = await user.add_display("virtual", model=model, digits=1)
    await (await user.subentry(entry, "indicator")).finish(name="Alarm")
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    assert [device.model.split()[0] for device in devices] == [model, model]
    assert all(SHEETS[model].maker in device.manufacturer for device in devices)


@each_model
async def test_sigrok_decodes_the_gpio_waveform(user, wired, et6220, tmp_path, model):
    sheet = SHEETS[model]
    if sheet.keys:
        hold(et6220, sheet.keys[-1])
    commands = await commands_to_show("7", user, wired, tmp_path, model=model)
    readings = {command for command in commands if command.startswith("42")}
    expected = (1 << sheet.keys[-1]).to_bytes(sheet.key_bytes, "little") if sheet.keys else b""
    assert readings == ({f"42 {expected.hex(' ').upper()}"} if expected else set())
    opening = ["40"] * (not sheet.keys) + ["00"] * (len(sheet.masks) > 1)
    written = [*opening, "40", "C0" + " 00" * sheet.ram, "8F", "40", "C0 07"]
    assert [command for command in commands if command not in readings] == written


async def test_two_microseconds_pass_before_the_answer(user, wired, monkeypatch):
    steps = []
    wired.on_change = lambda: steps.append(wired.level(LINES["clk"]))
    module = "custom_components.etek_led.engine.bus.gpio_wire"
    monkeypatch.setattr(f"{module}.perf_counter", lambda: 0)  # A computer of boundless speed.
    monkeypatch.setattr(f"{module}.sleep", steps.append)
    dialog = await (await user.start("et6220")).submit(model="TM1638", transport="gpio")
    await dialog.submit(**LINES)
    pause = next(at for at, step in enumerate(steps) if isinstance(step, float))
    rises = [*pairwise(steps[:pause])].count((False, True))
    assert (rises, steps[pause - 1], steps[pause + 1]) == (8, True, False)
    assert steps[pause] >= 2e-6
    assert steps[pause] >= 10e-6, "There is no margin"
