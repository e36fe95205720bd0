"""An entry's diagnostics, which owners post in public.

Numbers and field names stay. A text is redacted unless a rule here names its place, so a new field
cannot leak. Nothing that a user types may be a key, and numbers that spell a text need _PICTURES.
"""

from collections.abc import Callable, Mapping
import errno
from fnmatch import fnmatchcase
from functools import partial
import os
import re
from typing import Any

from homeassistant.components.diagnostics import REDACTED
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError

from .coordinator.entry import EtekConfigEntry
from .engine.bus.remote.protocol import FAILURES
from .engine.chips.displays import DisplayChip
from .engine.chips.et6220 import keys_in
from .engine.errors import EtekError
from .engine.render.effects import EFFECTS
from .errors import translated
from .nodes import PREFIX
from .settings.display import chip_of
from .settings.entry_type import EntryType, type_of

type Rule = Callable[[str], str]
"""A function that returns what may be shown of a text."""

_FIELD_NAME = re.compile(r"\w+", re.ASCII)
_PICTURES = frozenset({"segments"})
"""The fields whose numbers are a display's content."""


def _keep(text: str) -> str:
    return text


def _matching(pattern: str) -> Rule:
    return lambda text: text if re.fullmatch(pattern, text, re.ASCII) else REDACTED


_device_file = _matching(r"/dev/(i2c-|spidev|gpiochip)[\d.]+|virtual")
_number = _matching(r"\d+|0x[0-9A-F]+")
_CAUSES = frozenset({*map(os.strerror, errno.errorcode), *FAILURES.values()})


def _bus(path: str) -> str:
    """Return a device file, but not an ESPHome device's name."""
    return PREFIX + REDACTED if path.startswith(PREFIX) else _device_file(path)


def _cause(text: str) -> str:
    """Return the kernel's or the firmware's words for a failure, or only an exception's class."""
    if exception := re.match(r"[A-Z]\w*(Error|Exception)(?=\()", text):
        return f"{exception[0]}({REDACTED})"
    return text if text in _CAUSES else REDACTED


_PLACEHOLDERS: Mapping[str, Rule] = {
    "bus": _bus,
    "error": _cause,
    "model": _matching(r"[A-Z]{2}\d{4}[A-Z]?"),
    "package": _matching(r"(i2c|display)\.yaml"),
    **dict.fromkeys(("address", "found", "known", "last", "line"), _number),
}


def _placeholder(name: str, value: str) -> str:
    return _PLACEHOLDERS[name](value) if name in _PLACEHOLDERS else REDACTED


def _error(text: str) -> str:
    """Return an EtekError's text, with only those of its placeholders that are safe."""
    if not (parts := re.fullmatch(r"([a-z ]+?)(?: \((.*)\))?", text, re.DOTALL)):
        return REDACTED
    if parts[2] is None:
        return text
    # A value may have commas of its own, so not even a name is safe unless it is known.
    details = (detail.partition(" ") for detail in parts[2].split(", "))
    shown = (
        f"{name} {_placeholder(name, value)}" if name in _PLACEHOLDERS else REDACTED
        for name, _, value in details
    )
    return f"{parts[1]} ({', '.join(shown)})"


def _command(sent: str) -> str:
    """Return a display's command without its data, which is the digits' segments."""
    return " ".join(byte if at == 0 else "xx" for at, byte in enumerate(sent.split()))


def _key_data(chip: DisplayChip, received: str) -> str:
    """Return a reading of no key or of no chip. The others would tell what was keyed in."""
    return re.sub(r"\w", "x", received) if keys_in(bytes.fromhex(received), chip) else received


def _effect(name: str) -> str:
    return name if name in EFFECTS else REDACTED


def _kept(parent: str, names: str) -> dict[str, Rule]:
    return {f"{parent}{name}": _keep for name in names.split()}


