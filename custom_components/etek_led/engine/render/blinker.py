"""The rhythm of a flash, and of outputs that are being identified."""

from dataclasses import dataclass

HALF_BLINK_S = 0.25


@dataclass(frozen=True, slots=True)
class Blinker[T]:
    """Some values that take turns, for a while. Two of them make two blinks a second."""

    began: float
    span_s: float
    turns: tuple[T, ...]
    turn_s: float = HALF_BLINK_S

    def at(self, now: float) -> tuple[T, float] | None:
        """Return whose turn it is and until when, or None once it is over."""
        ends = self.began + self.span_s
        if now >= ends:
            return None
        turn = int((now - self.began) / self.turn_s + 1e-9)
        return self.turns[turn % len(self.turns)], min(self.began + (turn + 1) * self.turn_s, ends)
