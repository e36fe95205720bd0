"""scripts/publish, on a copy of the project."""

import json
import re
import shutil
import subprocess
from urllib.parse import parse_qs, urlsplit

import pytest
import yaml

from tests.support.repository import ROOT

SOURCE = "custom_components/etek_led"
PLACEHOLDER = "REPLACE_WITH"


def texts(folder):
    paths = (path for path in folder.rglob("*") if path.suffix in {".md", ".json", ".yaml", ".yml"})
    return {str(path.relative_to(folder)): path.read_text() for path in paths}


@pytest.fixture
def copy(tmp_path):
    for part in (".github", "blueprints", SOURCE, "docs", "firmware", "scripts"):
        shutil.copytree(ROOT / part, tmp_path / part, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "README.md", tmp_path)
    return tmp_path


def publish(copy, *arguments):
    command = [copy / "scripts/publish", *arguments]
    return subprocess.run(command, cwd="/", capture_output=True, text=True, check=False)


def manifest(copy):
    return json.loads((copy / SOURCE / "manifest.json").read_text())


def redirects(copy, page, kind):
    links = re.findall(rf"https://my\.home-assistant\.io/redirect/{kind}/\S+", texts(copy)[page])
    return [parse_qs(urlsplit(link).query) for link in links]


def test_the_address_goes_everywhere(copy):
    assert publish(copy, "a-maker/etek.led_2").returncode == 0
    url, told, after = "https://github.com/a-maker/etek.led_2", manifest(copy), texts(copy)
    assert (told["documentation"], told["issue_tracker"]) == (url, f"{url}/issues")
    assert told["codeowners"] == ["@a-maker"]
    assert redirects(copy, "README.md", "hacs_repository") == [
        {"owner": ["a-maker"], "repository": ["etek.led_2"], "category": ["integration"]}
    ]
    tag, blueprints = f"v{told['version']}", [path for path in after if path.startswith("blue")]
    imports = redirects(copy, "docs/dashboard.md", "blueprint_import")
    assert sorted(query["blueprint_url"] for query in imports) == [
        [f"{url}/blob/{tag}/{path}"] for path in sorted(blueprints)
    ]
    assert re.findall(r"github://\S+", after["docs/esphome.md"]) == [
        f"github://a-maker/etek.led_2/firmware/{name}.yaml@{tag}" for name in ("i2c", "display")
    ]
    rules = yaml.safe_load(after[f"{SOURCE}/quality_scale.yaml"])["rules"]
    assert rules["integration-owner"] == "done"
    assert not [path for path, text in after.items() if PLACEHOLDER in text]


@pytest.mark.parametrize(
    "typed",
    [
        "me/leds",
        " me/leds/ ",
        "github.com/me/leds",
        "https://github.com/me/leds.git",
        "git@github.com:me/leds.git",
    ],
)
def test_a_repository_that_moves_leaves_nothing_behind(copy, typed):
    publish(copy, "first-owner/first-name")
    assert publish(copy, typed).returncode == 0
    assert manifest(copy)["documentation"] == "https://github.com/me/leds"
    assert not [path for path, text in texts(copy).items() if re.search("first-(owner|name)", text)]


@pytest.mark.parametrize(
    "typed",
    [
        "",
        "me",
        "me/",
        "a/b/c",
        "me/..",
        "m e/leds",
        "me/l&d",
        "https://example.com/me/leds",
        "OWNER/REPOSITORY",
        f"me/{PLACEHOLDER}_REPOSITORY",
        "mé/leds",
        f"{'m' * 40}/leds",
    ],
)
def test_anything_else_is_refused(copy, typed):
    before, done = texts(copy), publish(copy, typed)
    assert (done.returncode, texts(copy)) == (2, before)
    assert re.search("is not a GitHub repository|your own account", done.stderr)


def test_nothing_changes_if_a_page_has_lost_its_place(copy):
    (copy / "docs/esphome.md").write_text("# Empty\n")
    before, done = texts(copy), publish(copy, "me/leds")
    assert (done.returncode, texts(copy)) == (1, before)
    assert "docs/esphome.md" in done.stderr


def test_code_owners_that_were_edited_stay(copy):
    publish(copy, "a-club/leds")
    path = copy / SOURCE / "manifest.json"
    path.write_text(path.read_text().replace('"@a-club"', '"@one", "@other"'))
    publish(copy, "a-club/leds")
    assert manifest(copy)["codeowners"] == ["@one", "@other"]


def test_the_release_workflow_refuses_a_placeholder_or_a_stale_address(copy):
    jobs = yaml.safe_load(texts(copy)[".github/workflows/release.yml"])["jobs"]
    assert (jobs["tests"]["needs"], jobs["release"]["needs"]) == ("ready", "tests")
    script = "\n".join(step.get("run", "") for step in jobs["ready"]["steps"])
    version = manifest(copy)["version"]

    def passes(repository="Me/LEDs", tag=f"v{version}"):
        told = [f"GITHUB_REPOSITORY={repository}", f"GITHUB_REF_NAME={tag}"]
        return not subprocess.run(
            ["env", *told, "bash", "-ec", script], cwd=copy, check=False
        ).returncode

    publish(copy, "me/leds")
    assert (passes(), passes("other/leds"), passes(tag="v0.0.1")) == (True, False, False)
    for path, text in texts(copy).items():
        if re.search("me(/|%2F)leds", text):
            (copy / path).write_text(re.sub("me(?=(/|%2F)leds)", f"{PLACEHOLDER}_OWNER", text))
            assert not passes(), path
            (copy / path).write_text(text)
    path = copy / SOURCE / "manifest.json"
    path.write_text(path.read_text().replace(f'"{version}"', '"9.0.0"'))
    assert not passes(tag="v9.0.0")
