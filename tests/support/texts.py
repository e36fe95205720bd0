"""The English texts, and a check that a form has all of its own."""

import json
from pathlib import Path
import re

from homeassistant.data_entry_flow import section

from custom_components.etek_led.flows.conditional import WithCondition

SOURCE = Path(__file__).parents[2] / "custom_components/etek_led"
TEXTS = json.loads((SOURCE / "translations/en.json").read_text())


def _without_conditions(kind):
    return _without_conditions(kind.inner) if isinstance(kind, WithCondition) else kind


def parts_of(schema):
    """Return a form's fields and sections by their markers, without their conditions."""
    return {marker: _without_conditions(kind) for marker, kind in schema.schema.items()}


def _assert_fields(schema, texts):
    for marker, kind in parts_of(schema).items():
        if getattr(schema.schema[marker], "condition", True) is False:
            continue  # Never shown, so it needs no label.
        if isinstance(kind, section):
            _assert_fields(kind.schema, texts["sections"][marker])
            continue
        assert texts["data"][marker]
        if key := kind.config.get("translation_key"):
            assert set(kind.config["options"]) <= TEXTS["selector"][key]["options"].keys()


def texts_of(result):
    """Return the texts of the flow that a form is from."""
    handler = result["handler"]
    if isinstance(handler, tuple):
        return TEXTS["config_subentries"][handler[1]]
    return TEXTS["config" if handler == "etek_led" else "options"]


def errors_of(result):
    """Return where each error of a form stands, and its key or else its text."""
    return [
        (place, one)
        for place, found in (result["errors"] or {}).items()
        for one in (found if isinstance(found, list) else [found])
    ]


def assert_translated(result, flow=None):
    """Check a form's fields, errors and placeholders."""
    flow = flow or texts_of(result)
    step = flow["step"][result["step_id"]]
    _assert_fields(result["data_schema"], step)
    if any(isinstance(kind, section) for kind in parts_of(result["data_schema"]).values()):
        assert "{problem}" in step["title"], "A long form's error may be scrolled out of sight"
    errors = [flow["error"][key] for _, key in errors_of(result) if key.isidentifier()]
    wanted = re.findall(
        r"\{(\w+)\}", " ".join([step["title"], step.get("description", ""), *errors])
    )
    assert set(wanted) <= (result["description_placeholders"] or {}).keys()
