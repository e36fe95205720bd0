"""Choosing a GPIO chip and its lines."""

from collections.abc import Mapping
from contextlib import closing
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector

from ..const import CONF_SDB_CHIP, CONF_SDB_LABEL, CONF_SDB_LINE
from ..engine.bus.gpio import GpioChip, Lines, list_gpio_chips, locate_gpio_chip
from ..parsing import parse_device
from .checks import Check, whole
from .forms import WHOLE, Fields, Values, labelled

_SHUTDOWN_PIN = (CONF_SDB_CHIP, CONF_SDB_LINE, CONF_SDB_LABEL)


async def async_gpio_chips(
    hass: HomeAssistant, old_path: str | None, old_label: str | None
) -> tuple[selector.SelectSelector, str]:
    """Return a list of the GPIO chips by label, and the one in use or else the first."""
    chips = await hass.async_add_executor_job(list_gpio_chips)
    labels = {
        chip.path: f"{chip.name} ({chip.path})" if chip.label else chip.path for chip in chips
    }
    same = [chip.path for chip in chips if old_path and chip.label == old_label]
    likeliest = next(filter(None, [*same, old_path, *labels]), "/dev/gpiochip0")
    return labelled(labels, free=True), likeliest


async def async_shutdown_pin_form(
    hass: HomeAssistant, stored: Mapping[str, Any]
) -> tuple[Fields, Values]:
    """Return the fields for an SDB pin, and their defaults."""
    chips, first = await async_gpio_chips(
        hass, stored.get(CONF_SDB_CHIP), stored.get(CONF_SDB_LABEL)
    )
    return {CONF_SDB_CHIP: chips, CONF_SDB_LINE: WHOLE}, {CONF_SDB_CHIP: first}


def shutdown_pin_checks(hass: HomeAssistant, stored: Mapping[str, Any]) -> list[Check]:
    """Return the checks that try an SDB pin out, if one was typed."""

    async def try_out(typed: Values) -> None:
        if (line := typed[CONF_SDB_LINE]) is None:
            return
        wanted = GpioChip(parse_device(typed[CONF_SDB_CHIP], "gpiochip", CONF_SDB_CHIP))
        if (wanted.path, line) == (stored.get(CONF_SDB_CHIP), stored.get(CONF_SDB_LINE)):
            # Left as it was, it stays on that chip, whichever has that number now.
            typed |= {key: stored[key] for key in _SHUTDOWN_PIN}
            return
        found = await hass.async_add_executor_job(locate_gpio_chip, wanted)
        # The entry itself holds its present line.
        if (found.label, line) != (stored.get(CONF_SDB_LABEL), stored.get(CONF_SDB_LINE)):
            await hass.async_add_executor_job(_try_out, found, line)
        typed |= {CONF_SDB_CHIP: found.path, CONF_SDB_LABEL: found.label}

    return [whole(CONF_SDB_LINE), try_out]


def shutdown_pin_in(typed: Values) -> Values:
    """Return the options of the SDB pin that has passed those checks, or none."""
    return {} if typed.get(CONF_SDB_LINE) is None else {key: typed[key] for key in _SHUTDOWN_PIN}


def _try_out(chip: GpioChip, number: int) -> None:
    with closing(Lines(chip, [number], fields=[CONF_SDB_LINE])) as lines:
        lines.set_high()
