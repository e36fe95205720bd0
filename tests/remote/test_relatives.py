"""The chips' relatives, on an ESPHome device with the unchanged packages."""

import pytest

from custom_components.etek_led.engine.virtual.et6220 import MODELS
from custom_components.etek_led.engine.virtual.i2c_chips import VirtualTM1929
from tests.support.digits import plain_reading
from tests.support.offers import open_offer
from tests.support.relatives import LED_AND_KEY_BITS, SHEETS, heard, hold


@pytest.mark.parametrize("model", ["TM1618", "TM1620", "TM1628", "TM1638"])
async def test_every_led_and_key(hass, user, node, clock, model):
    chip, sheet = node.fit(MODELS[model]()), SHEETS[model]
    grids = sheet.ram // 2
    scanned = {"grids": str(grids)} if len(sheet.masks) > 1 else {}
    await user.add_display("esphome", model=model, digits=0, **scanned)
    await user.call("etek_led.set_segments", "text.panel_text", segments=[sheet.masks[-1]] * grids)
    assert chip.words() == [sheet.masks[-1]] * grids
    await clock.flow(0.1)
    for number, bit in enumerate(sheet.keys, 1):
        hold(chip, bit)
        await clock.flow(0.1)
        assert heard(hass) == [f"event.panel_key_{number}"]


@pytest.mark.usefixtures("running")
async def test_an_offered_display_may_be_a_board(hass, user, node, clock):
    chip = node.fit(MODELS["TM1638"]())
    await (await open_offer(hass, "Hall bridge (ET6220)")).finish(board="led_and_key", name="Panel")
    await user.write("12345678")
    await user.on("light.panel_led_8")
    await clock.flow(0.1)
    hold(chip, LED_AND_KEY_BITS[5])
    await clock.flow(0.1)
    assert (plain_reading(chip), chip.ram[15], heard(hass)) == (
        "12345678",
        1,
        ["event.panel_key_6"],
    )


async def test_a_tm1929(user, node):
    node.bus.chips[0x23] = chip = VirtualTM1929(1240)
    await user.add_chip("0x23", "esphome:bridge", layout="dsgw210")
    await user.on("light.chip_ring", rgb_color=(255, 0, 0))
    assert [at for at, code in enumerate(chip.registers) if code == 32] == [4, 7, 10, 11, 14, 17]
