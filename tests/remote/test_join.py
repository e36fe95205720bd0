"""A light across this computer's bus and an ESPHome device."""

import pytest

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.frames import FULL

from .conftest import BUS


async def test_in_step_and_through_an_outage(user, i2c_dev, node, et6038, clock, wait, timed):
    near = VirtualET6038(6000, clock.now)
    i2c_dev.plug(1, {0x3A: near})
    await user.add_chip(name="Near", layout="ring")
    await user.add_chip(bus=BUS, name="Far", layout="ring")
    await user.join("All", ["light.near_ring", "light.far_ring"])
    node.one_way_s = lambda: 0.01
    node.bus.calls.clear()
    await timed(user.on("light.all", color_name="red"))
    assert (len(node.bus.calls), et6038.currents_ma()[0]) == (1, pytest.approx(FULL))

    await timed(user.on("light.all", effect="scan"))
    heads = []
    for _ in range(120):
        await clock.flow(1 / 60)
        reds = (near.currents_ma() + et6038.currents_ma())[::3]
        heads.append(reds.index(max(reds)))
    assert {abs(b - a) for a, b in zip(heads, heads[1:], strict=False)} == {0, 1}  # noqa: RUF007
    assert set(heads) == set(range(24))

    node.disconnect()
    await wait(1)
    await timed(user.call("etek_led.show_countdown", "light.all", duration=48, color="blue"))
    assert user.attributes("light.all")["missing_lights"] == ["light.far_ring"]
    node.connect()
    await wait(12)
    assert [ma > FULL / 2 for ma in et6038.currents_ma()[2::3]] == [True] * 6 + [False] * 6
