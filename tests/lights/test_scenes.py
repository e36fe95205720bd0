"""What a light's state says, and core's scenes and groups bringing it back."""

from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError, Unauthorized
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import parse_yaml
from hypothesis import given, strategies as st
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.etek_led.engine.chips import ET6038
from custom_components.etek_led.engine.render.light import Kind, LightState
from custom_components.etek_led.patterns import effect_text, with_effect
from custom_components.etek_led.settings import LIGHT_DEFAULTS, fixture_of
from tests.support.frames import FULL, film
from tests.support.groups import group_of
from tests.support.registries import device_of

RING, CURRENT = "light.ring", "sensor.chip_estimated_current"

pytestmark = pytest.mark.usefixtures("ring")


@pytest.fixture
async def snapshot_of(hass, user):
    assert await async_setup_component(hass, "scene", {})

    async def take(name, *lights):
        await user.call("scene.create", scene_id=name, snapshot_entities=list(lights))

    return take


async def test_blue_comes_back_from_under_a_pattern(user, et6038, snapshot_of):
    await user.on(RING, color_name="blue")
    await snapshot_of("before", RING)
    await user.call("etek_led.set_pixels", RING, colors=["red", "lime", "off", "#123456"])
    assert user.attributes(RING)["effect"] == "pixels ff0000 00ff00 off 123456"
    await user.call("scene.turn_on", "scene.before")
    assert et6038.currents_ma()[:12] == pytest.approx([0, 0, FULL] * 4)


@pytest.mark.parametrize(("kind", "width"), [(kind.value, kind.width) for kind in Kind])
async def test_scenes_in_any_order_and_after_a_restart(
    user, bare_chip, et6038, snapshot_of, kind, width
):
    await user.add_light(bare_chip, kind=kind, outputs=f"26-{25 + 2 * width}")
    steps = [
        ("light.turn_on", {"color_temp_kelvin": 3000, "brightness": 200}),
        ("etek_led.set_pixels", {"colors": [[9, 200, 77, 130, 250][:width], [255] * width]}),
        ("etek_led.set_pixels", {"colors": {1: "off"}, "brightness": 90}),
        ("etek_led.show_progress", {"progress": 200 / 3}),
        ("light.turn_on", {"color_name": "pink"}),
        ("light.turn_off", {}),
    ]
    seen = []
    for at, (action, data) in enumerate(steps):
        await user.call(action, "light.lamp", **data)
        await snapshot_of(f"step_{at}", "light.lamp")
        seen.append(et6038.currents_ma())
    await user.restart()
    for at in (1, 2, 0, 3, 1, 5, 3, 4, 2, 5, 0):
        await user.call("scene.turn_on", f"scene.step_{at}")
        assert et6038.currents_ma() == seen[at], steps[at]


@pytest.mark.parametrize("first", ["rgbw", "rgbww", "rgb"])
async def test_a_scene_of_a_mixed_group(hass, user, bare_chip, et6038, snapshot_of, first):
    await user.remove_subentry(bare_chip, "Twin")
    outputs = {"rgb": "13-15", "rgbw": "16-19", "rgbww": "20-24"}
    for kind, pins in outputs.items():
        await user.add_light(bare_chip, kind, kind=kind, outputs=pins)
    await group_of(hass, [f"light.{kind}" for kind in sorted(outputs, key=first.__ne__)])
    await user.on("light.all", color_name="pink")
    await hass.async_block_till_done()
    pink = et6038.currents_ma()
    await snapshot_of("pink", "light.all")
    await user.on("light.all", color_name="blue")
    await hass.async_block_till_done()
    await user.call("scene.turn_on", "scene.pink")
    assert et6038.currents_ma() == pink


@given(st.data(), st.sampled_from(Kind))
def test_any_pattern_reads_back(data, kind):
    light = {"kind": kind, "outputs": range(1, 3 * kind.width + 1)}
    fixture = fixture_of({**LIGHT_DEFAULTS, **light}, ET6038)
    byte = st.just(0) | st.integers(0, 255)
    color = st.tuples(*[byte] * kind.width)
    if kind.has_color:
        color |= st.tuples(byte, byte, st.integers(1, 255))
    state = LightState(pixels=data.draw(st.tuples(color, color, color)))
    assert with_effect(fixture, LightState(), effect_text(state)) == state


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        ("Breathe", "breathe"),
        (" COLOR LOOP ", "colorloop"),
        ("color_loop", "colorloop"),
        (parse_yaml("off"), "off"),
        ("Off", "off"),
        ("None", "off"),
        ("progress 60", "progress 60"),
        ("Progress 62,5 %", "progress 62.5"),
        ("progress 1.250", "progress 1.25"),
        ("PIXELS Red #0f0", "pixels ff0000 00ff00 ff0000 00ff00"),
        ("pixels red, 0,0,255", "pixels ff0000 0000ff ff0000 0000ff"),
        ("pixels 255, 0, 0", "pixels ff0000 ff0000 ff0000 ff0000"),
        ("pixels 000001 000002 000003", "pixels 000001 000002 000003 000001"),
    ],
)
async def test_effects_as_people_type_them(user, typed, told):
    await user.on(RING, effect="candle")
    await user.on(RING, effect=typed)
    assert user.attributes(RING)["effect"] == told


