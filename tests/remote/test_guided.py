"""Guided mapping and the board's checks, on an ESPHome device."""

import pytest

from tests.support.diagnostics import results
from tests.support.looker import Looker, board
from tests.support.rules import Watch

from .conftest import BUS


async def test_an_et6038_is_mapped(user, node, et6038, clock):
    wiring = board("g4 r5 b6", "w9")
    et6038.faults = {output: "open" for output in range(1, 37) if output not in wiring}
    dialog = await (await user.start("manual")).submit(bus=BUS, address="0x3A")
    looker = Looker(et6038, wiring, clock.flow)
    await looker.go(await dialog.submit(name="Chip", layout="guided"))
    assert len(looker.steps) == 5
    await user.on("light.chip_rgb_1", color_name="red")
    assert looker.lit() == {5}


async def test_a_discovered_dialog_that_is_left_goes_dark_within_a_minute(
    hass, user, node, et6038, wait
):
    manager = hass.config_entries.flow
    await user.add_chip("0x23", bus=BUS)
    found = {"model": "ET6038", **hass.config_entries.async_entries("etek_led")[0].data}
    context = {"source": "integration_discovery"}
    flow = await manager.async_init("etek_led", context=context, data=found | {"address": 0x3A})
    for answer in ({}, {"layout": "guided"}):
        await manager.async_configure(flow["flow_id"], answer)
    assert any(et6038.currents_ma())
    await wait(61)
    node.bus.calls.clear()
    await wait(1)
    assert (any(et6038.currents_ma()), et6038.registers[0]) == (False, 0)


@pytest.mark.parametrize("added", [False, True])
async def test_a_dialog_that_is_closed_while_the_device_is_away(user, node, et6038, wait, added):
    dialog = await (await user.start("manual")).submit(bus=BUS, address="0x3A")
    await dialog.submit(layout="guided")
    node.disconnect()
    dialog.manager.async_abort(dialog.result["flow_id"])
    for _ in range(3):
        await wait(11)
    assert any(et6038.currents_ma())
    node.connect()
    if added:
        await user.add_chip(bus=BUS)
        await user.on("light.chip_rgb_2", color_name="red")
    watch = Watch(node.bus, et6038)
    await wait(11)
    assert [at for at, ma in enumerate(et6038.currents_ma()) if ma] == [3] * added
    watch.assert_still(slice(1, None))


async def test_a_small_budget_on_a_slow_link(user, node, et6038, timed):
    entry = await user.add_chip(bus=BUS, layout="none")
    await user.set_options(entry, budget_ma=60)
    await user.add_light(entry, outputs="1-3")
    await user.on("light.lamp")
    et6038.faults, node.one_way_s = dict.fromkeys(range(7, 37), "open"), lambda: 0.025
    worker, busy = entry.runtime_data.worker, []
    node.bus.before_transfer = lambda *_: busy.append(worker.busy_s)
    opening = user.hass.async_create_task(
        user.entries.subentries.async_init((entry.entry_id, "guided"), context={"source": "user"})
    )
    await timed(opening)
    assert opening.result()["description_placeholders"]["count"] == "3"
    assert max(busy) < 1  # After five seconds, the bus would count as hung.


async def test_a_slow_link_proves_no_timing(hass, user, chip, display, node, et6038, timed):
    await user.on("light.chip_rgb_1", brightness=90)
    et6038.faults[9] = "open"
    before, node.one_way_s = et6038.currents_ma(), lambda: 0.05
    for name in ("chip", "panel"):
        await timed(user.call("button.press", f"button.{name}_check_this_board"))
    node.one_way_s = lambda: 0
    assert et6038.currents_ma() == pytest.approx(before)
    found = await timed_results(hass, chip, timed)
    assert {name for name, result in found.items() if result == "passed"} == {
        *("power_on_read", "fault_duty", "fault_current")
    }
    assert "failed" not in found.values()
    assert set((await results(hass, display)).values()) == {"passed"}


async def timed_results(hass, entry, timed):
    task = hass.async_create_task(results(hass, entry))
    await timed(task)
    return task.result()
