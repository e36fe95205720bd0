"""The drivers: currents in, register messages out.

Start with driver.py, the base of the I2C chips, which this file lists. et6220.py drives every
display chip in displays.py.
"""

from .driver import Driver
from .et6034a import ET6034A, TM1929
from .et6038 import ET6038

DRIVERS: dict[str, type[Driver]] = {driver.model: driver for driver in (ET6038, ET6034A, TM1929)}
"""The I2C chips by model."""


def models_at(address: int) -> list[type[Driver]]:
    """Return the chips that can have an address, the default first. The bus cannot tell which."""
    return [driver for driver in DRIVERS.values() if address in driver.straps]


BY_ADDRESS = {at: models_at(at)[0] for driver in DRIVERS.values() for at in driver.straps}
"""The chip that an address is probed as."""
