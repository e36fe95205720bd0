"""Open and shorted LEDs on an ET6038."""

import asyncio
from itertools import pairwise

from homeassistant.helpers import entity_registry as er
import pytest

from tests.support.rules import Watch

LIGHT, ITS_SENSOR = "light.chip_rgb_1", "binary_sensor.chip_rgb_1_problem"
ALL_LIGHTS = [f"light.chip_rgb_{at}" for at in range(1, 13)]
CHIP, OPEN, SHORT = (
    f"binary_sensor.chip_{name}" for name in ("problem", "open_circuit", "short_circuit")
)
SELF_TEST = "button.chip_self_test"


def blamed(user, sensor=CHIP):
    attributes = user.attributes(sensor)
    return attributes["open_outputs"], attributes["shorted_outputs"]


def selections(bus):
    return [sent[0][1] for sent in bus.writes() if sent[0][0] == 0x40]


async def test_a_light_is_unknown_until_it_has_been_checked(user, chip, bus, wait):
    await wait(30)
    assert {user.state(sensor) for sensor in (ITS_SENSOR, CHIP, OPEN, SHORT)} == {"unknown"}
    assert not selections(bus)
    await user.on(LIGHT, rgb_color=(255, 0, 0))
    await wait(15)
    assert {user.state(sensor) for sensor in (ITS_SENSOR, CHIP, OPEN, SHORT)} == {"off"}
    assert user.attributes(ITS_SENSOR)["unchecked_outputs"] == [2, 3]
    assert user.state("binary_sensor.chip_rgb_2_problem") == "unknown"


@pytest.mark.parametrize(
    ("fault", "expected", "on", "off"),
    [("open", ([2], []), OPEN, SHORT), ("short", ([], [2]), SHORT, OPEN)],
)
async def test_a_fault_is_raised_and_cleared(
    user, chip, bus, et6038, wait, fault, expected, on, off
):
    await user.on(ALL_LIGHTS)
    watch = Watch(bus, et6038)
    et6038.faults[2] = fault
    await wait(15)
    assert [user.state(sensor) for sensor in (ITS_SENSOR, CHIP, on, off)] == ["on"] * 3 + ["off"]
    assert blamed(user) == blamed(user, ITS_SENSOR) == expected
    assert user.state("binary_sensor.chip_rgb_2_problem") == "off"
    et6038.faults.clear()
    await wait(15)
    assert (user.state(ITS_SENSOR), blamed(user)) == ("off", ([], []))
    watch.assert_still()


async def test_one_reading_changes_no_verdict(user, chip, et6038, wait):
    await user.on(LIGHT)
    await wait(12)
    for _ in range(3):
        for faults in ({1: "open"}, {}):
            et6038.faults = faults
            await wait(5)
            assert user.state(ITS_SENSOR) == "off"


async def test_a_dark_output_keeps_its_verdict_even_over_a_restart(user, chip, et6038, wait):
    et6038.faults[3] = "open"
    await user.on(LIGHT)
    await wait(15)
    await user.on(LIGHT, rgb_color=(255, 0, 0))
    et6038.faults.clear()
    await wait(30)
    await user.restart()
    assert blamed(user, ITS_SENSOR) == ([3], [])
    await user.remove_subentry(chip, "Chip RGB 1")
    assert (user.state(CHIP), blamed(user)) == ("unknown", ([], []))


async def test_a_dim_output_is_not_judged(user, chip, et6038, wait):
    await user.on(LIGHT, brightness=100)
    assert 0 < et6038.registers[0x10] < 128
    await wait(30)
    assert user.state(ITS_SENSOR) == "unknown"


async def test_27_fitted_and_one_open_is_one_fault(user, bare_chip, et6038, wait):
    et6038.faults = dict.fromkeys([5, *range(28, 37)], "open")
    await user.add_light(bare_chip, outputs="1-27")
    await user.on("light.lamp")
    device_id = er.async_get(user.hass).async_get(CHIP).device_id
    await user.call("etek_led.identify_output", device_id=device_id, output=30, duration=20)
    await wait(15)
    assert blamed(user) == ([5], [])
    await user.call("button.press", SELF_TEST)
    assert blamed(user) == ([5], [])


@pytest.mark.parametrize("upset", ["blink", "brown-out"])
async def test_a_disturbed_reading_is_discarded(user, chip, bus, et6038, wait, upset):
    await user.on([LIGHT, "light.chip_rgb_2"])
    et6038.faults[1] = "open"
    await wait(12)
    for _ in range(3):
        bus.calls.clear()
        await wait(_until_poll(chip) + 0.004)
        assert selections(bus) == [0b10]
        if upset == "blink":
            await user.off("light.chip_rgb_2")
            await user.on("light.chip_rgb_2")
        else:
            et6038.reset()
        await wait(1)
        assert blamed(user) == ([1], [])


def _until_poll(entry):
    coordinator = entry.runtime_data
    return coordinator.runner.chore_due - coordinator.worker.clock.now()


