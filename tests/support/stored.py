"""Opens what a release stored, from the files in fixtures/."""

from pathlib import Path

from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockConfigEntry

FOLDER = Path(__file__).parents[1] / "fixtures"


async def load(hass, hass_storage, caplog, stored):
    """Start with stored entries and state, and check that every entity keeps its unique ID."""
    hass_storage.update(stored["storage"])
    for entry in stored["entries"]:
        parts = entry.pop("subentries")
        MockConfigEntry(domain="etek_led", subentries_data=parts, **entry).add_to_hass(hass)
    assert await async_setup_component(hass, "etek_led", {})
    await hass.async_block_till_done()

    unique_ids = {e.entity_id: e.unique_id for e in er.async_get(hass).entities.values()}
    assert stored["unique_ids"].items() <= unique_ids.items()
    assert "damaged" not in caplog.text
