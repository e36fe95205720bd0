"""The examples pass ESPHome's checks and become C++. Compiling that needs the chips' toolchains."""

from pathlib import Path
import re
import shutil
import subprocess

import pytest

from demo.instance import ROOT

from .bench import esphome
from .requirements import AT_START, requirements_of

EXAMPLES = sorted(path.name for path in (ROOT / "firmware/examples").glob("*[0-9].yaml"))
I2C = {"etek_i2c_v1", "etek_i2c_timed_v1"}
DISPLAY = {"etek_display_v1", "etek_display_timed_v1", "etek_keys_v1"}


@pytest.fixture
def folder(tmp_path):
    examples = shutil.copytree(ROOT / "firmware", tmp_path / "firmware") / "examples"
    shutil.copy(Path(__file__).with_name("secrets.yaml"), examples)
    return examples


def generated(configuration):
    said = esphome("compile", "--only-generate", configuration)
    assert "WARNING" not in said
    (source,) = configuration.parent.glob(".esphome/build/*/src/main.cpp")
    return set(re.findall(r"etek_\w+_v1", source.read_text()))


def test_the_workflow_compiles_every_example():
    workflow = (ROOT / ".github/workflows/firmware.yml").read_text()
    listed = re.search(r"example: \[(.*)\]", workflow)[1].split(", ")
    assert [f"{name}.yaml" for name in listed] == EXAMPLES


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example(folder, name):
    assert generated(folder / name) == I2C | DISPLAY


@pytest.mark.parametrize(("left_out", "actions"), [("display", I2C), ("i2c", DISPLAY)])
def test_each_package_stands_alone(folder, left_out, actions):
    text = (example := folder / "esp32.yaml").read_text()
    example.write_text(text.replace(f"  - !include ../{left_out}.yaml\n", ""))
    assert generated(example) == actions


def test_an_interval_that_would_displace_the_key_sampler_is_refused(folder):
    with (example := folder / "esp32.yaml").open("a") as file:
        file.write("interval: {interval: 1s, then: [logger.log: tick]}\n")
    with pytest.raises(AssertionError, match="find ID 'etek_key_timer'"):
        esphome("config", example)


def test_people_without_esphome_install_nothing_for_it():
    ours = requirements_of({"etek_led"}) - requirements_of(AT_START)
    assert {requirement.partition("=")[0] for requirement in ours} == {"smbus2", "python-periphery"}


def test_the_manuals_package_lines_work_once_published(folder, tmp_path, monkeypatch):
    for part in ("custom_components", "docs", "firmware", "scripts"):
        shutil.copytree(ROOT / part, (copy := tmp_path / "leds.git") / part)
    shutil.copy(ROOT / "README.md", copy)
    subprocess.run([copy / "scripts/publish", "me/leds"], check=True)
    lines = re.findall(r"- github://\S+", (copy / "docs/esphome.md").read_text())
    git = ["git", "-C", copy, "-c", "user.name=Test", "-c", "user.email=test@localhost"]
    for command in ("init", "add firmware", "commit -m Release", f"tag {lines[0].split('@')[1]}"):
        subprocess.run([*git, *command.split()], check=True)
    monkeypatch.setenv("GIT_CONFIG_COUNT", "1")
    monkeypatch.setenv("GIT_CONFIG_KEY_0", f"url.{tmp_path.as_uri()}/.insteadOf")
    monkeypatch.setenv("GIT_CONFIG_VALUE_0", "https://github.com/me/")
    own, _ = (example := folder / "esp32.yaml").read_text().split("packages:")
    example.write_text(own + "\n  ".join(["packages:", *lines]))
    assert generated(example) == I2C | DISPLAY
