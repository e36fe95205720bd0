"""A Home Assistant process on loopback, past onboarding, and a client for its API."""

import asyncio
from collections.abc import Callable, Coroutine
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
import json
from pathlib import Path
import socket
import subprocess
import sys
import time
from typing import Any

import aiohttp

ROOT = Path(__file__).parents[1]
HOST = "127.0.0.1"
START_TIMEOUT_S = 900  # The first start installs Home Assistant's own requirements.

CONFIGURATION = """\
homeassistant:
  name: Etek LED drivers
  country: US
  auth_providers:
    - type: trusted_networks
      trusted_networks: [127.0.0.1]
      allow_bypass_login: true
frontend:
config:
automation: !include automations.yaml
script: !include scripts.yaml
scene: !include scenes.yaml
input_number:
  progress: {name: Progress, min: 0, max: 100, icon: "mdi:progress-helper"}
# It is unknown until the slider is moved, so the ring keeps its rainbow until then.
template:
  - triggers: {trigger: state, entity_id: input_number.progress}
    sensor: {name: Progress, unique_id: progress, state: "{{ trigger.to_state.state }}"}
input_boolean:
  window: {name: Window is open, icon: "mdi:window-open"}
  door: {name: Door is unlocked, icon: "mdi:door-open"}
  washer: {name: Washer is running, icon: "mdi:washing-machine"}
  bins: {name: Bins go out today, icon: "mdi:trash-can"}
timer:
  tea: {name: Tea, duration: "00:03:00", restore: true, icon: "mdi:tea"}
"""


class InstanceError(Exception):
    """Something that the person at the terminal should read."""


def _store(folder: Path, key: str, version: int, data: object, minor_version: int = 1) -> None:
    stored = {"version": version, "minor_version": minor_version, "key": key, "data": data}
    (folder / ".storage" / key).write_text(json.dumps(stored))


def _prepare(folder: Path, port: int, more: str) -> None:
    (folder / ".storage").mkdir(parents=True, exist_ok=True)
    # An http: block in YAML is only a five-minute trial, after which every interface is served.
    stable = {
        "server_host": [HOST],
        "server_port": port,
        "cors_allowed_origins": [],
        "ip_ban_enabled": False,
        "login_attempts_threshold": -1,
        "ssl_profile": "modern",
        "use_x_frame_options": True,
    }
    _store(folder, "http", 2, {"stable": stable, "pending": None, "yaml_migration_done": True})
    if (folder / "configuration.yaml").exists():
        return
    owner = {
        "id": "demo",
        "name": "Demo",
        "group_ids": ["system-admin"],
        "is_owner": True,
        "is_active": True,
        "system_generated": False,
    }
    _store(folder, "auth", 1, {"users": [owner], "credentials": [], "refresh_tokens": []})
    _store(folder, "onboarding", 4, {"done": ["user", "core_config", "analytics", "integration"]})
    for name, empty in (("automations", "[]"), ("scripts", "{}"), ("scenes", "[]")):
        (folder / f"{name}.yaml").write_text(f"{empty}\n")
    (folder / "configuration.yaml").write_text(CONFIGURATION + more)


def check_free(port: int) -> None:
    """Refuse a port that something else listens on."""
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, port))
        except OSError as error:
            raise InstanceError(
                f"Port {port} is not free ({error.strerror}). Choose another with --port."
            ) from None


