"""ET6034A: 16 current sinks with a 7-bit level each. It cannot be read.

An output takes 30 mA at 3.3 V and 40 mA at 5 V. A level is one byte, so no order of writing can
overshoot.
"""

from collections.abc import Sequence
from enum import IntEnum
from types import MappingProxyType
from typing import override

from ..bus.i2c import I2CBus
from ..scale import Scale
from .driver import ChipSettings, Driver, Frame, Sighting
from .planner import plan


class Register(IntEnum):
    """The register map."""

    SHUTDOWN = 0x00
    GROUP_ENABLE = 0x01
    OUT0 = 0x02
    OUT8 = 0x0C


ALL_GROUPS = 0x3F
NOMINAL_MV = 1240 * 12.625  # Divided by Rext in ohms, the milliamperes at 100 %.

# Assumed: the lower of the datasheets' ratings, applied after the gain.
OUTPUT_LIMITS_MA = {"3v3": 30.0, "5v": 40.0}
# Assumed: 0Ah and 0Bh must not be written through.
LEVEL_WINDOWS = (range(Register.OUT0, 0x0A), range(Register.OUT8, 0x14))
# Assumed: a read is refused, or gives this.
BARE_READ = b"\xff"

_PERCENT = tuple(code if code <= 64 else 2 * code - 64 for code in range(128))
_CODE = bytes(percent if percent <= 64 else (percent + 64) // 2 for percent in range(256))
_AWAKE = bytes([0, ALL_GROUPS])


def _percent_ma(settings: ChipSettings) -> float:
    return NOMINAL_MV / settings.rext_ohms / 100


class ET6034A(Driver):
    """The ET6034A and ET6034AY."""

    model = "ET6034A"
    outputs = range(16)
    rgb_groups = (0, 3, 10, 13)
    straps = MappingProxyType({0x23: "GND", 0x25: "SCL", 0x26: "SDA", 0x27: "VDD"})
    rext_range_ohms = (330, 10_000)
    defaults = ChipSettings(rext_ohms=1240, led_current_ma=12.7)
    extra_settings = ("supply_voltage",)
    readable = False

    _answers_reads = False

    @classmethod
    @override
    def _peaks_ma(cls, settings: ChipSettings) -> Sequence[float]:
        return [percent * _percent_ma(settings) for percent in _PERCENT[1:]]

    @classmethod
    @override
    def _output_limit_ma(cls, settings: ChipSettings) -> float:
        return OUTPUT_LIMITS_MA[settings.supply_voltage]

    @classmethod
    @override
    def probe(cls, bus: I2CBus, address: int) -> Sighting:
        if (answer := bus.listen(address, 1)) is not None:
            return Sighting.UNIDENTIFIED if answer == BARE_READ else Sighting.STRANGER
        outcomes = {True: Sighting.LIKELY, False: Sighting.NOTHING, None: Sighting.UNTESTABLE}
        return outcomes[bus.knock(address)]

    @classmethod
    def _refuse_stranger(cls, bus: I2CBus, address: int) -> bool:
        """Tell whether a read is answered. A known stranger stays one until it leaves."""
        if (answer := bus.listen(address, 1)) is None:
            bus.strangers.discard(address)
        elif answer != BARE_READ or address in bus.strangers:
            bus.strangers.add(address)
            raise cls._wrong_identity(address)
        return answer is not None

    @classmethod
    @override
    def verify(cls, bus: I2CBus, address: int) -> None:
        bus.strangers.discard(address)  # The user has been warned, and knows better.
        if not cls._refuse_stranger(bus, address) and not bus.knock(address):
            # A register number with no data changes nothing, and fails if nothing is there.
            bus.write(address, [bytes([Register.SHUTDOWN])])

    @override
    def _make_scale(self) -> Scale:
        step_ma, full = _percent_ma(self.settings), _PERCENT[self._limits.setting + 1]
        return Scale(step_ma, tuple(_PERCENT[code] * step_ma for code in _CODE[: full + 1]))

    @override
    def connect(self) -> None:
        self._trusted = False
        self.bus.claim(self.address)
        self._answers_reads = self._refuse_stranger(self.bus, self.address)

    @override
    def refresh(self) -> bool:
        self._trusted = False
        if self._answers_reads:  # An expander with all its pins high gives itself away by now.
            self._refuse_stranger(self.bus, self.address)
        return False

    @override
    def encode(self, currents_ma: Sequence[float]) -> Frame:
        codes = bytes(self._steps(currents_ma)).translate(_CODE)
        target = _AWAKE + codes[:8] + b"\0\0" + codes[8:]
        if self._trusted:
            return plan(self.shadow, target, LEVEL_WINDOWS), target
        # Levels first: waking the chip must not show what an earlier owner left in them.
        windows = (*LEVEL_WINDOWS, range(Register.OUT0))
        return [bytes([w.start]) + target[w.start : w.stop] for w in windows], target

    @override
    def currents_ma(self) -> list[float]:
        shadow = self.shadow or bytes(LEVEL_WINDOWS[-1].stop)
        return [_PERCENT[shadow[at]] * self.scale.step_ma for w in LEVEL_WINDOWS for at in w]

    @override
    def shut_down(self, *, for_good: bool) -> None:
        dark = [bytes([window.start]) + bytes(len(window)) for window in LEVEL_WINDOWS]
        # The datasheet wants the groups disabled before the shutdown bit is set.
        off = [bytes([Register.GROUP_ENABLE, 0]), bytes([Register.SHUTDOWN, 1])]
        self.bus.write(self.address, dark + off)
        self.shadow, self._trusted = b"", False
