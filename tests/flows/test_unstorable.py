"""Every field of every form refuses NaN, infinity and half of a character."""

from functools import partial
from math import inf, nan

from homeassistant.data_entry_flow import InvalidData, section
from homeassistant.helpers import config_validation as cv, selector
from homeassistant.helpers.json import json_bytes
from homeassistant.setup import async_setup_component
import probatio
import pytest

from custom_components.etek_led.flows.forms import QuantityBox
from tests.support.gpio_dev import LINES
from tests.support.i2c_dev import ADAPTERS
from tests.support.network import NetworkClock
from tests.support.node import Node
from tests.support.offers import open_offer
from tests.support.texts import TEXTS
from tests.support.user import DOMAIN

BROKEN = "1\ud800"
NOT_FINITE = (nan, inf, -inf, "nan", "inf")
NEEDED = {"bus": "/dev/i2c-1", "address": "0x3A", "sdb_line": 5, **LINES}
"""Values for the fields that a form may leave empty."""

FLOWS = {
    "config": TEXTS["config"],
    "options": TEXTS["options"],
    **TEXTS["config_subentries"],
    "repair": TEXTS["issues"]["other_adapter"]["fix_flow"],
}
FORMS = [
    (name, step)
    for name, flow in FLOWS.items()
    for step, texts in flow["step"].items()
    if "data" in texts
]
ON_A_DEVICE = {("config", "esphome"), ("config", "discovered_display")}


def kinds_of(schema):
    """Return each field's selector."""
    kinds = {}
    for marker, kind in schema.schema.items():
        kinds |= kinds_of(kind.schema) if isinstance(kind, section) else {str(marker): kind}
    return kinds


def refusals(kind):
    """Return bad values for a field, each with its error, or None where core's schema has it."""
    if isinstance(kind, QuantityBox):
        numbers = [(value, "not_a_number") for value in (*NOT_FINITE, 10**400)]
        return [(BROKEN, "broken_text"), *numbers]
    if isinstance(kind, selector.NumberSelector):
        return [(BROKEN, None), *((value, "not_whole") for value in NOT_FINITE)]
    if isinstance(kind, selector.BooleanSelector):
        return []  # Core makes true or false of anything.
    is_typed = isinstance(kind, selector.TextSelector) or kind.config.get("custom_value")
    return [(BROKEN, "broken_text" if is_typed else None), (nan, None), (inf, None)]


def stored(hass):
    return json_bytes([entry.as_dict() for entry in hass.config_entries.async_entries(DOMAIN)])


async def assert_refuses_all(hass, dialog, step):
    """Submit each bad value in each field, with the other fields as they should be."""
    assert dialog.step == step
    kinds, before = kinds_of(dialog.result["data_schema"]), stored(hass)
    good = {name: dialog.shown(name) for name in kinds}
    good |= {name: NEEDED[name] for name in NEEDED.keys() & kinds if good[name] in {None, ""}}
    good = {name: value for name, value in good.items() if value is not None}
    for name, kind in kinds.items():
        for value, error in refusals(kind):
            if error is None:
                with pytest.raises(InvalidData):
                    await dialog.submit(**good | {name: value})
                continue
            await dialog.submit(**good | {name: value})
            assert (dialog.step, list(dialog.errors.values())) == (step, [error]), name
            assert dialog.message.startswith(dialog.placeholders["field"])
            assert dialog.placeholders["field"] != name, "The error lacks the field's label"
            assert all(dialog.shown(other) == good[other] for other in good.keys() - {name})
            schema = dialog.result["data_schema"]
            fields = probatio.to_field_list(schema, custom_serializer=cv.custom_serializer)
            assert json_bytes([fields, dialog.placeholders])
            assert json_bytes(dialog.shown(name)) != b"null", "The value was lost"
    assert stored(hass) == before
    dialog.manager.async_abort(dialog.result["flow_id"])


async def walk(user, way, *answers):
    """Return the dialog that follows a choice in the first menu, and some forms' answers."""
    dialog = await user.start(way)
    for values in answers:
        await dialog.submit(**values)
    return dialog


