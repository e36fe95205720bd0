"""Which lights an action reaches."""

from homeassistant.helpers import area_registry as ar, entity_registry as er
import pytest


@pytest.mark.parametrize(
    ("action", "data"), [("show_alert", {"color": "red"}), ("set_pixels", {"colors": "red"})]
)
async def test_a_group_in_an_area_stands_for_its_members(hass, user, chip, et6038, action, data):
    members = ["light.chip_rgb_2", "light.elsewhere"]
    group = {"platform": "group", "name": "All", "unique_id": "all", "entities": members}
    await hass.data["light"].async_setup_platform("group", group)
    await hass.async_block_till_done()
    area = ar.async_get(hass).async_create("Hall")
    er.async_get(hass).async_update_entity("light.all", area_id=area.id)
    await user.call(f"etek_led.{action}", area_id=area.id, **data)
    assert [pin for pin, ma in enumerate(et6038.currents_ma(), 1) if ma] == [4]
