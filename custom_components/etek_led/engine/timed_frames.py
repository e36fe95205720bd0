"""Sends a chip's frames ahead with their times, to a device that plays them.

A frame holds only what has changed, and nobody knows which the chip will have reached when a
command arrives. So every frame is remembered until a status shows that the chip is past it, and the
command's frame is planned to be safe from each. It cuts the queue, and runs at once.

If the device's queue runs empty, the chip keeps its last whole frame. The next one leads from that,
and is made for the time at which it will arrive.
"""

from collections import deque
from collections.abc import Callable, Sequence
from itertools import islice
from typing import override

from .bus.remote.i2c import RemoteI2C
from .bus.remote.protocol import QUEUED_HEAD_BYTES, DeviceStatus, size_of
from .chips.driver import Driver, Frame
from .clock import FRAME_S, NEVER
from .frame_queue import FrameQueue, QueuedFrame, Render

KEEP_ALIVE_S = 5.5
"""The longest time between two statuses, which keep the clocks together and a fallback waiting.

Each poll has one, so this is just over the usual time between polls.
"""
_CONFIRM_S = 0.1  # How often to ask whether the last frames have been played.


class TimedFrameQueue(FrameQueue):
    """The next frames of a chip on another device, for as long as its claim lasts.

    Each frame here is in the device's queue too. The driver's shadow follows them by the clock.
    """

    def __init__(
        self,
        driver: Driver,
        bus: RemoteI2C,
        render: Render,
        rewind: Callable[[float], None],
        on_frame: Callable[[], None],
    ) -> None:
        super().__init__(driver, render, rewind)
        self.queued_bytes = 0
        """How much of the device's queue the frames take."""
        self.frame_bytes = 0
        """How many bytes the newest frame puts on the bus."""
        self.needs_batch = False
        """Whether the next batch cannot wait, since a frame has just gone with none behind it."""
        self._sequence, self._timing = bus.sequence(driver.address), bus.timing
        self._clock = bus.pipeline.clock
        self._on_frame = on_frame
        self._possible = deque[bytes]()
        self._enqueued = 0
        self._made_at, self._next_due = -NEVER, NEVER
        self._last_frame_at = self._asked_at = -NEVER
        self._has_status = self._must_rewrite = False

    @property
    @override
    def possible_shadows(self) -> Sequence[bytes]:
        return tuple(self._possible)

    @override
    def held_shadows(self) -> Sequence[bytes]:
        return tuple(islice(self._possible, max(len(self._possible) - len(self.frames), 1)))

    @override
    def drop(self, now: float) -> None:
        self.frames.clear()
        self.queued_bytes, self._next_due = 0, NEVER
        self._rewind(now)

    @override
    def prepare(self, now: float) -> None:
        """Do nothing: a frame is made as it is sent."""

    @override
    def send_next(self, now: float) -> float:
        """Send the present frame, unless the device has its frames. No later call is ever due."""
        self.advance(now)
        if self.frames:
            return NEVER
        self._rewind(now)
        self._on_frame()  # Until the cut arrives, the chip goes on with the dropped frames.
        over = self.possible_shadows or ([self._driver.shadow] if self._must_rewrite else ())
        self._make_next(now + self._timing.one_way_s, None, over)
        messages, shadow = frame = self.frames.pop().frame
        if over:
            self._sequence.cut(messages)
            self._driver.set_shadow(shadow)
            self._possible.clear()
        else:
            self._driver.send(frame)
        self.needs_batch, self._must_rewrite = self._next_due != NEVER, False
        if not self._has_status:
            self.ask_status()
        return NEVER

    @override
    def refresh(self, now: float) -> bool:
        if self.frames and not self._driver.readable:
            # This happens at every poll. A cut would empty the queue each time.
            self._must_rewrite, self._next_due = True, self._made_at
            return self._driver.refresh()
        if self._possible and self._driver.readable:
            self._sequence.cut()
            self._possible.clear()
        return super().refresh(now)

    def _make_next(self, at: float, after: Frame | None, over: Sequence[bytes]) -> QueuedFrame:
        queued = self._make(at, after, over)
        self._made_at, self._next_due = at, queued.next_due
        self.frame_bytes = size_of(queued.frame[0])
        return queued

    @property
    def _knows_clock(self) -> bool:
        return self._has_status and self._timing.is_settled

    def is_moving(self, now: float) -> bool:
        """Tell whether a frame follows at once."""
        return (self.frames[0].at if self.frames else self._next_due) <= now + FRAME_S

    def advance(self, now: float) -> None:
        """Let the shadow follow the frames whose time has come."""
        while self.frames and self.frames[0].at <= now:
            messages, shadow = self.frames.popleft().frame
            self.queued_bytes -= QUEUED_HEAD_BYTES + size_of(messages)
            self._driver.set_shadow(shadow)
            self._on_frame()
        if not self.frames and len(self._possible) == 1:
            # The chip has come to rest, perhaps on a frame that was dropped here before its time.
            self._driver.set_shadow(self._possible.pop())
            self._on_frame()

    def next_frame_at(self, now: float, step_s: float) -> float:
        """Return the time of the next frame to make. None is made that would arrive too late."""
        if not self._knows_clock:
            return NEVER
        at = self._made_at + step_s
        if step_s == FRAME_S:  # All chips' frames fall together, so that the device wakes once.
            at = round(at / FRAME_S) * FRAME_S
        return max(at, self._next_due, now + self._timing.one_way_s)

    def send_ahead(self, at: float) -> None:
        """Make the frame for a moment, and add it to the device's queue."""
        after = self.frames[-1].frame if self.frames else None
        base = after[1] if after else self._driver.shadow
        messages, shadow = self._make_next(at, after, [base] if self._must_rewrite else ()).frame
        self._must_rewrite = False
        if not messages:
            self.frames.pop()
            return
        self._possible += (shadow,) if self._possible else (base, shadow)
        self._enqueued, self._last_frame_at = self._enqueued + 1, at
        self.queued_bytes += QUEUED_HEAD_BYTES + self.frame_bytes
        self._sequence.enqueue(messages, self._timing.device_ms(at))

    @property
    def status_due(self) -> float:
        """Return when to ask for a status. It also tells of a queued frame that has failed."""
        if self._sequence.arrived != self._sequence.sent:
            return NEVER
        if not self._knows_clock:
            return -NEVER
        due = self._asked_at + KEEP_ALIVE_S
        if self._possible and not self.frames:
            return min(due, max(self._asked_at + _CONFIRM_S, self._last_frame_at + FRAME_S))
        return due

    def ask_status(self) -> None:
        """Ask the device for its clock, and for how far the chip has come."""
        self._asked_at = sent_at = self._clock.now()
        enqueued = self._enqueued

        def on_status(status: DeviceStatus) -> None:
            self._timing.add(status, sent_at, self._clock.now())
            self._has_status = True
            while len(self._possible) > 1 + status.queued_frames + self._enqueued - enqueued:
                self._possible.popleft()

        self._sequence.ask_status(on_status)
