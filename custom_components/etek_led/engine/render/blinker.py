"""The rhythm of a flash, and of an output that is being identified."""

from dataclasses import dataclass

HALF_BLINK_S = 0.25


@dataclass(frozen=True, slots=True)
class Blinker:
    """Two blinks a second, for a while."""

    began: float
    span_s: float
    starts_lit: bool

    def at(self, now: float) -> tuple[bool, float] | None:
        """Return whether it is lit and until when, or None once it is over."""
        ends = self.began + self.span_s
        if now >= ends:
            return None
        half = int((now - self.began) / HALF_BLINK_S + 1e-9)
        return (half % 2 == 0) == self.starts_lit, min(self.began + (half + 1) * HALF_BLINK_S, ends)
