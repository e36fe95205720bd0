"""Runs a state machine's histories in Home Assistant. ETEK_LED_STEPS sets how many steps."""

import logging
import os

from homeassistant.helpers import area_registry as ar, entity_registry as er
from homeassistant.setup import async_setup_component
from hypothesis import Phase, settings, stateful

from .layout import EVERY_LIGHT, MEMBERS
from .state_machine import Board

STEPS = int(os.environ.get("ETEK_LED_STEPS", "2000"))
STEPS_A_RUN = 100


def _plain(rule):
    def method(*arguments, **named):
        return rule(*arguments, **named)

    return method


def with_rules(board, names):
    """Return a board that draws only some of its rules, and keeps all of its invariants."""
    rules = {name for name in dir(board) if hasattr(getattr(board, name), stateful.RULE_MARKER)}
    assert names <= rules
    return type(
        board.__name__, (board,), {one: _plain(getattr(board, one)) for one in rules - names}
    )


async def run_histories(hass, caplog, new_board):
    """Run random histories, each on a new board, and return how many steps they took."""
    caplog.set_level(logging.ERROR)
    hass.loop.set_debug(False)
    members = [f"light.{name}" for name in MEMBERS]
    groups = {
        "all": EVERY_LIGHT,
        "pair": ["light.a", "light.b"],
        "inner": members,
        "outer": ["light.inner", members[0]],
    }
    lights = [
        {"platform": "group", "name": name, "unique_id": name, "entities": entities}
        for name, entities in groups.items()
    ]
    assert await async_setup_component(hass, "light", {"light": lights})
    await hass.async_block_till_done()
    for area in ("Hall", "Porch"):
        ar.async_get(hass).async_create(area)
    er.async_get(hass).async_update_entity("light.outer", area_id="hall")
    assert await async_setup_component(hass, "scene", {})
    # Shrinking a failure would outlast the timeout, and hide it.
    runs = settings(
        phases=[Phase.generate], max_examples=STEPS // STEPS_A_RUN, stateful_step_count=STEPS_A_RUN
    )
    before = Board.steps
    await hass.loop.run_in_executor(
        None, lambda: stateful.run_state_machine_as_test(new_board, settings=runs)
    )
    assert "Unexpected error" not in caplog.text
    return Board.steps - before
