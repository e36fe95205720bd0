"""Frames that are sent ahead, to a device that plays them by its own clock."""

from itertools import pairwise
import random

import pytest

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.firmware import QUEUE_BYTES
from tests.support.frames import FULL, lightness

from .conftest import BUS, TRIP_S, assert_smooth, errors

LIGHT, FRAME_S = "light.chip_rgb_1", 1 / 60
PROBLEM = "binary_sensor.chip_problem"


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
    assert node.calls.total() <= 3 + 3  # What may be under way, and the probes.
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


@pytest.mark.parametrize(("count", "lasts_s"), [(1, 1.85), (2, 0.95), (4, 0.42)])
async def test_the_queue_lasts_as_long_as_the_manual_says(
    user, node, rings, slow, timed, clock, count, lasts_s
):
    slow()
    await timed(user.on(rings[:count], effect="rainbow"))
    await clock.flow(1.5)
    leads_s = []
    for _ in range(50):
        await clock.flow(0.013)
        leads_s.append((node.i2c.queues[0x38][-1][0] - node.i2c.millis()) / 1000)
    assert min(leads_s) > lasts_s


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


@pytest.mark.parametrize("lag_s", [0.085, 0.105, 0.125, 0.145])
async def test_a_clock_is_not_learned_from_one_stalled_status(
    node, two_rings, frames, clock, lag_s
):
    node.restart()
    answers = []
    node.garble = lambda answer: answers.append(answer) or answer
    await clock.flow(lag_s)
    node.stall(1.5)
    await clock.flow(2.5)
    began = clock.now()
    await clock.flow(2)
    assert_smooth(frames[0x38], began, 2)
    assert ";10:" not in "".join(answers)


async def test_a_poll_in_a_short_fade_mends_a_write_only_chip(user, et6034a, node, clock):
    await user.add_chip("0x23", BUS)
    await user.on(LIGHT)
    et6034a.set_power(on=False)
    et6034a.set_power(on=True)
    await clock.flow(4.1)
    await user.on("light.chip_rgb_2", transition=1.5)
    await clock.flow(2)
    assert all(et6034a.currents_ma()[:6])


async def test_a_check_that_outlasts_a_poll_still_finds_a_short(user, chip, et6038, slow, clock):
    await user.on(LIGHT)
    slow(1)
    et6038.faults = {2: "short"}
    await clock.flow(40)
    assert user.attributes(PROBLEM)["shorted_outputs"] == [2]
