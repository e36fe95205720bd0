"""A state file is never overwritten unread, on a real disk and in the harness's storage."""

import asyncio
from copy import deepcopy
import errno
import json
from pathlib import Path
from unittest.mock import patch

from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers.storage import Store
from homeassistant.util.file import WriteError
import pytest

LIGHT = "light.chip_rgb_1"
# The harness replaces these for each test.
REAL = {name: getattr(Store, name) for name in ("_async_load", "_async_write_data", "async_remove")}


class Disk:
    """The .storage folder, as a mapping of names to JSON."""

    def __init__(self, folder):
        self.folder = folder

    def __iter__(self):
        return (path.name for path in self.folder.iterdir())

    def __getitem__(self, key):
        return json.loads((self.folder / key).read_text())

    def __setitem__(self, key, content):
        (self.folder / key).write_text(json.dumps(content))


@pytest.fixture
def disk(hass, tmp_path):
    """Return real files, which only the integration's stores use."""
    folder = tmp_path / "config/.storage"
    folder.mkdir(parents=True)
    hass.config.config_dir = str(folder.parent)

    def ours_on_disk(name):
        mocked = getattr(Store, name)
        return lambda store, *rest: (REAL[name] if "etek_led" in store.key else mocked)(
            store, *rest
        )

    with patch.multiple(Store, **{name: ours_on_disk(name) for name in REAL}):
        yield Disk(folder)


@pytest.fixture(params=["disk", "hass_storage"])
def files(request, hass):
    return request.getfixturevalue(request.param)


def key_of(entry):
    return f"etek_led.{entry.entry_id}"


def copies(files, entry):
    return [name for name in files if name.startswith(f"{key_of(entry)}.")]


def without_key(content):
    return {name: value for name, value in content.items() if name != "key"}


async def restart_with(user, files, entry, **changes):
    """Restart with a changed state file, and return what it then held."""
    written = {}

    def change():
        written.update(files[key_of(entry)] | changes)
        files[key_of(entry)] = deepcopy(written)

    await user.restart(change)
    return written


@pytest.fixture
async def entries(files, user, chip, display):
    """Return an entry of each type, each with a state file."""
    strip = await user.join("Strip", [LIGHT, "light.chip_rgb_2"])
    await user.on("light.strip", brightness=99)
    await user.write("42")
    return {"chip": chip, "display": display, "joined": strip}


@pytest.mark.parametrize("kind", ["chip", "display", "joined"])
async def test_a_newer_version_is_named_and_kept(user, files, entries, caplog, kind):
    entry = entries[kind]
    newer = await restart_with(user, files, entry, version=2, minor_version=3, data={"new": [1]})
    await user.on("light.strip", brightness=5)
    await user.write("7")
    await user.restart()
    (copy,) = copies(files, entry)
    assert without_key(files[copy]) == without_key(newer)
    assert f"{entry.title!r} is from a newer version (format 2.3), so it starts dark" in caplog.text
    assert (copy in caplog.text, "is damaged" in caplog.text) == (True, False)
    assert (user.attributes("light.strip")["brightness"], user.state("text.panel_text")) == (5, "7")


async def test_our_own_files_need_no_copy(user, files, entries, caplog):
    await user.call("button.press", "button.chip_self_test")
    await user.on("light.chip_rgb_3", effect="sunrise")
    await user.call("etek_led.show_countdown", LIGHT, duration=60)
    await user.call("etek_led.set_segments", "text.panel_text", segments=[[1, 2]])
    await user.restart()
    assert [copy for entry in entries.values() for copy in copies(files, entry)] == []
    assert "The stored state" not in caplog.text


@pytest.mark.parametrize("news", ["minor version", "key", "key of an alert"])
async def test_what_is_known_of_a_newer_file_is_used(files, user, chip, caplog, news):
    await user.on(LIGHT, brightness=99)
    await user.call("etek_led.show_alert", LIGHT, alert_id="door")
    await user.reload(chip)
    data = deepcopy(files[key_of(chip)]["data"])
    (alerts,) = data["alerts"].values()
    (alerts[0] if news == "key of an alert" else data)["later"] = 1
    minor = 2 if news == "minor version" else 1
    newer = await restart_with(user, files, chip, minor_version=minor, data=data)
    shown = user.attributes(LIGHT)
    assert (shown["brightness"], shown["alerts"]) == (99, ["door"])
    assert [without_key(files[copy]) for copy in copies(files, chip)] == [without_key(newer)]
    assert "is from a newer version" in caplog.text


async def test_a_newer_minor_version_that_fails_is_not_called_damaged(files, user, chip, caplog):
    await user.on(LIGHT)
    await restart_with(user, files, chip, minor_version=2, data={"lights": 5})
    assert ("newer version" in caplog.text, "is damaged" in caplog.text) == (True, False)


async def test_each_damage_has_one_copy(files, user, chip, caplog):
    damages = [(1, {"lights": 5}), (1, []), (0, {}), (1, {"lights": 5})]
    for version, data in damages:
        await user.on(LIGHT)
        await restart_with(user, files, chip, version=version, data=data)
        assert user.state(LIGHT) == "off"
    kept = [(files[copy]["version"], files[copy]["data"]) for copy in copies(files, chip)]
    assert sorted(kept, key=str) == sorted(damages[:3], key=str)
    assert caplog.text.count("is damaged") == 4


