"""The setting that every chip and display has: what it shows when Home Assistant stops."""

from collections.abc import Mapping
from typing import Any

from ..const import CONF_AT_STOP


def is_off_at_stop(options: Mapping[str, Any]) -> bool:
    """Tell whether a chip is to be dark without Home Assistant."""
    return options.get(CONF_AT_STOP) == "off"
