"""What a chip has shown and when, and the figures that follow from that."""

from bisect import bisect
from cmath import phase, rect
from collections.abc import Iterable, Sequence
from colorsys import rgb_to_hsv
from itertools import batched, pairwise
from math import sqrt, tau
from typing import NamedTuple

FRAME_APART_S, LONGEST_FRAME_S = 0.004, 0.012
"""Writes that are closer than the first count as one frame, for as long as the second.

So frames that arrive in a heap count as no more than could be seen.
"""


class Picture(NamedTuple):
    """A chip's currents from a moment on."""

    at: float
    currents_ma: Sequence[float]


def frames_of(writes: Iterable[Picture]) -> list[Picture]:
    """Return the frames, each as its last message left it. A write must change a current."""
    frames, began = list[Picture](), 0.0
    for before, write in pairwise(writes):
        if write.currents_ma != before.currents_ma:
            if frames and write.at < min(frames[-1].at + FRAME_APART_S, began + LONGEST_FRAME_S):
                frames.pop()
            else:
                began = write.at
            frames.append(write)
    return frames


def longest_gap_s(frames: Iterable[Picture], began: float, ended: float) -> float:
    """Return the longest time without a frame, at either end too."""
    times = [began, *(frame.at for frame in frames if began < frame.at < ended), ended]
    return max(later - earlier for earlier, later in pairwise(times))


def _turn(frame: Picture, first: int, pixels: int) -> complex:
    """Return how far a rainbow has turned, as a direction, from a chip's share of its pixels."""
    total = 0j
    for at, currents_ma in enumerate(batched(frame.currents_ma, 3, strict=True), first):
        hue, _, _ = rgb_to_hsv(*map(sqrt, currents_ma))
        total += rect(1, tau * (hue + at / pixels))
    return total


def rainbow_lags_s(first: Sequence[Picture], second: Sequence[Picture]) -> list[float]:
    """Return how much later the second half of a rainbow shows each of its frames than the first.

    The chips' frames need not be of the same moments, so the hues say which moment a frame is of.
    """
    share = len(first[0].currents_ma) // 3
    turns = [_turn(frame, 0, 2 * share) for frame in first]
    turned = sum(phase(later / earlier) for earlier, later in pairwise(turns))
    speed, times = turned / (first[-1].at - first[0].at), [frame.at for frame in first]
    return [
        frame.at - times[near] - phase(_turn(frame, share, 2 * share) / turns[near]) / speed
        for frame in second
        if (near := bisect(times, frame.at) - 1) >= 0
    ]
