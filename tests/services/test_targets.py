"""Which lights an action reaches."""

from homeassistant.helpers import area_registry as ar, entity_registry as er
import pytest

from tests.support.groups import nested_group

FIRST, SECOND, THIRD, FOURTH = (f"light.chip_rgb_{number}" for number in range(1, 5))


def lit(chip):
    return [pin for pin, ma in enumerate(chip.currents_ma(), 1) if ma]


@pytest.mark.parametrize(
    ("action", "data"), [("show_alert", {"color": "red"}), ("set_pixels", {"colors": "red"})]
)
async def test_a_group_in_an_area_stands_for_its_members(hass, user, chip, et6038, action, data):
    members = ["light.chip_rgb_2", "light.elsewhere"]
    group = {"platform": "group", "name": "All", "unique_id": "all", "entities": members}
    await hass.data["light"].async_setup_platform("group", group)
    await hass.async_block_till_done()
    area = ar.async_get(hass).async_create("Hall")
    er.async_get(hass).async_update_entity("light.all", area_id=area.id)
    await user.call(f"etek_led.{action}", area_id=area.id, **data)
    assert [pin for pin, ma in enumerate(et6038.currents_ma(), 1) if ma] == [4]


@pytest.mark.parametrize("depth", [1, 3])
async def test_a_group_whose_chip_is_away_stands_for_them_too(
    hass, user, chip, et6038, wait, depth
):
    group = await nested_group(hass, "group", [FIRST, SECOND], depth)
    await user.call("etek_led.show_alert", group, alert_id="leak", color="blue")
    et6038.set_power(on=False)
    await wait(6)
    assert user.state(group) == "unavailable"
    await user.call("etek_led.clear_alert", group, alert_id="leak")
    await user.call("etek_led.show_alert", group, alert_id="smoke", color="red")
    await user.call("etek_led.set_pixels", group, colors="lime")
    et6038.set_power(on=True)
    await wait(3)
    assert (lit(et6038), user.attributes(FIRST)["alerts"]) == ([1, 4], ["smoke"])
    await user.call("etek_led.clear_alert", group)
    assert lit(et6038) == [2, 5]


async def test_a_display_that_is_away_is_named_in_the_log(
    hass, user, display, et6220, wait, caplog
):
    area = ar.async_get(hass).async_create("Hall")
    er.async_get(hass).async_update_entity("text.panel_text", area_id=area.id)
    et6220.set_power(on=False)
    await wait(6)
    await user.call("etek_led.show_text", area_id=area.id, text="HI")
    assert "text.panel_text are missing or not currently available" in caplog.text


@pytest.fixture
async def excluding(hass, user, chip, monkeypatch):
    """Let the actions take an exclude block, as they do from Home Assistant 2026.12."""
    for name in ("show_alert", "set_pixels"):
        action = hass.services.async_services_internal()["etek_led"][name]

        def schema(data, own=action.schema):
            return own({k: v for k, v in data.items() if k != "exclude"}) | {
                "exclude": data["exclude"]
            }

        monkeypatch.setattr(action, "schema", schema)
    await user.join("Strip", [THIRD, FOURTH])
    await nested_group(hass, "group", [FIRST, SECOND], 2)


@pytest.mark.parametrize(
    ("action", "data"), [("show_alert", {"color": "red"}), ("set_pixels", {"colors": "red"})]
)
@pytest.mark.parametrize(
    ("excluded", "pins"),
    [
        ("light.group_1", [7, 10]),
        ("number.chip_rgb_1_effect_speed", [4, 7, 10]),
        ("light.strip", [1, 4]),
        (THIRD, [1, 4, 10]),
        ("binary_sensor.chip_problem", [1, 4, 7, 10]),
    ],
)
@pytest.mark.parametrize("included", ["all", [FIRST, "light.group_0", "light.strip", FOURTH]])
async def test_a_target_is_excluded_as_it_would_be_included(
    user, excluding, et6038, action, data, included, excluded, pins
):
    await user.call(f"etek_led.{action}", included, exclude={"entity_id": [excluded]}, **data)
    assert [pin for pin in lit(et6038) if pin <= 12] == pins
