"""What the card and the fault sensors call things."""

from homeassistant.helpers import device_registry as dr, entity_registry as er
import pytest

from tests.support.card import Viewer


def rename_device(hass, entity_id, name):
    device_id = er.async_get(hass).async_get(entity_id).device_id
    dr.async_get(hass).async_update_device(device_id, name_by_user=name)


@pytest.mark.parametrize(
    ("light", "output", "name"),
    [
        ({"outputs": "1-3"}, 1, "Desk, red"),
        ({"outputs": "1-3", "color_order": "grb"}, 1, "Desk, green"),
        ({"outputs": "12-1"}, 4, "Desk, pixel 3, blue"),
        ({"outputs": "5", "kind": "mono"}, 5, "Desk"),
        ({"outputs": "5-8", "kind": "mono"}, 6, "Desk, pixel 2"),
        ({"outputs": "1-2", "kind": "cct"}, 1, "Desk, cold white"),
        ({"outputs": "1-4", "kind": "rgbw"}, 4, "Desk, white"),
        ({"outputs": "1-5", "kind": "rgbww"}, 5, "Desk, warm white"),
    ],
)
async def test_a_fault_is_named(user, bare_chip, et6038, light, output, name):
    await user.add_light(bare_chip, "Desk", **light)
    et6038.faults[output] = "short"
    await user.call("button.press", "button.chip_self_test")
    sensors = ("desk_problem", "chip_problem", "chip_short_circuit", "chip_open_circuit")
    named = [user.attributes(f"binary_sensor.{sensor}")["faulty_leds"] for sensor in sensors]
    assert named == [[name], [name], [name], []]


async def test_a_faults_name_follows_its_light_and_the_language(hass, user, chip, et6038):
    def named():
        return user.attributes("binary_sensor.chip_problem")["faulty_leds"]

    et6038.faults[3] = "open"
    await user.call("button.press", "button.chip_self_test")
    await user.edit_light(chip, "Chip RGB 1", name="Hall")
    assert named() == ["Hall, blue"]
    rename_device(hass, "light.chip_rgb_1", "{Porch}")
    assert named() == ["{Porch}, blue"]
    er.async_get(hass).async_update_entity("light.chip_rgb_1", name="Door")
    assert named() == ["Door, blue"]
    await hass.config.async_update(language="zh-Hans")
    await user.reload(chip)
    assert named() == ["Door\N{FULLWIDTH COMMA}蓝色"]


async def test_the_card_follows_renaming(hass, hass_ws_client, user, chip, display):
    joined = await user.join("Both", ["light.chip_rgb_1", "light.chip_rgb_2"])
    await (await user.subentry(display, "indicator")).finish(name="Alarm")
    viewers = [Viewer(hass, await hass_ws_client(hass)) for _ in range(3)]
    for viewer, entry in zip(viewers, (chip, joined, display), strict=True):
        await viewer.command("subscribe", entry)
        await viewer.look()
    names = {
        "button.chip_self_test": "Hall",
        "light.chip_rgb_1": "Hall left",
        "light.both": "Pair",
        "light.alarm": "Bell",
    }
    for entity_id, name in names.items():
        rename_device(hass, entity_id, name)
    er.async_get(hass).async_update_entity(
        "light.chip_rgb_2", name="Right", new_entity_id="light.r"
    )
    await hass.async_block_till_done()
    for viewer in viewers * 21:
        await viewer.look()
    lights, both, panel = (viewer.view["layout"] for viewer in viewers)
    assert [lights["name"], both["name"], both["joined"]["whole"]["name"]] == [
        "Hall",
        "Pair",
        "Pair",
    ]
    assert [light["name"] for light in lights["lights"][:3]] == ["left", "Right", "RGB 3"]
    assert lights["lights"][1]["entity_id"] == "light.r"
    members = [(one["name"], one["note"]) for one in both["joined"]["members"]]
    assert members == [("left", "Hall"), ("Right", "Hall")]
    assert panel["display"]["indicators"][0]["name"] == "Bell"
