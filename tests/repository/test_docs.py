"""The manual's examples do what it says, and its links lead somewhere."""

import re

from homeassistant.helpers import entity_registry as er, service
from homeassistant.setup import async_setup_component
import pytest
import yaml

from tests.support.clock import fire_timers
from tests.support.digits import reading
from tests.support.repository import ROOT, examples_in

USAGE = (ROOT / "docs/usage.md").read_text()
EXAMPLES = {example.get("alias") or example["action"]: example for example in examples_in(USAGE)}
LIT = {
    "light.turn_on": [1],
    "etek_led.set_pixels": [4, 8, 12],
    "etek_led.show_progress": [5, 8, 11, 14, 17],
    "etek_led.identify_output": [36],
}
SHOWN = {"etek_led.show_text": "HELP", "etek_led.set_segments": "? 0 "}
NIGHTLY, TOGGLE = "Test the LEDs every night", "Key 2 toggles the desk"


@pytest.fixture
async def board(user, bus, spi):
    entry = await user.add_chip(name="ET6038", layout="none")
    await user.add_light(entry, "Desk", outputs="1-3")
    await user.add_light(entry, "Ring", outputs="4-27")
    await user.add_display(name="ET6220")


def test_no_example_is_left_out():
    assert EXAMPLES.keys() == {*LIT, *SHOWN, NIGHTLY, TOGGLE}
    assert len(EXAMPLES) == USAGE.count("```yaml")


@pytest.mark.parametrize("name", [*LIT, *SHOWN])
async def test_an_action(hass, board, et6038, et6220, wait, name):
    device_id = er.async_get(hass).async_get("button.et6038_self_test").device_id
    example = yaml.safe_load(yaml.dump(EXAMPLES[name]).replace("CHIP_DEVICE_ID", device_id))
    await service.async_call_from_config(hass, example, blocking=True)
    await wait(0.1)
    assert [pin for pin, ma in enumerate(et6038.currents_ma(), 1) if ma] == LIT.get(name, [])
    assert reading(et6220) == SHOWN.get(name, "    ")


async def test_the_nightly_test(hass, user, board, et6038, wait):
    await async_setup_component(hass, "automation", {"automation": EXAMPLES[NIGHTLY]})
    et6038.faults[2] = "open"
    await fire_timers(hass, 24 * 3600)
    await hass.async_block_till_done(wait_background_tasks=True)
    assert user.state("binary_sensor.desk_problem") == "on"
    await user.call("automation.turn_off", "all")


async def test_the_key_fires_for_a_press_and_not_for_coming_back(hass, user, board, et6220, wait):
    await async_setup_component(hass, "automation", {"automation": EXAMPLES[TOGGLE]})
    for keys, seconds in (((), 0.1), ({2}, 0.1), ((), 0.5)):
        et6220.keys = set(keys)
        await wait(seconds)
    assert user.state("light.desk") == "on"
    et6220.set_power(on=False)
    await wait(1)
    assert user.state("event.et6220_key_2") == "unavailable"
    et6220.set_power(on=True)
    await wait(5)
    assert user.attributes("event.et6220_key_2")["event_type"] == "single_press"
    assert user.state("light.desk") == "on"


def test_links():
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
        for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name} links to {path}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
                assert anchor in [heading.replace(" ", "-") for heading in headings]
