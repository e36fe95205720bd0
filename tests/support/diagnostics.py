"""An entry's diagnostics, as a user downloads them."""

import json

from homeassistant.setup import async_setup_component

from custom_components.etek_led.diagnostics import async_get_config_entry_diagnostics


async def download(hass, entry):
    """Return the diagnostics, after a trip through JSON."""
    return json.loads(json.dumps(await async_get_config_entry_diagnostics(hass, entry)))


async def whole_file(hass, hass_client, entry):
    """Return the text of the file that is downloaded, with what core adds to it."""
    assert await async_setup_component(hass, "diagnostics", {})
    await hass.async_block_till_done()
    reply = await (await hass_client()).get(f"/api/diagnostics/config_entry/{entry.entry_id}")
    assert reply.status == 200
    return await reply.text()


async def results(hass, entry):
    """Return the result of each of the board's checks, by name."""
    found = (await download(hass, entry))["board_check"]["results"]
    return {name: one["result"] for name, one in found.items()}
