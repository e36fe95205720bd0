"""Holds each module to its floor of coverage, from coverage's JSON report on standard input."""

import json
import re
import sys

FLOWS = re.compile(r"/(config_flow\.py|repairs\.py|flows/|mapping/)")

short = [
    f"{path} has {percent:.1f} % coverage, and needs {floor} %"
    for path, report in json.load(sys.stdin)["files"].items()
    if (percent := report["summary"]["percent_covered"])
    < (floor := 100 if FLOWS.search(path) else 95)
]
sys.exit("\n".join(short) or None)