@pytest.mark.parametrize(
    ("typed", "why"),
    [
        ("progress", "no effect “progress”"),
        ("pixels", "no effect “pixels”"),
        ("progress 101", "0\u2013100 %"),
        ("progress nan", "not a number"),
        ("pixels red reed", "“reed” is not a color"),
        ("pixels 255, 0, 0 0, 255, 0", "“255” is not a color"),
        ("pixels " + "red " * 200, "500"),
    ],
)
async def test_a_bad_pattern_changes_nothing(user, typed, why):
    with pytest.raises(ServiceValidationError, match=why):
        await user.on(RING, effect=typed)
    assert user.state(RING) == "off"


@pytest.mark.parametrize(
    ("effect", "told"),
    [
        ("rainbow", ["rainbow", "off", "off"]),
        ("colorloop", ["colorloop", "colorloop", "off"]),
        ("pixels ff0000 0000ff off off", ["pixels ff0000 0000ff off off", "off", "off"]),
        ("pixels 128", ["off", "off", "pixels 128"]),
    ],
)
async def test_a_mixed_group_shows_an_effect_where_it_can(
    hass, user, bare_chip, et6038, effect, told
):
    await user.add_light(bare_chip, outputs="26-28")
    members = [RING, "light.lamp", "light.single"]
    await group_of(hass, members)
    await user.on("light.lamp", effect="blink")
    await user.on("light.all", effect=effect)
    assert [user.attributes(member)["effect"] for member in members] == told
    currents = et6038.currents_ma()
    assert all([any(currents[:12]), currents[24], any(currents[25:28])])


async def test_turning_on_ends_a_pattern_that_shows_nothing(user, et6038):
    await user.call("etek_led.show_progress", RING, progress=0, rgb_color="red")
    await user.on(RING, brightness=255)
    assert (user.attributes(RING)["effect"], any(et6038.currents_ma())) == ("progress 0", False)
    await user.on(RING)
    assert user.attributes(RING)["effect"] == "off"
    assert et6038.currents_ma()[:12] == pytest.approx([FULL, 0, 0] * 4)
    await user.call("etek_led.show_progress", RING, progress=10)
    await user.on(RING)
    assert user.attributes(RING)["effect"] == "progress 10"


@pytest.mark.parametrize("progress", [200 / 3, 66.67])
async def test_two_thirds_of_three_pixels_are_two(user, bare_chip, et6038, progress):
    await user.add_light(bare_chip, kind="mono", outputs="26-28")
    await user.call("etek_led.show_progress", "light.lamp", progress=progress)
    assert user.attributes("light.lamp")["effect"] == "progress 66.67"
    assert et6038.currents_ma()[25:28] == pytest.approx([FULL, FULL, 0])


async def test_identify_is_for_administrators_and_automations(
    hass, bare_chip, et6038, hass_admin_user, hass_read_only_user
):
    data = {"device_id": device_of(hass, bare_chip), "output": 36}

    async def identify(someone):
        context = Context(user_id=someone.id)
        await hass.services.async_call(
            "etek_led", "identify_output", data, blocking=True, context=context
        )

    with pytest.raises(Unauthorized):
        await identify(hass_read_only_user)
    assert not any(et6038.currents_ma())
    await identify(hass_admin_user)
    assert et6038.currents_ma()[35]
    automation = {
        "triggers": {"trigger": "event", "event_type": "rung"},
        "actions": {"action": "etek_led.identify_output", "data": data | {"output": 35}},
    }
    assert await async_setup_component(hass, "automation", {"automation": automation})
    hass.bus.async_fire("rung", context=Context(user_id=hass_read_only_user.id))
    await hass.async_block_till_done()
    assert et6038.currents_ma()[34]


async def test_an_effect_writes_its_mean_current_once_a_minute(hass, user, et6038, clock, wait):
    await user.on("light.single", effect="breathe")
    mean = sum(map(sum, film(clock, et6038, 4))) / 240
    changes = async_capture_events(hass, "state_changed")
    told = []
    for second in range(5, 190, 5):
        changes.clear()
        await wait(5.03)
        told += [second for event in changes if event.data["entity_id"] == CURRENT]
    assert told == [5, 65, 125, 185]
    assert float(user.state(CURRENT)) == pytest.approx(mean, rel=0.1)
    await user.off("light.single", transition=600)
    changes.clear()
    for _ in range(12):
        await wait(5.03)
    assert len(changes) == 1
    await user.on("light.single", effect="off")
    await wait(5)
    assert float(user.state(CURRENT)) == pytest.approx(FULL, abs=0.01)
