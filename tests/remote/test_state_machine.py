"""Random histories on an ESPHome device, whose link jitters, stalls, drops answers and breaks."""

from functools import partial
import random

from hypothesis import strategies as st
from hypothesis.errors import Flaky
from hypothesis.stateful import precondition, rule
import pytest

from custom_components.etek_led.engine.chips import ET6038
from tests.support.clock import WallClock
from tests.support.histories import STEPS, run_histories
from tests.support.node import FIRMWARE
from tests.support.state_machine import CHIPS, ONE_ASPECT
from tests.support.status_board import StatusBoard

from .conftest import BUS, MOST_UNDER_WAY

pytestmark = pytest.mark.timeout(240 + STEPS // 5)


class RemoteBoard(StatusBoard):
    """The board on an ESPHome device, with rules for its link.

    Each transfer is checked against the chip as it is when the transfer arrives.
    """

    def __init__(self, user, node, clock, wait, wall):
        self.node, self.dice, self.trip_s = node, random.Random(1), 0
        node.one_way_s = lambda: self.trip_s * self.dice.uniform(0.125, 0.875)
        node.drops = lambda _: self.dice.random() < self.drop_share
        node.actions, self.drop_share = FIRMWARE["timed"], 0
        super().__init__(user, None, clock, wait, wall)

    def run(self, work):
        passes_time = work.__name__ == self.wait.__name__
        return super().run(work if passes_time else self.clock.finish(work))

    def plug(self, number):
        self.bus = self.node.bus
        self.bus.chips, self.bus.before_transfer = self.leds | {0x38: self.relays}, self.inspect

    def inspect(self, address, messages):
        super().inspect(address, messages)
        self.broken.remove("I/O on the event loop")  # That is where the device is simulated.

    def teardown(self):
        self.mend_the_link()
        for entry in self.entries.values():
            self.run(self.user.entries.async_remove(entry.entry_id))

    def mend_the_link(self):
        self.trip_s = self.drop_share = 0
        self.clock.advance(4.1)
        if not self.node.runtime.available:
            self.run(self.on_the_loop(self.node.connect))

    async def on_the_loop(self, work):
        work()

    def settled(self):
        link, (self.trip_s, self.drop_share) = (self.trip_s, self.drop_share), (0, 0)
        currents, (self.trip_s, self.drop_share) = super().settled(), link
        return currents

    @rule(output=st.integers(1, 36))
    def identify(self, output):
        super().identify(output)
        self.identified = self.clock.now() + 0.7

    @precondition(lambda self: not self.troubled)
    @rule()
    def scan(self):
        dialog = self.run(self.user.start("scan"))
        self.run(dialog.submit(bus=BUS))
        self.run(self.on_the_loop(partial(dialog.manager.async_abort, dialog.result["flow_id"])))

    @rule(trip_s=st.sampled_from([0, 0.02, 0.02, 0.08, 0.1]))
    def change_the_round_trip(self, trip_s):
        self.trip_s = trip_s

    @rule(down_s=st.sampled_from([0, 3, 8]), has_battery=st.booleans())
    def restart(self, down_s, has_battery):
        super().restart(down_s, has_battery)
        self.clock.advance(0.5)  # What the setting of the clock put right is still on its way.

    @rule(data=ONE_ASPECT, trip_s=st.sampled_from([0.02, 0.1]), stall_s=st.sampled_from([0, 0.3]))
    def cut_into_an_effect(self, data, trip_s, stall_s):
        self.heal()
        self.cover("ring", "clear_alert", None)
        self.trip_s = trip_s
        self.set_the_group({"effect": "rainbow", "brightness": 255}, 0)
        self.let_time_pass(0.3)
        self.stall_briefly(stall_s)
        self.set_the_group(data, 0)

    @rule(share=st.sampled_from([0, 0.02, 0.02]))
    def drop_answers(self, share):
        self.drop_share = share

    @rule(seconds=st.sampled_from([0.1, 0.3]))
    def stall_briefly(self, seconds):
        """Stall for too short a time to count as trouble, so that every rule holds throughout."""
        self.run(self.on_the_loop(partial(self.node.stall, seconds)))

    @rule(firmware=st.sampled_from(["timed", "timed", "timed", "0.2.0"]))
    def reflash(self, firmware):
        self.troubled.update(CHIPS)
        self.run(self.on_the_loop(partial(self.node.restart, FIRMWARE[firmware])))
        self.let_the_faults_stop(0x3A)

    @rule(what=st.sampled_from(["restart", "disconnect", "reload", 0.3, 2, 4]))
    def replug_the_adapter(self, what):
        self.troubled.update(CHIPS)
        if what == "reload":
            self.run(self.user.reload(self.node.entry))
        elif isinstance(what, str):
            self.run(self.on_the_loop(getattr(self.node, what)))
        else:
            self.run(self.on_the_loop(partial(self.node.stall, what)))

    @rule(address=st.sampled_from(list(CHIPS)))
    def let_the_faults_stop(self, address):
        self.mend_the_link()
        super().let_the_faults_stop(address)


@pytest.fixture
def run(hass, user, node, clock, wait, caplog, monkeypatch):
    user.add_chip = partial(user.add_chip, bus=BUS)
    wall = WallClock(clock, monkeypatch)
    return lambda: run_histories(hass, caplog, lambda: RemoteBoard(user, node, clock, wait, wall))


async def test_any_history(run, node):
    print(f"{await run()} steps, {node.calls.total()} calls")
    assert node.most_under_way <= MOST_UNDER_WAY


async def test_it_finds_a_cut_that_trusts_the_clock(run, monkeypatch):
    monkeypatch.setattr(ET6038, "encode_over", lambda driver, currents, _: driver.encode(currents))
    broken, teardown = [], RemoteBoard.teardown
    monkeypatch.setattr(
        RemoteBoard, "teardown", lambda board: (broken.extend(board.broken), teardown(board))
    )
    # Hypothesis plays a failure again, and the link's delays then differ.
    with pytest.raises((AssertionError, Flaky)):
        await run()
    assert "A spike" in repr(broken)
