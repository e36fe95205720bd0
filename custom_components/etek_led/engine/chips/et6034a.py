"""ET6034A and TM1929: 16 or 18 current sinks with a 7-bit level each. Neither can be read.

A level is one byte, so no order of writing can overshoot.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from enum import IntEnum
from types import MappingProxyType
from typing import ClassVar, override

from ..bus.i2c import I2CBus
from ..scale import Scale
from .driver import ChipSettings, Driver, Frame, ProbeResult
from .makers import ETEK, TITAN
from .planner import plan


class Register(IntEnum):
    """The register map."""

    SHUTDOWN = 0x00
    GROUP_ENABLE = 0x01
    OUT0 = 0x02


ALL_GROUPS = 0x3F
# Divided by Rext in ohms, the milliamperes at 100 %. Assumed: the TM1929's too, as is _PERCENT.
NOMINAL_MV = 1240 * 12.625
# Assumed: the lower of the ET6034A's datasheets' ratings, applied after the gain.
OUTPUT_LIMITS_MA = {"3v3": 30.0, "5v": 40.0}
# Assumed: a read is refused, or gives this.
BARE_READ = b"\xff"

_PERCENT = tuple(code if code <= 64 else 2 * code - 64 for code in range(128))
_CODE = bytes(percent if percent <= 64 else (percent + 64) // 2 for percent in range(256))
_AWAKE = bytes([0, ALL_GROUPS])


@dataclass(frozen=True)
class _Settings(ChipSettings):
    """The settings that both chips have, and the currents that follow from them."""

    def percent_ma(self) -> float:
        return NOMINAL_MV / self.rext_ohms / 100

    @override
    def peaks_ma(self) -> Sequence[float]:
        return [percent * self.percent_ma() for percent in _PERCENT[1:]]


@dataclass(frozen=True)
class ET6034ASettings(_Settings):
    """The ET6034A's settings. An output's rating depends on the supply."""

    supply_voltage: str = "3v3"

    @override
    def output_limit_ma(self) -> float:
        return OUTPUT_LIMITS_MA[self.supply_voltage]


@dataclass(frozen=True)
class TM1929Settings(_Settings):
    """The TM1929's settings, which are only the resistor and the limit."""

    @override
    def output_limit_ma(self) -> float:
        return 40.0


class _Family(Driver):
    """The driver that the two chips share. The bus cannot tell them apart."""

    straps = MappingProxyType({0x23: "GND", 0x25: "SCL", 0x26: "SDA", 0x27: "VDD"})
    rext_range_ohms = (330, 10_000)
    ground_pin_ma = 900.0  # No rating is given. All the outputs together stay below this.
    readable = False
    level_windows: ClassVar[tuple[range, ...]]
    """The outputs' registers, in runs that may each be written as one message."""

    settings: _Settings
    _answers_reads = False

    @classmethod
    @override
    def probe(cls, bus: I2CBus, address: int) -> ProbeResult:
        if (answer := bus.read_bare(address, 1)) is not None:
            return ProbeResult.UNIDENTIFIED if answer == BARE_READ else ProbeResult.OTHER_DEVICE
        outcomes = {
            True: ProbeResult.LIKELY,
            False: ProbeResult.NOTHING,
            None: ProbeResult.UNTESTABLE,
        }
        return outcomes[bus.quick_write(address)]

    @classmethod
    def _refuse_other_device(cls, bus: I2CBus, address: int) -> bool:
        """Raise if another device has the address, and else tell whether a read is answered.

        A device that is known to be another stays so until it leaves.
        """
        if (answer := bus.read_bare(address, 1)) is None:
            bus.other_devices.discard(address)
        elif answer != BARE_READ or address in bus.other_devices:
            bus.other_devices.add(address)
            raise cls._wrong_identity(address)
        return answer is not None

    @classmethod
    @override
    def verify(cls, bus: I2CBus, address: int) -> None:
        bus.other_devices.discard(address)  # The user has been warned, and knows better.
        if not cls._refuse_other_device(bus, address) and not bus.quick_write(address):
            # A register number with no data changes nothing, and fails if nothing is there.
            bus.write(address, [bytes([Register.SHUTDOWN])])

    @override
    def _make_scale(self, setting: int) -> Scale:
        step_ma, full = self.settings.percent_ma(), _PERCENT[setting + 1]
        return Scale(step_ma, tuple(_PERCENT[code] * step_ma for code in _CODE[: full + 1]))

    @override
    def connect(self) -> None:
        self._shadow_valid = False
        self.bus.claim(self.address)
        self._answers_reads = self._refuse_other_device(self.bus, self.address)

    @override
    def refresh(self) -> bool:
        self._shadow_valid = False
        if self._answers_reads:  # An expander with all its pins high gives itself away by now.
            self._refuse_other_device(self.bus, self.address)
        return False

    def _registers(self, currents_ma: Sequence[float]) -> bytes:
        codes = bytes(self._steps(currents_ma)).translate(_CODE)
        target = _AWAKE
        for window in self.level_windows:
            target = target.ljust(window.start, b"\0") + codes[: len(window)]
            codes = codes[len(window) :]
        return target

    @override
    def encode(self, currents_ma: Sequence[float], after: Frame | None = None) -> Frame:
        if not (after or self._shadow_valid):
            return self.encode_over(currents_ma, ())
        target = self._registers(currents_ma)
        return plan(after[1] if after else self.shadow, target, self.level_windows), target

    @override
    def encode_over(self, currents_ma: Sequence[float], shadows: Collection[bytes]) -> Frame:
        target = self._registers(currents_ma)
        # Levels first: waking the chip must not show what an earlier owner left in them.
        windows = (*self.level_windows, range(Register.OUT0))
        return [bytes([w.start]) + target[w.start : w.stop] for w in windows], target

    @override
    def currents_ma(self) -> list[float]:
        shadow = self.shadow or bytes(self.level_windows[-1].stop)
        return [_PERCENT[shadow[at]] * self.scale.step_ma for w in self.level_windows for at in w]

    @override
    def dark_messages(self) -> list[bytes]:
        dark = [bytes([window.start]) + bytes(len(window)) for window in self.level_windows]
        # The datasheet wants the groups disabled before the shutdown bit is set.
        return [*dark, bytes([Register.GROUP_ENABLE, 0]), bytes([Register.SHUTDOWN, 1])]

    @override
    def shut_down(self, *, for_good: bool) -> None:
        self.bus.write(self.address, self.dark_messages())
        self.shadow, self._shadow_valid = b"", False


class ET6034A(_Family):
    """The driver of the ET6034A and ET6034AY."""

    model, manufacturer = "ET6034A", ETEK
    outputs = range(16)
    rgb_groups = (0, 3, 10, 13)
    defaults = ET6034ASettings(rext_ohms=1240, led_current_ma=12.7)
    # Assumed: 0Ah and 0Bh must not be written through.
    level_windows = (range(Register.OUT0, 0x0A), range(0x0C, 0x14))


class TM1929(_Family):
    """The driver of the TM1929.

    It has two more outputs where the ET6034A's registers have a gap.
    """

    model, manufacturer = "TM1929", TITAN
    outputs = range(18)
    rgb_groups = tuple(range(0, 18, 3))
    defaults = TM1929Settings(rext_ohms=1240, led_current_ma=12.7)
    level_windows = (range(Register.OUT0, 0x14),)
