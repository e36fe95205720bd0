"""An integration for tests. Its flow puts stand-ins in the place of this computer's devices."""


async def async_setup_entry(hass, entry):
    return True
