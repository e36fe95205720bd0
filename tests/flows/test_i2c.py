"""Finding, adding and moving I2C chips."""

import errno

from homeassistant.helpers import entity_registry as er
import pytest

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.i2c_dev import ADAPTERS, Expander, Quirks
from tests.support.user import DOMAIN, Dialog

BUS = "/dev/i2c-1"


def discovered(hass):
    flows = hass.config_entries.flow.async_progress_by_handler(DOMAIN)
    return [flow for flow in flows if flow["context"]["source"] == "integration_discovery"]


async def test_scan_offers_what_it_found_and_discovers_the_rest(hass, user, bus):
    dialog = await user.start("scan")
    assert dialog.choices("bus") == {
        BUS: "bcm2835 (i2c@7e804000) (/dev/i2c-1)",
        "virtual": "Virtual board (virtual)",
    }
    await dialog.submit(bus=BUS)
    assert dialog.choices("address") == {
        "0x3A": "ET6038 · 0x3A · ADDR → GND",
        "0x23": "ET6034A · 0x23 · ADDR → GND",
    }
    result = await dialog.finish(address="0x3A")
    assert result["title"] == "ET6038 0x3A"
    assert len(hass.states.async_entity_ids("light")) == 12

    (flow,) = discovered(hass)
    assert flow["context"]["title_placeholders"] == {"name": "ET6034A 0x23"}
    manager = hass.config_entries.flow
    other = Dialog(hass, manager, await manager.async_configure(flow["flow_id"]))
    assert (await other.submit()).step == "write_only_chip"
    await other.finish()
    assert len(hass.states.async_entity_ids("light")) == 20

    assert (await (await user.start("scan")).submit(bus=BUS)).errors == {"base": "nothing_new"}


async def test_a_discovered_chip_can_still_be_added_by_hand(hass, user, bus):
    await (await user.start("scan")).finish(bus=BUS, address="0x3A")
    assert discovered(hass)
    assert (await user.add_chip("46H")).data["address"] == 0x23
    assert not discovered(hass)


async def test_without_i2c_the_virtual_board_is_still_offered(hass, user):
    dialog = await user.start("scan")
    assert (dialog.step, dialog.errors) == ("no_bus", {})
    assert list(dialog.choices("bus")) == ["virtual"]
    await dialog.finish(bus="virtual", address="0x3A")
    await user.on("light.et6038_0x3a_rgb_1", rgb_color=(255, 0, 0))
    board = hass.data["etek_led_buses"].virtual_i2c
    assert board.chips[0x3A].currents_ma()[:3] == pytest.approx([18.6375, 0, 0])


async def test_a_missing_device_file_points_to_i2c_dev(user, i2c_dev):
    i2c_dev.plug(1, {}, device_file=False)
    dialog = await user.start("manual")
    assert dialog.step == "no_device_file"
    assert (await dialog.submit(bus=BUS, address="3a")).errors == {"base": "no_device_file"}


@pytest.mark.parametrize("typed", ["/dev/i2c-7", "7", "/dev/watchdog"])
async def test_a_missing_bus_is_never_replaced_by_the_virtual_one(user, bus, typed):
    dialog = await (await user.start("manual")).submit(bus=typed, address="3a")
    assert dialog.errors == {"base": "no_bus"}
    assert (dialog.shown("bus"), dialog.shown("address")) == (typed, "3a")


@pytest.mark.parametrize("number", [errno.EPERM, errno.EACCES])
async def test_permission_is_named(user, bus, number):
    bus.open_errno = number
    assert (await (await user.start("scan")).submit(bus=BUS)).errors == {"base": "no_permission"}


async def test_an_empty_bus(user, i2c_dev):
    i2c_dev.plug(1, {})
    assert (await (await user.start("scan")).submit(bus=BUS)).errors == {"base": "nothing_found"}


async def test_system_buses_come_last_and_are_marked(user, i2c_dev, bus):
    i2c_dev.plug(0, {}, ADAPTERS["i801"])
    labels = list((await user.start("scan")).choices("bus").values())
    assert labels[-1] == "⚠ SMBus I801 adapter at efa0 (/dev/i2c-0)"


async def test_no_bus_is_chosen_where_all_belong_to_the_computer(user, i2c_dev):
    i2c_dev.plug(0, {}, ADAPTERS["i801"])
    assert (await user.start("scan")).shown("bus") == ""


async def test_an_address_held_by_the_kernel_is_left_alone(user, bus):
    bus.held.add(0x3A)
    assert list((await (await user.start("scan")).submit(bus=BUS)).choices("address")) == ["0x23"]
    dialog = await (await user.start("manual")).submit(bus=BUS, address="0x3A")
    assert dialog.errors == {"base": "address_held"}
    assert all(address != 0x3A for address, _ in bus.calls)


