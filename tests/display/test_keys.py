"""An ET6220's keys."""

import threading

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.core import State
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import (
    async_mock_service,
    mock_restore_cache_with_extra_data,
)

from tests.support.keys import HOLD, PRESS


@pytest.fixture
def play(et6220, wait):
    """Return a function that puts keys down for so many seconds, step by step."""

    async def play(*steps):
        for keys, seconds in ((set(), 0.05), *steps, (set(), 0.5)):
            et6220.keys = set(keys)
            await wait(seconds)

    return play


@pytest.mark.parametrize("key", range(1, 7))
async def test_each_key(display, events, play, key):
    await play(({key}, 0.1))
    assert events == {k: [*PRESS, "single_press"] if k == key else [] for k in events}


async def test_press_start_follows_the_second_poll(display, et6220, events, wait):
    await wait(0.051)
    et6220.keys = {1}
    await wait(0.02)
    assert events[1] == []
    await wait(0.02)
    assert events[1] == ["press_start"]


async def test_a_hold_and_a_triple_press_overlap(display, events, play):
    await play(*[({1, 6}, 0.1), ({1}, 0.2)] * 3)
    assert (events[1], events[6]) == (HOLD, [*PRESS * 3, ("multi_press", 3)])


async def test_both_times_are_options(user, display, events, play):
    await user.set_options(display, hold_ms=2000, multi_press_ms=0)
    await play(({2}, 1), ((), 0.1), ({2}, 0.1))
    assert events[2] == [*PRESS, "single_press"] * 2


async def test_a_key_that_is_down_at_start_fires_nothing(user, display, et6220, events, wait, play):
    et6220.keys = {3}
    await user.restart()
    await wait(2)
    await play()
    assert events[3] == []


async def test_bounces_and_all_ones_fire_nothing(user, display, et6220, events, wait, play):
    await play(*[({4}, 0.02), ((), 0.02)] * 10)
    await user.write("1")
    et6220.set_power(on=False)
    await wait(0.1)
    et6220.set_power(on=True)
    await wait(0.1)
    assert not any(events.values())
    assert (user.state("event.panel_key_4"), et6220.words()[0]) == ("unknown", 0x06)


async def test_a_chip_lost_in_mid_hold_ends_the_hold(user, display, et6220, events, wait):
    await wait(0.1)
    et6220.keys = {5}
    await wait(1)
    et6220.set_power(on=False)
    await wait(1)
    assert (events[5], user.state("event.panel_key_5")) == (HOLD, "unavailable")
    et6220.set_power(on=True)
    await wait(10)
    assert (events[5], user.state("light.panel_display")) == (HOLD, "on")


async def test_a_reload_in_mid_hold_ends_the_hold(user, display, et6220, wait):
    await wait(0.1)
    et6220.keys = {5}
    await wait(1)
    await user.reload(display)
    assert user.attributes("event.panel_key_5")["event_type"] == "long_press_end"


async def test_keys_that_are_turned_off_leave_no_entities(hass, user, display):
    await user.set_options(display, keys=False)
    assert not hass.states.async_entity_ids("event")


@pytest.fixture
async def triggered(hass, display):
    """Return the events of key 5 that reach an automation through core's own trigger."""
    calls = async_mock_service(hass, "test", "note")
    trigger = {
        "trigger": "event.received",
        "target": {"entity_id": "event.panel_key_5"},
        "options": {"event_type": [*HOLD, "single_press"]},
    }
    data = {"type": "{{ trigger.to_state.attributes.event_type }}"}
    actions = {"action": "test.note", "data": data}
    automation = {"triggers": trigger, "actions": actions, "mode": "queued"}
    assert await async_setup_component(hass, "automation", {"automation": automation})
    return lambda: [call.data["type"] for call in calls]


@pytest.fixture
def interruptions(user, display, et6220, spi, clock, wait):
    """Return ways to take a display's entities away for a while."""

    async def power_cut():
        et6220.set_power(on=False)
        await wait(1)
        et6220.set_power(on=True)

    async def disable():
        for by in (ConfigEntryDisabler.USER, None):
            await user.entries.async_set_disabled_by(display.entry_id, by)

    async def hang():
        go_on, transfer = threading.Event(), spi.transfer

        def hanging(sent):
            clock.stuck.add(threading.current_thread())
            go_on.wait()
            return transfer(sent)

        spi.transfer = hanging
        try:
            await wait(11)
            assert user.state("event.panel_key_5") == "unavailable"
        finally:
            del spi.transfer
            clock.stuck.clear()
            go_on.set()

    return {
        "reload": lambda: user.reload(display),
        "settings": lambda: user.set_options(display, scroll_ms=100),
        "restart": user.restart,
        "disable": disable,
        "power cut": power_cut,
        "hang": hang,
    }


@pytest.mark.parametrize("way", ["reload", "settings", "restart", "disable", "power cut", "hang"])
@pytest.mark.parametrize("let_go_meanwhile", [False, True])
@pytest.mark.parametrize(("seconds", "expected"), [(0.1, PRESS), (1, HOLD)])
async def test_an_interrupted_key_triggers_each_end_once(
    et6220, wait, play, triggered, interruptions, way, let_go_meanwhile, seconds, expected
):
    await wait(0.1)
    et6220.keys = {5}
    await wait(seconds)
    et6220.keys = set() if let_go_meanwhile else {5}
    await interruptions[way]()
    await wait(6)
    await play()
    assert triggered() == expected
    await play(({5}, 0.1))
    assert triggered() == [*expected, *PRESS, "single_press"]


async def test_a_reload_repeats_no_end(user, display, play, triggered):
    await play(({5}, 1))
    await user.reload(display)
    assert triggered() == HOLD


async def test_a_hold_that_a_crash_left_open_is_over(hass, user, display):
    await user.entries.async_unload(display.entry_id)
    held = {"last_event_type": "long_press_start", "last_event_attributes": None}
    state = State("event.panel_key_5", "2026-01-01T00:00:00.000+00:00")
    mock_restore_cache_with_extra_data(hass, [(state, held)])
    await user.reload(display)
    assert user.attributes("event.panel_key_5")["event_type"] == "long_press_end"
