"""Sets up light groups of Home Assistant's own."""

from homeassistant.helpers import entity_registry as er


async def group_of(hass, members):
    """Make light.all."""
    group = {"platform": "group", "name": "All", "entities": members}
    await hass.data["light"].async_setup_platform("group", group)
    await hass.async_block_till_done()


async def nested_group(hass, name, members, depth=1, **registry):
    """Return a group that has its members so many groups down, with any area or labels."""
    first = members[0]
    for level in range(depth):
        key = f"{name}_{level}"
        # With a second member, core hands the call on in tasks of their own.
        listed = [*members, first] if level else members
        group = {"platform": "group", "name": key, "unique_id": key, "entities": listed}
        await hass.data["light"].async_setup_platform("group", group)
        await hass.async_block_till_done()
        members = [f"light.{key}"]
    er.async_get(hass).async_update_entity(members[0], **registry)
    await hass.async_block_till_done()
    return members[0]
