"""How smooth an effect is, and how well a remote chip keeps step with a local one."""

from statistics import median, quantiles
import time

from e2e.device.home import LEFT, RINGS

from .pictures import Picture, frames_of, longest_gap_s, rainbow_lags_s
from .rig import SETTLE_S, Rig
from .table import Table, ms

SPAN_S = 11  # Over two rounds of polls.
SMOOTH = "60 frames/s, no gap over 50 ms"
JOINED = "light.both"


def _smoothness(rig: Rig) -> str:
    """Return the frame rate and the longest gap of the worse ring, and the calls a second."""
    rig.rainbows()
    began = time.monotonic()
    time.sleep(SPAN_S)
    ended = time.monotonic()
    calls = sum(began < call.at < ended for call in rig.relay.calls)
    rings = [[frame for frame in rig.frames(ring, began) if frame.at < ended] for ring in RINGS]
    gap_s = max(longest_gap_s(frames, began, ended) for frames in rings)
    return (
        f"{min(map(len, rings)) / (ended - began):.1f} frames/s, longest gap {ms(gap_s)}, "
        f"{calls / (ended - began):.1f} calls/s"
    )


def smoothness(rig: Rig, table: Table) -> None:
    table.row("20 ms round trip", _smoothness(rig), "60 frames/s in at most 20 calls")
    with rig.blocking(0.05):
        table.row("The event loop blocks for 50 ms at a time", _smoothness(rig), SMOOTH)
    rig.link(0.1, 0.04)
    with rig.stalling(0.3, every_s=2):
        table.row("100 ± 40 ms, and a stall of 300 ms every 2 s", _smoothness(rig), SMOOTH)
    rig.link()


def _local_frames(rig: Rig) -> list[Picture]:
    return frames_of(Picture(*write) for write in rig.probe("take")["writes"])


def _rainbow_apart(rig: Rig) -> str:
    rig.home.turn_on(JOINED, effect="rainbow", brightness=255)
    time.sleep(SETTLE_S)
    rig.probe("take")
    began = time.monotonic()
    time.sleep(SPAN_S / 2)
    remote = rig.frames(LEFT, began)
    lags_s = rainbow_lags_s(_local_frames(rig), remote)
    apart_s = [abs(lag_s) for lag_s in lags_s]
    return (
        f"the remote chip is {median(lags_s) * 1000:+.0f} ms behind (95 % within "
        f"{ms(quantiles(apart_s, n=20)[-1])}, all within {ms(max(apart_s))})"
    )


def _color_apart(rig: Rig) -> str:
    lags_s = []
    rig.home.turn_on(JOINED, effect="off", rgb_color=[0, 0, 255])
    for turn in range(12):
        time.sleep(0.2)
        began = time.monotonic()
        rig.home.turn_on(JOINED, rgb_color=[255, 255 * (turn % 2), 0])
        time.sleep(0.1)
        local = [Picture(*write) for write in rig.probe("take")["writes"]]
        shown = rig.frames(LEFT, began)[-1]
        same = (one for one in local if one.at > began and one.currents_ma == shown.currents_ma)
        lags_s.append(shown.at - next(same).at)
    return (
        f"the remote chip is {median(lags_s) * 1000:+.0f} ms behind "
        f"(all within {ms(max(map(abs, lags_s)))})"
    )


def joined(rig: Rig, table: Table) -> None:
    rig.home.add_ring("Local", "virtual", 0x3A)
    rig.home.flow(
        "flow", "etek_led", next_step_id="join", name="Both", lights=["light.local_ring", LEFT]
    )
    for name, link in (("20 ms", (0.02, 0)), ("100 ± 40 ms", (0.1, 0.04))):
        rig.link(*link)
        work = f"A local and a remote ring, joined, {name}"
        table.row(f"{work}: `rainbow`", _rainbow_apart(rig), "Within one frame")
        table.row(f"{work}: a new color", _color_apart(rig))
    rig.link()
    for title in ("Both", "Local"):
        rig.home.remove(title)
