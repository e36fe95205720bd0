"""The alerts of one light, indicator or display: how they are added, ended and restored."""

from abc import abstractmethod
from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, override

from ..engine.clock import NEVER
from ..engine.render.effects import Timing
from .alert_model import AlertModel, Caller
from .alerts import MOST_ALERTS, Alert, by_priority
from .chip_handle import ChipHandle


class RestoredAlerts(NamedTuple):
    """A holder's alerts as its stored file has them, with the times on the monotonic clock."""

    alerts: Sequence[Alert]
    """The alerts, with those that have ended meanwhile."""
    dismissed: Mapping[str, str]


class AlertHolder(AlertModel):
    """A model on one chip, which keeps its alerts itself. A joined light's are its members'."""

    def __init__(self, chip: ChipHandle) -> None:
        super().__init__(chip.hass, chip.clock)
        self.chip = chip
        self._alerts: tuple[Alert, ...] = ()
        """The alerts, with the highest first."""
        self.dismissed: Mapping[str, str] = {}
        """The while_on entity of each dismissed alert that has one, by the alert's ID.

        It is kept until that alert would have ended, so that a repeat of it can be left out.
        """
        self._restored_alert_ids: set[str] = set()
        """The stored alerts that end by themselves, and that no action has touched since."""

    @abstractmethod
    def _adapted_alert(self, alert: Alert, now: float) -> Alert:
        """Return an alert as this holder can show it, with its effect running."""

    @abstractmethod
    def _report_change(self, *, save: bool, reschedule: bool) -> None:
        """Have the holder sent to its chip. Also have it saved or its times followed, if told."""

    @property
    @override
    def alerts(self) -> Sequence[Alert]:
        return self._alerts

    @property
    @override
    def dismissed_ids(self) -> list[str]:
        return list(self.dismissed)

    @property
    @override
    def chips(self) -> Collection[ChipHandle]:
        return (self.chip,)

    @property
    def next_end(self) -> float:
        """Return when something of it next ends by itself."""
        return min((alert.ends for alert in self._alerts), default=NEVER)

    @property
    def expires_together(self) -> Sequence[AlertHolder]:
        """Return itself, or all the members of its joined light, whose alerts end as one."""
        return (self,)

    @property
    def shows_clock(self) -> bool:
        """Tell whether it needs the time of day, if only once an alert has ended."""
        return any(one.run and one.run.effect.timing is Timing.DAY for one in self._alerts)

    def is_timed(self, now: float) -> bool:
        """Tell whether what is stored of it holds a time that is still running."""
        return self.next_end != NEVER

    @override
    def _show_alert(self, alert: Alert, now: float, caller: Caller) -> None:
        self.add_alert(alert, now)

    @override
    def _clear_alert(self, alert_id: str | None, caller: Caller) -> None:
        self.clear_alert(alert_id)

    def add_alert(self, alert: Alert, now: float) -> None:
        """Add an alert, in the place of any with its ID. Its effect begins at a moment."""
        alert = self._adapted_alert(alert, now)
        if alert.run and alert.run.effect.timing is Timing.LOOP:
            alert = replace(alert, run=alert.run.at_cycles(0, now))
        self._restored_alert_ids.discard(alert.alert_id)
        self._set_dismissed(one for one in self.dismissed.items() if one[0] != alert.alert_id)
        others = (old for old in self._alerts if old.alert_id != alert.alert_id)
        self.set_alerts(by_priority([alert, *others]))

    def clear_alert(self, alert_id: str | None, but: Container[str] = ()) -> None:
        """End one alert, or all, except those with some IDs."""

        def stays(other_id: str) -> bool:
            return other_id in but or alert_id not in {None, other_id}

        self._restored_alert_ids = set(filter(stays, self._restored_alert_ids))
        self._set_dismissed(one for one in self.dismissed.items() if stays(one[0]))
        self.set_alerts(alert for alert in self._alerts if stays(alert.alert_id))

    @override
    def dismiss(self, *alert_ids: str) -> None:
        def stays(alert_id: str) -> bool:
            return bool(alert_ids) and alert_id not in alert_ids

        ended = (alert for alert in self._alerts if not stays(alert.alert_id))
        bound = [(alert.alert_id, alert.while_on) for alert in ended if alert.while_on]
        self._restored_alert_ids = set(filter(stays, self._restored_alert_ids))
        self._set_dismissed([*self.dismissed.items(), *bound][-MOST_ALERTS:])
        self.set_alerts(alert for alert in self._alerts if stays(alert.alert_id))

    def _set_dismissed(self, dismissed: Iterable[tuple[str, str]]) -> None:
        old, self.dismissed = self.dismissed, dict(dismissed)
        if self.dismissed != old:
            self._report_change(save=True, reschedule=True)

    def set_alerts(self, alerts: Iterable[Alert]) -> bool:
        """Replace the alerts, and tell whether that has changed anything."""
        if changed := self._take_alerts(alerts, self.clock.now()):
            self._report_change(save=True, reschedule=True)
        return changed

    def _take_alerts(self, alerts: Iterable[Alert], now: float) -> bool:
        """Replace the alerts without a report, and tell whether they have changed."""
        old, self._alerts = self._alerts, tuple([self._adapted_alert(one, now) for one in alerts])
        return self._alerts != old

    def expire(self, until: float) -> bool:
        """End what is over by a moment, and tell whether there was any."""
        return self.set_alerts(alert for alert in self._alerts if alert.ends > until)

    def sync_time_of_day(self) -> None:
        """Set any clock effect to the local time."""
        self.set_alerts(self._alerts)

    def restore_alerts(self, restored: RestoredAlerts) -> None:
        """Go on with the alerts of the stored file."""
        self._restored_alert_ids = {
            alert.alert_id for alert in restored.alerts if alert.ends != NEVER and not alert.timer
        }
        self._set_dismissed(restored.dismissed.items())
        self.set_alerts(restored.alerts)

    def correct_alerts(self, restored: RestoredAlerts) -> None:
        """Take the stored file's times anew, for the alerts that no action has touched since."""
        alert_ids = self._restored_alert_ids
        kept = [alert for alert in self._alerts if alert.alert_id not in alert_ids]
        moved = [alert for alert in restored.alerts if alert.alert_id in alert_ids]
        self.set_alerts(by_priority([*kept, *moved]))
