"""Fixtures for all tests: the kernel's stand-ins, chips, time and a user."""

# The harness has a custom_components package of its own; ours must be imported first.
import custom_components.etek_led  # noqa: F401  # isort: skip

from datetime import timedelta

from homeassistant.core import callback
from hypothesis import HealthCheck, given, settings, strategies as st
import pytest
from pytest_homeassistant_custom_component.common import (
    async_fire_time_changed_exact,
)
from pytest_homeassistant_custom_component.syrupy import HomeAssistantSnapshotExtension

from custom_components.etek_led.engine.virtual.et6220 import Pins, VirtualET6220
from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6034A, VirtualET6038
from tests.support.card import Viewer
from tests.support.clock import FakeClock, fire_timers, worker_threads
from tests.support.gpio_dev import LINES, GpioDev
from tests.support.i2c_dev import I2CDev
from tests.support.user import DOMAIN, User

# Pytest explains a failed assertion only in test modules, unless it is told of others.
pytest.register_assert_rewrite(
    "tests.support.display_board",
    "tests.support.household",
    "tests.support.oracle",
    "tests.support.status_board",
    "tests.support.state_machine",
    "tests.support.stored",
)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _hypothesis_has_run():
    """Run Hypothesis once, before the harness first calls gc.freeze().

    Its first run registers its own Random, which a thread-local dict holds, and warns if
    gc.get_referrers() finds no holder. That function does not see a dict that is frozen.
    """
    given(st.none())(lambda _: None)()


@pytest.fixture
def hass_config_dir(tmp_path):
    """Give each test a configuration folder of its own, since blueprints are written there."""
    (folder := tmp_path / "configuration").mkdir()
    return str(folder)


@pytest.fixture
def snapshot(snapshot):
    return snapshot.use_extension(HomeAssistantSnapshotExtension)


@pytest.fixture(autouse=True)
def _only_english_is_loaded(translations_once):
    """Empty the harness's cache of other languages, which would outlast a test."""
    cache = translations_once.kwargs["return_value"]
    for language in cache.loaded.keys() - {"en"}:
        del cache.loaded[language]
        cache.cache.pop(language, None)


@pytest.fixture
def i2c_dev(tmp_path, monkeypatch):
    kernel = I2CDev(tmp_path)
    kernel.install(monkeypatch)
    return kernel


@pytest.fixture
def gpio_dev(i2c_dev, monkeypatch):
    kernel = GpioDev(i2c_dev.dev)
    kernel.install(monkeypatch)
    return kernel


@pytest.fixture
def gpio(gpio_dev):
    """Return /dev/gpiochip0 of a Raspberry Pi 4."""
    return gpio_dev.plug_gpio(0, "pinctrl-bcm2711")


@pytest.fixture
def et6038(clock):
    return VirtualET6038(6000, clock.now)


@pytest.fixture
def et6034a():
    return VirtualET6034A(1240)


@pytest.fixture
def bus(i2c_dev, et6038, et6034a):
    """Return /dev/i2c-1 of a Raspberry Pi 4, with both chips on it."""
    return i2c_dev.plug(1, {0x3A: et6038, 0x23: et6034a})


@pytest.fixture
def clock(monkeypatch):
    fake = FakeClock()
    monkeypatch.setattr("custom_components.etek_led.buses.Clock", lambda: fake)
    return fake


@pytest.fixture
async def user(hass, enable_custom_integrations, i2c_dev, gpio_dev, clock, caplog):
    """Return a user, and afterwards check that nothing leaks and that core has no complaint."""
    yield User(hass)
    for entry in hass.config_entries.async_entries(DOMAIN):
        await hass.config_entries.async_unload(entry.entry_id)
    assert not worker_threads()
    assert not i2c_dev.files
    assert not gpio_dev.files
    logged = "\n".join(r.getMessage() for r in caplog.get_records("call") if r.levelno >= 30)
    for complaint in ("Detected ", "deprecated", "color mode"):
        assert complaint not in logged


@pytest.fixture
def wait(hass, clock):
    """Return a function that lets seconds pass for the workers and for Home Assistant."""

    async def wait(seconds):
        clock.advance(seconds)
        await hass.async_block_till_done()
        await fire_timers(hass, seconds)
        await hass.async_block_till_done(wait_background_tasks=True)
        clock.advance(0)
        await hass.async_block_till_done()

    return wait


@pytest.fixture
async def later(hass, clock, freezer):
    """Return a function that moves every clock by the same seconds. It is 07:00 in Berlin."""
    await hass.config.async_set_time_zone("Europe/Berlin")
    freezer.move_to("2030-01-15 06:00:00.6+00:00")

    async def later(seconds=0):
        await hass.async_block_till_done()
        clock.advance(seconds)
        freezer.tick(timedelta(seconds=seconds))
        async_fire_time_changed_exact(hass)
        for _ in range(2):
            await hass.async_block_till_done()
            clock.advance(0)

    return later


@pytest.fixture
async def chip(user, bus):
    """Return the entry of an ET6038 with twelve RGB lights, light.chip_rgb_1 and up."""
    entry = await user.add_chip()
    bus.calls.clear()
    return entry


@pytest.fixture
async def bare_chip(user, bus):
    """Return the entry of an ET6038 without lights."""
    return await user.add_chip(layout="none")


@pytest.fixture
async def ring(user, bare_chip):
    """Return an ET6038's entry, with light.ring and light.twin of 4 pixels, and light.single."""
    await user.add_light(bare_chip, "Ring", outputs="1-12")
    await user.add_light(bare_chip, "Twin", outputs="13-24")
    await user.add_light(bare_chip, "Single", kind="mono", outputs="25")
    return bare_chip


@pytest.fixture
def et6220():
    return VirtualET6220()


@pytest.fixture
def spi(gpio_dev, et6220):
    """Return /dev/spidev0.0, with an ET6220 on it."""
    return gpio_dev.plug_spi("0.0", Pins(et6220))


@pytest.fixture
def wired(gpio, et6220):
    """Return /dev/gpiochip0, with an ET6220 on three of its lines."""
    gpio.wired.append((Pins(et6220), tuple(LINES.values())))
    return gpio


@pytest.fixture
async def display(user, spi):
    """Return the entry of an ET6220 with four digits: light.panel_display, text.panel_text..."""
    return await user.add_display()


@pytest.fixture
def events(hass):
    """Return the events of each key, as they come."""
    found = {key: [] for key in range(1, 7)}

    @callback
    def note(event):
        old, new = event.data["old_state"], event.data["new_state"]
        if new and new.domain == "event" and old and "unavailable" not in {old.state, new.state}:
            count = new.attributes.get("press_count")
            kind = new.attributes["event_type"]
            found[int(new.entity_id[-1])].append((kind, count) if count else kind)

    hass.bus.async_listen("state_changed", note)
    return found


@pytest.fixture
async def viewer(hass, hass_ws_client, user):
    """Return a card's side of the websocket."""
    return Viewer(hass, await hass_ws_client(hass))
