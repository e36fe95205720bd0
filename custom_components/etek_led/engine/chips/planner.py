"""The cheapest messages that take a register file from one image to another."""

from collections.abc import Sequence

# A new message costs a start, the address and a register number, so writing up to two unchanged
# registers again is cheaper than skipping them.
_SAME, _GAP = b"\0", b"\0\0\0"


def plan(shadow: bytes, target: bytes, windows: Sequence[range]) -> list[bytes]:
    """Return messages in rising register order. None leaves the window that it starts in."""
    changed = (int.from_bytes(shadow) ^ int.from_bytes(target)).to_bytes(len(target))
    messages = []
    for window in windows:
        rest = changed[window.start : window.stop]
        while rest := rest.lstrip(_SAME):
            start = window.stop - len(rest)
            run, _, rest = rest.partition(_GAP)
            messages.append(start.to_bytes() + target[start : start + len(run.rstrip(_SAME))])
    return messages
