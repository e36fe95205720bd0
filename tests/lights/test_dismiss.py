"""The Dismiss alerts button of a chip and of a joined light."""

from homeassistant.core import Context
from homeassistant.helpers import entity_registry as er
import pytest

from tests.support.pixels import letters

RING, TWIN, DOOR = "light.ring", "light.twin", "binary_sensor.door"
BUTTON = "button.chip_dismiss_alerts"

pytestmark = pytest.mark.usefixtures("ring")


async def test_any_user_ends_all_of_a_chips_alerts_in_one_frame(hass, user, bus, et6038):
    await user.add_chip("0x23", name="Other")
    await user.on(TWIN, color_name="lime")
    await user.call("etek_led.show_alert", "all", color="red", alert_id="leak")
    await user.call("etek_led.show_countdown", RING, duration=60, pixels="1-2")
    await hass.auth.async_create_user("Owner")
    guest = await hass.auth.async_create_user("Guest", group_ids=["system-users"])
    bus.calls.clear()
    context = Context(user_id=guest.id)
    await hass.services.async_call(
        "button", "press", {"entity_id": BUTTON}, blocking=True, context=context
    )
    assert (letters(et6038.currents_ma()), len(bus.calls)) == ("....gggg....", 1)
    assert [user.attributes(light)["alerts"] for light in (RING, TWIN)] == [[], []]
    assert hass.states.get(RING).context.user_id == guest.id
    assert user.attributes("light.other_rgb_1")["alerts"] == ["leak"]
    assert er.async_get(hass).async_get(BUTTON).entity_category is None
    await user.restart()
    assert letters(et6038.currents_ma()) == "....gggg...."


async def test_a_joined_lights_button_ends_its_members_own_too(user, et6038):
    await user.join("Both", [RING, TWIN])
    await user.call("etek_led.show_alert", "light.both", alert_id="door")
    await user.call("etek_led.show_alert", [TWIN, "light.single"], alert_id="bins")
    await user.call("button.press", "button.both_dismiss_alerts")
    assert letters(et6038.currents_ma()) == "........r..."
    assert user.attributes("light.both")["alerts"] == []


@pytest.mark.parametrize("light", [RING, "light.both"])
@pytest.mark.parametrize("end", ["cleared", "all cleared", "shown again", "turned off"])
async def test_a_bound_alert_is_known_as_dismissed_until_it_would_have_ended(
    hass, user, et6038, light, end
):
    await user.join("Both", [RING, TWIN])
    hass.states.async_set(DOOR, "on")
    await user.call("etek_led.show_alert", light, alert_id="door", while_on=DOOR)
    await user.call("etek_led.show_alert", light, alert_id="bell")
    for _ in range(2):
        await user.call("button.press", BUTTON)
        assert user.attributes(light)["dismissed_alerts"] == ["door"]
        await user.restart()
    assert (any(et6038.currents_ma()), user.attributes(light)["alerts"]) == (False, [])
    if end == "turned off":
        hass.states.async_set(DOOR, "off")
        await hass.async_block_till_done()
    else:
        action = "etek_led.show_alert" if end == "shown again" else "etek_led.clear_alert"
        await user.call(action, light, **({} if end == "all cleared" else {"alert_id": "door"}))
    assert "dismissed_alerts" not in user.attributes(light)
    assert any(et6038.currents_ma()) == (end == "shown again")


async def test_only_the_newest_dismissals_are_kept(hass, user):
    hass.states.async_set(DOOR, "on")
    for number in range(34):
        await user.call("etek_led.show_alert", RING, alert_id=number, while_on=DOOR)
        await user.call("button.press", BUTTON)
    assert user.attributes(RING)["dismissed_alerts"] == [str(number) for number in range(2, 34)]
