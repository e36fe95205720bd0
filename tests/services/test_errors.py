"""What an action's error says, in the frontend's tool and in a trace."""

import re

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import translation
from homeassistant.setup import async_setup_component
import pytest
import voluptuous as vol

from tests.support.actions import ACTIONS, fields_of
from tests.support.registries import device_of
from tests.support.texts import TEXTS

RING, TEXT = "light.ring", "text.panel_text"
VALID = {
    "set_pixels": {"entity_id": RING, "colors": "red"},
    "show_progress": {"entity_id": RING, "progress": 50},
    "show_alert": {"entity_id": RING},
    "show_countdown": {"entity_id": RING, "duration": 5},
    "clear_alert": {"entity_id": RING},
    "identify_output": {"output": 1},
    "show_text": {"entity_id": TEXT, "text": "1"},
    "set_segments": {"entity_id": TEXT, "segments": []},
}
WRONG_EVERYWHERE = [None, {"a": 1}, [["a"]], {"active_choice": "unknown"}]
WRONG_BUT_AS_TEXT = ["", "nonsense", -70_000.5, "x" * 600, "light.a, light.b"]
TAKEN = {("transition", -70_000.5)}  # It is clamped, as core's is.


@pytest.fixture
async def refusal(hass, hass_ws_client, ring, display):
    """Return a function that runs an action as the frontend does, and returns its error."""
    client = await hass_ws_client(hass)

    async def refusal(action, without=None, **fields):
        data = {"device_id": device_of(hass, ring)} if action == "identify_output" else {}
        data |= VALID[action] | fields
        data.pop(without, None)
        step = {"action": f"etek_led.{action}", "data": data}
        await client.send_json_auto_id({"type": "execute_script", "sequence": [step]})
        reply = await client.receive_json()
        assert not reply["success"], data
        error = reply["error"]
        assert error["translation_domain"] == "etek_led", error
        return error

    return refusal


@pytest.mark.parametrize("action", ACTIONS)
async def test_every_bad_value_names_its_field(refusal, action):
    for key, field in fields_of(action).items():
        is_text = key in {"text", "alert_id", "device_id"}
        values = WRONG_EVERYWHERE + [
            one for one in WRONG_BUT_AS_TEXT if not is_text and (key, one) not in TAKEN
        ]
        errors = [await refusal(action, **{key: value}) for value in values]
        if field.get("required"):
            errors.append(await refusal(action, without=key))
            assert errors[-1]["translation_key"] == "missing_field"
        for error in errors:
            text = TEXTS["exceptions"][error["translation_key"]]["message"]
            assert error["message"] == text.format_map(error["translation_placeholders"])
            assert re.match(rf"({key}|[\w ]+ \({key}\)): ", error["message"]), error


@pytest.mark.parametrize(
    ("action", "data", "message"),
    [
        ("show_alert", {"duration": "soon"}, "duration: “soon” is not a number. The range is 0.1"),
        (
            "show_alert",
            {"brightness_pct": 0},
            "Brightness (brightness_pct): 0 % would show nothing",
        ),
        (
            "show_alert",
            {"brightness_pct": 101},
            "Brightness (brightness_pct): “101” is out of range",
        ),
        (
            "show_alert",
            {"brightness_pct": 5, "brightness": 5},
            "Brightness (brightness_pct): Give either",
        ),
        ("show_alert", {"colour": "red"}, "This action has no field “colour”; it takes alert_id, "),
        ("show_alert", {"without": "entity_id"}, "The action needs a target"),
        ("show_alert", {"entity_id": "ring"}, "entity_id: “ring” is not a valid target"),
        ("show_alert", {"while_on": "switch.door"}, "while_on: switch.door is not on"),
        ("show_countdown", {"timer": RING}, "timer: light.ring is not a timer"),
        ("identify_output", {"output": 40}, "output: There is no OUT40"),
        ("identify_output", {"entity_id": RING}, "This action has no field “entity_id”"),
        ("show_text", {"text": "1" * 256}, "text: That is longer than 255"),
        ("set_pixels", {"colors": {"active_choice": "text"}}, "colors: This field is required"),
        ("set_segments", {"segments": [{"grid": 5}]}, "segments: The list reaches to grid 5"),
        ("set_segments", {"segments": [{"grid": 1, "segments": "a"}]}, "segments: Cannot read “a”"),
        (
            "set_segments",
            {"segments": [{"grid": 1, "segments": "17"}]},
            "segments: There is no SG17",
        ),
    ],
)
async def test_the_cause(refusal, action, data, message):
    assert (await refusal(action, **data))["message"].startswith(message)


async def test_a_trace_is_in_cores_language(hass, hass_ws_client, ring):
    await hass.config.async_update(language="zh-Hans")
    await translation.async_load_integrations(hass, {"etek_led"})
    steps = [
        {
            "action": "etek_led.show_alert",
            "data": {"entity_id": RING} | data,
            "continue_on_error": True,
        }
        for data in ({"color": "reed"}, {"brightness": 0}, {})
    ]
    automation = {"id": "bell", "alias": "Bell", "triggers": [], "actions": steps}
    assert await async_setup_component(hass, "automation", {"automation": automation})
    await hass.services.async_call(
        "automation", "trigger", {"entity_id": "automation.bell"}, blocking=True
    )
    client = await hass_ws_client(hass)
    await client.send_json_auto_id({"type": "trace/list", "domain": "automation"})
    (trace,) = (await client.receive_json())["result"]
    # A schema's error stops an automation in spite of continue_on_error, and a light's does not.
    assert trace["last_step"] == "action/1"
    assert trace["error"].startswith("亮度值 (brightness)")
    assert trace["error"].endswith("最大为 255。")


async def test_cores_own_error_stays_cores(user, ring):
    with pytest.raises(ServiceValidationError) as refused:
        await user.call("etek_led.identify_output", device_id="gone", output=1)
    assert refused.value.translation_key == "service_device_not_found"
    assert not isinstance(refused.value, vol.Invalid)
