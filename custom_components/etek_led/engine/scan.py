"""Scans for chips without sending a data byte: one would switch a relay board's relays."""

from collections.abc import Container

from .bus.i2c import I2CBus
from .chips import BY_ADDRESS
from .chips.driver import ProbeResult
from .errors import EtekError

_CANDIDATES = (ProbeResult.LIKELY, ProbeResult.UNIDENTIFIED, ProbeResult.EXPANDER)


def probe(bus: I2CBus, address: int) -> ProbeResult:
    """Find out what is at one address."""
    bus.claim(address)
    return BY_ADDRESS[address].probe(bus, address)


def verify(bus: I2CBus, address: int) -> None:
    """Check the chip at an address that the user has picked. This may send a data byte."""
    bus.claim(address)
    BY_ADDRESS[address].verify(bus, address)


def scan(bus: I2CBus, skip: Container[int]) -> dict[int, ProbeResult]:
    """Return the addresses that may hold one of our chips, the likely ones first."""
    seen = {}
    for address in BY_ADDRESS:
        try:
            if address not in skip:
                seen[address] = probe(bus, address)
        except EtekError as error:
            if error.key != "address_held":
                raise
    return {address: kind for kind in _CANDIDATES for address in seen if seen[address] is kind}
