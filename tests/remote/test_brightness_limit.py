"""The brightness limit of a chip on an ESPHome device."""

import asyncio
import random

import pytest

from tests.lights.test_brightness_limit import limit
from tests.support.frames import FULL
from tests.support.rules import Watch

from .conftest import BUS, any_firmware, errors


@pytest.mark.parametrize(("address", "full_ma"), [(0x3A, FULL), (0x23, 12.625)])
async def test_it_cuts_in_and_no_older_frame_follows(
    user, node, slow, timed, clock, address, full_ma
):
    entry, leds = await user.add_chip(hex(address), BUS, layout="ring"), node.bus.chips[address]
    await user.on("all", effect="rainbow")
    slow()
    await clock.flow(0.5)
    await timed(limit(user, 10))
    watch = Watch(node.bus, leds)
    await clock.flow(2.2)
    assert leds.currents_ma() != watch.before
    await timed(user.reload(entry))
    await clock.flow(0.2)
    assert (max(watch.highest), errors(user)) == (pytest.approx(full_ma / 10), 0)


@any_firmware
async def test_no_change_overshoots_on_a_poor_link(user, node, chip, et6038, poor, clock):
    await user.on("light.chip_rgb_12")
    await user.on(["light.chip_rgb_1", "light.chip_rgb_2"], effect="colorloop")
    watch, spikes = Watch(node.bus, et6038), []

    def between_transfers(*_):
        try:
            watch.assert_no_spike()
            watch.assert_within(20)
            assert watch.lowest[35]
        except AssertionError as spike:
            spikes.append(spike)
        watch.restart()

    node.bus.before_transfer, dice, actions = between_transfers, random.Random(1), []
    poor(stalls=1)
    for percent in (15, 14, 100, 1, 40, 3, 100, 14, 15, 10):
        actions.append(asyncio.ensure_future(limit(user, percent)))
        if dice.random() < 0.5:
            look = {"brightness": dice.randint(1, 255), "transition": dice.choice([0, 0.3])}
            actions.append(asyncio.ensure_future(user.on("light.chip_rgb_3", **look)))
        await clock.flow(dice.choice([0.01, 0.2, 0.6]))
    await clock.flow(1)
    await asyncio.gather(*actions)
    assert (spikes, errors(user)) == ([], 0)
    assert et6038.currents_ma()[35] == pytest.approx(FULL / 10)
