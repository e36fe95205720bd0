"""The state machine's board in a household: areas, parallel runs, restarts and a wall clock."""

import logging
import math

from homeassistant.components.websocket_api.connection import ActiveConnection
from homeassistant.core import Context
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from hypothesis import strategies as st
from hypothesis.stateful import invariant, precondition, rule
from pytest_homeassistant_custom_component.common import MockUser

from .layout import (
    ADDRESSES,
    ALERT_IDS,
    ALERT_TARGETS,
    BYTES,
    JOINED,
    LIGHTS,
    MEMBERS,
    NAMES,
    REACHED,
    RGB,
    SLOW_FADE_S,
)
from .oracle import BY_ITS_STATE, LAG_S, look_of
from .state_machine import Board

WRITES = st.tuples(st.sampled_from([*LIGHTS, "joined", "joined"]), st.none() | ALERT_IDS, RGB)
"""A light, an alert's ID or none for the light's own state, and a color."""


class Household(Board):
    """The board, with rules for what lies between features, and invariants for rules 10 and 11."""

    def __init__(self, user, i2c_dev, clock, wait, wall):
        self.wall, self.restored_until = wall, 0
        super().__init__(user, i2c_dev, clock, wait)

    @precondition(lambda self: not self.troubled)
    @rule(effect=st.sampled_from(["comet", "progress 35", "off"]), brightness=BYTES)
    def set_the_area(self, effect, brightness):
        self.asked |= dict.fromkeys(MEMBERS, BY_ITS_STATE)
        look = {"effect": effect, "brightness": brightness, "rgb_color": (255, 0, 40)}
        self.call(None, "light.turn_on", area_id="hall", **look)
        assert look.items() <= self.user.attributes(JOINED).items()

    @precondition(lambda self: not self.troubled)
    @rule(writes=st.lists(WRITES, min_size=2, max_size=4, unique_by=lambda write: write[:2]))
    def run_in_parallel(self, writes):
        """Each alert has a priority of its own, since none is newer than another."""
        steps = []
        for light, alert_id, rgb in writes:
            data = {"alert_id": alert_id, "color": list(rgb), "priority": 60 + len(steps)}
            action, data = (
                ("etek_led.show_alert", data) if alert_id else ("light.turn_on", look_of(rgb))
            )
            steps.append({"action": action, "data": {"entity_id": f"light.{light}", **data}})
        for at, (light, alert_id, rgb) in sorted(
            enumerate(writes), key=lambda w: w[1][0] == "joined"
        ):
            if alert_id:
                self.expect_alert(REACHED[light], alert_id, (60 + at, math.inf, look_of(rgb)))
            else:
                self.asked |= dict.fromkeys(REACHED[light], look_of(rgb))
        self.run_together(steps)

    def run_together(self, steps):
        async def run():
            sequence = cv.SCRIPT_SCHEMA([{"parallel": steps}])
            await Script(self.user.hass, sequence, "Together", "test").async_run(context=Context())

        self.run(run())

    @precondition(lambda self: not self.troubled)
    @rule(light=NAMES | st.just("joined"), rgb=st.sampled_from([(255, 255, 255), (255, 0, 0)]))
    def fade_slowly(self, light, rgb):
        self.call(None, "light.turn_on", f"light.{light}", transition=0, **look_of(rgb, 1))
        self.asked |= dict.fromkeys(REACHED[light], look_of(rgb) | {"fade": self.clock.now()})
        self.call(None, "light.turn_on", f"light.{light}", brightness=255, transition=SLOW_FADE_S)
        self.fades_end = self.clock.now() + SLOW_FADE_S

    @rule(down_s=st.sampled_from([0, 3, 8]), has_battery=st.booleans())
    def restart(self, down_s, has_battery):
        """Without a battery, the computer boots with its old time, which is then set."""
        lost_s = 0 if has_battery else down_s

        def down():
            self.clock.time += down_s
            self.wall.ahead_s -= lost_s

        async def restart():
            await self.user.restart(down)
            for group in self.user.hass.data["light"].entities:  # A real start does this.
                if group.platform.platform_name == "group":
                    group.async_update_group_state()
                    group.async_write_ha_state()

        self.run(restart())
        self.restored_until = self.clock.now() + SLOW_FADE_S
        if lost_s:
            self.wall.ahead_s += lost_s
            self.run(self.wait(5.1))

    @precondition(lambda self: self.clock.now() > self.restored_until)
    @rule(seconds=st.sampled_from([-3600, 7, 3600]))
    def set_the_wall_clock(self, seconds):
        """Nothing that was restored is running, so this must change nothing."""
        self.wall.ahead_s += seconds

    @precondition(lambda self: not self.troubled)
    @rule(name=NAMES, seconds=st.sampled_from([0, 0.3, 2.1]))
    def calibrate(self, name, seconds):
        hass, entry = self.user.hass, self.entries[LIGHTS[name][0]]
        light = {"entry_id": entry.entry_id, "subentry_id": self.user.subentry_id(entry, name)}
        sent, owner = [], MockUser(is_owner=True)
        connection = ActiveConnection(logging.getLogger(), hass, sent.append, owner, None, None)

        async def begin():
            connection.async_handle({"id": 1, "type": "etek_led/calibrate", **light})
            tried = {"settings": {"curve": "linear", "balance_red": 40}, "brightness": 99}
            connection.async_handle({"id": 2, "type": "etek_led/calibrate/show", **light, **tried})
            await hass.async_block_till_done(wait_background_tasks=True)

        async def cancel():
            connection.async_handle_close()

        self.run(begin())
        assert self.user.attributes(f"light.{name}")["calibrating"], sent
        self.run(self.wait(seconds))
        self.run(cancel())
        self.run(self.wait(0.1))
        self.transitions_end = max(self.transitions_end, self.clock.now() + LAG_S)

    @rule(
        light=NAMES | st.just("joined"),
        how=st.sampled_from(["restart", "restart without a battery", "calibration", "reload"]),
    )
    def interrupt_a_slow_fade(self, light, how):
        if self.troubled:
            self.let_the_faults_stop(0x3A)
        self.cover(light, "clear_alert", None)
        self.fade_slowly(light, (255, 255, 255))
        self.let_time_pass(2.1)
        name = REACHED[light][0]
        if how == "calibration":
            self.calibrate(name, 2.1)
        elif how == "reload":
            self.reload(LIGHTS[name][0])
        else:
            self.restart(8, has_battery=how == "restart")

    @rule(address=ADDRESSES, light=ALERT_TARGETS, alert_id=ALERT_IDS, rgb=RGB)
    def show_an_alert_while_a_chip_is_away(self, address, light, alert_id, rgb):
        self.lose_power(address, stays_off=True)
        self.let_time_pass(2.1)
        self.show_an_alert(light, alert_id, 50, rgb, 255, None)

    @invariant()
    def no_action_is_lost(self):
        """Rule 10. An alert is listed until a timer runs, which may be late or 10 ms early."""
        self.run(self.user.hass.async_block_till_done())
        for name in LIGHTS:
            if LIGHTS[name][0] not in self.troubled:
                self.compare_state(name, self.asked[name])
                told = set(self.user.attributes(f"light.{name}")["alerts"])
                soon = self.clock.now() + 0.01
                alive = {alert.alert_id for alert in self.covering(name) if alert.ends > soon}
                assert alive <= told <= {alert.alert_id for alert in self.alerts[name]}

    @invariant()
    def time_is_kept(self):
        """Rule 11, for all that is at rest or fades slowly. What ends about now may lag."""
        now = self.clock.now()
        if self.troubled or now < max(self.flashes_end, self.identified):
            return
        for name, asked in self.asked.items():
            if any(abs(alert.ends - now) < 0.3 for alert in self.alerts[name]):
                continue
            is_known = now >= self.transitions_end or (asked and "fade" in asked)
            self.compare_currents(name, asked if is_known else BY_ITS_STATE)