@pytest.fixture
def openers(user, i2c_dev, gpio_dev, bus, spi, wired, et6220):
    """Return a way to open each form, by its flow and its step."""
    after = partial(walk, user)

    async def without_bus(*, known):
        i2c_dev.unplug(1)
        if known:
            i2c_dev.plug(1, {}, device_file=False)
        return await user.start("manual")

    async def silent_display():
        et6220.set_power(on=False)
        return await after("et6220", {}, {}, {})

    async def of_chip(open_dialog, *args):
        return await open_dialog(await user.add_chip(), *args)

    async def of_display(open_dialog, *args):
        entry = await user.add_display()
        await (await user.subentry(entry, "indicator")).finish(name="Alarm")
        return await open_dialog(entry, *args)

    async def joined_options():
        await user.add_chip()
        return await user.options(await user.join("Two", ["light.chip_rgb_1", "light.chip_rgb_2"]))

    async def repair(add, *, of_bus=False):
        entry = await add
        if of_bus:
            i2c_dev.unplug(1)
            i2c_dev.plug(1, {}, ADAPTERS["designware"], "platform/axi/rp1")
        else:
            gpio_dev.unplug("gpiochip0")
            gpio_dev.plug_gpio(0, "pinctrl-rp1")
        await user.restart()
        return await user.repair(entry)

    return {
        ("config", "scan"): lambda: after("scan"),
        ("config", "pick"): lambda: after("scan", {}),
        ("config", "manual"): lambda: after("manual"),
        ("config", "no_bus"): lambda: without_bus(known=False),
        ("config", "no_device_file"): lambda: without_bus(known=True),
        ("config", "chip"): lambda: after("manual", {"address": "0x3A"}),
        ("config", "write_only_chip"): lambda: after("manual", {"address": "0x23"}),
        ("config", "reconfigure"): lambda: of_chip(user.reconfigure),
        ("config", "join"): lambda: after("join"),
        ("config", "et6220"): lambda: after("et6220"),
        ("config", "spi"): lambda: after("et6220", {}),
        ("config", "gpio"): lambda: after("et6220", {"transport": "gpio"}),
        ("config", "display"): lambda: after("et6220", {}, {}),
        ("config", "keyless_display"): lambda: after("et6220", {"model": "TM1620"}, {}),
        ("config", "write_only_display"): silent_display,
        ("options", "init"): lambda: of_chip(user.options),
        ("options", "display"): lambda: of_display(user.options),
        ("options", "join"): joined_options,
        ("light", "user"): lambda: of_chip(user.subentry),
        ("light", "reconfigure"): lambda: of_chip(user.subentry, "light", "Chip RGB 1"),
        ("indicator", "user"): lambda: of_display(user.subentry, "indicator"),
        ("indicator", "reconfigure"): lambda: of_display(user.subentry, "indicator", "Alarm"),
        ("repair", "bus"): lambda: repair(user.add_chip(), of_bus=True),
        ("repair", "sdb"): lambda: repair(user.add_chip(sdb_line=5)),
        ("repair", "gpio"): lambda: repair(user.add_display("gpio", **LINES)),
    }


@pytest.mark.parametrize(("flow", "step"), [form for form in FORMS if form not in ON_A_DEVICE])
async def test_a_form(hass, openers, flow, step):
    await assert_refuses_all(hass, await openers[flow, step](), step)


async def test_the_forms_for_a_display_on_an_esphome_device(hass, user, monkeypatch):
    await Node(hass, monkeypatch, NetworkClock(hass.loop).timeline).add()
    assert await async_setup_component(hass, DOMAIN, {})
    await hass.async_block_till_done()
    offer = await open_offer(hass, "Hall bridge (ET6220)")
    await assert_refuses_all(hass, offer, "discovered_display")
    await assert_refuses_all(hass, await (await user.start("et6220")).submit(), "esphome")


async def test_a_name_is_refused_before_guided_mapping_and_can_be_retyped(user, bus):
    dialog = await (await user.start("manual")).submit(address="0x23")
    await dialog.submit(name="Hall \ud83d", layout="guided")
    assert (
        dialog.message == "Name: The text has a broken character (U+D83D), which cannot be stored."
    )
    assert (dialog.step, dialog.shown("name")) == ("write_only_chip", "Hall \ufffd")
    assert (await dialog.finish(name="Hall 😀", layout="none"))["title"] == "Hall 😀"
