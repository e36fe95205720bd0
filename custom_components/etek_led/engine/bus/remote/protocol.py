"""The texts that the packages in firmware/ take and give. docs/protocol.md describes them."""

from collections.abc import Collection, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from enum import IntEnum
import struct
from typing import NamedTuple, Protocol

VERSION = 1

type Arguments = Mapping[str, str | int]


class Device(Protocol):
    """The way to a device's actions. Any thread may use it."""

    @property
    def path(self) -> str:
        """Return what it is called as a bus."""

    @property
    def actions(self) -> Collection[str]:
        """Return the names of its actions, as they were at the last call."""

    def call(self, action: str, arguments: Arguments) -> Future[str]:
        """Start an action. Calls run in the order in which they start."""


@dataclass(frozen=True, slots=True)
class Package:
    """One ESPHome package in firmware/."""

    name: str
    most_bytes: int
    """The limit of one call, sent and read together."""
    most_timed_bytes: int
    """The same limit for its timed action."""
    timed_gains: tuple[str, ...]
    """What a device lacks without that action, for diagnostics."""
    other_actions: tuple[str, ...] = ()

    @property
    def action(self) -> str:
        """Return the action that takes its transfers."""
        return f"etek_{self.name}_v{VERSION}"

    @property
    def timed_action(self) -> str:
        """Return the action that also takes transfers for later. The packages of 0.2.0 lack it."""
        return f"etek_{self.name}_timed_v{VERSION}"


KEYS_ACTION = f"etek_keys_v{VERSION}"
_SMOOTH = "fades and effects stay smooth over poor Wi-Fi, and in step with other chips"
_DARK = "a chip that is set to turn off when Home Assistant stops also does after a crash"
_DASHES = "a clock or a reading turns to dashes without Home Assistant"
I2C = Package("i2c", 320, 1024, (_SMOOTH, _DARK))
DISPLAY = Package("display", 128, 128, (_DASHES, _DARK), (KEYS_ACTION,))
KEY_SAMPLE_S = 0.015
QUEUE_BYTES, QUEUED_HEAD_BYTES = 6144, 6
PROBE: Arguments = {"request": ""}
"""A request that every device refuses, without touching its wires."""


class TransferType(IntEnum):
    """What a transfer does."""

    CLAIM = 0
    """Sends nothing, and starts a chip's tickets anew."""
    BARE = 1
    """Sends no data byte, and so needs no ticket."""
    TRANSFER = 2
    """Runs only with the ticket after the last one that ran to its end. So do the rest."""
    CUT = 3
    """Drops the chip's queued frames, and then runs."""
    FRAME = 4
    """Joins the queue, and runs at its time."""
    STATUS = 5
    """Answers with a DeviceStatus."""
    FALLBACK = 6
    """Is kept, and runs once nothing has come for the chip for a span of time."""


class Fallback(NamedTuple):
    """The messages that a device is to send to a chip after so long without a transfer."""

    messages: Sequence[bytes]
    after_s: float


class DeviceStatus(NamedTuple):
    """A device's clock, one chip's queued frames, and running totals of its bus."""

    clock_ms: int
    queued_frames: int
    busy_us: int
    moved_bytes: int


STATUS = struct.Struct(">IHII")
OK, STALE, LATE, STUCK = 0, 8, 9, 11
# The other codes are ESPHome's. Its platforms disagree on which means a missing acknowledge.
NO_ANSWER = frozenset({2, 3, 6})
FAILURES = {1: "invalid argument", 4: "bus not initialized", 5: "too large", 7: "CRC error"}

_HEAD = struct.Struct(">BBIBB")


def size_of(messages: Sequence[bytes]) -> int:
    """Return how many bytes some messages take, in a request and on an I2C bus."""
    return len(messages) + sum(map(len, messages))


def encode(
    transfer_type: TransferType,
    address: int,
    ticket: int,
    messages: Sequence[bytes],
    count: int,
    ms: int | None = None,
) -> bytes:
    """Return one transfer. A request is the hexadecimal digits of several."""
    head = _HEAD.pack(transfer_type, address, ticket % 2**32, count, len(messages))
    if ms is not None:
        head += (ms % 2**32).to_bytes(4)
    return head + b"".join(len(message).to_bytes() + message for message in messages)


def decode(answer: str) -> tuple[int, list[tuple[int, bytes]]]:
    """Return an answer's leading number and its numbered bytes, or raise a ValueError."""
    lead, *rest = answer.split(";")
    pairs = (item.split(":") for item in rest)
    return int(lead), [(int(number), bytes.fromhex(digits)) for number, digits in pairs]
