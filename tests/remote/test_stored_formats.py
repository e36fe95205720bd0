"""What 0.2.0 stored must open whole: a device's chips, the relatives, alerts and a joined light."""

import json

import pytest

from custom_components.etek_led.engine.virtual.et6220 import Pins, VirtualTM1628, VirtualTM1638
from custom_components.etek_led.engine.virtual.i2c_chips import VirtualTM1929
from tests.support.digits import plain_reading, reading
from tests.support.stored import FOLDER, load


async def test_it_opens(hass, hass_storage, user, node, i2c_dev, gpio_dev, et6038, caplog, wait):
    i2c_dev.plug(0, {0x23: (gateway := VirtualTM1929(1240))})
    gpio_dev.plug_spi("0.0", Pins(panel := VirtualTM1638()))
    gpio_dev.plug_spi("0.1", Pins(VirtualTM1628()))
    hass.states.async_set("sensor.inside", "21", {"unit_of_measurement": "°C"})
    stored = json.loads((FOLDER / "0.2.0/entries_1.1_state_1.json").read_text())
    await load(hass, hass_storage, caplog, stored)
    await wait(0.1)

    left, right, strip, shelf = [1, 0.5, 0], [0, 0, 1], [1, 1, 0, 0], [0, 0, 1, 0]
    expected = [18.6375 * share for share in left + right + strip + shelf]
    assert et6038.currents_ma()[:14] == pytest.approx(expected, abs=0.02)
    assert user.attributes("light.pair")["effect"] == "pixels ffff00 ff0000"
    assert user.attributes("light.shelf")["alerts"] == ["mail"]
    reds = [4.04 * (output in {2, 5, 8, 9, 15, 12}) for output in range(18)]
    assert gateway.currents_ma() == pytest.approx(reds)
    assert (plain_reading(panel), panel.ram[1::2].hex()) == ("12345678", "0000010000000000")
    assert reading(node.et6220) == "21°C"
    keys = [name for name in hass.states.async_entity_ids("event") if "bare" in name]
    assert keys == ["event.bare_key_12"]