async def test_a_relay_board_gets_no_byte_before_the_warning(user, bus):
    bus.chips[0x38] = relays = Expander()
    dialog = await (await user.start("manual")).submit(bus=BUS, address="0x38")
    assert (dialog.step, dialog.errors, relays.received) == ("expander", {}, [])
    assert (await dialog.submit()).errors == {"base": "wrong_identity"}
    assert dialog.shown("address") == "0x38"


async def test_a_readable_device_is_no_et6034a(user, bus):
    bus.chips[0x27] = backpack = Expander(0x08)
    dialog = await (await user.start("manual")).submit(bus=BUS, address="0x27")
    assert (dialog.errors, backpack.received) == ({"base": "wrong_identity"}, [])


async def test_an_unidentified_device_passes_with_a_warning(user, bus, et6038):
    bus.chips[0x27] = Expander(0xFF)
    et6038.registers[0x00] = 0x07
    for address, step in (("0x27", "write_only_chip"), ("0x3A", "chip")):
        dialog = await (await user.start("manual")).submit(bus=BUS, address=address)
        assert dialog.step == "unidentified"
        assert (await dialog.submit()).step == step


@pytest.mark.parametrize(
    ("address", "error"), [("0x3A", "already_set_up"), ("58", "unknown_address")]
)
async def test_address_errors(user, chip, address, error):
    dialog = await (await user.start("manual")).submit(bus=BUS, address=address)
    assert dialog.errors == {"address": error}


async def test_two_dialogs_cannot_add_one_chip(user, bus):
    slow = await (await user.start("manual")).submit(bus=BUS, address="0x3A")
    await user.add_chip()
    assert (await slow.submit()).result["reason"] == "already_configured"


@pytest.mark.parametrize(
    ("typed", "errors"),
    [
        ({"rext_ohms": 6}, {"rext_ohms": "rext_range"}),
        ({"rext_ohms": 100_001}, {"rext_ohms": "rext_range"}),
        ({"led_current_ma": 2.6}, {"led_current_ma": "current_too_low"}),
        ({"name": "  "}, {"name": "empty_name"}),
    ],
)
async def test_setting_errors_keep_what_was_typed(user, bus, typed, errors):
    dialog = await (await user.start("manual")).submit(bus=BUS, address="0x3A")
    typed = {"layout": "ring", "oscillator_mhz": "2", **typed}
    assert (await dialog.submit(**typed)).errors == errors
    assert {name: dialog.shown(name) for name in typed} == typed


async def test_the_user_is_told_when_the_ground_pin_lowers_the_current(user, bus, et6038):
    dialog = await (await user.start("manual")).submit(bus=BUS, address="0x3A")
    await dialog.submit(led_current_ma=40, layout="ring", name="Chip")
    assert (dialog.step, dialog.errors) == ("current_lowered", {})
    assert (dialog.placeholders["full"], dialog.placeholders["ground"]) == ("24.0", "25.0")
    await dialog.submit()
    await user.on("light.chip_ring")
    assert sum(et6038.peaks_ma()) == pytest.approx(36 * 42.6 * 9 / 16)


@pytest.mark.parametrize(
    ("address", "layout", "lights"),
    [
        ("0x3A", "rgb", [[n, n + 1, n + 2] for n in range(1, 37, 3)]),
        ("0x3A", "ring", [list(range(1, 37))]),
        ("0x3A", "none", []),
        ("0x23", "rgb", [[0, 1, 2], [3, 4, 5], [10, 11, 12], [13, 14, 15], [6], [7], [8], [9]]),
        ("0x23", "ring", [[0, 1, 2, 3, 4, 5, 10, 11, 12, 13, 14, 15]]),
        ("0x23", "mono", [[n] for n in range(16)]),
    ],
)
async def test_layouts(user, bus, address, layout, lights):
    entry = await user.add_chip(address, layout=layout)
    assert [light.data["outputs"] for light in entry.subentries.values()] == lights


@pytest.mark.parametrize("place", [None, "platform/mux"])
async def test_one_address_on_two_buses_is_two_chips(user, i2c_dev, place):
    chips = [VirtualET6038(6000), VirtualET6038(6000)]
    for number, chip in enumerate(chips, 22):
        i2c_dev.plug(number, {0x3A: chip}, Quirks("i2c-1-mux"), place)
    for number in (22, 23):
        await user.add_chip(bus=f"/dev/i2c-{number}", name=f"Bus {number}")
    await user.on("light.bus_23_rgb_1")
    assert [any(chip.currents_ma()) for chip in chips] == [False, True]