@pytest.mark.parametrize(
    "content",
    [
        b'{"version": 1, "da',
        b"\xff\0",
        b"[1, 2]",
        b"null",
        b'{"lights": {}}',
        b'{"version": "two", "data": {}}',
        b'{"version": 1, "minor_version": "two", "data": {}}',
    ],
)
async def test_a_file_that_no_store_wrote_is_kept_to_the_byte(disk, user, chip, content):
    await user.restart(lambda: (disk.folder / key_of(chip)).write_bytes(content))
    await user.on(LIGHT)
    await user.restart()
    assert [(disk.folder / copy).read_bytes() for copy in copies(disk, chip)] == [content]
    assert user.state(LIGHT) == "on"


def failing_reads(path, times):
    """Make so many reads of a file fail as a bad disk's do."""
    left = [OSError(errno.EIO, "Input/output error")] * times

    def failing(real):
        def opened(file, *args, **kwargs):
            if str(file) == str(path) and left:
                raise left.pop()
            return real(file, *args, **kwargs)

        return opened

    return patch("builtins.open", failing(open)), patch.object(
        Path, "read_bytes", failing(Path.read_bytes)
    )


@pytest.mark.parametrize(("failures", "copied", "brightness"), [(1, 1, 5), (2, 0, 99)])
async def test_a_read_that_fails(disk, user, chip, caplog, failures, copied, brightness):
    await user.on(LIGHT, brightness=99)
    await user.reload(chip)
    before = disk[key_of(chip)]
    of_core, of_the_copy = failing_reads(disk.folder / key_of(chip), failures)
    with of_core, of_the_copy:
        await user.reload(chip)
    assert (user.state(LIGHT), "cannot be read" in caplog.text) == ("off", True)
    await user.on(LIGHT, brightness=5)
    await user.restart()
    assert [disk[copy] for copy in copies(disk, chip)] == [before] * copied
    assert user.attributes(LIGHT)["brightness"] == brightness
    assert ("nothing is saved" in caplog.text) is not bool(copied)


async def test_without_a_copy_the_file_is_left_alone(files, user, chip, wait, caplog):
    write = Store._async_write_data  # noqa: SLF001

    async def no_room_for_copies(store, data):
        if ".copy-" in store.key:
            raise WriteError("No space left on device")
        await write(store, data)

    await user.on(LIGHT)
    with patch.object(Store, "_async_write_data", no_room_for_copies):
        newer = await restart_with(user, files, chip, version=2)
    await user.on(LIGHT, brightness=5)
    await wait(10)
    await user.stop()
    assert (files[key_of(chip)], "No copy could be made" in caplog.text) == (newer, True)


@pytest.mark.parametrize("kind", ["chip", "display", "joined"])
@pytest.mark.parametrize("during", ["_async_load", "_async_write_data"])
async def test_a_start_that_is_cancelled_saves_nothing(hass, user, files, entries, kind, during):
    entry, began = entries[kind], asyncio.Event()
    for one in entries.values():
        await user.entries.async_unload(one.entry_id)
    files[key_of(entry)] = deepcopy(newer := files[key_of(entry)] | {"version": 2})

    async def never(*_):
        began.set()
        await asyncio.Event().wait()

    with patch.object(Store, during, never):
        start = asyncio.ensure_future(user.entries.async_setup(entry.entry_id))
        await began.wait()
        start.cancel()
        await asyncio.wait([start])
    await user.stop()
    assert files[key_of(entry)] == newer


async def test_an_alert_for_a_chip_that_is_not_loaded_keeps_a_newer_file(files, user, chip):
    await user.on(LIGHT)
    await user.entries.async_unload(chip.entry_id)
    files[key_of(chip)] = deepcopy(newer := files[key_of(chip)] | {"version": 2})
    await user.call("etek_led.show_alert", LIGHT, alert_id="door")
    assert [without_key(files[copy]) for copy in copies(files, chip)] == [without_key(newer)]


async def test_removal_deletes_the_file_and_leaves_its_copy(user, files, entries, wait):
    chip = entries["chip"]
    await restart_with(user, files, chip, version=2)
    await user.on("light.strip")
    await user.entries.async_remove(chip.entry_id)
    await wait(10)
    await user.stop()
    assert (key_of(chip) in list(files), len(copies(files, chip))) == (False, 1)


@pytest.mark.parametrize("kind", ["chip", "display", "joined"])
async def test_an_entry_from_a_newer_version_is_left_alone(user, files, entries, caplog, kind):
    entry, before = entries[kind], {}

    def upgrade():
        user.entries.async_update_entry(entry, version=2)
        before.update(entry=entry.as_dict(), file=deepcopy(files[key_of(entry)]))

    await user.restart(upgrade)
    await user.stop()
    assert entry.state is ConfigEntryState.MIGRATION_ERROR
    assert "higher than the current version" in caplog.text
    assert {"entry": entry.as_dict(), "file": files[key_of(entry)]} == before
    entry._async_set_state(user.hass, ConfigEntryState.NOT_LOADED, None)  # noqa: SLF001


async def test_an_entry_from_a_newer_minor_version_runs_as_it_is(user, chip, display):
    for entry in (chip, display):
        options = {**entry.options, "later": 1}
        user.entries.async_update_entry(entry, minor_version=2, options=options)
        await user.restart()
        assert (entry.state, entry.minor_version) == (ConfigEntryState.LOADED, 2)
        assert entry.options == options
