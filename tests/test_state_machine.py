"""Random histories of commands, alerts, scenes, restarts and faults, of ETEK_LED_STEPS steps."""

import pytest

from custom_components.etek_led.display.held import HeldDisplay
from custom_components.etek_led.engine.chips import et6038
from custom_components.etek_led.engine.render import indicator, renderer
from custom_components.etek_led.engine.render.overlay import Overlay
from custom_components.etek_led.joined.model import JoinedLightModel
from custom_components.etek_led.joined.overlap import Overlap
from custom_components.etek_led.lights.chip_lights import ChipLights
from custom_components.etek_led.lights.storage import StoredLights
from custom_components.etek_led.services import targets
from tests.support.clock import WallClock
from tests.support.display_board import DisplayBoard
from tests.support.histories import STEPS, run_histories, with_rules

pytestmark = pytest.mark.timeout(120 + STEPS // 10)


@pytest.fixture
def run(hass, user, i2c_dev, gpio_dev, clock, wait, caplog, monkeypatch):
    def run(board=DisplayBoard):
        def new_board():
            return board(user, i2c_dev, gpio_dev, clock, wait, WallClock(clock, monkeypatch))

        return run_histories(hass, caplog, new_board)

    return run


async def test_any_history(run):
    print(f"{await run()} steps")


def groups_by_their_states(hass, entity_ids, expand=targets._expand_groups):  # noqa: SLF001
    """Expand only the groups whose states list their members."""
    away = {one for one in entity_ids if hass.states.is_state(one, "unavailable")}
    return expand(hass, entity_ids - away) | away


def in_order_of_arrival(_overlap, member, update, change):
    member.set_target(update(member.state), change)


LIGHT_CHECKS = {"compare", "no_action_is_lost", "set_the_area", "time_is_kept"}
FAULTS = {
    "an unavailable group has no members": (targets, "_expand_groups", groups_by_their_states),
    "a member that comes late wins": (Overlap, "write_member", in_order_of_arrival),
    "a restart ends a fade": (StoredLights, "_fades", lambda *_: None),
    "a clock that is set puts nothing right": (ChipLights, "check_wall_clock", lambda _: None),
}


@pytest.mark.parametrize("fault", FAULTS)
async def test_it_finds_a_fault_that_is_put_in(run, monkeypatch, fault):
    monkeypatch.setattr(*FAULTS[fault])
    with pytest.raises(AssertionError) as failure:
        await run()
    assert LIGHT_CHECKS & {entry.name for entry in failure.traceback}


def lowest_first(own, overlays, now, covered=renderer.covered):
    return covered(own, overlays[::-1], now)


def without_blinking(overlays, now, lit_under=indicator.lit_under):
    lit, until = lit_under(overlays, now)
    return None if lit is None else True, until


def without_the_limit(lights, dump=ChipLights.dump):
    return {key: value for key, value in dump(lights).items() if key != "brightness_limit"}


DISPLAY_CHECK = "the_display_shows_what_it_should"
FAULTS_BY_RULE = {
    "a member lists an alert on another's pixels": (
        (Overlay, "covers_any", lambda *_: True),
        "show_an_alert_on_pixels",
        "no_action_is_lost",
    ),
    "a pixel shows its lowest alert": (
        (renderer, "covered", lowest_first),
        "show_an_alert_on_pixels",
        "time_is_kept",
    ),
    "a joined light dismisses on one member": (
        (JoinedLightModel, "dismiss", lambda light: light.members[0].dismiss()),
        "dismiss",
        "no_action_is_lost",
    ),
    "a restart lifts the limit": (
        (ChipLights, "dump", without_the_limit),
        "limit_the_brightness",
        "the_buttons_and_limits_follow_their_chips",
    ),
    "a faint output is judged": (
        (et6038, "TESTABLE_PEAK_MA", 0),
        "limit_a_pattern",
        "no_alarm_is_false",
    ),
    "a clock that is set leaves a display wrong": (
        (HeldDisplay, "check_wall_clock", lambda _: None),
        "pile_up_messages",
        DISPLAY_CHECK,
    ),
    "an indicator does not blink": (
        (indicator, "lit_under", without_blinking),
        "pile_up_messages",
        DISPLAY_CHECK,
    ),
}
"""Each fault, the rule that brings it out, and the check that finds it."""


@pytest.mark.parametrize("fault", FAULTS_BY_RULE)
async def test_one_rule_finds_a_fault_that_is_put_in(run, monkeypatch, fault):
    patch, rule, check = FAULTS_BY_RULE[fault]
    monkeypatch.setattr(*patch)
    with pytest.raises(AssertionError) as failure:
        await run(with_rules(DisplayBoard, {rule}))
    assert check in {entry.name for entry in failure.traceback}
