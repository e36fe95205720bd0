"""A local bus whose SDA or SCL is held low, as each kind of adapter sees it."""

import errno

from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir
import pytest

from tests.support.i2c_dev import ADAPTERS, Expander, os_error

LIGHT, STUCK = "light.chip_rgb_1", "SDA or SCL is held low on /dev/i2c-1"
ADDRESSES = {0x23, 0x25, 0x26, 0x27, 0x38, 0x39, 0x3A, 0x3B}
ZEROS = None
"""In place of an error number: every address is acknowledged, and reads as zeros."""

every_way = pytest.mark.parametrize(
    "values", [{}, {"address": "3A"}, {"address": "23"}], ids=["scan", "3A", "23"]
)


def hold(bus, number):
    """Hold a line low, so that no transfer reaches a device."""

    def transfer(address, messages):
        bus.calls.append((address, messages))
        if number is not ZEROS:
            raise os_error(number)
        return bytes(messages[-1]) if isinstance(messages[-1], int) else b""

    bus.transfer = transfer


def free(bus):
    del bus.transfer


def data_bytes(bus):
    return [one for _, sent in bus.calls for one in sent if one and isinstance(one, bytes)]


async def look(user, bus="/dev/i2c-1", **values):
    """Scan, or type an address, and pass the warnings about the adapter."""
    dialog = await (await user.start("manual" if values else "scan")).submit(bus=bus, **values)
    while dialog.step in {"system_bus", "untestable"}:
        await dialog.submit()
    return dialog


@every_way
@pytest.mark.parametrize(
    ("adapter", "number"),
    [
        ("bcm2835", ZEROS),
        ("bcm2835", errno.ETIMEDOUT),
        ("bcm2835", errno.EIO),
        ("designware", errno.ETIMEDOUT),
        ("designware", errno.EAGAIN),
        ("i801", errno.EBUSY),
        ("i801", errno.ETIMEDOUT),
        ("piix4", errno.ETIMEDOUT),
        ("piix4", ZEROS),
    ],
)
async def test_a_form_says_so(user, i2c_dev, et6038, et6034a, adapter, number, values):
    bus = i2c_dev.plug(1, {0x3A: et6038, 0x23: et6034a}, ADAPTERS[adapter])
    hold(bus, number)
    assert (await look(user, **values)).message.startswith(STUCK)
    assert not data_bytes(bus)
    assert {address for address, _ in bus.calls} <= ADDRESSES
    free(bus)
    assert "(?)" not in (await look(user)).choices("address")["0x3A"]


@every_way
@pytest.mark.parametrize("adapter", ["cp2112", "ch341", "ft260"])
async def test_an_adapter_that_cannot_tell_names_the_possibility(user, i2c_dev, adapter, values):
    hold(i2c_dev.plug(1, {}, ADAPTERS[adapter]), ADAPTERS[adapter].no_answer)
    dialog = await look(user, **values)
    assert dialog.errors == {"base": "no_answer" if values else "nothing_found"}
    assert "neither SDA nor SCL is held low" in dialog.message


async def test_a_multiplexers_channel_is_judged_by_its_parent(user, i2c_dev):
    i2c_dev.plug(1, {})
    hold(i2c_dev.plug_channel(20, 1, {}), errno.ETIMEDOUT)
    assert (await look(user, "/dev/i2c-20")).errors == {"base": "bus_stuck"}


async def test_a_kernel_drivers_address_is_not_read(user, bus):
    bus.held.add(0x25)
    hold(bus, ZEROS)
    assert (await look(user)).errors == {"base": "bus_stuck"}
    assert {address for address, _ in bus.calls} == ADDRESSES - {0x25}


async def test_relay_boards_with_all_pins_low_are_no_stuck_bus(user, bus):
    relays = {address: Expander(0) for address in ADDRESSES - {0x3B}}
    bus.chips = relays
    assert (await look(user, address="38")).step == "expander"
    assert (await look(user, address="23")).errors == {"base": "wrong_identity"}
    assert not data_bytes(bus)


async def test_a_chip_in_use_is_not_read_for_anothers_zeros(user, bus):
    await user.add_chip("0x23")
    bus.chips[0x38], bus.calls = Expander(0), []
    assert (await look(user, address="38")).step == "expander"
    assert [address for address, _ in bus.calls] == [0x38, 0x25]


async def test_a_known_stranger_has_no_other_address_read_again(user, chip, bus, wait):
    bus.chips[0x3A] = Expander()
    await wait(10)
    bus.calls.clear()
    await wait(10)
    assert {address for address, _ in bus.calls} == {0x3A}


@pytest.mark.parametrize("number", [ZEROS, errno.ETIMEDOUT])
async def test_a_running_chip(hass, user, chip, bus, wait, caplog, number):
    hold(bus, number)
    await wait(6)
    assert (user.state(LIGHT), ir.async_get(hass).issues) == ("unavailable", {})
    assert "is unavailable: bus stuck (bus /dev/i2c-1)" in caplog.text
    free(bus)
    await wait(2.1)
    assert user.state(LIGHT) == "off"


async def test_an_action_says_so(user, chip, bus):
    hold(bus, errno.ETIMEDOUT)
    with pytest.raises(HomeAssistantError, match=STUCK):
        await user.on(LIGHT)


@pytest.mark.parametrize("address", ["0x3A", "0x23"])
async def test_stuck_at_the_start(hass, user, bus, et6034a, wait, address):
    et6034a.send = lambda count: b"\xff" * count  # It may acknowledge a read.
    entry = await user.add_chip(address)
    await user.restart(lambda: hold(bus, ZEROS))
    assert (entry.state, ir.async_get(hass).issues) == (ConfigEntryState.SETUP_RETRY, {})
    assert entry.reason.startswith(STUCK)
    free(bus)
    await wait(9)
    assert user.state(LIGHT) == "off"
