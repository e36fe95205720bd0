"""The chips that discovery offers to add."""

from .user import DOMAIN, Dialog


def offers(hass):
    """Return the flows that discovery has opened, by name."""
    flows = hass.config_entries.flow.async_progress_by_handler(DOMAIN)
    return {
        flow["context"]["title_placeholders"]["name"]: flow
        for flow in flows
        if flow["context"]["source"] == "integration_discovery"
    }


async def open_offer(hass, name):
    """Return the dialog of a discovered chip."""
    manager = hass.config_entries.flow
    return Dialog(hass, manager, await manager.async_configure(offers(hass)[name]["flow_id"]))
