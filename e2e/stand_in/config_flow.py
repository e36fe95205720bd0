"""Plugs in hardware that draws every warning."""

from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

from homeassistant.config_entries import ConfigFlow

from custom_components.etek_led.engine.virtual.et6220 import Pins, VirtualET6220
from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.gpio_dev import GpioDev
from tests.support.i2c_dev import ADAPTERS, Expander, I2CDev


def plug_in(root):
    root.mkdir()
    for_good = SimpleNamespace(setattr=lambda target, value: patch(target, value).start())
    i2c = I2CDev(root)
    i2c.install(for_good)
    i2c.plug(0, {}, ADAPTERS["i801"])
    chips = {address: VirtualET6038(6000) for address in (0x3A, 0x3B)}
    i2c.plug(1, chips | {0x27: Expander(), 0x38: Expander()})
    i2c.plug(2, {}, ADAPTERS["mcp2221"])
    i2c.plug(3, {}, ADAPTERS["ft260"])
    i2c.plug_channel(22, 3, {0x39: VirtualET6038(6000)})
    gpio = GpioDev(i2c.dev)
    gpio.install(for_good)
    gpio.plug_gpio(0, "pinctrl-bcm2711").owners[4] = "onewire@0"
    unpowered = VirtualET6220()
    unpowered.set_power(on=False)
    gpio.plug_spi("0.0", Pins(unpowered))
    gpio.plug_spi("10.0", None)


class StandInFlow(ConfigFlow, domain="stand_in"):
    """Has no form."""

    async def async_step_user(self, user_input=None):
        await self.hass.async_add_executor_job(plug_in, Path(self.hass.config.path("hardware")))
        return self.async_create_entry(title="Stand-in hardware", data={})
