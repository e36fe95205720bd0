"""Alerts cover a light, and put it back."""

from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError, Unauthorized
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
import pytest
import voluptuous as vol

from tests.support.frames import FULL, film
from tests.support.groups import group_of
from tests.support.rules import Watch

LIGHT = "light.chip_rgb_1"
DARK, RED, GREEN, BLUE = ([0, 0, 0], [FULL, 0, 0], [0, FULL, 0], [0, 0, FULL])

pytestmark = pytest.mark.usefixtures("chip")


@pytest.fixture
def shows(et6038):
    return lambda picture: et6038.currents_ma()[:3] == pytest.approx(picture, abs=0.02)


@pytest.fixture
def alert(user):
    async def alert(color="red", light=LIGHT, **data):
        await user.call("etek_led.show_alert", light, color=color, **data)

    return alert


async def test_it_covers_a_light_that_is_off_and_ends_on_time(user, alert, shows, clock, wait):
    await alert(duration=10, alert_id="door")
    assert shows(RED)
    assert (user.state(LIGHT), user.attributes(LIGHT)["alerts"]) == ("off", ["door"])
    clock.advance(9.99)
    assert shows(RED)
    clock.advance(0.02)  # The event loop has not run.
    assert shows(DARK)
    await wait(10)
    assert (user.state(LIGHT), user.attributes(LIGHT)["alerts"]) == ("off", [])


async def test_the_state_changes_underneath(hass, user, alert, bus, shows, clock):
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    await user.on(LIGHT, color_name="lime", brightness=10)
    before = dict(user.attributes(LIGHT))
    await alert(alert_id="door")
    assert user.attributes(LIGHT) == before | {"alerts": ["door"]}
    await user.call("scene.create", scene_id="dim", snapshot_entities=[LIGHT])
    bus.calls.clear()
    await user.off(LIGHT)
    await user.on(LIGHT, color_name="blue", brightness=255, transition=2)
    clock.advance(1)
    assert (bus.calls, user.attributes(LIGHT)["rgb_color"]) == ([], (0, 0, 255))
    await user.call("etek_led.clear_alert", LIGHT)
    assert shows([0, 0, 0.1842 * FULL])  # Half way up, as if nothing had covered it.
    await user.call("scene.turn_on", "scene.dim")
    assert user.attributes(LIGHT) == before


async def test_the_highest_shows_and_the_newest_among_equals(user, alert, shows, clock):
    await alert("red", alert_id="leak", priority=100, duration=1)
    await alert("lime", alert_id="mail")
    await alert("blue", alert_id="door", priority=50)
    await alert("white", alert_id="night", priority=49)
    assert user.attributes(LIGHT)["alerts"] == ["leak", "door", "mail", "night"]
    assert shows(RED)
    clock.advance(1.01)
    assert shows(BLUE)
    await alert("red", alert_id="mail")
    assert shows(RED)
    for alert_id, left in (("unknown", RED), ("mail", BLUE), ("night", BLUE), ("door", DARK)):
        await user.call("etek_led.clear_alert", LIGHT, alert_id=alert_id)
        assert shows(left)


async def test_the_same_id_replaces_the_duration_too(user, alert, shows, wait):
    await alert(alert_id=7, duration=2)
    await alert("blue", alert_id=" 7 ")
    await wait(3)
    assert (shows(BLUE), user.attributes(LIGHT)["alerts"]) == (True, ["7"])


async def test_without_an_id_only_a_repeat_replaces(user, alert, shows, wait):
    for _ in range(40):
        await alert("red")
    await alert("blue", duration=1)
    assert len(user.attributes(LIGHT)["alerts"]) == 2
    await wait(1.1)
    assert shows(RED)


async def test_the_33rd_is_refused(user, alert, shows):
    for number in range(32):
        await alert(alert_id=f"a{number}")
    with pytest.raises(ServiceValidationError, match="“Chip RGB 1” has 32 alerts"):
        await alert("blue", alert_id="one more")
    assert shows(RED)
    await alert("blue", alert_id="a0")
    assert (shows(BLUE), len(user.attributes(LIGHT)["alerts"])) == (True, 32)


