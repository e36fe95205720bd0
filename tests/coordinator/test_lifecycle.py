"""Starting, stopping, reloading and removing an entry."""

import asyncio
from copy import deepcopy
from unittest.mock import patch

from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.storage import Store
import pytest

from tests.support.clock import fire_timers
from tests.support.rules import Watch

LIGHT = "light.chip_rgb_1"
both_chips = pytest.mark.parametrize("address", [0x3A, 0x23])


async def test_blue_at_40_percent_survives_off_and_restart(user, chip, et6038):
    await user.on(LIGHT, rgb_color=(0, 0, 255), brightness_pct=40)
    blue = et6038.currents_ma()
    await user.off(LIGHT)
    await user.restart()
    assert (user.state(LIGHT), any(et6038.currents_ma())) == ("off", False)
    await user.on(LIGHT)
    assert et6038.currents_ma() == blue
    assert user.attributes(LIGHT)["brightness"] == 102


@both_chips
async def test_restart_and_reload_change_no_output(user, bus, address):
    entry = await user.add_chip(hex(address))
    await user.on(LIGHT, rgb_color=(255, 120, 30), brightness=150)
    watch = Watch(bus, bus.chips[address])
    await user.reload(entry)
    await user.restart()
    watch.assert_still()
    assert any(watch.before)
    assert user.attributes(LIGHT)["rgb_color"] == (255, 120, 30)


async def test_state_is_on_disk_within_ten_seconds(user, chip, et6038, wait, hass_storage):
    await user.on(LIGHT, rgb_color=(0, 0, 255))
    await wait(10)
    on_disk = deepcopy(hass_storage)
    await user.off(LIGHT)
    await user.restart(lambda: hass_storage.update(on_disk))
    assert et6038.currents_ma()[:3] == pytest.approx([0, 0, 18.6375])


@pytest.mark.parametrize(
    ("at_start", "before", "after"),
    [("off", "on", "off"), ("on", "off", "on"), ("previous", "on", "on")],
)
async def test_start_rule_applies_at_start_only(user, chip, et6038, at_start, before, after):
    await user.call(f"light.turn_{before}", LIGHT)
    await user.edit_light(chip, "Chip RGB 1", at_start=at_start)
    assert user.state(LIGHT) == before
    await user.restart()
    await user.reload(chip)
    assert (user.state(LIGHT), any(et6038.currents_ma())) == (after, after == "on")


@both_chips
async def test_off_at_stop(user, bus, address):
    entry = await user.add_chip(hex(address))
    await user.on(LIGHT)
    await user.set_options(entry, at_stop="off")
    lit = bus.chips[address].currents_ma()
    await user.stop()
    assert any(lit)
    assert not any(bus.chips[address].currents_ma())
    with pytest.raises(HomeAssistantError, match="not being driven"):
        await user.on(LIGHT)
    await user.restart()
    assert bus.chips[address].currents_ma() == lit


@both_chips
async def test_a_disabled_or_removed_chip_goes_dark(hass, user, bus, address, hass_storage):
    entry, leds = await user.add_chip(hex(address)), bus.chips[address]
    await user.on(LIGHT)
    await hass.config_entries.async_set_disabled_by(entry.entry_id, ConfigEntryDisabler.USER)
    assert not any(leds.currents_ma())
    await hass.config_entries.async_set_disabled_by(entry.entry_id, None)
    await hass.async_block_till_done()
    assert any(leds.currents_ma())
    await hass.config_entries.async_remove(entry.entry_id)
    assert not any(leds.currents_ma())
    assert f"etek_led.{entry.entry_id}" not in hass_storage
    dialog = await (await user.start("scan")).submit(bus="/dev/i2c-1")
    assert "(?)" not in dialog.choices("address")[f"0x{address:02X}"]


async def test_a_disabled_light_goes_dark(hass, user, chip, et6038, wait):
    await user.on(LIGHT)
    er.async_get(hass).async_update_entity(LIGHT, disabled_by=er.RegistryEntryDisabler.USER)
    await wait(0)
    assert not any(et6038.currents_ma())


@both_chips
async def test_a_chip_absent_at_boot_is_retried(user, bus, wait, address):
    entry, leds = await user.add_chip(hex(address)), bus.chips[address]
    await user.on(LIGHT)
    leds.reset()
    leds.powered = False
    await user.reload(entry)
    assert entry.state is ConfigEntryState.SETUP_RETRY
    assert entry.error_reason_translation_key == "no_answer"
    leds.powered = True
    await wait(6)
    assert (user.state(LIGHT), any(leds.currents_ma())) == ("on", True)


async def test_a_light_is_removed_while_its_chip_starts(hass, user, chip, bus, caplog):
    doomed = [user.subentry_id(chip, "Chip RGB 1")]

    def remove(*_):
        while doomed:
            hass.loop.call_soon_threadsafe(user.entries.async_remove_subentry, chip, doomed.pop())

    bus.before_transfer = remove
    await user.reload(chip)
    assert (len(hass.states.async_entity_ids("light")), "Error" in caplog.text) == (11, False)


async def test_a_cancelled_action_still_writes_the_state(user, chip, bus, et6038, wait):
    action = asyncio.ensure_future(user.on(LIGHT))
    bus.before_transfer = lambda *_: user.hass.loop.call_soon_threadsafe(action.cancel)
    await asyncio.wait([action])
    await wait(0)
    assert (action.cancelled(), user.state(LIGHT), any(et6038.currents_ma())) == (True, "on", True)


async def test_a_reload_waits_for_a_save_that_is_under_way(hass, user, chip):
    write, began, disk_is_ready = Store._async_write_data, asyncio.Event(), asyncio.Event()  # noqa: SLF001

    async def slowly(store, data):
        if store.key.startswith("etek_led"):
            data["data"] = data.pop("data_func")() if "data_func" in data else data["data"]
            began.set()
            await disk_is_ready.wait()
        await write(store, data)

    await user.on(LIGHT)
    with patch.object(Store, "_async_write_data", slowly):
        await fire_timers(hass, 6)
        await began.wait()
    reload = asyncio.ensure_future(hass.config_entries.async_reload(chip.entry_id))
    await asyncio.wait([reload], timeout=0.5)
    disk_is_ready.set()
    await reload
    assert user.state(LIGHT) == "on"


async def test_removing_a_disabled_chip_sends_nothing(hass, user, chip, bus):
    await hass.config_entries.async_set_disabled_by(chip.entry_id, ConfigEntryDisabler.USER)
    bus.calls.clear()
    await hass.config_entries.async_remove(chip.entry_id)
    assert not bus.calls
