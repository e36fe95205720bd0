"""How soon a command shows, when frames of an effect may be waiting on the device."""

import random
from statistics import median
import time

from e2e.device.home import LEFT, RIGHT, RINGS

from .pictures import longest_gap_s
from .rig import Rig
from .table import Table, ms

TURNS = 8
RAINBOW: dict[str, object] = {"effect": "rainbow"}
RED: dict[str, object] = {"effect": "off", "rgb_color": [255, 0, 0]}
DIM = 64


def _beyond(spans_s: list[float], trip_s: float) -> str:
    beyond_ms = [(span_s - trip_s) * 1000 for span_s in spans_s]
    return f"{median(beyond_ms):+.0f} ms (longest {max(beyond_ms):+.0f})"


def _dim(rig: Rig, before: dict[str, object], after: list[dict[str, object]]) -> str:
    """Dim one ring time and again. An older frame is then one that is still bright."""
    dice, shown_s, returned_s, older = random.Random(1), [], [], 0
    rig.home.turn_on(list(RINGS), brightness=255, **before)
    time.sleep(1)
    full_ma, started = max(rig.frames(LEFT, 0)[-1].currents_ma), time.monotonic()
    for turn in range(TURNS):
        rig.home.turn_on(LEFT, brightness=255, **before)
        time.sleep(dice.uniform(1, 1.2) if before is RAINBOW else dice.uniform(0.1, 0.2))
        call = rig.probe("turn_on", entity_id=LEFT, brightness=DIM, **after[turn % len(after)])
        assert not call["failed"]
        time.sleep(0.8 if before is RAINBOW else 0.1)
        frames = rig.frames(LEFT, call["began"])
        bright = [max(frame.currents_ma) > full_ma / 2 for frame in frames]
        first = bright.index(False)
        older += sum(bright[first:])
        shown_s.append(frames[first].at - call["began"])
        returned_s.append(call["ended"] - call["began"])
    trip_s = rig.relay.trip_s
    told = (
        f"on the chip after one round trip {_beyond(shown_s, trip_s)}, returns after one "
        f"{_beyond(returned_s, trip_s)}; {older} older frames after it"
    )
    if before is RAINBOW:
        gap_s = longest_gap_s(rig.frames(RIGHT, started), started, time.monotonic())
        told += f"; the other ring's longest gap {ms(gap_s)}"
    return told


def commands(rig: Rig, table: Table) -> None:
    for trip_s in (0.02, 0.1):
        rig.link(trip_s)
        rig.rainbows()
        table.row(
            f"A command in mid-effect, {ms(trip_s)} round trip",
            _dim(rig, RAINBOW, [RAINBOW, RED]),
            "One round trip and 50 ms, no older frame",
        )
        table.row("The same on a steady light", _dim(rig, RED, [RED]), "One round trip")
    rig.link()
