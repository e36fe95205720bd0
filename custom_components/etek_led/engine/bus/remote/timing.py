"""What a device's statuses tell of its clock, of the way there, and of its bus's speed."""

from collections import deque
from statistics import median_low

from ...clock import NEVER
from .protocol import DeviceStatus

_WRAP = 2**32
_DRIFT = 100e-6  # How far the rates of two crystals may differ.
_MOST_ONE_WAY_S, _SAMPLE_GAP_S = 0.25, 0.05
_SURE_TRIP_S, _SURE_SAMPLES = 0.2, 3
_SPEED_BYTES = 2000  # The bus's speed is the mean over about so many bytes.


class DeviceTiming:
    """The timing of one device. It is used on the bus's thread alone.

    The device reads its clock between the start of a call and its answer, so each status bounds the
    offset between the two clocks from both sides. The quickest calls give the closest bounds.
    """

    def __init__(self) -> None:
        self.one_way_s = 0.0
        """How long a call usually takes to reach the device."""
        self._low, self._high = -NEVER, NEVER
        """The bounds of our time at which the device's clock was 0."""
        self._last: tuple[DeviceStatus, float] | None = None
        self._one_ways_s = deque[float](maxlen=15)
        self._sampled_at = -NEVER
        self._samples = 0
        """How many calls have told of the present clock."""
        self._busy_s = self._bytes = 0.0

    @property
    def byte_s(self) -> float:
        """Return how long the bus takes for a byte."""
        return self._busy_s / self._bytes if self._bytes else 0

    @property
    def clock_error_s(self) -> float | None:
        """Return how far device_ms() may be out, once there is a status."""
        return (self._high - self._low) / 2 if self._last else None

    @property
    def is_settled(self) -> bool:
        """Tell whether the clock is known well enough. One stalled status says little of it."""
        return self._high - self._low < _SURE_TRIP_S or self._samples >= _SURE_SAMPLES

    def device_ms(self, time: float) -> int:
        """Return what the device's clock shows at one of our times. This needs a status."""
        return round((time - (self._low + self._high) / 2) * 1000)

    def add(self, status: DeviceStatus, sent_at: float, now: float) -> None:
        """Learn from a status. A clock that has wrapped round or restarted is learned anew."""
        clock_s = status.clock_ms / 1000
        low, high = sent_at - clock_s - 0.001, now - clock_s
        if self._last:
            last, last_at = self._last
            drift_s = (now - last_at) * _DRIFT
            closer = (max(low, self._low - drift_s), min(high, self._high + drift_s))
            if closer[0] <= closer[1] and status.moved_bytes >= last.moved_bytes:
                low, high = closer
                self._add_traffic(last, status)
            else:
                self._samples = 0
        self._low, self._high, self._last = low, high, (status, now)
        # One call has a status for each chip. Counted one by one, a stall's would be the usual.
        if sent_at >= self._sampled_at + _SAMPLE_GAP_S:
            self._sampled_at, self._samples = sent_at, self._samples + 1
            self._one_ways_s.append(clock_s + (low + high) / 2 - sent_at)
            self.one_way_s = min(max(median_low(self._one_ways_s), 0), _MOST_ONE_WAY_S)

    def _add_traffic(self, last: DeviceStatus, status: DeviceStatus) -> None:
        moved = status.moved_bytes - last.moved_bytes
        kept = max(1 - moved / _SPEED_BYTES, 0)
        self._bytes = self._bytes * kept + moved
        self._busy_s = self._busy_s * kept + (status.busy_us - last.busy_us) % _WRAP / 1e6
