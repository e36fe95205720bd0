"""The household's lights as a status panel: alerts on pixels, dismissing and brightness limits."""

import math

from hypothesis import strategies as st
from hypothesis.stateful import invariant, rule
import pytest

from .household import Household
from .layout import (
    ADDRESSES,
    ALERT_IDS,
    BYTES,
    CHIP_NAMES,
    CHIPS,
    JOINED,
    LIGHTS,
    LIMITS,
    MEMBERS,
    NAMES,
    PIXELS,
    REACHED,
    RGB,
)
from .oracle import BY_ITS_STATE, COUNTDOWN, COUNTDOWN_S, look_of, places_on, tolerance_ma

BUTTONS = {
    **{
        f"button.{chip}_dismiss_alerts": [name for name in LIGHTS if LIGHTS[name][0] == address]
        for address, chip in CHIP_NAMES.items()
    },
    "button.joined_dismiss_alerts": MEMBERS,
}
"""The lights whose alerts each button ends."""
AVAILABLE_TOGETHER = (
    ("light.a", "button.chip_58_dismiss_alerts", LIMITS[0x3A]),
    ("light.c", "button.chip_35_dismiss_alerts", LIMITS[0x23]),
    (JOINED, "button.joined_dismiss_alerts"),
)
PERCENTS = st.sampled_from([2, 1, 5, 10, 37, 60, 100, 100])
PRIORITIES = st.sampled_from([50, 50, 10])
INTERRUPTIONS = st.sampled_from(["restart without a battery", None, "restart", "reload", "outage"])


def pixels_of(light):
    """Return a strategy for a target, some of its pixels, and how a user writes those."""
    numbers = st.integers(1, sum(PIXELS[name] for name in REACHED[light]))

    def stretch(first, last):
        step = 1 if first <= last else -1
        return light, list(range(first, last + step, step)), f"{first}-{last}"

    lists = st.lists(numbers, min_size=1, max_size=5, unique=True)
    return st.one_of(
        lists.map(lambda pixels: (light, pixels, pixels)),
        lists.map(lambda pixels: (light, pixels, ", ".join(map(str, pixels)))),
        st.builds(stretch, numbers, numbers),
    )


SPOTS = st.sampled_from(["joined", "joined", "hall", "ring", "ring", "c", "a"]).flatmap(pixels_of)


