"""A backlogged device drops an answer and keeps the connection. That must hardly be noticed."""

from itertools import pairwise
import random

from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError
import pytest

from tests.support.digits import reading
from tests.support.frames import FULL
from tests.support.keys import PRESS
from tests.support.node import FIRMWARE
from tests.support.rules import Watch

from .conftest import BUS

LIGHT = "light.chip_rgb_1"

pytestmark = pytest.mark.parametrize("firmware", FIRMWARE)


@pytest.fixture
def unavailable(hass, chip, display):
    """Return the entities that become unavailable."""
    found = []

    @callback
    def note(event):
        if (new := event.data["new_state"]) and new.state == "unavailable":
            found.append(new.entity_id)

    hass.bus.async_listen(EVENT_STATE_CHANGED, note)
    return found


@pytest.mark.parametrize("trip_s", [0.002, 0.02, 0.14])
async def test_of_a_command(user, node, chip, et6038, et6220, unavailable, slow, timed, trip_s):
    slow(trip_s)
    await timed(user.off(LIGHT))
    node.bus.calls.clear()
    node.drop_answers(action="i2c")
    assert await timed(user.on(LIGHT, rgb_color=[255, 0, 0])) < 1
    assert node.bus.writes() == [[b"\x10\xff"], [b"\0"]]
    node.drop_answers(action="display")
    assert await timed(user.write("HELP")) < 1
    assert (reading(et6220), unavailable, chip.runtime_data.data.bus_errors) == ("HELP", [], 0)


async def test_in_mid_effect(user, node, chip, frames, unavailable, slow, clock):
    for at in range(1, 7):
        await user.on(f"light.chip_rgb_{at}", effect=("colorloop", "breathe")[at % 2])
    slow()
    await clock.flow(1)
    frames[0x3A].clear()
    node.drop_answers(action="i2c")
    await clock.flow(4)
    assert max(b - a for a, b in pairwise(frames[0x3A])) < 0.05
    assert (unavailable, chip.runtime_data.data.bus_errors) == ([], 0)


async def test_of_every_call_under_way_and_of_the_probe(user, node, unavailable, slow, clock):
    await user.on(LIGHT, effect="colorloop")
    slow()
    ends = clock.now() + 1.5
    node.drops = lambda _: clock.now() < ends
    await clock.flow(8)
    assert unavailable == []


@pytest.mark.parametrize("skipped", range(7))
async def test_of_any_call_of_a_poll(user, node, chip, et6038, unavailable, slow, clock, skipped):
    await user.on(LIGHT)
    et6038.faults, watch = {2: "open"}, Watch(node.bus, et6038)
    slow()
    turns = iter(range(100))
    node.drops = lambda action: "i2c" in action and next(turns) == skipped
    await clock.flow(11)
    watch.assert_still()
    assert user.attributes("binary_sensor.chip_problem")["open_outputs"] == [2]
    assert (unavailable, chip.runtime_data.data.bus_errors) == ([], 0)


@pytest.mark.parametrize("into_wait_s", [0, 0.2, 0.5])
async def test_of_a_key_press(node, et6220, events, unavailable, slow, clock, into_wait_s):
    slow()
    await clock.flow(0.7 + into_wait_s)
    node.drop_answers(action="keys")
    et6220.keys = {3}
    await clock.flow(0.06)
    et6220.keys = set()
    await clock.flow(0.9)
    assert events[3][:2] == PRESS
    await clock.flow(5)
    assert (events[3], unavailable) == ([*PRESS, "single_press"], [])


async def test_of_one_in_twenty_key_calls(node, et6220, events, unavailable, clock):
    dice = random.Random(1)
    node.one_way_s, node.drops = lambda: dice.uniform(0.03, 0.07), lambda _: dice.random() < 0.05
    for _ in range(20):
        if dice.random() < 0.3:
            node.stall(0.3)
        await clock.flow(dice.uniform(0.1, 0.3))
        et6220.keys = {3}
        await clock.flow(0.08)
        et6220.keys = set()
        await clock.flow(1)
    await clock.flow(3)
    assert (events[3], unavailable) == ([*PRESS, "single_press"] * 20, [])


async def test_a_command_does_not_wait_behind_a_probe(user, node, chip, slow, timed, clock):
    await user.on(LIGHT, effect="colorloop")
    slow()
    await clock.flow(1)
    ends = clock.now() + 0.5
    node.drops = lambda _: clock.now() < ends
    await clock.flow(0.6)
    assert await timed(user.on("light.chip_rgb_2")) < 1


@pytest.mark.parametrize("skipped", range(6))
async def test_of_any_call_of_a_start(user, node, chip, display, slow, timed, skipped):
    slow()
    for entry in (chip, display):
        turns = iter(range(100))
        node.drops = lambda _, turns=turns: next(turns) == skipped
        assert await timed(user.reload(entry)) < 1
    assert (user.state(LIGHT), user.state("light.panel_display")) == ("off", "on")


async def test_of_a_scan(user, node, slow, clock):
    slow()
    node.drop_answers()
    dialog = await user.start("scan")
    await clock.finish(dialog.submit(bus=BUS))
    assert dialog.result["step_id"] == "pick"


async def test_a_failure_whose_answer_was_dropped_is_still_mended(
    user, node, chip, et6038, slow, timed
):
    slow()
    node.bus.failures = 1
    node.drop_answers()
    assert await timed(user.on(LIGHT)) < 1
    assert et6038.currents_ma()[0] == pytest.approx(FULL)


async def test_a_device_that_answers_only_probes_is_given_up(user, node, chip, slow, timed):
    slow()
    package, answer = node.i2c, node.i2c.answer

    def answer_probes(request, **values):
        node.drops = lambda _: bool(request)
        return answer(request, **values)

    package.answer = answer_probes
    with pytest.raises(HomeAssistantError, match="has stopped answering"):
        await timed(user.on(LIGHT))
    package.answer = answer
