"""A joined light as the card draws it. Its outputs are its members', end to end and from 1."""

from collections.abc import Iterator
from typing import Any

from ..engine.chips.detector import Fault
from ..engine.render.color import gains_of
from ..joined.coordinator import JoinedCoordinator
from ..lights.chip_model import ChipLightModel
from ..lights.coordinator import LedCoordinator
from ..names import device_name, short_name
from ..settings.joined import LIGHT_KEY

WHOLE = "all"
"""The joined light's own key among the alerts. A member's is its first output."""


def _members_with_outputs(coordinator: JoinedCoordinator) -> Iterator[tuple[ChipLightModel, range]]:
    first = 1
    for light in coordinator.light.members:
        yield light, range(first, first := first + len(light.fixture.outputs))


def joined_layout(coordinator: JoinedCoordinator) -> dict[str, Any]:
    """Return the layout of a joined light and of its members."""
    fixture, entity = coordinator.light.fixture, coordinator.light_entity(LIGHT_KEY)
    hass, channels, members = coordinator.hass, fixture.kind.channels, []
    for light, outputs in _members_with_outputs(coordinator):
        chip = light.chip.entry
        members.append(
            {
                "name": short_name(hass, chip, light.subentry_id),
                "entity_id": coordinator.entity_ids.get(light),
                "channels": channels,
                "outputs": list(outputs),
                "note": device_name(hass, chip),
            }
        )
    whole = {
        "name": (entity and entity.name) or device_name(hass, coordinator.config_entry),
        "entity_id": entity.entity_id if entity and not entity.disabled else None,
        "channels": channels,
        "outputs": [at + 1 for at in fixture.outputs],
    }
    return {"joined": {"whole": whole, "members": members}}


def joined_frame(coordinator: JoinedCoordinator) -> dict[str, Any]:
    """Return what the members' chips show. The white balance and faults are allowed for."""
    levels, total_ma, away = [], 0.0, []
    alerts = {WHOLE: coordinator.light.alert_ids}
    currents: dict[LedCoordinator, list[float]] = {}
    for light, numbers in _members_with_outputs(coordinator):
        alerts[str(numbers[0])] = light.alert_ids
        if not (
            light.chip.available and isinstance(chip := light.chip.coordinator, LedCoordinator)
        ):
            levels += [0.0] * len(numbers)
            away.append(numbers[0])
            continue
        if chip not in currents:
            currents[chip] = chip.driver.currents_ma()
        gains = gains_of(light.fixture) * light.fixture.pixels
        for output, gain in zip(light.fixture.outputs, gains, strict=True):
            broken = any(chip.data.fault_states.get((fault, output)) for fault in Fault)
            current_ma = currents[chip][output]
            levels.append(0 if broken else round(current_ma / chip.driver.full_ma / gain, 4))
            total_ma += current_ma
    return {
        "levels": levels,
        "current_ma": round(total_ma, 1),
        "away": away,
        "alerts": {key: ids for key, ids in alerts.items() if ids},
    }
