"""Colors on lights with white LEDs, and at the bottom of the scale."""

from itertools import pairwise

from homeassistant.util.color import color_temperature_to_rgb
import pytest

from tests.support.colors import added_up, apart, light_of
from tests.support.frames import FULL, STEP, film
from tests.support.groups import group_of

BOTH = ["light.plain", "light.lamp"]
ORANGE = (255, 140, 0)
STEPS_MA = {0x3A: STEP, 0x23: 0.12625}
WITH_WHITES = [
    {"kind": "rgbw", "outputs": "4-7"},
    {"kind": "rgbww", "outputs": "4-8"},
    {"kind": "rgbww", "outputs": "4-8", "warm_kelvin": 2200, "cold_kelvin": 4500},
    {"kind": "rgbww", "outputs": "4-8", "cold_kelvin": 10_000},
]


def whites_of(light):
    if light["kind"] == "rgbw":
        return [(1, 1, 1)]
    kelvins = light.get("cold_kelvin", 6500), light.get("warm_kelvin", 2700)
    return [light_of(color_temperature_to_rgb(kelvin)) for kelvin in kelvins]


@pytest.fixture(params=WITH_WHITES, ids=lambda light: "-".join(map(str, light.values())))
async def pair(request, user, bare_chip, et6038):
    """Return a function for what an RGB light and one with whites show, and the whites' current."""
    await user.add_light(bare_chip, "Plain", outputs="1-3")
    await user.add_light(bare_chip, **request.param)

    def shown():
        currents = et6038.currents_ma()
        return currents[:3], added_up(currents[3:8], whites_of(request.param)), sum(currents[6:8])

    return shown


async def test_pink_on_an_rgbw_light(user, bare_chip, et6038):
    await user.add_light(bare_chip, kind="rgbw", outputs="1-4")
    await user.on("light.lamp", color_name="pink")
    currents = et6038.currents_ma()[:4]
    assert added_up(currents) == pytest.approx([FULL, 0.53 * FULL, 0.60 * FULL], abs=0.1)
    assert currents[1] == 0
    told = user.attributes("light.lamp")
    assert (told["color_mode"], told["rgb_color"]) == ("rgb", (255, 192, 203))
    assert told["hs_color"] == pytest.approx((349.5, 24.7), abs=0.1)
    await user.on("light.lamp", color_name="red")
    await user.on("light.lamp", rgbw_color=told["rgbw_color"])
    assert user.attributes("light.lamp")["color_mode"] == "rgbw"
    assert et6038.currents_ma()[:4] == pytest.approx(currents, abs=0.1)


async def test_any_form_of_a_color_is_as_on_an_rgb_light(user, pair):
    forms = [
        {"color_name": "pink"},
        {"rgb_color": (255, 255, 255)},
        {"rgb_color": (90, 120, 200)},
        {"xy_color": (0.4, 0.4)},
        *({"hs_color": (hue, pale)} for hue in range(0, 360, 45) for pale in (15, 40, 60)),
    ]
    for form in forms:
        await user.on(BOTH, **form)
        plain, mixed, white_ma = pair()
        assert apart(plain, mixed) < 0.01, form
        assert white_ma > 0.95 * min(plain), form


@pytest.mark.parametrize("kelvin", [2200, 2700, 4000, 6500, 9000])
async def test_a_temperature_on_an_rgbw_light(user, bare_chip, et6038, kelvin):
    await user.add_light(bare_chip, "Plain", outputs="1-3")
    await user.add_light(bare_chip, kind="rgbw", outputs="4-7")
    await user.on(BOTH, color_temp_kelvin=kelvin)
    currents = et6038.currents_ma()
    assert apart(currents[:3], added_up(currents[3:7])) < 0.01
    assert currents[6] == pytest.approx(min(currents[:3]), abs=0.1)


async def test_a_group_of_lights_with_whites_keeps_the_color(hass, user, pair):
    await group_of(hass, ["light.lamp"])
    await user.on(["light.plain", "light.all"], color_name="pink")
    assert apart(*pair()[:2]) < 0.01


async def test_patterns_agree_with_turn_on(user, pair):
    await user.on("light.lamp", color_name="pink")
    turned_on = pair()
    await user.call("etek_led.set_pixels", "light.lamp", colors="pink")
    assert pair() == turned_on
    assert user.attributes("light.lamp")["effect"] == "pixels ffc0cb"
    await user.on("light.lamp", color_name="red")
    await user.call("etek_led.show_progress", "light.lamp", progress=100, rgb_color="pink")
    assert pair() == turned_on


@pytest.mark.parametrize("effect", ["colorloop", "candle"])
@pytest.mark.parametrize("color", ["salmon", "pink"])
async def test_effects_agree_with_an_rgb_light(user, pair, clock, effect, color):
    await user.on(BOTH, color_name=color, effect=effect)
    for _ in range(12):
        clock.advance(1.01)
        plain, mixed, white_ma = pair()
        assert apart(plain, mixed) < 0.01
        assert max(mixed) == pytest.approx(max(plain), rel=0.03)
        assert white_ma >= 0.9 * min(plain)


async def ladder(user, leds, width, **color):
    user.hass.loop.set_debug(False)  # It takes most of the time of so many actions.
    steps = []
    for brightness in range(1, 256):
        await user.on("light.lamp", brightness=brightness, **color)
        steps.append(leds.currents_ma()[:width])
    return steps


