"""The real smbus2 on every kind of adapter."""

import pytest

from tests.support.i2c_dev import ADAPTERS, Expander

every_adapter = pytest.mark.parametrize("adapter", ADAPTERS)
CAN_KNOCK = {"bcm2835", "i801", "stub", "piix4", "ch341"}


@every_adapter
async def test_both_chips_work(user, i2c_dev, et6038, et6034a, adapter):
    bus = i2c_dev.plug(1, {0x3A: et6038, 0x23: et6034a}, ADAPTERS[adapter])
    await user.add_chip("0x3A", name="A", layout="ring")
    await user.add_chip("0x23", name="B", layout="ring")
    await user.on(["light.a_ring", "light.b_ring"], rgb_color=(255, 255, 255))
    assert et6038.currents_ma() == pytest.approx([18.6375] * 36)
    assert et6034a.currents_ma() == pytest.approx([12.625] * 6 + [0] * 4 + [12.625] * 6)

    refused, bus.calls = bus.refusals, []
    await user.off(["light.a_ring", "light.b_ring"])
    assert not any(et6038.currents_ma() + et6034a.currents_ma())
    assert bus.refusals == refused, "A refused shape is remembered"
    calls = {"i801": 4, "stub": 4, "piix4": 48, "cp2112": 3, "ch341": 3}
    assert len(bus.calls) == calls.get(adapter, 2)


@every_adapter
async def test_a_scan_sends_no_data_byte(user, i2c_dev, et6038, et6034a, adapter):
    relays = {0x38: Expander(), 0x27: Expander(), 0x26: Expander(0x0F), 0x20: Expander()}
    bus = i2c_dev.plug(1, {0x3A: et6038, 0x23: et6034a, **relays}, ADAPTERS[adapter])
    dialog = await (await user.start("scan")).submit(bus="/dev/i2c-1")
    if dialog.step == "system_bus":
        assert not bus.calls
        await dialog.submit()
    assert not any(one for _, sent in bus.calls for one in sent if isinstance(one, bytes))
    assert {address for address, _ in bus.calls} == {0x23, 0x25, 0x26, 0x27, *range(0x38, 0x3C)}
    found = set(dialog.choices("address"))
    assert {"0x3A", "0x38", "0x27"} <= found
    assert "0x26" not in found
    assert ("0x23" in found) == (adapter in CAN_KNOCK)


@every_adapter
@pytest.mark.parametrize("address", ["0x3A", "0x23"])
async def test_silence_is_no_answer(user, i2c_dev, adapter, address):
    i2c_dev.plug(1, {}, ADAPTERS[adapter])
    dialog = await (await user.start("manual")).submit(bus="/dev/i2c-1", address=address)
    while dialog.step in {"system_bus", "untestable"}:
        await dialog.submit()
    assert dialog.errors == {"base": "no_answer"}
