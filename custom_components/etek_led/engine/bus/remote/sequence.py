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
from ..transfer_log import TransferLog
from .pipeline import CallPipeline, Outcome, Transfer
from .protocol import FAILURES, LATE, NO_ANSWER, OK, TransferType, encode


class TransferSequence:
    """The numbered transfers of one remote chip. It is used on the bus's thread alone."""

    def __init__(self, pipeline: CallPipeline, address: int, transfer_log: TransferLog) -> None:
        self.sent = self.arrived = 0
        """The numbers of the last transfer, and of the last that is known to be on the chip."""
        self.has_answers = False
        """Whether an answer has come. Whoever has dealt with it clears this."""
        self._pipeline = pipeline
        self._address = address
        self._journal = transfer_log
        self._offset = 0
        self._error: EtekError | None = pipeline.protocol_error()

    def claim(self) -> None:
        """Start the sequence anew. No transfer from before can run after this."""
        self._offset = secrets.randbits(32)
        self._send(TransferType.CLAIM, (), 0)

    def check(self) -> None:
        """Raise the error of a transfer that has failed since the claim."""
        if self._error:
            raise self._error.detached()

    def post(self, messages: Sequence[bytes]) -> None:
        """Send a frame, without waiting for it."""
        self.check()
        self.sent += 1
        encoded = encode(
            TransferType.TRANSFER, self._address, self._offset + self.sent, messages, 0
        )
        on_outcome = partial(self._on_frame_outcome, self.sent, messages)
        self._pipeline.put(Transfer(encoded, 0, is_frame=True, on_outcome=on_outcome))

    def drain(self) -> None:
        """Wait until all that was sent is on the chip."""
        self._pipeline.wait_for(lambda: self._error is not None or self.arrived == self.sent)
        self.check()

    def transfer(self, messages: Sequence[bytes], count: int = 0) -> bytes:
        """Send messages, read so many bytes after the last, and wait for them."""
        self.check()
        return self._send(TransferType.TRANSFER, messages, count)

    def read_bare(self, count: int) -> bytes | None:
        """Address the chip without a data byte. Return None if it does not acknowledge."""

        def read(outcome: Outcome) -> bytes | EtekError | None:
            silent = isinstance(outcome, tuple) and outcome[0] in NO_ANSWER
            return None if silent else self._result(outcome, count)

        return self._send_and_wait(
            encode(TransferType.BARE, self._address, 0, (), count), count, read
        )

    def _send(self, transfer_type: TransferType, messages: Sequence[bytes], count: int) -> bytes:
        self.sent = number = self.sent + 1

        def read(outcome: Outcome) -> bytes | EtekError:
            if transfer_type is TransferType.CLAIM:
                self._error = None
            return self._record_result(number, self._result(outcome, count))

        encoded = encode(transfer_type, self._address, self._offset + number, messages, count)
        return self._send_and_wait(encoded, count, read)

    def _send_and_wait[T](
        self, encoded: bytes, count: int, read: Callable[[Outcome], T | EtekError]
    ) -> T:
        """Send a transfer and wait for it.

        Its outcome is read as it comes, before those of later frames.
        """
        results: list[T | EtekError] = []

        def on_outcome(outcome: Outcome) -> None:
            results.append(read(outcome))

        self._pipeline.put(Transfer(encoded, count, is_frame=False, on_outcome=on_outcome))
        self._pipeline.wait_for(lambda: bool(results))
        if isinstance(result := results[0], EtekError):
            raise result.detached()
        return result

    def _on_frame_outcome(self, number: int, messages: Sequence[bytes], outcome: Outcome) -> None:
        result = self._result(outcome, 0)
        self._journal.record(messages, result if isinstance(result, bytes) else str(result))
        self._record_result(number, result)

    def _record_result(self, number: int, result: bytes | EtekError) -> bytes | EtekError:
        """Note a result. Those that follow a failure fail because of it, and get its error."""
        self.has_answers = True
        if self._error is None and isinstance(result, EtekError):
            self._error = result.detached()
        if self._error is None:
            self.arrived = number
        return self._error or result

    def _result(self, outcome: Outcome, count: int) -> bytes | EtekError:
        if isinstance(outcome, EtekError):
            return outcome
        (code, data), bus = outcome, self._pipeline.path
        if code in NO_ANSWER:
            return EtekError("no_answer", bus=bus, address=address_text(self._address))
        if code in FAILURES:
            return EtekError("bus_error", bus=bus, error=FAILURES[code])
        if code == LATE:
            return EtekError("bus_hung", bus=bus)
        return data if (code, len(data)) == (OK, count) else self._pipeline.protocol_error()
