"""A display's alerts: the messages on its digits, and what covers its indicators."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, override

from ..const import ATTR_ALERT_ID, ATTR_DURATION, ATTR_PRIORITY, ATTR_TEXT
from ..engine.clock import NEVER
from ..engine.errors import EtekError
from ..engine.render.indicator import BLINKING, INDICATOR
from ..engine.render.light import LightState
from ..lights.alert_holder import AlertHolder
from ..lights.alerts import DEFAULT_PRIORITY, UNNAMED, Alert
from ..lights.chip_handle import ChipHandle
from ..lights.runs import run_of
from ..lights.states import adapted, with_effect_among
from ..parsing import storable
from .state import MAX_TEXT

_EFFECT_SPEED = 1


def checked_text(text: str, field: str) -> str:
    """Return a message's text, or refuse it."""
    if len(text) > MAX_TEXT:
        raise EtekError("too_long", field=field, limit=MAX_TEXT)
    return storable(text, field)


def message_of(asked: Mapping[str, Any], now: float) -> Alert:
    """Return the alert that show_text asks for."""
    return Alert(
        alert_id=asked.get(ATTR_ALERT_ID, UNNAMED),
        priority=asked.get(ATTR_PRIORITY, DEFAULT_PRIORITY),
        state=LightState(on=True),
        ends=now + asked.get(ATTR_DURATION, NEVER),
        text=checked_text(asked[ATTR_TEXT], ATTR_TEXT),
    )


class DisplayPart(AlertHolder):
    """The holder of alerts for a display's digits, or for one of its indicators."""

    fixture = INDICATOR

    def __init__(self, chip: ChipHandle, on_change: Callable[[bool], None]) -> None:
        super().__init__(chip)
        self._on_change = on_change
        """Called after each change, with whether that is to be saved."""
        self._saved: object = ([], {})

    @override
    def _adapted_alert(self, alert: Alert, now: float) -> Alert:
        state = with_effect_among(adapted(INDICATOR, alert.state), BLINKING)
        return replace(alert, state=state, run=run_of(state, alert.run, None, _EFFECT_SPEED, now))

    @override
    def _report_change(self, *, save: bool, reschedule: bool) -> None:
        """Report any change, but have it saved only if it is not to a message without an ID."""
        named = [alert for alert in self._alerts if alert.alert_id != UNNAMED]
        old, self._saved = self._saved, (named, self.dismissed)
        self._on_change(self._saved != old)
