"""The drivers under a brightness limit. Every expected value is from the datasheets."""

from hypothesis import given, settings, strategies as st
import pytest

from custom_components.etek_led.engine.chips import ET6034A, ET6038, TM1929
from custom_components.etek_led.engine.virtual.i2c_chips import VirtualTM1929
from tests.support.rules import Watch

from .test_drivers import connect, show
from .test_properties import connect_after_reset


def show_full(driver, percent):
    driver.limit_brightness(percent / 100)
    show(driver, [driver.scale.full_ma] * len(driver.outputs))


@pytest.mark.parametrize("full_n", [1, 7, 16])
def test_an_et6038_takes_the_lowest_global_current_that_reaches_the_limit(bus, et6038, full_n):
    et6038.rext_ohms, full_ma = 12_000, 21.3 * full_n / 16
    driver = connect(ET6038, rext_ohms=12_000, led_current_ma=full_ma)
    for percent in range(1, 101):
        show_full(driver, percent)
        n = -(-full_n * percent // 100)
        assert et6038.registers[0x01] == 0x81 | (n - 1) << 1
        half_a_step_ma = 21.3 * n / 16 / 1020 / 2
        assert et6038.currents_ma()[0] == pytest.approx(
            full_ma * percent / 100, rel=0.004, abs=half_a_step_ma * 1.001
        )


@pytest.mark.parametrize("model", [ET6034A, TM1929])
def test_the_other_chips_take_the_code_of_the_percentage(bus, model):
    if model is TM1929:
        bus.chips[0x23] = VirtualTM1929(1240)
    driver = connect(model)
    for percent in range(1, 101):
        show_full(driver, percent)
        assert bus.chips[0x23].registers[0x02] == min(percent, (percent + 64) // 2)


def test_a_limit_below_one_step_is_one_step(bus, et6034a):
    show_full(connect(ET6034A, led_current_ma=4.1), 1)
    assert et6034a.registers[0x02] == 1


@pytest.mark.parametrize(("model", "address"), [(ET6038, 0x3A), (ET6034A, 0x23)])
@settings(max_examples=12)
@given(dice=st.randoms(use_true_random=True))
def test_the_limit_the_outputs_and_the_picture_change_together(bus, model, address, dice):
    """Three frames follow one another, and a fourth is a cut from each of them."""
    chip, width = bus.chips[address], len(model.outputs)
    link, driver = connect_after_reset(bus, model, address, led_current_ma=42.6)
    watch, held = Watch(bus, chip), {}

    def picture():
        driver.limit_brightness(dice.choice([1, dice.uniform(0.01, 1), dice.uniform(0.01, 0.2)]))
        driver.map_outputs(dice.sample(range(width), dice.randint(width // 2, width)))
        table = driver.scale.currents_ma
        levels = (dice.choice([table[-1], dice.choice(table)]) for _ in range(width))
        return [ma * (at in driver.mapped) for at, ma in enumerate(levels)]

    def send(messages, currents):
        watch.restart()
        for message in messages:
            link.write(address, [message])
        watch.assert_no_spike()
        watch.assert_within(42.6)
        assert chip.currents_ma() == pytest.approx(currents)

    for _ in range(3):
        messages, shadow = driver.encode(currents := picture())
        send(messages, currents)
        driver.set_shadow(shadow)
        held[shadow] = chip.registers.copy()
    messages, _ = driver.encode_over(currents := picture(), list(held))
    for registers in held.values():
        chip.registers[:] = registers
        send(messages, currents)
    link.close()
