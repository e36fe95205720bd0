"""Print the figures of docs/performance.md, and redraw its plot."""

import argparse
import asyncio
import logging

import custom_components.etek_led  # noqa: F401  # Before the harness's package of that name.

from . import cost, curves, keys, lights, machine, members, remote
from .rig import row

MODULES = (machine, cost, curves, lights, members, keys, remote)
PARTS = {part.__name__: part for module in MODULES for part in module.PARTS}

# scripts/benchmark hands these to the folder device/.
ON_FIRMWARE = """The part "device" measures real ESPHome firmware, and is among the default ones.
"device_0.2.0" is not: it measures the same with the packages of that release."""

parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__, epilog=ON_FIRMWARE)
parser.add_argument("parts", nargs="*", choices=PARTS, help="default: all")
chosen = parser.parse_args().parts or PARTS
logging.getLogger("homeassistant").setLevel(logging.ERROR)
row("Work, at 100 kHz unless said", "Measured", "Target, or the wire's floor", "Baseline")
row("---", "---", "---", "---")
for name in chosen:
    asyncio.run(PARTS[name]())
