"""Random histories of commands, alerts, scenes, restarts and faults, of ETEK_LED_STEPS steps."""

import pytest

from custom_components.etek_led.joined.overlap import Overlap
from custom_components.etek_led.lights.chip_lights import ChipLights
from custom_components.etek_led.lights.storage import StoredLights
from custom_components.etek_led.services import targets
from tests.support.clock import WallClock
from tests.support.histories import STEPS, run_histories
from tests.support.household import Household

pytestmark = pytest.mark.timeout(120 + STEPS // 10)


@pytest.fixture
def run(hass, user, i2c_dev, clock, wait, caplog, monkeypatch):
    def new_board():
        return Household(user, i2c_dev, clock, wait, WallClock(clock, monkeypatch))

    return lambda: run_histories(hass, caplog, new_board)


async def test_any_history(run):
    print(f"{await run()} steps")


def groups_by_their_states(hass, entity_ids, expand=targets._expand_groups):  # noqa: SLF001
    """Expand only the groups whose states list their members."""
    away = {one for one in entity_ids if hass.states.is_state(one, "unavailable")}
    return expand(hass, entity_ids - away) | away


def in_order_of_arrival(_overlap, member, update, change):
    member.set_target(update(member.state), change)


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
    assert {"compare", "no_action_is_lost", "set_the_area", "time_is_kept"} & {
        entry.name for entry in failure.traceback
    }