@pytest.fixture(params=[0x3A, 0x23], ids=["ET6038", "ET6034A"])
async def dim(request, user, bus):
    """Return a function that adds a light to one of the chips, that chip, and its step."""
    entry, first = await user.add_chip(hex(request.param), layout="none"), request.param // 0x3A

    async def add(width=3, **settings):
        await user.add_light(entry, outputs=f"{first}-{first + width - 1}", **settings)

    return add, bus.chips[request.param], STEPS_MA[request.param]


@pytest.mark.parametrize(("kind", "width"), [("rgb", 3), ("rgbw", 4)])
async def test_dim_colors_keep_their_hue(user, dim, kind, width):
    add, leds, step_ma = dim
    await add(width, kind=kind)
    warm_whites, violets = [(255, 167, 87), (255, 177, 110)], [(148, 0, 211), (138, 43, 226)]
    for rgb in (ORANGE, (255, 165, 0), (255, 120, 0), *warm_whites, *violets, (128, 0, 255)):
        currents = await ladder(user, leds, width, rgb_color=rgb)
        assert max(apart(added_up(pixel), light_of(rgb)) for pixel in currents) < 0.035, rgb
        assert max(currents[0]) < 4.01 * step_ma
        for channel in zip(*currents, strict=True):
            assert list(channel) == sorted(channel), rgb


async def test_two_dim_whites_keep_their_temperature(user, dim):
    add, leds, _ = dim
    await add(2, kind="cct")
    whites = whites_of({"kind": "cct"})
    wanted = added_up([0, 0, 0, 0.32, 0.68], whites)  # 3320 K, in mireds.
    for pixel in await ladder(user, leds, 2, color_temp_kelvin=3320):
        assert apart(added_up([0, 0, 0, *pixel], whites), wanted) < 0.035


async def test_the_hue_is_judged_under_the_white_balance(user, dim):
    add, leds, _ = dim
    await add(balance_green=50)
    currents = await ladder(user, leds, 3, rgb_color=(255, 255, 255))
    assert max(apart([r, 2 * g, b], [1, 1, 1]) for r, g, b in currents) < 0.035
    assert [g for _, g, _ in currents] == sorted(g for _, g, _ in currents)


@pytest.mark.parametrize(
    ("settings", "rgb", "steps"),
    [
        ({}, (255, 0, 0), [1, 0, 0]),
        ({}, (0, 255, 255), [0, 1, 1]),
        ({}, (255, 255, 255), [1, 1, 1]),
        ({"kind": "mono"}, (255, 255, 255), [1, 1, 1]),
        ({}, ORANGE, [3, 1, 0]),
        ({"keep_hue": False}, ORANGE, [1, 0, 0]),
    ],
)
async def test_how_deep_a_color_dims(user, dim, settings, rgb, steps):
    add, leds, step_ma = dim
    await add(**settings)
    await user.on("light.lamp", rgb_color=rgb, brightness=1)
    assert leds.currents_ma()[:3] == pytest.approx([count * step_ma for count in steps])


async def test_each_pixel_of_a_dim_pattern_has_its_own_depth(user, dim):
    add, leds, step_ma = dim
    await add(6)
    await user.call("etek_led.set_pixels", "light.lamp", colors=[ORANGE, "red"], brightness=1)
    assert leds.currents_ma()[:6] == pytest.approx([n * step_ma for n in (3, 1, 0, 1, 0, 0)])


@pytest.mark.parametrize("brightness", [1, 26, 60])
async def test_a_dim_color_fades_through_every_step(user, dim, clock, brightness):
    add, leds, step_ma = dim
    await add()
    await user.on("light.lamp", rgb_color=(255, 128, 0), brightness=brightness, transition=4)
    frames = [leds.currents_ma(), *film(clock, leds, 4.1)]
    await user.off("light.lamp", transition=4)
    frames += [leds.currents_ma(), *film(clock, leds, 4.1)]
    reds = [round(frame[0] / step_ma) for frame in frames]
    changes = [b - a for a, b in pairwise(reds) if a != b]
    assert changes == [1] * max(reds) + [-1] * max(reds)
    assert max(reds) >= 4


async def test_a_chip_with_fewer_steps_than_a_hue_needs(user, bus, et6034a, clock):
    entry = await user.add_chip("0x23", layout="none", led_current_ma=0.26)
    await user.add_light(entry, outputs="0-2")
    await user.on("light.lamp", rgb_color=(255, 128, 0), brightness=1)
    assert max(et6034a.currents_ma()) == pytest.approx(0.2525)
    await user.on("light.lamp", effect="colorloop", transition=1)
    assert max(map(max, film(clock, et6034a, 3))) == pytest.approx(0.2525)


@pytest.mark.parametrize("limit_ma", [0.6, 12.7])
@pytest.mark.parametrize("channel", ["red", "green"])
async def test_a_dim_loop_with_one_color_turned_down(user, bus, et6034a, clock, limit_ma, channel):
    entry = await user.add_chip("0x23", layout="none", led_current_ma=limit_ma)
    await user.add_light(entry, outputs="0-2", **{f"balance_{channel}": 3})
    await user.on("light.lamp", effect="colorloop", brightness=1)
    assert max(map(max, film(clock, et6034a, 12, rate=5))) == pytest.approx(4 * STEPS_MA[0x23])
    assert user.state("light.lamp") == "on"


async def test_two_tinted_whites_share_one_total(user, bare_chip, et6038):
    await user.add_light(bare_chip, kind="rgbww", outputs="1-5", cold_kelvin=12_000)
    await user.on("light.lamp", color_name="white")
    assert sum(et6038.currents_ma()[3:5]) == pytest.approx(FULL, abs=4 * STEP)
