"""Effects, and the actions for rings."""

from homeassistant.exceptions import ServiceValidationError
import pytest
import voluptuous as vol

from tests.support.frames import FULL, STEP, film
from tests.support.registries import device_of
from tests.support.rules import Watch

RING = "light.ring"
DIMMING = ["breathe", "blink", "candle", "spinner", "comet"]


async def test_effect_lists(user, ring):
    assert user.attributes("light.single")["effect_list"] == [
        *("off", "breathe", "blink", "candle"),
        *("heartbeat", "beacon", "sunrise"),
    ]
    assert set(user.attributes(RING)["effect_list"]) == {
        *("off", "colorloop", "rainbow", *DIMMING),
        *("heartbeat", "beacon", "sunrise", "twinkle", "scan", "wipe", "fire"),
    }


@pytest.mark.parametrize("effect", [*DIMMING, "colorloop", "rainbow"])
async def test_effects_move_in_step_within_the_brightness(user, ring, et6038, clock, effect):
    look = {"effect": effect, "rgb_color": (0, 0, 255), "brightness": 128}
    await user.on(RING, **look)
    clock.advance(0.3)
    await user.on("light.twin", **look)
    frames = film(clock, et6038, 4, rate=20)
    assert len({tuple(frame) for frame in frames}) > (1 if effect == "blink" else 25)
    assert all(frame[:12] == frame[12:24] for frame in frames)
    assert 0.7 < max(map(max, frames)) / (0.1858 * FULL) < 1.01
    assert any(frame[0] or frame[1] for frame in frames) == (effect not in DIMMING)
    assert any(frame[:3] != frame[3:6] for frame in frames) == (
        effect in {"candle", "spinner", "comet", "rainbow"}
    )


