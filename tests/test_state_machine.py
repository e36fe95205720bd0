"""Random histories of commands, alerts, scenes, reloads and faults, of ETEK_LED_STEPS steps."""

import pytest

from tests.support.state_machine import STEPS, Board, run_histories


@pytest.mark.timeout(120 + STEPS // 10)
async def test_any_history(hass, user, i2c_dev, clock, wait, caplog):
    steps = await run_histories(hass, caplog, lambda: Board(user, i2c_dev, clock, wait))
    print(f"{steps} steps")
