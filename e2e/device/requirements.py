"""Installs what Home Assistant would install by itself, if it had a network. Takes uv's path."""

import json
from pathlib import Path
import subprocess
import sys

import homeassistant
from homeassistant import bootstrap
from homeassistant.auth.mfa_modules import totp
from homeassistant.requirements import DISCOVERY_INTEGRATIONS

from demo.instance import ROOT

CORE = Path(homeassistant.__file__).parent
AT_START = {*bootstrap.CORE_INTEGRATIONS, *bootstrap.DEFAULT_INTEGRATIONS}


def requirements_of(domains):
    """Return the requirements of some integrations, and of all that they lead to."""
    waiting, seen, found = set(domains), set(), set()
    while waiting := waiting - seen:
        seen.add(domain := waiting.pop())
        folder = ROOT / "custom_components" if domain == "etek_led" else CORE / "components"
        manifest = json.loads((folder / domain / "manifest.json").read_text())
        found.update(manifest.get("requirements", []))
        waiting.update(manifest.get("dependencies", []), manifest.get("after_dependencies", []))
        waiting.update(d for d, keys in DISCOVERY_INTEGRATIONS.items() if manifest.keys() & keys)
    return found


if __name__ == "__main__":
    wanted = requirements_of({*AT_START, "config", "esphome", "etek_led", "recorder"})
    wanted.update(totp.REQUIREMENTS)
    install = [sys.argv[1], "pip", "install", "--quiet", "--python", sys.executable]
    subprocess.run([*install, "-c", CORE / "package_constraints.txt", *wanted], check=True)