class StatusBoard(Household):
    """The household, with rules for alerts on some pixels, the dismiss buttons and the limits."""

    def __init__(self, *arguments):
        self.harmed = set()
        """Each output that has had a fault, with that fault."""
        super().__init__(*arguments)

    def heal(self):
        if self.troubled:
            self.let_the_faults_stop(0x3A)

    def interrupt(self, how, address):
        if how == "reload":
            self.reload(address)
        elif how == "outage":
            self.lose_power(address, stays_off=True)
            self.let_time_pass(2.1)
        elif how:
            self.restart(3, has_battery=how == "restart")

    def cover_pixels(self, spot, action, alert_id, alert, **data):
        light, pixels, written = spot
        places = places_on(REACHED[light], pixels)
        self.cover(light, action, alert_id, alert, places, pixels=written, **data)

    @rule(
        spot=SPOTS,
        alert_id=ALERT_IDS,
        priority=PRIORITIES,
        rgb=RGB,
        duration=st.sampled_from([None, None, 1, 8]),
    )
    def show_an_alert_on_pixels(self, spot, alert_id, priority, rgb, duration):
        data = {"color": rgb, "priority": priority} | ({"duration": duration} if duration else {})
        alert = (priority, self.clock.now() + (duration or math.inf), look_of(rgb))
        self.cover_pixels(spot, "show_alert", alert_id, alert, **data)

    @rule(spot=SPOTS, alert_id=ALERT_IDS, seconds=st.sampled_from([2.1, 0]))
    def count_down_on_pixels(self, spot, alert_id, seconds):
        alert = (50, self.clock.now() + COUNTDOWN_S, COUNTDOWN)
        self.cover_pixels(spot, "show_countdown", alert_id, alert, duration=COUNTDOWN_S)
        self.let_time_pass(seconds)

    @rule(
        alerts=st.lists(st.tuples(SPOTS, ALERT_IDS, PRIORITIES, RGB), min_size=2, max_size=4),
        how=INTERRUPTIONS,
        address=ADDRESSES,
    )
    def pile_up_alerts(self, alerts, how, address):
        for alert in alerts:
            self.show_an_alert_on_pixels(*alert, None)
        self.interrupt(how, address)

    @rule(spots=st.tuples(SPOTS, SPOTS), colors=st.tuples(RGB, RGB), percent=PERCENTS)
    def cover_pixels_and_dim_in_parallel(self, spots, colors, percent):
        self.heal()
        limit = {"entity_id": list(LIMITS.values()), "value": percent}
        steps = [{"action": "number.set_value", "data": limit}]
        self.expect_limits(dict.fromkeys(CHIPS, percent))
        for alert_id, (light, pixels, written), rgb in zip(
            ("door", "leak"), spots, colors, strict=True
        ):
            names, priority = REACHED[light], 70 + len(steps)
            alert = (priority, math.inf, look_of(rgb))
            self.expect_alert(names, alert_id, alert, places_on(names, pixels))
            data = {"alert_id": alert_id, "priority": priority, "color": list(rgb)}
            data |= {"area_id": light} if light == "hall" else {"entity_id": f"light.{light}"}
            steps.append({"action": "etek_led.show_alert", "data": data | {"pixels": written}})
        self.run_together(steps)

    @rule(button=st.sampled_from(list(BUTTONS)), alert_id=st.none() | ALERT_IDS)
    def dismiss(self, button, alert_id):
        """With an ID, there is first an alert on both chips. An unavailable button does nothing."""
        if alert_id:
            self.show_an_alert("joined", alert_id, 50, (255, 0, 0), 255, None)
        if self.user.state(button) != "unavailable":
            self.expect_alert(BUTTONS[button], None, None)
        chips = {LIGHTS[name][0] for name in BUTTONS[button]}
        self.call(max(chips & self.troubled, default=None), "button.press", button)

    @rule(address=ADDRESSES, percent=PERCENTS, how=INTERRUPTIONS)
    def limit_the_brightness(self, address, percent, how):
        if self.user.state(LIMITS[address]) != "unavailable":
            self.expect_limits({address: percent})
            self.call(address, "number.set_value", LIMITS[address], value=percent)
        self.interrupt(how, address)

    @rule(name=NAMES, rgb=RGB, brightness=BYTES | st.integers(1, 30), percent=PERCENTS)
    def limit_a_pattern(self, name, rgb, brightness, percent):
        """Scale a picture that only its currents tell, and leave it on for two fault checks."""
        self.heal()
        address, light = LIGHTS[name][0], f"light.{name}"
        self.cover(name, "clear_alert", None)
        self.turn_on(name, brightness, (255, 255, 255), 0, "off")
        self.command(name, "etek_led.set_pixels", BY_ITS_STATE, colors={1: rgb}, transition=0)
        self.clock.advance(max(self.identified - self.clock.now(), 0))
        old, before, state = self.limits[address], self.pixels(name), self.user.attributes(light)
        self.limit_the_brightness(address, percent, None)
        slack_ma = tolerance_ma(address, percent) + tolerance_ma(address, old) * percent / old
        for was, pixel in zip(before, self.pixels(name), strict=True):
            assert pixel == pytest.approx([ma * percent / old for ma in was], abs=slack_ma)
            assert any(pixel) == any(was)
        assert self.user.attributes(light) == state
        self.let_time_pass(4.2)

    @invariant()
    def the_buttons_and_limits_follow_their_chips(self):
        async def read():  # On the event loop, so that no state changes in between.
            await self.user.hass.async_block_till_done()
            return {one: self.user.state(one) for row in AVAILABLE_TOGETHER for one in row}

        states = self.run(read())
        for row in AVAILABLE_TOGETHER:
            assert len({states[one] == "unavailable" for one in row}) == 1, states
        for address, number in LIMITS.items():
            assert states[number] in {"unavailable", str(float(self.limits[address]))}

    @invariant()
    def no_alarm_is_false(self):
        self.harmed.update(self.leds[0x3A].faults.items())
        blamed = self.user.attributes("binary_sensor.chip_58_problem")
        for key, fault in (("open_outputs", "open"), ("shorted_outputs", "short")):
            assert {(output, fault) for output in blamed.get(key, ())} <= self.harmed
