"""An ET6038's fault checks, self-test, board check and guided mapping under a brightness limit."""

import pytest

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.diagnostics import download
from tests.support.frames import FULL
from tests.support.rules import Watch

from .test_brightness_limit import RING, limit
from .test_faults import SELF_TEST, blamed


class FussyET6038(VirtualET6038):
    """A chip that also flags every output that peaks below 1 mA, unless it is at full duty."""

    def _status(self):
        levels = enumerate(zip(self.peaks_ma(), self.registers[0x10:0x34], strict=True))
        return super()._status() | sum(
            1 << at for at, (ma, duty) in levels if ma < 1 and duty < 255
        )


@pytest.fixture
def et6038(clock):
    return FussyET6038(6000, clock.now)


async def test_no_limit_raises_a_false_alarm_or_drops_a_verdict(user, ring, et6038, wait):
    et6038.faults[2] = "open"
    await user.on(RING)
    await limit(user, 4)
    await wait(11)
    assert blamed(user) == ([2], [])
    et6038.faults.clear()
    for percent in (3, 2, 1):
        await limit(user, percent)
        await wait(11)
        assert blamed(user) == ([2], [])
    await limit(user, 10)
    await wait(11)
    assert blamed(user) == ([], [])


async def test_a_change_in_the_middle_of_a_reading_discards_it(user, ring, et6038, clock, wait):
    await user.on(RING)
    for _ in range(3):
        await limit(user, 100)
        await wait(ring.runtime_data.runner.chore_due - clock.now() + 0.004)
        assert et6038.registers[0x40] == 0b10
        await limit(user, 2)
        await wait(1)
        assert blamed(user) == ([], [])


async def test_the_self_test_finds_every_fault(user, ring, et6038):
    et6038.faults = {2: "short", 20: "open"}
    await user.on(RING)
    await limit(user, 1)
    picture = et6038.registers[:0x34]
    await user.call("button.press", SELF_TEST)
    assert (blamed(user), et6038.registers[:0x34]) == (([20], [2]), picture)


@pytest.mark.parametrize("failures", [0, 1])
async def test_the_board_check_finds_the_same(hass, user, ring, bus, et6038, failures):
    et6038.faults[2], found, left = "open", [], [failures]
    await user.on(RING)

    def fail_once(_address, sent):
        if sent[0] == b"\x40\x03" and left and found:
            bus.failures = left.pop()

    bus.before_transfer = fail_once
    for percent in (100, 1):
        await limit(user, percent)
        picture = et6038.currents_ma()
        await user.call("button.press", "button.chip_check_this_board")
        found.append((await download(hass, ring))["board_check"]["results"])
        assert et6038.currents_ma() == picture
    assert (found[1], left) == (found[0], [])
    assert {found[1][f"fault_{name}"]["result"] for name in ("time", "duty", "current")} == {
        "passed"
    }


@pytest.mark.parametrize("percent", [1, 10, 40])
async def test_guided_mapping_finds_the_leds_and_blinks_them_dimly(
    user, ring, bus, et6038, wait, percent
):
    et6038.faults = dict.fromkeys(range(29, 37), "open")
    await user.on(RING, brightness=20)
    await limit(user, percent)
    watch = Watch(bus, et6038)
    dialog = await user.subentry(ring, "guided")
    assert dialog.placeholders["count"] == "3"
    watch.assert_still(slice(25))
    watch.restart()
    await wait(1)
    assert watch.highest[25] == pytest.approx(FULL * percent / 100 / 4, rel=0.02)
