"""What is stored of a chip's lights and their alerts. Times count from the moment of saving."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict

from homeassistant.util import dt as dt_util
import voluptuous as vol

from ..coordinator.store import Stored
from ..engine.chips.detector import Fault
from ..engine.clock import NEVER
from ..engine.render.effect_run import EffectRun
from ..engine.render.effects import COUNTDOWN, EFFECTS, Timing
from ..engine.render.light import LightState
from .alerts import Alert
from .chip_model import ChipLightModel

_BYTE = vol.All(int, vol.Range(0, 255))
_COLOR = vol.All([_BYTE], vol.Coerce(tuple))
_NUMBER = vol.All(vol.Any(int, float), vol.Range(-1e12, 1e12))
STATE_SCHEMA = vol.Schema(
    {
        "on": bool,
        "brightness": vol.All(int, vol.Range(1, 255)),
        "color": _COLOR,
        "kelvin": vol.Maybe(vol.All(int, vol.Range(min=1))),
        "effect": vol.Maybe(str),
        "pixels": vol.All([_COLOR], vol.Coerce(tuple)),
        "progress": vol.Maybe(vol.All(vol.Any(int, float), vol.Range(0, 100))),
        "joined": bool,
    },
    extra=vol.REMOVE_EXTRA,
)
_RUN = {vol.Required("rate"): vol.All(_NUMBER, vol.Range(min=0)), vol.Required("cycles"): _NUMBER}
_ALERT = {
    vol.Required("alert_id"): str,
    vol.Required("priority"): int,
    vol.Required("serial"): int,
    vol.Required("state"): STATE_SCHEMA,
    vol.Required("run"): vol.Maybe(_RUN),
    vol.Required("left_s"): vol.Maybe(_NUMBER),
    vol.Required("timer"): vol.Maybe(str),
}
STORE_SCHEMA = vol.Schema(
    {
        vol.Optional("lights", default=dict): {str: STATE_SCHEMA},
        vol.Optional("runs", default=dict): {str: _RUN},
        vol.Optional("alerts", default=dict): {str: [_ALERT]},
        vol.Optional("saved_at", default=0): _NUMBER,
        vol.Optional("faults", default=dict): {vol.Coerce(Fault): {vol.Coerce(int): bool}},
    },
    extra=vol.REMOVE_EXTRA,
)


def _dump_run(run: EffectRun | None, now: float) -> Stored | None:
    """Return how far a sunrise or a count-down has come. The others need only the clock."""
    once = run is not None and run.effect.timing is Timing.ONCE
    return {"rate": run.rate, "cycles": run.cycles(now)} if run and once else None


def _dump_alert(alert: Alert, now: float) -> Stored:
    return {
        "alert_id": alert.alert_id,
        "priority": alert.priority,
        "serial": alert.serial,
        "state": asdict(alert.state),
        "run": _dump_run(alert.run, now),
        "left_s": None if alert.ends == NEVER else alert.ends - now,
        "timer": alert.timer,
    }


def dump_lights(lights: Mapping[str, ChipLightModel], now: float) -> Stored:
    """Return what is stored of some lights: their states, sunrises and alerts."""
    return {
        "lights": {subentry_id: asdict(light.state) for subentry_id, light in lights.items()},
        "runs": {
            subentry_id: run
            for subentry_id, light in lights.items()
            if (run := _dump_run(light.run, now))
        },
        "alerts": {
            subentry_id: [_dump_alert(alert, now) for alert in light.alerts]
            for subentry_id, light in lights.items()
            if light.alerts
        },
        "saved_at": dt_util.utcnow().timestamp(),
    }


class StoredLights:
    """The lights in a stored file, read at a moment of the monotonic clock."""

    def __init__(self, stored: Stored, now: float) -> None:
        self._stored, self._now = stored, now
        # A computer without a battery may start with a time that is behind.
        self._then = now - max(dt_util.utcnow().timestamp() - stored["saved_at"], 0)

    def state(self, subentry_id: str) -> LightState:
        """Return a light's state."""
        return LightState(**self._stored["lights"].get(subentry_id, {}))

    def run(self, subentry_id: str) -> EffectRun | None:
        """Return a light's sunrise, as far as it has come meanwhile."""
        effect = self.state(subentry_id).effect
        return self._run(effect, self._stored["runs"].get(subentry_id)) if effect else None

    def alerts(self, subentry_id: str) -> Iterator[Alert]:
        """Return a light's alerts that have not ended meanwhile."""
        for alert in self._stored["alerts"].get(subentry_id, ()):
            state, left_s = LightState(**alert["state"]), alert["left_s"]
            if (ends := NEVER if left_s is None else self._then + left_s) > self._now:
                yield Alert(
                    alert_id=alert["alert_id"],
                    priority=alert["priority"],
                    serial=alert["serial"],
                    state=state,
                    run=self._run(state.effect, alert["run"]),
                    ends=ends,
                    timer=alert["timer"],
                )

    def _run(self, name: str | None, run: Stored | None) -> EffectRun | None:
        effect = EFFECTS.get(name) if name else COUNTDOWN
        if run is None or effect is None:
            return None
        return EffectRun(effect, run["rate"]).at_cycles(run["cycles"], self._then)
