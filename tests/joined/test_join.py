"""One light of several: a ring of 24 on two ET6038, which are on two buses."""

import asyncio

from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import device_registry as dr, entity_registry as er, issue_registry as ir
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.etek_led.diagnostics import async_get_config_entry_diagnostics
from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.frames import FULL
from tests.support.rules import Watch

ALL, LEFT, RIGHT = "light.all", "light.left_ring", "light.right_ring"
RED, BLUE, DARK = [FULL, 0, 0], [0, 0, FULL], [0, 0, 0]


class Ring:
    """Both chips, as one row of outputs."""

    def __init__(self, buses, clock):
        self.buses, self.clock = buses, clock
        self.chips = [bus.chips[0x3A] for bus in buses]

    @property
    def now(self):
        return [ma for chip in self.chips for ma in chip.currents_ma()]

    def shows(self, picture):
        return self.now == pytest.approx(picture, abs=0.02)

    def heads(self, seconds):
        """Return the pixels that the brightest red passes, in order."""
        seen = []
        for _ in range(round(seconds * 60)):
            self.clock.advance(1 / 60)
            reds = self.now[::3]
            if seen[-1:] != [head := reds.index(max(reds))]:
                seen.append(head)
        return seen

    def goes_round(self, seconds=3, count=24):
        heads = self.heads(seconds)
        return heads == [(heads[0] + at) % count for at in range(len(heads))] and len(heads) > count


@pytest.fixture
async def ring(user, bus, i2c_dev, clock):
    ring = Ring([bus, i2c_dev.plug(3, {0x3A: VirtualET6038(6000, clock.now)}, place="usb1")], clock)
    ring.left = await user.add_chip(name="Left", layout="ring")
    ring.right = await user.add_chip(bus="/dev/i2c-3", name="Right", layout="ring")
    ring.entry = await user.join("All", [LEFT, RIGHT])
    return ring


def effects(user):
    return [user.attributes(light)["effect"] for light in (ALL, LEFT, RIGHT)]


def issues(hass):
    return [
        (i.translation_key, i.translation_placeholders) for i in ir.async_get(hass).issues.values()
    ]


async def test_one_transfer_a_chip_and_every_state_is_current(hass, user, ring):
    for bus in ring.buses:
        bus.calls.clear()
    changes, context = async_capture_events(hass, "state_changed"), Context()
    data = {"entity_id": ALL, "color_name": "red"}
    await hass.services.async_call("light", "turn_on", data, blocking=True, context=context)
    assert ([len(bus.calls) for bus in ring.buses], ring.shows(RED * 24)) == ([1, 1], True)
    assert sorted(event.data["entity_id"] for event in changes) == [ALL, LEFT, RIGHT]
    assert all(event.context is context for event in changes)
    assert {user.attributes(light)["rgb_color"] for light in (ALL, LEFT, RIGHT)} == {(255, 0, 0)}
    assert user.attributes(ALL)["lights"] == [LEFT, RIGHT]
    await user.off(ALL)
    assert ({user.state(light) for light in (ALL, LEFT, RIGHT)}, any(ring.now)) == ({"off"}, False)


@pytest.mark.parametrize("action", ["light.turn_on", "etek_led.show_alert"])
async def test_an_effect_runs_across_at_its_own_speed(user, ring, action):
    await user.call("number.set_value", "number.left_ring_effect_speed", value=7)
    await user.call(action, ALL, effect="spinner")
    assert ring.goes_round()
    await user.on(LEFT, flash="short")
    ring.clock.advance(1.02)
    await user.call("etek_led.clear_alert", ALL, alert_id="none")  # This draws a frame.
    before = ring.now
    await user.call("number.set_value", "number.all_effect_speed", value=0.5)
    assert ring.now == before
    assert len(ring.heads(1.5)) == pytest.approx(13, abs=1)
    await user.restart()
    assert (ring.goes_round(4), user.state("number.all_effect_speed")) == (True, "0.5")


