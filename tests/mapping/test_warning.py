"""When guided mapping warns that the current will be lower than the LED limit."""

import pytest

from tests.support.guided import begin
from tests.support.looker import Looker, board

FULL_ET6038 = board(*(f"r{n} g{n + 1} b{n + 2}" for n in range(1, 37, 3)))


@pytest.fixture
def map_all(clock):
    """Return a function that answers every question about a board."""

    async def let_pass(seconds):
        clock.advance(seconds)

    return lambda dialog, chip, wiring: Looker(chip, wiring, let_pass).go(dialog)


async def test_a_limit_out_of_reach_is_told_once_before_anything_is_lit(user, bus, et6038, map_all):
    dialog = await begin(user, "0x3A", led_current_ma="2,5 A")
    assert (dialog.step, any(et6038.currents_ma())) == ("current_lowered", False)
    told = [dialog.placeholders[name] for name in ("asked", "full", "ground")]
    assert told == ["2500", "24.0\u201342.6", "25.0\u2013900.0"]
    assert (await dialog.submit()).step == "first_output"
    assert (await map_all(dialog, et6038, FULL_ET6038))["type"] == "create_entry"
    await user.on("light.chip_rgb_1")
    assert max(et6038.currents_ma()) == pytest.approx(24.0, abs=0.05)


async def test_a_current_that_no_mapping_changes_is_one_figure(user, bus, et6034a, map_all):
    dialog = await begin(user, led_current_ma="2,5 A")
    assert dialog.step == "current_lowered"
    full_ma = float(dialog.placeholders["full"])
    result = await map_all(await dialog.submit(), et6034a, board("r0 g1 b2"))
    assert result["type"] == "create_entry"
    await user.on("light.chip_rgb_1")
    assert max(et6034a.currents_ma()) == pytest.approx(full_ma, abs=0.05)


async def test_what_only_the_mapping_lowers_is_told_after_it(user, bus, et6038, map_all):
    dialog = await begin(user, "0x3A", led_current_ma=30)
    assert dialog.step == "first_output"
    await map_all(dialog, et6038, FULL_ET6038)
    assert (dialog.step, dialog.placeholders["full"]) == ("current_lowered", "24.0")
    assert (await dialog.submit()).result["type"] == "create_entry"
