"""The number that scales all that an I2C chip shows."""

import asyncio
import math

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import area_registry as ar, device_registry as dr, entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from tests.support.colors import apart, light_of
from tests.support.diagnostics import download
from tests.support.frames import FULL, film
from tests.support.repository import ROOT, examples_in
from tests.support.rules import Watch

LIMIT, RING, TWIN = "number.chip_brightness_limit", "light.ring", "light.twin"
ORANGE = (255, 160, 0)
HALF_LIGHTNESS = 0.1842

any_chip = pytest.mark.parametrize(("address", "full_ma"), [(0x3A, FULL), (0x23, 12.625)])


async def limit(user, percent):
    await user.call("number.set_value", LIMIT, value=percent)


async def lamp_on(user, bus, address, **look):
    """Return the entry and the model of a chip whose only light, light.lamp, is on."""
    entry = await user.add_chip(hex(address), layout="none")
    await user.add_light(entry, outputs="1-3" if address == 0x3A else "0-2")
    await user.on("light.lamp", **look)
    return entry, bus.chips[address]


async def test_it_is_a_slider_on_the_chip_for_scenes_but_not_for_areas(hass, user, ring):
    entity, shown = er.async_get(hass).async_get(LIMIT), user.attributes(LIMIT)
    assert entity.unique_id == f"{ring.entry_id}_brightness_limit"
    assert entity.device_id == er.async_get(hass).async_get("button.chip_self_test").device_id
    assert [shown[key] for key in ("min", "max", "step", "mode")] == [1, 100, 1, "slider"]
    area = ar.async_get(hass).async_create("Bedroom")
    dr.async_get(hass).async_update_device(entity.device_id, area_id=area.id)
    await user.call("number.set_value", area_id=area.id, value=5)
    assert user.state(LIMIT) == "100.0"
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    await user.call("scene.apply", entities={LIMIT: "12.5", RING: "on"})
    assert user.state(LIMIT) == "12.5"


@pytest.mark.parametrize("value", [math.nan, math.inf, 0.5, 101])
async def test_what_is_no_percentage_is_refused(user, bare_chip, value):
    with pytest.raises(ServiceValidationError):
        await limit(user, value)
    assert user.state(LIMIT) == "100.0"


@any_chip
async def test_it_scales_without_a_flash_and_leaves_the_state(hass, user, bus, address, full_ma):
    _, leds = await lamp_on(user, bus, address)
    state, watch = hass.states.get("light.lamp"), Watch(bus, leds)
    for percent in (50, 15, 14, 15, 1, 100, 10, 86, 4, 100):
        watch.restart()
        await limit(user, percent)
        assert leds.currents_ma()[:3] == pytest.approx([full_ma * percent / 100] * 3, rel=0.006)
        watch.assert_no_spike()
        watch.assert_no_dip(0.49)  # The global current's last step halves it.
    assert hass.states.get("light.lamp") is state


@any_chip
async def test_what_is_lit_stays_lit(user, bus, address, full_ma):
    _, leds = await lamp_on(user, bus, address, brightness=1, rgb_color=ORANGE)
    watch = Watch(bus, leds)
    for percent in (30, 4):
        await limit(user, percent)
        assert apart(leds.currents_ma()[:3], light_of(ORANGE)) < 0.035
    await limit(user, 1)
    assert 0 < watch.lowest[0] <= max(leds.currents_ma()) <= full_ma * 0.01001


async def test_a_dim_ring_keeps_its_colors_and_a_smooth_fade(user, ring, et6038, clock):
    await limit(user, 10)
    await user.on(RING, rgb_color=(255, 60, 120))
    assert et6038.registers[0x01] == 0x81
    assert apart(et6038.currents_ma()[:3], light_of((255, 60, 120))) < 0.002
    await user.off(RING, transition=1)
    assert len({frame[0] for frame in film(clock, et6038, 1)}) > 55


async def test_a_fade_and_an_effect_go_on_where_they_were(user, ring, et6038, clock):
    await user.on(TWIN, effect="colorloop")
    clock.advance(0.5)
    await user.on(RING, transition=2)
    clock.advance(0.99)
    before = et6038.currents_ma()
    await limit(user, 20)
    assert et6038.currents_ma() == pytest.approx([ma / 5 for ma in before], rel=0.06, abs=0.03)
    assert et6038.currents_ma()[0] == pytest.approx(FULL * HALF_LIGHTNESS / 5, rel=0.04)
    clock.advance(1.1)
    assert et6038.currents_ma()[0] == pytest.approx(FULL / 5, rel=0.004)


