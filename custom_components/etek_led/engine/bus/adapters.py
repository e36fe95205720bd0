"""The I2C adapters that Linux knows, and how to recognise one again."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
import re

from ..errors import EtekError
from .devices import list_devices

SYS = Path("/sys")

_NODE = re.compile(r"i2c-(\d+)")
# Parts of names and sysfs paths that the kernel counts up at each plug or boot.
_COUNTERS = re.compile(
    r"(?<=hidraw)\d+|(?<=at bus )\d+ device \d+|(?<=i2c-)\d+|(?<=/usb)\d+|(?<=/)\d+(?=-\d)"
    r"|(?<=:[0-9A-F]{4}\.)[0-9A-F]{4,}\b"
)
# Buses with memory modules, monitors, regulators or cameras on them.
_SYSTEM_BUS = re.compile(
    r"i801|piix4|nforce|ismt|gmbus|ddc|hdmi|\baux\b|dpmst|nvidia|nvkm|amdgpu|radeon|i915"
    r"|pmic|\brsb\b|camera|\bc[cs]i\b|/drm/|fef0[49]500|107d50(82|83)[08]0|i2c0mux",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Adapter:
    """A bus: its device file today, and the name and place that outlast its number."""

    path: str
    name: str = ""
    place: str = ""
    mux_peers: frozenset[str] = frozenset()
    """The buses that a multiplexer connects to it: those that it is behind, and those behind it."""
    has_multiplexer: bool = False
    upstream_names: str = ""
    label: str = ""
    """What a person calls it, where that may change and so is not its name."""

    @property
    def identity(self) -> str:
        """Return what stays the same when the bus is renumbered."""
        return f"{_COUNTERS.sub('', self.name)}@{self.place}" if self.name else self.path

    @property
    def is_system_bus(self) -> bool:
        """Tell whether the computer's own parts hang on this bus."""
        return _SYSTEM_BUS.search(f"{self.name} {self.place} {self.upstream_names}") is not None

    @property
    def rank(self) -> int:
        """Return where it is listed. Only a bus of rank 0 is chosen without a warning."""
        return 2 if self.is_system_bus else int(self.has_multiplexer)


def _sysfs(node: str) -> tuple[str, str]:
    """Return an adapter's name and place; both are empty where sysfs is hidden."""
    for folder in (SYS / "bus/i2c/devices" / node, SYS / "class/i2c-dev" / node):
        with suppress(OSError):
            name = (folder / "name").read_text(errors="replace").strip()
            # The channels of two multiplexers on one bus share their names and their parent.
            mux = folder / "mux_device"
            parent = mux.resolve() if mux.exists() else folder.resolve().parent
            return name, _COUNTERS.sub("", str(parent).removeprefix(str(SYS)))
    return "", ""


def _upstream(folder: Path) -> set[str]:
    """Return the buses that a multiplexer's channel is behind. Its folder lies in theirs."""
    parent = next((above for above in folder.parents if _NODE.fullmatch(above.name)), None)
    if parent is None or not (folder / "mux_device").exists():
        return set()
    return {f"/dev/{parent.name}", *_upstream(parent)}


def list_adapters() -> list[Adapter]:
    """Return the buses that have a device file, the likeliest first."""
    folders = (SYS / "bus/i2c/devices").glob("i2c-*")
    upstream = {f"/dev/{folder.name}": _upstream(folder.resolve()) for folder in folders}
    found = []
    for path in list_devices(_NODE):
        channels = {channel for channel, above in upstream.items() if path in above}
        mux_peers = frozenset(channels.union(upstream.get(path, ())))
        names = " ".join(sorted(_sysfs(Path(above).name)[0] for above in mux_peers - channels))
        found.append(Adapter(path, *_sysfs(Path(path).name), mux_peers, bool(channels), names))
    counts = Counter(adapter.identity for adapter in found)
    # Only their numbers tell twins apart.
    found = [
        replace(a, place=f"{a.place}#{a.path}") if counts[a.identity] > 1 else a for a in found
    ]
    return sorted(found, key=lambda adapter: adapter.rank)


def lacks_device_files() -> bool:
    """Tell whether the kernel has adapters that /dev does not show."""
    known = (path.name for path in (SYS / "bus/i2c/devices").glob("i2c-*"))
    return bool(
        {f"/dev/{name}" for name in known if _NODE.fullmatch(name)} - {*list_devices(_NODE)}
    )


def recognise(wanted: Adapter, present: list[Adapter]) -> Adapter | None:
    """Return the adapter that a remembered one is today, whatever its number."""
    for adapter in present:
        if adapter.identity == wanted.identity:
            return adapter
    for adapter in present:
        same_kind = adapter.identity.partition("#/")[0] == wanted.identity.partition("#/")[0]
        if adapter.path == wanted.path and (same_kind or not wanted.name):
            return adapter
    return None


def locate(wanted: Adapter) -> Adapter:
    """Return a remembered adapter as it is today, or say why it is not there."""
    present = list_adapters()
    if adapter := recognise(wanted, present):
        return adapter
    for other in present:
        if other.path == wanted.path:
            was, now = wanted.name, other.name or "?"
            if was == now:
                was, now = f"{was} ({wanted.place})", f"{now} ({other.place})"
            raise EtekError("other_adapter", bus=wanted.path, was=was, now=now)
    if _sysfs(Path(wanted.path).name)[0]:
        raise EtekError("no_device_file", bus=wanted.path)
    raise EtekError("no_bus", bus=wanted.path)
