"""What is stored of a chip's lights and of alerts.

Times are in seconds, and count from the file's saved_at, which is a Unix time. A color has a
component for each LED of a pixel, or three if it was given as RGB, or none for the light's white.
"""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import override

from homeassistant.helpers.typing import VolDictType
from homeassistant.util import dt as dt_util
import voluptuous as vol

from ..coordinator.store import Stored
from ..engine.chips.detector import Fault
from ..engine.clock import NEVER
from ..engine.render.animation import Snapshot, TrackSnapshot
from ..engine.render.effect_run import EffectRun, PixelRange
from ..engine.render.effects import COUNTDOWN, EFFECTS, Timing
from ..engine.render.fade import Fade, Ramp
from ..engine.render.light import Fixture, LightState
from .alert_holder import AlertHolder, RestoredAlerts
from .alerts import UNNAMED, Alert
from .chip_model import ChipLightModel, Restored

NO_LIMIT = 100
"""The brightness limit that leaves a chip all of its current, in per cent."""

_EFFECT_NAMES = {effect: name for name, effect in EFFECTS.items()}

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
_RUN = {
    vol.Required("rate"): vol.All(_NUMBER, vol.Range(min=0)),
    vol.Required("cycles"): _NUMBER,
    vol.Optional("lead"): _NUMBER,
}
_SHARE = vol.All(vol.Any(int, float), vol.Range(-0.001, 1.001))  # With room for rounding.
_RAMP = {vol.Required("now"): _SHARE, vol.Required("end"): _SHARE, vol.Required("left_s"): _NUMBER}
_TRACK = {
    vol.Required("effect"): vol.Maybe(str),
    vol.Required("run"): vol.Maybe(_RUN),
    vol.Required("pixel_range"): vol.Maybe(
        vol.ExactSequence([vol.All(int, vol.Range(min=low)) for low in (0, 1)])
    ),
    vol.Required("weight"): _RAMP,
    vol.Required("color"): {
        vol.Required("start"): [_SHARE],
        vol.Required("end"): [_SHARE],
        vol.Required("gone_s"): vol.All(_NUMBER, vol.Range(min=0)),
        vol.Required("left_s"): _NUMBER,
    },
}
_FADES = {
    vol.Required("kind"): str,
    vol.Required("lightness"): _RAMP,
    vol.Required("floor_share"): _RAMP,
    vol.Required("tracks"): [_TRACK],
}
_ALERT = {
    vol.Required("alert_id"): str,
    vol.Required("priority"): int,
    vol.Required("serial"): int,
    vol.Required("state"): STATE_SCHEMA,
    vol.Required("run"): vol.Maybe(_RUN),
    vol.Required("left_s"): vol.Maybe(_NUMBER),
    vol.Required("timer"): vol.Maybe(str),
    vol.Optional("while_on"): vol.Maybe(str),
    vol.Optional("pixels"): vol.All([vol.Maybe(vol.All(int, vol.Range(min=0)))], vol.Coerce(tuple)),
    vol.Optional("text"): str,
    vol.Optional("sender"): str,
}
_DISMISSED = {vol.Required("alert_id"): str, vol.Required("while_on"): str}
ALERT_KEYS: VolDictType = {
    vol.Optional("alerts", default=dict): {str: [_ALERT]},
    vol.Optional("dismissed", default=dict): {str: [_DISMISSED]},
    vol.Optional("saved_at", default=0): _NUMBER,
}
"""The part of a schema for what dump_alerts() gives."""
STORE_SCHEMA = vol.Schema(
    {
        vol.Optional("lights", default=dict): {str: STATE_SCHEMA},
        vol.Optional("runs", default=dict): {str: _RUN},
        vol.Optional("fades", default=dict): {str: _FADES},
        **ALERT_KEYS,
        vol.Optional("faults", default=dict): {vol.Coerce(Fault): {vol.Coerce(int): bool}},
        vol.Optional("brightness_limit", default=NO_LIMIT): vol.All(
            _NUMBER, vol.Range(1, NO_LIMIT)
        ),
    },
    extra=vol.REMOVE_EXTRA,
)


