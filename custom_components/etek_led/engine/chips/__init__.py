"""The drivers: currents in, register messages out."""

from .driver import Driver
from .et6034a import ET6034A
from .et6038 import ET6038

DRIVERS: dict[str, type[Driver]] = {driver.model: driver for driver in (ET6038, ET6034A)}
"""The I2C chips by model."""

BY_ADDRESS = {address: driver for driver in DRIVERS.values() for address in driver.straps}
"""The I2C chips by address; no two models share one."""
