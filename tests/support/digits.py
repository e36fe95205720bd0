"""Reads a seven-segment display, as wired by default, the way that a person would."""

# The usual codes, with segment a as the lowest bit.
CODES = dict(zip("0123456789", bytes.fromhex("3f065b4f666d7d077f6f"), strict=True)) | {
    " ": 0x00,
    "-": 0x40,
    "_": 0x08,
    "°": 0x63,
    "A": 0x77,
    "C": 0x39,
    "E": 0x79,
    "F": 0x71,
    "H": 0x76,
    "L": 0x38,
    "P": 0x73,
    "n": 0x54,
    "o": 0x5C,
}
CHARS = {code: char for char, code in CODES.items()}


def reading(chip, digits=4):
    """Return the text on GR1 and up: a to f on SG1 to SG6, g on SG12, and the dot on SG13."""
    return "".join(
        CHARS.get(word & 0x3F | word >> 5 & 0x40, "?") + "." * (word >> 12 & 1)
        for word in chip.words()[:digits]
    )


def record(chip):
    """Return a list that collects each command, as hexadecimal, as the chip takes it."""
    commands, receive = [], chip.receive

    def spy(byte):
        if chip._command is None:  # noqa: SLF001
            commands.append(f"{byte:02x}")
        elif commands[-1] != "42":
            commands[-1] += f" {byte:02x}"
        receive(byte)

    chip.receive = spy
    return commands


def plain_reading(chip, digits=8):
    """Return the text on a chip that has a to g and the dot on SEG1 to SEG8."""
    words = chip.words()[:digits]
    return "".join(CHARS.get(word & 0x7F, "?") + "." * (word >> 7 & 1) for word in words)