async def test_patterns_progress_and_a_fade(user, ring, clock):
    await user.call("etek_led.show_progress", ALL, progress=62.5, rgb_color="red")
    assert ring.shows(RED * 15 + DARK * 9)
    assert effects(user) == ["progress 62.5", "progress 100", "progress 25"]
    await user.call("etek_led.set_pixels", ALL, colors={"12-13": "blue", 24: "blue"})
    assert ring.shows(RED * 11 + BLUE * 2 + RED * 2 + DARK * 8 + BLUE)
    assert effects(user)[2] == "pixels 0000ff ff0000 ff0000" + " off" * 8 + " 0000ff"
    await user.on(ALL, color_name="blue")
    await user.off(ALL, transition=2)
    clock.advance(1)
    assert ring.now == pytest.approx([0, 0, 0.184 * FULL] * 24, abs=0.3)


async def test_a_flash_is_in_step_where_a_member_is_dark(user, ring, clock):
    await user.on(LEFT, color_name="red")
    await user.on(ALL, color_name="blue", flash="short")
    for picture in (DARK, BLUE, DARK, BLUE):
        assert ring.shows(picture * 24)
        clock.advance(0.2501)
    assert ring.shows(RED * 12 + DARK * 12)


async def test_alerts_and_count_downs(user, ring, clock, wait):
    await user.call("etek_led.show_countdown", ALL, duration=24, color="red")
    await user.call("etek_led.show_alert", RIGHT, color="blue", alert_id="own", duration=2)
    told = [user.attributes(light)["alerts"] for light in (ALL, LEFT, RIGHT)]
    assert told == [["own", "countdown"], ["countdown"], ["own", "countdown"]]
    assert ring.shows(RED * 12 + BLUE * 12)
    await wait(6)
    assert ring.now == pytest.approx(RED * 18 + DARK * 6, abs=0.5)
    assert user.attributes(ALL)["alerts"] == ["countdown"]
    await user.call("etek_led.clear_alert", ALL)
    assert (any(ring.now), user.attributes(LEFT)["alerts"]) == (False, [])


async def test_a_full_member_refuses_the_whole_alert(user, ring):
    for number in range(32):
        await user.call("etek_led.show_alert", RIGHT, alert_id=number, color="blue")
    with pytest.raises(ServiceValidationError, match="32 alerts"):
        await user.call("etek_led.show_alert", ALL, color="red")
    assert ring.shows(DARK * 12 + BLUE * 12)


async def test_a_member_stays_usable(user, ring):
    await user.on(ALL, effect="spinner", color_name="red")
    assert effects(user) == ["spinner", "joined spinner", "joined spinner"]
    await user.on(RIGHT, color_name="blue", effect="off")
    assert effects(user)[0] == "parts 255 ff0000 joined spinner | 255 0000ff"
    assert ring.now[36:] == pytest.approx(BLUE * 12)
    await user.on(ALL, brightness=9)
    assert effects(user)[0] == "parts 9 ff0000 joined spinner | 9 0000ff"
    await user.off(RIGHT)
    assert (user.state(ALL), effects(user)[0]) == ("on", "parts 9 ff0000 joined spinner | off")
    await user.on(ALL, brightness=255)
    assert (effects(user)[0], ring.goes_round()) == ("spinner", True)
    await user.off([LEFT, RIGHT])
    assert user.state(ALL) == "off"


@pytest.mark.parametrize("order", [[ALL, LEFT, RIGHT], [LEFT, ALL, RIGHT], [LEFT, RIGHT, ALL]])
async def test_a_call_that_reaches_the_members_too(hass, user, ring, clock, order):
    """Core takes an area's entities in any order, all in one pass and with one context."""

    async def call(action, **data):
        context = Context()
        await asyncio.gather(
            *(
                hass.services.async_call(
                    *action.split("."), data | {"entity_id": light}, blocking=True, context=context
                )
                for light in order
            )
        )

    await user.on(LEFT)
    for state in ("off", "on", "off"):
        await call("light.toggle")
        assert {user.state(light) for light in order} == {state}
    await call("light.turn_on", effect="spinner", brightness=100)
    await call("light.turn_on", brightness_step=20)
    assert {user.attributes(light)["brightness"] for light in order} == {120}
    assert (effects(user)[0], ring.goes_round()) == ("spinner", True)
    await call("etek_led.show_progress", progress=50)
    assert effects(user) == ["progress 50", "progress 100", "progress 0"]
    await call("etek_led.show_countdown", duration=24, color="red")
    clock.advance(12)
    assert ring.now == pytest.approx(RED * 12 + DARK * 12, abs=0.5)


