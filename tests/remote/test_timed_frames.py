"""Frames that are sent ahead, to a device that plays them by its own clock."""

import asyncio
from itertools import pairwise
import random

import pytest

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.firmware import QUEUE_BYTES
from tests.support.frames import FULL, lightness
from tests.support.rules import Watch

from .conftest import BUS, TRIP_S

LIGHT, FRAME_S = "light.chip_rgb_1", 1 / 60
PROBLEM = "binary_sensor.chip_problem"


@pytest.fixture
async def two_rings(user, rings, slow, clock):
    """Return two rings that have been in a rainbow for a while."""
    slow()
    await clock.finish(user.on(rings[:2], effect="rainbow"))
    await clock.flow(1)
    return rings[:2]


@pytest.fixture
def poor(node, clock):
    """Return a function that gives the link a round trip of 100 ± 40 ms, and stalls."""

    def poor(stalls=0, stall_s=0.3):
        dice = random.Random(1)
        node.one_way_s = lambda: dice.uniform(0.030, 0.070)
        for at in range(stalls):
            clock.timeline.at(clock.now() + 1 + 1.37 * at, lambda: node.stall(stall_s))

    return poor


def errors(user):
    entries = user.entries.async_entries("etek_led")
    statuses = [entry.runtime_data.data for entry in entries]
    return sum(status.bus_errors + status.recoveries for status in statuses)


def assert_smooth(times, began, span_s):
    times = [time for time in times if began < time <= began + span_s]
    assert len(times) == pytest.approx(60 * span_s, abs=2)
    assert max(b - a for a, b in pairwise(times)) < 0.030


async def test_sixty_frames_take_at_most_twenty_calls(user, node, frames, two_rings, clock):
    node.calls.clear()
    began = clock.now()
    await clock.flow(22)  # The device's clock wraps round meanwhile.
    for address in (0x38, 0x39):
        assert_smooth(frames[address], began, 22)
    assert node.calls.total() <= 20 * 22
    assert not errors(user)


async def test_jitter_and_stalls_do_not_show(user, frames, two_rings, poor, clock):
    poor(stalls=7)
    began = clock.now()
    await clock.flow(11)
    for address in (0x38, 0x39):
        assert_smooth(frames[address], began, 11)
    assert not errors(user)


async def test_one_light_outlasts_a_lost_packet(user, chip, frames, poor, clock):
    await user.on(LIGHT, brightness=150)
    await user.on(LIGHT, brightness=255, transition=6)
    await clock.flow(1)
    poor(stalls=1, stall_s=1.5)
    began = clock.now()
    await clock.flow(4)
    assert max(b - a for a, b in pairwise(frames[0x3A]) if a > began) < 0.05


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


async def test_after_the_queue_has_run_dry_a_fade_is_where_it_would_have_been(
    user, node, rings, frames, slow, timed, clock
):
    slow()
    began = clock.now()
    await timed(user.on(rings, transition=8))
    await clock.flow(2)
    node.stall(2.5)
    node.calls.clear()
    await clock.flow(2.4)
    assert clock.now() - frames[0x38][-1] > 0.3
    assert node.calls.total() <= 3 + 2  # What may be under way, and two probes.
    await clock.flow(0.2)
    shown = lightness(node.bus.chips[0x38].currents_ma()[0])
    assert (shown, errors(user)) == (pytest.approx((clock.now() - began) / 8 * 100, abs=0.6), 0)


@pytest.mark.parametrize("rate", [0.99992, 1.00008])
async def test_a_joined_light_is_in_step_with_a_local_chip(
    user, new_node, i2c_dev, clock, rate, monkeypatch
):
    near, far, dice = (
        VirtualET6038(6000, clock.now),
        VirtualET6038(6000, clock.now),
        random.Random(1),
    )
    i2c_dev.plug(1, {0x3A: near})
    node = await new_node(chips={0x3A: far}).add()
    node.clock_rate, node.one_way_s = rate, lambda: dice.uniform(0.030, 0.070)
    await user.add_chip(name="Near", layout="ring")
    await clock.finish(user.add_chip(bus=BUS, name="Far", layout="ring"))
    await user.join("Both", sorted(user.hass.states.async_entity_ids("light")))
    await clock.flow(300)  # The clocks drift apart by more than a frame.
    await clock.finish(user.on("light.both", transition=2))
    await clock.flow(0.5)
    for _ in range(50):
        await clock.flow(0.023)
        levels = [lightness(chip.currents_ma()[0]) for chip in (near, far)]
        assert abs(levels[0] - levels[1]) / 100 * 2 <= FRAME_S + 0.004


