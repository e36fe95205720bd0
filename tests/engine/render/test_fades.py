"""Transitions, flashes, dimming and the budget."""

from itertools import pairwise

import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from tests.support.frames import FULL, STEP, film, lightness
from tests.support.rules import Watch

LIGHT = "light.chip_rgb_1"
RED = {"rgb_color": (255, 0, 0)}


async def sweep(user, chip):
    currents = []
    for brightness in range(1, 256):
        await user.on(LIGHT, brightness=brightness, **RED)
        currents.append(chip.currents_ma()[0])
    return currents


async def test_et6038_dims_deeply_without_a_spike(user, chip, bus, et6038):
    currents = await sweep(user, et6038)
    assert currents == sorted(currents)
    assert (currents[0], currents[-1]) == pytest.approx((STEP, FULL))
    assert len({round(current, 6) for current in currents}) >= 230
    watch = Watch(bus, et6038)
    for brightness in [*range(255, 0, -3), *range(1, 256, 3)]:
        await user.on(LIGHT, brightness=brightness)
        watch.assert_no_spike()
        watch.restart()


@pytest.mark.parametrize(("limit_ma", "top_code"), [(12.7, 0x52), (24, 0x7F), (5, 39)])
async def test_et6034a_uses_every_code(user, bus, et6034a, limit_ma, top_code):
    await user.add_chip("0x23", led_current_ma=limit_ma)
    currents = await sweep(user, et6034a)
    assert currents == sorted(currents)
    assert currents[0] > 0
    assert (len(set(currents)), et6034a.registers[0x02]) == (top_code, top_code)


async def test_dimming_keeps_the_hue_within_half_a_step(user, chip, et6038):
    for brightness in range(1, 100):
        await user.on(LIGHT, brightness=brightness, rgb_color=(255, 188, 137))
        red, green, blue = et6038.currents_ma()[:3]
        assert (green, blue) == pytest.approx((red * 0.5029, red * 0.2502), abs=0.51 * STEP)


@pytest.mark.parametrize(
    ("settings", "brightness", "shares"),
    [
        ({"curve": "linear"}, 51, [0.2] * 3),
        ({"curve": "gamma", "gamma": 2}, 51, [0.04] * 3),
        ({"curve": "linear", "min_brightness": 20}, 1, [0.2] * 3),
        ({"min_brightness": 20}, 255, [1] * 3),
        ({"balance_green": 50, "balance_blue": 25, "balance_white": 10}, 255, [1, 0.5, 0.25]),
    ],
)
async def test_light_settings(user, chip, et6038, settings, brightness, shares):
    await user.edit_light(chip, "Chip RGB 1", **settings)
    await user.on(LIGHT, brightness=brightness)
    assert et6038.currents_ma()[:3] == pytest.approx([s * FULL for s in shares], abs=2 * STEP)


async def test_a_fade_is_even_to_the_eye_at_60_frames(hass, user, chip, bus, et6038, clock):
    changes = async_capture_events(hass, "state_changed")
    await user.on(LIGHT, transition=1, **RED)
    assert user.attributes(LIGHT)["brightness"] == 255
    frames = film(clock, et6038, 1.05)
    for frame, currents in enumerate(frames[:60], 1):
        assert lightness(currents[0]) == pytest.approx(frame / 60 * 100, abs=2.2)
    assert frames[-1][:3] == pytest.approx([FULL, 0, 0])
    assert 59 <= len(bus.calls) <= 61
    await hass.async_block_till_done()
    assert len(changes) == 1


async def test_color_and_kelvin_fades_keep_their_total(user, bare_chip, et6038, clock):
    await user.add_light(bare_chip, outputs="1-3")
    await user.add_light(bare_chip, "White", kind="cct", outputs="4-5")
    await user.on("light.lamp", **RED)
    await user.on("light.white", color_temp_kelvin=2700)
    await user.on("light.lamp", rgb_color=(0, 0, 255), transition=1)
    await user.on("light.white", color_temp_kelvin=3815, transition=1)
    frames = film(clock, et6038, 1.05)
    for red, _, blue, cold, warm, *_ in frames:
        assert (red + blue, cold + warm) == pytest.approx((FULL, FULL), abs=5 * STEP)
    assert frames[29][:5] == pytest.approx([s * FULL for s in (0.5, 0, 0.5, 0.25, 0.75)], abs=0.4)


async def test_the_default_transition(user, chip, et6038, clock):
    await user.edit_light(chip, "Chip RGB 1", transition_s=2)
    await user.on(LIGHT)
    assert lightness(film(clock, et6038, 1)[-1][0]) == pytest.approx(50, abs=1.5)
    await user.on(LIGHT, transition=0)
    assert et6038.currents_ma()[0] == pytest.approx(FULL)


