"""Boots a real Linux kernel under QEMU, and runs guest.py on it."""

import lzma
import platform
import re
import shlex
import subprocess
import sys

import pytest

from demo.instance import ROOT
from tests.support.tools import needs

MODULES = ("virtio_pci", "9pnet_virtio", "9p", "gpio-sim", "i2c-dev")

INIT = """\
#!/busybox sh
/busybox mkdir /bin /host
/busybox --install -s /bin
set -e
for module in {modules}; do insmod /$module.ko; done
insmod /i2c-stub.ko chip_addr=0x3a,0x23
mount -t 9p -o trans=virtio,ro,cache=loose,msize=512000 host /host
mount -t proc proc /host/proc
mount -t sysfs sysfs /host/sys
mount -t devtmpfs devtmpfs /host/dev
mount -t configfs configfs /host/sys/kernel/config
mount -t tracefs tracefs /host/sys/kernel/tracing
mount -t tmpfs tmpfs /host/run
PYTHONPATH={root} TMPDIR=/run chroot /host {python} -m e2e.guest || true
poweroff -f
"""


@pytest.fixture
def qemu():
    if platform.machine() != "x86_64":
        pytest.skip("The guest runs this computer's Python, so it must be an x86-64")
    needs("apt-get")
    return needs("qemu-system-x86_64")


@pytest.fixture
def kernel(qemu):
    """Return the folder of Debian's kernel, unpacking it the first time."""
    script = """set -eo pipefail; source scripts/lib/setup.sh; echo "$TOOLS/kernel"
        [ -e "$TOOLS/kernel/complete" ] || debian_kernel "$TOOLS/kernel" >&2"""
    return ROOT / subprocess.check_output(["bash", "-c", script], cwd=ROOT, text=True).strip()


def unpack(kernel, name, folder, order):
    """Put a module into a folder, and into the order after those that it needs."""
    name = name.replace("_", "-")
    found = next(kernel.rglob(name.replace("-", "[-_]") + ".ko.xz"), None)
    if found and name not in order:  # One that has no file is built in.
        (folder / f"{name}.ko").write_bytes(code := lzma.decompress(found.read_bytes()))
        for other in filter(None, re.search(rb"\0depends=([^\0]*)", code)[1].decode().split(",")):
            unpack(kernel, other, folder, order)
        order.append(name)


def test_on_a_real_kernel(qemu, kernel, tmp_path):
    folder, order, busybox = tmp_path / "initramfs", [], kernel / "usr/bin/busybox"
    folder.mkdir()
    for name in (*MODULES, "i2c-stub"):
        unpack(kernel, name, folder, order)
    places = {"root": shlex.quote(str(ROOT)), "python": shlex.quote(sys.executable)}
    (folder / "init").write_text(INIT.format(modules=" ".join(order[:-1]), **places))
    (folder / "busybox").write_bytes(busybox.read_bytes())
    for program in ("init", "busybox"):
        (folder / program).chmod(0o755)
    names = "\n".join(path.name for path in folder.iterdir()).encode()
    archive = subprocess.check_output(
        [busybox, "cpio", "-o", "-H", "newc"], input=names, cwd=folder
    )
    (tmp_path / "initrd").write_bytes(archive)
    # The guest cannot keep what it compiles, and is slow at it.
    subprocess.run([sys.executable, "-m", "e2e.guest", "--import-only"], cwd=ROOT, check=True)

    machine = ["-accel", "tcg", "-cpu", "max", "-m", "2048", "-nic", "none", "-nographic"]
    boot = ["-kernel", next(kernel.rglob("vmlinuz*")), "-initrd", tmp_path / "initrd"]
    share = "local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap"
    console = subprocess.check_output(
        [
            qemu,
            *machine,
            *boot,
            "-virtfs",
            share,
            "-no-reboot",
            "-append",
            "console=ttyS0 quiet panic=-1",
        ],
        stdin=subprocess.DEVNULL,
        text=True,
        errors="replace",
        timeout=1200,
    )
    print(console)
    passed = re.findall(r"PASSED (\w+)", console)
    assert passed == [
        "i2c_chips",
        "a_held_line",
        "an_et6220_on_gpio",
        "reading_an_open_drain_line",
        "keys_without_letting_go_of_the_lock",
    ]