async def test_the_queue_is_never_overfilled_and_a_latecomer_gets_its_share(
    user, node, rings, frames, slow, timed, clock
):
    slow()
    await timed(user.on(rings[0], effect="rainbow"))
    await clock.flow(2)
    assert QUEUE_BYTES / 2 < node.i2c.queued_bytes < QUEUE_BYTES
    await timed(user.on(rings[1:3], effect="rainbow"))
    began = clock.now() + FRAME_S
    await clock.flow(3)
    for address in (0x38, 0x39, 0x3A):
        assert_smooth(frames[address], began, 2.9)
    assert not errors(user)


async def test_a_slow_bus_gets_fewer_frames_and_is_not_left_behind(
    user, node, rings, slow, timed, clock
):
    slow()
    node.hertz = 50_000
    await clock.flow(6)
    await timed(user.on(rings, effect="rainbow"))
    await clock.flow(2)
    busy_us = node.i2c.busy_us
    await clock.flow(6)
    assert 0.6 < (node.i2c.busy_us - busy_us) / 6e6 < 0.85
    assert node.i2c.millis() - node.i2c.due_ms < 100
    assert await timed(user.off(rings[0])) < TRIP_S + 0.1
    assert not errors(user)


async def test_the_last_frame_of_a_fade_is_sent_again_if_it_fails(
    user, node, chip, et6038, slow, timed, clock
):
    slow()
    await timed(user.on(LIGHT, transition=1))
    await clock.flow(0.9)
    assert not node.under_way
    node.bus.failures = 1
    await clock.flow(0.4)
    assert (et6038.currents_ma()[0], errors(user)) == (pytest.approx(FULL), 1)


@pytest.mark.parametrize("address", ["0x3A", "0x23"])
async def test_a_chip_that_lost_power_in_mid_effect_comes_back(
    user, node, poor, timed, clock, address
):
    await user.add_chip(address, BUS)
    await user.on("light.chip_rgb_2", rgb_color=[255, 0, 0])
    await user.on(LIGHT, effect="colorloop")
    leds = node.bus.chips[int(address, 16)]
    lit = leds.currents_ma()[3:6]
    poor()
    await clock.flow(1)
    leds.set_power(on=False)
    leds.set_power(on=True)
    await clock.flow(6.5)
    assert leds.currents_ma()[3:6] == lit
    assert any(leds.currents_ma()[:3])


async def test_polls_of_a_write_only_chip_do_not_empty_its_queue(user, node, poor, clock):
    await user.add_chip("0x23", BUS)
    await user.on(LIGHT, effect="colorloop")
    poor()
    await clock.flow(1)
    for _ in range(200):
        await clock.flow(0.03)
        assert node.i2c.queues[0x23][-1][0] - node.i2c.millis() > 1500


async def test_polls_raise_no_false_alarm_under_effects(user, node, chip, et6038, poor, clock):
    await user.on([f"light.chip_rgb_{at}" for at in range(1, 7)], effect="blink")
    await user.on("light.chip_rgb_12")
    et6038.faults = {35: "open"}
    poor(stalls=20, stall_s=0.6)
    for _ in range(6):
        await clock.flow(5)
        assert user.attributes(PROBLEM)["open_outputs"] in ([], [35])
    assert (user.attributes(PROBLEM)["open_outputs"], errors(user)) == ([35], 0)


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


async def test_the_card_shows_the_present_and_not_what_is_sent_ahead(
    user, chip, et6038, slow, timed, clock, hass, hass_ws_client
):
    slow()
    await timed(user.on(LIGHT, transition=2))
    await clock.flow(1)
    client = await hass_ws_client(hass)
    await client.send_json_auto_id({"type": "etek_led/subscribe", "entry_id": chip.entry_id})
    assert (await client.receive_json())["success"]
    level = (await client.receive_json())["event"]["frame"]["levels"][0]
    assert level == pytest.approx(et6038.currents_ma()[0] / FULL, abs=0.02)


async def test_a_stop_leaves_nothing_playing(user, node, two_rings, timed, clock):
    await timed(user.stop())
    node.bus.calls.clear()
    await clock.flow(3)
    assert node.bus.calls == []
