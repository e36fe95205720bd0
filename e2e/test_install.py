"""Each way to install, outside the checkout, into a Home Assistant that has nothing else."""

from importlib.metadata import version
import json
import os
import shutil
import subprocess
import sys

from homeassistant.components.marketplace.utils import validate
import pytest

from demo.instance import ROOT, Instance

from .support import assert_clean_log, free_port, until

UV = os.environ.get("UV", "uv")
SOURCE = ROOT / "custom_components/etek_led"


def run(*command):
    subprocess.run(command, check=True)


def folder(instance, _scratch):
    """Copy as HACS does, which leaves the requirements to Home Assistant."""
    target = instance.folder / "custom_components/etek_led"
    shutil.copytree(SOURCE, target, ignore=shutil.ignore_patterns("__pycache__"))


def wheel(instance, scratch):
    run(UV, "build", "--quiet", "--wheel", "--python", sys.executable, "--out-dir", scratch, ROOT)
    run(UV, "pip", "install", "--quiet", "--python", instance.python, *scratch.glob("*.whl"))


def git_url(instance, _scratch):
    run(UV, "pip", "install", "--quiet", "--python", instance.python, "pip")
    run(instance.python, "-m", "pip", "install", "--quiet", f"git+{ROOT.as_uri()}")


@pytest.mark.parametrize("install", [folder, wheel, git_url])
def test_install(install, tmp_path):
    instance = Instance(tmp_path / "config", free_port(), tmp_path / "venv/bin/python")
    run(UV, "venv", "--quiet", "--no-project", "--python", sys.executable, tmp_path / "venv")
    core = f"homeassistant=={version('homeassistant')}"
    run(UV, "pip", "install", "--quiet", "--python", instance.python, core)
    assert not list(tmp_path.glob("venv/lib/*/site-packages/smbus2"))
    install(instance, tmp_path / "dist")
    try:
        instance.start()
        chip = {"bus": "virtual", "address": "3A", "name": "Chip"}
        instance.flow("flow", "etek_led", next_step_id="manual", **chip)
        instance.action("light.turn_on", entity_id="light.chip_rgb_1", rgb_color=[255, 0, 255])
        found = instance.request(
            "GET", f"/api/diagnostics/config_entry/{instance.entries()['Chip']}"
        )
        assert found["data"]["read_back_registers"]["00h"].split()[0x10:0x13] == ["ff", "00", "ff"]

        texts = instance.command(
            "frontend/get_translations",
            language="zh-Hans",
            category="entity",
            integration="etek_led",
        )
        assert texts["resources"]["component.etek_led.entity.button.self_test.name"] == "LED 自检"
        icon = instance.request("GET", "/api/brands/integration/etek_led/icon.png")
        assert icon == (SOURCE / "brand/icon.png").read_bytes()
        ours = {f"etek_led/{path.name}" for path in ROOT.glob("blueprints/automation/etek_led/*")}
        until(lambda: ours < instance.command("blueprint/list", domain="automation").keys())
        (resource,) = instance.command("lovelace/resources")
        for module in (SOURCE / "frontend").glob("*.js"):
            url = resource["url"].replace("etek-led-card.js", module.name)
            assert instance.request("GET", url) == module.read_bytes()
    finally:
        instance.stop()
    assert_clean_log(instance.log)


def test_the_marketplace_takes_our_manifests():
    for key, value in json.loads((ROOT / "hacs.json").read_text()).items():
        assert validate.REPOSITORY_MANIFEST_VALUES[key](value) == value
    manifest = json.loads((SOURCE / "manifest.json").read_text())
    for key, check in validate.INTEGRATION_MANIFEST_VALUES.items():
        assert check(manifest[key]) == manifest[key]
    assert validate.VALID_DOMAIN.match(manifest["domain"])
