"""Going on, and going back, from a warning in a dialog."""

import pytest

from tests.support.i2c_dev import ADAPTERS, Expander


@pytest.fixture
def system_bus(i2c_dev):
    """Return a computer's own bus, with something at 0x3A that gives a second warning."""
    return i2c_dev.plug(0, {0x3A: Expander()}, ADAPTERS["i801"])


async def test_a_warning_that_is_opened_again_still_waits(user, system_bus):
    dialog = await (await user.start("manual")).submit(bus="0", address="3A")
    again = await dialog.manager.async_configure(dialog.result["flow_id"])
    assert (again["step_id"], system_bus.calls) == ("system_bus", [])
    assert again["description_placeholders"] == dialog.placeholders
    assert (await dialog.submit()).step == "expander"


async def test_an_error_after_two_warnings_leads_back_to_the_form(user, system_bus, et6034a):
    dialog = await (await user.start("manual")).submit(bus="0", address="3ah")
    assert (await dialog.submit()).step == "expander"
    system_bus.chips = {0x23: et6034a}
    await dialog.submit()
    assert (dialog.step, dialog.errors) == ("manual", {"base": "no_answer"})
    assert (dialog.shown("bus"), dialog.shown("address")) == ("0", "3ah")
    assert (await dialog.submit(address="23")).step == "system_bus"
    assert (await dialog.submit()).placeholders["address"] == "0x23"


async def test_a_display_is_not_moved_to_wires_that_were_taken_during_the_warning(
    user, spi, et6220
):
    entry = await user.add_display("virtual", name="Moved")
    et6220.set_power(on=False)
    dialog = await (await (await user.reconfigure(entry)).submit(transport="spi")).submit()
    assert dialog.step == "silent"
    await user.add_display()
    await dialog.submit()
    assert (dialog.step, dialog.errors) == ("spi", {"base": "wires_in_use"})
    assert (dialog.placeholders["name"], entry.data["transport"]) == ("Panel", "virtual")
