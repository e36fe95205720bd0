"""A state machine of two chips and their lights."""

import asyncio
from contextlib import suppress
from copy import copy
from itertools import batched
import math
import threading

from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr, entity_registry as er
from hypothesis import stateful, strategies as st
from hypothesis.stateful import invariant, precondition, rule
import pytest

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6034A, VirtualET6038

from .clock import fire_timers
from .i2c_dev import Expander
from .layout import (  # noqa: F401
    ADDRESSES,
    ALERT_IDS,
    ALERT_TARGETS,
    BYTES,
    CHIPS,
    COMPONENTS,
    EVERY_LIGHT,
    JOINED,
    LIGHTS,
    LIMITS,
    MEMBERS,
    NAMES,
    ONE_ASPECT,
    PATTERNS,
    REACHED,
    RGB,
    SLOW_FADE_S,
    TRANSITIONS,
    indexes,
)
from .oracle import BY_ITS_STATE, LAG_S, Alert, assert_shown, ceiling_ma, looks_of, ranked, share  # noqa: F401
from .rules import EPSILON


class FussyET6038(VirtualET6038):
    """A chip that also flags every output that peaks below 1 mA, unless it is at full duty."""

    def _status(self):
        levels = enumerate(zip(self.peaks_ma(), self.registers[0x10:0x34], strict=True))
        faint = (at for at, (peak_ma, duty) in levels if peak_ma < 1 and duty < 255)
        return super()._status() | sum(1 << at for at in faint)


