"""The list of an entity's alerts, and dismissing one of them."""

import asyncio

from homeassistant.core import callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.etek_led.card.resource import FOLDER
from custom_components.etek_led.engine.render.effects import EFFECTS
from tests.support.card import Viewer
from tests.support.pixels import letters

RING, TWIN, BOTH, DOOR = "light.ring", "light.twin", "light.both", "binary_sensor.door"
SCREEN, TEXT = "light.panel_display", "text.panel_text"
SHOW = {"action": "etek_led.show_alert", "data": {"entity_id": RING, "color": "orange"}}
STRINGS = (FOLDER / "strings.js").read_text()

pytestmark = pytest.mark.usefixtures("ring")


async def rows(viewer, *keys):
    return [tuple(row[key] for key in keys) for row in (await viewer.look("list"))["alerts"]]


async def watch(viewer, entity_id):
    assert (await viewer.ask("etek_led/alerts/subscribe", entity_id=entity_id))["success"]


async def dismiss(viewer, entity_id, alert_id):
    return await viewer.ask("etek_led/alerts/dismiss", entity_id=entity_id, alert_id=alert_id)


@pytest.fixture
async def senders(hass):
    """Set up automation.doorbell and script.tea, which show an alert on the ring."""
    automation = {"id": "1", "alias": "Doorbell", "triggers": [], "actions": [{"delay": 0}, SHOW]}
    assert await async_setup_component(hass, "automation", {"automation": automation})
    script = {"tea": {"alias": "Make tea", "sequence": [SHOW]}}
    assert await async_setup_component(hass, "script", {"script": script})


@pytest.fixture
async def bell(user, display):
    await (await user.subentry(display, "indicator")).finish(name="Bell")


async def test_the_card_has_a_word_for_every_effect():
    assert [name for name in EFFECTS if f"  effect_{name}: " not in STRINGS] == []


async def test_colors_and_effects_are_named(user, viewer):
    await user.join("Both", [RING, TWIN])
    await watch(viewer, BOTH)
    names = {name: name for name in ("red", "orange", "yellow", "cyan", "blue", "purple", "pink")}
    names |= {"lime": "green", "crimson": "red", "hotpink": "pink", "ivory": "white"}
    cases = [({"color": color}, name, None) for color, name in names.items()]
    for fields, color, effect in [
        *cases,
        ({}, "white", None),
        ({"color": "black"}, "dark", None),
        ({"color": "orange", "effect": "blink", "pixels": "4-5"}, "orange", "blink"),
        ({"color": "red", "effect": "rainbow"}, None, "rainbow"),
        ({"effect": "pixels " + "red " * 4 + "blue " * 4}, "multicolored", None),
        ({"effect": "pixels " + "red " * 4 + "black " * 4}, "red", None),
    ]:
        await user.call("etek_led.show_alert", BOTH, alert_id="one", **fields)
        assert await rows(viewer, "name", "color", "effect") == [(None, color, effect)], fields
        assert color is None or f"  color_{color}: " in STRINGS


@pytest.mark.parametrize(("kind", "color"), [("rgbw", "white"), ("cct", None), ("mono", None)])
async def test_only_a_light_with_colors_has_one_named(user, ring, viewer, kind, color):
    outputs = {"rgbw": "26-29", "cct": "26-27", "mono": "26"}[kind]
    await user.add_light(ring, kind=kind, outputs=outputs)
    await user.call("etek_led.show_alert", "light.lamp")
    await watch(viewer, "light.lamp")
    assert await rows(viewer, "color") == [(color,)]


@pytest.mark.usefixtures("senders")
@pytest.mark.parametrize(
    ("action", "entity_id", "fields", "name"),
    [
        ("automation.trigger", "automation.doorbell", {}, "Doorbell"),
        ("script.tea", None, {}, "Make tea"),
        ("script.turn_on", "script.tea", {}, "Make tea"),
        ("etek_led.show_alert", RING, {"alert_id": "automation.doorbell"}, "Doorbell"),
        ("etek_led.show_alert", RING, {"while_on": "automation.doorbell"}, "Doorbell"),
        ("etek_led.show_alert", RING, {"alert_id": TWIN}, None),
    ],
)
async def test_an_alert_is_named_by_its_automation_for_who_may_read_that(
    hass, user, viewer, guest, action, entity_id, fields, name
):
    await user.call(action, entity_id, **fields)
    await hass.async_block_till_done()
    guest.allow(RING)
    for card in (viewer, guest):
        await watch(card, RING)
    assert (await rows(viewer, "name"), await rows(guest, "name")) == ([(name,)], [(None,)])
    guest.allow(RING, "automation.doorbell", "script.tea")
    assert await rows(guest, "name") == [(name,)]
    guest.allow(TWIN)
    assert await rows(guest, "name") == []


@pytest.mark.usefixtures("senders")
async def test_the_name_outlasts_a_restart_and_follows_a_rename(hass, user, hass_ws_client):
    await user.call("automation.trigger", "automation.doorbell")
    await user.restart()
    er.async_get(hass).async_update_entity(
        "automation.doorbell", new_entity_id="automation.porch", name="Porch"
    )
    await hass.async_block_till_done()
    await watch(viewer := Viewer(hass, await hass_ws_client(hass)), RING)
    assert await rows(viewer, "name") == [("Porch",)]