def wall_clock_offset(now: float) -> float:
    """Return how far the wall clock is ahead of a moment of the monotonic one, which is now."""
    return dt_util.utcnow().timestamp() - now


def _dump_run(run: EffectRun | None, now: float) -> Stored | None:
    """Return how far an effect has come.

    A loop counts from the monotonic clock, which keeps it in step with those in other files.
    """
    if run is None:
        return None
    lead = {"lead": run.lead.end} if run.effect.timing is Timing.LOOP else {}
    return {"rate": run.rate, "cycles": run.cycles(now), **lead}


def _dump_alert(alert: Alert, now: float) -> Stored:
    optional = {key: getattr(alert, key) for key in ("while_on", "pixels", "text", "sender")}
    return {
        "alert_id": alert.alert_id,
        "priority": alert.priority,
        "serial": alert.serial,
        "state": asdict(alert.state),
        "run": _dump_run(alert.run, now),
        "left_s": None if alert.ends == NEVER else alert.ends - now,
        "timer": alert.timer,
        **{key: value for key, value in optional.items() if value},
    }


def dump_alerts(holders: Mapping[str, AlertHolder], now: float) -> Stored:
    """Return what is stored of some holders' alerts: all that have an ID."""
    alerts = {
        key: [_dump_alert(alert, now) for alert in holder.alerts if alert.alert_id != UNNAMED]
        for key, holder in holders.items()
        if holder.alert_ids
    }
    dismissed = {
        key: [{"alert_id": one, "while_on": entity} for one, entity in holder.dismissed.items()]
        for key, holder in holders.items()
        if holder.dismissed
    }
    return {
        "alerts": alerts,
        **({"dismissed": dismissed} if dismissed else {}),
        "saved_at": dt_util.utcnow().timestamp(),
    }


def _dump_ramp(ramp: Ramp, now: float) -> Stored:
    return {"now": ramp.at(now), "end": ramp.end, "left_s": max(ramp.ends - now, 0)}


def _dump_color(fade: Fade, now: float) -> Stored:
    if fade.ends <= now:
        return {"start": fade.end, "end": fade.end, "gone_s": 0, "left_s": 0}
    times = {"gone_s": now - fade.began, "left_s": fade.ends - now}
    return {"start": fade.start, "end": fade.end, **times}


def _dump_fades(snapshot: Snapshot, fixture: Fixture) -> Stored:
    now = snapshot.time
    tracks = [
        {
            "effect": run and _EFFECT_NAMES[run.effect],
            "run": _dump_run(run, now),
            "pixel_range": run and run.pixel_range and list(run.pixel_range),
            "weight": _dump_ramp(weight, now),
            "color": _dump_color(color, now),
        }
        for run, weight, color in snapshot.tracks
    ]
    return {
        "kind": fixture.kind.value,
        "lightness": _dump_ramp(snapshot.lightness, now),
        "floor_share": _dump_ramp(snapshot.floor_share, now),
        "tracks": tracks,
    }


def dump_lights(lights: Mapping[str, ChipLightModel], now: float) -> Stored:
    """Return what is stored of some lights: their states, fades, sunrises and alerts."""
    fades = {
        subentry_id: _dump_fades(light.fades.snapshot_at(now, light.fixture), light.fixture)
        for subentry_id, light in lights.items()
        if light.fades and light.fades.is_fading(now)
    }
    return {
        "lights": {subentry_id: asdict(light.state) for subentry_id, light in lights.items()},
        "runs": {
            subentry_id: _dump_run(light.run, now)
            for subentry_id, light in lights.items()
            if light.run and light.run.effect.timing is Timing.ONCE
        },
        **({"fades": fades} if fades else {}),
        **dump_alerts(lights, now),
    }


