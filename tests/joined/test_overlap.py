"""Actions that reach a joined light and its members together, or one after the other."""

import asyncio
from itertools import permutations

from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
import pytest

from tests.support.groups import nested_group
from tests.support.strip import BLUE, DARK, MEMBERS, RED, STRIP, A, B, C, D


def step(action, light, **data):
    return {"action": action, "target": {"entity_id": light}, "data": data}


def on(light, **data):
    return step("light.turn_on", light, **data)


def alert(light, alert_id, color):
    return step("etek_led.show_alert", light, alert_id=alert_id, color=color)


def told(user, attribute, lights=(STRIP, *MEMBERS)):
    return [user.attributes(light)[attribute] for light in lights]


async def add_scripts(hass, *sequences):
    scripts = {f"s{at}": {"sequence": steps} for at, steps in enumerate(sequences)}
    assert await async_setup_component(hass, "script", {"script": scripts})


@pytest.fixture(params=["parallel", "scripts", "reversed parallel", "reversed scripts"])
def together(request, hass, user):
    """Return a function that starts some steps together."""

    async def together(*steps):
        steps = steps[::-1] if "reversed" in request.param else steps
        if "parallel" in request.param:
            await add_scripts(hass, [{"parallel": list(steps)}])
            await user.call("script.s0")
        else:
            scripts = [f"script.s{at}" for at in range(len(steps))]
            await add_scripts(hass, *([one] for one in steps))
            await user.call("script.turn_on", scripts)
        await hass.async_block_till_done()

    return together


@pytest.mark.parametrize("target", [{"area_id": "hall"}, {"label_id": "status"}])
@pytest.mark.parametrize(("grouped", "depth"), [(MEMBERS, 1), (MEMBERS, 9), ([STRIP, A], 3)])
async def test_an_area_with_a_group_is_as_the_strip_alone(
    hass, user, strip, clock, target, grouped, depth
):
    await nested_group(hass, "group", grouped, depth, area_id="hall", labels={"status"})
    await user.call("light.turn_on", effect="comet", color_name="red", brightness=100, **target)
    assert told(user, "effect") == ["comet"] + ["joined comet"] * 4
    heads = set()
    for _ in range(4):
        clock.advance(0.5)
        heads.add(strip.now.index(max(strip.now)))
    assert heads == {0, 3, 6, 9}
    await user.call("light.turn_on", brightness_step=20, **target)
    assert told(user, "brightness") == [120] * 5
    for state in ("off", "on", "off"):
        await user.call("light.toggle", **target)
        assert {user.state(light) for light in (STRIP, *MEMBERS)} == {state}


async def test_the_last_word_needs_no_chip_to_wait_for(hass, user, strip, wait):
    """With one chip away and the other quick, nothing but the calls holds the action open."""
    await nested_group(hass, "group", MEMBERS, 20, area_id="hall")
    strip.chips[1].set_power(on=False)
    await wait(6)
    await user.call("light.turn_on", effect="comet", area_id="hall")
    assert told(user, "effect", [STRIP, A, B]) == ["comet", "joined comet", "joined comet"]


async def test_what_the_members_are_told_after_it_never_shows(hass, user, strip):
    await nested_group(hass, "group", MEMBERS, 3, area_id="hall")
    for bus in strip.buses:
        bus.calls.clear()
    await user.call("light.turn_on", effect="progress 50", color_name="red", area_id="hall")
    assert strip.shows(RED * 2 + DARK * 2)
    assert [len(bus.calls) for bus in strip.buses] == [1, 0]


async def test_pixels_on_an_area_are_the_strips(hass, user, strip):
    await nested_group(hass, "group", MEMBERS, area_id="hall")
    await user.call("etek_led.set_pixels", colors=["red", "blue", "off", "red"], area_id="hall")
    assert strip.shows(RED + BLUE + DARK + RED)


async def test_a_scene_with_a_group_of_the_members(hass, user, strip):
    group = await nested_group(hass, "group", MEMBERS, 2)
    assert await async_setup_component(hass, "scene", {})
    await user.call("etek_led.show_progress", STRIP, progress=50, rgb_color="red")
    await hass.async_block_till_done()
    for at, lights in enumerate(permutations([STRIP, group, A])):
        await user.call("scene.create", scene_id=f"half_{at}", snapshot_entities=list(lights))
        await user.on(STRIP, color_name="blue")
        await hass.async_block_till_done()
        await user.call("scene.turn_on", f"scene.half_{at}")
        await hass.async_block_till_done()
        assert (strip.shows(RED * 2 + DARK * 2), told(user, "effect")[0]) == (True, "progress 50")


