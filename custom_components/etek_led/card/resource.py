"""Serves the dashboard card, and keeps it among the dashboards' resources while a chip exists."""

import asyncio
from hashlib import sha256
from pathlib import Path

from homeassistant.components import frontend
from homeassistant.components.http.server import StaticPathConfig
from homeassistant.components.lovelace.const import LOVELACE_DATA
from homeassistant.components.lovelace.resources import ResourceStorageCollection
from homeassistant.core import HomeAssistant
from homeassistant.loader import async_get_integration
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN

FOLDER = Path(__file__).parents[1] / "frontend"
ROOT_URL = f"/{DOMAIN}"
MODULE = "etek-led-card.js"

DATA_CARD: HassKey[tuple[str, asyncio.Lock]] = HassKey(f"{DOMAIN}_card")


def _digest() -> str:
    return sha256(b"".join(map(Path.read_bytes, sorted(FOLDER.glob("*.js"))))).hexdigest()[:8]


async def async_serve_card(hass: HomeAssistant) -> None:
    """Serve the modules. The version is in their path, so that it covers their imports too."""
    if LOVELACE_DATA not in hass.data:
        return
    version = (await async_get_integration(hass, DOMAIN)).version
    versioned = f"{ROOT_URL}/{version}-{await hass.async_add_executor_job(_digest)}"
    await hass.http.async_register_static_paths(
        [
            StaticPathConfig(versioned, str(FOLDER)),
            StaticPathConfig(ROOT_URL, str(FOLDER), cache_headers=False),
        ]
    )
    hass.data[DATA_CARD] = (f"{versioned}/{MODULE}", asyncio.Lock())


async def async_offer_card(hass: HomeAssistant, *, offered: bool) -> None:
    """Make the dashboards load this version of the card exactly once, or not at all."""
    if LOVELACE_DATA not in hass.data:
        return
    # Nothing is served if the integration is loaded only to remove a disabled chip.
    url, lock = hass.data.get(DATA_CARD, ("", asyncio.Lock()))
    resources = hass.data[LOVELACE_DATA].resources
    if offered and not url:
        return
    if isinstance(resources, ResourceStorageCollection):
        async with lock:
            await _async_keep_only(resources, url if offered else None)
    elif frontend.DATA_EXTRA_MODULE_URL in hass.data:  # Resources in YAML are the user's own.
        loaded = url in hass.data[frontend.DATA_EXTRA_MODULE_URL].urls
        if offered != loaded:
            (frontend.add_extra_js_url if offered else frontend.remove_extra_js_url)(hass, url)


async def _async_keep_only(resources: ResourceStorageCollection, url: str | None) -> None:
    await resources.async_get_info()  # This loads them.
    ours = [item for item in resources.async_items() if item["url"].startswith(f"{ROOT_URL}/")]
    kept = next((item for item in ours if item["url"] == url), None)
    for item in ours:
        if item is not kept:
            await resources.async_delete_item(item["id"])
    if url and not kept:
        await resources.async_create_item({"res_type": "module", "url": url})
