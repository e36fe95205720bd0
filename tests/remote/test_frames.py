"""Frames over a link that is slow, stalls and fails."""

import asyncio
from itertools import pairwise

from homeassistant.const import MATCH_ALL
from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError
import pytest

from custom_components.etek_led.engine.chips import ET6038
from tests.support.frames import encodings
from tests.support.rules import Watch

from .conftest import BUS, MOST_UNDER_WAY, TRIP_S, any_firmware, old_firmware

LIGHT, FULL_MA = "light.chip_rgb_1", 42.6 * 7 / 16


def luminance(lightness):
    return ((100 * lightness + 16) / 116) ** 3


@any_firmware
async def test_a_light_takes_the_same_bytes_as_a_local_one(user, chip, node, et6038):
    await user.on(LIGHT, rgb_color=[255, 0, 255])
    assert node.bus.writes() == [[bytes.fromhex("10 ff 00 ff")]]
    assert et6038.currents_ma()[:3] == pytest.approx([FULL_MA, 0, FULL_MA])


@any_firmware
async def test_an_action_returns_after_one_round_trip_with_its_frame_there(
    user, chip, et6038, slow, timed
):
    slow()
    assert await timed(user.on(LIGHT)) == pytest.approx(TRIP_S, abs=0.0011)
    assert et6038.currents_ma()[0] == pytest.approx(FULL_MA)


async def test_an_action_does_not_wait_for_a_poll(user, chip, node, et6038, slow, timed, clock):
    await user.on("light.chip_rgb_2")
    slow()
    began = clock.now()
    for poll in range(1, 21):  # Each time a little further into the poll and its fault check.
        await clock.flow(began + 5 * poll + 0.011 * poll - clock.now())
        trip_s = await timed(user.on(LIGHT, rgb_color=[255, 255 * (poll % 2), 0]))
        assert trip_s == pytest.approx(TRIP_S, abs=0.0011)
        assert bool(et6038.currents_ma()[1]) == poll % 2
    assert chip.runtime_data.data.recoveries == 0


@pytest.mark.parametrize("into_poll_s", [0.01, 0.06])
async def test_a_change_and_back_within_a_poll_is_not_taken_for_a_loss(
    user, chip, slow, timed, clock, into_poll_s
):
    await user.on(LIGHT)
    await user.off(LIGHT)
    slow(0.1)
    await clock.flow(5 + into_poll_s)
    await timed(user.on(LIGHT))
    await timed(user.off(LIGHT))
    await clock.flow(0.11)  # Reading the chip anew would hold the next command up.
    assert await timed(user.on(LIGHT)) == pytest.approx(0.1, abs=0.0011)


@pytest.mark.parametrize("into_poll_s", [0.005 + 0.02 * step for step in range(9)])
async def test_a_frame_that_fails_in_a_poll_is_sent_again_before_the_action_returns(
    user, chip, node, et6038, slow, timed, clock, into_poll_s
):
    await user.on("light.chip_rgb_2")
    slow()
    await clock.flow(5 + into_poll_s)

    def fail_once(_address, messages):
        if messages[0][0] == 0x10:
            node.bus.failures, node.bus.before_transfer = 1, None

    node.bus.before_transfer = fail_once
    assert await timed(user.on(LIGHT)) < 1
    assert et6038.currents_ma()[0] == pytest.approx(FULL_MA)
    assert chip.runtime_data.data.bus_errors == 1


async def test_a_self_test_waits_for_the_check_under_way(user, chip, et6038, slow, timed, clock):
    await user.on(LIGHT)
    et6038.faults = {30: "open"}
    slow()
    await clock.flow(5.09)
    await timed(user.call("button.press", "button.chip_self_test"))
    assert user.attributes("binary_sensor.chip_problem")["open_outputs"] == [30]


@any_firmware
async def test_an_action_does_not_queue_behind_frames(user, rings, slow, timed, clock):
    await user.on(rings[1:], effect="rainbow")
    slow(0.080)
    await clock.flow(0.5)
    assert await timed(user.on(rings[0])) == pytest.approx(0.080, abs=0.0011)


@any_firmware
async def test_four_chips_keep_their_rate_through_polls(user, node, rings, frames, slow, clock):
    await user.on(rings, effect="rainbow")
    slow()
    await clock.flow(1)
    node.calls.clear()
    began = clock.now()
    await clock.flow(10)
    for times in frames.values():
        times = [time for time in times if time > began]  # noqa: PLW2901
        assert 599 <= len(times) <= 601 + 2  # A poll draws a frame too.
        assert max(b - a for a, b in pairwise(times)) < 0.025
    assert node.calls.total() <= 601 + 2 * 4 * 6  # One a frame, and six for each chip's poll.
    assert node.most_under_way <= 4