async def test_a_fade_a_scan_and_a_check_at_once(user, chip, bus, et6038, clock, wait):
    transfers = []
    bus.before_transfer = lambda _, sent: transfers.append((clock.now(), sent))
    et6038.faults[4] = "short"
    await user.on(ALL_LIGHTS)
    await user.on(ALL_LIGHTS[6:9], effect="colorloop")
    await user.on(ALL_LIGHTS[9:], effect="candle")
    await user.on(ALL_LIGHTS[3:6], brightness=1, transition=12)
    for _ in range(12):
        dialog = await user.start("scan")
        await asyncio.gather(dialog.submit(bus="/dev/i2c-1"), wait(1.001))
        assert list(dialog.choices("address")) == ["0x23"]
    assert blamed(user) == ([], [4])
    frames = [
        at for at, sent in transfers if isinstance(sent[-1], bytes) and b"\6" < sent[-1] < b"@"
    ]
    frames = sorted({at for at in frames if at > frames[0] + 0.1})
    assert max(b - a for a, b in pairwise(frames)) < 1.5 / 60


async def test_thresholds_reach_the_chip(user, chip, bus, wait):
    await user.set_options(chip, open_threshold_mv="300", short_threshold_mv="600")
    await user.on(LIGHT)
    await wait(6)
    assert selections(bus) == [0b10_01_10, 0b10_01_11, 0b10_01_00]


async def test_checking_can_be_turned_off(user, chip, bus, et6038, wait):
    et6038.faults[1] = "open"
    await user.on(LIGHT)
    await wait(15)
    await user.set_options(chip, fault_checks=False)
    bus.calls.clear()
    await wait(30)
    assert (selections(bus), user.state(CHIP)) == ([], "unknown")
    await user.call("button.press", SELF_TEST)
    assert blamed(user) == ([1], [])


async def test_self_test(user, chip, bus, et6038, clock):
    et6038.faults = {2: "short", 20: "open", 36: "open"}
    await user.on(LIGHT, rgb_color=(255, 90, 10), brightness=200)
    picture, began, watch = et6038.registers[:0x34], clock.now(), Watch(bus, et6038)
    bus.calls.clear()
    await user.call("button.press", SELF_TEST)
    assert blamed(user) == ([20, 36], [2])
    assert user.state("binary_sensor.chip_rgb_3_problem") == "off"
    assert et6038.registers[:0x34] == picture
    lowest_ma = 42.6 / 16 / 4
    assert watch.highest == pytest.approx([max(ma, lowest_ma) for ma in watch.before])
    size = sum(1 + (n if isinstance(n, int) else len(n)) for _, sent in bus.calls for n in sent)
    assert clock.now() - began + size * 10 / 100_000 < 0.5


async def test_a_self_test_just_after_a_power_cut_blames_no_sound_led(user, chip, et6038):
    et6038.faults[20] = "open"
    await user.on(LIGHT, rgb_color=(255, 90, 10), brightness=200)
    picture = et6038.currents_ma()
    for on in (False, True):
        et6038.set_power(on=on)
    await user.call("button.press", SELF_TEST)
    assert (blamed(user), et6038.currents_ma()) == (([20], []), picture)


async def test_a_self_test_just_after_a_power_cut_stays_faint(user, bus, et6038):
    await user.add_chip(led_current_ma=3)
    await user.on(LIGHT, rgb_color=(255, 255, 255), brightness=120)
    for on in (False, True):
        et6038.set_power(on=on)
    # Only new duties reach the chip, which is asleep, with its ranges back at 4/4.
    await user.on(LIGHT, brightness=130)
    watch = Watch(bus, et6038)
    await user.call("button.press", SELF_TEST)
    assert watch.highest == pytest.approx([42.6 / 16 / 4] * 36)


async def test_self_test_keeps_within_a_small_budget(user, chip, bus, et6038):
    await user.set_options(chip, budget_ma=10)
    et6038.faults[33], totals = "open", []
    bus.after_byte = lambda leds: totals.append(sum(leds.currents_ma()))
    await user.call("button.press", SELF_TEST)
    assert (blamed(user), user.attributes(CHIP)["unchecked_outputs"]) == (([33], []), [])
    assert 0 < max(totals) <= 10


async def test_an_interrupted_self_test_still_restores_the_picture(user, chip, bus, et6038):
    await user.on(LIGHT)
    picture, faults = et6038.currents_ma(), iter([1])

    def cut_once(_address, sent):
        if sent[0] == b"\x40\x03":
            bus.failures = next(faults, 0)

    bus.before_transfer = cut_once
    await user.call("button.press", SELF_TEST)
    assert (et6038.currents_ma(), user.state(CHIP)) == (picture, "off")
    assert next(faults, None) is None


async def test_retried_transfers_do_not_put_checks_off(user, chip, bus, et6038, wait):
    et6038.faults[1] = "open"
    await user.on(LIGHT)
    for brightness in range(250, 254):
        bus.failures = 1
        await user.on(LIGHT, brightness=brightness)
        await wait(3.5)
    assert blamed(user) == ([1], [])


async def test_a_verdict_does_not_outlast_checks_being_off(user, chip, et6038, wait):
    et6038.faults[1] = "open"
    await user.call("button.press", "button.chip_self_test")
    await user.set_options(chip, fault_checks=False)
    et6038.faults.clear()
    await user.set_options(chip, fault_checks=True)
    assert user.attributes("binary_sensor.chip_problem")["open_outputs"] == []
