"""Adds the virtual board through the real flows, and a dashboard for it."""

from collections.abc import Mapping
from pathlib import Path
from string import Template

import yaml

from .instance import Instance

DASHBOARD = "etek-board"

type Parts = Mapping[str, Mapping[str, object]]
"""The fields of some subentries or actions, by name."""

_LIGHTS = {
    "Ring": {"kind": "rgb", "outputs": "1-24"},
    "Desk": {"kind": "rgb", "outputs": "25-27"},
    "Shelf": {"kind": "rgbw", "outputs": "28-31"},
    "Reading lamp": {"kind": "cct", "outputs": "32-33"},
}
_LOOKS: Parts = {
    "light.ring": {"effect": "rainbow", "brightness": 25},
    "light.desk": {"rgb_color": [255, 80, 0]},
    "light.shelf": {"brightness": 200},
    "light.reading_lamp": {"color_temp_kelvin": 3000},
    "light.et6034a_rgb_1": {"rgb_color": [255, 0, 120]},
    "light.et6034a_rgb_2": {"rgb_color": [0, 255, 90]},
    "light.et6034a_rgb_3": {"rgb_color": [40, 90, 255], "effect": "breathe"},
    "light.et6034a_out6": {"brightness": 160},
    "light.alarm": {},
}
_INDICATORS = {"Alarm": {"grid": 1, "segment": 14}, "Door": {"grid": 3, "segment": 14}}
_AUTOMATIONS: dict[str, tuple[str, Mapping[str, object]]] = {
    "key_dimmer": (
        "Key 1 switches and dims the desk",
        {"key": "event.et6220_key_1", "light": "light.desk"},
    ),
    "fault_notice": ("Tell me of a broken LED", {"sensor": "binary_sensor.et6038_problem"}),
    "progress_ring": (
        "Progress on the ring",
        {"sensor": "sensor.progress", "light": "light.ring"},
    ),
    "status_light": (
        "Open window",
        {
            "entity": "input_boolean.window",
            "light": "light.et6034a_rgb_3",
            "color": [255, 0, 0],
            "effect": "heartbeat",
        },
    ),
}
_STATUSES: Parts = {
    "door": {"pixels": "3", "color": [255, 0, 0], "effect": "heartbeat"},
    "washer": {"pixels": "5-6", "color": [0, 90, 255], "effect": "spinner"},
    "bins": {"pixels": "8", "color": [255, 200, 0]},
}
"""What the ring shows side by side, by the name of the switch that each follows."""
_BRIGHTEN = {
    "alias": "Brighten the ring for progress",
    "description": "The rainbow is dim, so that the statuses stand out.",
    "mode": "queued",
    "triggers": {"trigger": "state", "entity_id": "input_number.progress"},
    "actions": {"action": "light.turn_on", "entity_id": "light.ring", "data": {"brightness": 255}},
}
_BAR = [f"light.et6034a_out{output}" for output in range(6, 10)]
_SCRIPTS = yaml.safe_load("""
doorbell:
  alias: Ring the doorbell
  icon: mdi:doorbell
  sequence:
    - action: etek_led.show_alert
      target: {entity_id: [light.ring, light.et6034a_rgb_3]}
      data: {color: orange, effect: blink, duration: 5, priority: 80, alert_id: doorbell}
tea:
  alias: Count down the tea
  icon: mdi:timer-sand
  sequence:
    - action: timer.start
      target: {entity_id: timer.tea}
    - action: etek_led.show_countdown
      target: {entity_id: light.bar}
      data: {timer: timer.tea}
""")


def _add_chip(instance: Instance, name: str, **values: object) -> str:
    if name not in instance.entries():
        instance.flow("flow", "etek_led", name=name, **values)
    return instance.entries()[name]


def _add_parts(instance: Instance, entry_id: str, kind: str, parts: Parts) -> None:
    present = instance.command("config_entries/subentries/list", entry_id=entry_id)
    for name in [name for name in parts if all(name != part["title"] for part in present)]:
        instance.flow("subentries/flow", [entry_id, kind], name=name, **parts[name])
    # This queues behind the reload that changed options began, and returns when it is done.
    instance.request("POST", f"/api/config/config_entries/entry/{entry_id}/reload")


def _add_automation(
    instance: Instance, key: str, alias: str, blueprint: str, inputs: Mapping[str, object]
) -> None:
    use = {"path": f"etek_led/{blueprint}.yaml", "input": inputs}
    automation = {"alias": alias, "use_blueprint": use}
    instance.request("POST", f"/api/config/automation/config/{key}", json=automation)


def _add_automations(instance: Instance) -> None:
    for name, (alias, inputs) in _AUTOMATIONS.items():
        _add_automation(instance, name, alias, name, inputs)
    for name, look in _STATUSES.items():
        status = {"entity": f"input_boolean.{name}", "light": "light.ring", **look}
        _add_automation(instance, name, name.capitalize(), "status_light", status)
    instance.request("POST", "/api/config/automation/config/brighten", json=_BRIGHTEN)
    for name, script in _SCRIPTS.items():
        instance.request("POST", f"/api/config/script/config/{name}", json=script)
    instance.action("script.reload")  # Saving does that too, but does not wait for it.


def populate(instance: Instance) -> None:
    """Set the board up. A run that was interrupted is taken up where it stopped."""
    virtual = {"next_step_id": "manual", "bus": "virtual"}
    et6038 = _add_chip(instance, "ET6038", **virtual, address="0x3A", layout="none")
    _add_parts(instance, et6038, "light", _LIGHTS)
    _add_chip(instance, "ET6034A", **virtual, address="0x23")
    _add_chip(instance, "Bar", next_step_id="join", lights=_BAR)
    colon = {"colon_grid": 2, "colon_segment": 14}
    et6220 = _add_chip(instance, "ET6220", next_step_id="et6220", transport="virtual", wiring=colon)
    instance.flow("options/flow", et6220, source_entity="input_number.progress")
    _add_parts(instance, et6220, "indicator", _INDICATORS)
    for entity_id, look in _LOOKS.items():
        instance.action("light.turn_on", entity_id=entity_id, **look)
    instance.action("select.select_option", entity_id="select.et6220_content", option="clock")
    _add_automations(instance)
    switches = [f"input_boolean.{name}" for name in ("window", *_STATUSES)]
    instance.action("input_boolean.turn_on", entity_id=switches)
    instance.action("script.tea")

    if all(
        found["url_path"] != DASHBOARD for found in instance.command("lovelace/dashboards/list")
    ):
        instance.command(
            "lovelace/dashboards/create", url_path=DASHBOARD, title="Board", icon="mdi:led-on"
        )
    template = Template((Path(__file__).parent / "dashboard.yaml").read_text())
    config = yaml.safe_load(template.substitute(instance.entries()))
    instance.command("lovelace/config/save", url_path=DASHBOARD, config=config)
    instance.command("frontend/set_system_data", key="core", value={"default_panel": DASHBOARD})
