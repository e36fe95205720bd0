"""The map in docs/architecture.md names what is in the source, and leaves no folder out."""

from functools import reduce
from importlib import import_module
import re

from tests.support.repository import ROOT
from tests.support.texts import SOURCE

MAP = (ROOT / "docs/architecture.md").read_text()


def test_each_folder_has_a_row():
    folders = {path.parent.relative_to(SOURCE) for path in SOURCE.rglob("*/__init__.py")}
    mapped = {f"{folder}/" for folder in folders if len(folder.parts) <= 2}
    assert set(re.findall(r"^\| `([\w/]+/)` \|", MAP, re.MULTILINE)) == mapped | {"frontend/"}


def test_each_file_is_there():
    files = {str(path) for folder in (SOURCE, ROOT / "tests") for path in folder.rglob("*.*")}
    named = re.findall(r"`([\w/-]+\.(?:py|js))`", MAP)
    assert named
    assert [name for name in named if not any(file.endswith(f"/{name}") for file in files)] == []


def test_each_step_of_an_action_is_defined_where_it_says():
    steps = re.findall(r"^\| `(\w+\.\w+)` \| `([\w/]+)\.py` \|", MAP, re.MULTILINE)
    assert steps
    for name, path in steps:
        module = import_module(f"custom_components.etek_led.{path.replace('/', '.')}")
        assert reduce(getattr, name.split("."), module).__module__ == module.__name__
