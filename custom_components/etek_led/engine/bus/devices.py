"""Lists device files, and turns their failures into errors for the user."""

import errno
import os
from pathlib import Path
import re

from ..errors import EtekError

DEV = Path("/dev")


def list_devices(name: re.Pattern[str]) -> list[str]:
    """Return the device files of one kind, in the order of the numbers in their names."""
    found = {path: match for path in DEV.iterdir() if (match := name.fullmatch(path.name))}
    # A Pi 5 keeps a GPIO chip's old name as a link.
    real = [path for path in found if not path.is_symlink() or path.resolve() not in found]
    real.sort(key=lambda path: [int(number) for number in found[path].groups()])
    return [f"/dev/{path.name}" for path in real]


def device_error(error: OSError, path: str) -> EtekError:
    """Return what to tell the user when a GPIO or SPI device fails."""
    if error.errno in {errno.EACCES, errno.EPERM}:
        return EtekError("no_permission", bus=path)
    if error.errno in {errno.ENOENT, errno.ENODEV, errno.ENXIO, errno.ESHUTDOWN}:
        return EtekError("no_device", bus=path)
    return EtekError("bus_error", bus=path, error=os.strerror(error.errno or errno.EIO))
