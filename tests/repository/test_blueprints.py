"""The blueprints, run against the chips."""

import asyncio
import shutil

from homeassistant.core import CoreState, callback
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import (
    async_capture_events,
    async_mock_service,
)

from tests.support.clock import fire_timers
from tests.support.repository import ROOT

LIGHT = "light.chip_rgb_1"


@pytest.fixture
def use(hass, tmp_path):
    hass.config.config_dir = str(tmp_path)
    shutil.copytree(ROOT / "blueprints", tmp_path / "blueprints")

    async def use(name, **inputs):
        automation = {"use_blueprint": {"path": f"etek_led/{name}.yaml", "input": inputs}}
        assert await async_setup_component(hass, "automation", {"automation": automation})
        await hass.async_block_till_done()
        assert [state.state for state in hass.states.async_all("automation")] == ["on"]

    return use


async def test_key_dimmer(hass, user, chip, display, et6220, use, wait, clock):
    await use("key_dimmer", key="event.panel_key_1", light=LIGHT, sweep=1)
    for keys, seconds in (((), 0.1), ({1}, 0.1), ((), 0.5)):
        et6220.keys = set(keys)
        await wait(seconds)
    assert user.attributes(LIGHT)["brightness"] == 255

    levels = asyncio.Queue()
    hass.bus.async_listen(
        "state_changed",
        callback(lambda event: levels.put_nowait(event.data["new_state"].attributes["brightness"])),
        callback(lambda data: data["entity_id"] == LIGHT),
    )
    et6220.keys = {1}
    clock.advance(0.7)
    seen = []
    for _ in range(7):
        seen.append(await levels.get())
        await fire_timers(hass, 0.2)
    assert seen == [204, 153, 103, 52, 1, 52, 103]
    et6220.set_power(on=False)
    await wait(1)
    last = user.attributes(LIGHT)["brightness"]
    et6220.set_power(on=True)
    await wait(10)
    assert user.attributes(LIGHT)["brightness"] == last


async def test_fault_notice(hass, user, chip, et6038, use, wait):
    told = async_capture_events(hass, "told")
    tell = {"event": "told", "event_data": {"text": "{{ message }}"}}
    await use("fault_notice", sensor="binary_sensor.chip_problem", notify=[tell])
    await user.on(LIGHT)
    for faults in ({}, {2: "open"}, {2: "open", 3: "short"}, {3: "short"}):
        et6038.faults = faults
        await wait(15)
    await user.reload(chip)
    assert [event.data["text"] for event in told] == [
        "Chip Problem. Open outputs: 2. Look at Chip RGB 1, green.",
        (
            "Chip Problem. Open outputs: 2. Shorted outputs: 3. "
            "Look at Chip RGB 1, green; Chip RGB 1, blue."
        ),
    ]


async def test_progress_ring(hass, user, bus, et6038, use, wait):
    await user.add_chip(layout="ring")
    inputs = {"empty": 20, "full": 80, "color": [255, 0, 0]}
    await use("progress_ring", sensor="sensor.tank", light="light.chip_ring", **inputs)
    for value, lit in (("35", 3), ("unavailable", 3), ("500", 12), ("-4", 0)):
        hass.states.async_set("sensor.tank", value)
        await hass.async_block_till_done()
        await wait(1)
        assert sum(map(bool, et6038.currents_ma())) == lit


@pytest.mark.parametrize(
    ("full", "lit"),
    [("2,5", 6), (" 2.5", 6), (1.125, 12), (0.00005, 12), ("1,000", 0), ("2.5 kW", 0)],
)
async def test_a_typed_value_for_a_full_ring(hass, user, bus, et6038, use, wait, full, lit):
    told = async_mock_service(hass, "persistent_notification", "create")
    await user.add_chip(layout="ring")
    await use(
        "progress_ring", sensor="sensor.tank", light="light.chip_ring", full=full, color=[255, 0, 0]
    )
    hass.states.async_set("sensor.tank", "1.25")
    await hass.async_block_till_done()
    await wait(1)
    assert sum(map(bool, et6038.currents_ma())) == lit
    assert ["not a plain number" in call.data["message"] for call in told] == [True] * (not lit)


