"""The packages' C++ compiles for a Cortex-M0+, within limits of stack and RAM. Nothing is linked.

There, as on an ESP32, `int32_t` is `long`, so it finds mistakes that this computer's g++ takes.
"""

import os
import re
import subprocess

import pytest

from demo.instance import ROOT
from tests.support.tools import needs

from .bench import esphome

MOST_STACK_BYTES = 512
"""For one function. An ESP8266 runs its whole loop on 4096."""
MOST_RAM_BYTES = 10_240
"""For both packages, with the few objects that any configuration has."""

CONFIGURATION = f"""\
esphome: {{name: bridge, build_path: build}}
host:
mdns: {{disabled: true}}
api:
i2c: {{id: etek_bus, device: /dev/null}}
substitutions: {{etek_stb_pin: 0, etek_clk_pin: 1, etek_dio_pin: 2}}
packages:
  - !include {ROOT}/firmware/i2c.yaml
  - !include {ROOT}/firmware/display.yaml
"""
FLAGS = [
    *("-mcpu=cortex-m0plus", "-mthumb", "-std=gnu++20", "-Os", "-fno-exceptions", "-fno-rtti"),
    *("-DUSE_HOST", "-D_GNU_SOURCE", "-include", "sys/socket.h"),
    *("-Wall", "-Wno-sign-compare", "-Wno-unused", "-Wno-psabi", "-Werror"),
    *(f"-Wstack-usage={MOST_STACK_BYTES}", "-fstack-usage"),
]

# ESPHome's host platform includes these, and the microcontroller's C library has no sockets.
EMPTY_HEADERS = ["sys/ioctl", "sys/uio", "arpa/inet", "netinet/in", "netinet/ip", "netinet/tcp"]
SOCKET_HEADER = """\
#pragma once
typedef unsigned socklen_t;
struct sockaddr {};
struct sockaddr_storage {};
struct iovec { void *iov_base; unsigned iov_len; };
struct in_addr { unsigned s_addr; };
enum { AF_INET, IPPROTO_TCP, SHUT_RDWR, TCP_NODELAY };
int accept(...), bind(...), connect(...), getpeername(...), getsockname(...), getsockopt(...),
    htonl(...), inet_aton(...), inet_ntop(...), listen(...), readv(...), recvfrom(...),
    sched_yield(), send(...), sendto(...), setsockopt(...), shutdown(...), writev(...);
"""

MISTAKES = {
    "no matching function for call to 'max": "int32_t f(int32_t ms) { return std::max(ms, 1); }",
    "-Werror=format=": 'void f(char *text, uint32_t ms) { sprintf(text, "%u", ms); }',
    "-Werror=stack-usage=": "void f() { char text[1024]; fgets(text, sizeof text, stdin); }",
}


@pytest.fixture
def cross_compile(tmp_path):
    """Return a function that compiles a file to main.o in the test's folder."""
    compiler = needs("arm-none-eabi-g++")
    probe = [compiler, "-std=gnu++20", "-E", "-xc++", "-"]
    if subprocess.run(
        probe, input=b"#include <cstdio>", capture_output=True, check=False
    ).returncode:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("The Arm C++ headers are missing")
    for name, text in (dict.fromkeys(EMPTY_HEADERS, "") | {"sys/socket": SOCKET_HEADER}).items():
        (header := tmp_path / f"{name}.h").parent.mkdir(exist_ok=True)
        header.write_text(text)

    def cross_compile(source):
        command = [compiler, *FLAGS, "-I.", f"-I{source.parent}", "-c", source, "-o", "main.o"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    return cross_compile


def test_the_packages_fit(cross_compile, tmp_path):
    (configuration := tmp_path / "device.yaml").write_text(CONFIGURATION)
    esphome("compile", "--only-generate", configuration)
    done = cross_compile(tmp_path / ".esphome/build/src/main.cpp")
    assert done.returncode == 0, done.stderr

    listing = subprocess.check_output(["arm-none-eabi-size", "-A", tmp_path / "main.o"], text=True)
    # An ESP8266 keeps constants in RAM too.
    ram = sum(map(int, re.findall(r"^\.(?:bss|data|rodata)\S* +(\d+)", listing, re.MULTILINE)))
    stack = max(map(int, re.findall(r"\t(\d+)\t", (tmp_path / "main.su").read_text())))
    print(f"Static RAM: {ram} bytes. Largest stack frame: {stack} bytes.")
    assert 6144 < ram <= MOST_RAM_BYTES


@pytest.mark.parametrize("complaint", MISTAKES)
def test_a_mistake_is_refused(cross_compile, tmp_path, complaint):
    includes = "#include <algorithm>\n#include <cstdint>\n#include <cstdio>\n"
    (source := tmp_path / "mistake.cpp").write_text(includes + MISTAKES[complaint])
    done = cross_compile(source)
    assert done.returncode != 0
    assert complaint in done.stderr
