"""Finds open and shorted LEDs. One reading proves nothing: two in a row must agree."""

from collections.abc import Callable, Iterable
from itertools import batched

from .chips.detector import Fault, FaultDetector, FaultStates
from .clock import NEVER, Clock


class FaultPoller:
    """Checks one chip's outputs for faults.

    A check goes in steps, between which the bus is free for frames.
    """

    def __init__(
        self, driver: FaultDetector, clock: Clock, held: Callable[[], Iterable[bytes]]
    ) -> None:
        self.fault_states: FaultStates = {}
        """What has been found.

        It is replaced, never changed, so that another thread may keep it.
        """
        self.due = NEVER
        """When step() is to be called."""
        self._driver = driver
        self._clock = clock
        self._held = held
        """The function that returns what else than its shadow the chip may hold now."""
        self._readings: dict[tuple[Fault, int], bool] = {}
        self._fault = Fault.OPEN
        self._lit: set[int] = set()

    def start(self) -> None:
        """Start a check of the outputs that are lit enough, if there are any."""
        if self._driver.testable(self._driver.mapped):
            self._select(Fault.OPEN)

    def note_frame(self) -> None:
        """Take note of a new frame: a reading counts only for outputs that stayed lit."""
        if self._lit:
            self._lit = self._driver.testable(self._lit, self._held())

    def step(self) -> None:
        """Take the reading that has settled, and start the next."""
        if (flagged := self._driver.read_faults(self._fault)) is not None:
            self._record(flagged)
        self.cancel()
        # A chip that stopped watching has lost power, and its outputs are dark.
        if flagged is not None and self._fault is Fault.OPEN:
            self._select(Fault.SHORT)
        else:
            self._driver.select_fault(None)

    def forget_unmapped(self) -> None:
        """Forget the outputs that no longer belong to a light."""
        mapped = self._driver.mapped
        self._readings = {key: read for key, read in self._readings.items() if key[1] in mapped}
        self.fault_states = {
            key: present for key, present in self.fault_states.items() if key[1] in mapped
        }

    def cancel(self) -> None:
        """Cancel the check that is under way."""
        self.due, self._lit = NEVER, set()

    def self_test(self, budget_ma: float) -> None:
        """Check every mapped output now: all together, unless that would exceed the budget."""
        driver = self._driver
        together = int(budget_ma / driver.faint_ma) if budget_ma else len(driver.mapped)
        for outputs in batched(sorted(driver.mapped), max(1, together), strict=False):
            with driver.faintly_lit(outputs):
                for _ in range(2):
                    self.start()
                    while self.due != NEVER:
                        self._clock.sleep(driver.settle_s)
                        self.step()

    def open_among(self, outputs: Iterable[int]) -> set[int]:
        """Return those among some lit outputs that are open, now. The result is not kept."""
        driver = self._driver
        found = driver.testable(outputs)
        driver.select_fault(Fault.OPEN)
        for _ in range(2):
            self._clock.sleep(driver.settle_s)
            found &= driver.read_faults(Fault.OPEN) or set()
        driver.select_fault(None)
        return found

    def _select(self, fault: Fault) -> None:
        self._fault, self._lit = fault, self._driver.testable(self._driver.mapped, self._held())
        self._driver.select_fault(fault)
        self.due = self._clock.now() + self._driver.settle_s

    def _record(self, flagged: set[int]) -> None:
        readings = {(self._fault, output): output in flagged for output in self._lit}
        agreed = readings.items() & self._readings.items()
        self._readings |= readings
        if not agreed <= self.fault_states.items():
            self.fault_states = {**self.fault_states, **dict(agreed)}
