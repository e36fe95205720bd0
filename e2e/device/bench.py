"""Builds firmware for ESPHome's host platform, and runs it with chip models on its wires."""

from contextlib import suppress
import json
import os
from pathlib import Path
import shutil
import signal
import socket
import subprocess
import threading
import time

from custom_components.etek_led.engine.virtual.et6220 import Pins, VirtualET6220
from demo.instance import HOST, ROOT
from e2e.support import until
from tests.support.i2c_dev import ADAPTERS, Bus

PORT = 6053
THERMOMETER = 0x48
PACKAGES = ROOT / "firmware"

CONFIGURATION = """\
esphome:
  name: {name}
  friendly_name: Hall bridge
  build_path: build
  includes: [{header}]
  build_flags:
    - {sanitize}
    - -fno-sanitize-recover=all
    - -Wl,--defsym=_ZN7esphome4host11HostGPIOPin12digital_readEv=stand_in_digital_read
    - -Wl,--defsym=_ZN7esphome4host11HostGPIOPin13digital_writeEb=stand_in_digital_write
    - -Wl,--defsym=_ZN7esphome4host11HostGPIOPin8pin_modeENS_4gpio5FlagsE=stand_in_pin_mode
host:
mdns: {{disabled: true}}
api: {{reboot_timeout: 0s}}
i2c: {{id: etek_bus, device: /dev/null, scan: false}}
sensor: [{{platform: lm75b, name: Warmth, address: {thermometer}, update_interval: 500ms}}]
substitutions: {{etek_stb_pin: 0, etek_clk_pin: 1, etek_dio_pin: 2}}
packages: [{packages}]
"""


def esphome(*arguments):
    done = subprocess.run(
        [os.environ["ESPHOME"], *arguments], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def assert_no_network():
    """Make certain that nothing can reach the firmware, which listens on every interface."""
    links = json.loads(subprocess.check_output(["ip", "-json", "link", "show", "up"]))
    names = [link["ifname"] for link in links if link]
    assert names == ["lo"], "Use scripts/test e2e/device, or scripts/benchmark device"


def build(
    folder,
    label,
    name="bridge",
    packages=("i2c", "display"),
    version=1,
    source=PACKAGES,
    sanitize=True,
):
    """Return a program, by default under AddressSanitizer. Builds in one folder share parts."""
    for package in packages:
        text = (source / f"{package}.yaml").read_text()
        (folder / f"{package}.yaml").write_text(text.replace("_v1", f"_v{version}"))
    (configuration := folder / "device.yaml").write_text(
        CONFIGURATION.format(
            name=name,
            header=Path(__file__).with_name("stand_in.h"),
            sanitize="-fsanitize=address,undefined" if sanitize else "-fno-sanitize=all",
            thermometer=THERMOMETER,
            packages=", ".join(f"!include {package}.yaml" for package in packages),
        )
    )
    esphome("compile", configuration)
    return shutil.copy(folder / f".esphome/build/.pioenvs/{name}/program", folder / label)


class Thermometer:
    """An LM75B, for ESPHome's own sensor."""

    powered, celsius = True, 21

    def receive(self, position, byte):
        """Take the register number."""

    def send(self, count):
        return bytes([self.celsius, 0])[:count]


class Bench:
    """One device. Its chips have their own supply, and outlast its restarts."""

    def __init__(self, folder, chips):
        self.folder, self.process = folder, None
        self.bus = Bus(ADAPTERS["bcm2835"], chips | {THERMOMETER: Thermometer()})
        self.fit(VirtualET6220())
        self.drove_dio_high = False
        self.delay_s = 0
        """How long each I2C message takes."""

    def fit(self, chip):
        """Put a display chip on the three wires."""
        self.et6220, self.pins = chip, Pins(chip)

    def start(self, program):
        ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        with theirs, (self.folder / "device.log").open("a") as log:
            self.process = subprocess.Popen(
                [program],
                env={"ETEK_CHIPS": str(theirs.fileno()), "HOME": str(self.folder)},
                pass_fds=[theirs.fileno()],
                stdout=log,
                stderr=log,
            )
        threading.Thread(target=self._serve, args=[ours], daemon=True).start()
        until(self._is_listening)

    def _is_listening(self):
        self.assert_alive()
        with socket.socket() as probe:
            return probe.connect_ex((HOST, PORT)) == 0

    def assert_alive(self):
        assert self.process.poll() is None, (self.folder / "device.log").read_text()

    def kill(self):
        self.assert_alive()
        self.process.kill()
        self.process.wait()

    def freeze(self, *, frozen):
        self.process.send_signal(signal.SIGSTOP if frozen else signal.SIGCONT)

    def _serve(self, wires):
        with wires, suppress(ConnectionError):
            while question := wires.recv(65536):
                wires.send((self._i2c if question[:1] == b"I" else self._levels)(question[1:]))

    def _i2c(self, question):
        address, count, written = question[0], question[1], question[2:]
        messages = [written] * bool(written or not count) + [count] * bool(count)
        time.sleep(self.delay_s)
        try:
            return b"\0" + self.bus.transfer(address, messages)
        except OSError as error:
            return bytes([error.errno])

    def _levels(self, changes):
        for levels in changes:
            self.drove_dio_high |= levels & 0b1100 == 0b1100
            self.pins.set(bool(levels & 1), bool(levels & 2), bool(levels & 4))
        return bytes([self.pins.dio_out])
