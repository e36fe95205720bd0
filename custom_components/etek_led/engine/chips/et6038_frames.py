"""The ET6038's registers, and the order in which a frame changes them.

There is no latch: each byte shows as it arrives, so the order decides whether an output overshoots.
"""

from collections.abc import Collection, Iterable
from enum import IntEnum
from functools import lru_cache
from itertools import compress
from operator import and_, itemgetter, ne

from .driver import Frame
from .planner import plan


class Register(IntEnum):
    """The register map."""

    CONTROL = 0x00
    GLOBAL = 0x01
    ENABLES = 0x02
    RANGES = 0x07
    PWM = 0x10
    DETECTION = 0x40
    FEATURES = 0x46


CHIP_ENABLE = DISPLAY_ENABLE = 0x01
# Assumed: 34h to 3Fh must not be read or written through.
IMAGE = range(0x34)

FULL_DUTY = 255
STEPS = 4 * FULL_DUTY
# The lowest range that reaches a current has the finest steps and the lowest peak.
RANGE_OF = bytes(max(0, (steps - 1) // 255) for steps in range(STEPS + 1))
PWM_OF = bytes(int(steps / (RANGE_OF[steps] + 1) + 0.5) for steps in range(STEPS + 1))
_UNPACKED = [bytes(byte >> shift & 3 for shift in (0, 2, 4, 6)) for byte in range(256)]
_WINDOWS = (IMAGE,)
ENABLES = slice(Register.ENABLES, Register.RANGES)
RANGES = slice(Register.RANGES, Register.PWM)
DUTIES = slice(Register.PWM, None)


def global_setting(image: bytes) -> int:
    """Return the global current that some registers hold, counted from 0."""
    return image[Register.GLOBAL] >> 1 & 0x0F


@lru_cache(maxsize=256)  # Ranges change far more seldom than duties.
def unpack(packed: bytes) -> bytes:
    """Return each output's range, from the range registers."""
    return b"".join(itemgetter(*packed)(_UNPACKED))


def _pack(ranges: bytes) -> bytes:
    """Put four ranges into each register: every byte takes on the next, and then the next two."""
    bits = int.from_bytes(ranges, "little")
    bits |= bits >> 6
    return (bits | bits >> 12).to_bytes(len(ranges), "little")[::4]


def _levels(old: bytes, steps: list[int]) -> tuple[bytes, bytes]:
    """Return the range and the duty registers. A dark output keeps its range, to save bytes."""
    pick = itemgetter(*steps)
    ranges, duties = bytes(pick(RANGE_OF)), bytes(pick(PWM_OF))
    if 0 in duties:
        levels = zip(ranges, duties, unpack(old[RANGES]), strict=True)
        ranges = bytes([new if duty else kept for new, duty, kept in levels])
    return _pack(ranges), duties


def _dimmer_head(old: bytes, head: bytes) -> bytes:
    """Return 00h to 06h with the lower global current, and only the outputs that both enable."""
    if old.startswith(head):
        return head
    was = old[Register.GLOBAL]
    overall = min(was, head[Register.GLOBAL]) & ~DISPLAY_ENABLE | was & DISPLAY_ENABLE
    both = map(and_, old[ENABLES], head[ENABLES], strict=True)
    return bytes([old[Register.CONTROL], overall, *both])


def _early_ranges(old: bytes, ranges: bytes, duties: bytes) -> bytes:
    """Return the range registers that can be written before the duties without a spike.

    The new ones can, unless a range rises as its duty falls. Then all wait for the duties, but
    those that fall as their duty rises.
    """
    if ranges == old[RANGES]:
        return ranges
    was, new, old_duties = unpack(old[RANGES]), unpack(ranges), old[DUTIES]
    early, must_wait = bytearray(was), False
    for at in compress(range(36), map(ne, was, new, strict=True)):
        if new[at] > was[at]:
            must_wait |= duties[at] < old_duties[at]
        elif duties[at] > old_duties[at]:
            early[at] = new[at]
    return _pack(bytes(early)) if must_wait else ranges


def plan_through(old: bytes, images: Iterable[bytes]) -> Frame:
    """Return the messages that pass through some images.

    Within each, registers change in rising order.
    """
    messages = []
    for image in images:
        if image != old:
            messages += plan(old, image, _WINDOWS)
            old = image
    return messages, old


def plan_frame(old: bytes, head: bytes, steps: list[int]) -> Frame:
    """Plan a new picture: first what can only dim, then the duties, then what brightens."""
    ranges, duties = _levels(old, steps)
    early_head, early_ranges = _dimmer_head(old, head), _early_ranges(old, ranges, duties)
    stages = (early_head + early_ranges, early_head + ranges, head + ranges)
    return plan_through(old, [stage + duties for stage in stages])


def plan_frame_over(olds: Collection[bytes], head: bytes, steps: list[int]) -> Frame:
    """Plan a new picture for a chip that holds one of several, and it is not known which.

    Each output takes the lowest range that it has in any of them, then its duty, and then its own
    range, so it may dip for the length of a message. One that they all agree on, and that does not
    change, is left as it is.
    """
    one, *others = olds
    if not others:
        return plan_frame(one, head, steps)
    packed = {old[RANGES] for old in olds}
    lowest = bytes(map(min, zip(*map(unpack, packed), strict=True)))
    ranges, duties = _levels(one[: Register.RANGES] + _pack(lowest), steps)
    early_ranges = _pack(bytes(map(min, lowest, unpack(ranges), strict=True)))
    early_head = head
    for old_head in {old[: Register.RANGES] for old in olds}:
        early_head = _dimmer_head(old_head, early_head)
    first = early_head + early_ranges + duties
    # A register is written if it would have to be from any of them.
    columns = zip(first, *olds, strict=True)
    worst = bytes(new if set(held) == {new} else new ^ 1 for new, *held in columns)
    return plan_through(worst, (first, early_head + ranges + duties, head + ranges + duties))
