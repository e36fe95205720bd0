"""The notification after a board's check, its link, and the names of the two buttons that test."""

import json
import re
from urllib.parse import parse_qsl

from homeassistant.components import persistent_notification
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
import pytest
import yaml

from custom_components.etek_led.engine.checks.finding import Reason
from tests.support.diagnostics import results
from tests.support.repository import ROOT
from tests.support.texts import SOURCE, TEXTS

CHECK = "button.chip_check_this_board"


def notice(hass):
    (only,) = persistent_notification._async_get_or_create_notifications(hass).values()  # noqa: SLF001
    return only


async def check(user, button=CHECK):
    """Press the button, and return the notification's verdict and its list of checks."""
    await user.call("button.press", button)
    _, verdict, checks, *_ = notice(user.hass)["message"].split("\n\n")
    return verdict.strip("*"), checks.splitlines()


async def test_a_chip_that_passes_everything(user, bus, gpio, et6038):
    await user.add_chip(sdb_line=17)
    et6038.faults[2] = "open"
    verdict, checks = await check(user)
    assert (verdict, len(checks)) == ("This chip works as the integration expects.", 7)
    assert checks[1] == "- **Reset time** passed. The chip was ready in time after a reset."


async def test_what_could_not_be_tested_has_its_reason(user, chip):
    verdict, checks = await check(user)
    assert verdict.endswith("expects, as far as it could be tested.")
    assert checks[3].endswith("**Shutdown pin** could not be tested. SDB is not on a GPIO line.")
    assert all("There was no fault to find. Unplug an LED" in line for line in checks[4:])


async def test_a_failure_decides_the_verdict_and_comes_first(user, display, et6220):
    answer = et6220.answer
    et6220.answer = lambda: answer() if et6220.on else None
    verdict, checks = await check(user, "button.panel_check_this_board")
    assert verdict == "This chip does not work quite as the integration expects."
    assert checks[0].startswith("- **Reading the keys with the display off failed.** A reading")
    assert checks[1].startswith("- **Reading the keys** passed.")


async def test_nothing_tested_is_no_pass(user, display, et6220):
    et6220.keys = {3}
    verdict, checks = await check(user, "button.panel_check_this_board")
    assert verdict == "Nothing could be tested this time, so there is no verdict."
    assert "A key was down." in checks[0]


async def test_a_check_that_breaks_off_replaces_the_earlier_verdict(hass, user, chip, bus, et6038):
    await check(user)
    bus.before_transfer = lambda *_: et6038.registers[0x40] & 2 and et6038.set_power(on=False)
    with pytest.raises(HomeAssistantError, match="Nothing answers"):
        await check(user)
    assert "**The check broke off, so there is no verdict.**" in notice(hass)["message"]
    assert "detection** could not be tested. The chip stopped" in notice(hass)["message"]


@pytest.mark.parametrize("language", ["en", "zh-Hans"])
async def test_the_link_fills_in_the_form_with_nothing_typed(hass, user, bus, language):
    await hass.config.async_update(language=language)
    await user.add_chip(name="[Secret](x) *")
    await check(user, "button.secret_x_check_this_board")
    assert notice(hass)["title"].startswith("[Secret](x) * ")
    assert "Secret" not in notice(hass)["message"]
    ((address, query),) = re.findall(r"\]\(([^?]+)\?([^\s()]+)\)", notice(hass)["message"])
    assert address == json.loads((SOURCE / "manifest.json").read_text())["issue_tracker"] + "/new"
    fields = dict(parse_qsl(query))
    form = yaml.safe_load((ROOT / ".github/ISSUE_TEMPLATE" / fields.pop("template")).read_text())
    assert fields.pop("title") == form["title"] + "ET6038"
    assert fields.keys() <= {part.get("id") for part in form["body"]}
    assert fields["chip"] == "ET6038"
    assert fields["results"].splitlines()[2:4] == [
        "wake_time: passed",
        "shutdown_pin_time: untested (SDB is not on a GPIO line)",
    ]


async def test_the_virtual_board_asks_for_no_report(hass, user):
    dialog = await (await user.start("manual")).submit(bus="virtual", address="0x23")
    await dialog.finish(name="Chip")
    await check(user)
    assert notice(hass)["message"].endswith("so there is no report to send.")
    assert "](" not in notice(hass)["message"]


async def test_every_check_and_reason_has_its_texts(hass, user, chip, display):
    entries = {"chip": chip, "panel": display, "other": await user.add_chip("0x23", name="Other")}
    wanted = {f"untested_{reason.name.lower()}" for reason in Reason}
    for name, entry in entries.items():
        await user.call("button.press", f"button.{name}_check_this_board")
        for one in await results(hass, entry):
            wanted |= {f"check_{one}", f"check_{one}_passed", f"check_{one}_failed"}
    assert {key for key in TEXTS["common"] if key.startswith(("check_", "untested_"))} == wanted


@pytest.mark.parametrize(
    ("language", "names"),
    [
        ("en", ["Check chip compatibility", "LED self-test"]),
        ("de", ["Check chip compatibility", "LED self-test"]),
        ("zh-Hans", ["检查芯片兼容性", "LED 自检"]),
    ],
)
async def test_the_names_differ_from_the_promised_entity_ids(hass, user, bus, language, names):
    await hass.config.async_update(language=language)
    await user.add_chip()
    registry = er.async_get(hass)
    for entity_id, name in zip((CHECK, "button.chip_self_test"), names, strict=True):
        assert user.attributes(entity_id)["friendly_name"] == f"Chip {name}"
        assert registry.async_regenerate_entity_id(registry.async_get(entity_id)) == entity_id