@any_firmware
async def test_a_long_stall_piles_up_few_calls(user, node, rings, slow, clock):
    await user.on(rings, effect="rainbow")
    slow()
    await clock.flow(1)
    node.stall(60)
    await clock.flow(65)
    assert node.most_under_way <= MOST_UNDER_WAY
    assert {user.state(ring) for ring in rings} == {"on"}


async def test_an_absent_chip_costs_the_others_no_frame(user, node, rings, frames, slow, clock):
    await user.on(rings, effect="rainbow")
    slow(0.040)
    node.bus.chips[0x38].set_power(on=False)
    await clock.flow(3)
    assert [user.state(ring) for ring in rings] == ["unavailable", "on", "on", "on"]
    frames[0x3B].clear()
    await clock.flow(5)
    assert len(frames[0x3B]) >= 299


@old_firmware
async def test_frames_are_evenly_spaced_over_a_long_way(user, rings, frames, slow, clock):
    await user.on(rings, effect="rainbow")
    slow(0.150)
    await clock.flow(2)
    frames[0x3A].clear()
    await clock.flow(2)
    gaps = [b - a for a, b in pairwise(frames[0x3A])]
    assert gaps == pytest.approx([0.050] * 39, abs=0.002)


@old_firmware
async def test_frames_leave_a_slow_bus_time_for_the_devices_own_work(
    user, node, rings, slow, clock
):
    await user.on(rings, effect="rainbow")
    slow(0.004)
    node.hertz = 50_000
    await clock.flow(1)
    node.bus.calls.clear()
    await clock.flow(3)
    bits = sum(11 + 9 * len(message) for messages in node.bus.writes() for message in messages)
    assert 0.6 < bits / 50_000 / 3 < 0.8


@old_firmware
async def test_a_stall_piles_nothing_up_and_replays_nothing(
    user, chip, node, et6038, frames, slow, clock
):
    await user.on(LIGHT, transition=4)
    slow()
    await clock.flow(0.5)
    node.stall(2)
    node.calls.clear()
    frames[0x3A].clear()
    await clock.flow(2 + 1.5 * TRIP_S)
    assert node.calls.total() <= 4
    assert len(frames[0x3A]) <= 5
    assert et6038.currents_ma()[0] == pytest.approx(FULL_MA * luminance(2.5 / 4), rel=0.03)
    assert (user.state(LIGHT), chip.runtime_data.data.bus_errors) == ("on", 0)


@any_firmware
async def test_of_many_commands_in_a_stall_the_newest_wins(user, chip, node, et6038, clock):
    node.stall(1)
    actions = []
    for brightness in range(206, 256):
        actions.append(asyncio.ensure_future(user.on(LIGHT, brightness=brightness)))
        await clock.flow(0.01)
    assert not any(action.done() for action in actions)
    await clock.flow(0.6)
    await asyncio.gather(*actions)
    assert len(node.bus.writes()) == 5
    assert et6038.currents_ma()[0] == pytest.approx(FULL_MA)


@pytest.mark.parametrize("cut_at", [0, 1, 2, 4])
@any_firmware
async def test_frames_behind_a_failed_one_never_reach_the_chip(
    user, chip, node, et6038, slow, clock, cut_at
):
    await user.on(LIGHT, brightness=100)
    slow(0.1)
    node.bus.failures, node.bus.cut_at = 1, cut_at
    node.bus.calls.clear()
    actions = []
    for brightness in (255, 120, 200):  # Each needs another range.
        actions.append(asyncio.ensure_future(user.on(LIGHT, brightness=brightness)))
        await clock.flow(0.01)
    await clock.flow(1)
    await asyncio.gather(*actions)
    _failed, following, *_ = (messages for _, messages in node.bus.calls)
    assert following == [b"\0", 2]
    assert et6038.currents_ma()[0] == pytest.approx(FULL_MA * luminance(200 / 255), rel=0.01)


@any_firmware
async def test_a_frame_that_was_given_up_cannot_run_late(user, chip, node, et6038, timed, clock):
    node.one_way_s = lambda: 8
    with pytest.raises(HomeAssistantError, match="esphome:bridge has stopped answering"):
        await timed(user.on(LIGHT, rgb_color=[255, 0, 0]))
    node.one_way_s = lambda: 0
    node.disconnect()
    node.connect()
    await clock.flow(2.1)
    await user.off(LIGHT)
    watch = Watch(node.bus, et6038)
    await clock.flow(6)
    watch.assert_still()
    assert (user.state(LIGHT), any(et6038.currents_ma())) == ("off", False)