async def test_an_effect_and_a_brightness(user, alert, et6038, clock):
    await user.on(LIGHT, effect="colorloop", brightness=3)
    await alert(effect="Blink", brightness=128, duration=2)
    seen = {tuple(round(ma, 1) for ma in frame[:3]) for frame in film(clock, et6038, 1.9)}
    assert seen == {(0, 0, 0), (3.5, 0, 0)}
    assert len({tuple(frame) for frame in film(clock, et6038, 12)[30:]}) > 5


async def test_a_flash_goes_over_it(user, alert, et6038, shows, clock):
    await user.on(LIGHT, color_name="blue", flash="short")
    await alert()
    assert shows(BLUE)
    clock.advance(1.1)
    assert shows(RED)


@pytest.mark.parametrize(
    ("kind", "color", "shares"),
    [
        ("mono", "red", [1]),
        ("mono", 128, [0.2159]),
        ("mono", [0, 0, 0], [0]),
        ("cct", [0, 0, 255], [0.5, 0.5]),
        ("rgbw", "#00f", [0, 0, 1, 0]),
        ("rgbww", False, [0] * 5),
    ],
)
async def test_every_kind_takes_a_color(user, chip, alert, et6038, kind, color, shares):
    await user.remove_subentry(chip, "Chip RGB 2")
    await user.edit_light(chip, "Chip RGB 1", kind=kind, outputs=f"1-{len(shares)}")
    await user.on(LIGHT, brightness=30)
    await alert(color)
    assert et6038.currents_ma()[: len(shares)] == pytest.approx(
        [s * FULL for s in shares], abs=0.02
    )


@pytest.mark.parametrize("duration", [90, "1,5 min", "00:01:30", {"minutes": 1, "seconds": 30}])
async def test_durations_as_people_type_them(alert, shows, clock, duration):
    await alert(duration=duration)
    clock.advance(89.9)
    assert shows(RED)
    clock.advance(0.2)
    assert shows(DARK)


@pytest.mark.parametrize(
    ("data", "why"),
    [
        ({"color": "reed"}, "“reed” is not a color"),
        ({"effect": "disco"}, "no effect “disco”"),
        ({"effect": "countdown"}, "no effect “countdown”"),
        ({"effect": "parts 255 red"}, "no effect “parts 255 red”"),
        ({"effect": "joined blink"}, "no effect “joined blink”"),
        ({"priority": 101}, "0\u2013100"),
        ({"priority": 1.5}, "not a whole number"),
        ({"duration": 0}, "out of range"),
        ({"duration": "nan"}, "not a number"),
        ({"duration": "1:30"}, "could mean 90 s or 5400 s"),
        ({"duration": {"days": 32}}, "out of range"),
        ({"duration": {"weeks": 1}}, "not a number"),
        ({"brightness": 0}, "at least 1"),
        ({"alert_id": " "}, "The ID is empty"),
        ({"alert_id": "x" * 256}, "longer than 255"),
    ],
)
async def test_bad_input_changes_nothing(user, alert, shows, data, why):
    await alert("blue", alert_id="kept")
    with pytest.raises((ServiceValidationError, vol.Invalid), match=why):
        await alert(**{"alert_id": "kept"} | data)
    assert (shows(BLUE), user.attributes(LIGHT)["alerts"]) == (True, ["kept"])


async def test_an_empty_id_does_not_clear_all(user, alert, shows):
    await alert()
    with pytest.raises(vol.Invalid, match="The ID is empty"):
        await user.call("etek_led.clear_alert", LIGHT, alert_id="")
    assert shows(RED)


