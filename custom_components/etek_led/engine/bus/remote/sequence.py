"""One chip's transfers, each of which builds on the one before.

A frame is sent before the last one is known to have arrived, and a call that was given up may still
run. So each transfer carries the next of a run of tickets, and the device refuses it unless the one
before ran to its end. After a failure only claim() goes on, and whoever calls it knows nothing of
the chip. Any success vouches for all before it, so a dropped answer needs only one more transfer.
"""

from collections.abc import Callable, Sequence
import secrets

from ...errors import EtekError
from ..i2c import address_text
from ..transfer_log import TransferLog
from .pipeline import ATTEMPTS, CallPipeline, Dropped, Outcome, Transfer
from .protocol import (
    FAILURES,
    LATE,
    NO_ANSWER,
    OK,
    STATUS,
    STUCK,
    DeviceStatus,
    Fallback,
    TransferType,
    encode,
)

_NO_FALLBACK = Fallback((), 1)
_MOST_DROPPED = 8  # Of a chip's last transfers, in a row. Only probes are being answered then.


class TransferSequence:
    """The numbered transfers of one remote chip. It is used on the bus's thread alone."""

    def __init__(
        self, pipeline: CallPipeline, address: int, transfer_log: TransferLog, idle_message: bytes
    ) -> None:
        self.sent = self.arrived = 0
        """The numbers of the last transfer, and of the last that the device is known to have."""
        self.has_answers = False
        """Whether an answer has come. Whoever has dealt with it clears this."""
        self._pipeline = pipeline
        self._address = address
        self._transfer_log = transfer_log
        self._idle_message = idle_message
        """A message that changes nothing on the chip."""
        self._offset = self._dropped = 0
        self._fallback: Fallback | None = None
        """The fallback that the device has, if that is known."""
        self._error: EtekError | None = pipeline.protocol_error()

    def claim(self) -> None:
        """Start the sequence anew. No transfer from before can run after this."""
        self._offset, self._fallback, self._dropped = secrets.randbits(32), None, 0
        self._send(TransferType.CLAIM, (), 0)

    def check(self) -> None:
        """Raise the error of a transfer that has failed since the claim."""
        if self._error:
            raise self._error.detached()

    def post(self, messages: Sequence[bytes]) -> None:
        """Send a frame, without waiting for it."""
        self._post(TransferType.TRANSFER, messages, is_frame=True)

    def cut(self, messages: Sequence[bytes] = ()) -> None:
        """Drop the frames that are queued on the device, and send one in their place."""
        self._post(TransferType.CUT, messages)

    def enqueue(self, messages: Sequence[bytes], device_ms: int) -> None:
        """Add a frame to the device's queue."""
        self._post(TransferType.FRAME, messages, ms=device_ms)

    def ask_status(self, on_status: Callable[[DeviceStatus], None]) -> None:
        """Ask for the status. The function is not called if that fails, or is not answered."""
        self._post(TransferType.STATUS, (), on_status=on_status)

    def set_fallback(self, fallback: Fallback | None) -> None:
        """Leave a fallback on a device that can keep one, or withdraw it."""
        fallback = fallback or _NO_FALLBACK
        if fallback != self._fallback and self._pipeline.is_timed:
            self._post(TransferType.FALLBACK, fallback.messages, ms=round(fallback.after_s * 1000))
            self._fallback = fallback

    def drain(self) -> None:
        """Wait until the device has all that was sent."""
        self._pipeline.wait_for(lambda: self._error is not None or self.arrived == self.sent)
        self.check()

    def transfer(self, messages: Sequence[bytes], count: int = 0) -> bytes:
        """Send messages, read so many bytes after the last, and wait for them.

        They are sent again if the answer is dropped, so that must do no harm.
        """
        self.check()
        return self._send(TransferType.TRANSFER, messages, count)

    def read_bare(self, count: int) -> bytes | None:
        """Address the chip without a data byte. Return None if it does not acknowledge."""
        encoded = encode(TransferType.BARE, self._address, 0, (), count)
        for _ in range(ATTEMPTS):
            outcome = self._send_and_wait(encoded, count, lambda outcome: outcome)
            code = outcome[0] if isinstance(outcome, tuple) else None
            if code in NO_ANSWER:
                return None
            # A device that was merely interrupted can look stuck once.
            if code != STUCK and outcome is not Dropped.ANSWER:
                break
        if isinstance(result := self._result(outcome, count), EtekError):
            raise result.detached()
        return result

    def _post(
        self,
        transfer_type: TransferType,
        messages: Sequence[bytes],
        *,
        ms: int | None = None,
        is_frame: bool = False,
        on_status: Callable[[DeviceStatus], None] | None = None,
    ) -> None:
        self.check()
        self.sent = number = self.sent + 1
        count = STATUS.size if on_status else 0

        def on_outcome(outcome: Outcome) -> None:
            if outcome is Dropped.ANSWER and self._confirm_later(number):
                return
            result = self._result(outcome, count)
            if messages and transfer_type is not TransferType.FALLBACK:
                logged = result if isinstance(result, bytes) else str(result)
                self._transfer_log.record(messages, logged)
            if isinstance(result := self._record_result(number, result), bytes) and on_status:
                on_status(DeviceStatus(*STATUS.unpack(result)))

        encoded = encode(transfer_type, self._address, self._offset + number, messages, 0, ms)
        self._pipeline.put(Transfer(encoded, count, is_frame, on_outcome))

    def _confirm_later(self, number: int) -> bool:
        """See that a transfer follows one whose answer was dropped, unless that keeps happening."""
        if number == self.sent and self._error is None:
            self._dropped += 1
            if self._dropped > _MOST_DROPPED:
                return False
            self._post(TransferType.TRANSFER, [self._idle_message])
        return True

    def _send(self, transfer_type: TransferType, messages: Sequence[bytes], count: int) -> bytes:
        def read(outcome: Outcome) -> bytes | EtekError | None:
            if outcome is Dropped.ANSWER and attempts_left:
                return None
            if transfer_type is TransferType.CLAIM:
                self._error = None
            return self._record_result(number, self._result(outcome, count))

        attempts_left, result = ATTEMPTS, None
        while result is None:
            attempts_left -= 1
            self.sent = number = self.sent + 1
            encoded = encode(transfer_type, self._address, self._offset + number, messages, count)
            result = self._send_and_wait(encoded, count, read)
        if isinstance(result, EtekError):
            raise result.detached()
        return result

    def _send_and_wait[T](self, encoded: bytes, count: int, read: Callable[[Outcome], T]) -> T:
        """Send a transfer and wait for it.

        Its outcome is read as it comes, before those of later frames.
        """
        results: list[T] = []

        def on_outcome(outcome: Outcome) -> None:
            results.append(read(outcome))

        self._pipeline.put(Transfer(encoded, count, is_frame=False, on_outcome=on_outcome))
        self._pipeline.wait_for(lambda: bool(results))
        return results[0]

    def _record_result(self, number: int, result: bytes | EtekError) -> bytes | EtekError:
        """Note a result. Those that follow a failure fail because of it, and get its error."""
        self.has_answers = True
        if self._error is None and isinstance(result, EtekError):
            self._error = result.detached()
        if self._error is None:
            self.arrived, self._dropped = number, 0
        return self._error or result

    def _result(self, outcome: Outcome, count: int) -> bytes | EtekError:
        if not isinstance(outcome, tuple):
            return self._pipeline.timeout_error() if outcome is Dropped.ANSWER else outcome
        (code, data), bus = outcome, self._pipeline.path
        if code in NO_ANSWER:
            return EtekError("no_answer", bus=bus, address=address_text(self._address))
        if code in FAILURES:
            return EtekError("bus_error", bus=bus, error=FAILURES[code])
        if code == LATE:
            return EtekError("bus_hung", bus=bus)
        if code == STUCK:
            return EtekError("bus_stuck", bus=bus)
        return data if (code, len(data)) == (OK, count) else self._pipeline.protocol_error()
