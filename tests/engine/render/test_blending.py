"""Fades that run side by side, and the way into and out of effects."""

import asyncio
from itertools import pairwise

import pytest

from tests.support.frames import FULL, STEP, film, lightness
from tests.support.groups import group_of

RING, TWIN = "light.ring", "light.twin"
RED, BLUE = {"rgb_color": (255, 0, 0)}, {"rgb_color": (0, 0, 255)}

pytestmark = pytest.mark.usefixtures("ring")


def largest_move(frames):
    return max(abs(a - b) for x, y in pairwise(frames) for a, b in zip(x, y, strict=True))


async def test_a_new_temperature_leaves_a_long_fade_running(user, bare_chip, et6038, clock):
    await user.add_light(bare_chip, "White", kind="cct", outputs="26-27")
    await user.on("light.white", color_temp_kelvin=2700, brightness=255, transition=1800)
    clock.advance(900)
    await user.on("light.white", color_temp_kelvin=6500)
    for star in (50, 75, 100):
        cold, warm = et6038.currents_ma()[25:27]
        assert (lightness(cold), warm) == (pytest.approx(star, abs=0.3), 0)
        clock.advance(450)


@pytest.mark.parametrize("timing", [{}, {"transition": 2}])
async def test_a_groups_color_leaves_a_single_led_fading(hass, user, et6038, clock, timing):
    await group_of(hass, [RING, "light.single"])
    await user.on("light.all", brightness=255, transition=100)
    clock.advance(20)
    await user.on("light.all", color_temp_kelvin=3000, **timing)
    clock.advance(30)
    assert lightness(et6038.currents_ma()[24]) == pytest.approx(50, abs=0.3)


async def test_a_color_goes_on_fading_under_a_rainbow(user, et6038, clock):
    await user.on(RING, **RED)
    await user.on(RING, **BLUE, transition=8)
    for effect in ("rainbow", "off"):
        clock.advance(2)
        await user.on(RING, effect=effect)
    assert et6038.currents_ma()[:3] == pytest.approx([FULL / 2, 0, FULL / 2], abs=0.1)


async def test_a_color_ends_what_is_left_of_a_rainbow(user, et6038, clock):
    await user.on(RING, effect="rainbow")
    await user.on(RING, **BLUE, transition=600)
    clock.advance(1)
    await user.on(RING, **RED)
    assert et6038.currents_ma()[:12] == pytest.approx([FULL, 0, 0] * 4)


@pytest.mark.parametrize("other", [{"brightness": 128}, {"effect": "off"}, {"effect": "blink"}])
async def test_a_color_goes_on_fading(user, et6038, clock, other):
    await user.on(RING, **RED)
    await user.on(RING, **BLUE, transition=8)
    clock.advance(2)
    await user.on(RING, **other)
    clock.advance(4.1)
    red, _, blue = et6038.currents_ma()[:3]
    assert blue / (red + blue) == pytest.approx(6.1 / 8, abs=0.01)


@pytest.mark.parametrize(
    ("action", "data"),
    [
        ("light.turn_on", {"effect": "rainbow"}),
        ("etek_led.show_progress", {"progress": 50}),
        ("etek_led.set_pixels", {"colors": ["red", "off"]}),
    ],
)
async def test_a_brightness_goes_on_fading(user, et6038, clock, action, data):
    await user.on(RING, **RED, transition=10)
    clock.advance(2)
    await user.call(action, RING, **data)
    clock.advance(3)
    assert lightness(max(et6038.currents_ma())) == pytest.approx(50, abs=0.5)


async def test_two_calls_in_one_frame_each_keep_their_time(user, et6038, clock):
    await user.on(RING, **RED, brightness=1)
    await asyncio.gather(user.on(RING, brightness=255, transition=10), user.on(RING, **BLUE))
    clock.advance(5)
    red, _, blue = et6038.currents_ma()[:3]
    assert (red, lightness(blue)) == (0, pytest.approx(50, abs=0.5))


async def test_giving_the_same_brightness_again_retimes_its_fade(user, et6038, clock):
    await user.on(RING, brightness=255, transition=100)
    clock.advance(1)
    await user.on(RING, brightness=255)
    assert et6038.currents_ma()[0] == pytest.approx(FULL)