async def test_reconfigure_moves_a_chip_and_keeps_its_entities(hass, user, i2c_dev, chip, et6038):
    await user.on("light.chip_rgb_1", rgb_color=(0, 255, 0))
    before = {entity.entity_id: entity.id for entity in er.async_get(hass).entities.values()}
    i2c_dev.plug(2, {0x39: (moved := VirtualET6038(6000))})
    dialog = await user.reconfigure(chip)
    assert (dialog.shown("bus"), dialog.shown("address")) == (BUS, "0x3A")
    assert (await dialog.submit(address="0x23")).errors == {"address": "other_model"}
    await dialog.submit(bus="/dev/i2c-2", address="0x39")
    assert dialog.result["reason"] == "reconfigure_successful"
    assert moved.currents_ma()[:3] == pytest.approx([0, 18.6375, 0])
    assert not any(et6038.currents_ma())
    assert {e.entity_id: e.id for e in er.async_get(hass).entities.values()} == before


async def test_reconfigure_in_place_touches_nothing(user, chip, bus):
    dialog = await (await user.reconfigure(chip)).submit()
    assert dialog.result["reason"] == "reconfigure_successful"
    assert not bus.calls


async def test_reconfigure_revives_an_entry_that_is_being_retried(user, chip, bus):
    bus.chips[0x38] = bus.chips.pop(0x3A)
    await user.reload(chip)
    await (await user.reconfigure(chip)).finish(address="0x38")
    assert user.state("light.chip_rgb_1") == "off"


async def test_options_reach_the_registers(user, chip, et6038):
    dialog = await user.options(chip)
    assert dialog.placeholders["full"] == "18.6"
    assert (await dialog.submit(rext_ohms=6)).errors == {"rext_ohms": "rext_range"}
    await dialog.submit(rext_ohms=6000, led_current_ma=50, oscillator_mhz="2", raise_vds=True)
    assert dialog.step == "current_lowered"
    await dialog.submit()
    assert [et6038.registers[at] for at in (0x00, 0x01, 0x46)] == [0x03, 0x91, 0xC0]


@pytest.mark.parametrize("ignored", [False, True])
async def test_a_chip_moves_to_where_one_was_discovered(hass, user, bus, ignored):
    bus.chips[0x38] = VirtualET6038(6000)
    dialog = await (await user.start("scan")).submit(bus="/dev/i2c-1")
    entry = (await dialog.finish(address="0x3A"))["result"]
    found = {f["context"]["unique_id"][-4:]: f for f in hass.config_entries.flow.async_progress()}
    if ignored:
        data = {"unique_id": found["0x38"]["context"]["unique_id"], "title": "Ignored"}
        await hass.config_entries.flow.async_init(
            "etek_led", context={"source": "ignore"}, data=data
        )
    await (await user.reconfigure(entry)).finish(address="0x38")
    assert hass.config_entries.async_entries("etek_led") == [entry]
    assert [f["flow_id"] for f in hass.config_entries.flow.async_progress()] == [
        found["0x23"]["flow_id"]
    ]


async def test_a_warning_can_be_shown_again(user, bus):
    dialog = await (await user.start("manual")).submit(address="3A")
    await dialog.submit(led_current_ma=40)
    again = await dialog.manager.async_configure(dialog.result["flow_id"])
    assert again["step_id"] == dialog.step == "current_lowered"


@pytest.mark.parametrize("loaded", [True, False])
async def test_a_moved_chips_default_names_follow_its_address(hass, user, bus, loaded):
    entry = await user.add_chip(name="ET6038 0x3A")
    await user.edit_light(entry, "ET6038 0x3A RGB 2", name="Desk")
    bus.chips[0x39] = VirtualET6038(6000)
    if not loaded:
        del bus.chips[0x3A]
        await user.reload(entry)
    states = []
    entry.async_on_state_change(lambda: states.append(entry.state.value))
    await (await user.reconfigure(entry)).finish(address="39")
    assert (entry.title, states.count("loaded")) == ("ET6038 0x39", 1)
    names = [user.attributes(f"light.et6038_0x3a_rgb_{at}")["friendly_name"] for at in (1, 2)]
    assert names == ["ET6038 0x39 RGB 1", "Desk"]
    assert user.attributes("button.et6038_0x3a_self_test")["friendly_name"].startswith(entry.title)


async def test_a_name_that_the_user_chose_stays(user, chip, bus):
    bus.chips[0x39] = VirtualET6038(6000)
    await (await user.reconfigure(chip)).finish(address="39")
    assert (chip.title, chip.data["address"]) == ("Chip", 0x39)
