"""Lights, from the action to the current."""

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import device_registry as dr
from homeassistant.setup import async_setup_component
import pytest

from tests.support.frames import FULL, STEP

TWELVE = [f"light.chip_rgb_{number}" for number in range(1, 13)]


@pytest.mark.parametrize(
    ("light", "data", "shares"),
    [
        ({"kind": "mono", "outputs": "2"}, {}, [0, 1]),
        # CIE lightness 50.2 is 18.6 % of the light, and sRGB 128 is 21.6 %.
        ({"kind": "mono", "outputs": "1,3"}, {"brightness": 128}, [0.1858, 0, 0.1858]),
        ({"outputs": "1-3"}, {"rgb_color": (255, 128, 0)}, [1, 0.2159, 0]),
        ({"outputs": "1-3"}, {"rgb_color": (128, 0, 0), "brightness": 128}, [0.0401]),
        ({"outputs": "3-1"}, {"rgb_color": (255, 0, 0)}, [0, 0, 1]),
        ({"outputs": "1-6", "color_order": "gbr"}, {"color_name": "red"}, [0, 0, 1, 0, 0, 1]),
        ({"kind": "rgbw", "outputs": "1-4"}, {"rgbw_color": (0, 255, 0, 128)}, [0, 1, 0, 0.2159]),
        ({"kind": "cct", "outputs": "1-2"}, {"color_temp_kelvin": 6500}, [1, 0]),
        ({"kind": "cct", "outputs": "1-2"}, {"color_temp_kelvin": 2000}, [0, 1]),
        (
            {"kind": "cct", "outputs": "1-2", "warm_kelvin": 3000, "cold_kelvin": 6000},
            {"color_temp_kelvin": 4000},
            [0.5, 0.5],
        ),
        ({"kind": "rgbww", "outputs": "1-5"}, {"color_temp_kelvin": 2700}, [0, 0, 0, 0, 1]),
        (
            {"kind": "rgbww", "outputs": "1-5"},
            {"rgbww_color": (255, 0, 0, 255, 255)},
            [1, 0, 0, 0.5, 0.5],
        ),
    ],
)
async def test_currents(user, bare_chip, et6038, light, data, shares):
    await user.add_light(bare_chip, **light)
    await user.on("light.lamp", **data)
    expected = [share * FULL for share in shares] + [0] * (36 - len(shares))
    assert et6038.currents_ma() == pytest.approx(expected, abs=2 * STEP)


@pytest.mark.parametrize(("kind", "width"), [("cct", 2), ("rgb", 3), ("rgbw", 4), ("rgbww", 5)])
async def test_warm_and_cold_differ(user, bare_chip, et6038, kind, width):
    await user.add_light(bare_chip, kind=kind, outputs=f"1-{width}")
    await user.on("light.lamp", color_temp_kelvin=2700)
    warm = et6038.currents_ma()
    await user.on("light.lamp", color_temp_kelvin=6500)
    assert et6038.currents_ma() != pytest.approx(warm, abs=1)


async def test_a_light_may_straddle_the_et6034a_groups(user, bus, et6034a):
    entry = await user.add_chip("0x23", layout="none")
    await user.add_light(entry, outputs="7, 8, 0")
    await user.on("light.lamp", rgb_color=(0, 255, 255))
    assert [at for at, current in enumerate(et6034a.currents_ma()) if current] == [0, 8]
    assert et6034a.registers[0x02] == et6034a.registers[0x0C] == 0x52


async def test_color_is_kept_apart_from_brightness(user, chip):
    await user.on(TWELVE[0], rgb_color=(255, 100, 7))
    await user.on(TWELVE[0], brightness=1)
    await user.off(TWELVE[0])
    await user.on(TWELVE[0])
    attributes = user.attributes(TWELVE[0])
    assert (attributes["rgb_color"], attributes["brightness"]) == ((255, 100, 7), 1)


@pytest.mark.parametrize("address", [0x3A, 0x23])
async def test_level_one_is_lit(user, bus, address):
    await user.add_chip(hex(address))
    await user.on(TWELVE[0], rgb_color=(20, 0, 0), brightness=1)
    assert bus.chips[address].currents_ma()[0] > 0


async def test_a_scene_is_one_transfer(hass, user, chip, bus, et6038):
    await user.on(TWELVE[0])
    entities = {name: {"state": "on", "rgb_color": [255, 0, 0]} for name in TWELVE}
    scene = {"name": "Red", "entities": entities | {TWELVE[0]: "off"}}
    assert await async_setup_component(hass, "scene", {"scene": [scene]})
    await hass.async_block_till_done()
    bus.calls.clear()
    await user.call("scene.turn_on", "scene.red")
    assert len(bus.calls) == 1
    assert et6038.currents_ma() == pytest.approx([0, 0, 0] + [FULL, 0, 0] * 11)


async def test_a_group_is_one_transfer_and_current_on_return(hass, user, chip, bus):
    group = {"platform": "group", "name": "All", "entities": TWELVE}
    await hass.data["light"].async_setup_platform("group", group)
    await hass.async_block_till_done()
    await user.on("light.all", rgb_color=(255, 255, 255))
    assert bus.writes() == [[b"\x10" + b"\xff" * 36]]
    assert {user.state(name) for name in TWELVE} == {"on"}
    await user.on("light.all", rgb_color=(255, 255, 255))
    assert not bus.calls


async def test_each_light_is_a_device_behind_the_chip(hass, chip):
    hub, *lights = dr.async_entries_for_config_entry(dr.async_get(hass), chip.entry_id)
    assert (hub.model, hub.name) == ("ET6038", "Chip")
    assert [light.via_device_id for light in lights] == [hub.id] * 12


async def test_what_a_light_cannot_show_is_not_stored(user, bare_chip, hass_storage):
    await user.add_light(bare_chip, kind="cct", outputs="1-4")
    with pytest.raises(ServiceValidationError, match="has no colors"):
        await user.call("etek_led.show_progress", "light.lamp", progress=5, rgb_color=[40, 40])
    await user.on("light.lamp", color_temp_kelvin=10**20)
    await user.restart()
    assert user.attributes("light.lamp")["color_temp_kelvin"] == 6500
