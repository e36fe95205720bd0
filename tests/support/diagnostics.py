"""An entry's diagnostics, as a user downloads them."""

import json

from custom_components.etek_led.diagnostics import async_get_config_entry_diagnostics


async def download(hass, entry):
    """Return the diagnostics, after a trip through JSON."""
    return json.loads(json.dumps(await async_get_config_entry_diagnostics(hass, entry)))


async def results(hass, entry):
    """Return the result of each of the board's checks, by name."""
    found = (await download(hass, entry))["board_check"]["results"]
    return {name: one["result"] for name, one in found.items()}
