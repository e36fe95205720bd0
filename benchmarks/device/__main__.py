"""Print the figures of docs/performance.md that are measured on real firmware."""

import argparse
from contextlib import closing
import gc
import sys

from e2e.device.bench import PACKAGES
from e2e.device.release import RELEASED_PACKAGES

from .commands import commands
from .effects import joined, smoothness
from .losses import dropped_answers, lost_link
from .rig import program_of, running
from .table import Table

EVERYTHING = [smoothness, commands, joined, lost_link, dropped_answers]
TITLES = {PACKAGES: "the present packages", RELEASED_PACKAGES: "the packages of 0.2.0"}

parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
parser.add_argument("parts", nargs="+", choices=["device", "device_0.2.0"])
chosen = parser.parse_args().parts
plan = {PACKAGES: EVERYTHING} if "device" in chosen else {}
plan[RELEASED_PACKAGES] = EVERYTHING if "device_0.2.0" in chosen else [dropped_answers]
programs = {packages: program_of(packages) for packages in plan}

# The relay and the chips are threads of this process, and would wait for Python's lock.
sys.setswitchinterval(0.0005)
gc.disable()
for packages, measures in plan.items():
    title = f"Real firmware with {TITLES[packages]}"
    with running(programs[packages]) as rig, closing(Table(title)) as table:
        for measure in measures:
            measure(rig, table)