async def test_a_sunrise_is_one_whatever_the_members_did(hass, user, ring, later):
    await user.on(LEFT, effect="sunrise")
    await later(900)
    await user.on(ALL, effect="sunrise")
    assert not any(ring.now)
    await later(900)
    await user.off(RIGHT)
    await user.on(RIGHT, effect="joined sunrise")
    assert ring.now[::3] == pytest.approx([0.184 * FULL] * 24, abs=0.05)
    changes = async_capture_events(hass, "state_changed")
    await later(901)
    told = [e.data["new_state"].attributes["effect"] for e in changes if e.data["entity_id"] == ALL]
    assert (told, ring.shows([FULL] * 72)) == (["off"], True)


async def test_a_disabled_chip_keeps_no_stale_alert_and_shifts_no_part(hass, user, ring):
    await user.on(LEFT, color_name="red")
    await user.on(RIGHT, color_name="blue")
    parts = effects(user)[0]
    await user.call("etek_led.show_alert", ALL, alert_id="door")
    await user.entries.async_set_disabled_by(ring.left.entry_id, ConfigEntryDisabler.USER)
    await user.call("etek_led.clear_alert", ALL)
    await user.on(ALL, color_name="lime")
    await user.on(ALL, effect=parts)
    assert ring.shows(DARK * 12 + BLUE * 12)
    await user.entries.async_set_disabled_by(ring.left.entry_id, None)
    assert (ring.shows(RED * 12 + BLUE * 12), user.attributes(ALL)["alerts"]) == (True, [])


@pytest.mark.parametrize("told", ["pixels" + " ff0000 off" * 60, "parts" + " 9 ff0000 |" * 60])
async def test_a_group_may_hand_on_a_long_attribute(user, ring, told):
    await user.on(LEFT, effect=told)
    assert effects(user)[1] == "off"


async def test_a_removed_chip_leaves_no_file(hass, hass_storage, user, ring):
    await user.restart(lambda: ring.chips[1].set_power(on=False))
    await user.on(ALL)
    await user.stop()
    await hass.config_entries.async_remove(ring.right.entry_id)
    await user.reload(ring.entry)
    assert f"etek_led.{ring.right.entry_id}" not in hass_storage


async def test_single_pixels_change_among_parts(user, ring):
    await user.on(LEFT, color_name="red")
    await user.call("etek_led.set_pixels", ALL, colors={24: "blue"})
    assert ring.shows(RED * 12 + DARK * 11 + BLUE)


async def test_it_comes_back_on_as_it_was(user, ring):
    await user.set_options(ring.entry, resume_effect=True)
    await user.on(ALL, effect="spinner", color_name="red")
    await user.off(ALL)
    await user.on(LEFT, color_name="blue")
    await user.off(LEFT)
    await user.restart()
    await user.on(ALL)
    assert (user.attributes(ALL)["rgb_color"], ring.goes_round()) == ((255, 0, 0), True)


STEPS = [
    [("light.turn_on", ALL, {"effect": "rainbow", "brightness": 200})],
    [("light.turn_on", RIGHT, {"effect": "comet", "color_name": "pink"})],
    [("etek_led.show_progress", ALL, {"progress": 33.33})],
    [("light.turn_off", LEFT, {}), ("etek_led.set_pixels", RIGHT, {"colors": ["red", "off"]})],
    [("etek_led.set_pixels", ALL, {"colors": ["red", "lime", "blue", "off", "pink"]})],
    [("light.turn_on", [LEFT, RIGHT], {"effect": "rainbow"})],
    [("light.turn_on", ALL, {"color_name": "blue"})],
    [("light.turn_off", ALL, {})],
]


@pytest.mark.parametrize("lights", [[ALL], [LEFT, RIGHT], [ALL, LEFT, RIGHT], [RIGHT, ALL, LEFT]])
async def test_a_scene_of_the_whole_or_of_its_members(hass, user, ring, clock, lights):
    async def settled():
        clock.advance(6.3 - clock.now() % 6)
        await user.call("etek_led.clear_alert", ALL)  # This draws a frame.
        return ring.now, effects(user)

    assert await async_setup_component(hass, "scene", {})
    seen = []
    for at, calls in enumerate(STEPS):
        for action, light, data in calls:
            await user.call(action, light, **data)
        await user.call("scene.create", scene_id=f"step_{at}", snapshot_entities=lights)
        seen.append(await settled())
    await user.restart()
    for at in (0, 5, 0, 2, 1, 7, 3, 4, 3, 6, 2, 4, 1, 0):
        await user.call("scene.turn_on", f"scene.step_{at}")
        assert await settled() == seen[at], STEPS[at]


