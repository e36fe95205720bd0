"""An ESPHome device at the end of a simulated link, and core's ESPHome integration as we see it."""

from collections import Counter
from contextlib import suppress
from functools import partial
from types import SimpleNamespace

from homeassistant.config_entries import HANDLERS, ConfigFlow
from homeassistant.helpers import device_registry as dr
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    MockModule,
    mock_integration,
    mock_platform,
)

from custom_components.etek_led.engine.virtual.et6220 import VirtualET6220

from .firmware import KeyLog, display_package, i2c_package
from .i2c_dev import ADAPTERS, Bus

I2C = {"etek_i2c_v1": ["request"]}
DISPLAY = {"etek_display_v1": ["request"], "etek_keys_v1": ["count", "mask", "since", "wait_ms"]}
TIMED_I2C, TIMED_DISPLAY = (
    {"etek_i2c_timed_v1": ["request"]},
    {"etek_display_timed_v1": ["request"]},
)
FIRMWARE = {"0.2.0": I2C | DISPLAY, "timed": I2C | DISPLAY | TIMED_I2C | TIMED_DISPLAY}
SAMPLE_S, LOOP_S = 0.015, 0.016


def _install_esphome(hass, patch):
    async def set_up(hass, entry):
        hass.data["test_nodes"][entry.unique_id].attach(entry)
        return True

    async def unload(hass, entry):
        hass.data["test_nodes"][entry.unique_id].disconnect()
        return True

    hass.data["test_nodes"] = {}
    module = MockModule("esphome", async_setup_entry=set_up, async_unload_entry=unload)
    mock_integration(hass, module)
    mock_platform(hass, "esphome.config_flow")
    patch.setitem(HANDLERS, "esphome", ConfigFlow)


