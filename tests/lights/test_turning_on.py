"""Turning a light on gives light, and an RGB light can offer whites by temperature."""

from homeassistant.setup import async_setup_component
import pytest

from tests.support.frames import FULL

RING, TWIN, LAMP = "light.ring", "light.twin", "light.lamp"


@pytest.mark.parametrize("light", [RING, "light.all"])
@pytest.mark.parametrize("through_off", [True, False])
@pytest.mark.parametrize("data", [{}, {"brightness": 200}, {"effect": "breathe"}])
async def test_black_does_not_outlast_a_turn_on(user, ring, et6038, light, through_off, data):
    await user.join("All", [RING, TWIN])
    await user.on(light, color_name="black")
    await user.on(TWIN, color_name="black", brightness=9)
    assert not any(et6038.currents_ma())
    if through_off:
        await user.off(light)
    await user.on(light, **data)
    assert all(et6038.currents_ma()[: 12 if light == RING else 24])
    assert user.attributes(light)["rgb_color"] == (255, 255, 255)


@pytest.mark.parametrize(("kind", "field"), [("rgbw", "rgbw_color"), ("rgbww", "rgbww_color")])
async def test_nor_do_whites_at_zero(user, bare_chip, et6038, kind, field):
    await user.add_light(bare_chip, kind=kind, outputs=f"1-{len(kind)}")
    await user.on(LAMP, **{field: [0] * len(kind)})
    await user.off(LAMP)
    await user.call("light.toggle", LAMP)
    assert sum(et6038.currents_ma()) == pytest.approx(FULL, abs=0.05)


async def test_nor_does_a_dark_pattern_that_is_resumed(user, ring, et6038):
    await user.edit_light(ring, "Ring", resume_effect=True)
    await user.call("etek_led.show_progress", RING, progress=0)
    await user.on(RING, brightness=255)
    assert not any(et6038.currents_ma())  # That is only dimming.
    await user.off(RING)
    await user.on(RING, brightness=255)
    assert et6038.currents_ma()[:12] == pytest.approx([FULL] * 12)


async def test_progress_and_a_start_that_turns_on_give_light_too(user, ring, et6038):
    await user.edit_light(ring, "Twin", at_start="on")
    await user.on([RING, TWIN], color_name="black")
    await user.off(TWIN)
    await user.call("etek_led.show_progress", RING, progress=100)
    await user.restart()
    assert et6038.currents_ma()[:24] == pytest.approx([FULL] * 24)


@pytest.mark.parametrize("kind", ["rgb", "rgbw"])
async def test_a_temperature_that_is_offered(hass, user, bare_chip, et6038, kind):
    await user.add_light(bare_chip, kind=kind, outputs=f"1-{len(kind)}")
    await user.on(LAMP, color_temp_kelvin=2700)
    by_core = et6038.currents_ma()
    assert "color_temp" not in user.attributes(LAMP)["supported_color_modes"]
    await user.edit_light(bare_chip, "Lamp", offer_kelvin=True)
    assert "color_temp" in user.attributes(LAMP)["supported_color_modes"]
    assert user.attributes(LAMP)["color_mode"] == "rgb"

    await user.on(LAMP, color_temp_kelvin=9000)
    assert user.attributes(LAMP)["color_temp_kelvin"] == 6500
    await user.on(LAMP, color_temp_kelvin=2700)
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    await user.call("scene.create", scene_id="warm", snapshot_entities=[LAMP])
    await user.on(LAMP, color_name="blue")
    assert user.attributes(LAMP)["color_mode"] == "rgb"
    await user.call("scene.turn_on", "scene.warm")
    await user.restart()
    told = user.attributes(LAMP)
    assert (told["color_mode"], told["color_temp_kelvin"]) == ("color_temp", 2700)
    assert (told["min_color_temp_kelvin"], et6038.currents_ma()) == (2000, by_core)
    assert by_core[0] > by_core[1] > by_core[2]

    await user.edit_light(bare_chip, "Lamp", offer_kelvin=False)
    assert (user.attributes(LAMP)["color_mode"], et6038.currents_ma()) == ("rgb", by_core)


async def test_a_joined_light_offers_what_all_its_members_do(user, ring, et6038):
    await user.join("All", [RING, TWIN])
    for name in ("Ring", "Twin"):
        assert user.attributes("light.all")["supported_color_modes"] == ["rgb"]
        await user.edit_light(ring, name, offer_kelvin=True)
    await user.on("light.all", color_temp_kelvin=2200)
    told = [user.attributes(light)["color_temp_kelvin"] for light in ("light.all", RING, TWIN)]
    assert (told, user.attributes("light.all")["effect"]) == ([2200] * 3, "off")
    await user.on(TWIN, color_temp_kelvin=6000)
    parts, currents = user.attributes("light.all")["effect"], et6038.currents_ma()
    await user.on("light.all", color_name="blue")
    await user.on("light.all", effect=parts)
    assert (parts, et6038.currents_ma()) == ("parts 255 2200k | 255 6000k", currents)
