"""An ET6220 and its keys, over a link that delays and stalls."""

import random

import pytest

from tests.support.digits import reading
from tests.support.keys import HOLD, PRESS

pytestmark = pytest.mark.usefixtures("display")


@pytest.fixture
def play(et6220, clock):
    """Return a function that puts keys down for so many seconds, step by step."""

    async def play(*steps, after_s=1.0):
        for keys, seconds in ((set(), 0.1), *steps, (set(), after_s)):
            et6220.keys = set(keys)
            await clock.flow(seconds)

    return play


@pytest.fixture
def shaky(node):
    dice = random.Random(1)
    node.one_way_s = lambda: dice.uniform(0.005, 0.035) / 2


async def test_text_scrolls_and_dims(user, et6220, wait):
    await user.write("HELP")
    assert reading(et6220) == "HELP"
    await user.on("light.panel_display", brightness=1)
    assert et6220.level == 0
    await user.write("12345")
    seen = set()
    for _ in range(12):
        await wait(0.3)
        seen.add(reading(et6220))
    assert {"1234", "2345"} <= seen


@pytest.mark.parametrize("key", range(1, 7))
async def test_each_key(events, play, key):
    await play(({key}, 0.06))
    assert events == {k: [*PRESS, "single_press"] if k == key else [] for k in events}


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ([({1}, 0.06)], [*PRESS, "single_press"]),
        ([({1}, 0.06), ((), 0.06), ({1}, 0.06)], [*PRESS * 2, ("multi_press", 2)]),
        ([({1}, 0.4), ((), 0.06), ({1}, 0.4)], [*PRESS * 2, ("multi_press", 2)]),
        ([({1}, 0.06), ((), 0.4), ({1}, 0.06)], [*PRESS, "single_press"] * 2),
        ([({1}, 0.55)], [*PRESS, "single_press"]),
        ([({1}, 0.68)], HOLD),
        ([({1}, 0.06), ((), 0.06)] * 10, [*PRESS * 10, ("multi_press", 10)]),
    ],
)
@pytest.mark.parametrize(("starts_s", "stall_s"), [(0, 0), (0, 2), (0.15, 0.3), (0.4, 0.3)])
async def test_a_gesture_is_judged_by_the_devices_clock(
    node, shaky, clock, events, play, steps, expected, starts_s, stall_s
):
    await clock.flow(0.7)  # The device's clock wraps round in mid-gesture.
    clock.timeline.at(clock.now() + starts_s, lambda: node.stall(stall_s))
    await play(*steps, after_s=2.5)
    assert events[1] == expected


async def test_events_come_on_time(node, et6220, clock, events):
    node.one_way_s = lambda: 0.010
    for at in range(20):
        await clock.flow(1 + at * 0.007)
        events[2].clear()
        et6220.keys = {2}
        await clock.flow(0.060 + 0.020)
        assert events[2] == ["press_start"]
        await clock.flow(0.6 + 0.05)
        assert events[2] == HOLD[:2]
        et6220.keys = set()


async def test_a_long_hold_makes_few_calls(node, et6220, clock):
    et6220.keys = set()
    await clock.flow(0.1)
    et6220.keys = {1}
    await clock.flow(1)
    node.calls.clear()
    await clock.flow(10)
    assert node.calls.total() <= 13


async def test_a_lost_connection_ends_a_hold_and_forgets_later_presses(
    user, node, et6220, clock, events, play
):
    await clock.flow(0.1)
    et6220.keys = {5}
    await clock.flow(1)
    node.disconnect()
    await play(({3}, 0.1))
    assert (events[5], user.state("event.panel_key_5")) == (HOLD, "unavailable")
    node.connect()
    await play(after_s=2)
    await play(({4}, 0.1))
    assert (events[3], events[4]) == ([], [*PRESS, "single_press"])


async def test_two_presses_round_a_reboot_are_no_hold(node, et6220, clock, events, play):
    await play(({1}, 0.4), after_s=0)
    et6220.keys = {1}
    node.restart()
    await play(({1}, 0.4))
    assert "long_press_start" not in events[1]


async def test_a_brown_out_is_mended_at_once_and_a_power_cut_is_told(user, et6220, clock, events):
    await user.write("HELP")
    for off_s, state in ((0.05, "on"), (0.5, "unavailable")):
        await clock.flow(0.1)
        et6220.set_power(on=False)
        await clock.flow(off_s)
        assert user.state("light.panel_display") == state
        et6220.set_power(on=True)
        await clock.flow(0.1 if state == "on" else 2)
        assert reading(et6220) == "HELP"
    assert not any(events.values())


async def test_a_silent_device_is_noticed_by_the_keys(user, node, clock):
    await clock.flow(0.5)
    node.stall(6)
    await clock.flow(4.1)
    assert user.state("event.panel_key_1") == "unavailable"
    await clock.flow(4)
    assert user.state("event.panel_key_1") == "unknown"


async def test_keys_that_are_turned_off_are_not_asked_for(user, display, node, et6220, wait):
    await user.set_options(display, keys=False)
    node.restart()
    node.calls.clear()
    await user.write("12")
    await wait(10)
    assert (reading(et6220).strip(), node.calls["etek_keys_v1"]) == ("12", 0)


async def test_a_key_call_that_always_fails_is_not_repeated_without_end(user, node, wait):
    node.keys.take_call = lambda *_: False
    await wait(1.1)
    node.calls.clear()
    await wait(10)
    assert user.state("event.panel_key_1") == "unavailable"
    assert node.calls.total() <= 5 * 3