async def test_a_spinner_goes_round_in_order(user, ring, et6038, clock):
    await user.on(RING, effect="spinner", rgb_color=(255, 0, 0))
    heads = [frame.index(max(frame)) // 3 for frame in film(clock, et6038, 1.5)]
    assert set(heads) == {0, 1, 2, 3}
    assert {(b - a) % 4 for a, b in zip(heads, heads[1:], strict=False)} == {0, 1}  # noqa: RUF007


@pytest.mark.parametrize("speed", [1, 2])
async def test_speed_and_a_blink_wakes_only_at_its_edges(user, ring, bus, clock, speed):
    await user.edit_light(ring, "Single", effect_speed=speed)
    await user.on("light.single", effect="blink")
    bus.calls.clear()
    clock.wakes = 0
    clock.advance(4)
    assert len(bus.calls) == clock.wakes == 8 * speed


async def test_an_effect_survives_a_restart(user, ring, bus, et6038, clock):
    await user.on(RING, effect="comet")
    watch = Watch(bus, et6038)
    await user.restart()
    watch.assert_still()
    assert user.attributes(RING)["effect"] == "comet"
    assert film(clock, et6038, 0.5)[-1] != watch.before


@pytest.mark.parametrize(
    ("effect", "data", "left"),
    [
        ("breathe", {"effect": "off", "rgb_color": (255, 0, 0)}, "off"),
        ("breathe", {"rgb_color": (255, 0, 0)}, "breathe"),
        ("rainbow", {"rgb_color": (255, 0, 0)}, "off"),
        ("rainbow", {"brightness": 9, "transition": 1}, "rainbow"),
    ],
)
async def test_what_ends_an_effect(user, ring, effect, data, left):
    await user.on(RING, effect=effect)
    await user.on(RING, **data)
    assert user.attributes(RING)["effect"] == left


async def test_fading_out_of_an_effect_does_not_jump(user, ring, et6038, clock):
    await user.on(RING, effect="rainbow")
    before = et6038.currents_ma()
    await user.off(RING, transition=1)
    assert et6038.currents_ma() == before
    assert not any(film(clock, et6038, 1.1)[-1])


@pytest.mark.parametrize("effect", ["disco", "spinners"])
async def test_an_unknown_effect_changes_nothing(user, ring, effect):
    with pytest.raises(ServiceValidationError, match=f"no effect “{effect}”"):
        await user.on("light.single", effect=effect)
    assert user.state("light.single") == "off"


async def test_set_pixels(user, ring, et6038):
    await user.call("etek_led.set_pixels", RING, colors=["Red", "#00FF00", [0, 0, 255], "black"])
    picture = [FULL, 0, 0, 0, FULL, 0, 0, 0, FULL, 0, 0, 0]
    assert et6038.currents_ma()[:12] == pytest.approx(picture)
    await user.on(RING, brightness=128)
    await user.restart()
    assert et6038.currents_ma()[:12] == pytest.approx([c * 0.1858 for c in picture], abs=STEP)
    await user.on(RING, color_name="red", brightness=255)
    assert et6038.currents_ma()[:12] == pytest.approx([FULL, 0, 0] * 4)
    await user.call("etek_led.set_pixels", "light.single", colors=[255])
    assert et6038.currents_ma()[24] == pytest.approx(FULL)


@pytest.mark.parametrize(
    ("last", "message"),
    [
        (["red"] * 2, "4 in all, but the list has 5"),
        (["reed"], "“reed” is not a color"),
        ([[0, 0, 256]], "not a color"),
        ([[0, 0]], "not a color"),
        ([None], "not a color"),
    ],
)
async def test_bad_pixels_change_nothing(user, ring, last, message):
    with pytest.raises(ServiceValidationError, match=message):
        await user.call("etek_led.set_pixels", RING, colors=["red"] * 3 + last)
    assert user.state(RING) == "off"


@pytest.mark.parametrize(
    ("progress", "shares"),
    [(0, [0] * 4), (25, [1, 0, 0, 0]), (62.5, [1, 1, 0.1842, 0]), (100, [1] * 4)],
)
async def test_show_progress(user, ring, et6038, progress, shares):
    await user.call("etek_led.show_progress", RING, progress=progress, rgb_color=[0, 255, 0])
    assert et6038.currents_ma()[1:12:3] == pytest.approx([s * FULL for s in shares], abs=STEP)
    assert not any(et6038.currents_ma()[0:12:3])


@pytest.mark.parametrize("progress", [-1, 101, "nan", "half"])
async def test_progress_out_of_range(user, ring, progress):
    with pytest.raises(vol.Invalid):
        await user.call("etek_led.show_progress", RING, progress=progress)


@pytest.mark.parametrize("output", [2, 36])
async def test_identify_blinks_one_output_and_restores(hass, user, ring, et6038, clock, output):
    await user.on(RING)
    before = bytes(et6038.registers[:7]), et6038.currents_ma()
    await user.call("etek_led.identify_output", device_id=device_of(hass, ring), output=output)
    frames = film(clock, et6038, 4.9, rate=20)
    assert [at + 1 for at in range(36) if len({f[at] for f in frames}) > 1] == [output]
    clock.advance(0.2)
    assert (et6038.registers[:7], et6038.currents_ma()) == before


async def test_identify_respects_the_ground_pin(hass, user, bus, et6038, clock):
    entry = await user.add_chip(layout="none", led_current_ma=42.6)
    await user.add_light(entry, outputs="2-22")
    await user.on("light.lamp")
    watch = Watch(bus, et6038)
    for output in (1, 36, 1):
        await user.call("etek_led.identify_output", device_id=device_of(hass, entry), output=output)
        assert et6038.currents_ma()[output - 1] > 0
        clock.advance(0.6)
    clock.advance(5)
    watch.assert_within(42.6)
    assert et6038.currents_ma() == watch.before


async def test_identify_counts_from_zero_on_an_et6034a(hass, user, bus, et6034a):
    device_id = device_of(hass, await user.add_chip("0x23", layout="none"))
    await user.call("etek_led.identify_output", device_id=device_id, output=0)
    assert et6034a.currents_ma()[0] > 0
    with pytest.raises(ServiceValidationError, match="no OUT16"):
        await user.call("etek_led.identify_output", device_id=device_id, output=16)


async def test_the_identify_button(user, ring, et6038, clock):
    await user.call("button.press", "button.ring_identify")
    assert all(et6038.currents_ma()[:12])
    assert not any(film(clock, et6038, 3.1)[-1])
    assert user.state(RING) == "off"
