"""What reaches a display through actions, templates and followed entities."""

from math import inf, nan

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import area_registry as ar, entity_registry as er, service
import pytest
import voluptuous as vol

from tests.support.digits import reading

LIGHT, TEXT, SELECT = "light.panel_display", "text.panel_text", "select.panel_content"
BROKEN = "1\ud800"
CAUSE = r"broken character \(U\+D800\)"


@pytest.mark.parametrize(
    ("action", "entity_id", "data", "cause"),
    [
        ("text.set_value", TEXT, {"value": BROKEN}, CAUSE),
        ("etek_led.show_text", TEXT, {"text": BROKEN}, CAUSE),
        *[
            ("etek_led.show_text", TEXT, {"text": "1", "duration": bad}, "not a number")
            for bad in (nan, inf, "nan", {"seconds": nan}, {"seconds": inf})
        ],
        ("etek_led.show_text", TEXT, {"text": "1", "duration": BROKEN}, "1\ufffd"),
        *[
            ("etek_led.set_segments", TEXT, {"segments": [row]}, "does not fit grid 1")
            for row in (nan, inf, BROKEN, [nan], [inf], [BROKEN])
        ],
        ("select.select_option", SELECT, {"option": BROKEN}, "not.valid"),
        ("select.select_option", SELECT, {"option": nan}, "not.valid"),
        ("light.turn_on", LIGHT, {"brightness": nan}, "brightness"),
        ("light.turn_on", LIGHT, {"brightness": inf}, "brightness"),
        ("light.turn_on", LIGHT, {"brightness_pct": nan}, "brightness_pct"),
        ("light.turn_on", LIGHT, {"brightness_pct": inf}, "brightness_pct"),
    ],
    ids=ascii,
)
async def test_a_bad_value_changes_nothing(user, display, et6220, action, entity_id, data, cause):
    await user.write("42")
    with pytest.raises((ServiceValidationError, vol.Invalid), match=cause):
        await user.call(action, entity_id, **data)
    assert (reading(et6220), et6220.level) == ("42  ", 7)
    await user.restart()
    assert (reading(et6220), user.state(TEXT)) == ("42  ", "42")


async def test_what_the_display_light_has_no_use_for_does_no_harm(user, display, et6220):
    await user.on(LIGHT, brightness=20, transition=nan, effect=BROKEN)
    await user.restart()
    assert (et6220.level, user.attributes(LIGHT)["brightness"]) == (0, 20)


@pytest.mark.parametrize(
    ("state", "attributes", "text", "shown"),
    [
        ("nan", {"unit_of_measurement": "W"}, "nan", "nAn "),
        ("-inf", {"unit_of_measurement": "s", "device_class": "duration"}, "-inf", "-?nF"),
        ("7", {"unit_of_measurement": BROKEN, "step": nan}, "   7", "   7"),
        (f"{BROKEN}2", {}, "1\ufffd2", "1 2 "),
    ],
    ids=ascii,
)
async def test_a_followed_entity_breaks_nothing(
    hass, user, display, et6220, viewer, wait, state, attributes, text, shown
):
    await user.set_options(display, source_entity="sensor.odd")
    await viewer.command("subscribe", display)
    hass.states.async_set("sensor.odd", state, attributes)
    await wait(0)
    assert (reading(et6220), (await viewer.look())["text"]) == (shown, text)
    await user.on(LIGHT, brightness=20)
    await user.reload(display)
    assert (reading(et6220), et6220.level) == (shown, 0)


@pytest.mark.parametrize(
    ("data", "shown"),
    [
        ({"value": "{{ states('sensor.price') }}"}, "11.1 "),
        ("{{ {'value': states('sensor.price')} }}", "11.10"),
    ],
)
async def test_a_template_for_all_the_data_keeps_a_text(hass, display, et6220, data, shown):
    hass.states.async_set("sensor.price", "11.10")
    action = {"action": "text.set_value", "target": {"entity_id": TEXT}, "data": data}
    await service.async_call_from_config(hass, action, blocking=True)
    assert reading(et6220) == shown


async def test_a_hidden_display_light_is_not_among_its_areas_lights(hass, user, display, et6220):
    registry, hall = er.async_get(hass), ar.async_get(hass).async_create("Hall").id
    registry.async_update_entity(LIGHT, area_id=hall)
    await user.off(None, area_id=hall)
    assert not et6220.on
    registry.async_update_entity(LIGHT, hidden_by=er.RegistryEntryHider.USER)
    await user.on(LIGHT)
    await user.off(None, area_id=hall)
    assert et6220.on
