"""Reads the I2C transfers in a relay's calls, which tell where each frame begins and ends."""

from tests.support.firmware import FALLBACK, i2c_package

_PARSER = i2c_package(None)


def _transfers(call):
    if not (call.action.startswith("etek_i2c") and call.request):
        return []
    return _PARSER.parse(call.request, "timed" in call.action)


def frames_of(calls, address):
    """Return the messages of each transfer that writes to a chip, now or later."""
    return {
        tuple(messages)
        for call in calls
        for _, to, _, messages, count, _ in _transfers(call)
        if to == address and messages and not count
    }


def sets_duty(call):
    """Tell whether a call changes an ET6038's PWM, unlike a poll or a fallback."""
    return any(
        message[0] <= 0x33 and message[0] + len(message) - 2 >= 0x10
        for kind, _, _, messages, count, _ in _transfers(call)
        if kind != FALLBACK and not count
        for message in messages
    )


def fallback_span_s(calls, address):
    """Return the span of the last fallback that was left for a chip, or 0 if there is none."""
    spans_ms = [
        ms if messages else 0
        for call in calls
        for kind, to, _, messages, _, ms in _transfers(call)
        if (kind, to) == (FALLBACK, address)
    ]
    return spans_ms[-1] / 1000 if spans_ms else 0
