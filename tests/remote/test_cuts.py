"""Commands, jobs and stops, which cut into the frames that a device has queued."""

import asyncio
import random
import threading

import pytest

from tests.support.frames import FULL
from tests.support.rules import Watch

from .conftest import TRIP_S, assert_smooth, errors

LIGHT = "light.chip_rgb_1"
PROBLEM = "binary_sensor.chip_problem"


@pytest.mark.parametrize("lag_s", [0.01 * step for step in range(9)])
async def test_a_command_cuts_in_at_once_and_nothing_older_follows(
    user, node, two_rings, timed, clock, lag_s
):
    await clock.flow(lag_s)
    took_s = await timed(user.on(two_rings[0], effect="off", rgb_color=[255, 0, 0]))
    assert took_s == pytest.approx(TRIP_S, abs=0.0011)
    watch = Watch(node.bus, node.bus.chips[0x38])
    await clock.flow(2.5)
    assert watch.before == pytest.approx([FULL, 0, 0] * 12)
    watch.assert_still()


async def test_a_light_that_has_come_to_rest_takes_the_fewest_bytes_again(
    user, node, chip, slow, timed, clock
):
    slow()
    await timed(user.on(LIGHT, rgb_color=[255, 0, 255], transition=0.5))
    await clock.flow(1)
    node.bus.calls.clear()
    node.calls.clear()
    await timed(user.off(LIGHT))
    await clock.flow(3)
    assert (node.bus.writes(), node.calls.total()) == ([[bytes.fromhex("10 00 00 00")]], 1)


@pytest.mark.parametrize("seed", range(3))
async def test_no_cut_and_no_dry_queue_overshoots_or_disturbs_a_neighbor(
    user, node, chip, et6038, poor, clock, seed
):
    await user.on("light.chip_rgb_12", rgb_color=[200, 150, 100])
    await user.on([f"light.chip_rgb_{at}" for at in range(2, 12)], effect="colorloop")
    neighbor, watch, spikes = Watch(node.bus, et6038), Watch(node.bus, et6038), []

    def between_transfers(*_):
        try:
            watch.assert_no_spike()
            watch.assert_within(20)
        except AssertionError as spike:
            spikes.append(spike)
        watch.restart()

    node.bus.before_transfer, dice, actions = between_transfers, random.Random(seed), []
    poor()
    for _ in range(25):
        look = {"effect": dice.choice(["off", "breathe", "candle", "colorloop"])}
        look |= {"brightness": dice.randint(150, 255), "transition": dice.choice([0, 0, 0.3])}
        light = f"light.chip_rgb_{dice.randint(1, 11)}"
        actions.append(asyncio.ensure_future(user.on(light, **look)))
        if dice.random() < 0.3:
            node.stall(dice.choice([0.3, 0.9]))
        await clock.flow(dice.choice([0.01, 0.1, 0.4, 1]))
    await clock.flow(1.5)
    await asyncio.gather(*actions)
    assert (spikes, errors(user)) == ([], 0)
    neighbor.assert_still(slice(33, 36))


async def test_a_poll_that_fails_after_a_command_does_not_go_back_before_it(
    user, node, chip, slow, clock, caplog
):
    await user.on(LIGHT, effect="breathe")
    slow(0.1)
    await clock.flow(5.01)
    node.bus.failures = 1
    await clock.finish(user.on(LIGHT, effect="colorloop", transition=0))
    assert (user.state(LIGHT), errors(user)) == ("on", 1)
    assert "Unexpected error" not in caplog.text


async def test_a_self_test_has_the_chip_to_itself(user, node, chip, et6038, slow, timed, clock):
    await user.on("all", effect="colorloop")
    et6038.faults = {30: "short"}
    slow()
    await clock.flow(1)
    await timed(user.call("button.press", "button.chip_self_test"))
    found = user.attributes(PROBLEM)
    assert (found["open_outputs"], found["shorted_outputs"]) == ([], [30])
    await clock.flow(0.5)
    assert node.i2c.queues[0x3A]


async def test_a_command_in_a_stall_does_not_take_another_light_back(
    user, node, chip, et6038, slow, timed, clock
):
    await user.on(LIGHT)
    slow(0.1)
    await timed(user.off(LIGHT, transition=1.5))
    await clock.flow(0.1)
    node.stall(2)
    await clock.flow(0.6)
    action = asyncio.ensure_future(user.on("light.chip_rgb_2"))
    await clock.flow(1.35)
    watch = Watch(node.bus, et6038)
    await timed(action)
    assert watch.highest[0] == watch.before[0]


async def test_a_command_takes_one_trip_on_a_very_slow_link(user, two_rings, slow, timed, clock):
    slow(0.8)
    await clock.flow(6)
    for step in range(6):
        await clock.flow(1 + 0.13 * step)
        assert await timed(user.on(two_rings[0], brightness=100 + step)) < 0.8 + 0.05


async def test_commands_to_one_chip_leave_another_its_lead(
    user, node, two_rings, frames, slow, clock
):
    slow(0.1)
    began, actions = clock.now(), []
    for step in range(70):
        actions.append(asyncio.ensure_future(user.on(two_rings[0], brightness=100 + step)))
        if step == 55:
            node.stall(0.3)
        await clock.flow(0.05)
    await clock.flow(0.5)
    await asyncio.gather(*actions)
    assert_smooth(frames[0x39], began, 4)


async def test_a_thread_that_is_late_builds_on_the_frame_that_the_device_played(
    user, chip, et6038, slow, timed, clock, monkeypatch
):
    """While the thread is held up, a flash ends, and a poll's status and a command come."""
    slow()
    poll_at = clock.now() + 5
    await clock.flow(5 - 0.745)
    await timed(user.on(LIGHT, flash="short"))
    await clock.flow(poll_at + 0.001 - clock.now())
    held, released, wait = threading.Event(), threading.Event(), clock.wait
    with monkeypatch.context() as patch:
        patch.setattr(clock, "wait", lambda *until: (wait(*until), held.set(), released.wait(5)))
        chip.runtime_data.worker.wake()
        await clock.flow(0)
    chip.runtime_data.worker.wake()
    assert held.wait(5)
    action = None
    for step in range(200):
        clock.time += 0.001 * (step < 30)
        clock.timeline.run()
        action = asyncio.ensure_future(user.on(LIGHT)) if step == 100 else action
        await asyncio.sleep(0)
    released.set()
    await timed(action)
    await clock.flow(0.1)
    assert et6038.currents_ma()[0] == pytest.approx(FULL)


async def test_a_stop_leaves_nothing_playing(user, node, two_rings, timed, clock):
    await timed(user.stop())
    node.bus.calls.clear()
    await clock.flow(3)
    assert node.bus.calls == []
