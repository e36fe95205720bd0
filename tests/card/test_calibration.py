"""Live calibration, as the card does it."""

import pytest

from tests.support.card import Viewer
from tests.support.frames import FULL
from tests.support.rules import Watch

LIGHT = "light.chip_rgb_1"


class Sliders(Viewer):
    """The card's panel for one light."""

    async def open(self, entry, at=0):
        self.light = {"entry_id": entry.entry_id, "subentry_id": list(entry.subentries)[at]}
        self.begun = await self.ask("etek_led/calibrate", **self.light)
        await self.ask("ping")
        return self

    async def send(self, kind, look=(), **settings):
        return await self.ask(
            f"etek_led/calibrate/{kind}", **self.light, settings=settings, **dict(look)
        )


@pytest.fixture
def tab(hass, hass_ws_client, user):
    async def tab():
        return Sliders(hass, await hass_ws_client(hass))

    return tab


def shares(chip, count=3):
    return pytest.approx([ma / FULL for ma in chip.currents_ma()[:count]], abs=0.004)


async def test_the_sliders_show_at_once_and_save_keeps_them(user, chip, bus, et6038, tab):
    await user.on("light.chip_rgb_2", brightness=77)
    watch, stored = Watch(bus, et6038), chip.modified_at
    sliders = await (await tab()).open(chip)
    assert sliders.view["settings"]["balance_green"] == 100
    assert sliders.view["ranges"]["gamma"] == [1, 4]
    await sliders.send("show", balance_green=40, balance_blue=70)
    assert shares(et6038) == [1, 0.4, 0.7]
    assert (user.state(LIGHT), user.attributes(LIGHT)["calibrating"]) == ("off", True)
    await sliders.send("show", {"brightness": 1}, min_brightness=50)
    assert shares(et6038) == [0.184] * 3  # CIE lightness 50.
    await sliders.send("show", {"brightness": 51}, curve="gamma", gamma=2)
    assert shares(et6038) == [0.04] * 3
    assert chip.modified_at == stored
    await sliders.send("save", balance_green=40)
    await user.on("light.chip_rgb_2", brightness=77)
    assert (shares(et6038), sliders.view["ended"]) == ([0, 0, 0], True)
    assert "calibrating" not in user.attributes(LIGHT)
    watch.assert_still(slice(3, None))
    watch.assert_within(20)
    await sliders.client.close()
    await user.reload(chip)
    await user.on(LIGHT)
    assert shares(et6038) == [1, 0.4, 1]


# After a stop, the test's own web server leaves its heartbeat behind.
@pytest.mark.parametrize("expected_lingering_timers", [True])
@pytest.mark.parametrize("end", ["cancel", "close", "reload", "stop"])
async def test_anything_but_save_cancels(hass, user, chip, et6038, tab, wait, end):
    await user.on(LIGHT, rgb_color=(255, 255, 0), transition=1)
    await wait(1)
    sliders = await (await tab()).open(chip)
    await sliders.send("show", balance_red=10)
    await user.on(LIGHT, rgb_color=(255, 0, 255))
    assert shares(et6038) == [0.1, 1, 1]
    ends = {
        "cancel": lambda: sliders.ask("unsubscribe_events", subscription=sliders.begun["id"]),
        "close": sliders.client.close,
        "reload": lambda: user.reload(chip),
        "stop": user.stop,
    }
    await ends[end]()
    await hass.async_block_till_done(wait_background_tasks=end == "close")
    await wait(0)
    assert shares(et6038) == [1, 0, 1]
    assert {part.data["balance_red"] for part in chip.subentries.values()} == {100}


async def test_white_comes_from_the_leds_whose_slider_moves(user, bare_chip, et6038, tab):
    await user.add_light(bare_chip, kind="rgbw", outputs="1-4")
    sliders = await (await tab()).open(bare_chip)
    await sliders.send("show", balance_white=50)
    assert shares(et6038, 4) == [1, 1, 1, 0]
    await sliders.send("show", {"whites": True}, balance_white=50)
    assert shares(et6038, 4) == [0, 0, 0, 0.5]


async def test_the_light_can_still_be_identified(user, chip, et6038, tab):
    sliders = await (await tab()).open(chip)
    await sliders.send("show", balance_red=50)
    await user.call("button.press", "button.chip_rgb_1_identify")
    assert shares(et6038) == [0, 0, 0]


async def test_a_second_tab_takes_over(user, chip, et6038, tab):
    first, second = await (await tab()).open(chip), await (await tab()).open(chip)
    reply = await first.send("save", balance_red=10)
    assert (reply["error"]["translation_key"], first.view["ended"]) == ("not_calibrating", True)
    await first.ask("unsubscribe_events", subscription=first.begun["id"])
    await second.send("show", balance_blue=50)
    assert shares(et6038) == [1, 1, 0.5]


async def test_a_light_that_is_edited_or_removed_meanwhile(user, bare_chip, et6038, tab):
    await user.add_light(bare_chip, outputs="1-3")
    sliders = await (await tab()).open(bare_chip)
    await user.edit_light(bare_chip, "Lamp", kind="mono", outputs="2")
    assert shares(et6038) == [0, 1, 0]
    await user.remove_subentry(bare_chip, "Lamp")
    assert (await sliders.send("show"))["error"]["translation_key"] == "stopped"
    assert (shares(et6038), sliders.view["ended"]) == ([0, 0, 0], True)


async def test_an_alert_and_a_joined_light_go_on_afterwards(user, chip, et6038, tab, wait):
    await user.join("Both", [LIGHT, "light.chip_rgb_2"])
    await user.call("etek_led.show_alert", "light.both", color="red")
    sliders = await (await tab()).open(chip)
    await sliders.send("show")
    assert (shares(et6038, 6), user.attributes("light.both")["calibrating"]) == (
        [1, 1, 1, 1, 0, 0],
        True,
    )
    await sliders.send("save", balance_red=50)
    await wait(0)
    assert shares(et6038, 6) == [0.5, 0, 0, 1, 0, 0]


@pytest.mark.parametrize(
    "settings", [{"balance_red": 101}, {"balance_red": 0}, {"gamma": "2"}, {"outputs": [9]}]
)
async def test_other_settings_are_refused(chip, tab, settings):
    sliders = await (await tab()).open(chip)
    for kind in ("show", "save"):
        assert (await sliders.send(kind, **settings))["error"]["code"] == "invalid_format"


async def test_it_is_for_administrators(hass_admin_user, chip, et6038, tab):
    sliders = await tab()
    hass_admin_user.groups = []
    replies = [(await sliders.open(chip)).begun, *[await sliders.send(k) for k in ("show", "save")]]
    assert [reply["error"]["code"] for reply in replies] == ["unauthorized"] * 3
    assert not any(et6038.currents_ma())