class Node:
    """A simulated ESPHome device and its link.

    Calls keep their order each way, as over TCP. The device does one thing at a time.
    """

    def __init__(self, hass, patch, timeline, name="bridge", mac="a4:cf:12:00:00:01", chips=None):
        if "test_nodes" not in hass.data:
            _install_esphome(hass, patch)
        hass.data["test_nodes"][mac] = self
        self.hass, self.timeline, self.name, self.mac = hass, timeline, name, mac
        self.bus, self.et6220 = Bus(ADAPTERS["bcm2835"], chips or {}), VirtualET6220()
        self.actions, self.powered = FIRMWARE["timed"], True
        self.one_way_s = lambda: 0.0
        self.hertz = None
        """The I2C clock rate. If set, the device is busy for as long as its bits take."""
        self.garble = lambda answer: answer
        self.drops = lambda _action: False
        """The function that tells whether to drop an answer, as a backlogged device does."""
        self.clock_rate = 1.0
        self.calls, self.under_way, self.most_under_way = Counter(), 0, 0
        self.entry = self.runtime = None
        self._arrives = {"there": 0, "back": 0}
        self._free_at = self._busy_s = 0
        self._stalled = None
        self._connection = object()
        self._boot()

    async def add(self, title="Hall bridge", key="c2VjcmV0"):
        """Add it to the ESPHome integration."""
        data = {"host": "127.0.0.1", "device_name": self.name, "noise_psk": key}
        entry = MockConfigEntry(domain="esphome", title=title, unique_id=self.mac, data=data)
        await self.hass.config_entries.async_add(entry)
        await self.hass.async_block_till_done()
        return self

    def attach(self, entry):
        """Give an entry new runtime data, with the actions that were seen last."""
        self.entry = entry
        entry.runtime_data = self.runtime = SimpleNamespace(
            available=False,
            services=self.runtime.services if self.runtime else {},
            disconnect_callbacks=set(),
            client=SimpleNamespace(execute_service=self._execute),
        )
        if self.powered:
            self.connect()

    def connect(self):
        entry, self.runtime.available = self.entry, True
        self.hass.config_entries.async_update_entry(
            entry, data={**entry.data, "device_name": self.name}
        )
        dr.async_get(self.hass).async_get_or_create(
            config_entry_id=entry.entry_id, connections={("mac", self.mac)}, name=entry.title
        )
        old = {action.name for action in self.runtime.services.values()}
        self.runtime.services = {
            name: SimpleNamespace(name=name, args=[SimpleNamespace(name=arg) for arg in args])
            for name, args in self.actions.items()
        }
        for name in old - self.actions.keys():
            self.hass.services.async_remove("esphome", f"{self.mac}_{name}")
        for name in self.actions:
            self.hass.services.async_register("esphome", f"{self.mac}_{name}", print)

    def disconnect(self):
        """Lose the connection. Calls that are on their way still reach the device."""
        self.runtime.available, self._connection = False, object()
        callbacks, self.runtime.disconnect_callbacks = self.runtime.disconnect_callbacks, set()
        for lost in callbacks.copy():
            lost()
        self._arrives = {"there": 0, "back": 0}

    def restart(self, actions=None):
        """Reboot, perhaps into other firmware, and be found again."""
        self.disconnect()
        self.actions = self.actions if actions is None else actions
        self._boot()
        self.connect()

    def stall(self, seconds):
        """Let nothing through for a while."""
        self._stalled = self._stalled or []

        def resume():
            stalled, self._stalled = self._stalled or [], None
            for happen in stalled:
                happen()

        self.timeline.at(self.timeline.now() + seconds, resume)

    def drop_answers(self, count=1, action=""):
        """Drop the next answers of the actions whose names have some text."""
        left = [count]

        def drops(name):
            left[0] -= action in name
            return action in name and left[0] >= 0

        self.drops = drops

    def fit(self, chip):
        """Put another display chip on the three wires."""
        self.et6220 = chip
        self._boot()
        return chip

    def _boot(self):
        self.i2c, self.display = i2c_package(self._transfer), display_package(self.et6220)
        self.keys, self._waiting = KeyLog(self.et6220), None
        self._booted_at, self._alarm = self.timeline.now(), None
        self.i2c.millis = self.display.millis = self._millis

    def _millis(self):
        """Return the clock of the transfers, which wraps round 20 s after a boot."""
        up_ms = (self.timeline.now() - self._booted_at) * self.clock_rate * 1000
        return int(up_ms + 1e-4) + 2**32 - 20_000

    def _transfer(self, address, messages):
        bits = sum(11 + 9 * (one if isinstance(one, int) else len(one)) for one in messages)
        busy_s = bits / self.hertz if self.hertz else 0
        self._free_at = max(self._free_at, self.timeline.now()) + busy_s
        self._busy_s += busy_s
        self.i2c.busy_us += round(busy_s * 1e6)
        return self.bus.transfer(address, messages)

    def _set_alarm(self):
        """Have the packages send what is queued or left with them, when it is due."""

        def ring():
            if self._alarm is ring:
                self.i2c.play()
                self.display.play()
                self._set_alarm()

        self._alarm = ring
        if times := [ms for ms in (self.i2c.due_ms, self.display.due_ms) if ms is not None]:
            up_s = (min(times) - 2**32 + 20_000) / 1000 / self.clock_rate
            self.timeline.at(max(self._booted_at + up_s, self._free_at), ring)

    async def _execute(self, action, data, *, return_response, timeout):
        assert return_response is False
        assert data.keys() == {arg.name for arg in action.args}
        future, connection = self.hass.loop.create_future(), self._connection

        def settle(answer):
            if connection is self._connection and not future.done():
                future.set_result(answer)

        def arrive(answer):
            with suppress(RuntimeError):
                self.hass.loop.call_soon_threadsafe(settle, answer)

        def end_the_wait(_future):
            self.timeline.travelling -= 1

        def respond(answer):
            if self.drops(action.name):  # Time passes for as long as it is waited for.
                self.timeline.travelling += 1
                self.hass.loop.call_soon_threadsafe(future.add_done_callback, end_the_wait)
            else:
                self._travel("back", partial(arrive, self.garble(answer)), self._free_at)

        def send():
            self._travel("there", partial(self._perform, action.name, data, respond), 0)
            self.timeline.at(self.timeline.now() + timeout, lambda: future.done() or arrive(None))

        self.calls[action.name] += 1
        self.under_way += 1
        self.most_under_way = max(self.most_under_way, self.under_way)
        self.timeline.start(send)
        try:
            if (answer := await future) is None:
                raise TimeoutError
            return SimpleNamespace(success=True, error_message=answer)
        finally:
            self.under_way -= 1

    def _travel(self, way, happen, not_before):
        def deliver():
            self.timeline.travelling -= 1
            happen()

        def land():  # A stall also holds what is already on its way.
            if self._stalled is None:
                deliver()
            else:
                self._stalled.append(deliver)

        self.timeline.travelling += 1
        leaves = max(self.timeline.now(), not_before)
        self._arrives[way] = max(self._arrives[way], leaves + self.one_way_s())
        self.timeline.at(self._arrives[way], land)

    def _perform(self, name, data, respond):
        if name == "etek_keys_v1":
            self._take_key_call(respond, **data)
            return
        self._busy_s, package = 0, self.i2c if "i2c" in name else self.display
        answer = package.answer(data["request"], timed="timed" in name)
        respond(answer if answer.startswith("!") else f"{round(self._busy_s * 1e6)}{answer}")
        self._set_alarm()

    def _take_key_call(self, respond, count, mask, since, wait_ms):
        log, timeline, sampling = self.keys, self.timeline, self.keys.shape
        if not log.take_call(count, mask, since):
            respond("!request")
            return
        self._waiting, ends = respond, timeline.now() + wait_ms / 1000

        def sample():
            if log is self.keys:
                # The device's clock wraps round soon after a test starts.
                log.sample((round(timeline.now() * 1000) - 1_001_000) % 2**32)
                timeline.at(timeline.now() + SAMPLE_S, sample)

        def look():
            if self._waiting is not respond:
                respond("!request")
            elif log.has_news(since) or timeline.now() >= ends:
                respond(log.answer(since))
            else:
                timeline.at(timeline.now() + LOOP_S, look)

        if not sampling:
            timeline.at(timeline.now() + SAMPLE_S, sample)
        look()
