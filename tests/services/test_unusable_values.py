"""NaN, infinity and text that cannot be stored, in every field of every action for lights."""

import math

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.json import json_bytes
import pytest
import voluptuous as vol

from tests.support.actions import ACTIONS, fields_of
from tests.support.groups import nested_group
from tests.support.registries import device_of

RING, HALF = "light.ring", "leak\ud800"
NEEDED = {
    "set_pixels": {"colors": "red"},
    "show_progress": {"progress": 50},
    "show_alert": {},
    "show_countdown": {"duration": 5},
    "clear_alert": {},
    "identify_output": {"output": 1},
}
NUMBERS = [math.nan, math.inf, -math.inf, "nan", "inf"]


def test_no_action_is_left_out():
    assert ACTIONS.keys() - NEEDED.keys() == {"show_text", "set_segments"}


@pytest.mark.parametrize("action", NEEDED)
async def test_each_field_refuses_them(hass, user, ring, et6038, action):
    target = {"entity_id": RING}
    if action == "identify_output":
        target = {"device_id": device_of(hass, ring)}
    for field in fields_of(action):
        values = [HALF] if field == "alert_id" else [HALF, *NUMBERS]  # "nan" is a fine ID.
        values += {"duration": [{"seconds": one} for one in NUMBERS]}.get(field, [])
        values += [[one, 0, 0] for one in NUMBERS] * ("color" in field)
        for value in values:
            with pytest.raises((vol.Invalid, ServiceValidationError)):
                await user.call(f"etek_led.{action}", **target | NEEDED[action] | {field: value})
    assert (any(et6038.currents_ma()), user.state(RING)) == (False, "off")


async def test_an_id_that_cannot_be_stored_is_named(hass_storage, user, ring):
    with pytest.raises(vol.Invalid, match=r"broken character \(U\+D800\)"):
        await user.call("etek_led.show_alert", RING, alert_id=HALF)
    await user.call("etek_led.show_alert", RING, alert_id="leak \N{DROPLET}")
    await user.restart()
    assert user.attributes(RING)["alerts"] == ["leak \N{DROPLET}"]


async def test_an_error_about_such_a_text_can_be_sent(user, ring):
    with pytest.raises(ServiceValidationError, match="no effect") as refusal:
        await user.on(RING, effect=HALF)
    assert b"leak" in json_bytes(refusal.value.translation_placeholders)


@pytest.mark.parametrize("light", [RING, "light.all", "light.group_1"])
@pytest.mark.parametrize("value", [math.nan, math.inf, "-inf"])
@pytest.mark.parametrize(
    ("action", "data"), [("turn_on", {}), ("turn_on", {"flash": "short"}), ("turn_off", {})]
)
async def test_cores_transition(user, ring, et6038, action, data, light, value):
    await user.join("All", [RING, "light.twin"])
    await nested_group(user.hass, "group", [RING, "light.twin"], 2)
    await user.on([RING, "light.twin"], color_name="red")
    await user.hass.async_block_till_done()
    before = et6038.currents_ma()
    with pytest.raises(ServiceValidationError, match=f"transition: “{value}” is not a number"):
        await user.call(f"light.{action}", light, transition=value, **data)
    assert (et6038.currents_ma(), user.state(light)) == (before, "on")
    await user.off(light, transition=7200)  # Core cuts this one off, as it does infinity.
    assert user.state(RING) == "off"
