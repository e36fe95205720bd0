"""The actions' forms, as services.yaml describes them."""

import yaml

from .repository import ROOT

ACTIONS = yaml.safe_load((ROOT / "custom_components/etek_led/services.yaml").read_text())


def fields_of(action):
    """Return an action's fields, with those of its sections."""
    fields = {}
    for key, field in ACTIONS[action]["fields"].items():
        fields |= field.get("fields", {key: field})
    return fields
