"""The digits that are shown while a display on an ESPHome device is being added."""

import pytest

from tests.support.digits import reading
from tests.support.offers import open_offer

from .conftest import any_firmware


@any_firmware
@pytest.mark.usefixtures("running")
async def test_it_counts_goes_dark_and_is_handed_over(hass, user, node, wait):
    dialog = await (await (await user.start("et6220")).submit()).submit()
    await wait(1)
    assert (node.et6220.on, reading(node.et6220, 6)) == (True, "123456")
    await dialog.close()
    assert not node.et6220.on
    dialog = await (await open_offer(hass, "Hall bridge (ET6220)")).submit()
    await wait(1)
    assert (node.et6220.on, reading(node.et6220)) == (True, "1234")
    await dialog.finish(name="Panel")
    await wait(3)
    assert (node.et6220.on, reading(node.et6220)) == (True, "    ")


async def test_a_device_that_goes_away_is_an_error(user, node, wait):
    dialog = await (await (await user.start("et6220")).submit()).submit()
    await wait(1)
    node.disconnect()
    assert (await dialog.submit()).errors == {"base": "node_offline"}
    await dialog.close()
    node.connect()
    await wait(11)
    assert not node.et6220.on
