"""The actions' forms, and the values that they send."""

import json

from homeassistant.components import light
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import icon, selector, service
import pytest

from tests.support.actions import ACTIONS, fields_of
from tests.support.digits import reading
from tests.support.registries import device_of
from tests.support.texts import SOURCE, TEXTS

RING, TEXT = "light.ring", "text.panel_text"
ICONS = json.loads((SOURCE / "icons.json").read_text())
WITH_BRIGHTNESS = {
    "set_pixels": {"colors": "white"},
    "show_progress": {"progress": 100},
    "show_alert": {},
    "show_countdown": {"duration": 3600},
}


def chosen(choice, value=None, **others):
    """Return what a choose selector sends. It keeps the values of its other choices."""
    return {"active_choice": choice, **others} | ({} if value is None else {choice: value})


def choose_selectors():
    for action in ACTIONS:
        for key, field in fields_of(action).items():
            if config := field["selector"].get("choose"):
                yield action, key, config


async def test_core_loads_the_forms(hass, chip, monkeypatch):
    # Core would import all its platforms, and the tests lack their requirements.
    monkeypatch.setattr(service, "_base_components", lambda: {"light": light})
    loaded = (await service.async_get_all_descriptions(hass))["etek_led"]
    for action, described in ACTIONS.items():
        assert loaded[action]["fields"].keys() == described["fields"].keys()


@pytest.mark.parametrize("action", ACTIONS)
def test_a_section_is_folded_and_has_a_name_and_an_icon(action):
    fields = ACTIONS[action]["fields"]
    sections = {key: field for key, field in fields.items() if "fields" in field}
    assert sections.keys() == TEXTS["services"][action].get("sections", {}).keys()
    assert sections.keys() == ICONS["services"][action].get("sections", {}).keys()
    folded = [field for section in sections.values() for field in section["fields"].values()]
    assert len(fields_of(action)) == len(fields) - len(sections) + len(folded)
    assert all(section["collapsed"] for section in sections.values())
    assert not any("default" in field or "required" in field for field in folded)


def test_choices_and_their_fields_have_names():
    for _, _, config in choose_selectors():
        assert (
            config["choices"].keys()
            <= TEXTS["selector"][config["translation_key"]]["choices"].keys()
        )
        for choice in config["choices"].values():
            if rows := choice["selector"].get("object"):
                texts = TEXTS["selector"][rows["translation_key"]]
                assert rows["fields"].keys() == texts["fields"].keys()


async def test_every_choice_is_known_to_the_schema(hass, chip):
    samples = {"duration": 5, "transition": 5, "segments": [1]}
    needed = {"colors": "red", "progress": 5, "text": "1", "device_id": "chip", "output": 1}
    for action, key, config in choose_selectors():
        schema = hass.services.async_services_for_domain("etek_led")[action].schema
        data = {one: needed[one] for one in needed.keys() & fields_of(action).keys()}
        data |= {"entity_id": RING} if "target" in ACTIONS[action] else {}
        value = samples.get(key, "red")
        for choice in config["choices"]:
            assert schema(data | {key: chosen(choice, value)})[key] == value


@pytest.mark.parametrize("target", [RING, "light.single"])
@pytest.mark.parametrize("action", ["set_pixels", "show_alert"])
async def test_a_new_form_lights_any_light(user, ring, et6038, action, target):
    fields = {key: field for key, field in fields_of(action).items() if "default" in field}
    for field in fields.values():
        selector.selector(field["selector"])(field["default"])
    await user.call(f"etek_led.{action}", target, **{k: f["default"] for k, f in fields.items()})
    assert et6038.currents_ma()[0 if target == RING else 24] > 0


@pytest.mark.parametrize(
    ("duration", "seconds"),
    [
        (
            chosen(
                "duration_picker", {"hours": 0, "minutes": 0, "seconds": 2, "milliseconds": 500}
            ),
            2.5,
        ),
        (chosen("text", "2,5", duration_picker={"seconds": 9}), 2.5),
        # Home Assistant 2026.10 keeps the keys of a mapping that was there before.
        (chosen("duration_picker", {"seconds": 3}, minutes=5), 3),
    ],
)
async def test_a_chosen_duration(user, ring, et6038, clock, duration, seconds):
    await user.call("etek_led.show_alert", RING, duration=duration)
    clock.advance(seconds - 0.1)
    assert any(et6038.currents_ma())
    clock.advance(0.2)
    assert not any(et6038.currents_ma())


