"""Frames that are made ahead are those that would have been made on time."""

from itertools import pairwise
import random

import pytest

from custom_components.etek_led.engine.chips import ET6034A, ET6038
from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6034A, VirtualET6038
from tests.support.frames import encodings
from tests.support.rules import Watch

MOVING = ["rainbow", "candle", "comet", "breathe", "blink", "sunrise", "off"]


def any_action(dice):
    color, span_s = [dice.randrange(256) for _ in range(3)], dice.choice([0, 0.3, 0.7, 2])
    return dice.choice(
        [
            ("light.turn_on", {"effect": dice.choice(MOVING), "transition": span_s}),
            ("light.turn_on", {"effect": "rainbow"}),
            ("light.turn_on", {"rgb_color": color, "transition": span_s}),
            ("light.turn_on", {"brightness": dice.randint(1, 255), "transition": span_s}),
            ("light.turn_on", {"flash": "short"}),
            ("light.turn_off", {"transition": span_s}),
            ("etek_led.show_alert", {"color": color, "effect": "breathe", "duration": 0.61}),
        ]
    )


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("model", [ET6038, ET6034A])
async def test_a_chip_shows_what_its_twin_shows_without_looking_ahead(
    user, i2c_dev, clock, monkeypatch, model, seed
):
    addresses, dice = list(model.straps)[:2], random.Random(seed)
    one, twin = (VirtualET6038(6000) if model is ET6038 else VirtualET6034A(1240) for _ in range(2))
    bus = i2c_dev.plug(1, dict(zip(addresses, (one, twin), strict=True)))
    for address, name in zip(addresses, "ab", strict=True):
        entry = await user.add_chip(hex(address), name=name)
    monkeypatch.setattr(entry.runtime_data.runner, "look_ahead", lambda *_: None)
    await user.on("all", effect="candle")
    made = encodings(monkeypatch, clock, model)
    for step in range(60):
        action, data = any_action(dice)
        number = dice.randint(1, 2)
        await user.call(action, [f"light.{name}_rgb_{number}" for name in "ab"], **data)
        for frame in range(dice.choice([1, 3, 25, 45])):
            bus.failures = dice.random() < 0.01
            clock.advance(1 / 60)
            apart = [abs(a - b) for a, b in zip(one.currents_ma(), twin.currents_ma(), strict=True)]
            # A slow fade sleeps until its next step, and either may wake a frame before the other.
            assert max(apart) < 1.01 * entry.runtime_data.driver.scale.step_ma, (step, frame)
    moments = [len({at for address, at in made if address == wanted}) for wanted in addresses]
    assert moments[0] < moments[1] / 2


async def test_few_frames_are_made_in_vain_under_a_slider(user, chip, bus, clock, monkeypatch):
    await user.on("light.chip_rgb_1", effect="colorloop")
    clock.advance(2)
    made = encodings(monkeypatch, clock, ET6038)
    for brightness in range(100, 140):
        await user.on("light.chip_rgb_2", brightness=brightness)
        clock.advance(0.1)
    drawn = 40 + 4 * 60
    assert drawn <= len(made) <= 2 * drawn


async def test_a_slow_computer_keeps_its_frames_even(user, bus, clock, monkeypatch):
    await user.add_chip(layout="ring")
    await user.on("all", effect="rainbow")
    made, sent = encodings(monkeypatch, clock, ET6038, span_s=0.0015), []
    bus.before_transfer = lambda *_: sent.append(clock.now())
    clock.advance(3)
    assert 179 <= len(sent) <= len(made) <= 185
    assert max(after - before for before, after in pairwise(sent)) < 1 / 60 + 0.002


async def test_a_job_leaves_the_present_frame_on_the_chip(user, bare_chip, bus, et6038, clock):
    await user.add_light(bare_chip, outputs="1-3")
    await user.on("light.lamp", effect="breathe")
    clock.advance(2.5)
    clock.time += 1 / 60  # The next frame is due as the job arrives.
    before, watch = et6038.currents_ma()[0], Watch(bus, et6038)
    coordinator = bare_chip.runtime_data
    await coordinator.async_run(lambda: coordinator.runner.find_fitted([10]))
    assert [watch.lowest[0], watch.highest[0]] == pytest.approx([before] * 2, abs=1)