async def test_an_alert_and_a_state_do_not_compete(user, strip, together):
    await together(on(STRIP, color_name="blue"), alert(B, "leak", "red"))
    assert (strip.shows(BLUE + RED + BLUE * 2), told(user, "alerts", [B])) == (True, [["leak"]])


async def test_nor_do_the_strips_alert_and_a_members_state(user, strip, together):
    await together(alert(STRIP, "leak", "red"), on(B, color_name="blue"))
    assert strip.shows(RED * 4)
    await user.call("etek_led.clear_alert", STRIP)
    assert strip.shows(DARK + BLUE + DARK * 2)


async def test_alerts_compete_only_by_id(user, strip, together):
    await user.call("etek_led.show_alert", D, alert_id="old")
    await together(
        alert(STRIP, "door", "blue"),
        alert(A, "door", "red"),
        alert(B, "leak", "red"),
        step("etek_led.clear_alert", C, alert_id="door"),
        step("etek_led.clear_alert", D, alert_id="old"),
    )
    alerts = list(map(sorted, told(user, "alerts", MEMBERS)))
    assert alerts == [["door"], ["door", "leak"], ["door"], ["door"]]
    await user.call("etek_led.clear_alert", STRIP, alert_id="leak")
    assert strip.shows(BLUE * 4)


async def test_the_strip_has_the_last_word(strip, together):
    await together(on(STRIP, color_name="blue"), on(A, color_name="red"), step("light.turn_off", C))
    assert strip.shows(BLUE * 4)


async def test_over_a_scene_of_members_too(hass, strip, together):
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    red = {"state": "on", "rgb_color": [255, 0, 0]}
    scene = {"action": "scene.apply", "data": {"entities": {A: red, B: red}}}
    await hass.services.async_call("scene", "apply", scene["data"], blocking=True)  # It imports.
    await hass.services.async_call("light", "turn_off", {"entity_id": STRIP}, blocking=True)
    await together(on(STRIP, color_name="blue"), {"parallel": [{"parallel": [scene]}]})
    assert strip.shows(BLUE * 4)


async def test_but_only_in_what_it_gives(user, strip, together):
    await user.on(STRIP, color_name="blue", brightness=9)
    await together(on(STRIP, brightness=255), on(C, color_name="red"))
    assert strip.shows(BLUE * 2 + RED + BLUE)
    assert told(user, "rgb_color", [C]) == [(255, 0, 0)]


@pytest.mark.parametrize(
    ("whole", "own", "told_of_c"),
    [
        ({"brightness": 200}, {"color_name": "red"}, [200, (255, 0, 0)]),
        ({}, {"brightness": 10}, [10, (0, 0, 255)]),
    ],
)
async def test_so_too_from_off(user, strip, together, whole, own, told_of_c):
    await user.on(STRIP, color_name="blue", brightness=200)
    await user.off(STRIP)
    await together(on(STRIP, **whole), on(C, **own))
    for light, expected in ((A, [200, (0, 0, 255)]), (C, told_of_c)):
        assert [user.attributes(light)[key] for key in ("brightness", "rgb_color")] == expected


async def test_a_member_that_gives_way_leaves_the_fade_alone(user, strip, together, clock):
    await user.on(STRIP, color_name="red")
    await together(step("light.turn_off", STRIP, transition=60), on(A, color_name="blue"))
    clock.advance(30)
    assert [sum(strip.now[at : at + 3]) for at in (0, 3)] == pytest.approx([3.43] * 2, abs=0.05)


async def test_clearing_all_spares_an_alert_that_comes_with_it(user, strip, together):
    await user.call("etek_led.show_alert", B, alert_id="old")
    await together(step("etek_led.clear_alert", STRIP), alert(B, "leak", "red"))
    assert told(user, "alerts", [B]) == [["leak"]]


