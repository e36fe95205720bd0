"""The real firmware when the link or Home Assistant fails, and when one side is of release 0.2.0.

The tests follow one user, in order.
"""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import count
import os
import re
import time

import pytest

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from e2e.support import assert_clean_log, until
from tests.support.digits import reading
from tests.support.i2c_dev import ADAPTERS, Bus
from tests.support.rules import Watch

from .bench import THERMOMETER, Bench
from .home import KEY, KEYS_ACTION, LEFT, RIGHT, RINGS, TEXT, Home, ring_chips
from .release import COMMIT, RELEASED_PACKAGES, unpack_integration
from .transfers import fallback_span_s, frames_of, sets_duty

FULL_MA, LIMIT_MA = 42.6 * 7 / 16, 20
EXPECTED = r"is unavailable: no(de)? |The ESPHome device esphome:"
GIVE_UP_S = 5
"""How long 0.2.0 waited for an answer before it made entities unavailable, at the most."""
NUMBERS = count(1000)


@pytest.fixture(scope="module")
def bench(program, tmp_path_factory):
    bench = Bench(tmp_path_factory.mktemp("bench"), ring_chips())
    bench.start(program("both"))
    yield bench
    bench.kill()
    assert not bench.drove_dio_high


@pytest.fixture(scope="module")
def home(bench, tmp_path_factory):
    with closing(Home(tmp_path_factory.mktemp("home"))) as home:
        home.link_checkout()
        home.start()
        home.add_device()
        home.add_display()
        yield home
    assert_clean_log(home.log, EXPECTED)


@pytest.fixture(scope="module", autouse=True)
def released_start(program, tmp_path_factory):
    """Start a Home Assistant with the integration of 0.2.0, while the other tests run."""
    if not unpack_integration(folder := tmp_path_factory.mktemp("released")):
        yield None
        return
    with closing(Home(folder)) as home, ThreadPoolExecutor(1) as pool:
        yield pool.submit(lambda: home.start() or home)
    assert_clean_log(home.log, EXPECTED)


@pytest.fixture
def released_home(released_start):
    """Return that Home Assistant, which has no device yet."""
    if released_start is None:
        # Only the workflow's clone is known to have the history.
        give_up = pytest.fail if os.environ.get("GITHUB_ACTIONS") else pytest.skip
        give_up(f"This clone lacks release 0.2.0, commit {COMMIT[:7]}")
    return released_start.result()


def currents_ma(bench, ring):
    return bench.bus.chips[RINGS[ring]].currents_ma()


def writes_to(bench, ring):
    """Return the messages with data that a ring's chip has had."""
    messages = (sent[0] for address, sent in bench.bus.calls.copy() if address == RINGS[ring])
    return [message for message in messages if isinstance(message, bytes) and len(message) > 1]


def until_moving(bench):
    """Wait until both rings have shown several pictures."""
    for ring in RINGS:
        seen = set()
        until(lambda ring=ring, seen=seen: seen.add((*currents_ma(bench, ring),)) or len(seen) > 4)


def start_rainbows(home, bench):
    home.turn_on(list(RINGS), effect="rainbow", brightness=255)
    until_moving(bench)


def assert_red(home, bench):
    home.turn_on(list(RINGS), effect="off", rgb_color=[255, 0, 0], brightness=255)
    for ring in RINGS:
        assert currents_ma(bench, ring) == pytest.approx([FULL_MA, 0, 0] * 12)


def assert_key_is_heard(home, bench):
    for keys, event in (({1}, "long_press_start"), (set(), "long_press_end")):
        bench.et6220.keys = keys
        until(lambda event=event: home.state(KEY)["attributes"]["event_type"] == event)


def assert_all_works(home, bench):
    """Try the lights, the display and a key, and leave an effect running."""
    until(lambda: home.is_available(*RINGS, TEXT, KEY))
    assert_red(home, bench)
    start_rainbows(home, bench)
    home.action("text.set_value", entity_id=TEXT, value=(text := str(next(NUMBERS))))
    assert reading(bench.et6220) == text
    assert_key_is_heard(home, bench)


def assert_sensor_updates(home, bench):
    thermometer = bench.bus.chips[THERMOMETER]
    thermometer.celsius += 1
    until(lambda: home.state("sensor.hall_bridge_warmth")["state"] == f"{thermometer.celsius}.0")


def assert_rules_held(home, bench, ring):
    """Play all that a chip has had to a new one, and watch rules 1 and 2 after every byte."""
    writes, address = writes_to(bench, ring), RINGS[ring]
    frames = frames_of(home.relay.calls.copy(), address)
    bus = Bus(ADAPTERS["bcm2835"], {address: VirtualET6038(6000)})
    watch, longest = Watch(bus, bus.chips[address]), max(map(len, frames))
    while writes:
        sizes = [size for size in range(1, longest + 1) if tuple(writes[:size]) in frames]
        assert sizes, f"This is not a whole frame: {writes[:longest]}"
        frame, writes = writes[: sizes[-1]], writes[sizes[-1] :]
        watch.restart()
        bus.transfer(address, frame)
        watch.assert_no_spike()
        watch.assert_within(LIMIT_MA)


def actions_since(home, moment):
    return {call.action for call in home.relay.calls if call.at > moment}