class StoredAlerts:
    """The alerts in a stored file, whose times it puts on the monotonic clock."""

    def __init__(self, stored: Stored, loaded_at: float) -> None:
        self._stored, self.loaded_at = stored, loaded_at
        self._saved_at = NEVER
        self.set_wall_clock(wall_clock_offset(loaded_at))

    def set_wall_clock(self, offset: float) -> bool:
        """Place the moment of saving by the wall clock, and tell whether it has moved."""
        # A computer without a battery may start with a time that is behind.
        old, self._saved_at = self._saved_at, min(self._stored["saved_at"] - offset, self.loaded_at)
        return self._saved_at != old

    @property
    def is_timed(self) -> bool:
        """Tell whether anything in the file runs for a time."""
        alerts = (alert for alerts in self._stored["alerts"].values() for alert in alerts)
        return any(alert["left_s"] for alert in alerts)

    def alerts(self, key: str) -> RestoredAlerts:
        """Return a holder's alerts, each where it has got to meanwhile."""
        alerts, dismissed = (self._stored[part].get(key, ()) for part in ("alerts", "dismissed"))
        return RestoredAlerts(
            [self._alert(alert) for alert in alerts],
            {one["alert_id"]: one["while_on"] for one in dismissed},
        )

    def _alert(self, alert: Stored) -> Alert:
        state, left_s = LightState(**alert["state"]), alert["left_s"]
        return Alert(
            alert_id=alert["alert_id"],
            priority=alert["priority"],
            serial=alert["serial"],
            state=state,
            run=self._run(state.effect, alert["run"]),
            ends=NEVER if left_s is None else self._saved_at + left_s,
            timer=alert["timer"],
            while_on=alert.get("while_on"),
            pixels=alert.get("pixels", ()),
            text=alert.get("text", ""),
            sender=alert.get("sender"),
        )

    def _run(self, name: str | None, run: Stored | None) -> EffectRun | None:
        effect = EFFECTS.get(name) if name else COUNTDOWN
        if run is None or effect is None:
            return None
        if "lead" in run:
            return EffectRun(effect, run["rate"], Ramp(run["lead"]))
        return EffectRun(effect, run["rate"]).at_cycles(run["cycles"], self._saved_at)


class StoredLights(StoredAlerts):
    """The lights in a stored file, with their fades and sunrises."""

    @property
    @override
    def is_timed(self) -> bool:
        return bool(self._stored["runs"] or self._stored["fades"]) or super().is_timed

    def light(self, subentry_id: str, fixture: Fixture) -> Restored:
        """Return a light, with each of its times where it has got to meanwhile."""
        stored = self._stored
        state = LightState(**stored["lights"].get(subentry_id, {}))
        run = self._run(state.effect, stored["runs"].get(subentry_id)) if state.effect else None
        fades = stored["fades"].get(subentry_id)
        return Restored(state, run, self._fades(fades, fixture) if fades else None)

    def _ramp(self, ramp: Stored) -> Ramp:
        return Ramp(ramp["end"], ramp["now"], self._saved_at, self._saved_at + ramp["left_s"])

    def _track(self, track: Stored, fixture: Fixture) -> TrackSnapshot:
        run = self._run(track["effect"], track["run"]) if track["effect"] else None
        if run and track["pixel_range"]:
            run = replace(run, pixel_range=PixelRange(*track["pixel_range"]))
        color = track["color"]
        began, span_s = self._saved_at - color["gone_s"], color["gone_s"] + color["left_s"]
        fade = Fade(fixture, color["start"], color["end"], began, span_s)
        return TrackSnapshot(run, self._ramp(track["weight"]), fade)

    def _fades(self, fades: Stored, fixture: Fixture) -> Snapshot | None:
        """Return a light's fades, unless it has been rebuilt since they were saved."""
        lengths = {len(one["color"][key]) for one in fades["tracks"] for key in ("start", "end")}
        if fades["kind"] != fixture.kind or lengths - {fixture.kind.width, len(fixture.outputs)}:
            return None
        lightness, floor_share = self._ramp(fades["lightness"]), self._ramp(fades["floor_share"])
        tracks = tuple(self._track(track, fixture) for track in fades["tracks"])
        return Snapshot(self._saved_at, lightness, floor_share, tracks)
