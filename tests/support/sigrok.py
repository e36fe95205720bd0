"""Decodes a display's three wires with sigrok, a logic analyser's software."""

import subprocess

from .gpio_dev import LINES
from .tools import needs


def decoded(sigrok, samples, folder):
    """Return each command's bytes as text, from samples of STB, CLK and DIO in bits 0 to 2."""
    (folder / "wave.bin").write_bytes(samples + samples[-1:])
    decoder = "spi:cs=0:clk=1:mosi=2:cpol=1:cpha=1:bitorder=lsb-first"
    source = ["-I", "binary:numchannels=3:samplerate=1000000", "-i", folder / "wave.bin"]
    output = subprocess.check_output(
        [sigrok, *source, "-P", decoder, "-A", "spi=mosi-transfer"], text=True
    )
    return [line.partition(": ")[2] for line in output.splitlines()]


async def commands_to_show(text, user, gpio, folder, **values):
    """Add a display on GPIO lines and write a text, and return all that sigrok saw of it."""
    sigrok, samples = needs("sigrok-cli"), bytearray([0b111])
    gpio.on_change = lambda: samples.append(
        sum(gpio.level(line) << at for at, line in enumerate(LINES.values()))
    )
    await user.add_display("gpio", **LINES, **values)
    await user.write(text)
    return decoded(sigrok, samples, folder)