@pytest.mark.parametrize(
    "duration", [chosen("duration_picker", {"hours": 744}, text="1"), "31 days", "31天"]
)
async def test_the_longest_duration(hass, ring, duration):
    schema = hass.services.async_services_for_domain("etek_led")["show_alert"].schema
    assert schema({"entity_id": RING, "duration": duration})["duration"] == 31 * 86_400


async def test_an_empty_choice_is_what_it_shows(user, ring, et6038, clock):
    await user.call("etek_led.show_alert", RING, duration=chosen("text"))
    clock.advance(5)
    assert all(et6038.currents_ma()[:12])
    await user.call("etek_led.show_alert", RING, color=chosen("color_picker"))
    assert not any(et6038.currents_ma())


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("duration", chosen("text", duration_picker=10)),
        ("color", chosen("color_picker", text="red")),
        ("color", chosen("text", yaml=False)),
    ],
)
async def test_a_value_left_behind_in_another_choice_is_refused(user, ring, field, value):
    with pytest.raises(ServiceValidationError, match=f"^{field}: A value is not carried over"):
        await user.call("etek_led.show_alert", RING, **{field: value})
    assert user.attributes(RING)["alerts"] == []


async def test_identify_takes_a_picker(hass, user, ring, et6038, clock):
    duration = chosen("duration_picker", {"seconds": 0, "milliseconds": 500})
    chip = device_of(hass, ring)
    await user.call("etek_led.identify_output", device_id=chip, output=36, duration=duration)
    assert et6038.currents_ma()[35] > 0


def test_whatever_takes_a_brightness_takes_per_cent():
    for key in ("brightness", "brightness_pct"):
        assert {action for action in ACTIONS if key in fields_of(action)} == WITH_BRIGHTNESS.keys()


@pytest.mark.parametrize("action", WITH_BRIGHTNESS)
async def test_per_cent_is_as_bright_as_cores(user, ring, et6038, action):
    for given, cores in ((1, 1), (30, 30), (50, 50), ("62,5 %", 62.5), (100, 100), (0.1, 0.3)):
        await user.call(f"etek_led.{action}", RING, **WITH_BRIGHTNESS[action], brightness_pct=given)
        await user.on("light.twin", brightness_pct=cores)
        assert et6038.currents_ma()[:3] == et6038.currents_ma()[12:15]
        assert any(et6038.currents_ma()[:3])


@pytest.mark.parametrize(("given", "level"), [(128.9, 128), ("128", 128), (255.5, 255), (True, 1)])
async def test_a_brightness_is_coerced_as_cores(user, ring, given, level):
    await user.call("etek_led.set_pixels", RING, colors="red", brightness=given)
    assert user.attributes(RING)["brightness"] == level


@pytest.mark.parametrize(
    ("rows", "shown"),
    [
        (fields_of("set_segments")["segments"]["default"]["grids"], "0   "),
        ([{"grid": 3, "segments": "SG2, sg3"}, {"grid": 1}], "  1 "),
        ([{"grid": 2, "segments": "1-3"}, {"grid": 2, "segments": [3, 4, 5, 6]}], " 0  "),
        ([], "    "),
    ],
)
async def test_rows_of_grids(user, display, et6220, rows, shown):
    await user.write("8888")
    await user.call("etek_led.set_segments", TEXT, segments=chosen("grids", rows))
    assert reading(et6220) == shown


async def test_every_effect_has_its_own_icon(hass, chip):
    icons = (await icon.async_get_icons(hass, "entity", ["etek_led"]))["etek_led"]
    effect = icons["light"]["led"]["state_attributes"]["effect"]
    assert effect["state"].keys() == {"off", *TEXTS["selector"]["effect"]["options"]}
    assert len({effect["default"], *effect["state"].values()}) == len(effect["state"]) + 1
