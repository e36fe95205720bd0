"""The TM1929, and the products that have one."""

from homeassistant.helpers import device_registry as dr
import pytest

from custom_components.etek_led.buses import async_get_buses
from custom_components.etek_led.engine.virtual.i2c_chips import VirtualTM1929

h = bytes.fromhex

# The registers of red, green and blue, clockwise.
RING = [h(led) for led in ("040203", "070506", "0a0809", "0b0d0c", "111312", "0e100f")]


@pytest.fixture
def et6034a():
    return VirtualTM1929(1240)


@pytest.fixture
def tm1929(bus, et6034a):
    return et6034a


def lit(chip):
    return {at: code for at, code in enumerate(chip.registers) if at > 1 and code}


async def test_all_the_levels_are_one_message_and_come_first(user, bus, tm1929):
    entry = await user.add_chip("0x23", model="TM1929", layout="mono")
    assert bus.writes()[-1] == [h("02") + bytes(18), h("00 00 3f")]
    for output in range(18):
        await user.on(f"light.chip_out{output}")
        assert bus.writes() == [[bytes([0x02 + output, 0x52])]]
        assert tm1929.currents_ma() == pytest.approx([12.625] * (output + 1) + [0] * (17 - output))
    await user.off(["light.chip_out7", "light.chip_out10"])
    assert bus.writes() == [[h("09 00 52 52 00")]]
    await user.entries.async_remove(entry.entry_id)
    assert bus.writes() == [[h("02") + bytes(18), h("01 00"), h("00 01")]]


def test_each_enable_bit_has_three_outputs(tm1929):
    tm1929.registers[0x00:0x14] = h("00 08") + b"\x40" * 18
    assert [at for at, current in enumerate(tm1929.currents_ma()) if current] == [9, 10, 11]


async def test_a_scan_finds_it_and_the_form_names_it(hass, user, tm1929):
    dialog = await (await user.start("scan")).submit(bus="/dev/i2c-1")
    await dialog.submit(address="0x23")
    assert (list(dialog.choices("model")), dialog.shown("model")) == (
        ["ET6034A", "TM1929"],
        "ET6034A",
    )
    entry = (await dialog.finish(model="TM1929"))["result"]
    assert (entry.title, len(entry.subentries)) == ("TM1929 0x23", 6)
    await user.on("light.tm1929_0x23_rgb_3", rgb_color=(0, 0, 255))
    assert lit(tm1929) == {0x0A: 0x52}
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    assert {(one.manufacturer, one.model[:6]) for one in devices} == {
        ("Titan Micro Electronics", "TM1929")
    }


async def test_it_stays_a_tm1929_when_moved(user, bus, tm1929):
    entry = await user.add_chip("0x23", name="TM1929 0x23", model="TM1929", layout="ring")
    await user.on("light.tm1929_0x23_ring", rgb_color=(255, 255, 255))
    bus.chips[0x27] = other = VirtualTM1929(1240)
    dialog = await (await user.reconfigure(entry)).submit(address="0x3A")
    assert "ET6038, not of the TM1929" in dialog.message
    await dialog.finish(address="0x27")
    assert (entry.title, entry.data["model"]) == ("TM1929 0x27", "TM1929")
    assert (len(lit(other)), lit(tm1929)) == (18, {})


async def test_an_output_is_rated_for_40_ma(user, tm1929):
    tm1929.rext_ohms = 330
    entry = await user.add_chip("0x23", model="TM1929", rext_ohms=330, led_current_ma=100)
    await user.on("light.chip_rgb_1", rgb_color=(255, 0, 0))
    assert 39 < tm1929.peaks_ma()[0] <= 40
    await user.set_options(entry, led_current_ma=10)
    assert 9.5 < tm1929.peaks_ma()[0] <= 10


async def test_the_dsgw_210s_ring(user, tm1929):
    await user.add_chip("0x23", layout="dsgw210", color_order="bgr")
    for pixel, registers in enumerate(RING, 1):
        for color, register, code in zip(
            ("red", "lime", "blue"), registers, (32, 8, 13), strict=True
        ):
            colors = {"1-6": "off", pixel: color}
            await user.call("etek_led.set_pixels", "light.chip_ring", colors=colors)
            assert lit(tm1929) == {register: code}


async def test_the_smarthubs_logo(user, tm1929):
    await user.add_chip("0x23", model="TM1929", layout="futurehome")
    for channel, register in enumerate((0x05, 0x04, 0x03, 0x02)):
        await user.on("light.chip_logo", rgbw_color=[255 * (at == channel) for at in range(4)])
        assert lit(tm1929) == {register: 32}


@pytest.mark.parametrize("ohms", [470, 1240, 3333, 4700, 10_000])
async def test_a_product_stops_at_code_32_with_any_resistor(user, tm1929, ohms):
    dialog = await (await user.start("manual")).submit(bus="/dev/i2c-1", address="23")
    await dialog.submit(name="Hub", layout="futurehome", rext_ohms=ohms, led_current_ma=30)
    assert dialog.step == "unknown_resistor"
    entry = (await dialog.finish())["result"]
    options = await user.options(entry)
    await options.finish(led_current_ma=str(options.shown("led_current_ma")))
    await user.on("light.hub_logo", rgbw_color=[255] * 4)
    assert set(lit(tm1929).values()) == {32}


async def test_a_lower_limit_stands(user, tm1929):
    await user.add_chip("0x23", layout="futurehome", led_current_ma=2)
    await user.on("light.chip_logo", rgbw_color=[255] * 4)
    assert set(lit(tm1929).values()) == {15}


async def test_an_et6038_is_offered_neither(user, bus):
    dialog = await (await user.start("manual")).submit(bus="/dev/i2c-1", address="3a")
    fields = dialog.result["data_schema"].schema
    assert ("model" in fields, "dsgw210" in fields["layout"].config["options"]) == (False, False)


async def test_the_virtual_board_has_whichever_is_set_up(hass, user):
    for model, outputs in (("TM1929", 18), ("ET6034A", 16)):
        entry = await user.add_chip("0x23", "virtual", model=model, layout="mono")
        await user.on("light.chip_out8")
        await user.restart()
        currents = async_get_buses(hass).virtual_i2c.chips[0x23].currents_ma()
        assert (len(currents), currents.index(max(currents))) == (outputs, 8)
        await user.entries.async_remove(entry.entry_id)


async def test_a_tm1650_at_its_address_stays_another_device(user, bus, tm1929):
    tm1929.send = lambda count: b"\x2e" * count  # Its key code while no key is down.
    dialog = await (await user.start("scan")).submit(bus="/dev/i2c-1")
    assert list(dialog.choices("address")) == ["0x3A"]
    dialog = await (await user.start("manual")).submit(bus="/dev/i2c-1", address="23")
    assert dialog.errors == {"base": "wrong_identity"}
    assert not any(any(transfer) for transfer in bus.writes())
