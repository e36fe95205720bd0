"""What an entry stores of its bus: an I2C adapter, or an ESPHome device."""

from collections.abc import Mapping
from typing import Any

from ..const import (
    CONF_ADAPTER_NAME,
    CONF_ADAPTER_PLACE,
    CONF_BUS,
)
from ..engine.bus.adapters import Adapter


def adapter_of(data: Mapping[str, Any]) -> Adapter:
    """Return the bus as an entry remembers it."""
    return Adapter(data[CONF_BUS], data[CONF_ADAPTER_NAME], data[CONF_ADAPTER_PLACE])


def bus_data(adapter: Adapter) -> dict[str, Any]:
    """Return what an entry stores to remember a bus."""
    return {
        CONF_BUS: adapter.path,
        CONF_ADAPTER_NAME: adapter.name,
        CONF_ADAPTER_PLACE: adapter.place,
    }
