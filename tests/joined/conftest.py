"""The Strip: a joined light of four RGB lights on two chips, all in one area and with one label."""

from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
    label_registry as lr,
)
import pytest

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.strip import MEMBERS, STRIP, Strip


@pytest.fixture
async def strip(hass, user, bus, i2c_dev, clock):
    strip = Strip([bus, i2c_dev.plug(3, {0x3A: VirtualET6038(6000, clock.now)}, place="usb1")])
    for path, names in (("/dev/i2c-1", "ab"), ("/dev/i2c-3", "cd")):
        strip.entries.append(entry := await user.add_chip(bus=path, name=path, layout="none"))
        for name, outputs in zip(names, ("1-3", "4-6"), strict=True):
            await user.add_light(entry, name, outputs=outputs)
    strip.entry = await user.join("Strip", MEMBERS)
    area, label = ar.async_get(hass).async_create("Hall"), lr.async_get(hass).async_create("Status")
    for light in (STRIP, *MEMBERS):
        entity = er.async_get(hass).async_update_entity(light, labels={label.label_id})
        dr.async_get(hass).async_update_device(entity.device_id, area_id=area.id)
    await hass.async_block_till_done()
    return strip