class Board(stateful.RuleBasedStateMachine):
    """Two chips and their lights, with a rule for each thing that may happen to them.

    It runs on an executor thread, and steps into Home Assistant for each rule.
    """

    steps = 0

    def __init__(self, user, i2c_dev, clock, wait):
        super().__init__()
        self.user, self.kernel, self.clock, self.wait = user, i2c_dev, clock, wait
        self.leds = {0x3A: FussyET6038(6000, clock.now), 0x23: VirtualET6034A(1240)}
        self.relays = Expander()
        self.broken, self.cuts, self.troubled, self.identified = [], {}, set(), 0
        self.asked = dict.fromkeys(LIGHTS)
        self.entries, self.scenes = {}, []
        self.fades_end = self.flashes_end = self.transitions_end = 0
        self.alerts = {name: [] for name in LIGHTS}
        """Each light's alerts, the newest first."""
        self.limits = dict.fromkeys(CHIPS, 100)
        self.highest_limits = dict(self.limits)
        """The highest brightness limit that each chip may still be going by."""
        self.plug(1)
        self.run(self.set_up())

    def run(self, work):
        return asyncio.run_coroutine_threadsafe(work, self.user.hass.loop).result()

    def plug(self, number):
        self.number = number
        self.bus = self.kernel.plug(number, self.leds | {0x38: self.relays}, place="usb1/1-2")
        self.bus.before_transfer = self.inspect

    async def set_up(self):
        for address, chip in CHIPS.items():
            self.entries[address] = entry = await self.user.add_chip(
                hex(address), name=f"Chip {address}", layout="none", led_current_ma=chip["limit"]
            )
            await self.user.set_options(entry, poll_interval_s=2)
        for name, (address, first, last) in LIGHTS.items():
            await self.user.add_light(self.entries[address], name, outputs=f"{first}-{last}")
        self.entries["joined"] = await self.user.join("Joined", [f"light.{n}" for n in MEMBERS])
        entities, devices = er.async_get(self.user.hass), dr.async_get(self.user.hass)
        for name in (*MEMBERS, "joined"):
            devices.async_update_device(
                entities.async_get(f"light.{name}").device_id, area_id="hall"
            )

    def teardown(self):
        for entry in self.entries.values():
            self.run(self.user.entries.async_remove(entry.entry_id))
        self.kernel.unplug(self.number)

    def inspect(self, address, messages):
        """Play a whole transfer on a copy of the chip, which covers every place to cut it."""
        self.bus.calls.clear()
        if threading.get_ident() == self.user.hass.loop_thread_id:
            self.broken.append("I/O on the event loop")
        if address not in self.leds:
            return
        count, self.bus.cut_at = self.cuts.get(address, (0, 0))
        self.bus.failures = min(count, 1) * self.leds[address].powered
        self.cuts[address] = (max(0, count - 1), self.bus.cut_at)
        twin = copy(self.leds[address])
        twin.registers = twin.registers.copy()
        twin._unsettled_since = [0] * 36  # noqa: SLF001
        seen = [twin.currents_ma()]
        for message in (message for message in messages if isinstance(message, bytes)):
            for position, byte in enumerate(message):
                twin.receive(position, byte)
                if position:
                    seen.append(twin.currents_ma())
                    peaks = twin.peaks_ma()
                    if max(peaks) > CHIPS[address]["limit"] or sum(peaks) > 900:
                        self.broken.append(f"Over a limit in {messages}")
        if any(max(ma) > max(ma[0], ma[-1]) + EPSILON for ma in zip(*seen, strict=True)):
            self.broken.append(f"A spike in {messages}")
        most_ma = ceiling_ma(address, self.highest_limits[address])
        if any(ma > max(old, most_ma) + EPSILON for old, ma in zip(seen[0], seen[-1], strict=True)):
            self.broken.append(f"Over the brightness limit in {messages}")

    def call(self, address, action, entity_id=None, **data):
        try:
            self.run(self.user.call(action, entity_id, **data))
        except HomeAssistantError:
            if address not in self.troubled:
                raise
        if transition := data.get("transition"):
            self.transitions_end = self.clock.now() + min(transition, 1) + LAG_S

    def expect_limits(self, limits):
        self.limits |= limits
        for address, percent in limits.items():
            self.highest_limits[address] = max(self.highest_limits[address], percent)

    def command(self, name, action, asked, **data):
        if self.user.state(f"light.{name}") != "unavailable":
            self.asked[name] = asked
            self.call(LIGHTS[name][0], action, f"light.{name}", **data)

    def covering(self, name):
        """Return a light's alerts, with the one that shows first."""
        return ranked(self.alerts[name], self.clock.now())

    def cover(self, light, action, alert_id, alert=None, places=None, **data):
        """Show or clear an alert. That holds for a lost chip too."""
        names = REACHED[light]
        self.expect_alert(names, alert_id, alert, places)
        data |= {"alert_id": alert_id} if alert_id else {}
        data |= {"area_id": light} if light == "hall" else {"entity_id": f"light.{light}"}
        chips = {LIGHTS[name][0] for name in names}
        self.call(max(chips & self.troubled, default=None), f"etek_led.{action}", **data)

    def expect_alert(self, names, alert_id, alert, places=None):
        for name in names:
            kept = [old for old in self.alerts[name] if alert_id not in {None, old.alert_id}]
            if alert and (places is None or places[name]):
                kept.insert(0, Alert(alert_id, *alert, places and places[name]))
            self.alerts[name] = kept

    def settled(self):
        """Return every current once the fades are over, always at the same point of an effect."""
        for name in LIGHTS:  # A scene neither keeps nor ends an alert.
            self.cover(name, "clear_alert", None)
        self.clock.advance(max(1.1, self.fades_end - self.clock.now()))
        # A rainbow's cycle is a multiple of the others'. A reload draws a frame at once.
        self.clock.advance(6.31 - self.clock.now() % 6)
        for entry in self.entries.values():
            self.run(self.user.reload(entry))
        return [ma for leds in self.leds.values() for ma in leds.currents_ma()]

    @rule(
        name=NAMES,
        brightness=BYTES,
        rgb=st.tuples(COMPONENTS, COMPONENTS, COMPONENTS),
        transition=TRANSITIONS,
        effect=st.sampled_from(["off", "off", "off", "blink"]),
    )
    def turn_on(self, name, brightness, rgb, transition, effect):
        look = {"brightness": brightness, "rgb_color": rgb, "effect": effect}
        self.command(name, "light.turn_on", look, transition=transition, **look)

    @rule(name=NAMES, pattern=PATTERNS, transition=TRANSITIONS)
    def show_a_pattern(self, name, pattern, transition):
        action, data = pattern
        self.command(name, f"etek_led.{action}", BY_ITS_STATE, transition=transition, **data)

    @precondition(lambda self: not self.troubled)
    @rule(data=ONE_ASPECT, transition=TRANSITIONS)
    def set_the_group(self, data, transition):
        self.asked = dict.fromkeys(LIGHTS, BY_ITS_STATE)
        self.call(None, "light.turn_on", "light.all", transition=transition, **data)

    @rule(data=ONE_ASPECT, pattern=st.none() | PATTERNS, on=st.booleans(), transition=TRANSITIONS)
    def set_the_joined_light(self, data, pattern, on, transition):
        if self.user.state(JOINED) == "unavailable":
            return
        action, data = (
            (f"etek_led.{pattern[0]}", pattern[1]) if pattern else ("light.turn_on", data)
        )
        self.asked |= dict.fromkeys(MEMBERS, BY_ITS_STATE)
        self.call(0x3A, action, JOINED, transition=transition, **data)
        if not on and self.user.state(JOINED) != "unavailable":
            self.asked |= dict.fromkeys(MEMBERS)
            self.call(0x3A, "light.turn_off", JOINED, transition=transition)

    @rule(
        light=ALERT_TARGETS,
        alert_id=ALERT_IDS,
        priority=st.sampled_from([10, 50, 50]),
        rgb=RGB,
        brightness=BYTES,
        duration=st.sampled_from([None, None, 0.5, 1, 15]),
    )
    def show_an_alert(self, light, alert_id, priority, rgb, brightness, duration):
        look = {"brightness": brightness, "rgb_color": rgb, "effect": "off"}
        data = {"color": rgb, "brightness": brightness, "priority": priority}
        data |= {"duration": duration} if duration else {}
        ends = self.clock.now() + (duration or math.inf)
        self.cover(light, "show_alert", alert_id, (priority, ends, look), **data)

    @rule(light=ALERT_TARGETS, alert_id=ALERT_IDS)
    def count_down(self, light, alert_id):
        alert = (50, self.clock.now() + 1, BY_ITS_STATE)
        self.cover(light, "show_countdown", alert_id, alert, duration=1)

    @rule(light=ALERT_TARGETS, alert_id=st.none() | ALERT_IDS)
    def clear_an_alert(self, light, alert_id):
        self.cover(light, "clear_alert", alert_id)

    @precondition(lambda self: not self.troubled)
    @rule()
    def take_a_snapshot(self):
        name = f"scene_{len(self.scenes)}"
        # By turns: each light, the joined one in the place of its members, and both.
        lights = (EVERY_LIGHT, [JOINED, "light.b"], [JOINED, *EVERY_LIGHT])[len(self.scenes) % 3]
        self.call(
            None, "scene.create", scene_id=name, snapshot_entities=[*lights, *LIMITS.values()]
        )
        self.scenes.append((name, dict(self.asked), dict(self.limits), self.settled()))

    @precondition(lambda self: self.scenes and not self.troubled)
    @rule(which=st.integers(0, 9), transition=TRANSITIONS)
    def restore_a_snapshot(self, which, transition):
        name, asked, limits, currents = self.scenes[which % len(self.scenes)]
        self.asked = dict(asked)
        self.expect_limits(limits)
        self.call(None, "scene.turn_on", f"scene.{name}", transition=transition)
        assert self.settled() == pytest.approx(currents)

    @rule(data=ONE_ASPECT, pattern=PATTERNS, transition=TRANSITIONS)
    def snapshot_disturb_and_restore(self, data, pattern, transition):
        if self.troubled:
            self.let_the_faults_stop(0x3A)
        self.take_a_snapshot()
        self.set_the_group(data, transition)
        self.show_a_pattern("ring", pattern, transition)
        self.restore_a_snapshot(len(self.scenes) - 1, transition)

    @rule(name=NAMES, order=st.sampled_from(["rgb", "bgr"]))
    def edit_a_light_and_back(self, name, order):
        for color_order in (order, "rgb"):
            self.run(
                self.user.edit_light(self.entries[LIGHTS[name][0]], name, color_order=color_order)
            )

    @rule(name=NAMES, transition=TRANSITIONS)
    def turn_off(self, name, transition):
        self.command(name, "light.turn_off", None, transition=transition)

    @rule(name=NAMES)
    def flash(self, name):
        self.command(name, "light.turn_on", self.asked[name], flash="short")
        self.flashes_end = self.clock.now() + 1.1

    @rule(output=st.integers(1, 36))
    def identify(self, output):
        devices = dr.async_get(self.user.hass)
        chip, *_ = dr.async_entries_for_config_entry(devices, self.entries[0x3A].entry_id)
        self.identified = self.clock.now() + 0.6
        self.call(0x3A, "etek_led.identify_output", device_id=chip.id, output=output, duration=0.5)

    @rule()
    def self_test(self):
        self.call(0x3A, "button.press", "button.chip_58_self_test")

    @rule(seconds=st.sampled_from([0.005, 0.05, 0.3, 2.1]))
    def let_time_pass(self, seconds):
        self.run(self.wait(seconds))

    @rule(address=ADDRESSES)
    def reload(self, address):
        self.run(self.user.reload(self.entries[address]))

    @precondition(lambda self: not self.troubled)
    @rule()
    def scan(self):
        dialog = self.run(self.user.start("scan"))
        self.run(dialog.submit(bus=f"/dev/i2c-{self.number}"))
        self.user.hass.loop.call_soon_threadsafe(
            dialog.manager.async_abort, dialog.result["flow_id"]
        )

    @rule(address=ADDRESSES, count=st.sampled_from([1, 1, 2, 3, 50]), cut_at=st.integers(0, 60))
    def cut_transfers(self, address, count, cut_at):
        self.troubled.add(address)
        self.cuts[address] = (count, cut_at)

    @rule(address=ADDRESSES, stays_off=st.booleans())
    def lose_power(self, address, stays_off):
        self.troubled.add(address)
        self.leds[address].set_power(on=False)
        self.leds[address].set_power(on=not stays_off)

    @rule(number=st.integers(1, 3))
    def replug_the_adapter(self, number):
        self.troubled.update(CHIPS)
        self.kernel.unplug(self.number)
        self.plug(number)

    @rule(output=st.integers(1, 36), fault=st.sampled_from(["open", "short", None]))
    def harm_an_led(self, output, fault):
        self.leds[0x3A].faults[output] = fault

    @rule(address=ADDRESSES)
    def let_the_faults_stop(self, address):
        self.cuts.clear()
        for leds in self.leds.values():
            leds.set_power(on=True)
        for seconds in (8.1, 1.9):
            self.run(self.wait(seconds))
        self.troubled.clear()
        for name, asked in self.asked.items():
            self.compare(name, asked)
        moves = any(asked and asked["effect"] != "off" for asked in self.asked.values())
        if not moves and self.clock.now() > self.fades_end:
            before = self.leds[address].currents_ma()
            self.reload(address)
            assert self.leds[address].currents_ma() == before

    def compare(self, name, asked):
        self.compare_state(name, asked)
        alerts = self.covering(name)
        if len(alerts) < len(self.user.attributes(f"light.{name}")["alerts"]):
            # A wait fires only the timers within its own length, and an alert lasts up to 15 s.
            self.run(fire_timers(self.user.hass, 15))
        assert self.user.attributes(f"light.{name}")["alerts"] == [one.alert_id for one in alerts]
        self.compare_currents(name, asked)

    def compare_state(self, name, asked):
        assert self.user.state(f"light.{name}") == ("on" if asked else "off")
        if asked and asked is not BY_ITS_STATE:
            told = self.user.attributes(f"light.{name}")
            assert {key: asked[key] for key in asked.keys() - {"fade"}}.items() <= told.items()

    def pixels(self, name):
        currents = self.leds[LIGHTS[name][0]].currents_ma()
        return list(batched((currents[at] for at in indexes(name)), 3, strict=True))

    def compare_currents(self, name, asked):
        """Check that each pixel shows its highest alert, or else what is asked of the light."""
        address, now, shown = LIGHTS[name][0], self.clock.now(), self.pixels(name)
        looks = looks_of(name, self.covering(name), asked, now)
        for look in {id(look): look for look in looks}.values():
            pixels = [pixel for pixel, its in zip(shown, looks, strict=True) if its is look]
            assert_shown(pixels, look, address, self.limits[address], now)

    @invariant()
    def the_rules_hold(self):
        Board.steps += 1
        self.run(self.user.hass.async_block_till_done())
        assert not self.broken
        assert not self.relays.received
        for address in CHIPS.keys() - self.troubled:
            names = [name for name in LIGHTS if LIGHTS[name][0] == address]
            assert all(self.user.state(f"light.{name}") != "unavailable" for name in names)
            mapped = {at for name in names for at in indexes(name)}
            lit = {at for at, ma in enumerate(self.leds[address].currents_ma()) if ma}
            assert lit <= mapped or self.clock.now() < self.identified
            self.highest_limits[address] = self.limits[address]
        if not self.troubled:
            members = [self.user.hass.states.get(f"light.{name}") for name in MEMBERS]
            assert self.user.state(JOINED) == max(member.state for member in members)
            covering = {one for member in members for one in member.attributes["alerts"]}
            assert set(self.user.attributes(JOINED)["alerts"]) == covering
        with suppress(KeyError):
            blamed = self.user.attributes("binary_sensor.chip_58_problem")
            assert max([0, *blamed["open_outputs"], *blamed["shorted_outputs"]]) <= 30