def reflash(home, bench, program):
    """Run other firmware while the chips lose their supply, and wait until all is as it was."""
    start_rainbows(home, bench)
    text = reading(bench.et6220)
    bench.kill()
    for chip in (*map(bench.bus.chips.get, RINGS.values()), bench.et6220):
        chip.set_power(on=False)
        chip.set_power(on=True)
    bench.start(program)
    until_moving(bench)
    until(lambda: reading(bench.et6220) == text)


def test_an_effect_goes_on_while_the_link_stalls(home, bench):
    assert_all_works(home, bench)

    def goes_on():
        time.sleep(1)  # The queue fills.
        home.relay.stall()
        time.sleep(0.1)  # What has passed the relay arrives.
        before = [currents_ma(bench, ring) for ring in RINGS]
        time.sleep(1.5)  # The queue runs dry.
        after = [currents_ma(bench, ring) for ring in RINGS]
        home.relay.resume()
        return all(old != new for old, new in zip(before, after, strict=True))

    until(goes_on)
    until_moving(bench)
    assert_sensor_updates(home, bench)


def test_commands_in_mid_effect_keep_the_rules(home, bench):
    home.relay.trip_s, home.relay.jitter_s = 0.06, 0.04
    for look in (
        {"brightness": 20},
        {"brightness": 255},
        {"effect": "comet", "rgb_color": [255, 120, 0]},
        {"effect": "rainbow", "brightness": 90, "transition": 1},
        {"effect": "fire", "brightness": 255},
        {"effect": "off", "rgb_color": [0, 40, 255], "transition": 1},
        {"effect": "rainbow", "brightness": 160},
    ):
        home.turn_on(LEFT, **look)
        time.sleep(0.5)
    assert_red(home, bench)
    time.sleep(1)  # No older frame follows.
    for ring in RINGS:
        assert currents_ma(bench, ring) == pytest.approx([FULL_MA, 0, 0] * 12)
        assert_rules_held(home, bench, ring)
    home.relay.trip_s = home.relay.jitter_s = 0


def test_home_assistant_is_killed(home, bench):
    start_rainbows(home, bench)
    home.darken_at_stop("Left")
    until(lambda: fallback_span_s(home.relay.calls.copy(), RINGS[LEFT]))
    home.reload(home.entries()["Right"])  # That saves its state at once.
    entries = home.folder / ".storage/core.config_entries"
    until(lambda: re.search(r'"at_stop": ?"off"', entries.read_text()))
    until_moving(bench)
    text = reading(bench.et6220)
    home.kill()
    assert_clean_log(home.log, EXPECTED)
    until(lambda: not any(currents_ma(bench, LEFT)))
    bench.bus.calls.clear()
    until(lambda: any(address == THERMOMETER for address, _ in bench.bus.calls.copy()))
    assert any(currents_ma(bench, RIGHT))
    assert reading(bench.et6220) == text
    home.start()
    until_moving(bench)
    assert_all_works(home, bench)
    assert_sensor_updates(home, bench)


def test_the_released_packages(home, bench, program):
    reflash(home, bench, program("released", source=RELEASED_PACKAGES))
    began = time.monotonic()
    assert_all_works(home, bench)
    assert actions_since(home, began) == {"etek_i2c_v1", "etek_display_v1", KEYS_ACTION}
    assert_sensor_updates(home, bench)


def test_dropped_answers_of_the_released_packages(home, bench):
    def changed_at():
        return [home.state(entity_id)["last_changed"] for entity_id in (*RINGS, TEXT, KEY)]

    time.sleep(1)  # The key's last event comes.
    before, relay = changed_at(), home.relay
    for wanted in (sets_duty, lambda call: call.action == KEYS_ACTION):
        relay.drop_answer(wanted)
        until(lambda: relay.dropped_at)
        until_moving(bench)
    assert_red(home, bench)
    relay.drop_answer(sets_duty)
    home.turn_on(LEFT, rgb_color=[0, 0, 255])
    assert relay.dropped_at
    assert currents_ma(bench, LEFT) == pytest.approx([0, 0, FULL_MA] * 12)
    time.sleep(GIVE_UP_S)
    assert changed_at() == before
    assert_all_works(home, bench)


def test_reflashing_to_the_present_packages(home, bench, program):
    began = time.monotonic()
    reflash(home, bench, program("both"))
    assert_all_works(home, bench)
    assert actions_since(home, began) >= {"etek_i2c_timed_v1", "etek_display_timed_v1"}
    until(lambda: fallback_span_s([c for c in home.relay.calls if c.at > began], RINGS[LEFT]))


def test_the_released_integration_takes_over(home, released_home, bench):
    span_s = fallback_span_s(home.relay.calls.copy(), RINGS[LEFT])
    assert span_s
    home.kill()
    released_home.add_device()
    released_home.add_display()
    assert_all_works(released_home, bench)
    assert actions_since(released_home, 0) == {"etek_i2c_v1", "etek_display_v1", KEYS_ACTION}
    assert_sensor_updates(released_home, bench)

    # It knows nothing of the fallback, which must not darken the chip when it falls silent.
    assert_red(released_home, bench)
    released_home.kill()
    time.sleep(span_s + 1)
    assert currents_ma(bench, LEFT) == pytest.approx([FULL_MA, 0, 0] * 12)