async def test_off_in_mid_fade_stays_dark(user, chip, et6038, clock):
    await user.on(LIGHT, transition=2)
    clock.advance(1)
    await user.off(LIGHT)
    assert not any(any(frame) for frame in [et6038.currents_ma(), *film(clock, et6038, 3)])


async def test_a_new_target_continues_without_a_jump(user, chip, et6038, clock):
    await user.on(LIGHT, rgb_color=(0, 200, 255), brightness=77)
    exact = et6038.currents_ma()
    await user.on(LIGHT, brightness=255, transition=2, **RED)
    frames = film(clock, et6038, 1)
    await user.on(LIGHT, rgb_color=(0, 200, 255), brightness=77, transition=2)
    frames += [et6038.currents_ma(), *film(clock, et6038, 2.1)]
    assert max(abs(a - b) for x, y in pairwise(frames) for a, b in zip(x, y, strict=True)) < 0.25
    assert frames[-1] == exact


async def test_a_long_fade_to_off(hass, user, chip, bus, et6038, clock, wait):
    """It is off at once, writes no state, and wakes only when a register changes."""
    await user.set_options(chip, poll_interval_s=60)
    await user.on(LIGHT, brightness=100, **RED)
    steps = round(et6038.currents_ma()[0] / STEP)
    await user.off(LIGHT, transition=3600)
    written = hass.states.get(LIGHT).last_reported
    assert user.state(LIGHT) == "off"
    bus.calls.clear()
    clock.wakes = 0
    await wait(3599)
    assert et6038.currents_ma()[0] == pytest.approx(STEP)
    assert clock.wakes <= steps + 3 * 60 + 2  # A poll wakes at most three times.
    await wait(1.1)
    assert not any(et6038.currents_ma())
    assert [sent[0][1] for sent in bus.writes() if sent[0][0] == 0x10] == list(range(steps))[::-1]
    assert hass.states.get(LIGHT).last_reported == written


async def test_editing_another_light_does_not_disturb_a_fade(user, chip, bus, et6038, clock):
    await user.on(LIGHT, transition=100)
    clock.advance(50)
    watch = Watch(bus, et6038)
    await user.edit_light(chip, "Chip RGB 2", name="Other")
    assert watch.highest == pytest.approx(watch.before, abs=1.1 * STEP)
    clock.advance(51)
    assert et6038.currents_ma()[0] == pytest.approx(FULL)


@pytest.mark.parametrize(("flash", "blinks"), [("short", 2), ("long", 10)])
@pytest.mark.parametrize("start", ["off", "on", "fading"])
async def test_a_flash_returns_to_where_it_would_have_been(
    user, chip, et6038, clock, start, flash, blinks
):
    both = [LIGHT, "light.chip_rgb_2"]
    if start != "off":
        await user.on(both, rgb_color=(0, 0, 255), transition=20 * (start == "fading"))
    clock.advance(2)
    before = user.attributes(LIGHT)
    await user.on(LIGHT, flash=flash, **RED)
    frames = [[0], et6038.currents_ma(), *film(clock, et6038, 6, rate=20)]
    assert sum(b[0] > 0 and not a[0] for a, b in pairwise(frames)) == blinks
    assert frames[-1][:3] == pytest.approx(frames[-1][3:6], abs=1.1 * STEP)
    assert user.attributes(LIGHT) == before


async def test_a_flash_while_turning_off(user, chip, et6038, clock):
    await user.on(LIGHT)
    await user.off(LIGHT, flash="short")
    assert any(et6038.currents_ma())
    clock.advance(1.1)
    assert (user.state(LIGHT), any(et6038.currents_ma())) == ("off", False)


async def test_the_budget_scales_everything_alike(user, chip, et6038):
    await user.on("all", rgb_color=(255, 188, 137))
    await user.on("light.chip_rgb_12", brightness=1)
    free = et6038.currents_ma()
    await user.set_options(chip, budget_ma=100)
    held = et6038.currents_ma()
    assert 99 < sum(held) <= 100
    assert held == pytest.approx([c * 100 / sum(free) for c in free], abs=2 * STEP)
    assert held[33] > 0
    await user.off("all")
    await user.on(LIGHT)
    assert et6038.currents_ma()[:3] == free[:3]


async def test_the_current_sensor_is_sampled(hass, user, chip, wait):
    await user.on([LIGHT, "light.chip_rgb_2"])
    assert float(user.state("sensor.chip_estimated_current")) == 0
    await wait(5)
    assert float(user.state("sensor.chip_estimated_current")) == pytest.approx(6 * FULL, abs=0.01)


async def test_a_slow_bus_drops_frames_and_rests(user, chip, bus, et6038, clock):
    bus.before_transfer = lambda *_: clock.sleep(0.04)
    began = clock.now()
    await user.on(LIGHT, transition=2)
    clock.advance(began + 2.1 - clock.now())
    assert et6038.currents_ma()[0] == pytest.approx(FULL)
    assert 30 < len(bus.calls) <= 2.1 * 0.8 / 0.04
