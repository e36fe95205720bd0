"""Turns translations/*.yaml into the JSON that Home Assistant reads."""

import json
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]
SOURCES = sorted((ROOT / "translations").glob("*.yaml"))
TARGET = ROOT / "custom_components/etek_led/translations"


def expand(source: Path) -> str:
    """Return one language's JSON."""
    texts = yaml.safe_load(source.read_text(encoding="utf-8"))
    del texts["shared"]
    texts["exceptions"] = {key: {"message": text} for key, text in texts["exceptions"].items()}
    return json.dumps(texts, ensure_ascii=False, indent=2, sort_keys=True) + "\n"


if __name__ == "__main__":
    for path in SOURCES:
        (TARGET / f"{path.stem}.json").write_text(expand(path), encoding="utf-8")
