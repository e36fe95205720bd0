"""A chip's last transfers, for diagnostics."""

from collections import deque
from collections.abc import Sequence
import time

LENGTH = 40


class TransferLog:
    """The last transfers of one chip. It is written on the bus's thread, and read on any."""

    def __init__(self) -> None:
        self._entries: deque[tuple[float, Sequence[bytes], bytes | str]] = deque(maxlen=LENGTH)

    def record(self, sent: Sequence[bytes], outcome: bytes | str = b"") -> None:
        """Record the messages sent, and the bytes received or the error."""
        self._entries.append((time.monotonic(), sent, outcome))

    def describe(self) -> list[dict[str, object]]:
        """Return the transfers, oldest first."""
        entries, now = self._entries.copy(), time.monotonic()
        return [
            {"seconds_ago": round(now - then, 3), "sent": [message.hex(" ") for message in sent]}
            | ({"error": outcome} if isinstance(outcome, str) else {"received": outcome.hex(" ")})
            for then, sent, outcome in entries
        ]
