"""The questions, as a function of the answers so far. Going back is leaving out the last one."""

from collections.abc import Generator, Iterable, Mapping, Sequence
from dataclasses import dataclass

from ..engine.render.blinker import HALF_BLINK_S
from .led_map import COLORS, PRIMARIES, RED, WHITE, Chart, Led, guess

NOTHING, BACK, DONE = "nothing", "back", "done"
AGREE, DISAGREE, RECOLOR = "agree", "disagree", "recolor"
SEPARATE, RING, REORDER = "separate", "ring", "reorder"

WALK_S = 0.7

type Turns = tuple[frozenset[int], ...]
type Asking[T] = Generator[Question, str, T]


@dataclass(frozen=True)
class Question:
    """A menu, and what the LEDs do meanwhile."""

    step: str
    choices: tuple[str, ...]
    turns: Turns
    turn_s: float = HALF_BLINK_S
    number: int = 0
    count: int = 0
    color: str = ""


def _blink(outputs: Iterable[int], steady: Iterable[int] = ()) -> Turns:
    lit = frozenset(steady)
    return (lit.union(outputs), lit)


def _walk(step: str, choices: Iterable[str], leds: Sequence[Led]) -> Question:
    """Return a question during which LEDs light one by one. A pause shows which is the first."""
    turns = (*map(frozenset, leds), frozenset[int]())
    return Question(step, (*choices, BACK), turns, WALK_S, count=len(leds))


def _can_mix(colors: Mapping[int, str]) -> bool:
    return set(colors.values()) >= set(PRIMARIES)


def _ask_colors(chart: Chart, outputs: Sequence[int]) -> Asking[None]:
    """Ask about each output. What the user has put together stays so, if its colours do."""
    before, choices = dict(chart.colors), (*COLORS, NOTHING, BACK, DONE)
    for number, output in enumerate(outputs, 1):
        answer = yield Question(
            "output", choices, _blink([output]), number=number, count=len(outputs)
        )
        if answer == DONE:
            break
        chart.colors.pop(output, None)
        if answer != NOTHING:
            chart.colors[output] = answer
    known = chart.mixed if chart.by_sight else []
    kept = [led for led in known if all(chart.colors.get(at) == before[at] for at in led)]
    chart.take(kept + guess(chart.apart_from(kept)))


def _ask_partner(led: Led, color: str, outputs: Iterable[int], near: int) -> Asking[int | None]:
    """Find the output that is a colour of an LED, trying the likeliest first."""
    for output in sorted(outputs, key=lambda output: abs(output - near)):
        choices = (AGREE, DISAGREE, NOTHING, BACK)
        answer = yield Question("same_led", choices, _blink([output], led), color=color)
        if answer != DISAGREE:
            return output if answer == AGREE else None
    return None


def _ask_leds(chart: Chart) -> Asking[None]:
    """Take the LEDs that are wrong apart, and put the loose outputs together by sight."""
    leds, guessed = chart.mixed, chart.mixed
    for number, led in enumerate(guessed, 1):
        choices = (AGREE, DISAGREE, DONE, BACK)
        answer = yield Question("one_led", choices, _blink(led), number=number, count=len(guessed))
        if answer == DONE:
            break
        if answer == DISAGREE:
            leds.remove(led)
    offsets = dict.fromkeys(COLORS, 0)  # A board tends to wire each LED as it does the last.
    for red in [at for at, color in chart.apart_from(leds).items() if color == RED]:
        loose, led = chart.apart_from(leds), (red,)
        if not _can_mix(loose):
            break
        for color in COLORS[1:]:
            candidates = [at for at in loose if loose[at] == color]
            output = yield from _ask_partner(led, color, candidates, red + offsets[color])
            if output is not None:
                led, offsets[color] = (*led, output), output - red
            elif color != WHITE:
                break
        if len(led) >= len(PRIMARIES):
            leds.append(led)
    chart.take(leds)
    chart.by_sight = True


def _onward(leds: Sequence[Led], placed: Sequence[Led]) -> list[Led]:
    """Return the LEDs that have no place yet, the likeliest to be next first."""
    if not placed:
        return list(leds)
    last, count = leds.index(placed[-1]), len(leds)
    stride = (last - leds.index(placed[-2])) % count if len(placed) > 1 else 1
    way = 1 if stride <= count / 2 else -1
    rest = [leds[(last + way * step) % count] for step in range(1, count)]
    if len(placed) == 1:  # The ring may simply run the other way.
        rest.insert(1, rest.pop())
    return [led for led in rest if led not in placed]


def _ask_order(leds: Sequence[Led]) -> Asking[list[Led]]:
    """Build a ring pixel by pixel. Those that have their place stay lit."""
    placed: list[Led] = []
    turn = 0
    while len(rest := _onward(leds, placed)) > 1:
        led, lit = rest[turn % len(rest)], [output for one in placed for output in one]
        answer = yield Question(
            "next_pixel" if placed else "first_pixel",
            (AGREE, DISAGREE, DONE, BACK) if len(placed) > 1 else (AGREE, DISAGREE, BACK),
            _blink(led, lit),
            number=len(placed) + 1,
            count=len(leds),
        )
        if answer == DONE:
            break
        if answer == AGREE:
            placed.append(led)
            turn = 0
        else:
            turn += 1
    return placed + rest


def _ask_all(chart: Chart, fitted: Sequence[int], outputs: Sequence[int]) -> Asking[None]:
    yield from _ask_colors(chart, fitted)
    while True:
        choices = (AGREE, DISAGREE, RECOLOR) if _can_mix(chart.colors) else (AGREE, RECOLOR)
        answer = yield _walk("leds" if chart.leds else "no_leds", choices, chart.leds)
        if answer == AGREE:
            break
        # The chip's own test may have been wrong too, so no output is skipped a second time.
        yield from _ask_leds(chart) if answer == DISAGREE else _ask_colors(chart, outputs)
    if not (ring := chart.alike):
        return
    answer = yield _walk("arrange", (SEPARATE, RING, REORDER), ring)
    while answer == REORDER:
        ring = yield from _ask_order(ring)
        answer = yield _walk("order", (RING, REORDER), ring)
    if answer == RING:
        chart.ring = ring


def interview(
    fitted: Sequence[int], outputs: Sequence[int], answers: Iterable[str]
) -> tuple[Chart, Question | None]:
    """Return what some answers say of the outputs, and the next question if there is one."""
    asking = _ask_all(chart := Chart(), fitted, outputs)
    try:
        question = next(asking)
        for answer in answers:
            question = asking.send(answer)
    except StopIteration:
        return chart, None
    return chart, question
