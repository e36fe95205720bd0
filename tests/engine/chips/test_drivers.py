"""The drivers, byte by byte. Every expected value is from the datasheets."""

from dataclasses import replace

import pytest

from custom_components.etek_led.engine.bus.adapters import Adapter
from custom_components.etek_led.engine.bus.linux_i2c import LinuxI2C
from custom_components.etek_led.engine.chips import ET6034A, ET6038
from custom_components.etek_led.engine.errors import EtekError
from tests.support.rules import Watch

h = bytes.fromhex

# The ET6034A's table of gains in percent, for codes 00h to 7Fh.
GAINS = [*range(65), *range(66, 191, 2)]


def connect(model, mapped=None, sleep=lambda _: None, **settings):
    driver = model(
        LinuxI2C(Adapter("/dev/i2c-1")),
        0x3A if model is ET6038 else 0x23,
        replace(model.defaults, **settings),
        range(len(model.outputs)) if mapped is None else mapped,
        sleep,
    )
    driver.connect()
    return driver


def frame(driver, **currents):
    return [currents.get(f"out{number}", 0.0) for number in driver.outputs]


def show(driver, currents):
    driver.send(driver.encode(currents))


def running(model, bus, **settings):
    driver = connect(model, **settings)
    show(driver, frame(driver))
    bus.calls.clear()
    return driver


def test_et6034a_starts_with_levels_before_waking(bus):
    driver = connect(ET6034A)
    show(driver, frame(driver, out0=12.625, out8=8.08, out15=8.3325))
    assert bus.writes() == [
        [h("02 52 00 00 00 00 00 00 00"), h("0c 40 00 00 00 00 00 00 41"), h("00 00 3f")]
    ]


def test_et6034a_whole_code_table(bus, et6034a):
    driver = running(ET6034A, bus, led_current_ma=24)
    assert len(GAINS) == 128
    for code, gain in list(enumerate(GAINS))[1:]:
        show(driver, frame(driver, out9=12.625 * gain / 100))
        assert bus.writes() == [[bytes([0x0D, code])]]
        assert et6034a.currents_ma()[9] == pytest.approx(12.625 * gain / 100)
        assert driver.currents_ma() == pytest.approx(et6034a.currents_ma())


@pytest.mark.parametrize(("ohms", "nominal_ma"), [(1240, 12.625), (620, 25.25)])
def test_et6034a_current_examples(bus, ohms, nominal_ma):
    driver = running(ET6034A, bus, rext_ohms=ohms, led_current_ma=30)
    show(driver, frame(driver, out0=nominal_ma))
    assert bus.writes() == [[h("02 52")]]


def test_et6034a_never_writes_through_the_gap(bus):
    driver = running(ET6034A, bus)
    show(driver, frame(driver, out7=12.625, out8=12.625))
    assert bus.writes() == [[h("09 52"), h("0c 52")]]


def test_et6034a_disables_groups_before_shutdown(bus):
    running(ET6034A, bus).shut_down(for_good=False)
    assert bus.writes()[0][-2:] == [h("01 00"), h("00 01")]


@pytest.mark.parametrize(("supply", "code"), [("3v3", 0x5B), ("5v", 0x6F)])
def test_et6034a_is_held_to_its_rating(bus, supply, code):
    """At 620 ohm, 118 % is the last step under 30 mA and 158 % the last under 40 mA."""
    driver = running(ET6034A, bus, rext_ohms=620, led_current_ma=45, supply_voltage=supply)
    show(driver, frame(driver, out0=45))
    assert bus.writes() == [[bytes([0x02, code])]]


def test_et6038_start_from_power_on(bus):
    sleeps = []
    driver = connect(ET6038, sleep=sleeps.append)
    show(driver, frame(driver, out1=18.6375))
    assert sleeps == [0.001]
    assert bus.writes() == [
        [h("46 80"), h("00 07")],
        [h("01 8c"), h("10 ff"), h("01 8d ff ff ff ff 0f")],
    ]


