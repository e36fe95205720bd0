"""Guided mapping that is closed at once, runs out of a color, or has only a picture to show."""

from base64 import b64decode
import re
from xml.etree import ElementTree as ET

from homeassistant.data_entry_flow import UnknownFlow
import pytest

from tests.support.guided import answer, begin, titles


async def test_a_dialog_that_is_closed_before_its_first_question_lights_nothing(hass, user, bus):
    dialog = await (await user.start("manual")).submit(address="0x23")
    bus.calls.clear()
    run = hass.async_add_executor_job

    def close_while_the_buses_are_listed(*job):
        hass.async_add_executor_job = run
        dialog.manager.async_abort(dialog.result["flow_id"])
        return run(*job)

    hass.async_add_executor_job = close_while_the_buses_are_listed
    with pytest.raises(UnknownFlow):
        await dialog.submit(layout="guided")
    assert bus.calls == []


async def test_a_red_without_partners_left_is_not_asked_about(user, bus):
    dialog = await answer(await begin(user), "red green blue red green done disagree")
    await answer(dialog, "disagree agree agree")
    assert dialog.step == "leds"
    await answer(dialog, "agree separate")
    assert titles(dialog.result["result"]) == ["RGB 1", "Red 1", "Green 1"]


async def test_the_virtual_boards_leds_light_one_by_one_without_a_caption(hass, user):
    dialog = await answer(await begin(user, bus="virtual"), "red green blue red green blue done")
    data = re.fullmatch(r"!\[\]\(data:.*,(.*)\)", dialog.placeholders["picture"])[1]
    leds = ET.fromstring(b64decode(data))[1:]  # noqa: S314
    fills = [led[0].get("values").split(";") for led in leds]
    lit = [[at for at, fill in enumerate(led) if fill != led[-1]] for led in fills]
    assert (dialog.step, lit) == ("leds", [[0], [1], [], [], [], [], [], []])
    dialog.manager.async_abort(dialog.result["flow_id"])
    await hass.async_block_till_done()