# A place is the keys that lead to a text. What is kept is chosen from a list, or comes from the
# kernel, a chip or this integration, or is the name of one of its lights.
_CHIP: Mapping[str, Rule] = {
    **dict.fromkeys(("error", "transfers/error", "board_check/results/*/error"), _error),
    **dict.fromkeys(("data/bus", "adapter/path"), _bus),
    **dict.fromkeys(("data/gpio_chip", "data/spi_device", "options/sdb_chip"), _device_file),
    # An ESPHome device's place is its MAC address.
    **dict.fromkeys(("data/adapter_place", "adapter/place"), _matching("[/#].*")),
    **_kept("data/", "model board transport adapter_name gpio_label"),
    **_kept("options/", "at_stop"),
    **_kept("subentries/*/", "title type"),
    **_kept("adapter/", "name label action reflashing_gains functions write_shapes read_shapes"),
    **_kept(
        "board_check/", "time results/*/result results/*/reason results/*/read results/*/reads"
    ),
}
_RULES: Mapping[EntryType, Mapping[str, Rule]] = {
    EntryType.LED_CHIP: {
        **_CHIP,
        "read_back_registers": _error,
        **_kept("options/", "sdb_label supply_voltage oscillator_mhz spread_spectrum"),
        **_kept("options/", "open_threshold_mv short_threshold_mv"),
        **_kept("subentries/*/", "kind color_order at_start curve"),
        "*/effect": _effect,
        **_kept("", "shadow_registers/* read_back_registers/* transfers/sent transfers/received"),
    },
    EntryType.DISPLAY: {
        **_CHIP,
        "transfers/sent": _command,
        **_kept("options/", "polarity grids clock_format content"),
        **_kept("display/", "source indicators"),
    },
    EntryType.JOINED: {
        "error": _error,
        "*/effect": _effect,
        **_kept("", "title members missing effect"),
        **_kept("data/", "kind lights/entry_id lights/subentry_id lights/name"),
    },
}


def _rules_of(entry: EtekConfigEntry) -> Mapping[str, Rule]:
    rules = _RULES[type_of(entry)]
    if type_of(entry) is EntryType.DISPLAY:
        return {**rules, "transfers/received": partial(_key_data, chip_of(entry.data))}
    return rules


def _public(value: object, place: str, rules: Mapping[str, Rule]) -> Any:
    """Return a value with all that is private in it redacted."""
    if value is None or value == "" or isinstance(value, int | float):
        return value
    if isinstance(value, str):
        rule = next((rules[one] for one in rules if fnmatchcase(place, one)), None)
        return rule(value) if rule else REDACTED
    if isinstance(value, list | tuple):
        return [_public(item, place, rules) for item in value]
    if isinstance(value, Mapping) and all(_FIELD_NAME.fullmatch(str(key)) for key in value):
        return {
            key: REDACTED
            if item and key in _PICTURES
            else _public(item, f"{place}/{key}".lstrip("/"), rules)
            for key, item in value.items()
        }
    return REDACTED


def _setup_error(entry: EtekConfigEntry) -> str | None:
    """Return why an entry is not loaded, worded anew from the placeholders that are safe."""
    if (key := entry.error_reason_translation_key) is None:
        return entry.reason and REDACTED
    placeholders = entry.error_reason_translation_placeholders or {}
    shown = {name: _placeholder(name, value) for name, value in placeholders.items()}
    return str(translated(HomeAssistantError, EtekError(key, **shown)))


async def async_get_config_entry_diagnostics(
    _hass: HomeAssistant, entry: EtekConfigEntry
) -> dict[str, Any]:
    """Return the settings, and what is known of the chip."""
    found: dict[str, Any] = {
        "title": entry.title,
        "data": entry.data,
        "options": entry.options,
        "subentries": {
            key: {"title": subentry.title, "type": subentry.subentry_type, **subentry.data}
            for key, subentry in entry.subentries.items()
        },
    }
    if loaded := entry.state is ConfigEntryState.LOADED:
        error = entry.runtime_data.data.error
        found |= {"error": error and str(error)} | await entry.runtime_data.async_get_diagnostics()
    public: dict[str, Any] = _public(found, "", _rules_of(entry))
    return public if loaded else public | {"error": _setup_error(entry)}
