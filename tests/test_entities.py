"""Every entity, as a snapshot. The IDs and attributes here are promises."""

from homeassistant.helpers import entity_registry as er


def entities(hass, entry):
    """Return each entity, with the random parts of its unique ID replaced by names."""
    found = {}
    for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id):
        state = hass.states.get(entity.entity_id)
        unique_id = entity.unique_id.replace(entry.entry_id, "<entry>")
        found[entity.entity_id] = {
            "unique_id": unique_id.replace(entity.config_subentry_id or "\0", "<subentry>"),
            "category": entity.entity_category,
            "state": state and state.state,
            "attributes": state and dict(state.attributes),
        }
    return found


async def test_et6038(hass, user, bare_chip, snapshot):
    kinds = {"mono": "1", "cct": "2-3", "rgb": "4-9", "rgbw": "10-13", "rgbww": "14-18"}
    for kind, outputs in kinds.items():
        await user.add_light(bare_chip, kind, kind=kind, outputs=outputs)
        await user.on(f"light.{kind}", brightness=100)
    assert entities(hass, bare_chip) == snapshot


async def test_et6034a(hass, user, bus, snapshot):
    assert entities(hass, await user.add_chip("0x23", layout="ring")) == snapshot


async def test_et6220(hass, user, display, snapshot):
    await (await user.subentry(display, "indicator")).finish(name="Alarm")
    assert entities(hass, display) == snapshot
