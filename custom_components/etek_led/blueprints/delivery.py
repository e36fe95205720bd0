"""Adds the blueprints to the user's own, and updates those that the user has not touched."""

from hashlib import sha256
import logging
from pathlib import Path
from typing import TypedDict

from homeassistant.components.automation.config import AUTOMATION_BLUEPRINT_SCHEMA
from homeassistant.components.automation.const import DOMAIN as AUTOMATION
from homeassistant.components.automation.helpers import async_get_blueprints
from homeassistant.components.blueprint.models import Blueprint
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.storage import Store
from homeassistant.setup import async_when_setup
from homeassistant.util.yaml import load_yaml_dict

from ..const import DOMAIN

_LOGGER = logging.getLogger(__name__)

FOLDER = Path(__file__).parent
STORE_KEY, STORE_VERSION = f"{DOMAIN}_blueprints", 1

_COPIED_FROM_0_2_0 = {
    "b831626876263dd9",
    "e772db57b1c475e9",
    "36d257559ba64e5f",
    "40721dd06a68eaf1",
}
"""The digests of that release's files, which its users copied by hand."""


class Delivery(TypedDict):
    """What was last done about a blueprint, as digests."""

    source: str
    """Of our file."""
    written: str | None
    """Of the user's file, which core lays out anew. None if the user's file was never ours."""


def _digest(content: bytes) -> str:
    return sha256(content).hexdigest()[:16]


def _file_digest(path: Path) -> str | None:
    try:
        return _digest(path.read_bytes().replace(b"\r\n", b"\n"))
    except FileNotFoundError:
        return None


def _source_digests() -> dict[str, str]:
    return {path.name: _digest(path.read_bytes()) for path in sorted(FOLDER.glob("*.yaml"))}


def _load(name: str) -> Blueprint:
    data = load_yaml_dict(FOLDER / name)
    return Blueprint(data, expected_domain=AUTOMATION, schema=AUTOMATION_BLUEPRINT_SCHEMA)


async def _async_deliver(
    hass: HomeAssistant, name: str, source: str, last: Delivery | None
) -> Delivery:
    """Write one blueprint, unless the user has changed or deleted it."""
    blueprints, path = async_get_blueprints(hass), f"{DOMAIN}/{name}"
    blueprint = await hass.async_add_executor_job(_load, name)
    written = _digest(blueprint.yaml().encode())
    found = await hass.async_add_executor_job(_file_digest, blueprints.blueprint_folder / path)
    if found in {source, written}:
        return Delivery(source=source, written=found)
    if found is None:
        untouched = last is None
    else:
        untouched = found in _COPIED_FROM_0_2_0 or (last is not None and found == last["written"])
    if not untouched:
        return Delivery(source=source, written=last["written"] if last else None)
    await blueprints.async_add_blueprint(blueprint, path, allow_override=found is not None)
    return Delivery(source=source, written=written)


async def _async_deliver_all(hass: HomeAssistant) -> None:
    store = Store[dict[str, Delivery]](hass, STORE_VERSION, STORE_KEY)
    before = await store.async_load() or {}
    after = dict(before)
    for name, source in (await hass.async_add_executor_job(_source_digests)).items():
        if (last := before.get(name)) and last["source"] == source:
            continue
        try:
            after[name] = await _async_deliver(hass, name, source, last)
        except (HomeAssistantError, OSError) as error:
            _LOGGER.warning("The blueprint %s is tried again at the next start: %s", name, error)
    if after != before:
        await store.async_save(after)


@callback
def async_deliver_blueprints(hass: HomeAssistant) -> None:
    """Deliver the blueprints once Home Assistant has started, if it has automations.

    Any earlier, a first start would find the folder made, and leave out core's own examples.
    """

    async def wait_for_start(_hass: HomeAssistant, _component: str) -> None:
        async_at_started(hass, _async_deliver_all)

    async_when_setup(hass, AUTOMATION, wait_for_start)
