"""The forms that set_pixels takes."""

from homeassistant.exceptions import ServiceValidationError
from homeassistant.util.yaml import parse_yaml
import pytest

from tests.support.frames import FULL

RING = "light.ring"
SHARES = {"R": [1, 0, 0], "G": [0, 1, 0], "B": [0, 0, 1], "-": [0, 0, 0]}

pytestmark = pytest.mark.usefixtures("ring")


def picture(letters):
    return pytest.approx([FULL * share for letter in letters for share in SHARES[letter]])


@pytest.mark.parametrize(
    ("typed", "letters"),
    [
        ("red", "RRRR"),
        ('"#00f"', "BBBB"),
        ("[255, 0, 0]", "RRRR"),
        ("[[255, 0, 0]]", "RRRR"),
        ("off", "----"),
        ("[off, off, off]", "----"),
        ("[red, blue]", "RBRB"),
        ("[red, blue, off]", "RB-R"),
        ("{1: red}", "RGGG"),
        ('{"4": off, 2: [0, 0, 255]}', "GBG-"),
        ("{1-3: red, 2: blue}", "RBRG"),
        ('{"1, 4": blue}', "BGGB"),
    ],
)
async def test_on_a_green_ring(user, et6038, typed, letters):
    await user.on(RING, color_name="lime")
    await user.call("etek_led.set_pixels", RING, **parse_yaml(f"colors: {typed}"))
    assert et6038.currents_ma()[:12] == picture(letters)


@pytest.mark.parametrize(
    ("effect", "letters"),
    [(None, "---R"), ("progress 50", "GG-R"), ("pixels blue off", "B-BR"), ("spinner", "GGGR")],
)
async def test_a_mapping_keeps_what_the_other_pixels_show(user, et6038, effect, letters):
    await user.on(RING, color_name="lime", effect=effect or "off")
    if effect is None:
        await user.off(RING)
    await user.call("etek_led.set_pixels", RING, colors={4: "red"})
    assert et6038.currents_ma()[:12] == picture(letters)


@pytest.mark.parametrize(
    ("kind", "colors", "shares"),
    [
        ("mono", 255, [1, 1, 1, 1]),
        ("mono", [255, 0, 0], [1, 0, 0, 1]),
        ("mono", {2: 0}, [1, 0, 1, 1]),
        ("cct", [255, 0], [1, 0, 1, 0]),
        ("cct", {2: "off"}, [0.5, 0.5, 0, 0]),
    ],
)
async def test_on_white_leds(user, bare_chip, et6038, kind, colors, shares):
    await user.add_light(bare_chip, kind=kind, outputs="26-29")
    await user.on("light.lamp")
    await user.call("etek_led.set_pixels", "light.lamp", colors=colors)
    assert et6038.currents_ma()[25:29] == pytest.approx([s * FULL for s in shares], abs=0.06)


@pytest.mark.parametrize(
    ("colors", "why"),
    [
        ([], "at least one color"),
        ({}, "at least one color"),
        ({0: "red"}, "no pixel “0”. Its pixels are counted from 1 to 4"),
        ({1: "red", 5: "red"}, "no pixel “5”"),
        ({"first": "red"}, "no pixel “first”"),
        ({1.5: "red"}, "no pixel “1.5”"),
        ({"": "red"}, "no pixel “”"),
        ({1: "reed"}, "“reed” is not a color"),
        ({1: {2: "red"}}, "is not a color"),
        ([255, 0], "is not a color"),
        (True, "is not a color"),
    ],
)
async def test_what_is_refused_changes_nothing(user, colors, why):
    with pytest.raises(ServiceValidationError, match=why):
        await user.call("etek_led.set_pixels", RING, colors=colors)
    assert user.state(RING) == "off"
