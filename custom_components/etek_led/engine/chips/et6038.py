"""ET6038: 36 current sinks with a global current, and a range and PWM for each output.

I = 1.2 V / Rext x 213 x n/16 x m/4 x k/255. An output takes 42.6 mA, the ground pin 1000 mA, and
PWM lowers neither peak.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import IntFlag
from functools import cached_property
from math import ceil
from types import MappingProxyType
from typing import override

from ..bus.i2c import I2CBus
from ..scale import Scale
from .detector import Fault, FaultDetector
from .driver import ChipSettings, Frame, ProbeResult
from .et6038_frames import (
    CHIP_ENABLE,
    DISPLAY_ENABLE,
    DUTIES,
    ENABLES,
    FULL_DUTY,
    IMAGE,
    PWM_OF,
    RANGE_OF,
    RANGES,
    STEPS,
    Register,
    global_setting,
    plan_frame,
    plan_frame_over,
    plan_through,
    unpack,
)
from .makers import ETEK


class Feature(IntFlag):
    """The bits of 46h."""

    SPREAD = 0x01
    SPREAD_FAST = 0x02
    INTERNAL_RESISTOR = 0x20
    RAISE_VDS = 0x40
    THERMAL_PROTECTION = 0x80


CHIP_ID, CHIP_ID_MASK = 0x80, 0xE0
RESET = 0xD8
FULL_SCALE_MV = 1200 * 213  # Divided by Rext in ohms, the milliamperes with everything at full.
INTERNAL_OHMS = 12_000
OUTPUT_LIMIT_MA = 42.6
OSCILLATORS_MHZ = ("1", "2", "4", "8")
SPREADS = {"off": 0, "2000us": Feature.SPREAD, "1000us": Feature.SPREAD | Feature.SPREAD_FAST}
OPEN_THRESHOLDS_MV = ("100", "200", "300", "400")
# Assumed: these are measured down from VDD, as the chip has no pin for the supply of the LEDs.
SHORT_THRESHOLDS_MV = ("800", "600", "400", "200")
DETECT = {None: 0b00, Fault.OPEN: 0b10, Fault.SHORT: 0b11}

# Assumed: a fault bit is valid this long after selecting, for an output at this duty or more.
SETTLE_S, TESTABLE_DUTY = 0.010, 128
# Assumed: below full duty, a peak that the brightness limit has lowered must still be this high.
TESTABLE_PEAK_MA = 1.0
# Assumed: the chip needs this long after a reset, and after being enabled.
RESET_S, WAKE_S = 0.005, 0.001
SHUTDOWN_PIN_S = 0.005  # Assumed: leaving hardware shutdown takes no longer than a reset.
# Assumed: the first read that sets no pointer starts at 00h. A later one starts there again, or
# goes on where the last one ended.
POWER_ON_READ = (bytes.fromhex("00 8e 00 00 00 00 00") + b"\xff" * 9).ljust(len(IMAGE), b"\0")
# The first two reads each span a change of value, which no expander shows. Only zeros follow, and
# short reads make them last.
FIRST_READ_BYTES, LATER_READ_BYTES = 9, 2
EXPANDER_READ_BYTES = 16  # Longer than the nine range registers, which may all be alike.

_RESET_POINTER = bytes([Register.CONTROL])  # Leaves the pointer where the next scan expects it.


def _like_expander(answer: bytes) -> bool:
    return len(set(answer)) == 1


@dataclass(frozen=True)
class ET6038Settings(ChipSettings):
    """The ET6038's settings: the resistor, the limit, and its feature and detection registers."""

    internal_resistor: bool = False
    oscillator_mhz: str = "8"  # Assumed: PWM runs at 1/256 of it, so this flickers least.
    spread_spectrum: str = "off"
    raise_vds: bool = False
    thermal_protection: bool = True
    open_threshold_mv: str = "100"
    short_threshold_mv: str = "800"

    @override
    def peaks_ma(self) -> Sequence[float]:
        ohms = INTERNAL_OHMS if self.internal_resistor else self.rext_ohms
        return [FULL_SCALE_MV / ohms * n / 16 for n in range(1, 17)]

    @override
    def output_limit_ma(self) -> float:
        return OUTPUT_LIMIT_MA