async def test_it_outlasts_a_reload_and_a_restart(user, chip, bus, et6038, alert, shows, later):
    await user.on(LIGHT, color_name="lime")
    await alert("blue", alert_id="window")
    await alert("red", alert_id="door", duration=60)
    watch = Watch(bus, et6038)
    await later(20)
    await user.reload(chip)
    await later(20)
    await user.restart()
    await later(19.9)
    watch.assert_still()
    assert user.attributes(LIGHT)["alerts"] == ["door", "window"]
    await later(0.2)
    assert (shows(BLUE), user.attributes(LIGHT)["alerts"]) == (True, ["window"])


@pytest.mark.parametrize(("down_s", "left_s"), [(45, 15), (61, 0), (-3600, 60)])
async def test_time_goes_on_while_home_assistant_is_down(
    user,
    alert,
    shows,
    clock,
    freezer,
    later,
    down_s,
    left_s,
):
    await alert(duration=60)
    await user.restart(lambda: freezer.tick(down_s))
    if left_s:
        await later(left_s - 0.1)
        assert shows(RED)
        await later(0.2)
    assert (shows(DARK), user.attributes(LIGHT)["alerts"]) == (True, [])


async def test_a_lost_chip_comes_back_with_the_news(user, et6038, alert, shows, wait, caplog):
    await alert("red", alert_id="window")
    await alert("lime", alert_id="door", duration=7)
    et6038.set_power(on=False)
    await wait(5)
    assert user.state(LIGHT) == "unavailable"
    await user.call("etek_led.clear_alert", LIGHT, alert_id="window")
    await alert("blue", alert_id="mail", priority=1)
    await wait(7)
    et6038.set_power(on=True)
    await wait(2)
    assert (shows(BLUE), user.attributes(LIGHT)["alerts"]) == (True, ["mail"])
    assert "not currently available" not in caplog.text


async def test_a_chip_that_is_absent_at_start_gets_the_news_too(user, et6038, alert, shows, wait):
    await alert("red", alert_id="window")
    await user.restart(lambda: et6038.set_power(on=False))
    await user.call("etek_led.clear_alert", LIGHT, alert_id="window")
    await alert("blue", alert_id="mail", priority=1)
    et6038.set_power(on=True)
    await wait(9)
    assert (shows(BLUE), user.attributes(LIGHT)["alerts"]) == (True, ["mail"])


async def test_a_displays_light_is_told_why_not(alert, display):
    with pytest.raises(ServiceValidationError, match="is for a light on an ET6038"):
        await alert(light="light.panel_display")


async def test_limits_and_the_budget_hold(user, chip, bus, et6038, alert, clock):
    await user.set_options(chip, budget_ma=100, led_current_ma=10)
    watch = Watch(bus, et6038)
    bus.calls.clear()
    await alert("white", "all", effect="heartbeat")
    assert len(bus.calls) == 1
    assert 90 < max(map(sum, film(clock, et6038, 1))) <= 100
    watch.assert_within(10)


async def test_an_edit_keeps_it_and_disabling_ends_it(hass, user, chip, et6038, alert, shows):
    await alert(effect="fire")
    await user.edit_light(chip, "Chip RGB 1", kind="mono", outputs="2")
    assert shows(GREEN)
    er.async_get(hass).async_update_entity(LIGHT, disabled_by=er.RegistryEntryDisabler.USER)
    await hass.async_block_till_done()
    await user.reload(chip)
    assert shows(DARK)


async def test_a_light_group_stands_for_its_members(hass, user, alert, et6038):
    await group_of(hass, [LIGHT, "light.chip_rgb_2"])
    await alert(light="light.all")
    assert et6038.currents_ma()[:7] == pytest.approx([*RED, *RED, 0])


async def test_it_takes_the_right_to_control_the_light(hass, shows, hass_read_only_user):
    context = Context(user_id=hass_read_only_user.id)
    with pytest.raises(Unauthorized):
        await hass.services.async_call(
            "etek_led", "show_alert", {"entity_id": LIGHT}, blocking=True, context=context
        )
    await hass.services.async_call(
        "etek_led", "show_alert", {"entity_id": "all"}, blocking=True, context=context
    )
    assert shows(DARK)
