"""GPIO chips and their lines.

python-periphery drives the lines. It can only ask about a line that it has already taken, so
listing chips and naming a line's owner use two ioctls of linux/gpio.h directly.
"""

from collections import Counter
from collections.abc import Container, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
import errno
import fcntl
import os
import re
import struct

from periphery import CdevGPIO

from ..errors import EtekError
from .devices import device_error, list_devices

CONSUMER = "etek_led"

_NODE = re.compile(r"gpiochip(\d+)")
_CHIP_INFO = (0x8044B401, struct.Struct("32s32sI"))  # Name, label, lines.
_LINE_INFO = (0xC100B405, struct.Struct("32s32sI188x"))  # Name, consumer, offset.


@dataclass(frozen=True, slots=True)
class GpioChip:
    """A GPIO chip: its device file today, and the label that outlasts its number."""

    path: str
    label: str | None = None
    """The label, or None where it is not known."""
    lines: int = 0

    @property
    def name(self) -> str:
        """Return the label as Linux gives it."""
        return (self.label or "").partition("#/")[0]


def _query(path: str, query: tuple[int, struct.Struct], number: int = 0) -> tuple[str, int]:
    request, layout = query
    buffer = bytearray(layout.pack(b"", b"", number))
    descriptor = os.open(path, os.O_RDONLY)
    try:
        fcntl.ioctl(descriptor, request, buffer)
    finally:
        os.close(descriptor)
    _, text, number = layout.unpack(buffer)
    return text.partition(b"\0")[0].decode(errors="replace"), number


def list_gpio_chips() -> list[GpioChip]:
    """Return the chips. One that cannot be opened is listed without a label."""
    found = []
    for path in list_devices(_NODE):
        try:
            found.append(GpioChip(path, *_query(path, _CHIP_INFO)))
        except OSError:
            found.append(GpioChip(path))
    counts = Counter(chip.label for chip in found)
    del counts[None]
    # Only their numbers tell twins apart.
    return [replace(c, label=f"{c.label}#{c.path}") if counts[c.label] > 1 else c for c in found]


def locate_gpio_chip(wanted: GpioChip) -> GpioChip:
    """Return a typed or remembered chip as it is today, or say why it is not there."""
    present = list_gpio_chips()
    readable = [chip for chip in present if chip.label is not None]
    for chip in readable:
        if chip.label == wanted.label:
            return chip
    for chip in readable:
        # A twin may have come or gone since, and the number with it.
        names = (None, f"{chip.label}#{chip.path}", str(chip.label).removesuffix(f"#{chip.path}"))
        if chip.path == wanted.path and wanted.label in names:
            return chip
    # One that cannot be opened may be it.
    for chip in present:
        if chip.label is None and (wanted.label is not None or chip.path == wanted.path):
            try:
                _query(chip.path, _CHIP_INFO)
            except OSError as error:
                raise device_error(error, chip.path) from error
    for other in readable:
        if other.path == wanted.path:
            raise EtekError("other_gpio_chip", bus=wanted.path, was=wanted.name, now=other.name)
    raise EtekError("no_device", bus=wanted.path)


def check_line(chip: GpioChip, line: int, field: str, earlier: Container[int]) -> None:
    """Refuse a line that a chip does not have, or that is among those given before it."""
    if not 0 <= line < chip.lines:
        raise EtekError("line_range", field=field, line=line, bus=chip.path, last=chip.lines - 1)
    if line in earlier:
        raise EtekError("line_repeated", field=field, line=line)


class Lines:
    """Output lines of one chip. They are taken, high, when first used."""

    def __init__(
        self,
        chip: GpioChip,
        numbers: Sequence[int],
        open_drain: int = -1,
        fields: Sequence[str] = (),
    ) -> None:
        self.chip = chip
        self.numbers = numbers
        self._fields = fields or [""] * len(numbers)
        """The setting that each number is from."""
        self._open_drain = open_drain
        self._requested: list[CdevGPIO] = []

    def open(self) -> list[CdevGPIO]:
        """Return the lines. Each opening finds the chip anew, since numbers change."""
        if not self._requested:
            self.chip = chip = locate_gpio_chip(self.chip)
            wanted = list(zip(self.numbers, self._fields, strict=True))
            for at, (line, field) in enumerate(wanted):
                check_line(chip, line, field, self.numbers[:at])
            try:
                for line, field in wanted:
                    self._requested.append(self._request_line(line, field))
            except EtekError:
                self.close()
                raise
        return self._requested

    def _request_line(self, number: int, field: str) -> CdevGPIO:
        path = self.chip.path
        drive, bias = ("open_drain", "pull_up") if number == self._open_drain else ("default",) * 2
        try:
            return CdevGPIO(path, number, "high", drive=drive, bias=bias, label=CONSUMER)
        except OSError as error:
            # Chaining this error would keep the chip's file open through its traceback.
            failure = OSError(error.errno, error.strerror)
        if failure.errno != errno.EBUSY:
            raise device_error(failure, path)
        owner = ""
        with suppress(OSError):
            owner, _ = _query(path, _LINE_INFO, number)
        raise EtekError("line_held", field=field, line=number, bus=path, owner=owner or "kernel")

    def set_high(self) -> None:
        """Take the lines, and make sure that they are still there."""
        self._set(high=True)

    def set_low(self) -> None:
        """Pull the lines down."""
        self._set(high=False)

    def _set(self, *, high: bool) -> None:
        try:
            for line in self.open():
                line.write(value=high)
        except OSError as error:
            self.close()
            raise device_error(error, self.chip.path) from error

    def close(self) -> None:
        """Release the lines."""
        requested, self._requested = self._requested, []
        for line in requested:
            with suppress(OSError):
                line.close()