@pytest.mark.parametrize("kind", ["mono", "cct", "rgbww"])
async def test_long_patterns_and_parts_of_other_kinds(user, ring, kind):
    for entry in (ring.left, ring.right):
        outputs = "1-35" if kind == "rgbww" else "1-36"
        await user.edit_light(entry, f"{entry.title} Ring", kind=kind, outputs=outputs)
    width = {"mono": 1, "cct": 2, "rgbww": 5}[kind]
    await user.call("etek_led.set_pixels", ALL, colors=[[255] * width, [100] * width])
    shown = [(effects(user)[0], ring.now)]
    await user.on(RIGHT, color_temp_kelvin=3000, brightness=99)
    shown.append((effects(user)[0], ring.now))
    for effect, currents in shown:
        await user.on(ALL, effect="off", brightness=255)
        await user.on(ALL, effect=effect)
        assert ring.now == currents


@pytest.mark.parametrize("part", ["300 red", "9 reed", "9", "bright"])
async def test_a_bad_part_changes_nothing(user, ring, part):
    with pytest.raises(ServiceValidationError, match=f"“{part}” is not what a member"):
        await user.on(ALL, effect=f"parts 255 red | {part}")
    assert not any(ring.now)


async def test_single_pixels_make_a_ring_that_offers_more(user, chip, et6038, clock):
    members = [f"light.chip_rgb_{number}" for number in range(12, 0, -1)]
    await user.join("All", members)
    assert "clock" in user.attributes(ALL)["effect_list"]
    await user.call("etek_led.show_progress", ALL, progress=12.5, rgb_color="red")
    assert et6038.currents_ma() == pytest.approx(DARK * 10 + [0.184 * FULL, 0, 0] + RED, abs=0.02)
    await user.on(ALL, effect="wipe")
    await user.restart()
    assert user.attributes(members[0])["effect"] == "joined wipe"


async def test_a_lost_member_leaves_the_rest_running(user, ring, wait):
    await user.call("etek_led.show_alert", ALL, alert_id="door")
    ring.chips[1].set_power(on=False)
    await user.call("etek_led.clear_alert", ALL)
    await user.on(ALL, color_name="blue")
    assert (user.state(ALL), user.attributes(ALL)["missing_lights"]) == ("on", [RIGHT])
    assert ring.shows(BLUE * 12 + DARK * 12)
    ring.chips[0].set_power(on=False)
    with pytest.raises(HomeAssistantError, match="Nothing answers"):
        await user.on(ALL, color_name="red", effect="spinner")
    assert user.state(ALL) == "unavailable"
    for chip in ring.chips:
        chip.set_power(on=True)
    await wait(2.1)
    assert (user.attributes(ALL)["missing_lights"], ring.goes_round()) == ([], True)


async def test_a_member_that_is_absent_at_start_falls_in(user, ring, wait):
    await user.call("etek_led.show_alert", ALL, alert_id="door")
    await user.restart(lambda: ring.chips[1].set_power(on=False))
    assert ring.right.state is ConfigEntryState.SETUP_RETRY
    await user.call("etek_led.clear_alert", ALL, alert_id="door")
    await user.on(ALL, color_name="red", transition=100)
    await user.restart()
    await wait(100)
    assert ring.shows(RED * 12 + DARK * 12)
    await user.on(ALL, color_name="blue", transition=1)
    ring.chips[1].set_power(on=True)
    await wait(9)
    assert (ring.shows(BLUE * 24), user.attributes(RIGHT)["alerts"]) == (True, [])


async def test_restart_and_reloads_change_no_output(user, ring):
    await user.on(ALL, effect="comet")
    await user.call("etek_led.show_alert", ALL, effect="rainbow")
    watches = list(map(Watch, ring.buses, ring.chips, strict=True))
    await user.restart()
    for entry in (ring.right, ring.entry, ring.left):
        await user.reload(entry)
    for watch in watches:
        watch.assert_still()
    assert (user.attributes(ALL)["effect"], len(user.attributes(ALL)["alerts"])) == ("comet", 1)


