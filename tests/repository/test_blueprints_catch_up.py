"""The blueprints through outages, starts and edits, and when their automation goes."""

import shutil

from homeassistant.core import CoreState
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events
import yaml

from tests.support.repository import ROOT

LEAK, TANK, RING, TWIN = "binary_sensor.leak", "sensor.tank", "light.ring", "light.twin"
OURS = "automation.ours"
STATUS = {"entity": LEAK, "light": RING}
PROGRESS = {"sensor": TANK, "light": RING, "color": [255, 0, 0]}
RED, TWIN_RED = [1, 4, 7, 10], [13, 16, 19, 22]


class Home:
    """One automation, which is edited in the configuration file."""

    def __init__(self, hass, user, chip, later, folder):
        self.hass, self.user, self.chip, self.later = hass, user, chip, later
        self.file, self.with_id = folder / "configuration.yaml", True

    def config(self, name, inputs):
        ours = {
            "alias": "Ours",
            "use_blueprint": {"path": f"etek_led/{name}.yaml", "input": inputs},
        }
        return {"automation": [ours | ({"id": "ours"} if self.with_id else {})] if name else []}

    async def save(self, name=None, **inputs):
        assert await async_setup_component(self.hass, "automation", {})
        self.file.write_text(yaml.safe_dump(self.config(name, inputs)))
        await self.later(20)
        await self.user.call("automation.reload")
        await self.later(1)

    async def start(self, name, **inputs):
        self.hass.set_state(CoreState.not_running)
        assert await async_setup_component(self.hass, "automation", self.config(name, inputs))
        await self.later(1)
        await self.hass.async_start()
        await self.later(1)

    async def sense(self, entity_id, *states):
        for state in states:
            self.hass.states.async_set(entity_id, state)
        await self.later(1)

    async def switch(self, action):
        await self.user.call(f"automation.{action}", OURS)
        await self.later(1)

    @property
    def lit(self):
        return [pin for pin, ma in enumerate(self.chip.currents_ma(), 1) if ma]


@pytest.fixture
def expected_lingering_timers():
    """Once started, core's device registry sets a timer whenever an entity goes."""
    return True


@pytest.fixture
async def home(hass, user, ring, et6038, later, tmp_path, caplog):
    hass.config.config_dir = str(tmp_path)
    shutil.copytree(ROOT / "blueprints", tmp_path / "blueprints")
    yield Home(hass, user, et6038, later, tmp_path)
    complaints = [r for r in caplog.get_records("call") if r.levelno >= 30]
    assert not [
        r.getMessage() for r in complaints if "automation" in r.name or "template" in r.name
    ]


@pytest.mark.parametrize("gap", ["unavailable", "unknown"])
async def test_a_status_holds_until_a_real_state_comes(home, gap):
    await home.save("status_light", **STATUS)
    for states, lit in (([gap], []), (["on"], RED), ([gap], RED), (["off"], []), ([gap], [])):
        await home.sense(LEAK, *states)
        assert home.lit == lit
    await home.sense(LEAK, "on", gap)  # The water has reached the sensor's battery.
    assert home.lit == RED
    home.hass.states.async_remove(LEAK)
    await home.later(1)
    assert home.lit == RED


@pytest.mark.parametrize("gap", ["unavailable", "unknown"])
async def test_an_outage_can_be_the_status(home, gap):
    await home.save("status_light", state=gap, **STATUS)
    for state, lit in (("on", []), (gap, RED), ("off", [])):
        await home.sense(LEAK, state)
        assert home.lit == lit


@pytest.mark.parametrize("with_id", [True, False])
@pytest.mark.parametrize("state", ["on", "unavailable"])
async def test_an_edit_takes_the_alert_along(home, state, with_id):
    home.with_id = with_id
    await home.sense(LEAK, "on")
    await home.save("status_light", **STATUS)
    await home.sense(LEAK, state)
    await home.save("status_light", **STATUS, color=[0, 0, 255])
    assert home.lit == [3, 6, 9, 12]
    await home.save("status_light", entity=LEAK, light=TWIN)
    assert home.lit == TWIN_RED


async def test_an_edit_while_all_is_away_leaves_nothing_on_the_old_light(home, et6038):
    await home.sense(LEAK, "on")
    await home.save("status_light", **STATUS)
    et6038.set_power(on=False)
    await home.sense(LEAK, "unavailable")
    await home.save("status_light", entity=LEAK, light=TWIN)
    et6038.set_power(on=True)
    await home.later(3)
    await home.sense(LEAK, "off")
    assert not home.lit


@pytest.mark.parametrize("chip_is_away", [False, True])
@pytest.mark.parametrize("how", ["off", "deleted", "deleted, without ID", "deleted in the UI"])
async def test_no_alert_is_left_behind(hass, user, home, et6038, how, chip_is_away):
    home.with_id = how != "deleted, without ID"
    await home.sense(LEAK, "on")
    await home.save("status_light", **STATUS)
    await user.call("etek_led.show_alert", TWIN, color="red")
    await user.restart(lambda: et6038.set_power(on=not chip_is_away))
    assert chip_is_away or home.lit == RED + TWIN_RED
    if how == "off":
        await home.switch("turn_off")
    elif how == "deleted in the UI":
        er.async_get(hass).async_remove(OURS)
    else:
        await home.save()
    et6038.set_power(on=True)
    await home.later(9)
    await hass.async_block_till_done(wait_background_tasks=True)
    assert (home.lit, user.attributes(RING)["alerts"]) == (TWIN_RED, [])