async def test_colorloop_keeps_one_hue_through_a_fade(user, et6038, clock):
    await user.on(RING, effect="colorloop")
    await user.on(RING, brightness=90, transition=2)
    frames = film(clock, et6038, 2.1)
    assert all(frame[:12] == frame[:3] * 4 for frame in frames)
    assert len({tuple(frame) for frame in frames}) > 100


@pytest.mark.parametrize("effect", ["rainbow", "comet", "candle", "pixels red 00ff80 off"])
@pytest.mark.parametrize("fade", ["in", "down", "out"])
async def test_a_fade_keeps_the_shape(user, et6038, clock, effect, fade):
    await user.on(TWIN, **BLUE, effect=effect)
    await user.on(RING, **BLUE, effect=effect, transition=4 * (fade == "in"))
    if fade == "down":
        await user.on(RING, brightness=1, transition=4)
    elif fade == "out":
        await user.off(RING, transition=4)
    clock.advance(1.5)
    for frame in film(clock, et6038, 1, rate=10):
        share = max(frame[:12]) / max(frame[12:24])
        assert 0.08 < share < 0.35
        assert frame[:12] == pytest.approx([ma * share for ma in frame[12:24]], abs=3 * STEP)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (RED, {"effect": "rainbow"}),
        ({"effect": "rainbow"}, {**BLUE, "effect": "breathe"}),
        ({"effect": "rainbow"}, RED),
        ({**BLUE, "effect": "breathe"}, {"effect": "off"}),
        ({"effect": "pixels red blue"}, {**RED, "effect": "colorloop"}),
        ({"effect": "colorloop"}, {**RED, "effect": "progress 50"}),
        (
            {"color_name": "white", "effect": "rainbow"},
            {"color_name": "salmon", "effect": "rainbow"},
        ),
    ],
)
async def test_a_transition_blends_effects(user, et6038, clock, old, new):
    await user.on([RING, TWIN], **old)
    clock.advance(0.7)
    await user.on(RING, **new, transition=10)
    assert et6038.currents_ma()[:12] == pytest.approx(et6038.currents_ma()[12:24], abs=0.7)
    frames = [et6038.currents_ma(), *film(clock, et6038, 5)]
    await user.on(TWIN, **new)
    assert et6038.currents_ma()[:12] != pytest.approx(et6038.currents_ma()[12:24], abs=1)
    frames += film(clock, et6038, 5.1)
    # A rainbow by itself moves up to a thirtieth of full current in a frame.
    assert largest_move([frame[:12] for frame in frames]) < FULL / 27
    assert frames[-1][:12] == frames[-1][12:24]


async def test_a_blend_that_is_interrupted_does_not_jump(user, et6038, clock):
    await user.on(RING, **RED)
    frames = []
    for effect in ("rainbow", "breathe", "off", "rainbow", None, "colorloop", None, "off") * 2:
        await (
            user.on(RING, effect=effect, transition=2) if effect else user.off(RING, transition=2)
        )
        frames += [et6038.currents_ma(), *film(clock, et6038, 0.5)]
    assert largest_move(frames) < FULL / 20
    assert film(clock, et6038, 2)[-1][:12] == pytest.approx([FULL, 0, 0] * 4)


async def test_a_rainbow_ends_without_the_color_that_it_hid(user, et6038, clock):
    await user.on([RING, TWIN], **BLUE, effect="rainbow")
    await user.on(RING, **RED, transition=2)
    for frame in film(clock, et6038, 2):
        assert all(a <= b + 2 * STEP for a, b in zip(frame[2:12:3], frame[14:24:3], strict=True))


@pytest.mark.parametrize("action", ["light.turn_off", "light.turn_on"])
async def test_the_bus_rests_once_an_effect_has_faded_out(user, bus, clock, action):
    await user.on(RING, effect="rainbow")
    await user.call(action, RING, transition=1, **(RED if action.endswith("on") else {}))
    clock.advance(1.1)
    clock.wakes = 0
    clock.advance(2)
    assert clock.wakes == 0
