"""The texts that the packages in firmware/ take and give. docs/protocol.md describes them."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from enum import IntEnum
import struct
from typing import Protocol

VERSION = 1

type Arguments = Mapping[str, str | int]


class Device(Protocol):
    """The way to a device's actions. Any thread may use it."""

    @property
    def path(self) -> str:
        """Return what it is called as a bus."""

    def call(self, action: str, arguments: Arguments) -> Future[str]:
        """Start an action. Calls run in the order in which they start."""


@dataclass(frozen=True, slots=True)
class Package:
    """One ESPHome package in firmware/."""

    name: str
    most_bytes: int
    """The limit of one call, sent and read together."""
    other_actions: tuple[str, ...] = ()

    @property
    def action(self) -> str:
        """Return the action that takes its transfers."""
        return f"etek_{self.name}_v{VERSION}"


KEYS_ACTION = f"etek_keys_v{VERSION}"
I2C, DISPLAY = Package("i2c", 320), Package("display", 128, (KEYS_ACTION,))
KEY_SAMPLE_S = 0.015


class TransferType(IntEnum):
    """What a transfer does."""

    CLAIM = 0
    """Sends nothing, and starts a chip's tickets anew."""
    BARE = 1
    """Sends no data byte, and so needs no ticket."""
    TRANSFER = 2
    """Runs only with the ticket after the last one that ran to its end."""


OK, STALE, LATE = 0, 8, 9
# The other codes are ESPHome's. Its platforms disagree on which means a missing acknowledge.
NO_ANSWER = frozenset({2, 3, 6})
FAILURES = {1: "invalid argument", 4: "bus not initialized", 5: "too large", 7: "CRC error"}

_HEAD = struct.Struct(">BBIBB")


def encode(
    transfer_type: TransferType, address: int, ticket: int, messages: Sequence[bytes], count: int
) -> bytes:
    """Return one transfer. A request is the hexadecimal digits of several."""
    head = _HEAD.pack(transfer_type, address, ticket % 2**32, count, len(messages))
    return head + b"".join(len(message).to_bytes() + message for message in messages)


def decode(answer: str) -> tuple[int, list[tuple[int, bytes]]]:
    """Return an answer's leading number and its numbered bytes, or raise a ValueError."""
    lead, *rest = answer.split(";")
    pairs = (item.split(":") for item in rest)
    return int(lead), [(int(number), bytes.fromhex(digits)) for number, digits in pairs]
