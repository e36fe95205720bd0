"""An alert that lasts while an entity is on. The blueprints' tests do that with automations."""

from homeassistant.exceptions import ServiceValidationError
import pytest

RING, DOOR = "light.ring", "binary_sensor.door"


@pytest.mark.parametrize("action", ["show_alert", "show_countdown"])
@pytest.mark.parametrize("end", ["off", None])
async def test_it_holds_through_outages_and_ends_with_its_entity(
    hass, user, ring, et6038, action, end
):
    hass.states.async_set(DOOR, "on")
    await user.call(f"etek_led.{action}", RING, alert_id="door", duration=600, while_on=DOOR)
    await user.restart()
    for state in ("unavailable", "unknown", "on"):
        hass.states.async_set(DOOR, state)
        await hass.async_block_till_done()
        assert user.attributes(RING)["alerts"] == ["door"]
    hass.states.async_set(DOOR, end) if end else hass.states.async_remove(DOOR)
    await hass.async_block_till_done()
    await user.off("light.twin")  # It waits for a frame.
    assert (user.attributes(RING)["alerts"], any(et6038.currents_ma())) == ([], False)


async def test_an_entity_that_is_not_on_is_refused(user, ring):
    with pytest.raises(ServiceValidationError, match=f"{DOOR} is not on"):
        await user.call("etek_led.show_alert", RING, while_on=DOOR)


async def test_alerts_that_differ_only_in_their_entity_are_two(hass, user, ring, et6038):
    for door in (DOOR, "binary_sensor.gate"):
        hass.states.async_set(door, "on")
        await user.call("etek_led.show_alert", RING, while_on=door)
    hass.states.async_set("binary_sensor.gate", "off")
    await hass.async_block_till_done()
    assert len(user.attributes(RING)["alerts"]) == 1
