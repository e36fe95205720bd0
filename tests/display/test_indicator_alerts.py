"""Alerts on the eight LEDs of an LED&KEY."""

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er
import pytest

from custom_components.etek_led.engine.virtual.et6220 import MODELS
from tests.support.groups import nested_group

FIRST, SECOND = "light.panel_led_1", "light.panel_led_2"


@pytest.fixture
def et6220():
    return MODELS["TM1638"]()


@pytest.fixture(autouse=True)
async def panel(user, spi, later):
    return await user.add_display(board="led_and_key")


@pytest.fixture
def lit(et6220):
    """Return a function that lists the LEDs that are lit. Each is SEG9 of its own grid."""
    return lambda: [at + 1 for at in range(8) if et6220.on and et6220.ram[2 * at + 1] & 1]


@pytest.fixture
def alert(user):
    async def alert(light=FIRST, **data):
        await user.call("etek_led.show_alert", light, **data)

    return alert


async def test_it_covers_one_that_is_off_and_ends_on_time(user, alert, lit, et6220, clock, later):
    await user.off("light.panel_display")
    await alert(alert_id="door", color="red", brightness=1, duration=10)
    assert (lit(), user.state(FIRST), user.attributes(FIRST)["alerts"]) == ([1], "off", ["door"])
    clock.advance(10.01)  # The event loop has not run.
    assert lit() == []
    await later(10)
    assert (et6220.on, user.attributes(FIRST)["alerts"]) == (False, [])


@pytest.mark.parametrize(
    ("data", "seen"),
    [
        ({"effect": "blink"}, "##..##.."),
        ({"effect": "beacon"}, "#......."),
        ({"effect": "breathe"}, "########"),
        ({"effect": "rainbow", "pixels": 1}, "########"),
        ({"color": "off"}, "........"),
    ],
)
async def test_what_it_shows(user, alert, lit, clock, data, seen):
    await user.on(FIRST)
    await alert(**data)
    clock.advance(0.01)
    for expected in seen:
        assert bool(lit()) == (expected == "#")
        clock.advance(0.25)
    await user.call("etek_led.clear_alert", FIRST)
    assert lit() == [1]


async def test_they_blink_on_through_a_restart_and_a_lost_chip(
    hass, user, alert, lit, et6220, later
):
    group = await nested_group(hass, "group", [FIRST, SECOND], 1)
    await alert(group, alert_id="mail", priority=10)
    await alert(alert_id="door", effect="blink", duration=20)
    await later(0.25)
    await user.restart()
    assert lit() == [1, 2]
    await later(0.5)
    assert lit() == [2]
    et6220.set_power(on=False)
    await later(1)
    await user.call("etek_led.clear_alert", SECOND)
    await user.call("etek_led.show_countdown", "light.panel_led_8", duration=30)
    et6220.set_power(on=True)
    await later(3)
    assert lit() == [8]
    await later(20)
    assert lit() == [1, 8]
    await later(7.1)
    assert lit() == [1]


async def test_a_blink_writes_no_state(hass, alert, later):
    await alert(effect="blink")
    before = hass.states.get(FIRST).last_reported
    await later(3)
    assert hass.states.get(FIRST).last_reported == before


async def test_a_clear_of_the_digits_leaves_them_and_the_button_does_not(user, alert, lit):
    await alert([FIRST, SECOND])
    await user.call("etek_led.clear_alert", "text.panel_text")
    assert lit() == [1, 2]
    await user.call("button.press", "button.panel_dismiss_alerts")
    assert (lit(), user.attributes(FIRST)["alerts"]) == ([], [])


async def test_one_that_is_removed_or_disabled_goes_dark(hass, user, panel, alert, lit, later):
    await alert("all")
    er.async_get(hass).async_update_entity(FIRST, disabled_by=er.RegistryEntryDisabler.USER)
    await user.remove_subentry(panel, panel.subentries[[*panel.subentries][1]].title)
    await later()
    assert lit() == [3, 4, 5, 6, 7, 8]


async def test_what_an_indicator_cannot_do_is_refused(user, alert):
    with pytest.raises(ServiceValidationError, match=r"use etek_led\.show_text"):
        await alert("light.panel_display")
    with pytest.raises(ServiceValidationError, match="no pixel “2”"):
        await alert(pixels=2)
    with pytest.raises(ServiceValidationError, match="no effect"):
        await alert(effect="blonk")
    with pytest.raises(ServiceValidationError, match="does not support"):
        await user.call("etek_led.set_pixels", FIRST, colors="red")