@old_firmware
async def test_a_frame_lost_with_its_connection_is_not_built_upon(user, chip, node, et6038, clock):
    await user.on(LIGHT, effect="colorloop")
    node.i2c.tickets[0x3A] -= 1
    node.bus.calls.clear()
    await clock.flow(0.2)
    assert node.bus.calls[0] == (0x3A, [b"\0", 2])
    assert user.state(LIGHT) == "on"


async def test_a_chip_that_refuses_every_frame_is_given_up(user, node, et6034a, wait):
    await user.add_chip("0x23", BUS)
    et6034a.set_power(on=False)
    with pytest.raises(HomeAssistantError, match="Nothing answers at 0x23 on esphome:bridge"):
        await user.on(LIGHT)
    node.calls.clear()
    await wait(10)
    assert node.calls.total() <= 5 * 3
    et6034a.set_power(on=True)
    await wait(2)
    assert (user.state(LIGHT), et6034a.currents_ma()[0]) == ("on", pytest.approx(12.625))


@any_firmware
async def test_faults_are_found_while_an_effect_runs(user, chip, et6038, slow, timed, clock):
    await user.on(LIGHT)
    await user.on("light.chip_rgb_2", effect="breathe")
    et6038.faults = {2: "open", 30: "short"}
    slow()
    await clock.flow(11)
    problem = "binary_sensor.chip_problem"
    assert user.attributes(problem)["open_outputs"] == [2]
    assert user.attributes(problem)["shorted_outputs"] == []
    await timed(user.call("button.press", "button.chip_self_test"))
    assert user.attributes(problem)["open_outputs"] == [2]
    assert user.attributes(problem)["shorted_outputs"] == [30]


@any_firmware
async def test_a_full_bus_fits_the_firmwares_limits(user, node, rings, clock, et6034a):
    for address in (0x23, 0x25, 0x26, 0x27):
        node.bus.chips[address] = type(et6034a)(1240)
        await user.add_chip(hex(address), BUS, f"Chip {address}", layout="mono")
    node.calls.clear()
    await user.on("all", transition=0.5)
    await clock.flow(0.6)
    for chip in node.bus.chips.values():
        assert len(set(chip.currents_ma())) == 1
        assert chip.currents_ma()[0] > 12
    entries = user.entries.async_entries("etek_led")
    assert not any(entry.runtime_data.data.bus_errors for entry in entries)


async def test_idle_chips_make_few_calls_and_no_event(hass, user, node, chip, display, wait):
    await user.add_chip("0x23", BUS, "Other")
    await user.on(LIGHT)
    await user.call("select.select_option", "select.panel_content", option="clock")
    await wait(11)
    events = []
    hass.bus.async_listen(MATCH_ALL, callback(lambda event: events.append(event)))  # noqa: PLW0108
    node.calls.clear()
    for _ in range(20):
        await wait(1)
    assert 20 < node.calls.total() <= 5 * 20
    assert not events


async def test_the_card_draws_a_remote_chip(hass, user, chip, hass_ws_client):
    await user.on(LIGHT, rgb_color=[0, 255, 0])
    client = await hass_ws_client(hass)
    await client.send_json_auto_id({"type": "etek_led/subscribe", "entry_id": chip.entry_id})
    assert (await client.receive_json())["success"]
    event = (await client.receive_json())["event"]
    assert (event["layout"]["virtual"], event["frame"]["levels"][:3]) == (False, [0, 1, 0])


@any_firmware
async def test_a_slow_link_still_darkens_a_chip_at_stop(user, chip, et6038, slow, timed):
    await user.set_options(chip, at_stop="off")
    await user.on(LIGHT, effect="colorloop")
    slow()
    await timed(user.stop())
    assert not any(et6038.currents_ma())


@old_firmware
async def test_a_slow_link_has_no_frames_made_in_vain(user, node, chip, clock, monkeypatch):
    await user.on("all", effect="colorloop")
    node.one_way_s = lambda: 0.050
    await clock.flow(1)
    made = encodings(monkeypatch, clock, ET6038)
    await clock.flow(2)
    assert 40 <= len(made) <= 2 * 3 / 0.100 + 5  # Three frames a round trip.
