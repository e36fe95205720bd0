"""The feed gives a user nothing that they may not read."""

from homeassistant.helpers import entity_registry as er
import pytest

from custom_components.etek_led import websocket

FIRST, SECOND = "light.chip_rgb_1", "light.chip_rgb_2"
SCREEN, TEXT, PERSON = "light.panel_display", "text.panel_text", "person.anna"


@pytest.fixture
async def chip(user):
    """Return a virtual chip whose first two lights are lit by alerts."""
    entry = await user.add_chip(bus="virtual")
    for light, alert_id in ((FIRST, "door"), (SECOND, "leak")):
        await user.call("etek_led.show_alert", light, color="red", alert_id=alert_id)
    return entry


@pytest.fixture
async def strip(user, chip):
    return await user.join("Strip", [FIRST, SECOND])


@pytest.fixture
async def display(hass, user, wait):
    """Return a virtual display that shows a person, with a lit indicator."""
    hass.states.async_set(PERSON, "Cafe")
    entry = await user.add_display("virtual")
    await (await user.subentry(entry, "indicator")).finish(name="Bell")
    await user.set_options(entry, source_entity=PERSON)
    await user.on("light.bell")
    await wait(0.1)
    return entry


@pytest.fixture(params=["chip", "strip", "display"])
def entry(request, chip, strip, display):
    return request.getfixturevalue(request.param)


def entities_of(hass, *entries):
    registry = er.async_get(hass)
    found = (er.async_entries_for_config_entry(registry, entry.entry_id) for entry in entries)
    return [entity.entity_id for entities in found for entity in entities]


async def test_who_may_read_nothing_gets_nothing(hass, guest, entry):
    await guest.watch(entry)
    nothing = {
        "layout": {
            "name": "",
            "model": "",
            "virtual": False,
            "breakable": False,
            "restricted": True,
        },
        "frame": {"powered": True, "error": {"key": "unauthorized", "placeholders": None}},
    }
    assert guest.view == nothing
    guest.allow(*entities_of(hass, entry), right="control")
    await guest.look()
    await hass.config_entries.async_unload(entry.entry_id)
    await guest.look()
    assert (guest.view, guest.events) == (nothing, 1)


async def test_who_may_read_every_entity_sees_what_an_administrator_does(
    hass, guest, viewer, entry, chip
):
    """Fails for a key that a view has gained, until permissions.py says who may read it."""
    await viewer.command("subscribe", entry)
    await viewer.look()
    await guest.watch(entry, PERSON, *entities_of(hass, entry, chip))
    assert guest.view == viewer.view


async def test_an_ordinary_user_costs_no_check(guest, viewer, entry, monkeypatch):
    monkeypatch.delattr(websocket, "readable_view")
    for card in (viewer, guest):
        await card.command("subscribe", entry)
        await card.look()
    assert guest.view == viewer.view
    assert guest.layout["name"] == entry.title


async def test_a_change_of_permissions_counts_from_the_next_tick(guest, display):
    ordinary = guest.account.groups
    await guest.command("subscribe", display)
    assert (await guest.look())["text"] == "Cafe"
    whole = dict(guest.view)
    guest.allow()
    await guest.look()
    assert not guest.finds("Cafe", "Panel", "Bell")
    guest.account.groups = ordinary
    await guest.look()
    assert guest.view == whole


async def test_one_light_of_a_chip(user, guest, chip):
    frame = await guest.watch(chip, SECOND)
    assert frame["levels"] == [0, 0, 0, 1] + [0] * 32
    assert (frame["alerts"], "current_ma" in frame) == ({"4": ["leak"]}, False)
    assert [light["entity_id"] for light in guest.layout["lights"]] == [SECOND]
    assert not guest.finds("door", "rgb_1", "RGB 1", user.subentry_id(chip, "Chip RGB 1"))
    assert guest.layout["restricted"]
    events = guest.events
    await user.on("light.chip_rgb_3")
    await guest.look()
    assert guest.events == events
    guest.allow("sensor.chip_estimated_current")
    frame = await guest.look()
    assert (frame["current_ma"] > 0, any(frame["levels"]), frame["alerts"]) == (True, False, {})


@pytest.mark.parametrize(
    ("entity_id", "faulty"),
    [
        (SECOND, []),
        ("binary_sensor.chip_rgb_2_problem", [4]),
        ("binary_sensor.chip_problem", [1, 4]),
    ],
)
async def test_faults_are_their_sensors(user, guest, viewer, chip, entity_id, faulty):
    for output in (1, 4):
        await viewer.command("virtual/fault", chip, output=output, fault="open")
    await user.call("button.press", "button.chip_self_test")
    frame = await guest.watch(chip, entity_id)
    assert (frame["open"], [int(output) for output in frame["broken"]]) == (faulty, faulty)


async def test_an_error_does_not_name_the_bus(user, guest, bus, et6038, wait):
    entry = await user.add_chip()
    et6038.set_power(on=False)
    await wait(5)
    stopped = {"key": "stopped", "placeholders": None}
    assert (await guest.watch(entry, FIRST))["error"] == stopped
    await user.reload(entry)
    assert ((await guest.look())["error"], guest.finds("i2c", "0x3A")) == (stopped, [])


async def test_a_joined_light_and_its_members(guest, strip):
    assert (await guest.watch(strip, FIRST, SECOND))["error"]["key"] == "unauthorized"
    guest.allow("light.strip", SECOND)
    frame = await guest.look()
    assert [member["entity_id"] for member in guest.layout["joined"]["members"]] == [SECOND]
    assert (frame["alerts"].keys(), frame["levels"]) == ({"all", "4"}, [1, 0, 0] * 2)
    assert not guest.finds("rgb_1", "RGB 1", "current_ma")
    guest.allow("light.strip")
    await guest.look()
    assert not guest.finds("Chip", "RGB 2")


@pytest.mark.parametrize("hidden", [PERSON, TEXT, SCREEN])
async def test_the_digits_need_all_that_they_can_show(hass, user, guest, display, wait, hidden):
    frame = await guest.watch(display, *{PERSON, *entities_of(hass, display)} - {hidden})
    assert (frame["lit"], "text" in frame, guest.finds(hidden)) == ([[1, 14]], False, [])
    assert (("duty" in frame), guest.layout["restricted"]) == (hidden != SCREEN, True)
    events = guest.events
    hass.states.async_set(PERSON, "home")
    await wait(0.1)
    await guest.look()
    await user.call("etek_led.show_text", TEXT, text="1234")
    await guest.look()
    assert guest.events == events


async def test_any_further_followed_entity_counts(hass, user, guest, display):
    await user.set_options(display, more_entities=["sensor.weight"])
    assert "text" not in await guest.watch(display, PERSON, *entities_of(hass, display))


async def test_keys_and_indicators(guest, viewer, display, wait):
    presses = [await viewer.command("virtual/press", display, key=key) for key in (2, 3)]
    await wait(0.1)
    frame = await guest.watch(display, SCREEN, TEXT, PERSON, "event.panel_key_3")
    assert (frame["text"], frame["keys_down"], [1, 14] in frame["lit"]) == ("Cafe", [3], False)
    assert (guest.layout["display"]["keys"], guest.finds("Bell")) == ([3], [])
    for press in presses:
        await viewer.ask("unsubscribe_events", subscription=press["id"])
    await viewer.ask("ping")
    await guest.look()