@pytest.mark.parametrize(
    ("settings", "full_ma", "global_register"),
    [
        ({"rext_ohms": 6000}, 42.6, 0x9F),
        ({"rext_ohms": 12_000}, 21.3, 0x9F),
        ({"rext_ohms": 30_000}, 8.52, 0x9F),
        ({"rext_ohms": 3000}, 42.6, 0x8F),
        ({"internal_resistor": True}, 21.3, 0x9F),
        ({"led_current_ma": 21.3}, 21.3, 0x8F),
        ({"led_current_ma": 20}, 18.6375, 0x8D),
        ({"led_current_ma": 2.67}, 2.6625, 0x81),
    ],
)
def test_et6038_current_examples(bus, et6038, settings, full_ma, global_register):
    et6038.rext_ohms = settings.get("rext_ohms", 6000)
    driver = connect(ET6038, mapped=[0], **{"led_current_ma": 100} | settings)
    show(driver, frame(driver, out1=100))
    assert et6038.registers[0x01] == global_register
    assert et6038.currents_ma()[0] == pytest.approx(full_ma)
    assert driver.currents_ma() == pytest.approx(et6038.currents_ma())


@pytest.mark.parametrize(("mapped", "full_ma"), [(21, 42.6), (22, 39.9375), (36, 23.9625)])
def test_et6038_ground_pin_limit(mapped, full_ma):
    limits = ET6038.limits(replace(ET6038.defaults, led_current_ma=42.6), mapped)
    assert limits.full_ma == pytest.approx(full_ma)
    assert limits.lowered == (mapped > 21)


@pytest.mark.parametrize(
    ("settings", "control", "features"),
    [
        ({"oscillator_mhz": "1"}, 0x01, 0x80),
        ({"oscillator_mhz": "2"}, 0x03, 0x80),
        ({"oscillator_mhz": "4"}, 0x05, 0x80),
        ({"spread_spectrum": "2000us"}, 0x07, 0x81),
        ({"spread_spectrum": "1000us"}, 0x07, 0x83),
        ({"internal_resistor": True}, 0x07, 0xA0),
        ({"raise_vds": True}, 0x07, 0xC0),
        ({"thermal_protection": False}, 0x07, 0x00),
    ],
)
def test_et6038_settings(bus, et6038, settings, control, features):
    connect(ET6038, **settings)
    assert (et6038.registers[0x00], et6038.registers[0x46]) == (control, features)


def test_et6038_lowers_ranges_then_sets_duties_then_raises_ranges(bus):
    driver = running(ET6038, bus)
    step = 18.6375 / 1020
    show(driver, frame(driver, out1=800 * step, out36=250 * step))
    bus.calls.clear()
    show(driver, frame(driver, out1=255 * step, out36=260 * step))
    assert bus.writes() == [[h("07 fc"), h("10 ff"), h("33 82"), h("0f 7f")]]


def test_et6038_bridges_two_registers_but_not_three(bus):
    driver = running(ET6038, bus)
    show(driver, frame(driver, out1=20, out4=20, out8=20))
    assert bus.writes() == [[h("10 ff 00 00 ff"), h("17 ff")]]


@pytest.mark.parametrize("model", [ET6038, ET6034A])
def test_an_unchanged_frame_sends_nothing(bus, model):
    driver = running(model, bus)
    show(driver, frame(driver))
    assert not bus.calls


def test_et6038_is_adopted_without_a_write(bus):
    first = running(ET6038, bus)
    show(first, picture := frame(first, out2=3.0, out30=18.0))
    bus.calls.clear()
    show(connect(ET6038), picture)
    assert not bus.writes()


def test_et6038_asleep_with_old_levels_wakes_dark(bus, et6038):
    et6038.registers[0x01:0x34] = h("9f ff ff ff ff 0f") + b"\xff" * 45
    watch = Watch(bus, et6038)
    driver = connect(ET6038)
    show(driver, frame(driver))
    assert watch.peak_ma == 0


def test_et6038_changing_resistor_does_not_overshoot(bus, et6038):
    internal = running(ET6038, bus, internal_resistor=True)
    show(internal, [20.0] * 36)
    watch = Watch(bus, et6038)
    show(connect(ET6038), [20.0] * 36)
    watch.assert_within(20)


def test_shadow_is_kept_when_a_write_fails(bus):
    driver = running(ET6038, bus)
    before = driver.shadow
    bus.failures = 1
    with pytest.raises(EtekError, match="no answer"):
        show(driver, frame(driver, out1=5))
    assert driver.shadow == before
