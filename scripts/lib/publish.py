"""Put a GitHub repository's address and its owner wherever they belong. Nothing is pushed."""

# This runs on the system's own Python, so it keeps to 3.9 and the standard library.

import argparse
import json
from pathlib import Path
import re
import sys
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
MANIFEST = "custom_components/etek_led/manifest.json"
PLACEHOLDER = "REPLACE_WITH"  # No account can have such a name, so nobody can take the address.

_TYPED = re.compile(
    r"(?:(?:https?://)?(?:www\.)?github\.com/|git@github\.com:)?"
    r"(?P<owner>[a-z0-9][a-z0-9-]{0,38})/(?P<name>[\w.-]{1,100}?)(?:\.git)?/?",
    re.ASCII | re.IGNORECASE,
)
_NAME = r"[\w.-]+"
_UNOWNED = r"(?m)^(  integration-owner:)\n    status: todo\n    comment: .*$"


class Repository(NamedTuple):
    """An address on GitHub."""

    owner: str
    name: str


def repository(typed: str) -> Repository:
    """Read OWNER/REPOSITORY, or the address that GitHub shows for it."""
    match = _TYPED.fullmatch(typed.strip())
    if not match or not match["name"].strip(".") or PLACEHOLDER in typed.upper():
        raise argparse.ArgumentTypeError(
            f"{typed!r} is not a GitHub repository, such as me/etek-led"
        )
    if (match["owner"], match["name"]) == ("OWNER", "REPOSITORY"):
        raise argparse.ArgumentTypeError(
            "put your own account and repository in the place of these"
        )
    return Repository(match["owner"], match["name"])


def _places(to: Repository, version: str) -> list[tuple[str, str, str]]:
    """Return each file, a pattern that must be in it, and what takes that one's place."""
    owner, name = to
    address, any_address = f"{owner}/{name}", f"{_NAME}/{_NAME}"
    blob = f"github.com%2F{owner}%2F{name}%2Fblob%2Fv{version}%2F"
    return [
        (MANIFEST, rf"github\.com/{any_address}", f"github.com/{address}"),
        ("README.md", rf"\?owner={_NAME}&repository={_NAME}", f"?owner={owner}&repository={name}"),
        ("README.md", rf"(\[repository\]: \S+\.com/){any_address}", rf"\g<1>{address}"),
        ("docs/assumptions.md", rf"(\[report\]: \S+\.com/){any_address}", rf"\g<1>{address}"),
        ("docs/dashboard.md", rf"github\.com%2F{_NAME}%2F{_NAME}%2Fblob%2F{_NAME}%2F", blob),
        (
            "docs/esphome.md",
            rf"github://{any_address}/(firmware/{_NAME})@{_NAME}",
            rf"github://{address}/\1@v{version}",
        ),
    ]


def _read(path: str) -> str:
    return (ROOT / path).read_text(encoding="utf-8")


def published(to: Repository) -> dict[str, str]:
    """Return the files that name the repository, as they are to be."""
    manifest, texts = json.loads(_read(MANIFEST)), dict[str, str]()
    for path, pattern, new in _places(to, manifest["version"]):
        texts[path], count = re.subn(pattern, new, texts.get(path) or _read(path))
        if not count:
            sys.exit(f"Error: {path} has lost its place for the address. Nothing was changed.")
    # Code owners that were edited by hand stay for as long as the repository's owner does.
    if not (
        manifest["codeowners"] and f"/{to.owner}/".lower() in manifest["documentation"].lower()
    ):
        owners = f'"codeowners": ["@{to.owner}"]'
        texts[MANIFEST] = re.sub(r'"codeowners": \[[^]]*\]', owners, texts[MANIFEST])
    scale = "custom_components/etek_led/quality_scale.yaml"
    texts[scale] = re.sub(_UNOWNED, r"\1 done", _read(scale))
    return texts


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/publish", description=__doc__)
    parser.add_argument("repository", type=repository, metavar="OWNER/REPOSITORY")
    parser.add_argument("--check", action="store_true", help="change nothing; fail if it would")
    arguments = parser.parse_args()
    texts = published(arguments.repository)
    if arguments.check:
        if stale := [path for path, text in texts.items() if text.lower() != _read(path).lower()]:
            command = f"scripts/publish {'/'.join(arguments.repository)}"
            sys.exit(
                f"Error: a placeholder, or another address or version, is in {', '.join(stale)}.\n"
                f"Run {command}, and commit."
            )
        return
    changed = [path for path, text in texts.items() if text != _read(path)]
    for path in changed:
        (ROOT / path).write_text(texts[path], encoding="utf-8")
        print(f"Changed {path}")
    tag = f"v{json.loads(texts[MANIFEST])['version']}"
    print(
        f"To release, commit {'this' if changed else 'your work'}, and push it with the tag {tag}."
    )


if __name__ == "__main__":
    main()
