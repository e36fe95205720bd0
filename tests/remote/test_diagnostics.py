"""The diagnostics of chips on an ESPHome device do not name that device."""

import json

import pytest

from tests.support.diagnostics import whole_file


@pytest.mark.parametrize("health", ["sound", "offline", "not loaded"])
async def test_the_device_is_not_named(hass, hass_client, user, node, chip, display, wait, health):
    hass.config_entries.async_update_entry(node.entry, data={**node.entry.data, "noise_psk": ""})
    if health != "sound":
        await hass.config_entries.async_unload(node.entry.entry_id)
        await wait(6)
    for entry in (chip, display):
        if health == "not loaded":
            await user.reload(entry)
        text = await whole_file(hass, hass_client, entry)
        assert ("bridge" in text.lower(), node.mac in text) == (False, False)
        found = json.loads(text)["data"]
        assert found["data"]["bus"] == "esphome:**REDACTED**"
        assert ("offline" in (found["error"] or "")) is (health != "sound")
