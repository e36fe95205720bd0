"""Turning a state and a time into a display's text, without Home Assistant running."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from homeassistant.core import State
from hypothesis import given, strategies as st
import pytest

from custom_components.etek_led.engine.render.readout import Face
from custom_components.etek_led.readings import Style, clock, read

BERLIN = ZoneInfo("Europe/Berlin")
NOW = datetime(2027, 1, 15, 6, tzinfo=UTC)
FOUR, SIX, EIGHT = Face(4, has_dot=True), Face(6, has_dot=True), Face(8, has_dot=True)
DOTLESS = Face(6, has_dot=False)


def shown(domain, state, now=NOW, face=FOUR, precision=None, *, twelve=False, **attributes):
    if "unit" in attributes:
        attributes["unit_of_measurement"] = attributes.pop("unit")
    style = Style(face, BERLIN, twelve, units=attributes.pop("units", False))
    reading = read(State(f"{domain}.x", state, attributes), now, style, precision=precision)
    return reading and reading.text


@pytest.mark.parametrize(
    ("state", "precision", "text"),
    [
        ("22.5", 0, "  23"),
        ("-22.5", 0, " -23"),
        ("0.125", 2, " 0.13"),
        ("1.005", 2, " 1.01"),
        ("7", 1, "  7.0"),
        ("-0.04", 1, "  0.0"),
        ("121.449", 2, "121.4"),  # Rounded twice, it would be 121.5.
        ("21.50", None, "21.50"),
        ("1e-05", None, "0.000"),
    ],
)
def test_rounding(state, precision, text):
    assert shown("sensor", state, precision=precision, unit="W") == text


def test_a_number_has_the_places_that_the_frontend_gives_it():
    assert shown("input_number", "42.0", step=1.0) == "  42"
    assert shown("number", "42.0", step=0.5) == " 42.0"
    assert shown("number", "42.5", step=1) == " 42.5"
    assert shown("sensor", "3.5", device_class="monetary", unit="EUR") == " 3.50"
    assert shown("counter", "7") == "   7"


@pytest.mark.parametrize(
    ("state", "unit", "face", "text"),
    [
        ("21", "°C", FOUR, "21°C"),
        ("45", "%", FOUR, " 45%"),
        ("21.5", "°C", FOUR, "21.5°"),
        ("-21.5", "°C", FOUR, "-21.5"),
        ("21.5", "°C", DOTLESS, "  22°C"),
        ("1013", "hPa", FOUR, "1013"),
        ("1013", "hPa", EIGHT, " 1013hPa"),
        ("45", "g", EIGHT, "      45"),
        ("12", "$", FOUR, "  12"),
        ("12", "EUR", SIX, "12 EUR"),
        ("12", "€", FOUR, "  12"),
        ("12", "步", FOUR, "  12"),
        ("123456", "W", FOUR, "12E4"),
    ],
)
def test_a_unit_is_added_where_it_fits_and_is_no_digit(state, unit, face, text):
    assert shown("sensor", state, face=face, unit=unit, units=True) == text


@pytest.mark.parametrize("text", ["0730", "1E05", "12.50", "007", "Eco_Mode", "2027-01-15 06:00"])
def test_text_is_as_typed(text):
    for domain in ("input_text", "text", "select", "input_select"):
        assert shown(domain, text) == text
    assert shown("sensor", text, device_class="enum") == text


@pytest.mark.parametrize("text", ["0730", "1E05", "+49", "07:30", "nan", "2027-13-45 06:00"])
def test_a_sensors_code_is_no_number(text):
    assert shown("sensor", text) == text


@pytest.mark.parametrize(
    ("state", "unit", "face", "text"),
    [
        ("5", "s", FOUR, " 0:05"),
        ("303", "s", FOUR, " 5:03"),
        ("3599.4", "s", FOUR, "59:59"),
        ("3599.5", "s", FOUR, " 1:00"),
        ("90", "min", FOUR, " 1:30"),
        ("2.05", "min", FOUR, " 2:03"),
        ("-90", "s", FOUR, "-1:30"),
        ("1.5", "d", FOUR, "36:00"),
        ("120", "h", FOUR, "120h"),
        ("100", "d", FOUR, "100d"),
        ("90000", "ms", FOUR, " 1:30"),
        ("25", "ms", FOUR, "  25"),
        ("0.4", "s", FOUR, "  0.4"),
        ("90.5", "min", SIX, " 1:30:30"),
        ("120", "h", SIX, " 120:00"),
        ("303", "s", DOTLESS, "  5-03"),
        ("90", "min", DOTLESS, "  1-30"),
        ("303", "s", Face(4, has_dot=False, has_colon=True), " 5:03"),
        ("754", "s", Face(3, has_dot=True), "12'"),
    ],
)
def test_durations(state, unit, face, text):
    assert shown("sensor", state, face=face, device_class="duration", unit=unit) == text


def test_a_timer():
    running = {"finishes_at": "2027-01-15T06:05:00+00:00", "remaining": "0:09:00"}
    for seconds, text in ((-3600, " 1:05"), (0, " 5:00"), (0.4, " 5:00"), (299.5, " 0:01")):
        assert shown("timer", "active", NOW + timedelta(seconds=seconds), **running) == text
    assert shown("timer", "active", NOW + timedelta(days=1), **running) == " 0:00"
    assert shown("timer", "paused", remaining="0:02:03") == " 2:03"
    assert shown("timer", "paused", remaining="25:02:03") == "25:02"
    assert shown("timer", "idle", duration="0:05:00") == " 0:00"


@pytest.mark.parametrize(
    ("domain", "state", "kind", "text", "twelve"),
    [
        ("sensor", "2027-01-15T06:00:00+00:00", "timestamp", "07:00", " 7:00"),
        ("sensor", "2027-07-15T16:00:00+00:00", "timestamp", "18:00", " 6:00"),
        ("datetime", "2027-01-15T23:30:00+00:00", None, "00:30", "12:30"),
        ("button", "2027-01-15T12:00:00.123+00:00", None, "13:00", " 1:00"),
        ("input_datetime", "2027-01-15 18:45:00", None, "18:45", " 6:45"),
        ("input_datetime", "18:45:00", None, "18:45", " 6:45"),
        ("time", "06:05:09", None, "06:05", " 6:05"),
        ("input_datetime", "2027-12-24", None, "24.12", "12.24"),
        ("date", "2027-01-05", None, "05.01", "01.05"),
        ("sensor", "2027-12-24", "date", "24.12", "12.24"),
        ("sensor", "2027-12-24", None, "24.12", "12.24"),
    ],
)
def test_times_and_dates_are_local_and_as_the_clock(domain, state, kind, text, twelve):
    assert shown(domain, state, device_class=kind) == text
    assert shown(domain, state, device_class=kind, twelve=True) == twelve


def test_more_digits_take_the_seconds_and_the_year():
    assert shown("time", "06:05:09", face=SIX) == "06:05:09"
    assert shown("time", "06:05:09", face=EIGHT) == " 06:05:09"
    dates = [shown("date", "2027-12-24", face=face) for face in (SIX, EIGHT, DOTLESS)]
    assert dates == ["24.12.27", "24.12.2027", " 24-12"]


@pytest.mark.parametrize(
    ("change", "before", "after"),
    [("2027-03-28T01:00Z", "01:59", "03:00"), ("2027-10-31T01:00Z", "02:59", "02:00")],
    ids=["to summer time", "from summer time"],
)
def test_a_change_of_time(change, before, after):
    change = datetime.fromisoformat(change)
    earlier, later = change - timedelta(minutes=1), change + timedelta(minutes=9)
    assert [clock(at, Style(FOUR, BERLIN)) for at in (earlier, change)] == [before, after]
    for now in (earlier, earlier.astimezone(BERLIN)):
        assert shown("sensor", change.isoformat(), now, device_class="timestamp") == after
        assert shown("timer", "active", now, finishes_at=later.isoformat()) == "10:00"
    for now in (later, later.astimezone(BERLIN)):
        assert shown("sensor", earlier.isoformat(), now, device_class="timestamp") == before
        assert shown("sensor", earlier.isoformat(), now, device_class="uptime") == "10:00"


def test_temperatures():
    assert shown("climate", "heat", current_temperature=20.5, temperature=23) == " 20.5"
    assert shown("climate", "unknown", current_temperature=21.0, units=True) == "21°C"
    assert shown("climate", "heat", current_temperature=None, temperature=20) == "  20"
    assert shown("climate", "unavailable", current_temperature=21) is None
    assert shown("climate", "off") == "off"
    assert shown("water_heater", "eco", face=SIX, current_temperature=54.333) == "  54.33"
    assert shown("weather", "rainy", temperature=68, temperature_unit="°F", units=True) == "68°F"


JUNK = st.one_of(st.none(), st.text(max_size=8), st.floats(), st.integers(), st.booleans())


@given(
    domain=st.sampled_from(["sensor", "timer", "climate", "weather", "date", "number"]),
    state=st.one_of(
        st.sampled_from(["active", "paused", "1e999", "-1e-999", "0001-01-01T00:00+14:00"]),
        st.floats().map(str),
        st.datetimes().map(str),
        st.text(max_size=12),
    ),
    kind=st.sampled_from([None, "duration", "uptime", "date", "monetary"]),
    unit=st.sampled_from([None, "s", "d", "°C", 5]),
    junk=st.one_of(JUNK, st.sampled_from(["2027-13-45T00:00:00", "9" * 20 + ":00:00"])),
    face=st.builds(Face, st.integers(0, 10), st.booleans(), st.booleans()),
)
def test_no_state_raises(domain, state, kind, unit, junk, face):
    names = ("finishes_at", "remaining", "step", "temperature", "temperature_unit")
    attributes = dict.fromkeys(names, junk) | {"device_class": kind, "unit": unit, "units": True}
    assert isinstance(shown(domain, state, face=face, **attributes), str)
