"""The firmware, its chips, the relay and Home Assistant, with the means to time them."""

from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
import tempfile
import threading
import time
from typing import Any, override

from demo.instance import ROOT
from e2e.device.bench import Bench, assert_no_network, build
from e2e.device.home import RINGS, Home, ring_chips
from tests.support.i2c_dev import Bus

from ..kernels import wire_s
from .pictures import Picture, frames_of

HERTZ = 400_000
TRIP_S = 0.020
SETTLE_S = 3.0
"""The time that the integration gets to learn a link, before anything is measured on it."""
BUILDS = ROOT / ".tools/firmware"


class TimedBus(Bus):
    """Blocks for as long as the bits take, and notes a ring's currents after each write."""

    def __init__(self, bus: Bus) -> None:
        super().__init__(bus.quirks, bus.chips)
        self.pictures = defaultdict[int, list[Picture]](list)

    @override
    def transfer(self, address: int, messages: list[bytes | int]) -> bytes:
        sizes = [1 + (one if isinstance(one, int) else len(one)) for one in messages]
        ends = time.monotonic() + wire_s(sizes, HERTZ)
        answer: bytes = super().transfer(address, messages)
        self.calls.clear()
        is_ring = address in RINGS.values()
        currents_ma = self.chips[address].currents_ma() if is_ring and not answer else None
        time.sleep(max(0, ends - time.monotonic()))
        if currents_ma:
            self.pictures[address].append(Picture(time.monotonic(), currents_ma))
        return answer


class Rig:
    """One Home Assistant and one device with two rings."""

    def __init__(self, folder: Path) -> None:
        self.home = Home(folder, more="probe:\n")
        self.home.link_checkout()
        (folder / "custom_components/probe").symlink_to(Path(__file__).with_name("probe"))
        self.relay = self.home.relay
        self.bench = Bench(folder, ring_chips())
        self.bench.bus = self._bus = TimedBus(self.bench.bus)

    def probe(self, action: str, **data: object) -> Any:
        """Perform an action of probe/, and return its response."""
        path = f"/api/services/probe/{action}?return_response"
        return self.home.request("POST", path, json=data)["service_response"]

    def frames(self, ring: str, began: float) -> list[Picture]:
        """Return a ring's frames since a moment."""
        frames = frames_of(self._bus.pictures[RINGS[ring]].copy())
        return [frame for frame in frames if frame.at > began]

    def is_lit(self, ring: str) -> bool:
        return any(self._bus.pictures[RINGS[ring]][-1].currents_ma)

    def rainbows(self) -> None:
        """Start the effect on both rings, and let it get going."""
        for pictures in self._bus.pictures.values():
            del pictures[:-1]
        self.home.turn_on(list(RINGS), effect="rainbow", brightness=255)
        time.sleep(SETTLE_S)

    def link(self, trip_s: float = TRIP_S, jitter_s: float = 0) -> None:
        """Set the round trip."""
        self.relay.trip_s, self.relay.jitter_s = trip_s, jitter_s

    @contextmanager
    def stalling(self, span_s: float, every_s: float) -> Iterator[None]:
        """Stall the link time and again."""
        over = threading.Event()

        def stall() -> None:
            while not over.wait(every_s - span_s):
                self.relay.stall()
                time.sleep(span_s)
                self.relay.resume()

        with ThreadPoolExecutor(1) as pool:
            pool.submit(stall)
            try:
                yield
            finally:
                over.set()

    @contextmanager
    def blocking(self, span_s: float) -> Iterator[None]:
        """Block Home Assistant's event loop in each of its turns."""
        self.probe("block", span_s=span_s)
        try:
            yield
        finally:
            self.probe("block", span_s=0)

    @contextmanager
    def display(self) -> Iterator[None]:
        """Add a display with keys for a while. Its calls would be counted with the rings'."""
        self.home.add_display()
        try:
            yield
        finally:
            self.home.remove("Panel")


def program_of(packages: Path) -> Path:
    """Build the packages in a folder, without the sanitizers, which would slow the device."""
    BUILDS.mkdir(parents=True, exist_ok=True)
    return Path(build(BUILDS, f"program-{packages.name}", source=packages, sanitize=False))


@contextmanager
def running(program: Path) -> Iterator[Rig]:
    """Yield a rig, and take it down afterwards."""
    assert_no_network()
    with ExitStack() as stack:
        rig = Rig(Path(stack.enter_context(tempfile.TemporaryDirectory())))
        rig.bench.start(program)
        stack.callback(rig.bench.kill)
        stack.callback(rig.home.close)
        rig.home.start()
        rig.home.add_device()
        rig.link()
        yield rig
