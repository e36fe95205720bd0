"""Messages on a display: their IDs and priorities, and the notify entity."""

from datetime import timedelta

from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import ServiceValidationError
from homeassistant.util import dt as dt_util
import pytest

from tests.support.digits import reading
from tests.support.registries import device_of

TEXT, LIGHT = "text.panel_text", "light.panel_display"


@pytest.fixture
async def say(user, later, display):
    await user.write("0")

    async def say(text, **data):
        await user.call("etek_led.show_text", TEXT, text=text, **data)

    return say


async def test_a_lower_one_returns_when_a_higher_one_ends(user, say, et6220, later):
    await say("1", alert_id="bins", priority=10)
    await say("2", alert_id="door")
    await say("3", alert_id="leak", priority=90, duration=60)
    await say("22", alert_id="door")
    assert [user.attributes(one)["alerts"] for one in (TEXT, LIGHT)] == [
        ["leak", "door", "bins"]
    ] * 2
    assert (reading(et6220), user.state(TEXT)) == ("3   ", "0")
    await later(60)
    assert (reading(et6220), user.attributes(TEXT)["alerts"]) == ("22  ", ["door", "bins"])
    await user.call("etek_led.clear_alert", TEXT, alert_id="door")
    await user.call("select.select_option", "select.panel_content", option="text")
    await user.write("4")
    await later(600)
    assert reading(et6220) == "1   "
    await user.call("etek_led.clear_alert", TEXT)
    assert reading(et6220) == "4   "


async def test_one_without_an_id_passes_over_its_equals(user, say, et6220, later):
    await say("1", alert_id="door")
    await say("2", duration=60)
    await say("3")
    assert (reading(et6220), user.attributes(TEXT)["alerts"]) == ("3   ", ["door"])
    await later(5)
    assert reading(et6220) == "1   "
    await say("4", priority=49)
    assert reading(et6220) == "1   "
    await say("5")
    await user.restart()
    assert reading(et6220) == "1   "


async def test_one_without_an_id_writes_no_file(hass_storage, say, display, later):
    await say("1", alert_id="door")
    await later(10)
    del hass_storage[f"etek_led.{display.entry_id}"]
    await say("2")
    for _ in range(2):
        await later(10)
    assert f"etek_led.{display.entry_id}" not in hass_storage


@pytest.mark.parametrize("has_battery", [True, False])
async def test_they_outlast_a_restart_and_end_on_time(
    user, say, et6220, later, clock, freezer, has_battery
):
    await say("1", alert_id="door")
    await say("2", alert_id="oven", duration=100)
    seen, receive = set(), et6220.receive
    et6220.receive = lambda byte: (receive(byte), seen.add(reading(et6220)))

    def down():
        clock.time += 60
        freezer.tick(60 * has_battery)

    await user.restart(down)
    freezer.move_to(dt_util.utcnow() + timedelta(seconds=0 if has_battery else 60))
    await later(39)
    assert seen == {"2   "}
    await later(1.1)
    assert reading(et6220) == "1   "


@pytest.mark.parametrize("at_start", [False, True])
async def test_a_display_that_is_away_comes_back_with_the_latest(
    hass, user, say, display, et6220, later, at_start
):
    await say("1", alert_id="old", priority=90)
    et6220.set_power(on=False)
    await (user.restart() if at_start else later(1))
    assert (display.state is ConfigEntryState.SETUP_RETRY, user.state(TEXT)) == (
        at_start,
        "unavailable",
    )
    await user.call("etek_led.clear_alert", "all", alert_id="old")
    await say("2", alert_id="new")
    et6220.set_power(on=True)
    await later(9)
    await hass.async_block_till_done(wait_background_tasks=True)
    assert (reading(et6220), user.attributes(TEXT)["alerts"]) == ("2   ", ["new"])


async def test_one_waits_while_the_display_is_off(user, say, et6220):
    await user.off(LIGHT)
    await say("1", alert_id="door")
    assert not et6220.on
    await user.on(LIGHT)
    assert reading(et6220) == "1   "


async def test_any_way_to_end_one(hass, user, say, display, et6220):
    for action, target in (
        ("etek_led.clear_alert", {"entity_id": LIGHT}),
        ("etek_led.clear_alert", {"device_id": device_of(hass, display)}),
        ("button.press", {"entity_id": "button.panel_dismiss_alerts"}),
    ):
        await say("1", alert_id="door")
        await say("2", duration=60)
        await user.call(action, **target)
        assert (reading(et6220), user.attributes(TEXT)["alerts"]) == ("0   ", [])


async def test_limits(say, et6220):
    with pytest.raises(ServiceValidationError, match="longer than 255"):
        await say("1" * 256, alert_id="door")
    for number in range(32):
        await say(number, alert_id=number)
    with pytest.raises(ServiceValidationError, match="has 32 alerts already"):
        await say("1", alert_id="door")
    await say("HELP")
    assert reading(et6220) == "HELP"


async def test_a_notification_is_shown_for_a_while(user, say, et6220, later):
    await user.call("notify.send_message", "notify.panel", message="HELP", title="Hall")
    assert reading(et6220) == "HELP"
    with pytest.raises(ServiceValidationError, match="message: That is longer than 255"):
        await user.call("notify.send_message", "notify.panel", message="1" * 256)
    await later(5)
    assert reading(et6220) == "0   "


@pytest.mark.parametrize("blinks", [True, False])
async def test_the_clocks_colon(user, say, display, et6220, later, blinks):
    """It is 07:00 and 0.6 s. Without a colon's LED, the dot stands in."""
    await user.set_options(display, blink_colon=blinks)
    await user.call("select.select_option", "select.panel_content", option="clock")
    seen = []
    for _ in range(4):
        seen.append(reading(et6220))
        await later(0.5)
    assert seen == ["0700" if blinks else "07.00", "07.00"] * 2
    await say("1:23")
    for _ in range(2):
        assert "1.23" in reading(et6220)
        await later(0.5)
