"""The forms of a joined light."""

import pytest

from tests.support.frames import FULL

ONE, TWO, THREE, FOUR = (f"light.chip_rgb_{number}" for number in range(1, 5))


@pytest.mark.parametrize(
    ("lights", "why"),
    [
        ([], "from 2 to 128 lights"),
        ([ONE], "from 2 to 128 lights"),
        ([ONE] * 129, "from 2 to 128 lights"),
        ([ONE, TWO, ONE], f"{ONE} is listed twice"),
        ([ONE, "light.hue"], "light.hue is not a light on an ET6038"),
        ([ONE, "light.panel_display"], "is not a light on an ET6038"),
        ([ONE, "button.chip_rgb_2_identify"], "is not a light on an ET6038"),
        ([ONE, "light.pair"], "is a joined light itself"),
        ([ONE, THREE], "already a part of “Pair”"),
        ([ONE, "light.chip_rgb_5"], "“Chip RGB 1” and “Chip RGB 5” are different"),
    ],
)
async def test_what_cannot_be_joined(user, chip, display, lights, why):
    await user.join("Pair", [THREE, FOUR])
    await user.edit_light(chip, "Chip RGB 5", kind="mono")
    dialog = await (await user.start("join")).submit(name="Mine", lights=lights)
    assert why in dialog.message
    assert (dialog.shown("name"), dialog.shown("lights")) == ("Mine", lights)
    assert (await dialog.finish(lights=[TWO, ONE]))["title"] == "Mine"


async def test_reconfigure_keeps_the_entity(user, chip, et6038):
    entry = (await (await user.start("join")).finish(lights=[ONE, TWO]))["result"]
    await user.on("light.joined_light", effect="breathe")
    await (await user.reconfigure(entry)).finish(name="Three", lights=[FOUR, TWO, THREE])
    assert user.attributes(ONE)["effect"] == "breathe"
    await user.off(ONE)
    await user.call("etek_led.set_pixels", "light.joined_light", colors=["red", "lime", "blue"])
    assert et6038.currents_ma()[:12] == pytest.approx([0, 0, 0, 0, FULL, 0, 0, 0, FULL, FULL, 0, 0])
    assert user.attributes("light.joined_light")["friendly_name"] == "Three"


async def test_its_options(user, chip, et6038, clock):
    entry = await user.join("Pair", [ONE, TWO])
    dialog = await (await user.options(entry)).submit(effect_speed="fast")
    assert "“fast” is not a number" in dialog.message
    await dialog.finish(transition_s="2 s", effect_speed="0,5")
    await user.on("light.pair")
    clock.advance(1)
    assert et6038.currents_ma()[:6] == pytest.approx([0.184 * FULL] * 6, abs=0.3)
    assert user.state("number.pair_effect_speed") == "0.5"


async def test_whites_share_the_range_that_all_can_show(user, bare_chip):
    await user.add_light(
        bare_chip, "A", kind="cct", outputs="1-2", warm_kelvin=2000, cold_kelvin=5000
    )
    await user.add_light(bare_chip, "B", kind="cct", outputs="3-4")
    await user.join("Pair", ["light.a", "light.b"])
    for asked, told in (({"color_temp_kelvin": 2000}, 2700), ({"color_temp_kelvin": 9000}, 5000)):
        await user.on("light.pair", **asked)
        kelvins = {user.attributes(f"light.{x}")["color_temp_kelvin"] for x in ("a", "b", "pair")}
        assert (kelvins, user.attributes("light.pair")["effect"]) == ({told}, "off")
