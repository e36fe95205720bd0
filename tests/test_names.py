"""What the card, the fault sensors, errors and repairs call things."""

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import device_registry as dr, entity_registry as er, issue_registry as ir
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


def rename_entity(hass, entity_id, name):
    er.async_get(hass).async_update_entity(entity_id, name=name)


renaming = pytest.mark.parametrize("rename", [rename_device, rename_entity])
ONE, TWO, THREE = (f"light.chip_rgb_{number}" for number in (1, 2, 3))


@renaming
async def test_a_forms_error_follows_renaming(hass, user, chip, display, rename):
    await user.join("Both", [TWO, THREE])
    await (await user.subentry(display, "indicator")).finish(name="Alarm", grid=1, segment=14)
    for entity_id, name in {ONE: "Hall", TWO: "Porch", "light.both": "Pair"}.items():
        rename(hass, entity_id, name)
    rename(hass, "light.alarm", "Bell")
    for dialog, typed, said in (
        (await user.subentry(chip), {"outputs": "1-3"}, "in use by “Hall”"),
        (await user.start("join"), {"lights": [ONE, TWO]}, "“Porch” is already a part of “Pair”"),
        (await user.subentry(display, "indicator"), {"grid": 1, "segment": 14}, "by “Bell”"),
        (await user.subentry(display, "indicator", "Alarm"), {"segment": 1}, "“Bell” would be"),
        (await user.options(display), {"colon_grid": 1, "colon_segment": 14}, "“Bell” would be"),
    ):
        assert said in (await dialog.submit(**typed)).message


@renaming
async def test_an_actions_error_follows_renaming(hass, user, chip, rename):
    rename(hass, ONE, "Hall")
    for action, data, said in (
        ("set_pixels", {"colors": ["red", "blue"]}, "“Hall” takes at least"),
        ("show_alert", {"pixels": "2"}, "“Hall” has no pixel “2”. It has only one"),
        ("show_text", {"text": "1"}, "“Hall” does not support"),
    ):
        with pytest.raises(ServiceValidationError, match=said):
            await user.call(f"etek_led.{action}", ONE, **data)


async def test_a_light_that_was_never_renamed_is_called_by_its_name_too(user, chip):
    await user.join("Both", [TWO, THREE])
    refused = await (await user.start("join")).submit(lights=[ONE, TWO])
    assert "“Chip RGB 2” is already a part of “Both”" in refused.message
    with pytest.raises(ServiceValidationError, match="“Chip RGB 1” takes at least"):
        await user.call("etek_led.set_pixels", ONE, colors=["red", "blue"])


async def test_a_chip_is_called_by_its_devices_name(hass, user, i2c_dev, chip, display):
    rename_device(hass, "button.chip_self_test", "Cabinet")
    rename_device(hass, "text.panel_text", "Clock")
    assert "as “Cabinet”" in (await (await user.start("manual")).submit(address="3A")).message
    assert "as “Clock”" in (await (await (await user.start("et6220")).submit()).submit()).message
    with pytest.raises(ServiceValidationError, match="“Clock”"):
        await user.call("select.select_option", "select.panel_content", option="entity")
    i2c_dev.unplug(1)
    await user.reload(chip)
    issue = ir.async_get(hass).async_get_issue("etek_led", chip.entry_id)
    assert issue.translation_placeholders["name"] == "Cabinet"


@renaming
async def test_a_joined_lights_repair_follows_renaming(hass, user, chip, rename):
    def told():
        return (
            ir.async_get(hass).async_get_issue("etek_led", joined.entry_id).translation_placeholders
        )

    rename(hass, ONE, "Hall")
    joined = await user.join("Both", [ONE, TWO, THREE])
    coordinator = joined.runtime_data
    await user.edit_light(chip, "Chip RGB 1", kind="mono")
    assert told() == {"name": "Both", "lights": "Hall"}
    rename(hass, TWO, "Porch")
    rename(hass, "light.both", "Pair")
    await hass.async_block_till_done()
    assert joined.runtime_data is coordinator, "A new name reloaded it"
    await user.remove_subentry(chip, "Chip RGB 2")
    await user.restart(meanwhile=lambda: rename(hass, THREE, "Shed"))
    await user.remove_subentry(chip, "Chip RGB 3")
    assert told() == {"name": "Pair", "lights": "Porch, Shed"}
