"""Fixtures for a device with all three chips, on a link with no delay until a test adds one."""

from itertools import pairwise
import random

from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component
import pytest

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.clock import fire_timers
from tests.support.network import NetworkClock
from tests.support.node import FIRMWARE, Node
from tests.support.user import DOMAIN

BUS, TRIP_S = "esphome:bridge", 0.020
MOST_UNDER_WAY = 4 + 3 + 4
"""The calls that a stall may hold: a full pipeline, its probes, and as many tries again."""
old_firmware = pytest.mark.parametrize("firmware", ["0.2.0"])
any_firmware = pytest.mark.parametrize("firmware", FIRMWARE)


@pytest.fixture
def firmware():
    """Return the packages that devices have, unless a test is marked for others."""
    return "timed"


@pytest.fixture
def clock(hass, monkeypatch):
    fake = NetworkClock(hass.loop)
    monkeypatch.setattr("custom_components.etek_led.buses.Clock", lambda: fake)
    return fake


@pytest.fixture
def wait(hass, clock):
    async def wait(seconds):
        await clock.flow(seconds)
        await fire_timers(hass, seconds)
        await hass.async_block_till_done(wait_background_tasks=True)
        await clock.flow(0)
        await hass.async_block_till_done()

    return wait


@pytest.fixture
def timed(clock):
    """Return a function that lets time pass until some work is done, and returns how much."""

    async def timed(work):
        began = clock.now()
        await clock.finish(work)
        return clock.now() - began

    return timed


@pytest.fixture
async def new_node(hass, user, clock, monkeypatch, firmware):
    """Return a function that makes a device. All links are quick again before the chips go."""
    nodes = []

    def new_node(**values):
        nodes.append(Node(hass, monkeypatch, clock.timeline, **values))
        nodes[-1].actions = FIRMWARE[firmware]
        return nodes[-1]

    yield new_node
    for node in nodes:
        node.one_way_s, node.hertz = lambda: 0, None
        node.drop_answers(0)
    await clock.flow(0.5)


@pytest.fixture
async def node(new_node, et6038, et6034a):
    return await new_node(chips={0x3A: et6038, 0x23: et6034a}).add()


@pytest.fixture
def et6220(node):
    return node.et6220


@pytest.fixture
async def chip(user, node):
    """Return the entry of an ET6038 with twelve RGB lights, light.chip_rgb_1 and up."""
    entry = await user.add_chip(bus=BUS)
    node.bus.calls.clear()
    return entry


@pytest.fixture
async def display(user, node):
    return await user.add_display("esphome")


@pytest.fixture
def slow(node):
    """Return a function that gives the link a round trip."""

    def slow(trip_s=TRIP_S):
        node.one_way_s = lambda: trip_s / 2

    return slow


@pytest.fixture
def frames(node, clock):
    """Return the times at which each chip's duties are written."""
    found = {address: [] for address in range(0x38, 0x3C)}

    def note(address, messages):
        writes = [one for one in messages if isinstance(one, bytes) and len(one) > 1]
        if address in found and any(0x07 <= one[0] < 0x34 for one in writes):
            found[address].append(clock.now())

    node.bus.before_transfer = note
    return found


@pytest.fixture
async def rings(user, node, clock):
    """Return the lights of four ET6038s, each of which is one ring."""
    for address in range(0x38, 0x3C):
        node.bus.chips[address] = VirtualET6038(6000, clock.now)
        await user.add_chip(hex(address), BUS, f"Chip {address}", layout="ring")
    return sorted(user.hass.states.async_entity_ids("light"))


@pytest.fixture
def issues(hass):
    return lambda: sorted(issue.translation_key for issue in ir.async_get(hass).issues.values())


@pytest.fixture
async def running(hass, user):
    """Set the integration up without an entry, so that it discovers chips."""
    assert await async_setup_component(hass, DOMAIN, {})


@pytest.fixture
async def two_rings(user, rings, slow, clock):
    """Return two rings that have been in a rainbow for a while."""
    slow()
    await clock.finish(user.on(rings[:2], effect="rainbow"))
    await clock.flow(1)
    return rings[:2]


@pytest.fixture
def poor(node, clock):
    """Return a function that gives the link a round trip of 100 ± 40 ms, and stalls."""

    def poor(stalls=0, stall_s=0.3):
        dice = random.Random(1)
        node.one_way_s = lambda: dice.uniform(0.030, 0.070)
        for at in range(stalls):
            clock.timeline.at(clock.now() + 1 + 1.37 * at, lambda: node.stall(stall_s))

    return poor


def errors(user):
    """Return how often any chip has had to be taken over anew."""
    entries = user.entries.async_entries("etek_led")
    statuses = [entry.runtime_data.data for entry in entries]
    return sum(status.bus_errors + status.recoveries for status in statuses)


def assert_smooth(times, began, span_s):
    times = [time for time in times if began < time <= began + span_s]
    assert len(times) == pytest.approx(60 * span_s, abs=2)
    assert max(b - a for a, b in pairwise(times)) < 0.030
