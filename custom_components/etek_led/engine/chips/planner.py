"""The cheapest messages that take a register file from one image to another."""

from collections.abc import Sequence
import re

# A new message costs a start, the address and a register number, so writing up to two unchanged
# registers again is cheaper than skipping them.
_RUN = re.compile(rb"[^\0]+(?:\0{1,2}[^\0]+)*")


def plan(shadow: bytes, target: bytes, windows: Sequence[range]) -> list[bytes]:
    """Return messages in rising register order. None leaves the window that it starts in."""
    changed = (int.from_bytes(shadow) ^ int.from_bytes(target)).to_bytes(len(target))
    messages = []
    for window in windows:
        end, stop = window.start, window.stop
        while run := _RUN.search(changed, end, stop):
            start, end = run.span()
            messages.append(start.to_bytes() + target[start:end])
    return messages
