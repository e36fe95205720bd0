"""Each effect looks like its name, at any speed, and may be resumed."""

from itertools import batched, groupby, pairwise

from homeassistant.exceptions import ServiceValidationError
import pytest
import yaml

from tests.support.frames import FULL, film
from tests.support.rules import Watch
from tests.support.texts import SOURCE, TEXTS

RING, SPEED = "light.chip_ring", "number.chip_ring_effect_speed"
ANYWHERE = {"off", "breathe", "blink", "candle", "heartbeat", "beacon", "sunrise"}
MOVING, HUES = {"spinner", "comet", "twinkle", "scan", "wipe"}, {"colorloop", "fire"}


@pytest.fixture
async def ring(user, bus):
    return await user.add_chip(layout="ring")


def turns(values):
    """Return what a sequence goes through, without repeats."""
    return [value for value, _ in groupby(values)]


def reds(clock, chip, seconds):
    return [[ma / FULL for ma in frame[::3]] for frame in film(clock, chip, seconds)]


@pytest.mark.parametrize(
    ("kind", "outputs", "offered"),
    [
        ("mono", "1", ANYWHERE),
        ("mono", "1-10", ANYWHERE | MOVING),
        ("rgb", "1-3", ANYWHERE | HUES),
        ("rgb", "1-12", ANYWHERE | MOVING | HUES | {"rainbow"}),
        ("rgb", "1-36", ANYWHERE | MOVING | HUES | {"rainbow", "clock"}),
        ("cct", "1-24", ANYWHERE | MOVING),
        ("rgbw", "1-32", ANYWHERE | MOVING | HUES | {"rainbow", "clock"}),
        ("rgbww", "1-35", ANYWHERE | MOVING | HUES | {"rainbow"}),
    ],
)
async def test_what_is_offered_runs_within_the_limits(
    user, bare_chip, bus, et6038, clock, kind, outputs, offered
):
    await user.add_light(bare_chip, kind=kind, outputs=outputs)
    assert set(user.attributes("light.lamp")["effect_list"]) == offered
    await user.call("number.set_value", "number.lamp_effect_speed", value=3)
    for effect in sorted(offered - {"off"}):
        await user.on("light.lamp", effect=effect, brightness=128)
        seconds = 300 if effect == "sunrise" else 1.1
        frames = film(clock, et6038, seconds, rate=22 / seconds)
        assert len({tuple(frame) for frame in frames}) > 1, effect
        assert max(map(max, frames)) < 0.187 * FULL, effect


async def test_every_effect_has_a_name_and_is_in_the_alerts_form(user, ring):
    offered = user.attributes(RING)["effect_list"]
    fields = yaml.safe_load((SOURCE / "services.yaml").read_text())["show_alert"]["fields"]
    assert ["off", *fields["effect"]["selector"]["select"]["options"]] == offered
    assert TEXTS["entity"]["light"]["led"]["state_attributes"]["effect"]["state"].keys() == {
        *offered
    }


async def test_scan_goes_there_and_back(user, ring, et6038, clock):
    await user.on(RING, effect="scan", color_name="red")
    spots = turns(frame.index(max(frame)) for frame in reds(clock, et6038, 4))
    there_and_back = [*range(12), *range(10, -1, -1)]
    assert spots[spots.index(0) :][:23] == there_and_back


async def test_wipe_fills_and_empties_from_the_first_pixel(user, ring, et6038, clock):
    await user.on(RING, effect="wipe", color_name="red")
    seen = turns("".join(".#"[s > 0.18] for s in frame) for frame in reds(clock, et6038, 6))
    fills = [("#" * count).ljust(12, ".") for count in range(12)]
    empties = [("." * count).ljust(12, "#") for count in range(12)]
    assert seen[seen.index(fills[0]) :][:24] == fills + empties


async def test_twinkle_is_a_few_pixels_at_a_time(user, ring, et6038, clock):
    await user.on(RING, effect="twinkle", color_name="red")
    frames = reds(clock, et6038, 15)
    assert all(max(pixel) > 0.9 and min(pixel) < 0.02 for pixel in zip(*frames, strict=True))
    assert 0.5 < sum(share > 0.3 for frame in frames for share in frame) / len(frames) < 3


