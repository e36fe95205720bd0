"""The one repair of an ESPHome device that stays offline."""

from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.core import CoreState, callback
from homeassistant.helpers import device_registry as dr, issue_registry as ir
from homeassistant.util.async_ import get_scheduled_timer_handles
import pytest

from tests.support.node import DISPLAY, I2C
from tests.support.user import DOMAIN

from .conftest import BUS

LIGHT, OFFLINE = "light.chip_rgb_1", ["node_offline"]


@pytest.fixture(autouse=True)
def _start_without_waiting(monkeypatch):
    monkeypatch.setattr("custom_components.etek_led.nodes.START_WAIT_S", 0)


@pytest.fixture
def raised(hass):
    """Return the key of every repair that is raised, however briefly."""
    keys = []

    @callback
    def note(event):
        if issue := ir.async_get(hass).async_get_issue(DOMAIN, event.data["issue_id"]):
            keys.append(issue.translation_key)

    hass.bus.async_listen(ir.EVENT_REPAIRS_ISSUE_REGISTRY_UPDATED, note)
    return keys


@pytest.fixture
async def offline(node, chip, wait, issues):
    """Leave the chip's device offline until it has its repair."""
    node.disconnect()
    await wait(6)
    await wait(300)
    assert issues() == OFFLINE


def checks(hass):
    """Return the running timers that look at the devices."""
    calls = (handle._callback for handle in get_scheduled_timer_handles(hass.loop))  # noqa: SLF001
    return [call for call in calls if "NodeOutages" in repr(call)]


async def test_one_repair_after_five_minutes(hass, user, node, chip, display, wait, issues, raised):
    await user.add_chip("0x23", bus=BUS, name="Other")
    node.disconnect()
    await wait(6)
    await wait(290)
    assert (user.state(LIGHT), raised) == ("unavailable", [])
    await wait(11)
    (issue,) = ir.async_get(hass).issues.values()
    assert issue.translation_placeholders == {"name": "Hall bridge", "bus": BUS}
    assert not any(word in issue.issue_id for word in ("bridge", node.mac))
    node.connect()
    await hass.async_block_till_done()
    assert (issues(), raised) == ([], OFFLINE)


async def test_offline_from_the_start(user, node, chip, wait, issues, raised):
    await user.restart(node.disconnect)
    for _ in range(29):
        await wait(10)
    await user.reload(chip)
    assert (chip.state, raised) == (ConfigEntryState.SETUP_RETRY, [])
    await wait(11)
    await user.reload(chip)
    await wait(10)
    assert (issues(), raised) == (OFFLINE, OFFLINE)
    node.runtime.available = True  # Core fires no event if the actions are the same.
    await wait(5)
    assert issues() == []


@pytest.mark.parametrize("loaded", [True, False])
async def test_two_outages_do_not_add_up(user, node, chip, wait, raised, loaded):
    for _ in range(2):
        node.disconnect()
        if not loaded:
            await user.reload(chip)
        await wait(6)
        await wait(200)
        node.connect()
        await wait(1)
    assert raised == []


async def test_each_device_has_its_own(hass, user, new_node, et6038, et6034a, wait):
    hall = await new_node(chips={0x3A: et6038}).add()
    attic = await new_node(name="attic", mac="a4:cf:12:00:00:02", chips={0x23: et6034a}).add("Top")
    await user.add_chip(bus=BUS)
    await user.add_chip("0x23", bus="esphome:attic", name="Other")
    for node, names in ((hall, []), (attic, ["Hall bridge"]), (hall, ["Hall bridge", "Top"])):
        node.disconnect()
        await wait(6)
        await wait(200)
        found = ir.async_get(hass).issues.values()
        assert [issue.translation_placeholders["name"] for issue in found] == names


@pytest.mark.parametrize("way", ["disable", "remove"])
async def test_it_goes_with_the_last_entry(hass, user, chip, display, offline, issues, way):
    for entry, left in ((chip, OFFLINE), (display, [])):
        if way == "remove":
            await user.entries.async_remove(entry.entry_id)
        else:
            await user.entries.async_set_disabled_by(entry.entry_id, ConfigEntryDisabler.USER)
        assert issues() == left
    assert not checks(hass)


async def test_it_goes_with_an_entry_that_is_disabled_between_tries(user, chip, offline, issues):
    await user.reload(chip)
    await user.entries.async_set_disabled_by(chip.entry_id, ConfigEntryDisabler.USER)
    assert issues() == []


async def test_it_gives_way_when_the_device_is_removed(user, node, offline, wait, issues):
    await user.entries.async_remove(node.entry.entry_id)
    await wait(2.1)
    assert issues() == ["node_removed"]


async def test_it_follows_a_new_name(hass, node, offline, wait):
    devices = dr.async_get(hass)
    (device,) = dr.async_entries_for_config_entry(devices, node.entry.entry_id)
    devices.async_update_device(device.id, name_by_user="Porch")
    await wait(5)
    (issue,) = ir.async_get(hass).issues.values()
    assert issue.translation_placeholders["name"] == "Porch"


async def test_a_disabled_device_is_offline(user, node, chip, wait, issues):
    await user.entries.async_set_disabled_by(node.entry.entry_id, ConfigEntryDisabler.USER)
    await wait(301)
    assert issues() == OFFLINE
    await user.entries.async_set_disabled_by(node.entry.entry_id, None)
    assert issues() == []


@pytest.mark.parametrize("dropped", [True, False])
async def test_a_frozen_device_counts_from_its_silence(
    user, node, chip, display, wait, issues, dropped
):
    node.stall(330)
    await wait(100)
    if dropped:
        node.disconnect()
    await wait(190)
    assert issues() == []
    await wait(30)
    assert issues() == OFFLINE
    await wait(10)
    node.connect()
    await wait(20)
    assert (issues(), user.state(LIGHT)) == ([], "off")


async def test_a_missing_chip_is_no_outage(user, chip, et6038, wait, raised):
    et6038.set_power(on=False)
    await wait(6)
    await wait(301)
    assert (user.state(LIGHT), raised) == ("unavailable", [])


@pytest.mark.parametrize("loaded", [True, False])
async def test_an_update_raises_no_repair(user, node, chip, display, wait, raised, loaded):
    node.disconnect()
    await wait(60)
    node.restart({})
    if not loaded:
        await user.reload(chip)
    await wait(2.1)
    node.restart(I2C | DISPLAY)
    for seconds in (5, 9):
        await wait(seconds)
    assert (user.state(LIGHT), raised) == ("off", [])


@pytest.mark.parametrize("loaded", [True, False])
async def test_an_update_that_drops_the_package(user, node, chip, wait, issues, loaded):
    node.disconnect()
    await wait(60)
    node.restart({})
    if not loaded:
        await user.reload(chip)
    for seconds in (2.1, 9):
        await wait(seconds)
    assert issues() == ["no_package"]


async def test_a_chips_own_repair_from_an_earlier_release_goes(hass, user, node, chip, issues):
    def as_released():
        node.disconnect()
        ir.async_create_issue(
            hass,
            DOMAIN,
            chip.entry_id,
            is_fixable=False,
            severity=ir.IssueSeverity.ERROR,
            translation_key="node_offline",
        )

    await user.restart(as_released)
    assert issues() == []


@pytest.mark.parametrize("end", ["unload", "stop"])
async def test_no_timer_is_left(hass, user, node, chip, wait, end):
    node.disconnect()
    await wait(6)
    assert len(checks(hass)) == 1
    if end == "unload":
        await user.entries.async_unload(chip.entry_id)
    else:
        hass.set_state(CoreState.stopping)
        await wait(5)
    assert not checks(hass)