@pytest.mark.parametrize(
    ("low", "high", "step_pct", "expected"), [(64, 191, 10, [73, 217]), (20, 200, -10, [17, 173])]
)
async def test_an_area_dims_in_proportion(hass, user, strip, low, high, step_pct, expected):
    await nested_group(hass, "group", MEMBERS, area_id="hall")
    await user.on([A, B], brightness=low)
    await user.on([C, D], brightness=high)
    await user.call("light.turn_on", brightness_step_pct=step_pct, area_id="hall")
    assert told(user, "brightness", [A, D]) == expected


async def test_turning_on_what_is_on_keeps_its_progress(user, strip, together):
    await user.call("etek_led.show_progress", STRIP, progress=25, rgb_color="red")
    await together(on(STRIP), on(B), on(C))
    assert strip.shows(RED + DARK * 3)


async def test_from_off_it_comes_on_as_it_was(user, strip, together):
    await user.set_options(strip.entry, resume_effect=True)
    await user.on(STRIP, effect="comet")
    await user.off(STRIP)
    await together(on(STRIP), on(MEMBERS))
    assert told(user, "effect")[0] == "comet"


@pytest.mark.parametrize(
    "first",
    [
        on(STRIP, color_name="blue"),
        {"action": "light.turn_on", "data": {"area_id": "hall", "color_name": "blue"}},
        {"parallel": [on(STRIP, color_name="blue"), on(B, color_name="lime")]},
        {"action": "script.s1"},
    ],
)
async def test_a_later_step_changes_a_member(hass, user, strip, first):
    await nested_group(hass, "group", MEMBERS, 3, area_id="hall")
    await add_scripts(hass, [first, on(B, color_name="red")], [on(STRIP, color_name="blue")])
    await user.call("script.s0")
    await hass.async_block_till_done()
    assert strip.shows(BLUE + RED + BLUE * 2)


async def test_later_steps_while_every_chip_is_away(hass, user, strip, wait):
    for chip in strip.chips:
        chip.set_power(on=False)
    await wait(6)
    steps = [
        step("etek_led.set_pixels", STRIP, colors="blue"),
        step("etek_led.set_pixels", A, colors="red"),
        alert(STRIP, "door", "red"),
        step("etek_led.clear_alert", [A, B], alert_id="door"),
    ]
    await add_scripts(hass, steps)
    await user.call("script.s0")
    for chip in strip.chips:
        chip.set_power(on=True)
    await wait(3)
    assert strip.shows(RED + BLUE + RED * 2)


async def test_other_callers_keep_their_order(user, strip):
    await asyncio.gather(user.on(STRIP, color_name="blue"), user.on(B, color_name="red"))
    assert strip.shows(BLUE + RED + BLUE * 2)


def call(hass, context, light, **data):
    data["entity_id"] = light
    return hass.services.async_call("light", "turn_on", data, blocking=True, context=context)


async def test_what_another_caller_writes_meanwhile_stays(hass, user, strip):
    await user.on(STRIP, color_name="blue", brightness=9)
    ours = Context()
    await asyncio.gather(
        call(hass, ours, STRIP, brightness=255),
        call(hass, Context(), [A], color_name="black"),
        call(hass, ours, [A], brightness=100),
    )
    assert strip.shows(DARK + BLUE * 3)


async def test_a_member_that_gives_way_still_says_what_is_wrong(hass, strip):
    ours = Context()
    with pytest.raises(ServiceValidationError, match="no effect"):
        await asyncio.gather(call(hass, ours, STRIP), call(hass, ours, A, effect="disco"))
    await hass.async_block_till_done()


async def test_a_cancelled_action_leaves_true_states(hass, user, strip):
    ours = Context()
    calls = [call(hass, ours, light, color_name="red") for light in (STRIP, A)]
    tasks = [hass.async_create_task(one) for one in calls]
    for _ in range(2):
        for task in tasks:
            task.cancel()
        await asyncio.sleep(0)
    await user.call("etek_led.clear_alert", D)  # It waits for a frame.
    assert {user.state(light) for light in (STRIP, *MEMBERS)} == {"on"}


async def test_an_action_waits_for_a_strip_that_reloads(hass, user, strip):
    await hass.config_entries.async_unload(strip.entry.entry_id)
    async with strip.entry.setup_lock:  # A reload holds it while it reads and writes files.
        action = hass.async_create_task(user.call("etek_led.show_alert", STRIP, color="red"))
        await hass.config_entries.async_setup(strip.entry.entry_id, _lock=False)
    await action
    assert strip.shows(RED * 4)
