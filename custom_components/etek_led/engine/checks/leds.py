"""Which checks an I2C chip has."""

from collections.abc import Callable
from functools import partial

from ..bus.gpio import Lines
from ..chips.driver import Driver
from ..chips.et6034a import BARE_READ
from ..chips.et6038 import ET6038
from ..clock import Clock
from .et6038 import ET6038Checks
from .finding import Checks, Finding, passed_if

_SUITES: dict[type[Driver], Callable[..., ET6038Checks]] = {ET6038: ET6038Checks}


def _bare_read(driver: Driver) -> Finding:
    answer = driver.bus.read_bare(driver.address, 1)
    return passed_if(answer in {None, BARE_READ}, read=answer.hex() if answer else "refused")


def led_checks(driver: Driver, clock: Clock, budget_ma: float, pin: Lines | None) -> Checks:
    """Return a chip's checks. One that cannot be read has little to show."""
    if suite := _SUITES.get(type(driver)):
        return suite(driver, clock, budget_ma, pin).checks()
    return {"bare_read": partial(_bare_read, driver)}
