"""Properties of the drivers that must hold for any settings and any frames."""

from dataclasses import replace

from hypothesis import given, settings, strategies as st
import pytest

from custom_components.etek_led.engine.bus.adapters import Adapter
from custom_components.etek_led.engine.bus.linux_i2c import LinuxI2C
from custom_components.etek_led.engine.chips import ET6034A, ET6038
from custom_components.etek_led.engine.chips.planner import plan
from custom_components.etek_led.engine.render.color import balance_of, quantise
from custom_components.etek_led.engine.render.fade import Fade
from custom_components.etek_led.engine.render.light import Fixture, Kind
from custom_components.etek_led.engine.scale import Scale
from tests.support.rules import Watch

WINDOWS = (range(10), range(12, 20))
IMAGES = st.lists(st.sampled_from([0, 0, 0, 1, 10, 255]), min_size=20, max_size=20).map(bytes)


@given(IMAGES, IMAGES)
def test_planner_reaches_the_target_at_the_least_cost(shadow, target):
    registers = bytearray(shadow)
    messages = plan(shadow, target, WINDOWS)
    for message in messages:
        span = range(message[0], message[0] + len(message) - 1)
        assert any(span[0] in window and span[-1] in window for window in WINDOWS)
        registers[span.start : span.stop] = message[1:]
    assert registers == target[:10] + shadow[10:12] + target[12:]

    def cheapest(changed):
        """Try every place to end the first message: 9 bits a byte, and one to start."""
        costs = (
            1 + 9 * (3 + changed[last] - changed[0]) + cheapest(changed[last + 1 :])
            for last in range(len(changed))
        )
        return min(costs, default=0)

    floor = sum(cheapest([at for at in window if shadow[at] != target[at]]) for window in WINDOWS)
    assert sum(1 + 9 * (1 + len(message)) for message in messages) == floor


@st.composite
def lifetimes(draw, width, limits_ma):
    """Return runs of a driver, each with its limit, its outputs in use and its frames."""
    shares = st.lists(st.integers(0, 24), min_size=width, max_size=width)
    unused = st.sets(st.integers(0, width - 1), max_size=width // 2)
    run = st.tuples(st.sampled_from(limits_ma), unused, st.lists(shares, min_size=1, max_size=3))
    return draw(st.lists(run, min_size=1, max_size=3))


@pytest.mark.parametrize(
    ("model", "address", "rating_ma"), [(ET6038, 0x3A, 42.6), (ET6034A, 0x23, 30)]
)
@settings(max_examples=60)
@given(data=st.data())
def test_limits_hold_after_every_byte(bus, model, address, rating_ma, data):
    chip, width = bus.chips[address], len(model.outputs)
    chip.reset()
    chip.rext_ohms = ohms = data.draw(st.integers(model.rext_range_ohms[0], 7000))
    bus.after_byte = None
    watch = Watch(bus, chip)
    link = LinuxI2C(Adapter("/dev/i2c-1"))
    last_limit_ma = 0
    for limit_ma, unused, frames in data.draw(lifetimes(width, [6, 20, 42.6, 60])):
        wanted = replace(model.defaults, rext_ohms=ohms, led_current_ma=limit_ma)
        driver = model(link, address, wanted, set(range(width)) - unused, lambda _: None)
        watch.restart()
        driver.connect()
        for shares in frames:
            # Shares above 20 ask for more than the limit.
            currents = [0 if at in unused else limit_ma * s / 20 for at, s in enumerate(shares)]
            driver.send(driver.encode(currents))
            watch.assert_no_spike()
            watch.assert_within(min(max(limit_ma, last_limit_ma), rating_ma))
            assert max(chip.peaks_ma()) <= limit_ma + 1e-6
            assert not any(chip.currents_ma()[at] for at in unused)
            reached = [min(current, driver.scale.full_ma) for current in currents]
            assert chip.currents_ma() == pytest.approx(reached, abs=2.5 * driver.scale.step_ma)
            last_limit_ma = limit_ma
            watch.restart()
    link.close()


def connect_after_reset(bus, model, address, led_current_ma):
    """Return a link and a driver with no output in use, on a chip that no example has touched."""
    bus.chips[address].reset()
    bus.after_byte = None
    link = LinuxI2C(Adapter("/dev/i2c-1"))
    chip_settings = replace(model.defaults, led_current_ma=led_current_ma)
    driver = model(link, address, chip_settings, (), lambda _: None)
    driver.connect()
    return link, driver


@pytest.mark.parametrize(("model", "address"), [(ET6038, 0x3A), (ET6034A, 0x23)])
@settings(max_examples=40)
@given(data=st.data())
def test_a_cut_is_safe_from_every_frame_that_the_chip_may_hold(bus, model, address, data):
    chip, width = bus.chips[address], len(model.outputs)
    link, driver = connect_after_reset(bus, model, address, led_current_ma=30)

    def picture():
        """Return some currents. The outputs in use change too, and so does the global current."""
        unused = data.draw(st.sets(st.integers(0, width - 1), max_size=width // 2))
        driver.map_outputs(set(range(width)) - unused)
        shares = data.draw(st.lists(st.integers(0, 20), min_size=width, max_size=width))
        return [driver.scale.full_ma * s / 20 * (at not in unused) for at, s in enumerate(shares)]

    held = {}
    for _ in range(data.draw(st.integers(1, 4))):
        driver.send(driver.encode(picture()))
        held[driver.shadow] = chip.registers.copy()
    messages, _ = driver.encode_over(currents := picture(), list(held))
    watch = Watch(bus, chip)
    for registers in held.values():
        chip.registers[:] = registers
        watch.restart()
        for message in messages:
            link.write(address, [message])
        watch.assert_no_spike()
        watch.assert_within(30)
        assert chip.currents_ma() == pytest.approx(currents, abs=2.5 * driver.scale.step_ma)
    link.close()


@given(st.data(), st.sampled_from(Kind), st.floats(0, 0.999))
def test_a_fades_fast_path_paints_what_its_slow_path_computes(data, kind, now):
    shares = st.lists(st.integers(0, 50), min_size=kind.width * 2, max_size=kind.width * 2)
    start, end = ([share / 100 for share in data.draw(shares)] for _ in range(2))
    fixture = Fixture(kind, tuple(range(kind.width * 2)), balance=(1, 0.8, 0.6, 0.9))
    scale, fade = Scale(1, tuple(range(1021))), Fade(fixture, start, end, 0, 1)
    frame = [0] * kind.width * 2
    fade.paint(frame, now, scale)
    balanced = [a * b for a, b in zip(fade.at(now), balance_of(fixture), strict=True)]
    assert frame == pytest.approx(quantise(balanced, kind.width, scale), abs=1)
