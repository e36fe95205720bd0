"""The ET6220's relatives, as their datasheets and the boards' pinouts have them."""

from typing import NamedTuple


class Sheet(NamedTuple):
    """What one datasheet says."""

    maker: str
    masks: tuple
    """The segments of each mode, as bits of a grid's word."""
    ram: int
    key_bytes: int
    keys: tuple
    """Each key's bit in a reading: along KS1 and up for K1, then for K2, then for K3."""


_TM1618 = Sheet("Titan", (0x381F, 0x181F, 0x081F, 0x001F), 14, 3, (1, 4, 9, 12, 17))
_K1, _K2 = (0, 3, 8, 11, 16, 19, 24, 27, 32, 35), (1, 4, 9, 12, 17, 20, 25, 28, 33, 36)
_TM1628 = Sheet("Titan", (0x3BFF, 0x1BFF, 0x0BFF, 0x03FF), 14, 5, _K1 + _K2)
QYF_BITS = (2, 6, 10, 14, 18, 22, 26, 30, 1, 5, 9, 13, 17, 21, 25, 29)
LED_AND_KEY_BITS = (0, 8, 16, 24, 4, 12, 20, 28)

SHEETS = {
    "TM1618": _TM1618,
    "AiP1618": _TM1618._replace(maker="i-Core"),
    "TM1620": Sheet("Titan", (0x30FF, 0x10FF, 0x00FF), 12, 0, ()),
    "TM1620B": Sheet("Titan", (0x383F, 0x183F, 0x083F, 0x003F), 14, 3, (1, 4, 9, 12, 17, 20)),
    "TM1628": _TM1628,
    "TM1668": _TM1628,
    "AiP1628": _TM1628._replace(maker="i-Core"),
    "FD628": _TM1628._replace(maker="Fuda Hisi"),
    "PT6964": _TM1628._replace(maker="Princeton"),
    "TM1638": Sheet("Titan", (0x03FF,), 16, 4, (*QYF_BITS, 0, 4, 8, 12, 16, 20, 24, 28)),
}


def hold(chip, bit):
    """Make a chip's readings have just one bit set, whatever its model thinks of keys."""

    def answer():
        own = type(chip).answer(chip)
        return own and (1 << bit).to_bytes(len(own), "little")

    chip.answer = answer


def heard(hass, event_type="press_start"):
    """Return the keys whose last event is of a type."""
    states = hass.states.async_all("event")
    return [s.entity_id for s in states if s.attributes.get("event_type") == event_type]
