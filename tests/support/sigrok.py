"""Three wires, as a logic analyser's decoder reads them."""

import subprocess


def decoded(sigrok, samples, folder):
    """Return each command's bytes as text, from samples of STB, CLK and DIO in bits 0 to 2."""
    (folder / "wave.bin").write_bytes(samples + samples[-1:])
    decoder = "spi:cs=0:clk=1:mosi=2:cpol=1:cpha=1:bitorder=lsb-first"
    source = ["-I", "binary:numchannels=3:samplerate=1000000", "-i", folder / "wave.bin"]
    output = subprocess.check_output(
        [sigrok, *source, "-P", decoder, "-A", "spi=mosi-transfer"], text=True
    )
    return [line.partition(": ")[2] for line in output.splitlines()]