@pytest.mark.parametrize(("sweep", "levels"), [("2,54 s", [21]), ("500ms", [])])
async def test_a_typed_time_to_dim(hass, chip, display, et6220, use, clock, sweep, levels):
    told = async_mock_service(hass, "persistent_notification", "create")
    await use("key_dimmer", key="event.panel_key_1", light=LIGHT, sweep=sweep)
    asked = async_mock_service(hass, "light", "turn_on")
    clock.advance(0.1)
    et6220.keys = {1}
    clock.advance(0.7)
    await asyncio.sleep(0)
    et6220.keys = set()
    clock.advance(0.1)
    await hass.async_block_till_done()
    assert [call.data["brightness"] for call in asked] == levels
    assert ["of seconds" in call.data["message"] for call in told] == [True] * (not levels)


@pytest.mark.parametrize(("kind", "lit"), [("mono", 6), ("cct", 6), ("rgbw", 2)])
async def test_progress_on_any_kind_of_light(hass, user, bare_chip, et6038, use, wait, kind, lit):
    await user.add_light(bare_chip, kind=kind, outputs="1-12")
    await use("progress_ring", sensor="sensor.tank", light="light.lamp", color=[255, 0, 0])
    hass.states.async_set("sensor.tank", "50")
    await hass.async_block_till_done()
    await wait(1)
    assert sum(map(bool, et6038.currents_ma())) == lit


WINDOW = "binary_sensor.window"


@pytest.mark.parametrize("state", ["on", " On", True])
async def test_status_light(hass, user, chip, et6038, use, state):
    await user.on(LIGHT, color_name="lime")
    await use("status_light", entity=WINDOW, state=state, light=LIGHT, color=[0, 0, 255])
    for window, lit in (("on", 2), ("off", 1), ("on", 2), ("unavailable", 2)):
        hass.states.async_set(WINDOW, window)
        await hass.async_block_till_done()
        assert [at for at, ma in enumerate(et6038.currents_ma()) if ma] == [lit]


# Once started, core's device registry sets a timer whenever an entity goes.
@pytest.mark.parametrize("expected_lingering_timers", [True])
@pytest.mark.parametrize("absent", [False, True])
@pytest.mark.parametrize(("before", "after"), [("on", "off"), ("off", "on"), ("on", "on")])
async def test_status_light_is_right_after_a_restart(
    hass, user, chip, et6038, use, wait, before, after, absent
):
    """The window changes while nothing listens, and the chip may come only later."""
    hass.states.async_set(WINDOW, before)
    if before == "on":
        await user.call("etek_led.show_alert", LIGHT, alert_id="automation.automation_0")
    await user.call("etek_led.show_alert", LIGHT, alert_id="newer")
    await user.restart(lambda: et6038.set_power(on=not absent))
    hass.set_state(CoreState.not_running)
    hass.states.async_set(WINDOW, after)
    await use("status_light", entity=WINDOW, light=LIGHT)
    await hass.async_start()
    await hass.async_block_till_done(wait_background_tasks=True)
    et6038.set_power(on=True)
    await wait(9)
    ours = ["automation.automation_0"] * (after == "on")
    expected = ["newer", *ours] if before == "on" else [*ours, "newer"]
    assert user.attributes(LIGHT)["alerts"] == expected


@pytest.mark.parametrize(("age_s", "first"), [(0, "automation.automation_0"), (60, "newer")])
async def test_status_light_is_shown_anew_only_after_its_own_edit(
    hass, user, chip, use, later, age_s, first
):
    hass.states.async_set(WINDOW, "off")
    await use("status_light", entity=WINDOW, light=LIGHT)
    hass.states.async_set(WINDOW, "on")
    await later(age_s)
    await user.call("etek_led.show_alert", LIGHT, alert_id="newer")
    hass.bus.async_fire("automation_reloaded")
    await hass.async_block_till_done()
    assert user.attributes(LIGHT)["alerts"][0] == first
