"""A Home Assistant with two rings and a display on the device, which it reaches over a relay."""

from custom_components.etek_led.engine.virtual.i2c_chips import VirtualET6038
from demo.instance import HOST, Instance
from e2e.support import free_port, until

from .relay import Relay

LEFT, RIGHT = "light.left_ring", "light.right_ring"
RINGS = {LEFT: 0x3A, RIGHT: 0x3B}
TEXT, KEY = "text.panel_text", "event.panel_key_1"
KEYS_ACTION = "etek_keys_v1"


def ring_chips():
    """Return the chips for a bench."""
    return {address: VirtualET6038(6000) for address in RINGS.values()}


class Home(Instance):
    """One Home Assistant and its link."""

    def __init__(self, folder, more=""):
        super().__init__(folder, free_port(), more=more)
        self.relay = Relay()

    def add_device(self):
        """Add the running device to core's ESPHome integration, and then its rings."""
        self.flow("flow", "esphome", host=HOST, port=self.relay.port)
        until(lambda: "esphome" in {one["domain"] for one in self.request("GET", "/api/services")})
        self.add_ring("Left", "esphome:bridge", RINGS[LEFT])
        self.add_ring("Right", "esphome:bridge", RINGS[RIGHT])

    def add_ring(self, name, bus, address):
        place = {"bus": bus, "address": hex(address)}
        self.flow("flow", "etek_led", next_step_id="manual", name=name, layout="ring", **place)

    def add_display(self):
        self.flow("flow", "etek_led", next_step_id="et6220", transport="esphome", name="Panel")

    def darken_at_stop(self, title):
        """Set a chip to turn off when Home Assistant stops."""
        self.flow("options/flow", entry_id := self.entries()[title], at_stop="off")
        self.reload(entry_id)  # This queues behind the reload that the options began.

    def reload(self, entry_id):
        self.request("POST", f"/api/config/config_entries/entry/{entry_id}/reload")

    def remove(self, title):
        self.request("DELETE", f"/api/config/config_entries/entry/{self.entries()[title]}")

    def is_available(self, *entity_ids):
        return all(self.state(entity_id)["state"] != "unavailable" for entity_id in entity_ids)

    def turn_on(self, entity_id, **look):
        self.action("light.turn_on", entity_id=entity_id, **look)

    def kill(self):
        """End it as a crash does, with no chance to tell the device."""
        self.process.kill()
        self.process.wait()

    def close(self):
        """Stop for good."""
        self.relay.resume()
        self.stop()
        self.relay.close()
