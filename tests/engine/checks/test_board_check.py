"""The board's check: it passes on the models, and fails on one that breaks an assumption."""

import re

from homeassistant.components import persistent_notification
from homeassistant.exceptions import HomeAssistantError
import pytest
import yaml

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.diagnostics import download, results
from tests.support.digits import reading
from tests.support.repository import ROOT
from tests.support.rules import Watch

CHECK = "button.chip_check_this_board"


async def failures(hass, entry):
    return {name for name, result in (await results(hass, entry)).items() if result == "failed"}


class Odd(VirtualET6038):
    """An ET6038 that differs from what is assumed of it, in one way."""

    blind_bits = 2**36 - 1

    def __init__(self, now, oddity):
        self.oddity, self.deaf_until, self.selected, self.pointed = oddity, 0, 0, False
        super().__init__(6000, now)

    def deafen(self, oddity, seconds=0.02):
        if self.oddity == oddity:
            self.deaf_until = self._now() + seconds

    @property
    def powered(self):
        return not (self.oddity == "refuses after a reset" and self._now() < self.deaf_until)

    @powered.setter
    def powered(self, _on):
        pass

    def receive(self, position, byte):
        self.pointed = True
        if self._now() >= self.deaf_until:
            super().receive(position, byte)

    def _store(self, register, byte):
        asleep = not self.registers[0] & 1
        super()._store(register, byte)
        if (register, byte) == (0, 0xD8):
            self.deafen("slow reset")
            self.deafen("refuses after a reset")
            self.registers[2] = 0xFF * (self.oddity == "other power-on values")
            self._pointer = 0x10 * (self.oddity == "other first pointer")
        elif register == 0 and asleep and byte & 1:
            self.deafen("slow wake", 0.004)
        elif register == 0x40:
            self.selected = self._now()

    def send(self, count):
        if self.oddity == "wandering pointer" and not self.pointed:
            self._pointer = 0x10
        self.pointed = False
        return super().send(count)

    def _status(self):
        blind = {
            "no detector": True,
            "slow detector": self._now() - self.selected < 0.05,
            "needs full duty": max(self.registers[0x10:0x34]) < 255,
            "needs more current": max(self.peaks_ma()) < 2,
        }
        return self.blind_bits if blind.get(self.oddity) else super()._status()


@pytest.mark.parametrize("budget_ma", [0, 20])
async def test_the_model_passes_and_the_picture_returns(
    hass, user, bus, gpio, et6038, wait, budget_ma
):
    entry = await user.add_chip(layout="none", sdb_line=17)
    await user.set_options(entry, budget_ma=budget_ma)
    await user.add_light(entry, outputs="1-12")
    await user.on("light.lamp", rgb_color=(255, 90, 0), brightness=200)
    et6038.faults = {2: "open", 4: "short"}
    assert "board_check" not in await download(hass, entry)
    registers, watch, totals = et6038.registers[:7], Watch(bus, et6038), []
    bus.before_transfer = lambda *_: totals.append(sum(et6038.currents_ma()))
    bus.calls.clear()
    await user.call("button.press", CHECK)
    assert (et6038.currents_ma(), et6038.registers[:7]) == (watch.before, registers)
    assert (et6038.registers[0x46], gpio.driven[17]) == (0x80, True)
    for before, highest in zip(watch.before, watch.highest, strict=True):
        assert highest <= max(before, 18.6375 / 4) + 1e-6
    assert not any(watch.highest[12:])
    assert max(totals) <= (budget_ma or 900)
    found = (await download(hass, entry))["board_check"]["results"]
    assert [one["result"] for one in found.values()] == ["passed"] * 7
    assert found["power_on_read"]["reads"] == ["8e 00 00 00 00 00 ff ff", "ff " * 7 + "00"]
    assert found["fault_current"]["read"] == {"open": [2], "short": [4]}
    await wait(15)
    assert (await download(hass, entry))["counters"] == {"bus_errors": 0, "recoveries": 0}
    (notice,) = persistent_notification._async_get_or_create_notifications(hass).values()  # noqa: SLF001
    assert notice["title"] == "Chip has been checked"
    assert notice["message"].startswith("Passed: 7. Failed: 0. Could not be tested: 0.")
    assert "Board report" in notice["message"]


@pytest.mark.parametrize(
    ("oddity", "failed"),
    [
        ("other power-on values", "power_on_read"),
        ("wandering pointer", "power_on_read"),
        ("other first pointer", "power_on_read"),
        ("slow reset", "reset_time"),
        ("refuses after a reset", "reset_time"),
        ("slow wake", "wake_time"),
        ("slow SDB", "shutdown_pin_time"),
        ("slow detector", "fault_time"),
        ("needs full duty", "fault_duty"),
        ("needs more current", "fault_current"),
    ],
)
async def test_an_et6038_that_breaks_an_assumption(
    hass, user, bus, gpio, clock, wait, oddity, failed
):
    bus.chips[0x3A] = chip = Odd(clock.now, None)
    entry = await user.add_chip(sdb_line=17)
    await user.on("light.chip_rgb_1", brightness=90)
    before, chip.oddity, sleep = chip.currents_ma(), oddity, clock.sleep

    def watch_sdb(seconds):
        sleep(seconds)
        if not gpio.driven[17]:
            chip.deafen("slow SDB")

    clock.sleep = watch_sdb
    await user.call("button.press", CHECK)
    assert await failures(hass, entry) == {failed}
    assert (chip.currents_ma(), user.state("light.chip_rgb_1")) == (before, "on")


