"""What a display shows for an entity's state: a timer, a number, a time or a word. No I/O."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, tzinfo
from decimal import ROUND_HALF_UP, Decimal
import math
import re
from typing import NamedTuple

from homeassistant.const import (
    ATTR_DEVICE_CLASS,
    ATTR_UNIT_OF_MEASUREMENT,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
    UnitOfTime,
)
from homeassistant.core import State
from homeassistant.util import dt as dt_util
from homeassistant.util.unit_conversion import DurationConverter

from .engine.render.readout import SECONDS_FROM, Face, fit_duration, fit_number

_TEXT_DOMAINS = {"input_select", "input_text", "select", "text"}
_TIME_DOMAINS = {"input_datetime", "time"}
_TEMPERATURES = {
    "climate": ("current_temperature", "temperature"),
    "water_heater": ("current_temperature", "temperature"),
    "weather": ("temperature",),
}
_BRIEF = {UnitOfTime.MICROSECONDS, UnitOfTime.MILLISECONDS}
_BRIEF_S = 10
_ATTRIBUTE_DECIMALS = _MONEY_DECIMALS = 2

_NUMBER = re.compile(r"[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d{1,3})?", re.ASCII)
# Where nothing says that a state is a number, 0730 and 1E05 are codes.
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d{1,3})?", re.ASCII)
_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
_TIMESTAMP = re.compile(rf"{_DATE.pattern}[T ]\d\d:\d\d.*", re.ASCII)


@dataclass(frozen=True, slots=True)
class Style:
    """A display's size, and its options for formatting."""

    face: Face
    zone: tzinfo
    twelve_hours: bool = False
    units: bool = False
    temperature_unit: str = "°C"
    """The unit for a thermostat, whose state does not name one."""


class Reading(NamedTuple):
    """A text, and whether time alone changes it."""

    text: str
    ticks: bool = False


def clock(moment: datetime, style: Style) -> str:
    """Return a moment as the text of a local clock. A moment without a zone is local already."""
    return _time_text((moment.astimezone(style.zone) if moment.tzinfo else moment).time(), style)


def _time_text(at: time, style: Style) -> str:
    face = style.face
    hour = f"{(at.hour - 1) % 12 + 1:2}" if style.twelve_hours else f"{at.hour:02}"
    text = f"{hour}:{at:%M:%S}" if face.width >= SECONDS_FROM else f"{hour}:{at:%M}"
    return " " * (face.spare(text) // 2) + text


def _date_text(day: date, style: Style) -> str:
    """Return the day first beside a clock of 24 hours, and the month first beside one of 12."""
    short = f"{day:%m.%d}" if style.twelve_hours else f"{day:%d.%m}"
    forms = [f"{short}.{day.year:04}", f"{short}.{day.year % 100:02}", short]
    if not style.face.has_dot:
        forms = [*(form.replace(".", "-") for form in forms), short.replace(".", "")]
    return style.face.first_fit(*forms)


def _read_date_or_time(state: State, now: datetime, style: Style) -> Reading | None:
    """Read a date or a timestamp of any entity, such as a button's last press, or a time."""
    text, kind = state.state, state.attributes.get(ATTR_DEVICE_CLASS)
    with suppress(ValueError, OverflowError):
        if _TIMESTAMP.fullmatch(text):
            moment = datetime.fromisoformat(text)
            if kind == "uptime":
                up_s = int(now.timestamp() - moment.timestamp())
                return Reading(fit_duration(max(up_s, 0), style.face), ticks=True)
            return Reading(clock(moment, style))
        if _DATE.fullmatch(text):
            return Reading(_date_text(date.fromisoformat(text), style))
        if state.domain in _TIME_DOMAINS:  # Elsewhere, 18:45 may as well be a lap or a score.
            return Reading(_time_text(time.fromisoformat(text), style))
    return None


def time_left(timer: State, now: datetime) -> float:
    """Return the seconds that a running or paused timer has left."""
    attributes = timer.attributes
    with suppress(ValueError, OverflowError):
        end = dt_util.parse_datetime(str(attributes.get("finishes_at")))
        if end and timer.state == "active":
            return max(end.timestamp() - now.timestamp(), 0)
        if left := dt_util.parse_duration(str(attributes.get("remaining"))):
            return max(left.total_seconds(), 0)
    return 0


def _read_timer(state: State, now: datetime, style: Style) -> Reading:
    """Return a timer's time left.

    It is rounded up to whole seconds, so that 0:00 comes as the timer finishes.
    """
    text = fit_duration(math.ceil(time_left(state, now)), style.face)
    return Reading(text, ticks=state.state == "active")


def _read_temperature(state: State, style: Style) -> Reading | None:
    for name in _TEMPERATURES.get(state.domain, ()):
        if _NUMBER.fullmatch(text := str(state.attributes.get(name))):
            number = Decimal(text)
            decimals = min(_decimals(number.normalize()), _ATTRIBUTE_DECIMALS)
            unit = state.attributes.get("temperature_unit") or style.temperature_unit
            return Reading(fit_number(number, decimals, str(unit) * style.units, style.face))
    return None


def _decimals(number: Decimal) -> int:
    return max(0, -int(number.as_tuple().exponent))


def _read_number(state: State, style: Style, precision: int | None) -> Reading | None:
    attributes = state.attributes
    unit = str(attributes.get(ATTR_UNIT_OF_MEASUREMENT) or "")
    kind = attributes.get(ATTR_DEVICE_CLASS)
    pattern = _NUMBER if unit or "state_class" in attributes else _PLAIN_NUMBER
    if not pattern.fullmatch(state.state):
        return None
    number = Decimal(state.state)
    if kind == "duration" and unit in DurationConverter.VALID_UNITS:
        seconds = number * Decimal(str(DurationConverter.convert(1, unit, UnitOfTime.SECONDS)))
        fine = unit in _BRIEF or (unit == UnitOfTime.SECONDS and _decimals(number))
        if not fine or abs(seconds) >= _BRIEF_S:  # A ping of 25 ms is not 0:00.
            return Reading(fit_duration(int(seconds.to_integral(ROUND_HALF_UP)), style.face))
    if precision is None:  # These are the frontend's rules.
        step = attributes.get("step")
        whole = isinstance(step, int | float) and step % 1 == 0 and number == number.to_integral()
        precision = 0 if whole else _MONEY_DECIMALS if kind == "monetary" else _decimals(number)
    return Reading(fit_number(number, precision, unit * style.units, style.face))


def read(
    state: State,
    now: datetime,
    style: Style,
    *,
    precision: int | None = None,
    word: str | None = None,
) -> Reading | None:
    """Return what to show of a state, or None if it has nothing to tell.

    The precision is the one set for a sensor, and the word is the frontend's for the state.
    """
    if state.state == STATE_UNAVAILABLE:
        return None
    # A thermostat in an unknown mode still knows its temperature.
    if (temperature := _read_temperature(state, style)) or state.state == STATE_UNKNOWN:
        return temperature
    if state.domain in _TEXT_DOMAINS or state.attributes.get(ATTR_DEVICE_CLASS) == "enum":
        return Reading(state.state)
    if state.domain == "timer":
        return _read_timer(state, now, style)
    reading = _read_date_or_time(state, now, style) or _read_number(state, style, precision)
    return reading or Reading(word.lower() if word else state.state)