async def test_an_earlier_run_of_an_automation_is_known_too(hass, viewer):
    async_capture_events(hass, "automation_triggered")  # As the recorder does.
    go = {"trigger": "event", "event_type": "go", "event_data": {"run": "{{ run }}"}}
    automation = {"alias": "Twice", "mode": "parallel", "triggers": []}
    automation["actions"] = [{"wait_for_trigger": go}, SHOW]
    assert await async_setup_component(hass, "automation", {"automation": automation})
    for run in (1, 2):
        fields = {"entity_id": "automation.twice", "variables": {"run": run}}
        await hass.services.async_call("automation", "trigger", fields)
    await watch(viewer, RING)
    shown = asyncio.Event()
    async_track_state_change_event(hass, RING, callback(lambda _: shown.set()))
    hass.bus.async_fire("go", {"run": 1})
    await shown.wait()
    assert await rows(viewer, "name") == [("Twice",)]
    hass.bus.async_fire("go", {"run": 2})


async def test_the_time_left_counts_down(hass, user, viewer, wait):
    hass.states.async_set("timer.tea", "paused", {"duration": "0:09:00", "remaining": "0:05:00"})
    await user.call("etek_led.show_alert", RING, priority=10)
    await user.call("etek_led.show_countdown", RING, timer="timer.tea")
    await user.call("etek_led.show_alert", RING, duration=10, effect="blink", priority=90)
    await watch(viewer, RING)
    keys, others = ("effect", "left_s", "paused"), [("countdown", 300, True), (None, None, False)]
    assert await rows(viewer, *keys) == [("blink", 10, False), *others]
    await wait(3.5)
    assert await rows(viewer, *keys) == [("blink", 7, False), *others]
    await wait(10)
    assert await rows(viewer, *keys) == others


@pytest.mark.parametrize("light", [RING, BOTH])
async def test_one_alert_is_dismissed_and_stays_away(hass, user, guest, et6038, light):
    await user.join("Both", [RING, TWIN])
    hass.states.async_set(DOOR, "on")
    door = {"alert_id": "door", "while_on": DOOR, "color": "red", "unless_dismissed": True}
    await user.call("etek_led.show_alert", light, alert_id="bins", color="blue", while_on=DOOR)
    await user.call("etek_led.show_alert", light, **door)
    guest.allow(light, right="control")
    for _ in range(2):
        assert (await dismiss(guest, light, "door"))["success"]
    assert hass.states.get(light).context.user_id == guest.account.id
    await guest.client.close()
    await user.restart()
    await user.call("etek_led.show_alert", light, **door)
    told = user.attributes(light)
    assert (told["alerts"], told["dismissed_alerts"]) == (["bins"], ["door"])
    assert letters(et6038.currents_ma()) == ("b" * (8 if light == BOTH else 4)).ljust(12, ".")


async def test_dismissing_needs_control_of_that_entity(user, guest, viewer):
    await user.call("etek_led.show_alert", RING, alert_id="door")
    for card, may in ((guest, False), (viewer, True)):
        await watch(card, RING)
        assert (await card.look("list"))["may_dismiss"] is may
    assert (await dismiss(guest, RING, "door"))["error"]["code"] == "unauthorized"
    guest.allow(TWIN, "button.chip_dismiss_alerts", right="control")
    assert (await dismiss(guest, RING, "door"))["error"]["code"] == "unauthorized"
    assert (await dismiss(viewer, RING, ""))["success"]
    assert user.attributes(RING)["alerts"] == ["door"]
    for entity_id in ("light.none", "binary_sensor.chip_problem"):
        error = (await dismiss(viewer, entity_id, "door"))["error"]
        assert error["translation_key"] == "takes_no_alerts"


@pytest.mark.usefixtures("bell")
async def test_an_indicators_alert(user, display, viewer, wait):
    await user.call("etek_led.show_alert", "light.bell", alert_id="door", effect="blink")
    await viewer.command("subscribe", display)
    await watch(viewer, "light.bell")
    assert await rows(viewer, "color", "effect") == [(None, "blink")]
    assert viewer.view["frame"]["alerts"] == {"1,14": ["door"]}
    await dismiss(viewer, "light.bell", "door")
    await wait(1)
    assert ((frame := await viewer.look())["lit"], frame["alerts"]) == ([], {})


@pytest.mark.parametrize("entity_id", [SCREEN, TEXT])
async def test_a_displays_messages(user, display, viewer, guest, entity_id):
    await user.call("etek_led.show_text", TEXT, text="4321", alert_id="code")
    await user.call("notify.send_message", "notify.panel", message="HI")
    guest.allow(entity_id)
    for card in (viewer, guest):
        await card.command("subscribe", display)
        await watch(card, entity_id)
    keys = ("alert_id", "text", "left_s")
    assert await rows(viewer, *keys) == [("", "HI", 5), ("code", "4321", None)]
    assert await rows(guest, *keys) == [("code", None, None)]
    assert viewer.view["frame"]["alerts"] == {"text": ["", "code"]}
    assert guest.view["frame"]["alerts"] == {"text": ["code"]}
    assert guest.layout["display"]["entity_id"] == entity_id
    for alert_id, left in (("", "4321"), ("code", "")):
        await dismiss(viewer, entity_id, alert_id)
        assert (await viewer.look())["text"] == left


@pytest.mark.usefixtures("bell")
async def test_a_hidden_indicators_alerts_and_the_messages_stay_hidden(user, display, guest):
    await user.call("etek_led.show_alert", "light.bell", alert_id="door")
    await user.call("etek_led.show_text", TEXT, text="4321", alert_id="code")
    assert (await guest.watch(display, "select.panel_content"))["alerts"] == {}
