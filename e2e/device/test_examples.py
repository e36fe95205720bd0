"""The examples pass ESPHome's checks and become C++. Compiling that needs the chips' toolchains."""

from concurrent.futures import ThreadPoolExecutor
import os
from pathlib import Path
import re
import shutil
import subprocess

import pytest
import yaml

from demo.instance import ROOT

from .bench import esphome
from .requirements import AT_START, requirements_of

EXAMPLES = sorted(path.name for path in (ROOT / "firmware/examples").glob("*[0-9].yaml"))
I2C = {"etek_i2c_v1", "etek_i2c_timed_v1"}
DISPLAY = {"etek_display_v1", "etek_display_timed_v1", "etek_keys_v1"}
MANUAL = (ROOT / "docs/esphome.md").read_text()
WORKFLOW = (ROOT / ".github/workflows/firmware.yml").read_text()


def copy_examples(to):
    examples = shutil.copytree(ROOT / "firmware", to / "firmware") / "examples"
    shutil.copy(Path(__file__).with_name("secrets.yaml"), examples)
    return examples


@pytest.fixture
def folder(tmp_path):
    return copy_examples(tmp_path)


def edit(file, old, new):
    text = file.read_text()
    assert old in text
    file.write_text(text.replace(old, new))


def leave_out(example, package):
    edit(example, f"  - !include ../{package}.yaml\n", "")


def generated(configuration):
    said = esphome("compile", "--only-generate", configuration)
    assert "WARNING" not in said
    (source,) = configuration.parent.glob(".esphome/build/*/src/main.cpp")
    return set(re.findall(r"etek_\w+_v1", source.read_text()))


@pytest.fixture(scope="module")
def examples(tmp_path_factory):
    """Return a future of each example's actions. They are generated side by side."""
    with ThreadPoolExecutor(os.process_cpu_count()) as pool:
        return {
            name: pool.submit(generated, copy_examples(tmp_path_factory.mktemp("example")) / name)
            for name in EXAMPLES
        }


def test_the_workflow_compiles_every_example():
    listed = re.search(r"example: \[(.*)\]", WORKFLOW)[1].split(", ")
    assert [f"{name}.yaml" for name in listed] == EXAMPLES


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example(examples, name):
    assert examples[name].result() == I2C | DISPLAY


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_manuals_lines_with_a_boards_pins_are_its_example(name):
    assert "| Board | SDA | SCL | STB | CLK | DIO |" in MANUAL
    (row,) = re.findall(rf"\| \[.*\]\(../firmware/examples/{name}\) (\|.*)", MANUAL)
    keys = ["sda", "scl", "etek_stb_pin", "etek_clk_pin", "etek_dio_pin"]
    snippet = re.search(r"```yaml\n( +packages:.*?)```", MANUAL, re.DOTALL)[1]
    for key, pin in zip(keys, re.findall(r"\w+", row), strict=True):
        snippet = re.sub(rf"{key}: \w+", f"{key}: {pin}", snippet)
    told = yaml.safe_load(snippet)
    text = (ROOT / "firmware/examples" / name).read_text()
    example = yaml.safe_load(text[text.index("i2c:") : text.index("packages:")])
    assert told.keys() == {"packages", "i2c", "substitutions"}
    assert (told["i2c"], told["substitutions"]) == (example["i2c"], example["substitutions"])
    assert "timeout" in example["i2c"]


@pytest.mark.parametrize(("left_out", "actions"), [("display", I2C), ("i2c", DISPLAY)])
def test_each_package_stands_alone(folder, left_out, actions):
    leave_out(example := folder / "esp32.yaml", left_out)
    assert generated(example) == actions


def test_the_substitution_chooses_among_a_devices_own_buses(folder):
    other = "{id: bus_b, sda: GPIO18, scl: GPIO19}"
    own, _ = (example := folder / "esp32.yaml").read_text().split("i2c:")
    example.write_text(
        f"{own}i2c: [{other}, {{id: bus_a, sda: GPIO21, scl: GPIO22}}]\n"
        "substitutions: {etek_bus_id: bus_a}\n"
        "script: [{id: mine, then: [logger.log: mine]}]\n"
        "packages: [!include ../i2c.yaml]\n"
    )
    assert generated(example) == I2C
    (source,) = folder.glob(".esphome/build/*/src/main.cpp")
    assert re.findall(r"(\w+)->write_readv", source.read_text()) == ["bus_a"]


@pytest.mark.parametrize(("package", "left_out"), [("i2c", "display"), ("display", "i2c")])
def test_a_package_refuses_an_esphome_older_than_the_one_tested(folder, package, left_out):
    tested = re.search(r"esphome==([\d.]+)", WORKFLOW)[1]
    edit(folder.parent / f"{package}.yaml", f"min_version: {tested}", "min_version: 2999.1.0")
    leave_out(example := folder / "esp32.yaml", left_out)
    with pytest.raises(AssertionError, match=r"version is too old.*2999\.1\.0"):
        esphome("config", example)


def test_an_interval_that_would_displace_the_key_sampler_is_refused(folder):
    with (example := folder / "esp32.yaml").open("a") as file:
        file.write("interval: {interval: 1s, then: [logger.log: tick]}\n")
    with pytest.raises(AssertionError, match="find ID 'etek_key_timer'"):
        esphome("config", example)


@pytest.mark.parametrize(
    ("own", "displaced"),
    [
        ("script: {id: mine, then: [logger.log: mine]}", ["etek_i2c_call", "etek_display_call"]),
        ("globals: {id: mine, type: int}", ["etek_received"]),
    ],
)
def test_a_block_that_would_displace_the_packages_is_refused(folder, own, displaced):
    with (example := folder / "esp32.yaml").open("a") as file:
        file.write(f"{own}\n")
    with pytest.raises(AssertionError) as refusal:
        esphome("config", example)
    assert all(f"find ID '{name}'" in str(refusal.value) for name in displaced)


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
