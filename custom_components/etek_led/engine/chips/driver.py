"""The base of the I2C chips' drivers, and their settings and limits."""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum, auto
from operator import itemgetter
from typing import ClassVar

from ..bus.i2c import I2CBus, address_text
from ..errors import EtekError
from ..scale import ROUNDING_MA, Scale


@dataclass(frozen=True)
class ChipSettings(ABC):
    """What a user can set on every chip. A chip's own class adds the rest, and what follows."""

    rext_ohms: float
    led_current_ma: float

    @abstractmethod
    def peaks_ma(self) -> Sequence[float]:
        """Return the currents that full brightness can be, rising."""

    @abstractmethod
    def output_limit_ma(self) -> float:
        """Return the most that one output is rated for."""


@dataclass(frozen=True, slots=True)
class Limits:
    """What bounds the current of one output, and what full brightness comes to."""

    asked_ma: float
    resistor_ma: float
    output_ma: float
    ground_ma: float
    full_ma: float
    setting: int
    """The position of full_ma among the driver's peaks."""
    lowered: bool
    """Whether a limit, and not just the size of a step, took the current below what was asked."""


type Frame = tuple[list[bytes], bytes]
"""Messages to send, and the registers as they are afterwards."""


class ProbeResult(Enum):
    """What a probe that sends no data byte can say of an address."""

    NOTHING = auto()
    LIKELY = auto()
    UNIDENTIFIED = auto()
    EXPANDER = auto()
    """An unidentified device that answers like an I/O expander.

    Any data byte would switch its pins.
    """
    OTHER_DEVICE = auto()
    UNTESTABLE = auto()
    """No answer, on an adapter that has no harmless way to find a write-only chip."""


