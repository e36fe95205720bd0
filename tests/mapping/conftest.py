"""Someone who looks at the LEDs, and the closing of the dialogs that a test leaves open."""

import pytest

from tests.support.looker import Looker


@pytest.fixture(autouse=True)
async def _close_dialogs(hass, user):
    yield
    for manager in (user.entries.flow, user.entries.subentries):
        for flow in manager.async_progress():
            manager.async_abort(flow["flow_id"])
    await hass.async_block_till_done()


@pytest.fixture
def look(clock):
    async def let_pass(seconds):
        clock.advance(seconds)

    return lambda chip, wiring, **wishes: Looker(chip, wiring, let_pass, **wishes)
