"""Release 0.2.0, which users still run on their devices and in their Home Assistants."""

from io import BytesIO
from pathlib import Path
import subprocess
import tarfile

from demo.instance import ROOT

COMMIT = "17d810f5768e542c968406c6e07fa600b98d2104"
RELEASED_PACKAGES = Path(__file__).with_name("packages") / "0.2.0"


def unpack_integration(folder):
    """Put its integration into a configuration folder. Return whether this clone has it."""
    command = ["git", "archive", COMMIT, "custom_components/etek_led"]
    archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=False)
    if archive.returncode:
        return False
    with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return True
