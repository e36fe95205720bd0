"""An SPI transfer that gains a clock edge, or receives noise."""

import pytest

from custom_components.etek_led.diagnostics import async_get_config_entry_diagnostics
from tests.support.digits import reading


def fired(hass):
    return {s.entity_id: s.attributes["event_type"] for s in hass.states.async_all("event")}


async def test_the_chip_is_found_with_its_keys(user, spi):
    spi.clock_was_low = True
    dialog = await (await (await user.start("et6220")).submit(transport="spi")).submit()
    assert (dialog.step, dialog.shown("keys"), spi.clock_was_low) == ("display", True, False)


@pytest.mark.parametrize("keys", [True, False])
async def test_a_start_on_a_pi_5(hass, user, spi, et6220, keys):
    entry = await user.add_display(digits=5, keys=keys)
    await user.write("1234.5")
    await user.restart(lambda: setattr(spi, "clock_was_low", True))
    assert (reading(et6220, 5), et6220.mode) == ("1234.5", 1)
    assert (await async_get_config_entry_diagnostics(hass, entry))["counters"]["bus_errors"] == 0


async def test_a_neighbour_that_spoils_every_poll(hass, user, display, spi, et6220, wait):
    await user.write("42")
    for poll in range(60):
        et6220.keys = {2} if 20 <= poll < 25 else set()
        spi.clock_was_low = True
        await wait(0.02)
        assert (reading(et6220), user.state("text.panel_text")) == ("42  ", "42")
    assert {key: kind for key, kind in fired(hass).items() if kind} == {
        "event.panel_key_2": "single_press"
    }


@pytest.mark.parametrize("noise", [b"\x48", b"\xfe", b"\xff", b"\x00"])
async def test_noise_presses_and_releases_no_key(hass, user, display, spi, et6220, wait, noise):
    await wait(0.1)
    et6220.keys = {6}
    await wait(1)
    before = {state.entity_id: state.state for state in hass.states.async_all("event")}
    spi.noise = [noise]
    for _ in range(5):
        await wait(0.02)
        assert set(display.runtime_data.keys_down()) <= {6}
    await wait(1)
    assert {state.entity_id: state.state for state in hass.states.async_all("event")} == before
    assert (spi.noise, fired(hass)["event.panel_key_6"]) == ([], "long_press_start")


@pytest.mark.parametrize("keys", [True, False])
async def test_a_neighbour_before_each_write_and_rewrite(user, spi, et6220, clock, keys):
    await user.add_display(digits=5, keys=keys)
    for text in ("1234.5", "1234.6"):
        spi.clock_was_low = True
        await user.write(text)
        assert reading(et6220, 5) == text
    for _ in range(260):
        spi.clock_was_low = True
        clock.advance(0.02)
        assert reading(et6220, 5) == "1234.6"
