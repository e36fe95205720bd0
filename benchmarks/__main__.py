"""Print the figures of docs/performance.md, and redraw its plot."""

import argparse
import asyncio
import logging

import custom_components.etek_led  # noqa: F401  # Before the harness's package of that name.

from . import cost, curves, keys, lights, machine, members, remote
from .rig import row

MODULES = (machine, cost, curves, lights, members, keys, remote)
PARTS = {part.__name__: part for module in MODULES for part in module.PARTS}

parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
parser.add_argument("parts", nargs="*", choices=PARTS, help="default: all")
chosen = parser.parse_args().parts or PARTS
logging.getLogger("homeassistant").setLevel(logging.ERROR)
row("Work, at 100 kHz unless said", "Measured", "Target, or the wire's floor", "Baseline")
row("---", "---", "---", "---")
for name in chosen:
    asyncio.run(PARTS[name]())
