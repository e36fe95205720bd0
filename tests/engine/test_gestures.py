"""The key state machine, for any samples."""

from itertools import groupby
import re

from hypothesis import given, strategies as st

from custom_components.etek_led.engine.gestures import Key

LETTERS = {
    "press_start": "(",
    "press_end": ")",
    "long_press_start": "H",
    "long_press_end": "h",
    "single_press": "s",
    "multi_press": "m",
}
WINDOWS = st.sampled_from([0, 15])
RUNS = st.lists(st.one_of(st.integers(1, 4), st.integers(1, 40)), max_size=30)


def play(runs, window, *, first=False):
    """Return the events of alternating runs of samples, one a tick, with a hold of 30 ticks."""
    key = Key(30, window)
    samples = [(at % 2 == 1) != first for at, length in enumerate(runs) for _ in range(length)]
    events = [
        e for now, down in enumerate(samples + [False] * 20) for e in key.sample(now, down=down)
    ]
    assert key.is_idle
    return events


def spelled(events):
    return "".join(LETTERS[event.gesture] for event in events)


@given(RUNS, WINDOWS, st.booleans())
def test_every_press_is_counted_once_as_a_press_or_a_hold(runs, window, first):
    events = play(runs, window, first=first)
    text = spelled(events)
    assert re.fullmatch(r"(\(\)[sm]?|\([sm]?H\)h)*", text)
    counted = text.count("s") + text.count("H") + sum(event.presses for event in events)
    assert counted == text.count("(")
    assert window or "m" not in text


@given(st.lists(st.tuples(st.integers(2, 40), st.integers(2, 40)), max_size=10))
def test_clean_presses_give_the_gestures_that_their_times_say(presses):
    expected, taps = [], 0
    for down, up in presses:
        # The first sample of a release must come later than the hold time.
        if (held := down > 31) or up > 15:
            taps += not held
            expected += [taps] * bool(taps) + ["hold"] * held
            taps = 0
        else:
            taps += 1
    events = play([2, *(length for press in presses for length in press)], 15)
    found = {"s": 1, "H": "hold"}
    gestures = [e.presses or found.get(LETTERS[e.gesture]) for e in events]
    assert [gesture for gesture in gestures if gesture] == expected + [taps] * bool(taps)


@given(st.lists(st.booleans(), max_size=60))
def test_a_contact_that_never_closes_for_two_samples_fires_nothing(samples):
    runs = [1 if down else len(list(run)) for down, run in groupby([False, *samples])]
    assert play(runs, 15) == []


@given(st.lists(st.booleans(), max_size=20), st.integers(0, 40))
def test_losing_the_chip_closes_whatever_is_open(samples, held):
    key = Key(30, 15)
    events = [e for now, d in enumerate(samples + [True] * held) for e in key.sample(now, down=d)]
    text = spelled(events + key.lose())
    assert (text.count("("), text.count("H")) == (text.count(")"), text.count("h"))
    assert not [e for now in range(100, 200) for e in key.sample(now, down=now < 150)]
