"""Sets up a light group of Home Assistant's own."""


async def group_of(hass, members):
    """Make light.all."""
    group = {"platform": "group", "name": "All", "entities": members}
    await hass.data["light"].async_setup_platform("group", group)
    await hass.async_block_till_done()
