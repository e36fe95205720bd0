"""The repository's own files."""

from pathlib import Path
import re

import yaml

ROOT = Path(__file__).parents[2]


def examples_in(page):
    """Return the YAML blocks of a page of the manual, parsed."""
    return [yaml.safe_load(block) for block in re.findall(r"```yaml\n(.*?)```", page, re.DOTALL)]
