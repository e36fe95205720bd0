"""Whatever runs for a time is where it would have been, after anything that interrupts it."""

from datetime import timedelta

from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util
import pytest

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from tests.support.card import Viewer
from tests.support.clock import WallClock
from tests.support.frames import FULL, film
from tests.support.rules import Watch

RING, TWIN, HOUR = "light.ring", "light.twin", 3600


@pytest.fixture
async def other(user, i2c_dev, clock):
    """Return a second chip, with light.other, which nothing interrupts."""
    i2c_dev.plug(3, {0x3A: (leds := VirtualET6038(6000, clock.now))}, place="usb1")
    leds.entry = await user.add_chip(bus="/dev/i2c-3", name="Second", layout="none")
    await user.add_light(leds.entry, "Other", outputs="1-12")
    return leds


@pytest.fixture
def set_clock(freezer, later):
    """Return a function that sets the wall clock forward, and lets that be noticed."""

    async def set_clock(seconds):
        freezer.move_to(dt_util.utcnow() + timedelta(seconds=seconds))
        await later(5)

    return set_clock


async def new_token(hass):
    """Return an administrator's access token that is valid at the present, frozen time."""
    owner = await hass.auth.async_create_user("Owner", group_ids=["system-admin"])
    refresh = await hass.auth.async_create_refresh_token(owner, "https://example.com/")
    return hass.auth.async_create_access_token(refresh)


def luminance(lightness):
    return ((lightness + 0.16) / 1.16) ** 3 if lightness > 0.08 else lightness / 9.033


FADES = {
    "on": [(60, {"transition": 1800})],
    "off": [(0, {}), (600, {"brightness": 0, "transition": 1800})],
    "apart": [
        (0, {"color_name": "red", "brightness": 60}),
        (100, {"brightness": 255, "transition": 1500}),
        (100, {"color_name": "blue", "transition": 900}),
    ],
    "pattern": [
        (0, {"effect": "progress 10"}),
        (200, {"effect": "progress 90", "transition": 999}),
    ],
    "effects": [(0, {"effect": "rainbow"}), (7, {"effect": "comet", "transition": 1200})],
    "out of a sunrise": [(900, {"effect": "sunrise"}), (7, {"effect": "off", "transition": 800})],
    "ever anew": [(5, {"brightness": 255 - at, "transition": 1800}) for at in range(40)],
}


@pytest.mark.parametrize("how", ["restart", "crash", "reload", "calibration", "edit"])
@pytest.mark.parametrize("fade", FADES)
async def test_a_fade_goes_on(  # noqa: C901
    hass, hass_storage, user, later, ring, et6038, clock, freezer, hass_ws_client, fade, how
):
    """The twin has the same calls afterwards, and nothing interrupts it."""

    async def play(light, interrupt):
        clock.advance(6 - clock.now() % 6)  # The same point of each effect.
        freezer.tick(1)
        for seconds, data in FADES[fade]:
            await user.on(light, **data)
            clock.advance(0)
            await skip(seconds)
        await interrupt()
        seen = []
        for _ in range(4):
            await user.call("etek_led.clear_alert", light)  # This draws a frame.
            seen += et6038.currents_ma()[:12] if light == RING else et6038.currents_ma()[12:24]
            await skip(400)
        await user.off(light)
        return seen

    async def skip(seconds):
        clock.time += seconds  # Without the frames in between.
        freezer.tick(seconds)
        await later()

    async def interrupt():
        key = f"etek_led.{ring.entry_id}"
        await skip(10)
        saved = hass_storage[key]

        def down():
            clock.time += 20
            freezer.tick(20)
            if how == "crash":
                hass_storage[key] = saved

        if how in {"restart", "crash"}:
            await user.restart(down)
            return
        if how == "calibration":
            viewer = Viewer(hass, await hass_ws_client(hass, await new_token(hass)))
            light = {"subentry_id": user.subentry_id(ring, "Ring")}
            await viewer.command("calibrate", ring, **light)
            await viewer.command("calibrate/show", ring, settings={"curve": "linear"}, **light)
            assert (await viewer.command("calibrate/save", ring, settings={}, **light))["success"]
            await viewer.client.close()
        elif how == "edit":
            for order in ("bgr", "rgb"):
                await user.edit_light(ring, "Ring", color_order=order)
        else:
            await user.reload(ring)
        await skip(20)

    seen = await play(RING, interrupt)
    assert len(set(seen)) > 2
    assert seen == pytest.approx(await play(TWIN, lambda: skip(30)), abs=0.04)


