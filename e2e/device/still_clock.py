"""Runs the firmware on a clock that only the test moves, so that no result depends on speed."""

import asyncio
from concurrent.futures import wait
from contextlib import ExitStack, contextmanager
import ctypes
import mmap
from pathlib import Path
import shlex
import subprocess
import threading
import time

from custom_components.etek_led.engine.virtual.et6220 import VirtualET6220

from .bench import THERMOMETER, Bench
from .calls import connected

START_MS = 2**32 - 1000
"""Every test begins a second before the device's 32 bits of milliseconds wrap round."""


class RecordingET6220(VirtualET6220):
    """A display that notes each byte on its wire."""

    def __init__(self):
        super().__init__()
        self.received = []

    def receive(self, byte):
        self.received.append(byte)
        return super().receive(byte)


class Device:
    """Running firmware, with a client that is connected to it."""

    def __init__(self, bench, clock, call):
        self.bench, self.clock, self._call = bench, clock, call

    @property
    def now(self):
        """Return the clock's milliseconds, which do not wrap round here."""
        return self.clock.value

    @property
    def sent(self):
        """Return the I2C messages so far, with their addresses, but for the thermometer's."""
        return [call for call in self.bench.bus.calls if call[0] != THERMOMETER]

    def call(self, name, text):
        """Perform an action, and return its answer, but for the time that leads it."""
        # This platform's code for a missing acknowledge becomes the model's.
        return self._call(name, text).lstrip("0123456789").replace(";6:", ";2:")

    def wake(self):
        """Wake the loop, and wait for what it is doing. A refused request changes nothing."""
        assert self.call("i2c", "") == "!request"

    def move(self, ms):
        """Move the clock, by less than the minute after which ESPHome doubts its client."""
        self.wake()
        self.clock.value += ms
        self.wake()

    def wait_until(self, condition):
        """Wait for what the firmware does by itself. It takes too little time to sleep for."""
        deadline = time.monotonic() + 30
        while not condition():
            self.bench.assert_alive()
            assert time.monotonic() < deadline, "It did not happen"
            time.sleep(0.0005)


def with_still_clock(program, folder):
    """Return a program that starts the firmware, on the clock in the file that ETEK_CLOCK names."""
    library, launcher = folder / "still_clock.so", folder / "launcher"
    source = Path(__file__).with_suffix(".cpp")
    subprocess.run(["g++", "-shared", "-fPIC", source, "-o", library], check=True)
    # The bench makes a device's folder its home. AddressSanitizer expects to be loaded first.
    launcher.write_text(
        "#!/bin/sh\n"
        'export ETEK_CLOCK="$HOME/clock" ASAN_OPTIONS=verify_asan_link_order=0\n'
        f"LD_PRELOAD={shlex.quote(str(library))} exec {shlex.quote(str(program))}\n"
    )
    launcher.chmod(0o755)
    return launcher


@contextmanager
def _event_loop():
    """Yield a function that starts a coroutine in another thread."""
    loop = asyncio.new_event_loop()
    (thread := threading.Thread(target=loop.run_forever)).start()
    try:
        yield lambda coroutine: asyncio.run_coroutine_threadsafe(coroutine, loop)
    finally:
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()


@contextmanager
def running(launcher, folder, chips):
    """Yield a device that has just booted, with its clock at START_MS."""
    (folder / "clock").write_bytes(bytes(8))
    with (folder / "clock").open("r+b") as file:
        clock = ctypes.c_uint64.from_buffer(mmap.mmap(file.fileno(), 8))
    clock.value = START_MS - 30_000
    bench = Bench(folder, chips)
    bench.fit(RecordingET6220())
    with _event_loop() as start, ExitStack() as stack:
        bench.start(launcher)
        stack.callback(bench.kill)
        connecting = start((connection := connected()).__aenter__())
        while not wait([connecting], 0.01).done:  # ESPHome holds its first messages for a while.
            clock.value = min(clock.value + 20, START_MS)
        call = connecting.result()
        stack.callback(lambda: start(connection.__aexit__(None, None, None)).result())
        clock.value = START_MS
        yield Device(bench, clock, lambda name, text: start(call(name, request=text)).result())
