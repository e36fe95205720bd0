"""What hassfest and HACS would check, and that no text is missing or unused."""

import ast
from importlib.metadata import version
import json
from pathlib import Path
import re
import runpy
import struct
import tomllib

import homeassistant
from homeassistant.helpers import config_validation as cv, selector
import pytest
import yaml

from custom_components.etek_led.config_flow import EtekConfigFlow
from custom_components.etek_led.flows.chip_options import ChipOptionsFlow
from custom_components.etek_led.flows.display_options import DisplayOptionsFlow
from custom_components.etek_led.flows.free_outputs import FreeOutputsFlow
from custom_components.etek_led.flows.indicator import IndicatorFlow
from custom_components.etek_led.flows.join import JoinOptionsFlow
from custom_components.etek_led.flows.light import LightFlow
from custom_components.etek_led.issues import FIXABLE, NEEDS_USER
from custom_components.etek_led.repairs import PlaceRepair
from tests.support.actions import fields_of
from tests.support.repository import ROOT
from tests.support.texts import SOURCE, TEXTS

MANIFEST = json.loads((SOURCE / "manifest.json").read_text())
ICONS = json.loads((SOURCE / "icons.json").read_text())
CODE = "\n".join(path.read_text() for path in SOURCE.rglob("*.py"))
FLOWS = {
    "config": TEXTS["config"],
    "options": TEXTS["options"],
    **TEXTS["config_subentries"],
    **{key: TEXTS["issues"][key]["fix_flow"] for key in FIXABLE},
}


def leaves(tree, path=()):
    for key, value in tree.items():
        if isinstance(value, dict):
            yield from leaves(value, (*path, key))
        else:
            yield (*path, key), value


def test_the_manifests_agree():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert MANIFEST["version"] == project["version"]
    assert MANIFEST["requirements"] == project["dependencies"]
    assert list(MANIFEST) == ["domain", "name", *sorted(MANIFEST.keys() - {"domain", "name"})]
    hacs = json.loads((ROOT / "hacs.json").read_text())
    assert hacs["name"] == MANIFEST["name"]
    assert hacs["homeassistant"].split(".")[:2] == version("homeassistant").split(".")[:2]


def test_the_brand_icons_have_their_sizes():
    for name, size in (("icon.png", 256), ("icon@2x.png", 512)):
        assert struct.unpack_from(">2I", (SOURCE / "brand" / name).read_bytes(), 16) == (size, size)


def test_every_rule_of_the_quality_scale_is_answered():
    ours = yaml.safe_load((SOURCE / "quality_scale.yaml").read_text())["rules"]
    theirs = Path(homeassistant.__file__).parent / "components/elgato/quality_scale.yaml"
    assert ours.keys() >= yaml.safe_load(theirs.read_text())["rules"].keys()
    assert all(answer == "done" or answer["comment"] for answer in ours.values())


@pytest.mark.parametrize("language", ["en", "zh-Hans"])
def test_a_translation_is_built_and_complete(language):
    expand = runpy.run_path(ROOT / "scripts/lib/translate.py")["expand"]
    built = (SOURCE / f"translations/{language}.json").read_text()
    assert built == expand(ROOT / f"translations/{language}.yaml"), "Run scripts/translate"

    def placeholders(texts):
        return {path: set(re.findall(r"\{(\w+)\}", text)) for path, text in leaves(texts)}

    assert placeholders(json.loads(built)) == placeholders(TEXTS)
    assert not re.search(r"https?://|\[%key|'\{\w+\}'|<\w+>", built)


def test_errors_and_their_texts_match():
    raised = {}
    for call in ast.walk(ast.parse(CODE)):
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") in {"EtekError", "_refusal"}:
            given = {keyword.arg for keyword in call.keywords}
            for key in ast.walk(call.args[0]):
                if isinstance(key, ast.Constant):
                    raised.setdefault(key.value, []).append(given)
    texts = [(key, text["message"]) for key, text in TEXTS["exceptions"].items()]
    texts += [(k, text["description"]) for k, text in TEXTS["issues"].items() if k not in FIXABLE]
    texts += [pair for flow in FLOWS.values() for pair in flow["error"].items()]
    assert {key for key, _ in texts} == raised.keys()
    for key, text in texts:
        wanted = set(re.findall(r"\{(\w+)\}", text))
        assert all(None in given or wanted <= given for given in raised[key]), key
    assert TEXTS["issues"].keys() == NEEDS_USER


def test_no_step_selector_or_entity_text_is_unused():
    handlers = {
        "config": [EtekConfigFlow],
        "options": [ChipOptionsFlow, DisplayOptionsFlow, JoinOptionsFlow],
        "light": [LightFlow],
        "guided": [FreeOutputsFlow],
        "indicator": [IndicatorFlow],
        **{key: [PlaceRepair] for key in FIXABLE},
    }
    for name, flow in FLOWS.items():
        for step in flow["step"]:
            assert any(hasattr(handler, f"async_step_{step}") for handler in handlers[name])
    fields = {path[-1] for path, _ in leaves(FLOWS) if path[-2] == "data"}
    assert all(f'"{key}"' in CODE or key == "name" for key in [*TEXTS["selector"], *fields])
    keys = {key for platform in TEXTS["entity"].values() for key in platform}
    assert keys == set(re.findall(r'translation_key ?= ?"(\w+)"', CODE))
    for platform, icons in ICONS["entity"].items():
        assert icons.keys() <= TEXTS["entity"][platform].keys()


async def test_actions_are_described(hass, chip):
    described = yaml.safe_load((SOURCE / "services.yaml").read_text())
    actions = hass.services.async_services_for_domain("etek_led")
    assert (
        actions.keys() == described.keys() == TEXTS["services"].keys() == ICONS["services"].keys()
    )
    for name, action in actions.items():
        schema = action.schema.schema
        schema = schema if isinstance(schema, dict) else schema.validators[0].schema
        taken = set(map(str, schema)) - {*map(str, cv.ENTITY_SERVICE_FIELDS), "metadata"}
        fields = fields_of(name)
        assert taken == fields.keys() - {"device_id"}
        assert fields.keys() == TEXTS["services"][name]["fields"].keys()
        for field in fields.values():
            selector.validate_selector(field["selector"])
