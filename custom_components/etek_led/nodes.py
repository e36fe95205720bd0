"""ESPHome devices, reached through the connections that core's ESPHome integration has to them.

Such a connection has the host and the key, and follows a new address. A client of our own would
take another of a device's few connections, and need aioesphomeapi, whose version core pins. The
cost is that every call passes through the event loop.

Core keeps an entry's runtime data private, and replaces it at each reload. Only this module touches
it, anew for each call. Nothing of ESPHome is imported, so people without it load nothing more.
"""

import asyncio
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future, InvalidStateError
from contextlib import suppress
from dataclasses import dataclass
import logging
import re
from typing import Any

from homeassistant.config_entries import SOURCE_IGNORE, ConfigEntry, ConfigEntryState
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.setup import async_wait_component
from homeassistant.util.async_ import create_eager_task

from .engine.bus.adapters import Adapter
from .engine.bus.remote.protocol import VERSION, Arguments, Package
from .engine.errors import EtekError

_LOGGER = logging.getLogger(__name__)

ESPHOME = "esphome"
PREFIX = f"{ESPHOME}:"
ADAPTER_NAME = "ESPHome"
"""The adapter name of every device.

With the device's MAC address as its place, the identity outlasts a new name and a new IP address.
"""

CALL_TIMEOUT_S = 15.0
"""How long a call may take, which is far longer than a bus waits.

Until a call has ended, the bus sends no more after it.
"""
START_WAIT_S, START_POLL_S = 4.0, 0.05


def is_remote(adapter: Adapter) -> bool:
    """Tell whether a bus is on an ESPHome device."""
    return adapter.path.startswith(PREFIX)


def _runtime(entry: ConfigEntry) -> Any:
    return entry.runtime_data if entry.state is ConfigEntryState.LOADED else None


def _actions(entry: ConfigEntry) -> frozenset[str]:
    services = getattr(_runtime(entry), "services", {})
    return frozenset(action.name for action in services.values())


def _versions(actions: Iterable[str], package: Package) -> list[int]:
    found = (re.fullmatch(rf"etek_{package.name}_v(\d{{1,6}})", name) for name in actions)
    return sorted(int(match[1]) for match in found if match)


@dataclass(frozen=True, slots=True)
class Node:
    """An ESPHome device as it is now, or as it was last seen."""

    adapter: Adapter
    online: bool
    encrypted: bool
    actions: frozenset[str]
    device_id: str | None
    entry_id: str

    def check(self, package: Package) -> None:
        """Raise the reason why a package cannot be used on it, if there is one."""
        bus, versions = self.adapter.path, _versions(self.actions, package)
        if not self.online:
            raise EtekError("node_offline", bus=bus)
        if versions and VERSION not in versions:
            raise EtekError("node_protocol", bus=bus, found=versions[-1], known=VERSION)
        if not self.actions >= {package.action, *package.other_actions}:
            raise EtekError("no_package", bus=bus, package=f"{package.name}.yaml")


def _path(entry: ConfigEntry) -> str:
    return f"{PREFIX}{entry.data.get('device_name') or entry.unique_id}"


def _node(hass: HomeAssistant, entry: ConfigEntry) -> Node:
    runtime, mac = _runtime(entry), entry.unique_id or ""
    device = dr.async_get(hass).async_get_device_by_connection(
        (dr.CONNECTION_NETWORK_MAC, mac), entry.entry_id
    )
    label = (device and (device.name_by_user or device.name)) or entry.title
    return Node(
        Adapter(_path(entry), ADAPTER_NAME, mac, label=" ".join(label.split())),
        online=bool(runtime and runtime.available),
        encrypted=bool(entry.data.get("noise_psk")),
        actions=_actions(entry),
        device_id=device.id if device else None,
        entry_id=entry.entry_id,
    )


@callback
def async_nodes(hass: HomeAssistant, package: Package | None = None) -> list[Node]:
    """Return the devices, sorted by label: all, or those with some version of a package."""
    entries = hass.config_entries.async_entries(ESPHOME, include_ignore=False)
    having = (entry for entry in entries if package is None or _versions(_actions(entry), package))
    nodes = (_node(hass, entry) for entry in having if entry.unique_id)
    return sorted(nodes, key=lambda node: node.adapter.label.casefold())