async def test_heartbeat_is_a_strong_beat_a_weak_one_and_a_rest(user, ring, et6038, clock):
    await user.on(RING, effect="heartbeat", color_name="red")
    clock.advance(1 - clock.now() % 1)
    shares = [frame[0] for frame in reds(clock, et6038, 1)]
    steps = turns(shares)
    first, second = (b for a, b, c in zip(steps, steps[1:], steps[2:], strict=False) if a < b > c)
    assert (first > 0.95, 0.3 < second < 0.6, max(shares[42:]) < 0.02) == (True, True, True)


async def test_beacon_is_a_short_flash_every_two_seconds(user, ring, et6038, clock):
    await user.on(RING, effect="beacon", color_name="red")
    clock.advance(3 - clock.now() % 2)
    lit = [frame[0] > 0 for frame in reds(clock, et6038, 4)]
    assert (turns(lit), 14 <= sum(lit) <= 16) == ([False, True, False, True, False], True)


async def test_fire_is_red_to_yellow_whatever_the_color(user, ring, et6038, clock):
    await user.on(RING, color_name="blue")
    await user.on(RING, effect="fire")
    pixels = [pixel for frame in film(clock, et6038, 3) for pixel in batched(frame, 3, strict=True)]
    assert all(red > 0 and green < 0.6 * red and not blue for red, green, blue in pixels)
    yellowness = [green / red for red, green, _ in sorted(pixels)]
    assert (yellowness[0] < 0.05, yellowness[-1] > 0.3) == (True, True)


async def test_sunrise(user, ring, bus, et6038, clock, freezer, later):
    await user.on(RING, effect="sunrise", rgb_color=(255, 255, 255))
    assert not any(et6038.currents_ma())
    clock.wakes = 0
    await later(300)
    assert clock.wakes < 600  # Against 18000 frames.
    red, green, blue = et6038.currents_ma()[:3]
    assert (red / FULL, green < 0.1 * red, blue) == (pytest.approx(0.022, abs=0.002), True, 0)
    await user.on(RING, effect="sunrise")
    await user.restart(lambda: freezer.tick(600))
    red, green, blue = et6038.currents_ma()[:3]
    assert (red / FULL, 0.15 < green / red < 0.3) == (pytest.approx(0.184, abs=0.002), True)
    watch = Watch(bus, et6038)
    await user.call("number.set_value", SPEED, value=10)
    watch.assert_still()
    totals = [sum(frame) for frame in film(clock, et6038, 90, rate=1)]
    assert totals == sorted(totals)
    assert totals[-2] < totals[-1] == pytest.approx(36 * FULL, rel=0.001)
    await later(100)
    assert (sum(et6038.currents_ma()), user.attributes(RING)["effect"]) == (
        pytest.approx(36 * FULL),
        "off",
    )
    await user.on(RING, effect="sunrise")
    assert not any(et6038.currents_ma())


async def test_a_sunrise_on_two_whites_begins_warm(user, bare_chip, et6038, clock):
    await user.add_light(bare_chip, kind="cct", outputs="1-2")
    await user.call("number.set_value", "number.lamp_effect_speed", value=10)
    await user.on("light.lamp", effect="sunrise", color_temp_kelvin=6500)
    clock.advance(90)
    assert et6038.currents_ma()[:2] == pytest.approx([0, 0.184 * FULL], abs=0.03)
    clock.advance(91)
    assert et6038.currents_ma()[:2] == pytest.approx([FULL, 0])


def hands(chip):
    return [(frame := chip.currents_ma()[color::3]).index(max(frame)) for color in range(3)]


