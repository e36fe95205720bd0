"""Chips and buses that fail, and come back."""

import asyncio
from contextlib import contextmanager
import errno
import threading

from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
import pytest

from custom_components.etek_led.buses import async_get_buses
from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.clock import fire_timers, worker_threads
from tests.support.i2c_dev import ADAPTERS, Expander
from tests.support.registries import issues
from tests.support.rules import Watch

LIGHT = "light.chip_rgb_1"
both_chips = pytest.mark.parametrize("address", [0x3A, 0x23])


def logged(caplog):
    ours = (r for r in caplog.records if r.name.startswith("custom_components.etek_led"))
    return [record.getMessage() for record in ours if record.levelname != "DEBUG"]


@both_chips
async def test_one_failure_is_retried_and_fifty_are_survived(user, bus, wait, caplog, address):
    await user.add_chip(hex(address))
    leds = bus.chips[address]
    bus.failures, bus.cut_at = 1, 2
    await user.on(LIGHT)
    assert (user.state(LIGHT), all(leds.currents_ma()[:3]), logged(caplog)) == ("on", True, [])

    bus.failures, bus.cut_at = 50, 0
    with pytest.raises(HomeAssistantError, match="Nothing answers at 0x"):
        await user.on(LIGHT, rgb_color=(0, 0, 255))
    while bus.failures:
        assert user.state(LIGHT) == "unavailable"
        await wait(1)
    await wait(10)
    assert user.attributes(LIGHT)["rgb_color"] == (0, 0, 255)
    assert [bool(ma) for ma in leds.currents_ma()[:3]] == [False, False, True]
    down, up = logged(caplog)
    assert ("unavailable" in down, "available again" in up) == (True, True)


@both_chips
async def test_a_silent_reset_is_mended_at_the_next_poll(user, bus, wait, address):
    await user.add_chip(hex(address))
    await user.on(LIGHT, rgb_color=(255, 100, 0))
    picture = (leds := bus.chips[address]).currents_ma()
    leds.reset()
    watch = Watch(bus, leds)
    await wait(5)
    assert leds.currents_ma() == picture
    watch.assert_no_spike()


async def test_a_failing_chip_takes_down_only_its_own(hass, user, chip, et6038, wait):
    await user.add_chip("0x23", name="Other")
    for counter in ("bus_errors", "recoveries"):
        er.async_get(hass).async_update_entity(f"sensor.chip_{counter}", disabled_by=None)
    await wait(31)
    et6038.set_power(on=False)
    await wait(5)
    await user.on("light.other_rgb_1")
    assert (user.state(LIGHT), user.state("light.other_rgb_1")) == ("unavailable", "on")
    assert (user.state("sensor.chip_bus_errors"), user.state("sensor.chip_recoveries")) == (
        "3",
        "0",
    )
    assert not issues(hass)
    et6038.set_power(on=True)
    await wait(10)
    assert (user.state(LIGHT), user.state("sensor.chip_recoveries")) == ("off", "1")


async def test_a_replugged_adapter_is_found_under_its_new_number(hass, user, i2c_dev, et6038, wait):
    usb = ADAPTERS["cp2112"]
    i2c_dev.plug(7, {0x3A: et6038}, usb, "usb1/1-2/0003:10C4:EA90.0001")
    await user.add_chip(bus="/dev/i2c-7")
    await user.on(LIGHT)
    picture = et6038.currents_ma()
    i2c_dev.unplug(7)
    et6038.reset()
    other = i2c_dev.plug(7, {0x3A: VirtualET6038(6000)}, ADAPTERS["ft260"], "usb1/1-3")
    await wait(10)
    assert (user.state(LIGHT), issues(hass)) == ("unavailable", ["other_adapter"])
    i2c_dev.plug(8, {0x3A: et6038}, usb, "usb1/1-2/0003:10C4:EA90.0002")
    await wait(10)
    assert (user.state(LIGHT), et6038.currents_ma(), issues(hass)) == ("on", picture, [])
    assert not other.calls


async def test_a_chip_that_was_absent_for_long_is_back_within_ten_seconds(user, chip, et6038, wait):
    et6038.set_power(on=False)
    await user.reload(chip)
    for _ in range(20):
        await wait(9)
    et6038.set_power(on=True)
    await wait(9)
    assert user.state(LIGHT) == "off"


async def test_a_stranger_at_the_address_is_sent_one_byte(hass, user, chip, bus, et6038, wait):
    bus.chips[0x3A] = stranger = Expander()
    await wait(60)
    assert (issues(hass), stranger.received) == (["wrong_identity"], [0])
    bus.chips[0x3A] = et6038
    await wait(10)
    assert (issues(hass), user.state(LIGHT)) == ([], "off")


async def test_a_stranger_at_an_et6034as_address_is_left_alone(hass, user, bus, et6034a, wait):
    await user.add_chip("0x23")
    await user.restart(lambda: bus.chips.update({0x23: Expander()}))
    stranger = bus.chips[0x23]
    await wait(6)
    stranger.received.clear()
    stranger.pins = 0xFF
    await wait(30)
    assert (issues(hass), stranger.received) == (["wrong_identity"], [])
    bus.chips[0x23] = et6034a
    await wait(10)
    assert (issues(hass), user.state(LIGHT)) == ([], "off")


async def test_power_lost_in_mid_read_is_not_taken_for_a_stranger(user, i2c_dev, et6038, wait):
    i2c_dev.plug(1, {0x3A: et6038}, ADAPTERS["i801"])
    await user.add_chip()
    et6038.send = lambda count: b"\xff" * count
    await wait(6)
    del et6038.send
    await wait(10)
    assert user.state(LIGHT) == "off"