@pytest.mark.parametrize("when", ["start", "save", "turn_on"])
@pytest.mark.parametrize(
    ("name", "inputs", "entity_id", "state"),
    [("status_light", STATUS, LEAK, "on"), ("progress_ring", PROGRESS, TANK, "100")],
)
async def test_it_catches_up(home, name, inputs, entity_id, state, when):
    if when == "turn_on":
        await home.save(name, **inputs)
        await home.switch("turn_off")
    await home.sense(entity_id, state)
    assert not home.lit
    await (home.switch(when) if when == "turn_on" else getattr(home, when)(name, **inputs))
    assert home.lit == RED


@pytest.mark.parametrize("then", [[], ["unavailable"]])
async def test_progress_goes_on_while_the_chip_is_away(home, user, et6038, then):
    await home.save("progress_ring", **PROGRESS)
    await home.sense(TANK, "25")
    assert home.lit == [1]
    et6038.set_power(on=False)
    await home.later(6)
    assert user.state(RING) == "unavailable"
    await home.sense(TANK, "100", *then)
    et6038.set_power(on=True)
    await home.later(3)
    assert (home.lit, user.attributes(RING)["effect"]) == (RED, "progress 100")


async def test_progress_returns_with_its_light_but_not_for_another_automation(home, user, ring):
    await home.sense(TANK, "100")
    await home.save("progress_ring", **PROGRESS)
    await home.sense(TANK, "50")
    await user.off(RING)
    await home.save("progress_ring", **PROGRESS)  # Core leaves one that is unchanged alone.
    assert not home.lit
    await user.reload(ring)
    await home.later(1)
    assert home.lit == [1, 4]


@pytest.mark.parametrize("when", ["start", "save", "late chip"])
async def test_a_fault_that_is_there_already_is_told_once(hass, home, user, ring, et6038, when):
    told = async_capture_events(hass, "told")
    tell = {"event": "told", "event_data": {"text": "{{ message }}"}}
    et6038.faults = {2: "open"}
    await user.on(RING)
    await home.later(16)
    if when == "late chip":
        await hass.config_entries.async_unload(ring.entry_id)
    begin = home.save if when == "save" else home.start
    await begin("fault_notice", sensor="binary_sensor.chip_problem", notify=[tell])
    assert len(told) == (when != "late chip")
    for _ in range(2):
        await user.reload(ring)
        hass.bus.async_fire("automation_reloaded")
        await home.later(1)
    assert [event.data["text"][:30] for event in told] == ["Chip Problem. Open outputs: 2."]


@pytest.mark.parametrize(
    "then", ["reload of automations", "sensor's outage", "chip's outage", "both", "restart"]
)
async def test_a_dismissed_status_stays_away_until_it_is_new(home, user, et6038, then):
    await home.sense(LEAK, "on")
    await home.save("status_light", **STATUS)
    await user.call("button.press", "button.chip_dismiss_alerts")
    await home.later(20)
    if then == "reload of automations":
        await home.save("status_light", **STATUS)
    elif then == "restart":
        await user.restart()
    et6038.set_power(on=then not in {"chip's outage", "both"})
    await home.later(6)
    if then in {"sensor's outage", "both"}:
        await home.sense(LEAK, "unavailable", "on")
    et6038.set_power(on=True)
    await home.later(3)
    assert (home.lit, user.attributes(RING)["alerts"]) == ([], [])
    await home.sense(LEAK, "off", "on")
    assert home.lit == RED


async def test_a_status_that_ends_in_an_outage_is_new_next_time(home, user):
    await home.sense(LEAK, "on")
    await home.save("status_light", **STATUS)
    await user.call("button.press", "button.chip_dismiss_alerts")
    await home.sense(LEAK, "unavailable", "off", "unavailable", "on")
    assert home.lit == RED


@pytest.mark.parametrize(
    ("pixels", "lit"), [("2-3", [4, 7]), ("1,4", [1, 10]), (3, [7]), ("", RED), (" ", RED)]
)
async def test_a_status_on_some_pixels(home, pixels, lit):
    await home.save("status_light", pixels=pixels, **STATUS)
    await home.sense(LEAK, "on")
    assert home.lit == lit


async def test_a_status_on_an_indicator(home, user, spi, et6220):
    await (await user.subentry(await user.add_display(), "indicator")).finish(name="Alarm")
    await home.sense(LEAK, "on")
    await home.save("status_light", entity=LEAK, light="light.alarm")
    assert any(et6220.words())
    await user.call("button.press", "button.panel_dismiss_alerts")
    await home.save("status_light", entity=LEAK, light="light.alarm")
    assert not any(et6220.words())
    await home.sense(LEAK, "off", "on")
    assert any(et6220.words())
    await home.switch("turn_off")
    assert not any(et6220.words())


async def test_a_status_is_not_lost_between_two_outages_while_the_chip_is_away(home, et6038):
    await home.sense(LEAK, "unavailable")
    await home.save("status_light", **STATUS)
    et6038.set_power(on=False)
    await home.later(6)
    await home.sense(LEAK, "on", "unavailable")
    et6038.set_power(on=True)
    await home.later(3)
    assert home.lit == RED


async def test_an_edit_ends_a_dismissal_even_while_the_entity_is_unknown(home, user):
    await home.sense(LEAK, "on")
    await home.sense(TANK, "unknown")
    await home.save("status_light", **STATUS)
    await user.call("button.press", "button.chip_dismiss_alerts")
    await home.save("status_light", entity=TANK, light=RING)
    assert not home.lit
    await home.sense(TANK, "on")
    assert home.lit == RED
