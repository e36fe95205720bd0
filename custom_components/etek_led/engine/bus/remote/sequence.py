"""One chip's transfers, each of which builds on the one before.

A frame is sent before the last one is known to have arrived, and a call that was given up may still
run. So each transfer carries the next of a run of tickets, and the device refuses it unless the one
before ran to its end. After a failure only claim() goes on, and whoever calls it knows nothing of
the chip.
"""

from collections.abc import Callable, Sequence
from functools import partial
import secrets

from ...errors import EtekError
from ..i2c import address_text
from ..transfer_log import Journal
from .pipeline import Outcome, Pipe, Transfer
from .protocol import FAILURES, LATE, NO_ANSWER, OK, Kind, encode


class Chain:
    """It is used on the bus's thread alone."""

    def __init__(self, pipe: Pipe, address: int, journal: Journal) -> None:
        self.sent = self.arrived = 0
        """The numbers of the last transfer, and of the last that is known to be on the chip."""
        self.has_news = False
        """Set when an answer comes, and cleared by whoever has dealt with it."""
        self._pipe = pipe
        self._address = address
        self._journal = journal
        self._offset = 0
        self._error: EtekError | None = pipe.confusion()

    def claim(self) -> None:
        """Start anew. No transfer from before can run after this."""
        self._offset = secrets.randbits(32)
        self._send(Kind.CLAIM, (), 0)

    def check(self) -> None:
        """Raise the error of a transfer that has failed since the claim."""
        if self._error:
            raise self._error.detached()

    def post(self, messages: Sequence[bytes]) -> None:
        """Send a frame, without waiting for it."""
        self.check()
        self.sent += 1
        encoded = encode(Kind.TRANSFER, self._address, self._offset + self.sent, messages, 0)
        then = partial(self._posted, self.sent, messages)
        self._pipe.put(Transfer(encoded, 0, is_frame=True, then=then))

    def drain(self) -> None:
        """Wait until all that was sent is on the chip."""
        self._pipe.wait_for(lambda: self._error is not None or self.arrived == self.sent)
        self.check()

    def transfer(self, messages: Sequence[bytes], count: int = 0) -> bytes:
        """Send messages, read so many bytes after the last, and wait for them."""
        self.check()
        return self._send(Kind.TRANSFER, messages, count)

    def look(self, count: int) -> bytes | None:
        """Address the chip without a data byte. Return None if it does not acknowledge."""

        def read(outcome: Outcome) -> bytes | EtekError | None:
            silent = isinstance(outcome, tuple) and outcome[0] in NO_ANSWER
            return None if silent else self._result(outcome, count)

        return self._ask(encode(Kind.LOOK, self._address, 0, (), count), count, read)

    def _send(self, kind: Kind, messages: Sequence[bytes], count: int) -> bytes:
        self.sent = number = self.sent + 1

        def read(outcome: Outcome) -> bytes | EtekError:
            if kind is Kind.CLAIM:
                self._error = None
            return self._take(number, self._result(outcome, count))

        encoded = encode(kind, self._address, self._offset + number, messages, count)
        return self._ask(encoded, count, read)

    def _ask[T](self, encoded: bytes, count: int, read: Callable[[Outcome], T | EtekError]) -> T:
        """Wait for a transfer. Its outcome is read as it comes, before those of later frames."""
        results: list[T | EtekError] = []

        def then(outcome: Outcome) -> None:
            results.append(read(outcome))

        self._pipe.put(Transfer(encoded, count, is_frame=False, then=then))
        self._pipe.wait_for(lambda: bool(results))
        if isinstance(result := results[0], EtekError):
            raise result.detached()
        return result

    def _posted(self, number: int, messages: Sequence[bytes], outcome: Outcome) -> None:
        result = self._result(outcome, 0)
        self._journal.note(messages, result if isinstance(result, bytes) else str(result))
        self._take(number, result)

    def _take(self, number: int, result: bytes | EtekError) -> bytes | EtekError:
        """Note a result. Those that follow a failure fail because of it, and get its error."""
        self.has_news = True
        if self._error is None and isinstance(result, EtekError):
            self._error = result.detached()
        if self._error is None:
            self.arrived = number
        return self._error or result

    def _result(self, outcome: Outcome, count: int) -> bytes | EtekError:
        if isinstance(outcome, EtekError):
            return outcome
        (code, data), bus = outcome, self._pipe.path
        if code in NO_ANSWER:
            return EtekError("no_answer", bus=bus, address=address_text(self._address))
        if code in FAILURES:
            return EtekError("bus_error", bus=bus, error=FAILURES[code])
        if code == LATE:
            return EtekError("bus_hung", bus=bus)
        return data if (code, len(data)) == (OK, count) else self._pipe.confusion()
