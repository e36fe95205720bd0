"""What a dropped answer and a lost link cost."""

from collections.abc import Callable
import time

from e2e.device.home import KEY, KEYS_ACTION, LEFT, RIGHT, RINGS
from e2e.device.transfers import sets_duty
from e2e.support import until

from .pictures import longest_gap_s
from .rig import Rig
from .table import Table, ms

TURNS, WATCH_S = 3, 5.5  # Together they outlast the 15 s after which a call is given up.
DARK_WAIT_S = 30
TARGET = "Under 1 s, never unavailable"

type States = list[tuple[float, str, str, str | None]]
"""Changes of state: the time, the entity, its state and its key event."""


def _watch(rig: Rig) -> tuple[float, States]:
    """Wait until an answer is dropped and all is well again. Return when it was, and the states."""
    dropped_at: float = until(lambda: rig.relay.dropped_at)
    time.sleep(max(0, dropped_at + WATCH_S - time.monotonic()))
    if not rig.home.is_available(*RINGS, KEY):
        until(lambda: rig.home.is_available(*RINGS, KEY))
        time.sleep(1)
    return dropped_at, rig.probe("take")["states"]


def _unavailable_s(states: States) -> float:
    """Return the longest time for which an entity was unavailable."""
    since, spans_s = dict[str, float](), [0.0]
    for at, entity_id, state, _ in states:
        if state == "unavailable":
            since.setdefault(entity_id, at)
        elif entity_id in since:
            spans_s.append(at - since.pop(entity_id))
    return max(spans_s + [time.monotonic() - at for at in since.values()])


def _in_effect(rig: Rig) -> tuple[float | None, States]:
    rig.relay.drop_answer(sets_duty)
    dropped_at, states = _watch(rig)
    ended = time.monotonic()
    gaps_s = (longest_gap_s(rig.frames(ring, dropped_at), dropped_at, ended) for ring in RINGS)
    return max(gaps_s), states


def _of_command(rig: Rig) -> tuple[float | None, States]:
    rig.home.turn_on(LEFT, brightness=255)
    rig.relay.drop_answer(sets_duty)
    call = rig.probe("turn_on", entity_id=LEFT, brightness=64)
    _, states = _watch(rig)
    return None if call["failed"] else call["ended"] - call["began"], states


def _of_key(rig: Rig) -> tuple[float | None, States]:
    """Press a key just after an idle answer, so that the dropped one is what tells of the press."""
    last = rig.relay.answered_at.get(KEYS_ACTION)
    until(lambda: rig.relay.answered_at.get(KEYS_ACTION) != last)
    rig.relay.drop_answer(lambda call: call.action == KEYS_ACTION)
    rig.bench.et6220.keys, pressed_at = {1}, time.monotonic()
    time.sleep(0.2)
    rig.bench.et6220.keys = set()
    _, states = _watch(rig)
    heard = (at for at, _, _, event in states if event == "press_start" and at > pressed_at)
    return next((at - pressed_at for at in heard), None), states


def _drop(rig: Rig, once: Callable[[Rig], tuple[float | None, States]], good: str, bad: str) -> str:
    """Return the worst of some turns. Each gives a span of time, or None for a failure."""
    rig.probe("take")
    spans_s, away_s = [], 0.0
    for _ in range(TURNS):
        span_s, states = once(rig)
        away_s = max(away_s, _unavailable_s(states))
        if span_s is not None:
            spans_s.append(span_s)
    parts = [f"{good} {ms(max(spans_s))}"] if spans_s else []
    if len(spans_s) < TURNS:
        parts.append(f"{bad} in {TURNS - len(spans_s)} of {TURNS}")
    parts.append(f"unavailable for {away_s:.1f} s" if away_s else "never unavailable")
    return "; ".join(parts)


def dropped_answers(rig: Rig, table: Table) -> None:
    with rig.display():
        rig.rainbows()
        told = _drop(rig, _in_effect, "longest gap", "")
        table.row("An answer is dropped in mid-effect", told, TARGET)
        rig.home.turn_on(list(RINGS), effect="off", rgb_color=[255, 0, 0])
        time.sleep(1)
        told = _drop(rig, _of_command, "the action returns within", "the action fails")
        table.row("The same, of a command on a steady light", told, TARGET)
        told = _drop(rig, _of_key, "the press is heard within", "the press is lost")
        table.row("The same, of a key's press", told, TARGET)


def lost_link(rig: Rig, table: Table) -> None:
    rig.home.darken_at_stop("Left")
    rig.rainbows()
    rig.relay.stall()
    cut_at = time.monotonic()
    while rig.is_lit(LEFT) and time.monotonic() < cut_at + DARK_WAIT_S:
        time.sleep(0.1)
    time.sleep(1)
    went_dark, last_at = not rig.is_lit(LEFT), rig.frames(LEFT, 0)[-1].at
    other = "stays lit" if rig.is_lit(RIGHT) else "goes dark"
    rig.relay.resume()
    resumed_at = time.monotonic()
    until(lambda: rig.is_lit(LEFT) and rig.home.is_available(*RINGS))
    told = f"still lit after {DARK_WAIT_S} s"
    if went_dark:
        back_s = rig.frames(LEFT, resumed_at)[0].at - resumed_at
        told = f"dark after {last_at - cut_at:.1f} s, and lit {back_s:.1f} s after the link is back"
    work = "The link is cut, and one ring is set to turn off at a stop"
    table.row(work, f"{told}; the other ring {other}", "Dark within 15 s")