async def test_the_clock_has_hands_in_local_time(hass, user, ring, et6038, later):
    await user.call("number.set_value", SPEED, value=4)
    await user.on(RING, effect="clock")
    assert hands(et6038) == [7, 0, 0]
    await later(20 * 60 + 45)
    assert hands(et6038) == [7, 4, 9]
    assert sum(map(bool, et6038.currents_ma())) == 3
    await hass.config.async_set_time_zone("Asia/Kolkata")
    await later(5)
    assert hands(et6038) == [11, 10, 10]


async def test_the_clock_follows_summer_time(user, ring, et6038, freezer, later):
    freezer.move_to("2030-03-31 00:59:57+00:00")
    await user.call("etek_led.show_alert", RING, effect="clock")
    assert hands(et6038)[:2] == [1, 11]
    await later(6)
    assert hands(et6038)[:2] == [3, 0]


async def test_the_number_is_the_setting(user, ring):
    await user.edit_light(ring, "Chip Ring", effect_speed="0,25")
    assert user.state(SPEED) == "0.25"
    await user.call("number.set_value", SPEED, value=2)
    assert user.state(SPEED) == "2.0"
    assert (await user.subentry(ring, title="Chip Ring")).shown("effect_speed") == 2
    for value in ("nan", 0, 11):
        with pytest.raises(ServiceValidationError):
            await user.call("number.set_value", SPEED, value=value)
    await user.restart()
    assert user.state(SPEED) == "2.0"


@pytest.mark.parametrize("action", ["light.turn_on", "etek_led.show_alert"])
@pytest.mark.parametrize("effect", ["rainbow", "comet", "fire", "twinkle", "breathe"])
async def test_a_new_speed_makes_no_jump(user, ring, bus, et6038, clock, effect, action):
    await user.call(action, RING, effect=effect)
    for speed in (3.7, 0.1, 10):
        clock.advance(0.37)
        await user.call("etek_led.clear_alert", RING, alert_id="none")  # This draws a frame.
        watch = Watch(bus, et6038)
        await user.call("number.set_value", SPEED, value=speed)
        await user.reload(ring)
        watch.assert_still()
        assert film(clock, et6038, 0.5)[-1] != watch.before


async def test_a_new_speed_holds_at_once_and_falls_into_step(user, chip, et6038, clock):
    await user.call("number.set_value", "number.chip_rgb_2_effect_speed", value=2)
    await user.on(["light.chip_rgb_1", "light.chip_rgb_2"], effect="blink")
    clock.advance(0.4)
    await user.call("number.set_value", "number.chip_rgb_1_effect_speed", value=2)
    frames = film(clock, et6038, 10)
    assert sum(a[0] != b[0] for a, b in pairwise(frames)) == pytest.approx(40, abs=1)
    assert any(frame[0] != frame[3] for frame in frames)
    assert all(frame[0] == frame[3] for frame in film(clock, et6038, 3)[30:])


async def test_a_new_speed_leaves_a_fade_alone(user, ring, et6038, clock):
    await user.on(RING, transition=2)
    clock.advance(0.5)
    await user.call("number.set_value", SPEED, value=2)
    clock.advance(0.5)
    assert et6038.currents_ma()[0] == pytest.approx(0.184 * FULL, abs=0.3)


@pytest.mark.parametrize(
    ("resume", "effect", "asked", "told"),
    [
        (False, "comet", {}, "off"),
        (True, "comet", {}, "comet"),
        (True, "comet", {"color_name": "red"}, "comet"),
        (True, "comet", {"effect": "off"}, "off"),
        (True, "rainbow", {"color_name": "red"}, "off"),
        (True, "progress 50", {"brightness": 9}, "progress 50"),
        (True, "sunrise", {}, "off"),
    ],
)
async def test_resuming(user, ring, et6038, clock, resume, effect, asked, told):
    if resume:
        await user.edit_light(ring, "Chip Ring", resume_effect=True)
    await user.on(RING, effect=effect)
    await user.off(RING)
    await user.restart()
    assert not any(film(clock, et6038, 0.5)[-1])
    await user.on(RING, **asked)
    assert user.attributes(RING)["effect"] == told
    assert (len(set(et6038.currents_ma()[::3])) > 1) == (told != "off")