@pytest.mark.parametrize(
    ("oddity", "bits", "faults", "found"),
    [
        ("slow detector", 0, {2: "open"}, "failed passed passed"),
        ("needs full duty", 0, {2: "open"}, "passed failed passed"),
        ("needs more current", 0, {2: "short"}, "passed passed failed"),
        ("no detector", 0, {2: "open"}, "untested untested untested"),
        ("no detector", 2**36 - 1, {}, "failed failed failed"),
        (None, 0, {}, "untested untested untested"),
    ],
)
async def test_a_fault_check_passes_only_on_evidence(
    hass, user, bus, clock, oddity, bits, faults, found
):
    bus.chips[0x3A] = chip = Odd(clock.now, oddity)
    chip.blind_bits, chip.faults = bits, faults
    entry = await user.add_chip()
    await user.call("button.press", CHECK)
    assert list((await results(hass, entry)).values())[-3:] == found.split()


async def test_what_cannot_be_tried_is_not_passed(hass, user, bare_chip, et6038):
    et6038.faults[1] = "open"
    await user.call("button.press", CHECK)
    assert list((await results(hass, bare_chip)).values()) == ["passed"] * 3 + ["untested"] * 4
    await user.set_options(bare_chip, led_current_ma=3)
    await user.add_light(bare_chip)
    await user.call("button.press", CHECK)
    assert list((await results(hass, bare_chip)).values())[-3:] == ["passed", "passed", "untested"]


@pytest.mark.parametrize(
    ("answer", "found"),
    [
        (None, {"result": "passed", "read": "refused"}),
        (b"\xff", {"result": "passed", "read": "ff"}),
        (b"\x3f", {"result": "failed", "read": "3f"}),
    ],
)
async def test_an_et6034a(hass, user, bus, et6034a, answer, found):
    entry = await user.add_chip("0x23")
    await user.on("light.chip_rgb_1")
    watch, et6034a.send = Watch(bus, et6034a), lambda _: answer
    await user.call("button.press", CHECK)
    assert (await download(hass, entry))["board_check"]["results"] == {"bare_read": found}
    watch.assert_still()


@pytest.mark.parametrize(
    ("odd", "failed"),
    [
        (lambda chip, answer, at: answer, set()),
        (lambda chip, answer, at: answer if chip.on else None, {"key_data_while_off"}),
        (lambda chip, answer, at: answer if at % 5 else None, {"key_data", "key_data_while_off"}),
        (lambda chip, answer, at: b"\2" + answer[1:], {"key_data", "key_data_while_off"}),
    ],
    ids=["sound", "silent while off", "cannot always pull DIO down", "first key too early"],
)
async def test_a_display(hass, user, display, et6220, clock, odd, failed):
    await user.write("12.34")
    answer = et6220.answer
    et6220.answer = lambda: answer() and odd(et6220, answer(), round(clock.now() / 0.015))
    await user.call("button.press", "button.panel_check_this_board")
    assert (await failures(hass, display), reading(et6220)) == (failed, "12.34")


async def test_a_key_that_is_held_is_no_failure(hass, user, display, et6220):
    et6220.keys = {3}
    await user.call("button.press", "button.panel_check_this_board")
    assert set((await results(hass, display)).values()) == {"untested"}


async def test_a_display_that_is_not_read_has_no_button(hass, user, display):
    await user.set_options(display, keys=False)
    assert user.state("button.panel_check_this_board") == "unavailable"


async def test_a_chip_that_goes_away_in_the_middle(hass, user, chip, bus, et6038, wait):
    await user.on("light.chip_rgb_1")
    before = et6038.currents_ma()
    bus.before_transfer = lambda *_: et6038.registers[0x40] & 2 and et6038.set_power(on=False)
    with pytest.raises(HomeAssistantError, match="Nothing answers"):
        await user.call("button.press", CHECK)
    assert list((await results(hass, chip)).items())[-1] == ("fault_time", "untested")
    bus.before_transfer = None
    et6038.set_power(on=True)
    await wait(3)
    assert et6038.currents_ma() == before


async def test_the_manual_names_every_check(hass, user, chip, display):
    entries = {"chip": chip, "panel": display, "other": await user.add_chip("0x23", name="Other")}
    names = set()
    for name, entry in entries.items():
        await user.call("button.press", f"button.{name}_check_this_board")
        names |= (await results(hass, entry)).keys()
    page = (ROOT / "docs/assumptions.md").read_text()
    assert set(re.findall(r"^\| `([a-z_]+)` \|", page, re.MULTILINE)) == names


def test_the_issue_form_requires_the_diagnostics():
    form = yaml.safe_load((ROOT / ".github/ISSUE_TEMPLATE/board_report.yml").read_text())
    (field,) = (part for part in form["body"] if part.get("id") == "diagnostics")
    assert (form["name"], field["validations"]) == ("Board report", {"required": True})
