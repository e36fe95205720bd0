"""The blueprints arrive with the integration, and what the user did to them stays."""

from pathlib import Path
import shutil

from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import CoreState
from homeassistant.setup import async_setup_component
import pytest

from custom_components.etek_led.blueprints import delivery
from tests.support.repository import ROOT
from tests.support.stored import FOLDER as FIXTURES

SOURCES = ROOT / "blueprints/automation/etek_led"
NAMES = ["fault_notice.yaml", "key_dimmer.yaml", "progress_ring.yaml", "status_light.yaml"]
NOTICE = "etek_led/fault_notice.yaml"


@pytest.fixture
def folder(hass):
    return Path(hass.config.path("blueprints/automation"))


@pytest.fixture
def ask(hass, hass_ws_client):
    """Return a function that sends what the page of blueprints does."""

    async def ask(command, **fields):
        await hass.async_block_till_done()
        client = await hass_ws_client(hass)
        await client.send_json_auto_id({"type": command, "domain": "automation", **fields})
        answer = await client.receive_json()
        assert answer["success"], answer
        return answer["result"]

    return ask


@pytest.fixture
def listed(ask):
    async def listed():
        found = await ask("blueprint/list")
        return {path: told["metadata"]["name"] for path, told in found.items()}

    return listed


@pytest.fixture
async def started(hass, user, bus):
    assert await async_setup_component(hass, "automation", {})
    await hass.async_block_till_done()
    await user.add_chip()


@pytest.fixture
def restart(hass):
    """Return a function that does what the integration does at each start."""

    async def restart():
        await hass.async_block_till_done()
        delivery.async_deliver_blueprints(hass)
        await hass.async_block_till_done()

    return restart


@pytest.fixture
def update(restart, tmp_path, monkeypatch):
    """Return a function that installs a release whose blueprints' names begin with a word."""

    async def update(word):
        (release := tmp_path / word).mkdir()
        for name in NAMES:
            (release / name).write_text((SOURCES / name).read_text().replace("Etek:", f"{word}:"))
        monkeypatch.setattr(delivery, "FOLDER", release)
        await restart()

    return update


def put(folder, text):
    (folder / "etek_led").mkdir(parents=True, exist_ok=True)
    (folder / NOTICE).write_text(text)


def test_the_copies_in_the_integration_are_built():
    def files(folder):
        return {path.name: path.read_bytes() for path in folder.glob("*.yaml")}

    assert files(delivery.FOLDER) == files(SOURCES), "Run scripts/blueprints"
    assert not any(path.is_symlink() for path in (*delivery.FOLDER.iterdir(), *SOURCES.iterdir()))


async def test_they_arrive_with_the_first_chip_and_work_from_the_disk(
    hass, user, started, listed, et6038, monkeypatch
):
    assert {f"etek_led/{name}" for name in NAMES} < (await listed()).keys()
    hass.states.async_set("binary_sensor.window", "on")
    inputs = {"entity": "binary_sensor.window", "light": "light.chip_rgb_1"}
    automation = {"use_blueprint": {"path": "etek_led/status_light.yaml", "input": inputs}}
    monkeypatch.setattr(
        "homeassistant.config.load_yaml_config_file", lambda *_: {"automation": automation}
    )
    await hass.services.async_call("automation", "reload", blocking=True)  # It reads them anew.
    await hass.async_block_till_done()
    assert et6038.currents_ma()[:3] == pytest.approx([18.6375, 0, 0], abs=0.02)


async def test_a_first_start_keeps_the_examples_of_core(hass, user, bus, listed):
    hass.set_state(CoreState.starting)
    await user.add_chip()
    assert await async_setup_component(hass, "automation", {})
    assert {path.split("/")[0] for path in await listed()} == {"homeassistant"}
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    assert {path.split("/")[0] for path in await listed()} == {"homeassistant", "etek_led"}


async def test_an_update_passes_by_what_was_changed_or_deleted(
    hass, started, ask, folder, restart, update, monkeypatch
):
    monkeypatch.setattr("homeassistant.config.load_yaml_config_file", lambda *_: {})
    await ask("blueprint/delete", path="etek_led/key_dimmer.yaml")
    put(folder, changed := (folder / NOTICE).read_text() + "# Mine\n")
    await restart()
    for word in ("Second", "Third"):
        await update(word)
        kept = {path.name: path.read_text() for path in (folder / "etek_led").iterdir()}
        assert kept.pop("fault_notice.yaml") == changed
        assert sorted(kept) == ["progress_ring.yaml", "status_light.yaml"]
        assert all(f"{word}:" in text for text in kept.values())


@pytest.mark.parametrize(
    ("copied", "ending", "stays"),
    [
        (FIXTURES / "0.2.0", "", False),
        (FIXTURES / "0.2.0", "# Mine\n", True),
        (SOURCES, "", False),
        (SOURCES, "# Mine\n", True),
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
async def test_a_copy_by_hand_is_updated_only_if_it_is_unchanged(
    hass, user, bus, folder, update, monkeypatch, copied, ending, newline, stays
):
    monkeypatch.setattr("homeassistant.config.load_yaml_config_file", lambda *_: {})
    text = (copied / "fault_notice.yaml").read_text() + ending
    put(folder, text.replace("\n", newline))
    assert await async_setup_component(hass, "automation", {})
    await user.add_chip()
    await hass.async_block_till_done()
    await update("Second")
    assert ((folder / NOTICE).read_text() == text) == stays
    assert ("Second:" in (folder / NOTICE).read_text()) != stays


async def test_a_changed_copy_that_is_deleted_later_stays_away(hass, user, bus, folder, update):
    put(folder, "# Mine\n")
    assert await async_setup_component(hass, "automation", {})
    await user.add_chip()
    await hass.async_block_till_done()
    shutil.rmtree(folder / "etek_led")
    await update("Second")
    assert not (folder / "etek_led").exists()


async def test_a_folder_that_cannot_be_made_is_tried_again(
    hass, user, bus, folder, restart, listed, caplog
):
    folder.mkdir(parents=True)
    (folder / "etek_led").touch()
    assert await async_setup_component(hass, "automation", {})
    await user.add_chip()
    assert (await listed(), user.state("light.chip_rgb_1")) == ({}, "off")
    assert "key_dimmer.yaml is tried again at the next start" in caplog.text
    (folder / "etek_led").unlink()
    await restart()
    assert sorted(await listed()) == [f"etek_led/{name}" for name in NAMES]
