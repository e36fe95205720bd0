"""The values and targets that people give to actions."""

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er, translation
import pytest
import voluptuous as vol

from tests.support.digits import reading
from tests.support.frames import FULL

RGB, TEXT = "light.chip_rgb_1", "text.panel_text"


def device_of(hass, entity_id):
    return er.async_get(hass).async_get(entity_id).device_id


@pytest.mark.parametrize(
    "color",
    ["#f80", "#F80", "f80", "255,136,0", "255 136 0", "rgb(255, 136, 0)", "\uff03\uff4680"],
)
async def test_orange(user, chip, et6038, color):
    # 136 is 24.6 % of the light in sRGB.
    orange = pytest.approx([FULL, 0.2462 * FULL, 0] * 2, abs=0.02)
    await user.call("etek_led.set_pixels", RGB, colors=[color])
    await user.call("etek_led.show_progress", "light.chip_rgb_2", progress=100, rgb_color=color)
    assert et6038.currents_ma()[:6] == orange


@pytest.mark.parametrize(("kind", "width"), [("mono", 1), ("cct", 2), ("rgb", 3), ("rgbww", 5)])
async def test_off_as_text_and_as_yaml_reads_it(user, bare_chip, et6038, kind, width):
    await user.add_light(bare_chip, kind=kind, outputs=f"1..{3 * width}")
    colors = ["Off", False, ",".join(["255"] * width)]
    await user.call("etek_led.set_pixels", "light.lamp", colors=colors)
    lit = [bool(ma) for ma in et6038.currents_ma()[: 3 * width]]
    assert lit == [False] * 2 * width + [True] * width


@pytest.mark.parametrize("color", ["128", "#f8", "256,0,0", "255,136", "1.0,0.5,0", True])
async def test_what_is_no_color(user, chip, color):
    with pytest.raises(ServiceValidationError, match="is not a color"):
        await user.call("etek_led.set_pixels", RGB, colors=[color])


@pytest.mark.parametrize("transition", ["1,5", "1500ms", "1.500", 1.5])
async def test_a_percentage_and_a_transition(user, bus, et6038, clock, transition):
    await user.add_chip(layout="ring")
    await user.call(
        "etek_led.show_progress", "light.chip_ring", progress="50,0 %", transition=transition
    )
    clock.advance(1.4)
    assert 0 < max(et6038.currents_ma()) < FULL - 0.1
    clock.advance(0.15)
    assert et6038.currents_ma() == pytest.approx([FULL] * 18 + [0] * 18)


async def test_a_duration(user, display, et6220, wait):
    await user.call("etek_led.show_text", TEXT, text="HELP", duration="0,5 min")
    await wait(25)
    assert reading(et6220) == "HELP"
    await wait(31)
    assert reading(et6220) == "    "


async def test_bad_quantities_are_refused_with_the_cause(hass, user, chip, display):
    with pytest.raises(vol.Invalid, match="“1,000” could mean 1 s or 1000 s"):
        await user.call("etek_led.show_text", TEXT, text="1", duration="1,000")
    with pytest.raises(vol.Invalid, match=r"“5 mA” has a unit.*0\u20136553 s"):
        await user.call("etek_led.set_pixels", RGB, colors=["red"], transition="5 mA")
    with pytest.raises(vol.Invalid, match=r"2\.5 is not a whole number"):
        await user.call("etek_led.identify_output", device_id=device_of(hass, RGB), output=2.5)
    await hass.config.async_update(language="zh-Hans")
    with pytest.raises(vol.Invalid, match="“half” is not a number"):
        await user.call("etek_led.show_progress", RGB, progress="half")
    await translation.async_load_integrations(hass, {"etek_led"})  # As core does after a change.
    with pytest.raises(vol.Invalid, match="“half”不是数字"):
        await user.call("etek_led.show_progress", RGB, progress="half")


@pytest.mark.parametrize(
    "target", ["light.panel_display", "select.panel_content", "event.panel_key_1", "light.alarm"]
)
async def test_any_part_of_a_display_takes_its_actions(hass, user, display, et6220, target):
    await (await user.subentry(display, "indicator")).finish(name="Alarm")
    await user.call("etek_led.set_segments", device_id=device_of(hass, target), segments=[0x3F])
    assert reading(et6220) == "0   "
    await user.call("etek_led.show_text", target, text="HELP")
    assert reading(et6220) == "HELP"


async def test_a_lights_button_stands_for_the_light(user, chip, et6038):
    await user.call("etek_led.set_pixels", "button.chip_rgb_2_identify", colors=["red"])
    assert et6038.currents_ma()[:6] == pytest.approx([0, 0, 0, FULL, 0, 0])


@pytest.mark.parametrize("by_device", [False, True])
@pytest.mark.parametrize(
    ("action", "data", "target", "why"),
    [
        ("show_text", {"text": "1"}, RGB, "has no display"),
        ("set_segments", {"segments": []}, "button.chip_self_test", "has no display"),
        ("set_pixels", {"colors": ["red"]}, TEXT, "is for a light on an ET6038"),
        ("show_progress", {"progress": 5}, "sensor.chip_estimated_current", "is for a light"),
    ],
)
async def test_another_target_is_told_why_not(
    hass, user, chip, display, action, data, target, why, by_device
):
    aim = {"device_id": device_of(hass, target)} if by_device else {"entity_id": target}
    with pytest.raises(ServiceValidationError, match=why):
        await user.call(f"etek_led.{action}", **aim, **data)


async def test_a_wrong_target_does_not_hold_up_a_right_one(user, chip, display, et6220, caplog):
    await user.call("etek_led.show_text", [RGB, TEXT], text="1")
    assert reading(et6220) == "1   "
    assert f"{RGB} does not support etek_led.show_text" in caplog.text
    await user.call("etek_led.show_text", "all", text="2")
    assert reading(et6220) == "2   "


async def test_a_disabled_text_is_named(hass, user, display):
    er.async_get(hass).async_update_entity(TEXT, disabled_by=er.RegistryEntryDisabler.USER)
    with pytest.raises(ServiceValidationError, match=f"{TEXT}, which is disabled"):
        await user.call("etek_led.show_text", "light.panel_display", text="1")


@pytest.mark.parametrize(("target", "shown"), [("light.panel_display", "HELP"), (RGB, "    ")])
async def test_a_label_on_another_entity(hass, user, chip, display, et6220, caplog, target, shown):
    er.async_get(hass).async_update_entity(target, labels={"hall"})
    await user.call("etek_led.show_text", label_id="hall", text="HELP")
    assert (reading(et6220), "has no display" in caplog.text) == (shown, target == RGB)
