"""Looking at an ET6038 again, when each look moves its register pointer on."""

import pytest

from custom_components.etek_led.buses import async_get_buses
from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.i2c_dev import ADAPTERS, Expander
from tests.support.user import Dialog


async def verdict(user, address="3A"):
    """Return the step that picking a chip from a scan leads to, and leave the dialog."""
    dialog = await (await user.start("scan")).submit(bus="/dev/i2c-1")
    if dialog.step == "system_bus":
        await dialog.submit()
    label = dialog.choices("address")[f"0x{address}"]
    if "(?)" not in label:
        return "likely"
    return (await dialog.submit(address=f"0x{address}")).step


def test_the_model_keeps_its_pointer(et6038):
    assert (et6038.send(8).hex(), et6038.send(8).hex()) == ("008e0000000000ff", "ff" * 8)


@pytest.mark.parametrize("adapter", ["bcm2835", "i801", "cp2112"])
async def test_a_fresh_chip_stays_likely(user, i2c_dev, et6038, adapter):
    bus = i2c_dev.plug(1, {0x3A: et6038}, ADAPTERS[adapter])
    assert {await verdict(user) for _ in range(25)} == {"likely"}
    messages = [one for address, sent in bus.calls if address == 0x3A for one in sent]
    assert not any(one for one in messages if isinstance(one, bytes)), "A data byte was sent"
    assert sum(one for one in messages if isinstance(one, int)) <= 0x34, "34h was read"


async def test_so_does_one_that_starts_every_read_at_the_top(user, bus, et6038):
    bus.before_transfer = lambda *_: et6038.receive(0, 0x00)
    assert {await verdict(user) for _ in range(25)} == {"likely"}


@pytest.mark.parametrize("looks", [1, 2, 3])
@pytest.mark.parametrize("between", ["power cut", "closed dialog", "added and removed"])
async def test_what_happens_between_scans(hass, user, bus, et6038, looks, between):
    for _ in range(looks):
        await verdict(user)
    if between == "power cut":
        et6038.set_power(on=False)
        et6038.set_power(on=True)
    elif between == "closed dialog":
        assert (await (await user.start("manual")).submit(address="3A")).step == "chip"
    else:
        await hass.config_entries.async_remove((await user.add_chip()).entry_id)
    assert {await verdict(user) for _ in range(4)} == {"likely"}


async def test_a_discovered_chip_opens_without_a_warning(hass, user, bus):
    await (await user.start("scan")).finish(address="0x23")
    manager = hass.config_entries.flow
    (flow,) = manager.async_progress()
    dialog = Dialog(hass, manager, await manager.async_configure(flow["flow_id"]))
    assert (await dialog.submit()).step == "chip"


async def test_a_scan_before_a_restart_does_not_spoil_the_next(user, bus):
    await (await user.start("scan")).finish(address="0x23")
    async_get_buses.cache_clear()  # Core's singleton would outlast the restart.
    await user.restart()
    assert await verdict(user) == "likely"


async def test_a_running_chip_and_a_relay_board_keep_their_warnings(user, bus, et6038):
    et6038.registers[0x00] = 0x07
    bus.chips[0x38] = Expander()
    found = {(await verdict(user), await verdict(user, "38")) for _ in range(4)}
    assert found == {("unidentified", "expander")}
    bus.chips[0x38] = VirtualET6038(6000)
    assert await verdict(user, "38") == "likely"


@pytest.mark.parametrize("looks", [1, 2, 3])
async def test_a_relay_board_put_in_its_place_is_not_taken_for_it(user, bus, looks):
    for _ in range(looks):
        await verdict(user)
    bus.chips[0x3A] = relays = Expander()
    assert (await verdict(user), relays.received) == ("expander", [])


@pytest.mark.parametrize("swapped", [True, False])
async def test_the_chip_is_picked_after_many_scans(user, bus, swapped):
    for _ in range(25):
        await verdict(user)
    relays = Expander()
    if swapped:
        bus.chips[0x3A] = relays
    dialog = await (await user.start("manual")).submit(address="3A")
    assert (dialog.errors, relays.received) == ({"base": "wrong_identity"} if swapped else {}, [])


async def test_a_chip_that_is_gone_after_many_scans(user, bus):
    for _ in range(25):
        await verdict(user)
    del bus.chips[0x3A]
    assert list((await (await user.start("scan")).submit()).choices("address")) == ["0x23"]
