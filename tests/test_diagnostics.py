"""The diagnostics that a user downloads."""

from tests.support.diagnostics import download


async def test_et6038(hass, user, bare_chip, bus, et6038, wait):
    await user.add_light(bare_chip, "<b>Lamp</b>", kind="mono", outputs="1")
    et6038.faults[1], bus.failures = "short", 1
    await user.on("light.b_lamp_b")
    await wait(15)
    et6038.registers[0x11] = 0x77
    found = await download(hass, bare_chip)
    assert [light["title"] for light in found["subentries"].values()] == ["<b>Lamp</b>"]
    assert found["options"]["rext_ohms"] == 6000
    assert found["adapter"]["write_shapes"][0] == "combined"
    assert found["shadow_registers"]["00h"].split()[0x10:0x12] == ["ff", "00"]
    assert found["read_back_registers"]["00h"].split()[0x10:0x12] == ["ff", "77"]
    assert found["faults"] == {"open": {"1": False}, "short": {"1": True}}
    assert found["counters"] == {"bus_errors": 1, "recoveries": 0}
    assert ["40 03"] in [transfer["sent"] for transfer in found["transfers"]]


async def test_a_chip_that_is_away(hass, user, chip, et6038, wait):
    et6038.set_power(on=False)
    assert "no answer" in (await download(hass, chip))["read_back_registers"]
    await wait(5)
    found = await download(hass, chip)
    assert "no answer" in found["error"]
    assert "no answer" in found["transfers"][-1]["error"]
    await user.reload(chip)
    assert "Nothing answers" in (await download(hass, chip))["error"]


async def test_an_et6034a_is_not_read(hass, user, bus):
    entry = await user.add_chip("0x23")
    bus.calls.clear()
    assert ((await download(hass, entry))["read_back_registers"], bus.calls) == ({}, [])