class ET6038(FaultDetector):
    """The driver of the ET6038Y and ET6038Q."""

    model, manufacturer = "ET6038", ETEK
    outputs = range(1, 37)
    rgb_groups = tuple(range(1, 37, 3))
    straps = MappingProxyType({0x38: "SCL", 0x39: "SDA", 0x3A: "GND", 0x3B: "VDD"})
    rext_range_ohms = (3000, 100_000)
    ground_pin_ma = 900.0  # Rated for 1000 mA, and chips vary by 10 %.
    defaults = ET6038Settings(rext_ohms=6000, led_current_ma=20)
    readable = has_shutdown_pin = True
    settle_s = SETTLE_S

    settings: ET6038Settings

    @classmethod
    @override
    def probe(cls, bus: I2CBus, address: int) -> ProbeResult:
        # Only a data byte could set the pointer back, so it is followed from read to read.
        # Without a record of it, there may have been a read before Home Assistant restarted.
        starts = bus.pointers.get(
            address, {0 if address in bus.first_answers else FIRST_READ_BYTES}
        )
        count = FIRST_READ_BYTES if max(starts) < Register.PWM else LATER_READ_BYTES
        used_up = max(starts) + 2 * count > len(IMAGE)  # The last read is left for verify().
        if used_up and bus.quick_write(address) is not False:
            return ProbeResult.LIKELY
        answer = None if used_up else bus.read_bare(address, count)
        first = bus.first_answers.get(address, answer)
        cls._forget_reads(bus, address)
        if answer is None or first is None:
            return ProbeResult.NOTHING
        if ends := {at + count for at in {0, *starts} if POWER_ON_READ.startswith(answer, at)}:
            bus.pointers[address] = ends
            return ProbeResult.LIKELY
        bus.first_answers[address] = first
        return ProbeResult.EXPANDER if _like_expander(first) else ProbeResult.UNIDENTIFIED

    @staticmethod
    def _forget_reads(bus: I2CBus, address: int) -> None:
        bus.pointers.pop(address, None)
        bus.first_answers.pop(address, None)

    @classmethod
    def _read_head(cls, bus: I2CBus, address: int) -> bytes:
        """Return 00h and 01h, after checking the identity in them."""
        cls._forget_reads(bus, address)
        control, overall = bus.read(address, Register.CONTROL, 2)
        if overall & CHIP_ID_MASK != CHIP_ID:
            bus.check_not_stuck(address, bytes([control, overall]))
            if overall != 0xFF:  # That is also what a chip gives that loses power in mid-read.
                bus.other_devices.add(address)
            raise cls._wrong_identity(address)
        bus.other_devices.discard(address)
        return bytes([control & 0x07, overall])

    @classmethod
    @override
    def verify(cls, bus: I2CBus, address: int) -> None:
        # After many scans a chip gets only quick writes, and another device may have its address.
        if max(bus.pointers.get(address, {0})) >= Register.PWM:
            answer = bus.read_bare(address, LATER_READ_BYTES)
            if answer not in {None, bytes(LATER_READ_BYTES), POWER_ON_READ[:LATER_READ_BYTES]}:
                cls._forget_reads(bus, address)
                raise cls._wrong_identity(address)
        cls._read_head(bus, address)
        bus.write(address, [_RESET_POINTER])

    @override
    def _make_scale(self, setting: int) -> Scale:
        step_ma = self.settings.peaks_ma()[setting] / STEPS
        return Scale(
            step_ma, tuple((m + 1) * k * step_ma for m, k in zip(RANGE_OF, PWM_OF, strict=True))
        )

    @cached_property
    def _features(self) -> int:
        settings = self.settings
        return (
            SPREADS[settings.spread_spectrum]
            | Feature.INTERNAL_RESISTOR * settings.internal_resistor
            | Feature.RAISE_VDS * settings.raise_vds
            | Feature.THERMAL_PROTECTION * settings.thermal_protection
        )

    @override
    def map_outputs(self, mapped: Iterable[int]) -> None:
        super().map_outputs(mapped)
        self._unmapped = [output for output in range(36) if output not in self.mapped]
        self._mapped_bits = sum(1 << output for output in self.mapped)
        # The least n x m for a reading. Without a brightness limit, every range has it.
        self._testable_peak = min(ceil(TESTABLE_PEAK_MA / self.faint_ma), self._limits.setting + 1)

    @override
    def _update_scale(self) -> None:
        super()._update_scale()
        self._overall = bytes([CHIP_ID | self._setting << 1 | DISPLAY_ENABLE])

    def _read_image(self) -> bytes:
        """Return 00h to 33h as the chip has them."""
        head = self._read_head(self.bus, self.address)
        return head + self.bus.read(self.address, len(head), len(IMAGE) - len(head))

    def _read_wrong_features(self) -> int:
        (features,) = self.bus.read(self.address, Register.FEATURES, 1)
        return (features ^ self._features) & sum(Feature)

    @override
    def read_back(self) -> dict[int, bytes]:
        tail = self.bus.read(self.address, Register.DETECTION, 7)
        return {Register.CONTROL: self._read_image(), Register.DETECTION: tail}

    @override
    def connect(self) -> None:
        self.bus.claim(self.address)
        # Each identity read would switch an expander's pins again.
        if self.address in self.bus.other_devices and _like_expander(
            self.bus.read_bare(self.address, EXPANDER_READ_BYTES) or b""
        ):
            raise self._wrong_identity(self.address)
        self._read_and_set_up()

    def _read_and_set_up(self) -> bool:
        """Read the chip into the shadow and set it up. Tell whether it was not as expected."""
        image = bytearray(self._read_image())
        wrong_features = self._read_wrong_features()
        drifted = image != self.shadow or bool(wrong_features)
        asleep = not image[Register.CONTROL] & CHIP_ENABLE
        control = OSCILLATORS_MHZ.index(self.settings.oscillator_mhz) << 1 | CHIP_ENABLE
        messages = []
        # Waking, or another resistor, would show the old levels at an unchecked current.
        risky = asleep or wrong_features & Feature.INTERNAL_RESISTOR
        if risky and image[Register.GLOBAL] & DISPLAY_ENABLE:
            image[Register.GLOBAL] ^= DISPLAY_ENABLE
            messages.append(bytes([Register.GLOBAL, image[Register.GLOBAL]]))
        if wrong_features:
            messages.append(bytes([Register.FEATURES, self._features]))
        if image[Register.CONTROL] != control:
            image[Register.CONTROL] = control
            messages.append(bytes([Register.CONTROL, control]))
        if messages:
            self.bus.write(self.address, messages)
        if asleep:
            self._sleep(WAKE_S)
        self.shadow = bytes(image)
        return drifted

    @override
    def matches_shadow(self, *, briefly: bool, others: Collection[bytes] = ()) -> bool:
        shadow = self.shadow
        if briefly:
            return shadow.startswith(self._read_head(self.bus, self.address))
        image, wrong_features = self._read_image(), self._read_wrong_features()
        compared = len(IMAGE) if self.shadow is shadow else Register.ENABLES
        return (shadow.startswith(image[:compared]) or image in others) and not wrong_features

    @override
    def refresh(self) -> bool:
        return self._read_and_set_up()

    @override
    def encode(self, currents_ma: Sequence[float], after: Frame | None = None) -> Frame:
        old = after[1] if after else self.shadow
        return plan_frame(old, *self._head_and_steps(old, currents_ma))

    @override
    def encode_over(self, currents_ma: Sequence[float], shadows: Collection[bytes]) -> Frame:
        return plan_frame_over(set(shadows), *self._head_and_steps(self.shadow, currents_ma))

    def _head_and_steps(self, old: bytes, currents_ma: Sequence[float]) -> tuple[bytes, list[int]]:
        """Return 00h to 06h and each output's step, for some currents."""
        steps = self._steps(currents_ma)
        enabled = self._mapped_bits
        unmapped = [output for output in self._unmapped if steps[output]]
        if unmapped or self.unmapped_reserved:
            enabled |= self._fit_unmapped(steps, unmapped)
        return old[:1] + self._overall + enabled.to_bytes(5, "little"), steps

    def _fit_unmapped(self, steps: list[int], unmapped: list[int]) -> int:
        """Fit outputs that belong to no light under the ground pin's limit, and return their bits.

        Each takes the lowest range. Where that is too much, others give up their highest.
        """
        for output in unmapped:
            steps[output] = min(steps[output], STEPS // 4)
        quarters = 4 * len(self.mapped) + max(len(unmapped), self.unmapped_reserved)
        excess = ceil(quarters - 4 * self.ground_pin_ma / self._whole_scale.full_ma)
        for output in sorted(self.mapped)[: max(excess, 0)]:
            steps[output] = min(steps[output], STEPS * 3 // 4)
        return sum(1 << output for output in unmapped)

    @override
    def currents_ma(self) -> list[float]:
        shadow = self.shadow or bytes(len(IMAGE))
        overall = shadow[Register.GLOBAL]
        step_ma = self.settings.peaks_ma()[global_setting(shadow)] / STEPS
        enabled = int.from_bytes(shadow[ENABLES], "little") * (overall & DISPLAY_ENABLE)
        levels = zip(unpack(shadow[RANGES]), shadow[DUTIES], strict=True)
        return [(enabled >> at & 1) * (m + 1) * k * step_ma for at, (m, k) in enumerate(levels)]

    @property
    @override
    def faint_ma(self) -> float:
        # Assumed: faults show at this current. Relatives test at about 1 mA.
        return self.settings.peaks_ma()[0] / 4

    @property
    @override
    def testable_ma(self) -> float:
        too_faint = self._setting + 1 < self._testable_peak
        return self._whole_scale.currents_ma[FULL_DUTY if too_faint else TESTABLE_DUTY]

    def _detection(self, fault: Fault | None) -> int:
        return (
            OPEN_THRESHOLDS_MV.index(self.settings.open_threshold_mv) << 4
            | SHORT_THRESHOLDS_MV.index(self.settings.short_threshold_mv) << 2
            | DETECT[fault]
        )

    @override
    def select_fault(self, fault: Fault | None) -> None:
        self.bus.write(self.address, [bytes([Register.DETECTION, self._detection(fault)])])

    @override
    def read_faults(self, fault: Fault) -> set[int] | None:
        selected, *status = self.bus.read(self.address, Register.DETECTION, 6)
        if selected & 0x3F != self._detection(fault):
            return None
        bits = int.from_bytes(status, "little")
        return {output for output in range(36) if bits >> output & 1}

    @override
    def testable(self, outputs: Iterable[int], others: Iterable[bytes] = ()) -> set[int]:
        lit = set(outputs)
        for shadow in (self.shadow, *others):
            duties, enabled = shadow[DUTIES], int.from_bytes(shadow[ENABLES], "little")
            lit = {at for at in lit if duties[at] >= TESTABLE_DUTY and enabled >> at & 1}
            if (n := global_setting(shadow) + 1) < self._testable_peak:
                peaks = [n * (m + 1) for m in unpack(shadow[RANGES])]
                lit -= {
                    at for at in lit if peaks[at] < self._testable_peak and duties[at] < FULL_DUTY
                }
        return lit

    @override
    @contextmanager
    def faintly_lit(self, outputs: Collection[int]) -> Iterator[None]:
        picture = self.shadow
        enables = sum(1 << output for output in outputs).to_bytes(5, "little")
        faint = bytes([picture[0], CHIP_ID | DISPLAY_ENABLE]) + enables + bytes(9)
        duties = bytes(FULL_DUTY * (output in outputs) for output in range(36))
        # The duties change only while the currents are at their lowest.
        self.send(plan_through(self.shadow, (faint + picture[DUTIES], faint + duties)))
        yield
        self.send(plan_through(self.shadow, (faint + picture[DUTIES], picture)))

    @override
    def dark_messages(self) -> list[bytes]:
        return [bytes([Register.PWM]) + bytes(36), bytes([Register.CONTROL, 0])]

    @override
    def shut_down(self, *, for_good: bool) -> None:
        dark, asleep = self.dark_messages()
        # A reset leaves the pattern by which a scan knows the chip.
        last = bytes([Register.CONTROL, RESET]) if for_good else asleep
        self.bus.write(self.address, [dark, last])
        self.shadow = b""
        if for_good:
            self._sleep(RESET_S)
            self.bus.write(self.address, [_RESET_POINTER])
