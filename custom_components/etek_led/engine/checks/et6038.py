"""The ET6038's checks. They light only outputs that are in use, at a quarter of full at most."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ..bus.gpio import Lines
from ..chips.detector import Fault
from ..chips.et6038 import (
    ET6038,
    POWER_ON_READ,
    RESET,
    RESET_S,
    SETTLE_S,
    SHUTDOWN_PIN_S,
    TESTABLE_DUTY,
    WAKE_S,
)
from ..chips.et6038_frames import CHIP_ENABLE, FULL_DUTY, Register
from ..clock import Clock
from ..errors import EtekError
from .finding import Checks, Finding, Reason, passed_if, untested

AMPLE_S = 0.1
"""A wait that is taken to be long enough for anything, to compare the assumed times with."""
SLACK_S = 0.002
"""What the transfer after a wait may take. After a longer time, success proves nothing."""
READ_BYTES = 8

_TEST_BYTE = 0x1B  # Four different ranges. They change nothing while the duties are 0.

type Flagged = dict[str, list[int] | None]


@dataclass(frozen=True)
class ET6038Checks:
    """The checks of one ET6038."""

    driver: ET6038
    clock: Clock
    budget_ma: float
    shutdown_pin: Lines | None

    def checks(self) -> Checks:
        """Return the checks."""
        return {
            "power_on_read": self._power_on_read,
            "reset_time": self._reset_time,
            "wake_time": self._wake_time,
            "shutdown_pin_time": self._shutdown_pin_time,
            "fault_time": lambda: self._on_outputs(self._fault_time),
            "fault_duty": lambda: self._on_outputs(self._fault_duty),
            "fault_current": lambda: self._on_outputs(self._fault_current),
        }

    def _write(self, *message: int) -> None:
        self.driver.bus.write(self.driver.address, [bytes(message)])

    def _light_only(self, outputs: Collection[int], duty: int) -> None:
        """Light only these outputs, in the lowest range."""
        driver = self.driver
        current_ma = driver.scale.currents_ma[duty]
        driver.send(driver.encode([current_ma * (at in outputs) for at in range(36)]))

    @contextmanager
    def _bypassing_driver(self) -> Iterator[None]:
        """Darken the chip, and take it over anew after whatever is done behind the driver."""
        self._light_only((), 0)
        yield
        self.driver.connect()
        self.clock.sleep(AMPLE_S)  # A chip that is slow to wake must get its picture too.

    def _reset(self) -> None:
        self._write(Register.CONTROL, RESET)
        self.clock.sleep(AMPLE_S)

    def _power_on_read(self) -> Finding:
        """Check what a scan's bare reads give after the nearest thing to a power-on.

        The byte that resets the chip may itself move the pointer on by one.
        """
        bus, address = self.driver.bus, self.driver.address
        with self._bypassing_driver():
            self._reset()
            first, second = bus.read_bare(address, READ_BYTES), bus.read_bare(address, READ_BYTES)
        holds = any(
            first == POWER_ON_READ[at:][:READ_BYTES]
            and second
            in {POWER_ON_READ[:READ_BYTES], POWER_ON_READ[at + READ_BYTES :][:READ_BYTES]}
            for at in (0, 1)
        )
        return passed_if(holds, reads=[read and read.hex(" ") for read in (first, second)])

    def _ready_after(self, wait_s: float) -> Finding:
        """Tell whether the chip keeps a byte that it is sent after a wait."""
        began = self.clock.now()
        self.clock.sleep(wait_s)
        try:
            self._write(Register.RANGES, _TEST_BYTE)
            took_s = self.clock.now() - began
        except EtekError as error:
            if error.key != "no_answer":  # Only a refusal is the chip's own doing.
                raise
            self.clock.sleep(AMPLE_S)
            return passed_if(holds=False, error=str(error))
        self.clock.sleep(AMPLE_S)
        (kept,) = self.driver.bus.read(self.driver.address, Register.RANGES, 1)
        return _timed(passed_if(kept == _TEST_BYTE, wrote=_TEST_BYTE, read=kept), took_s, wait_s)

    def _reset_time(self) -> Finding:
        with self._bypassing_driver():
            self._write(Register.CONTROL, RESET)
            return self._ready_after(RESET_S)

    def _wake_time(self) -> Finding:
        with self._bypassing_driver():
            self._reset()
            self._write(Register.CONTROL, CHIP_ENABLE)
            return self._ready_after(WAKE_S)

    def _shutdown_pin_time(self) -> Finding:
        if self.shutdown_pin is None:
            return untested(Reason.NO_SHUTDOWN_PIN)
        with self._bypassing_driver():
            self._reset()
            self.shutdown_pin.set_low()
            self.clock.sleep(AMPLE_S)
            self.shutdown_pin.set_high()
            return self._ready_after(SHUTDOWN_PIN_S)

    def _on_outputs(self, check: Callable[[Collection[int]], Finding]) -> Finding:
        """Run a check on the outputs in use, or on as many as the budget has room for.

        The brightness limit is lifted, since a check compares readings at set currents.
        """
        driver, outputs = self.driver, sorted(self.driver.mapped)
        with driver.without_brightness_limit():
            if self.budget_ma:
                del outputs[int(self.budget_ma / driver.scale.currents_ma[FULL_DUTY]) :]
            if not outputs:
                return untested(Reason.NO_OUTPUT)
            finding = check(outputs)
        driver.select_fault(None)
        return finding.with_details(outputs=self._pins(outputs))

    def _pins(self, outputs: Collection[int]) -> list[int]:
        return sorted(self.driver.outputs[output] for output in outputs)

    def _read_flagged(self, outputs: Collection[int], wait_s: float) -> tuple[Flagged, float]:
        """Return each kind of fault after a wait, and the longest that a reading took."""
        found: Flagged = {}
        took_s = 0.0
        for fault in Fault:
            self.driver.select_fault(fault)
            began = self.clock.now()
            self.clock.sleep(wait_s)
            flagged = self.driver.read_faults(fault)
            took_s = max(took_s, self.clock.now() - began)
            found[fault] = None if flagged is None else self._pins(flagged.intersection(outputs))
        return found, took_s

    def _compare(self, outputs: Collection[int], tried: Flagged) -> Finding:
        """Compare readings with those at full duty, in the lowest range and with ample time."""
        self._light_only(outputs, FULL_DUTY)
        reference, _ = self._read_flagged(outputs, AMPLE_S)
        opens, shorts = reference.values()
        sensible = opens is not None and shorts is not None and not set(opens) & set(shorts)
        finding = passed_if(sensible and tried == reference, read=tried, reference=reference)
        return finding if opens or shorts else finding.inconclusive(Reason.NO_FAULT)

    def _fault_time(self, outputs: Collection[int]) -> Finding:
        self._light_only(outputs, FULL_DUTY)
        tried, took_s = self._read_flagged(outputs, SETTLE_S)
        return _timed(self._compare(outputs, tried), took_s, SETTLE_S)

    def _fault_duty(self, outputs: Collection[int]) -> Finding:
        self._light_only(outputs, TESTABLE_DUTY)
        return self._compare(outputs, self._read_flagged(outputs, AMPLE_S)[0])

    def _fault_current(self, outputs: Collection[int]) -> Finding:
        if self.driver.scale.currents_ma[FULL_DUTY] < 1.5 * self.driver.faint_ma:
            return untested(Reason.LOW_LIMIT)
        with self.driver.faintly_lit(outputs):
            tried, _ = self._read_flagged(outputs, AMPLE_S)
        return self._compare(outputs, tried)


def _timed(finding: Finding, took_s: float, wait_s: float) -> Finding:
    timed = finding.with_details(after_ms=round(took_s * 1000, 1))
    return timed.inconclusive(Reason.SLOW_BUS) if took_s > wait_s + SLACK_S else timed
