"""Adding, editing and removing lights."""

from homeassistant.helpers import device_registry as dr
import pytest

from tests.support.rules import Watch


async def test_the_next_free_outputs_are_suggested(user, bare_chip):
    await user.add_light(bare_chip, outputs="1, 2, 4")
    dialog = await user.subentry(bare_chip)
    assert dialog.shown("outputs") == "3, 5-6"
    assert dialog.placeholders["free"] == "3, 5-36"


@pytest.mark.parametrize(
    ("typed", "errors", "placeholders"),
    [
        ({"outputs": "35-37"}, {"outputs": "unknown_output"}, {"output": "37", "known": "1-36"}),
        ({"outputs": "1-999999999"}, {"outputs": "unknown_output"}, {"output": "999999999"}),
        ({"outputs": "4,5,4"}, {"outputs": "repeated_output"}, {"output": "4"}),
        ({"outputs": "5-3"}, {"outputs": "output_in_use"}, {"output": "3", "light": "Lamp"}),
        ({"outputs": "4-7"}, {"outputs": "output_count"}, {"count": "4", "width": "3"}),
        ({"outputs": ""}, {"outputs": "output_count"}, {"count": "0"}),
        ({"outputs": "four"}, {"outputs": "unreadable_list"}, {"value": "four"}),
        ({"outputs": "4-5", "kind": "cct", "warm_kelvin": 7000}, {"base": "kelvin_order"}, {}),
    ],
)
async def test_errors_keep_what_was_typed(user, bare_chip, typed, errors, placeholders):
    await user.add_light(bare_chip, outputs="1-3")
    dialog = await (await user.subentry(bare_chip)).submit(name="Second", **typed)
    assert dialog.errors == errors
    assert placeholders.items() <= dialog.placeholders.items()
    assert {name: dialog.shown(name) for name in typed} == typed
    assert dialog.shown("name") == "Second"


async def test_editing_one_light_changes_no_other(user, chip, bus, et6038):
    await user.on(["light.chip_rgb_1", "light.chip_rgb_2"], rgb_color=(255, 0, 0), brightness=90)
    red = et6038.currents_ma()[0]
    watch = Watch(bus, et6038)
    await user.edit_light(chip, "Chip RGB 1", name="Renamed", outputs="3-1")
    watch.assert_still(slice(3, None))
    assert et6038.currents_ma()[:3] == [0, 0, red]
    assert user.attributes("light.chip_rgb_1")["friendly_name"] == "Renamed"


async def test_changing_the_kind_keeps_the_brightness(user, bare_chip, et6038):
    await user.add_light(bare_chip, outputs="1-3")
    await user.on("light.lamp", rgb_color=(255, 0, 0), brightness=255)
    await user.edit_light(bare_chip, "Lamp", kind="rgbw", outputs="1-4")
    assert et6038.currents_ma()[:4] == pytest.approx([0, 0, 0, 18.6375])


async def test_a_removed_light_goes_dark(hass, user, chip, bus, et6038):
    await user.on(["light.chip_rgb_1", "light.chip_rgb_2"])
    watch = Watch(bus, et6038)
    await user.remove_subentry(chip, "Chip RGB 1")
    assert et6038.currents_ma()[:3] == [0, 0, 0]
    watch.assert_still(slice(3, None))
    assert hass.states.get("light.chip_rgb_1") is None
    assert len(dr.async_entries_for_config_entry(dr.async_get(hass), chip.entry_id)) == 12


async def test_the_user_is_told_when_a_new_light_dims_the_others(user, bus, et6038):
    entry = await user.add_chip(layout="none", led_current_ma=42.6)
    await user.add_light(entry, outputs="1-21")
    await user.on("light.lamp")
    watch = Watch(bus, et6038)
    dialog = await (await user.subentry(entry)).submit(name="More", outputs="22-36")
    assert (dialog.step, dialog.placeholders["full"]) == ("current_lowered", "24.0")
    await dialog.submit()
    await user.on("light.more")
    watch.assert_within(42.6)
    assert et6038.currents_ma() == pytest.approx([23.9625] * 36)