@pytest.mark.parametrize("way_out", ["mend", "disable", "remove"])
async def test_a_repair_issue_from_set_up_clears_itself(hass, user, chip, bus, wait, way_out):
    bus.open_errno = errno.EACCES
    await user.reload(chip)
    assert issues(hass) == ["no_permission"]
    if way_out == "mend":
        bus.open_errno = 0
    elif way_out == "disable":
        await hass.config_entries.async_set_disabled_by(chip.entry_id, ConfigEntryDisabler.USER)
    else:
        await hass.config_entries.async_remove(chip.entry_id)
    await wait(10)
    assert not issues(hass)


@pytest.mark.parametrize(
    "damage", [{"lights": 5}, {"lights": {"x": {"brightness": 999}}}, {"faults": {"open": 1}}, []]
)
async def test_a_damaged_store_gives_dark_lights(user, chip, et6038, hass_storage, caplog, damage):
    await user.on(LIGHT)
    before = chip.as_dict()
    await user.restart(lambda: hass_storage[f"etek_led.{chip.entry_id}"].update(data=damage))
    assert (user.state(LIGHT), any(et6038.currents_ma())) == ("off", False)
    assert "is damaged" in caplog.text
    assert chip.as_dict() == before


async def test_a_mistake_in_our_own_code_does_not_end_the_worker(user, chip, bus, wait, caplog):
    bus.before_transfer = lambda *_: 1 / 0
    with pytest.raises(HomeAssistantError, match="Unexpected error"):
        await user.on(LIGHT)
    await wait(10)
    bus.before_transfer = None
    await wait(10)
    assert (user.state(LIGHT), caplog.text.count("Traceback")) == ("on", 1)


@contextmanager
def hanging(bus, clock):
    """Hold the bus's thread inside its next transfer."""
    released = threading.Event()

    def hang(*_):
        clock.stuck.add(threading.current_thread())
        released.wait()

    bus.before_transfer = hang
    try:
        yield
    finally:
        bus.before_transfer = None
        released.set()
        clock.stuck.clear()
        clock.advance(0)


async def gives_up(hass, clock, work):
    """Return the result of work that must end within half a minute of Home Assistant's time."""
    task = asyncio.ensure_future(work)
    for _ in range(6):
        await asyncio.wait([task], timeout=0.05)
        clock.advance(5.1)
        await fire_timers(hass, 5.1)
        if task.done():
            break
    return await asyncio.wait_for(task, 10)


async def test_a_hung_bus_holds_up_nothing(hass, user, chip, bus, i2c_dev, et6038, clock, wait):
    i2c_dev.plug(3, {0x3A: (elsewhere := VirtualET6038(6000))})
    await user.add_chip(bus="/dev/i2c-3", name="Other")
    with hanging(bus, clock):
        with pytest.raises(HomeAssistantError, match="does not respond"):
            await gives_up(hass, clock, user.on(LIGHT))
        assert user.state(LIGHT) == "unavailable"
        await user.on("light.other_rgb_1")
        assert any(elsewhere.currents_ma())
        worker = chip.runtime_data.worker
        for _ in range(10):
            await gives_up(hass, clock, hass.config_entries.async_reload(chip.entry_id))
        assert (chip.state, len(worker_threads())) == (ConfigEntryState.SETUP_RETRY, 2)
        assert len(worker._jobs) == 1  # noqa: SLF001
    await wait(10)
    assert (user.state(LIGHT), any(et6038.currents_ma())) == ("on", True)


async def test_a_bus_that_hangs_in_a_poll_is_noticed_and_stop_goes_on(
    hass, user, chip, bus, clock, wait
):
    await user.set_options(chip, at_stop="off")
    with hanging(bus, clock):
        await wait(11)
        assert user.state(LIGHT) == "unavailable"
    await wait(6)
    assert user.state(LIGHT) == "off"
    with hanging(bus, clock):
        await gives_up(hass, clock, user.stop())
        assert clock.stuck


async def test_the_virtual_board_has_the_same_faults(hass, user, clock, wait):
    await user.add_chip(bus="virtual")
    board = async_get_buses(hass).virtual_i2c
    leds = board.chips[0x3A]
    leds.faults[1] = "open"
    board.fail(1, after_bytes=3)
    await user.on(LIGHT)
    await wait(15)
    assert user.attributes("binary_sensor.chip_problem")["open_outputs"] == [1]
    picture = leds.currents_ma()
    del board.chips[0x3A]
    await wait(5)
    assert user.state(LIGHT) == "unavailable"
    leds.reset()
    board.chips[0x3A] = leds
    await wait(5)
    assert leds.currents_ma() == picture
    board.flowing.clear()
    clock.stuck.update(worker_threads())
    with pytest.raises(HomeAssistantError, match="does not respond"):
        await gives_up(hass, clock, user.off(LIGHT))
    board.flowing.set()
    clock.stuck.clear()
    await wait(6)
    assert (user.state(LIGHT), any(leds.currents_ma())) == ("off", False)


async def test_an_action_gets_its_own_time_to_answer(hass, user, bus, clock, freezer):
    await user.add_chip()
    await user.on(LIGHT)
    freezer.tick(4)
    with hanging(bus, clock):
        action = asyncio.ensure_future(user.off(LIGHT))
        for seconds in (0, 2, 2.5, 1):
            assert not action.done()
            freezer.tick(seconds)
            for _ in range(20):
                await asyncio.sleep(0)
        assert "does not respond" in str(action.exception())
