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


@pytest.mark.parametrize(
    "text",
    [
        "red, blue",
        "red,blue,",
        " Red  BLUE ",
        "red; blue;",
        "red\uff0cblue",
        "red、blue",
        "red,\r\n\r\nblue\r\n",
        "red\tblue",
        "red / blue",
        "\ufeffred,\xa0blue",
        "[red, blue]",
        "['red', \u201cblue\u201d]",
        "#f00, #00f",
        "ff0000,0000ff",
        "ff0000 0000ff",
        "red, 0, 0, 255",
        "255, 0, 0, blue",
        "255, 0, 0; 0, 0, 255",
        "255,0,0 0,0,255",
        "255,0,0, 0,0,255",
        "255 0 0, 0 0 255",
        "(255, 0, 0), (0, 0, 255)",
        "[[255, 0, 0], [0, 0, 255]]",
        "rgb(255, 0, 0) rgb(0, 0, 255)",
    ],
    ids=ascii,
)
async def test_a_typed_list(user, et6038, text):
    await user.call("etek_led.set_pixels", RING, colors=text)
    assert et6038.currents_ma()[:12] == picture("RBRB")


@pytest.mark.parametrize(
    ("light", "text", "colors"),
    [
        (RING, "255, 0, 0", ["red"]),
        (RING, "255; 0; 0", ["red"]),
        (RING, "dark red", ["darkred"]),
        (RING, "blue violet", ["blueviolet"]),
        (RING, "blue, violet", ["blue", "violet"]),
        (RING, "blue\nviolet", ["blue", "violet"]),
        (RING, "dark red, off, light sky blue", ["darkred", "off", "lightskyblue"]),
        ("light.lamp", "255, 0,128", [255, 0, 128]),
    ],
)
async def test_a_text_means_what_the_list_does(user, ring, et6038, light, text, colors):
    await user.add_light(ring, kind="mono", outputs="26-29")
    await user.call("etek_led.set_pixels", light, colors=colors)
    expected = et6038.currents_ma()
    await user.off(light)
    await user.call("etek_led.set_pixels", light, colors=text)
    assert et6038.currents_ma() == expected


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (" ", "at least one color"),
        ("red, reed", "“reed” is not a color"),
        ("red,, blue", "“” is not a color"),
        ("red blue violet", "“red blue violet” is not a color"),
        ("255, 0", "“255, 0” is not a color"),
        ("255, 0, 0, 0, 0, 255", "“255, 0, 0, 0, 0, 255” is not a color"),
        ("red, " * 5, "the list has 5"),
    ],
)
async def test_a_text_that_is_refused(user, text, why):
    with pytest.raises(ServiceValidationError, match=why):
        await user.call("etek_led.set_pixels", RING, colors=text)
    assert user.state(RING) == "off"


@pytest.mark.parametrize(
    ("rows", "letters"),
    [
        ([{"color": [255, 0, 0]}, {"color": [0, 0, 255], "pixels": ""}], "RBRB"),
        ([{"color": [255, 0, 0], "pixels": "1, 4"}], "RGGR"),
        ([{"color": [0, 0, 0], "pixels": [2, 3]}, {"color": [0, 0, 255]}], "B--B"),
    ],
)
async def test_pickers(user, et6038, rows, letters):
    await user.on(RING, color_name="lime")
    colors = {"active_choice": "color_pickers", "color_pickers": rows, "text": "white"}
    await user.call("etek_led.set_pixels", RING, colors=colors)
    assert et6038.currents_ma()[:12] == picture(letters)
