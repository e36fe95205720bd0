"""A display's checks. Its key data is all that can be read, and no key may be down meanwhile."""

from functools import partial

from ..chips.et6220 import Command, DisplayDriver, keys_in
from ..clock import Clock
from .finding import Checks, Finding, Reason, passed_if

READINGS = 6
SCAN_S = 0.015  # A scan of the keys takes up to 13 ms.


def _key_data(driver: DisplayDriver, clock: Clock, *, dark: bool) -> Finding:
    """Tell whether every reading says that a chip is there, and has its first key up."""
    read = partial(driver.wire.exchange, bytes([Command.READ_KEYS]), driver.chip.key_bytes)
    if dark:
        driver.show((), None)
    driver.invalidate()  # A garbled reading may be taken for another command.
    readings = []
    for _ in range(READINGS):
        clock.sleep(SCAN_S)
        if driver.wire.may_garble:
            read()
        readings.append(read())
    keys = [keys_in(reading, driver.chip) for reading in readings]
    holds = all(down is not None and not down & 1 for down in keys)
    finding = passed_if(holds, reads=[reading.hex(" ") for reading in readings])
    return finding.inconclusive(Reason.KEY_DOWN) if any(keys) else finding


def display_checks(driver: DisplayDriver, clock: Clock) -> Checks:
    """Return the checks of a display whose keys are read."""
    return {
        "key_data": partial(_key_data, driver, clock, dark=False),
        "key_data_while_off": partial(_key_data, driver, clock, dark=True),
    }
