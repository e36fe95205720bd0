"""Alerts on some of a light's pixels, side by side."""

from itertools import batched

from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
import pytest

from tests.support.frames import FULL, film
from tests.support.pixels import letters

RING, TWIN, BOTH = "light.ring", "light.twin", "light.both"

pytestmark = pytest.mark.usefixtures("ring")


@pytest.fixture
def shown(et6038):
    """Return a function that gives the ring's four pixels and the twin's as letters."""
    return lambda: letters(et6038.currents_ma()[:24])


@pytest.fixture
def alert(user):
    async def alert(alert_id, color, light=RING, **data):
        await user.call("etek_led.show_alert", light, alert_id=alert_id, color=color, **data)

    return alert


async def test_each_pixel_shows_its_highest_alert_or_the_light(user, alert, shown, clock):
    await user.on(RING, color_name="white")
    await alert("door", "red", pixels="1-2", priority=60, duration=10)
    await alert("bins", "lime", pixels="2-3")
    assert (shown(), user.attributes(RING)["alerts"]) == ("rrgw....", ["door", "bins"])
    await alert("night", "blue", priority=10)
    assert shown() == "rrgb...."
    await alert("bell", "blue", priority=55, duration=5)
    assert shown() == "rrbb...."
    clock.advance(5.01)  # The event loop has not run.
    assert shown() == "rrgb...."
    clock.advance(5)
    assert shown() == "bggb...."
    await user.call("etek_led.clear_alert", RING, alert_id="night")
    await user.off(RING)
    assert shown() == ".gg....."


async def test_the_light_goes_on_beside_them(user, alert, et6038, clock):
    await alert("door", "red", pixels=2)
    await user.on([RING, TWIN], effect="rainbow", transition=1)
    for frame in film(clock, et6038, 1.5):
        assert frame[:3] + frame[6:12] == frame[12:15] + frame[18:24]
        assert frame[3:6] == pytest.approx([FULL, 0, 0])


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        *((one, ".rr.") for one in ("2-3", "3,2", "2\u20133", " 2 ; 3, ", "\uff12\uff0c\uff13")),
        *((one, ".rr.") for one in ([2, 3], (2, 3), ["2-3"], "pixels 2 to 3", "LED2 LED3")),
        (3, "..r."),
        ("All", "rrrr"),
    ],
)
async def test_pixels_are_typed_as_outputs_are(alert, shown, typed, expected):
    await alert("door", "red", pixels=typed)
    assert shown()[:4] == expected


async def test_a_wrong_list_is_refused_with_its_cause(user, alert, shown):
    await alert("door", "red", pixels=1)
    for typed, cause in (
        ("0-2", "no pixel “0”. Its pixels are counted from 1 to 4"),
        ([1, 5], "no pixel “5”"),
        (1.2, "no pixel “1.2”"),
        ("1, top", "no pixel “top”"),
        (True, "no pixel “true”"),
        ("", "no pixel “”"),
        ([], "no pixel “”"),
        ("1-3, 2", "Pixel 2 is listed twice"),
        ("1," * 300, "longer than 500"),
    ):
        with pytest.raises(ServiceValidationError, match=cause):
            await alert("door", "blue", pixels=typed)
    assert shown() == "r......."


async def test_without_an_id_other_pixels_make_another_alert(user, shown):
    for pixels in (1, 3, "3"):
        await user.call("etek_led.show_alert", RING, color="red", pixels=pixels)
    assert (shown(), len(user.attributes(RING)["alerts"])) == ("r.r.....", 2)


@pytest.mark.parametrize(
    ("action", "data"),
    [
        *(
            ("show_alert", {"effect": effect})
            for effect in ("comet", "rainbow", "fire", "breathe", "progress 60", "pixels red blue")
        ),
        ("show_countdown", {"duration": 1}),
    ],
)
async def test_it_runs_in_its_pixels_as_on_a_light_of_those(
    hass, user, ring, et6038, clock, action, data
):
    """The pixels go round the end of a joined light, and a higher alert hides one of them."""
    await user.remove_subentry(ring, "Single")
    await user.add_light(ring, "Model", outputs="25-36")
    await user.join("Both", [RING, TWIN])
    await user.call(f"etek_led.{action}", BOTH, pixels="7-8, 2-1", **data)
    await user.call(f"etek_led.{action}", "light.model", **data)
    frames = film(clock, et6038, 0.4)
    await user.call("etek_led.show_alert", TWIN, pixels=3, color="off", priority=90)
    hidden = film(clock, et6038, 0.4)
    for frame in frames + hidden:
        pixels = list(batched(frame, 3, strict=True))
        first = (0, 0, 0) if frame in hidden else pixels[8]
        assert [pixels[at] for at in (6, 7, 1, 0)] == [first, *pixels[9:]]
        assert not any(frame[6:18])
    assert any(map(any, frames))


async def test_on_a_joined_light_only_the_members_that_show_it_have_it(user, alert, shown):
    await user.join("Both", [RING, TWIN])
    await alert("door", "red", BOTH, pixels="4-5")
    assert shown() == "...rr..."
    await alert("door", "red", BOTH, pixels=8)
    assert shown() == ".......r"
    assert [user.attributes(one)["alerts"] for one in (RING, TWIN, BOTH)] == [[], *[["door"]] * 2]


async def test_they_outlast_a_restart_and_a_scene(hass, user, alert, shown, later):
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    await user.join("Both", [RING, TWIN])
    await user.call("scene.create", scene_id="dark", snapshot_entities=[BOTH])
    await alert("door", "red", pixels=1)
    await user.call("etek_led.show_countdown", BOTH, duration=40, pixels="6-3", color="blue")
    await user.on(BOTH, color_name="lime")
    await later(10.1)
    await user.restart()
    assert shown() == "rg.bbbgg"
    await user.call("scene.turn_on", "scene.dark")
    await later(20)
    assert shown() == "r....b.."


async def test_a_light_that_is_shortened_keeps_what_still_fits(user, ring, alert, shown):
    await alert("door", "red", pixels="2-3")
    await alert("bins", "lime", pixels=4)
    await user.edit_light(ring, "Ring", outputs="1-6")
    assert (shown(), user.attributes(RING)["alerts"]) == (".r......", ["door"])


@pytest.mark.parametrize("kind", ["mono", "cct"])
@pytest.mark.parametrize("light", [RING, BOTH])
async def test_a_light_that_loses_its_colors_shows_them_steady(
    user, ring, alert, et6038, kind, light
):
    await user.join("Both", [RING, TWIN])
    await alert("door", "white", light, pixels="1-2", effect="rainbow")
    for name, outputs in (("Ring", "1-12"), ("Twin", "13-24")):
        await user.edit_light(ring, name, kind=kind, outputs=outputs)
    await user.restart()
    assert user.state(RING) == "off"
    if light == RING:  # A joined light's alert ends when its member leaves it.
        assert sum(et6038.currents_ma()) == pytest.approx(2 * FULL, abs=0.05)


async def test_steady_ones_cost_no_frames(alert, clock):
    clock.advance(30)
    idle = clock.wakes
    await alert("door", "red", pixels=1)
    await alert("bins", "lime", pixels=2, effect="spinner")  # One pixel cannot spin.
    clock.wakes = 0
    clock.advance(30)
    assert clock.wakes < idle + 30