async def test_a_restart_one_minute_into_a_fade_of_thirty(user, later, ring, bus, et6038):
    await user.on(RING, transition=1800)
    await later(60)
    watch = Watch(bus, et6038)
    await user.restart()
    watch.assert_still()
    await later(840)
    assert et6038.currents_ma()[0] == pytest.approx(FULL * luminance(0.5), abs=0.02)


async def test_a_fade_of_a_light_that_was_rebuilt_is_dropped(hass_storage, user, ring, et6038):
    await user.on(RING, transition=1800)

    def as_if_it_had_been_mono():
        (fades,) = hass_storage[f"etek_led.{ring.entry_id}"]["data"]["fades"].values()
        fades["kind"] = "mono"

    await user.restart(as_if_it_had_been_mono)
    assert et6038.currents_ma()[:12] == pytest.approx([FULL] * 12)


async def test_other_whites_are_mixed_anew_after_a_restored_fade(user, bare_chip, et6038, wait):
    await user.add_light(bare_chip, kind="cct", outputs="1-2")
    await user.on("light.lamp", color_temp_kelvin=4000, transition=20)
    await user.restart()
    await wait(21)
    await user.edit_light(bare_chip, "Lamp", warm_kelvin=4000)
    assert et6038.currents_ma()[:2] == pytest.approx([0, FULL])


async def test_a_member_whose_chip_comes_late_falls_in(hass, user, later, ring, et6038, other):
    await user.join("All", [RING, "light.other"])
    await user.restart(lambda: other.set_power(on=False))
    await user.on("light.all", transition=100)
    await later(40)
    other.set_power(on=True)
    await later(10)
    await hass.async_block_till_done(wait_background_tasks=True)
    halfway = pytest.approx([FULL * luminance(0.5)] * 12, abs=0.04)
    assert (et6038.currents_ma()[:12], other.currents_ma()[:12]) == (halfway, halfway)


async def test_a_flash_outlasts_a_reload(user, ring, et6038, clock):
    await user.on(RING, flash="short")
    clock.advance(0.3)
    await user.reload(ring)
    assert [any(frame) for frame in film(clock, et6038, 1, rate=4)] == [True, False, False, False]


async def test_what_an_old_clock_restored_is_put_right(user, later, ring, et6038, set_clock):
    await user.call("etek_led.show_alert", RING, alert_id="hour", duration=HOUR)
    await user.call("etek_led.show_alert", RING, alert_id="kept", priority=1, color="off")
    await user.call("etek_led.show_alert", RING, alert_id="again", priority=0, duration=HOUR)
    await user.call("etek_led.show_countdown", "light.single", duration=16 * HOUR)
    await user.on(TWIN, transition=HOUR)
    await user.restart()  # It boots with the time at which it stopped.
    await user.call("etek_led.show_alert", RING, alert_id="again", priority=0, duration=HOUR)
    assert user.attributes(RING)["alerts"] == ["hour", "kept", "again"]
    await set_clock(8 * HOUR)
    assert user.attributes(RING)["alerts"] == ["kept", "again"]
    expected = [0] * 12 + [FULL] * 12 + [FULL * luminance(0.5)]
    assert et6038.currents_ma()[:25] == pytest.approx(expected, abs=0.02)
    await later(HOUR - 6)
    assert user.attributes(RING)["alerts"] == ["kept", "again"]
    await later(2)
    assert user.attributes(RING)["alerts"] == ["kept"]


