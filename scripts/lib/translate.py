"""Turns translations/*.yaml into the JSON that Home Assistant reads."""

import json
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).parents[2]
SOURCES = sorted((ROOT / "translations").glob("*.yaml"))
TARGET = ROOT / "custom_components/etek_led/translations"


def _add_narrowed_texts(texts: dict[str, Any], show_all: str) -> None:
    """Give each step with sections their fields' texts too: a wrong one is shown by itself."""
    for flow in (texts["config"], texts["options"], *texts["config_subentries"].values()):
        for step in flow["step"].values():
            for part in step.get("sections", {}).values():
                step["data"] = part["data"] | step["data"] | {"show_all": show_all}
                helps = part.get("data_description", {})
                step["data_description"] = helps | step["data_description"]


def expand(source: Path) -> str:
    """Return one language's JSON."""
    texts = yaml.safe_load(source.read_text(encoding="utf-8"))
    _add_narrowed_texts(texts, texts.pop("shared")["show_all"])
    texts["exceptions"] = {key: {"message": text} for key, text in texts["exceptions"].items()}
    return json.dumps(texts, ensure_ascii=False, indent=2, sort_keys=True) + "\n"


if __name__ == "__main__":
    for path in SOURCES:
        (TARGET / f"{path.stem}.json").write_text(expand(path), encoding="utf-8")
