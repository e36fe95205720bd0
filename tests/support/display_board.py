"""The state machine's board with a display: its messages, and its indicators' alerts."""

import math

from homeassistant.helpers import device_registry as dr, entity_registry as er
from hypothesis import strategies as st
from hypothesis.stateful import invariant, rule

from custom_components.etek_led.engine.virtual.et6220 import Pins, VirtualET6220

from .clock import fire_timers
from .digits import reading
from .layout import ALERT_IDS
from .oracle import WHITE, Alert, ranked
from .status_board import INTERRUPTIONS, PRIORITIES, StatusBoard

TEXT, DISPLAY = "text.panel_text", "light.panel_display"
NOTIFY, DISMISS = "notify.panel", "button.panel_dismiss_alerts"
GRIDS = {"light.bell": 2, "light.lock": 4}
"""Each indicator's grid. They are on SG14."""
PORCH = "porch"
"""An area with the display, its indicators and light.b."""
NOTICE_S = 5
TEXTS = st.integers(1000, 9999).map(str)
DURATIONS = st.sampled_from([None, None, 8, 1, 0.5])
INDICATORS = st.sampled_from([*GRIDS, PORCH])
MESSAGES = st.tuples(TEXTS, ALERT_IDS, PRIORITIES | st.just(80), DURATIONS)
SWITCHES = st.sampled_from([DISPLAY, *GRIDS])