@pytest.mark.parametrize(
    ("action", "fields", "share"),
    [
        ("etek_led.show_alert", {"entity_id": RING, "color": "red"}, 1),
        ("light.turn_on", {"entity_id": RING, "effect": "blink"}, 1),
        ("light.turn_on", {"entity_id": RING, "flash": "short"}, 1),
        ("button.press", {"entity_id": "button.ring_identify"}, 0.485),
        ("etek_led.identify_output", {"output": 36}, 0.25),
    ],
)
async def test_it_scales_whatever_is_shown(
    hass, user, ring, bus, et6038, clock, action, fields, share
):
    await limit(user, 10)
    device = {"device_id": er.async_get(hass).async_get(LIMIT).device_id}
    watch = Watch(bus, et6038)
    await user.call(action, **fields, **device if "output" in fields else {})
    clock.advance(1)
    assert max(watch.highest) == pytest.approx(FULL * share / 10, rel=0.02)


@pytest.mark.parametrize(
    ("percents", "brightnesses"), [((100, 5), (60, 255)), ((5, 100), (255, 60))]
)
async def test_with_a_command_in_the_same_batch(user, ring, bus, et6038, percents, brightnesses):
    await limit(user, percents[0])
    await user.on(RING, brightness=brightnesses[0])
    watch = Watch(bus, et6038)
    bus.calls.clear()
    await asyncio.gather(user.on(RING, brightness=brightnesses[1]), limit(user, percents[1]))
    assert len(bus.writes()) == 1
    watch.assert_no_spike()


async def test_it_is_a_share_of_what_the_ground_pin_leaves(user, bus, et6038):
    entry = await user.add_chip(layout="none", led_current_ma=42.6)
    await user.add_light(entry, outputs="1-21")
    await limit(user, 50)
    await user.on("light.lamp")
    assert et6038.currents_ma()[0] == pytest.approx(42.6 / 2)
    watch = Watch(bus, et6038)
    await user.add_light(entry, "More", outputs="22-36")
    assert et6038.currents_ma()[0] == pytest.approx(23.9625 / 2, rel=0.004)
    watch.assert_no_spike()


async def test_the_budget_applies_to_what_is_left(user, ring, et6038):
    await user.set_options(ring, budget_ma=50)
    await user.on(RING)
    await limit(user, 50)
    assert 49 < sum(et6038.currents_ma()) <= 50
    await limit(user, 10)
    assert sum(et6038.currents_ma()) == pytest.approx(12 * FULL / 10)


@any_chip
async def test_a_reload_and_a_restart_change_nothing(user, bus, address, full_ma):
    entry, leds = await lamp_on(user, bus, address, rgb_color=ORANGE)
    await limit(user, 12)
    watch = Watch(bus, leds)
    await user.reload(entry)
    await user.restart()
    watch.assert_still()
    assert (user.state(LIMIT), watch.before[0]) == ("12.0", pytest.approx(full_ma * 0.12, 0.004))


@any_chip
async def test_it_holds_after_a_brown_out_and_a_loss(user, bus, wait, address, full_ma):
    _, leds = await lamp_on(user, bus, address)
    await limit(user, 20)
    watch = Watch(bus, leds)
    leds.reset()
    await wait(6)
    assert leds.currents_ma()[0] == max(watch.highest) == pytest.approx(full_ma / 5)
    leds.set_power(on=False)
    watch.restart()
    with pytest.raises(HomeAssistantError):
        await limit(user, 10)
    await wait(10)
    leds.set_power(on=True)
    await wait(3)
    assert leds.currents_ma()[0] == max(watch.highest) == pytest.approx(full_ma / 10)
    assert user.state(LIMIT) == "10.0"


async def test_an_idle_chip_costs_no_more(user, ring, bus, clock):
    await user.on(RING)
    costs = []
    for percent in (100, 10):
        await limit(user, percent)
        clock.advance(1)
        bus.calls.clear()
        wakes = clock.wakes
        clock.advance(10)
        costs.append((clock.wakes - wakes, bus.calls.copy()))
    assert costs[0] == costs[1]


async def test_the_sensor_the_card_and_the_diagnostics(hass, user, ring, viewer, wait):
    await viewer.command("subscribe", ring)
    await user.on("light.single")
    await limit(user, 10)
    await wait(6)
    frame, found = await viewer.look(), await download(hass, ring)
    assert (frame["levels"][24], frame["current_ma"]) == (0.1, 1.9)
    assert user.state("sensor.chip_estimated_current") == "1.86"
    assert (found["brightness_limit"], found["full_brightness_ma"]) == (
        10,
        pytest.approx(FULL, 1e-3),
    )


async def test_the_manuals_automation(hass, user, bus, freezer):
    await user.add_chip(name="Panel", layout="none")
    (example,) = examples_in((ROOT / "docs/settings.md").read_text())
    freezer.move_to(dt_util.now().replace(hour=12))
    await async_setup_component(hass, "automation", {"automation": example})
    for hours, percent in ((11, "10.0"), (9, "100.0")):
        freezer.tick(hours * 3600)
        async_fire_time_changed(hass)
        await hass.async_block_till_done(wait_background_tasks=True)
        assert user.state("number.panel_brightness_limit") == percent
    await user.call("automation.turn_off", "all")
