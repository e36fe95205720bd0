"""Programs and chips for the firmware's tests."""

from functools import cache, partial

import pytest

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6034A, VirtualET6038

from .bench import Bench, assert_no_network, build


@pytest.fixture(scope="session")
def program(tmp_path_factory):
    """Return a function that builds firmware, once it is certain that no network can reach it."""
    assert_no_network()
    return cache(partial(build, tmp_path_factory.mktemp("firmware")))


@pytest.fixture(scope="module")
def bench(program, tmp_path_factory):
    chips = {0x3A: VirtualET6038(6000), 0x23: VirtualET6034A(1240)}
    bench = Bench(tmp_path_factory.mktemp("bench"), chips)
    bench.start(program("both"))
    yield bench
    bench.kill()
    assert not bench.drove_dio_high