class DisplayBoard(StatusBoard):
    """The board and an ET6220 on SPI, whose outages leave the other chips' rules running.

    Its keys are not read, which would take most of the time. So it is lost with its device file.
    """

    def __init__(self, user, i2c_dev, gpio_dev, clock, wait, wall):
        self.gpio_dev, self.digits = gpio_dev, VirtualET6220()
        self.spi = gpio_dev.plug_spi("0.0", Pins(self.digits))
        self.text, self.is_on = "", {DISPLAY: True} | dict.fromkeys(GRIDS, False)
        self.shown = {entity_id: [] for entity_id in (TEXT, *GRIDS)}
        """The alerts, the newest first. A look is a text, or when blinking began, or None."""
        self.timers = []
        """When each timed alert ends, and its duration."""
        super().__init__(user, i2c_dev, clock, wait, wall)

    async def set_up(self):
        await super().set_up()
        self.entries["display"] = entry = await self.user.add_display(keys=False)
        for entity_id, grid in GRIDS.items():
            dialog = await self.user.subentry(entry, "indicator")
            await dialog.finish(name=entity_id.removeprefix("light."), grid=grid, segment=14)
        entities, devices = er.async_get(self.user.hass), dr.async_get(self.user.hass)
        for entity_id in (TEXT, *GRIDS, "light.b"):
            devices.async_update_device(entities.async_get(entity_id).device_id, area_id=PORCH)

    def teardown(self):
        super().teardown()
        if self.spi.plugged:
            self.gpio_dev.unplug("spidev0.0")

    def tell(self, action, where, **data):
        """Call an action. It may fail if the display is away, or a chip that it reaches too."""
        data = {key: value for key, value in data.items() if value is not None}
        data["area_id" if where == PORCH else "entity_id"] = where
        troubled = self.troubled
        self.troubled = troubled if self.spi.plugged else {*troubled, "display"}
        address = 0x3A if where == PORCH and 0x3A in troubled else "display"
        self.call(address, action, **data)
        self.troubled = troubled

    def expect(self, entity_id, alert_id, priority, duration, look):
        ends = self.clock.now() + (duration or math.inf)
        others = [old for old in self.shown[entity_id] if old.alert_id != alert_id]
        self.shown[entity_id] = [Alert(alert_id, priority, ends, look), *others]
        if duration:
            self.timers.append((ends, duration))

    def interrupt_the_display(self, how):
        if how == "outage":
            self.lose_the_display(seconds=5.1)
        else:
            self.interrupt(how, "display")

    def forget_the_notice(self):
        self.shown[TEXT] = [message for message in self.shown[TEXT] if message.alert_id]

    @rule(address=st.sampled_from([0x3A, 0x23, "display"]))
    def reload(self, address):
        super().reload(address)
        if address == "display":
            self.forget_the_notice()

    @rule(down_s=st.sampled_from([0, 3, 8]), has_battery=st.booleans())
    def restart(self, down_s, has_battery):
        super().restart(down_s, has_battery)
        self.forget_the_notice()

    def settled(self):
        self.forget_the_notice()  # It reloads every entry.
        return super().settled()

    @rule(seconds=st.sampled_from([0, 5.1]))
    def lose_the_display(self, seconds):
        """Unplug it, or plug it in again if it is away. A poll notices within 5 s."""
        if not self.spi.plugged:
            self.bring_the_display_back()
            return
        self.gpio_dev.unplug("spidev0.0")
        self.digits.set_power(on=False)
        self.let_time_pass(seconds)
        assert not seconds or self.user.state(TEXT) == "unavailable"

    def bring_the_display_back(self):
        if not self.spi.plugged:
            self.digits.set_power(on=True)
            self.spi = self.gpio_dev.plug_spi("0.0", Pins(self.digits))
            self.let_time_pass(8.1)

    @rule(entity_id=SWITCHES, on=st.booleans(), text=TEXTS)
    def switch_and_write(self, entity_id, on, text):
        if self.user.state(TEXT) != "unavailable":
            self.is_on[entity_id] = on
            self.tell("light.turn_on" if on else "light.turn_off", entity_id)
        if self.user.state(TEXT) != "unavailable":
            self.text = text
            self.tell("text.set_value", TEXT, value=text)

    @rule(message=MESSAGES, where=st.sampled_from([TEXT, TEXT, PORCH]))
    def show_a_message(self, message, where):
        text, alert_id, priority, duration = message
        self.expect(TEXT, alert_id, priority, duration, text)
        data = {"text": text, "alert_id": alert_id, "priority": priority}
        self.tell(
            "etek_led.show_text", where, **data | ({"duration": duration} if duration else {})
        )

    @rule(text=TEXTS, duration=DURATIONS, notify=st.booleans())
    def show_a_notice(self, text, duration, notify):
        """Show a message without an ID, which an unavailable display does not take."""
        if self.user.state(TEXT) != "unavailable":
            self.expect(TEXT, None, 50, NOTICE_S if notify else duration or NOTICE_S, text)
        if notify:
            self.tell("notify.send_message", NOTIFY, message=text)
        else:
            self.tell("etek_led.show_text", TEXT, text=text, duration=duration)

    @rule(
        messages=st.lists(MESSAGES, min_size=1, max_size=3),
        notice=st.none() | TEXTS,
        indicator=INDICATORS,
        how=INTERRUPTIONS,
    )
    def pile_up_messages(self, messages, notice, indicator, how):
        self.bring_the_display_back()
        for message in messages:
            self.show_a_message(message, TEXT)
        if notice:
            self.show_a_notice(notice, 8, notify=False)
        self.cover_an_indicator(indicator, "mail", 50, 8, blinks=True)
        self.let_time_pass(0.6)
        self.the_display_shows_what_it_should()
        self.interrupt_the_display(how)

    @rule(
        where=INDICATORS,
        alert_id=ALERT_IDS,
        priority=PRIORITIES,
        duration=DURATIONS,
        blinks=st.booleans(),
    )
    def cover_an_indicator(self, where, alert_id, priority, duration, blinks):
        now = self.clock.now()
        for entity_id in GRIDS if where == PORCH else [where]:
            self.expect(entity_id, alert_id, priority, duration, now if blinks else None)
        if where == PORCH:
            look = WHITE | {"effect": "blink"} if blinks else WHITE
            self.expect_alert(["b"], alert_id, (priority, now + (duration or math.inf), look))
        data = {"alert_id": alert_id, "priority": priority, "effect": "blink" if blinks else "off"}
        self.tell(
            "etek_led.show_alert", where, **data | ({"duration": duration} if duration else {})
        )

    @rule(where=st.sampled_from([TEXT, TEXT, PORCH, *GRIDS]), alert_id=st.none() | ALERT_IDS)
    def clear_on_the_display(self, where, alert_id):
        for entity_id in self.shown if where == PORCH else [where]:
            alerts = self.shown[entity_id]
            self.shown[entity_id] = [one for one in alerts if alert_id not in {None, one.alert_id}]
        if where == PORCH:
            self.expect_alert(["b"], alert_id, None)
        self.tell("etek_led.clear_alert", where, alert_id=alert_id)

    @rule(message=st.none() | MESSAGES)
    def dismiss_the_display(self, message):
        if message:
            self.show_a_message(message, TEXT)
            self.cover_an_indicator(PORCH, *message[1:], blinks=False)
        if self.user.state(DISMISS) != "unavailable":
            self.shown = {entity_id: [] for entity_id in self.shown}
        self.tell("button.press", DISMISS)

    @rule(texts=st.tuples(TEXTS, TEXTS, TEXTS), on=st.booleans())
    def write_to_the_display_in_parallel(self, texts, on):
        self.bring_the_display_back()
        self.text, low, high = texts
        self.is_on["light.bell"] = on
        self.expect(TEXT, "door", 60, None, low)
        self.expect(TEXT, "leak", 61, 1, high)
        self.expect("light.bell", "door", 50, 1, None)
        door, leak = {"alert_id": "door"}, {"alert_id": "leak", "duration": 1}
        calls = (
            ("etek_led.show_text", TEXT, {"text": high, "priority": 61, **leak}),
            ("etek_led.show_text", TEXT, {"text": low, "priority": 60, **door}),
            ("text.set_value", TEXT, {"value": self.text}),
            ("etek_led.show_alert", "light.bell", {"duration": 1, **door}),
            ("light.turn_on" if on else "light.turn_off", "light.bell", {}),
        )
        self.run_together(
            [{"action": action, "data": {"entity_id": one, **data}} for action, one, data in calls]
        )

    @rule(entity_id=SWITCHES, text=TEXTS, message=MESSAGES)
    def snapshot_and_restore_the_display(self, entity_id, text, message):
        """Restore a scene, which neither keeps nor ends a message or an alert."""
        self.bring_the_display_back()
        saved = self.text, dict(self.is_on)
        self.call(None, "scene.create", scene_id="panel", snapshot_entities=[TEXT, *self.is_on])
        self.switch_and_write(entity_id, not self.is_on[entity_id], text)
        self.show_a_message(message, TEXT)
        self.text, self.is_on = saved
        self.call(None, "scene.turn_on", "scene.panel")

    async def fire_overdue_timers(self):
        """Fire the timers of alerts that span several waits."""
        now, hass = self.clock.now(), self.user.hass
        if overdue := [duration for ends, duration in self.timers if ends <= now]:
            self.timers = [timer for timer in self.timers if timer[0] > now]
            await fire_timers(hass, max(overdue))
        await hass.async_block_till_done()

    @invariant()
    def the_display_shows_what_it_should(self):
        self.run(self.fire_overdue_timers())
        self.clock.advance(0)
        self.run(self.user.hass.async_block_till_done())
        entities, now = (TEXT, NOTIFY, DISMISS, *self.is_on), self.clock.now()
        (away,) = {self.user.state(entity_id) == "unavailable" for entity_id in entities}
        if not self.spi.plugged:
            return
        assert not away
        assert self.user.state(TEXT) == self.text
        assert {one: self.user.state(one) == "on" for one in self.is_on} == self.is_on
        if any(ends - now < 0.02 for ends, _ in self.timers):  # A timer may be 10 ms early.
            return
        shown = {entity_id: ranked(alerts, now) for entity_id, alerts in self.shown.items()}
        for entity_id, alerts in shown.items():
            listed = [alert.alert_id for alert in alerts if alert.alert_id]
            assert self.user.attributes(entity_id)["alerts"] == listed
        text = shown[TEXT][0].look if shown[TEXT] else self.text
        assert reading(self.digits) == (text if self.is_on[DISPLAY] else "").ljust(4)
        for entity_id, grid in GRIDS.items():
            is_lit = bool(self.digits.words()[grid - 1] >> 13)
            if not shown[entity_id]:
                assert is_lit == self.is_on[entity_id]
            elif (began := shown[entity_id][0].look) is None:
                assert is_lit
            else:
                assert is_lit in {(now + lag - began) % 1 < 0.5 for lag in (-0.02, 0.02)}