@pytest.mark.parametrize("how", ["light", "chip", "kind"])
async def test_a_removed_member_is_reported(hass, user, ring, how):
    await user.on(ALL, effect="spinner")
    if how == "light":
        await user.remove_subentry(ring.right, "Right Ring")
    elif how == "chip":
        await hass.config_entries.async_remove(ring.right.entry_id)
    else:
        await user.edit_light(ring.right, "Right Ring", kind="mono")
        await user.off(RIGHT)
    for _ in range(2):
        key = "member_changed" if how == "kind" else "member_removed"
        assert issues(hass) == [(key, {"lights": "Right Ring", "name": "All"})]
        assert (user.attributes(ALL)["effect"], ring.goes_round(count=12)) == ("spinner", True)
        await user.restart()
    dialog = await user.reconfigure(ring.entry)
    assert dialog.shown("lights") == [LEFT]
    await dialog.finish()
    assert (issues(hass), user.attributes(ALL)["lights"]) == ([], [LEFT])


async def test_without_any_member_it_is_unavailable(hass, user, ring):
    for entry in (ring.left, ring.right):
        await hass.config_entries.async_remove(entry.entry_id)
    await user.reload(ring.entry)
    await user.call("etek_led.show_alert", ALL, effect="progress 5")
    assert user.state(ALL) == "unavailable"
    await hass.config_entries.async_remove(ring.entry.entry_id)
    assert not issues(hass)


@pytest.mark.parametrize("how", ["remove", "disable"])
async def test_its_members_are_let_go(hass, user, ring, how):
    await user.on(ALL, effect="spinner")
    await user.call("etek_led.show_alert", ALL, color="blue")
    if how == "remove":
        await hass.config_entries.async_remove(ring.entry.entry_id)
    else:
        await hass.config_entries.async_set_disabled_by(
            ring.entry.entry_id, ConfigEntryDisabler.USER
        )
    assert (user.attributes(LEFT)["effect"], user.attributes(LEFT)["alerts"]) == ("spinner", [])
    await user.off(RIGHT)
    assert ring.goes_round(count=12)


async def test_a_disabled_member_stays_dark_and_a_renamed_one_stays(hass, user, ring):
    registry = er.async_get(hass)
    registry.async_update_entity(LEFT, disabled_by=er.RegistryEntryDisabler.USER)
    registry.async_update_entity(RIGHT, new_entity_id="light.east")
    await hass.async_block_till_done()
    await user.call("etek_led.show_progress", ALL, progress=75, rgb_color="red")
    assert ring.shows(DARK * 12 + RED * 6 + DARK * 6)
    told = user.attributes(ALL)
    assert (told["effect"], told["lights"]) == ("progress 75", [LEFT, "light.east"])
    assert told["missing_lights"] == [LEFT]


async def test_its_device_takes_the_actions_and_has_diagnostics(hass, user, ring):
    (device,) = dr.async_entries_for_config_entry(dr.async_get(hass), ring.entry.entry_id)
    await user.call("etek_led.show_alert", device_id=device.id, color="red", alert_id="door")
    assert ring.shows(RED * 24)
    with pytest.raises(ServiceValidationError, match="no outputs to identify"):
        await user.call("etek_led.identify_output", device_id=device.id, output=1)
    found = await async_get_config_entry_diagnostics(hass, ring.entry)
    assert (found["members"], found["alerts"]) == ([LEFT, RIGHT], ["**REDACTED**"])


async def test_the_feed(user, ring, viewer, wait):
    await user.edit_light(ring.right, "Right Ring", balance_red=50)
    await viewer.command("subscribe", ring.entry)
    await user.on(ALL, color_name="red")
    await user.call("etek_led.show_alert", LEFT, color="blue", alert_id="door")
    frame = await viewer.look()
    assert frame["levels"] == pytest.approx([0, 0, 1] * 12 + [1, 0, 0] * 12, abs=0.01)
    assert frame["alerts"] == {"all": ["door"], "1": ["door"]}
    members = viewer.view["layout"]["joined"]["members"]
    assert [(m["entity_id"], m["outputs"][0]) for m in members] == [(LEFT, 1), (RIGHT, 37)]
    ring.chips[1].set_power(on=False)
    await wait(5)
    assert (await viewer.look())["away"] == [37]