async def test_a_clock_that_was_ahead_gives_back_what_is_not_over(
    user, later, ring, et6038, clock, monkeypatch
):
    wall = WallClock(clock, monkeypatch)
    for alert_id in ("leak", "cleared"):
        await user.call("etek_led.show_alert", RING, alert_id=alert_id, duration=HOUR)
    await user.on(TWIN, effect="sunrise")
    await user.on("light.single", transition=HOUR)
    await user.restart(lambda: setattr(wall, "ahead_s", wall.ahead_s + 8 * HOUR))
    assert (user.attributes(RING)["alerts"], user.attributes(TWIN)["effect"]) == ([], "off")
    await user.call("etek_led.clear_alert", RING, alert_id="cleared")
    await user.off("light.single")
    await later(60)
    wall.ahead_s -= 8 * HOUR
    await later(840)
    assert (user.attributes(RING)["alerts"], user.attributes(TWIN)["effect"]) == (
        ["leak"],
        "sunrise",
    )
    shown = [et6038.currents_ma()[at] for at in (0, 12, 24)]
    assert shown == pytest.approx([FULL, FULL * luminance(0.5), 0], abs=0.04)


async def test_a_fresh_alert_runs_its_time_while_its_chip_waits(
    hass, user, later, ring, et6038, set_clock
):
    await user.restart(lambda: et6038.set_power(on=False))
    await user.call("etek_led.show_alert", RING, alert_id="fresh", duration=100)
    await set_clock(8 * HOUR)
    assert ring.state is not ConfigEntryState.LOADED
    et6038.set_power(on=True)
    await later(94)
    await hass.async_block_till_done(wait_background_tasks=True)
    assert (user.attributes(RING)["alerts"], et6038.currents_ma()[0]) == (["fresh"], FULL)
    await later(2)
    assert (user.attributes(RING)["alerts"], et6038.currents_ma()[0]) == ([], 0)


async def test_the_file_follows_a_clock_that_is_set(hass_storage, user, later, ring, set_clock):
    await user.call("etek_led.show_alert", RING, alert_id="fresh", duration=HOUR)
    await later(10)
    await set_clock(8 * HOUR)
    await later(10)
    saved = dict(hass_storage)
    await user.restart(lambda: hass_storage.update(saved))  # As after a crash.
    assert user.attributes(RING)["alerts"] == ["fresh"]


@pytest.mark.parametrize("offset_s", [0.2, 0.7, 1.3, 1.9])
async def test_a_short_beacon_is_seen_on_all_its_lights(user, ring, other, et6038, clock, offset_s):
    clock.advance(offset_s)
    await user.call("etek_led.show_alert", [RING, "light.other"], effect="beacon", duration=0.8)
    for seconds, current_ma in ((0, FULL), (0.11, FULL), (0.04, 0)):
        clock.advance(seconds)
        assert (et6038.currents_ma()[0], other.currents_ma()[0]) == (current_ma, current_ma)


async def test_one_call_has_one_beginning_though_time_passes(
    user, ring, et6038, clock, monkeypatch
):
    def creeping():
        clock.time += 0.003
        return clock.time

    with monkeypatch.context() as patch:
        patch.setattr(clock, "now", creeping)
        await user.call("etek_led.show_alert", [RING, TWIN], effect="breathe")
    assert all(frame[0] == frame[12] for frame in film(clock, et6038, 2))


async def test_an_alerts_effect_keeps_its_beat_through_a_restart(user, ring, et6038, clock):
    clock.advance(0.7)
    await user.call("etek_led.show_alert", RING, effect="beacon")
    clock.advance(1)
    await user.restart()
    clock.advance(1.05)
    assert et6038.currents_ma()[0] == FULL


async def test_a_light_that_is_disabled_in_calibration_goes_dark(hass, user, ring, et6038, viewer):
    await viewer.command("calibrate", ring, subentry_id=user.subentry_id(ring, "Ring"))
    await user.off(TWIN)  # It waits for a frame.
    assert et6038.currents_ma()[0] == FULL
    er.async_get(hass).async_update_entity(RING, disabled_by=er.RegistryEntryDisabler.USER)
    await hass.async_block_till_done()
    await user.off(TWIN)
    assert not any(et6038.currents_ma())