class Driver(ABC):
    """The driver of one I2C chip. Outputs are counted from 0 here, whatever the pins are called."""

    model: ClassVar[str]
    manufacturer: ClassVar[str]
    outputs: ClassVar[range]
    """The OUT numbers."""
    rgb_groups: ClassVar[tuple[int, ...]]
    """The first output of each RGB LED on a typical board."""
    straps: ClassVar[Mapping[int, str]]
    """What the ADDR pin is tied to, by address."""
    rext_range_ohms: ClassVar[tuple[int, int]]
    ground_pin_ma: ClassVar[float]
    """What the peaks of all the outputs in use may sum to."""
    defaults: ClassVar[ChipSettings]
    readable: ClassVar[bool]
    has_shutdown_pin: ClassVar[bool] = False

    scale: Scale
    """The currents that frames are made of. It ends at the brightness limit."""

    def __init__(
        self,
        bus: I2CBus,
        address: int,
        settings: ChipSettings,
        mapped: Iterable[int],
        sleep: Callable[[float], None],
    ) -> None:
        self.bus = bus
        self.address = address
        self.settings = settings
        self.shadow = b""
        """The registers from 00h on, as last sent or read; empty while they are unknown."""
        self.unmapped_reserved = 0
        """How many outputs that belong to no light to keep room for, even while they are dark."""
        self._shadow_valid = False
        """Whether the chip can be taken to hold the shadow, where it cannot be asked."""
        self._sleep = sleep
        self._brightness_limit = 1.0
        self.map_outputs(mapped)

    def map_outputs(self, mapped: Iterable[int]) -> None:
        """Set which outputs belong to a light. That may change the scale, from the next frame."""
        self.mapped = frozenset(mapped)
        self._limits = self.limits(self.settings, len(self.mapped))
        self._update_scale()

    def limit_brightness(self, share: float) -> None:
        """End the scale at a share of full current, from the next frame.

        Every light is painted on the scale, so this limit applies before the budget does.
        """
        self._brightness_limit = share
        self._update_scale()

    @contextmanager
    def without_brightness_limit(self) -> Iterator[None]:
        """Lift the brightness limit for the frames that are encoded inside this block."""
        share = self._brightness_limit
        self.limit_brightness(1.0)
        try:
            yield
        finally:
            self.limit_brightness(share)

    @property
    def full_ma(self) -> float:
        """Return the current at full brightness, without a brightness limit. Any thread may ask."""
        return self._limits.full_ma

    def _update_scale(self) -> None:
        """Take the lowest peak that reaches the brightness limit, since it has the finest steps."""
        limited_ma = self.full_ma * self._brightness_limit
        self._setting = bisect_left(self.settings.peaks_ma(), limited_ma - ROUNDING_MA)
        self._whole_scale = whole = self._make_scale(self._setting)
        self._steps_of = {current: at for at, current in enumerate(whole.currents_ma)}
        self.scale = whole.up_to(limited_ma)

    @classmethod
    def limits(cls, settings: ChipSettings, mapped: int) -> Limits:
        """Work out full brightness for so many outputs in use, or refuse the settings."""
        low, high = cls.rext_range_ohms
        if not low <= settings.rext_ohms <= high:
            value = f"{settings.rext_ohms:.12g}"
            raise EtekError("rext_range", field="rext_ohms", value=value, low=low, high=high)
        peaks, asked = settings.peaks_ma(), settings.led_current_ma
        output_ma, ground_ma = settings.output_limit_ma(), cls.ground_pin_ma / max(mapped, 1)
        if not asked + ROUNDING_MA >= peaks[0]:
            lowest = -(-peaks[0] * 100 // 1) / 100  # Rounded up, so that typing it works.
            raise EtekError(
                "current_too_low", field="led_current_ma", value=f"{asked:g}", lowest=f"{lowest:g}"
            )
        allowed = min(asked, output_ma, ground_ma) + ROUNDING_MA
        setting = sum(peak <= allowed for peak in peaks) - 1
        one_higher = [*peaks, 2 * peaks[-1] - peaks[-2]][setting + 1]
        lowered = one_higher <= asked + ROUNDING_MA
        return Limits(asked, peaks[-1], output_ma, ground_ma, peaks[setting], setting, lowered)

    def send(self, frame: Frame) -> None:
        """Write a frame that leads from the shadow: in one transfer, or none if nothing changes."""
        messages, shadow = frame
        if messages:
            self.bus.post(self.address, messages)
        self.shadow, self._shadow_valid = shadow, True

    def set_shadow(self, shadow: bytes) -> None:
        """Take note of a frame that has reached the chip in another way than by send()."""
        self.shadow, self._shadow_valid = shadow, True

    def matches_shadow(self, *, briefly: bool, others: Collection[bytes] = ()) -> bool:
        """Tell whether the chip reads as the shadow, or as another that it may rightly hold.

        Frames may be sent between the reads.
        """
        return False

    def read_back(self) -> dict[int, bytes]:
        """Return what the chip holds, by first register; nothing if it cannot be read."""
        return {}

    def _steps(self, currents_ma: Sequence[float]) -> list[int]:
        """Return currents as steps of the scale, none above the peak that is in use."""
        try:
            return list(itemgetter(*currents_ma)(self._steps_of))
        except KeyError:  # The renderer's currents are on the scale already; others are rounded.
            step_ma, full = self._whole_scale.step_ma, self._whole_scale.steps
            return [min(round(current / step_ma), full) for current in currents_ma]

    @classmethod
    def _wrong_identity(cls, address: int) -> EtekError:
        return EtekError("wrong_identity", address=address_text(address), model=cls.model)

    @classmethod
    @abstractmethod
    def probe(cls, bus: I2CBus, address: int) -> ProbeResult:
        """Find out what is at an address, without sending a data byte."""

    @classmethod
    @abstractmethod
    def verify(cls, bus: I2CBus, address: int) -> None:
        """Check, as far as the chip allows, that it is there. This may send a data byte."""

    @abstractmethod
    def _make_scale(self, setting: int) -> Scale:
        """Return the currents that an output can take, up to the peak at a position."""

    @abstractmethod
    def connect(self) -> None:
        """Take the chip over as it is, without changing what a running one shows."""

    @abstractmethod
    def refresh(self) -> bool:
        """Make the next frame rewrite whatever the chip lost.

        Tell whether it is known to have lost any.
        """

    @abstractmethod
    def encode(self, currents_ma: Sequence[float], after: Frame | None = None) -> Frame:
        """Return the way to these currents from the shadow or an unsent frame, without any I/O."""

    @abstractmethod
    def encode_over(self, currents_ma: Sequence[float], shadows: Collection[bytes]) -> Frame:
        """Return a way to these currents that is safe from each of some shadows."""

    @abstractmethod
    def currents_ma(self) -> list[float]:
        """Return what the shadow registers make each output sink. Any thread may ask."""

    @abstractmethod
    def dark_messages(self) -> list[bytes]:
        """Return what shut_down() sends to a chip that stays ours. It is safe from any state."""

    @abstractmethod
    def shut_down(self, *, for_good: bool) -> None:
        """Darken the chip, and put it in the state that draws the least."""