def _entry_of(hass: HomeAssistant, adapter: Adapter) -> ConfigEntry | None:
    entry = hass.config_entries.async_entry_for_domain_unique_id(ESPHOME, adapter.place)
    return None if entry is None or entry.source == SOURCE_IGNORE else entry


@callback
def async_node_of(hass: HomeAssistant, adapter: Adapter) -> Node | None:
    """Return the device that a remembered bus is on, unless it is local or has been removed."""
    entry = _entry_of(hass, adapter) if is_remote(adapter) else None
    return _node(hass, entry) if entry else None


async def async_wait_for_node(hass: HomeAssistant, adapter: Adapter) -> None:
    """Give a device a moment to connect, so that its chips are there once Home Assistant is."""
    if not is_remote(adapter) or hass.state is CoreState.running:
        return
    await async_wait_component(hass, ESPHOME)
    for _ in range(round(START_WAIT_S / START_POLL_S)):
        entry = _entry_of(hass, adapter)
        if entry is None or entry.disabled_by or _node(hass, entry).online:
            return
        await asyncio.sleep(START_POLL_S)


class ActionCaller:
    """Performs the actions of one package on one device.

    It does not go through Home Assistant's own actions: the recorder would keep every frame.
    """

    def __init__(self, hass: HomeAssistant, adapter: Adapter, package: Package) -> None:
        self.path = adapter.path
        """The device's name as a bus. It follows a renaming."""
        self._hass = hass
        self._adapter = adapter
        self._package = package
        entry = _entry_of(hass, adapter)
        self.actions = _actions(entry) if entry else frozenset()
        """The names of the device's actions, as they were at the last call."""

    def call(self, action: str, arguments: Arguments) -> Future[str]:
        """Start an action, from a bus's thread."""
        future = Future[str]()
        if not self._call_on_loop(self._async_start, future, action, arguments):
            future.cancel()
        return future

    def _call_on_loop[*Args](self, then: Callable[[*Args], object], *args: *Args) -> bool:
        try:
            self._hass.loop.call_soon_threadsafe(then, *args)
        except RuntimeError:  # The thread has outlived the event loop.
            return False
        return True

    @callback
    def _async_start(self, future: Future[str], name: str, arguments: Arguments) -> None:
        """Run a call for a future.

        run_coroutine_threadsafe() would take two more turns of an event loop that may be busy.
        """

        async def settle() -> None:
            with suppress(InvalidStateError):  # The thread may cancel it at any time.
                try:
                    answer = await self._async_call(name, arguments)
                except asyncio.CancelledError:
                    future.cancel()
                    raise
                except Exception as error:  # noqa: BLE001
                    future.set_exception(error)
                else:
                    future.set_result(answer)

        if not future.cancelled():
            task = create_eager_task(settle(), loop=self._hass.loop)
            future.add_done_callback(
                lambda _: future.cancelled() and self._call_on_loop(task.cancel)
            )

    def _find(self, name: str, arguments: Mapping[str, object]) -> tuple[Any, Any]:
        """Return the device's runtime data and one of its actions."""
        if (entry := _entry_of(self._hass, self._adapter)) is None:
            raise EtekError("node_removed", bus=self.path)
        self.path = _path(entry)
        if (runtime := _runtime(entry)) and runtime.available:
            self.actions = _actions(entry)
            for action in runtime.services.values():
                if action.name == name and {arg.name for arg in action.args} == arguments.keys():
                    return runtime, action
        _node(self._hass, entry).check(self._package)
        raise EtekError("node_out_of_step", bus=self.path)

    async def _async_call(self, name: str, arguments: Arguments) -> str:
        runtime, action = self._find(name, arguments)
        # The client goes on waiting for an answer when its connection is lost.
        on_disconnect, execute = runtime.disconnect_callbacks, runtime.client.execute_service
        connected = asyncio.timeout(None)

        def lost() -> None:
            with suppress(RuntimeError):
                connected.reschedule(0)

        on_disconnect.add(lost)
        try:
            async with connected:
                answer = await execute(
                    action, arguments, return_response=False, timeout=CALL_TIMEOUT_S
                )
        except Exception as error:  # noqa: BLE001  # Its errors' class is not ours to import.
            _LOGGER.debug("%s on %s failed: %r", name, self.path, error)
            raise EtekError("node_offline", bus=self.path) from None
        finally:
            on_disconnect.discard(lost)
        return str(answer.error_message)
