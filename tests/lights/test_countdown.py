"""Count-downs, on a bar of ten single LEDs."""

from itertools import pairwise

from homeassistant.core import CoreState
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from tests.support.frames import FULL, film

BAR, TIMER = "light.bar", "timer.tea"


@pytest.fixture(autouse=True)
async def bar(hass, user, bare_chip, later):
    await user.add_light(bare_chip, "Bar", kind="mono", outputs="1-10")
    assert await async_setup_component(hass, "timer", {"timer": {"tea": {"duration": 100}}})
    yield bare_chip
    await user.call("timer.cancel", TIMER)


def pixels_lit(currents):
    """Return how many pixels are lit, counting the last by its CIE lightness."""
    shares = [ma / FULL for ma in currents]
    return sum(1.16 * s ** (1 / 3) - 0.16 if s > 0.008856 else s * 9.033 for s in shares)


@pytest.fixture
def lit(et6038):
    return lambda: pytest.approx(pixels_lit(et6038.currents_ma()), abs=0.02)


async def test_it_empties_smoothly_and_writes_no_state(hass, user, et6038, clock, later):
    await user.on(BAR, brightness=1)
    before = et6038.currents_ma()
    await user.call("etek_led.show_countdown", BAR, duration=10)
    assert user.attributes(BAR)["alerts"] == ["countdown"]
    changes = async_capture_events(hass, "state_changed")
    seen = []
    for _ in range(9):
        seen += map(pixels_lit, film(clock, et6038, 1))
        await hass.async_block_till_done()
    assert seen == pytest.approx([10 - frame / 60 for frame in range(1, 541)], abs=0.04)
    assert all(new <= old for old, new in pairwise(seen))
    assert not [event for event in changes if event.data["entity_id"] == BAR]
    clock.advance(1.02)
    assert et6038.currents_ma() == before
    await later(10)
    assert user.attributes(BAR)["alerts"] == []


async def test_a_color_on_a_ring(user, bar, et6038, clock):
    await user.add_light(bar, "Ring", outputs="13-24")
    await user.call("etek_led.show_countdown", "light.ring", duration="1 min", color="blue")
    clock.advance(30)
    assert et6038.currents_ma()[12:24] == pytest.approx([0, 0, FULL] * 2 + [0] * 6, abs=0.02)


async def test_a_slow_one_sleeps_between_its_steps(user, clock):
    await user.call("etek_led.show_countdown", BAR, duration="10 h")
    clock.wakes = 0
    clock.advance(60)
    assert clock.wakes < 200  # Against 3600 frames. Polls and fault checks are among them.


async def test_it_goes_on_under_an_alert_and_over_a_restart(user, freezer, lit, later):
    await user.call("etek_led.show_countdown", BAR, duration=100)
    await user.call("etek_led.show_alert", BAR, duration=20, color="off")
    assert lit() == 0
    await later(25)
    assert lit() == 7.5
    await user.restart(lambda: freezer.tick(30))
    assert lit() == 4.5
    await user.call("number.set_value", "number.bar_effect_speed", value=5)
    await later(10)
    assert lit() == 3.5


async def test_it_follows_a_timer(hass, user, lit, later):
    await user.call("timer.start", TIMER)
    await user.call("etek_led.show_countdown", BAR, timer=TIMER)
    assert (lit(), user.attributes(BAR)["alerts"]) == (10, [TIMER])
    changes = async_capture_events(hass, "state_changed")
    await later(19.4)  # A timer starts from the last whole second, which was 0.6 s ago.
    running = lit()
    assert running.expected == pytest.approx(8, abs=0.06)
    await user.call("timer.pause", TIMER)
    await later(500)
    assert lit() == running.expected
    for action, data, seconds, left in (
        ("start", {}, 40, 4),
        ("change", {"duration": 30}, 0, 7),
        ("change", {"duration": -50}, 10, 1),
        ("start", {"duration": 10}, 5, 5),
    ):
        await user.call(f"timer.{action}", TIMER, **data)
        await later()
        await later(seconds)
        assert lit().expected == pytest.approx(left, abs=0.05), action
    assert not [event for event in changes if event.data["entity_id"] == BAR]
    await later(5.01)
    assert (lit(), user.attributes(BAR)["alerts"]) == (0, [])


async def test_a_timer_may_come_as_a_list_of_one(user, lit):
    await user.call("timer.start", TIMER)
    with pytest.raises(ServiceValidationError, match="not the ID of one entity"):
        await user.call("etek_led.show_countdown", BAR, timer=[TIMER, TIMER])
    await user.call("etek_led.show_countdown", BAR, timer=[TIMER])
    assert (lit(), user.attributes(BAR)["alerts"]) == (10, [TIMER])


@pytest.mark.parametrize("how", ["cancel", "finish", "remove"])
async def test_it_ends_with_its_timer(hass, user, lit, later, how):
    await user.call("timer.start", TIMER)
    await user.call("timer.pause", TIMER)
    await user.call("etek_led.show_countdown", BAR, timer=TIMER, alert_id="tea")
    assert lit() == 10
    if how == "remove":
        hass.states.async_remove(TIMER)
    else:
        await user.call(f"timer.{how}", TIMER)
    await later()
    assert (lit(), user.attributes(BAR)["alerts"]) == (0, [])


@pytest.mark.parametrize(("state", "left"), [("paused", 3), ("idle", 0), (None, 0)])
async def test_a_timer_that_loads_after_the_chip(hass, user, bar, lit, later, state, left):
    timer, paused = "timer.oven", {"duration": "0:01:40", "remaining": "0:00:50"}
    hass.states.async_set(timer, "paused", paused)
    await user.call("etek_led.show_countdown", BAR, timer=timer)
    await hass.config_entries.async_unload(bar.entry_id)
    hass.states.async_remove(timer)
    hass.set_state(CoreState.not_running)
    await hass.config_entries.async_setup(bar.entry_id)
    assert lit() == 5
    if state:
        hass.states.async_set(timer, state, paused | {"remaining": "0:00:30" if left else None})
    hass.set_state(CoreState.running)
    hass.bus.async_fire("homeassistant_started")
    await later()
    assert (lit(), len(user.attributes(BAR)["alerts"])) == (left, bool(left))


@pytest.mark.parametrize(
    ("data", "why"),
    [
        ({}, "either a duration or a timer"),
        ({"duration": 5, "timer": TIMER}, "either a duration or a timer"),
        ({"timer": TIMER}, "timer.tea is not running"),
        ({"timer": "timer.coffee"}, "no timer timer.coffee"),
    ],
)
async def test_what_cannot_be_counted(user, lit, data, why):
    with pytest.raises(ServiceValidationError, match=why):
        await user.call("etek_led.show_countdown", BAR, **data)
    assert lit() == 0