class Instance:
    """One Home Assistant, with its configuration in a folder."""

    def __init__(
        self, folder: Path | str, port: int, python: Path | str = sys.executable, more: str = ""
    ) -> None:
        self.folder, self.port, self.python = Path(folder), port, python
        self.more = more
        """Lines to add to a new configuration.yaml."""
        self.url = f"http://{HOST}:{port}"
        self.log = self.folder / "console.log"
        self.process: subprocess.Popen[bytes] | None = None
        self._token = ""

    def link_checkout(self) -> None:
        """Let Home Assistant load the integration from this checkout."""
        link = self.folder / "custom_components/etek_led"
        link.parent.mkdir(parents=True, exist_ok=True)
        link.unlink(missing_ok=True)
        link.symlink_to(ROOT / "custom_components/etek_led")

    def start(self, waiting: Callable[[], None] = lambda: None) -> None:
        """Start, and return once everything is set up."""
        _prepare(self.folder, self.port, self.more)
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [self.python, "-m", "homeassistant", "--config", self.folder],
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        deadline = time.monotonic() + START_TIMEOUT_S
        while self.process.poll() is None and time.monotonic() < deadline:
            with suppress(aiohttp.ClientError, InstanceError):
                self.log_in()
                if (config := self.request("GET", "/api/config"))["state"] == "RUNNING":
                    break
            waiting()
            time.sleep(0.5)
        else:
            raise InstanceError(f"Home Assistant did not start. See {self.log}")
        if config["recovery_mode"]:
            raise InstanceError(f"Home Assistant started in recovery mode. See {self.log}")

    def wait(self) -> int:
        """Wait until it ends, and return its exit code."""
        return self.process.wait() if self.process else 0

    def stop(self) -> None:
        """Stop in good order."""
        if self.process is not None:
            self.process.terminate()
            try:
                self.process.wait(60)
            except subprocess.TimeoutExpired:
                self.process.kill()

    def log_in(self) -> None:
        """Get a token, as the frontend does on this computer."""
        self._token = ""
        client = {"client_id": f"{self.url}/"}
        handler = {"handler": ["trusted_networks", None], "redirect_uri": f"{self.url}/"}
        code = self.request("POST", "/auth/login_flow", json=client | handler)["result"]
        grant = client | {"grant_type": "authorization_code", "code": code}
        self._token = self.request("POST", "/auth/token", data=grant)["access_token"]

    def request(self, method: str, path: str, **body: Any) -> Any:
        """Call the REST API."""

        async def call() -> Any:
            headers = {"Authorization": f"Bearer {self._token}"} if self._token else {}
            async with aiohttp.request(method, self.url + path, headers=headers, **body) as reply:
                if not reply.ok:
                    raise InstanceError(f"{path}: {reply.status} {await reply.text()}")
                return await (reply.json() if "json" in reply.content_type else reply.read())

        return run_apart(call())

    def command(self, kind: str, **fields: object) -> Any:
        """Call the websocket API."""

        async def call() -> Any:
            async with (
                aiohttp.ClientSession() as session,
                session.ws_connect(f"{self.url}/api/websocket") as connection,
            ):
                await connection.receive_json()
                await connection.send_json({"type": "auth", "access_token": self._token})
                await connection.receive_json()
                await connection.send_json({"id": 1, "type": kind, **fields})
                return await connection.receive_json()

        if not (reply := run_apart(call()))["success"]:
            raise InstanceError(f"{kind}: {reply['error']}")
        return reply["result"]

    def action(self, name: str, **data: object) -> None:
        """Perform an action."""
        self.request("POST", f"/api/services/{name.replace('.', '/')}", json=data)

    def state(self, entity_id: str) -> Any:
        """Return an entity's state object."""
        return self.request("GET", f"/api/states/{entity_id}")

    def entries(self) -> dict[str, str]:
        """Return the IDs of our config entries, by title."""
        found = self.command("config_entries/get", domain="etek_led")
        return {entry["title"]: entry["entry_id"] for entry in found}

    def flow(self, api: str, handler: str | list[str], **values: object) -> Any:
        """Go through a flow, giving each value to the form that asks for it."""
        path = f"/api/config/config_entries/{api}"
        step = self.request("POST", path, json={"handler": handler})
        while step["type"] in {"menu", "form"}:
            if step.get("errors"):
                raise InstanceError(f"The form {step['step_id']} says: {step['errors']}")
            names = {field["name"] for field in step["data_schema"]} & values.keys()
            typed = {name: values.pop(name) for name in names}
            step = self.request("POST", f"{path}/{step['flow_id']}", json=typed)
        if step["type"] != "create_entry" or values:
            raise InstanceError(f"The flow ended with {step}, leaving {values}")
        return step


def run_apart[T](coroutine: Coroutine[Any, Any, T]) -> T:
    """Run in a thread of its own, since Playwright keeps an event loop running in the caller's."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(asyncio.run, coroutine).result()
