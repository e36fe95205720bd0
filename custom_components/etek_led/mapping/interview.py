"""The questions, as a function of the answers so far. Going back is leaving out the last one."""

from collections.abc import Generator, Iterable, Mapping, Sequence
from dataclasses import dataclass

from ..engine.render.blinker import HALF_BLINK_S
from .led_map import COLORS, PRIMARIES, RED, WHITE, LedMap, LedOutputs
from .mistakes import likeliest_wrong

NOTHING, BACK, DONE = "nothing", "back", "done"
AGREE, DISAGREE, CORRECT, RECOLOR = "agree", "disagree", "correct", "recolor"
SEPARATE, RING, REORDER = "separate", "ring", "reorder"

ONE_BY_ONE_S = 0.7
BY_COLOR_S = 1.5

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
    outputs: Sequence[int] = ()
    """The outputs that are among the choices."""


def output_choice(output: int) -> str:
    """Return the choice that names an output."""
    return f"out_{output}"


def _blink(outputs: Iterable[int], steady: Iterable[int] = ()) -> Turns:
    lit = frozenset(steady)
    return (lit.union(outputs), lit)


def _one_by_one(step: str, choices: Iterable[str], leds: Sequence[LedOutputs]) -> Question:
    """Return a question during which LEDs light one by one. A pause shows which is the first."""
    turns = (*map(frozenset, leds), frozenset[int]())
    return Question(step, (*choices, BACK), turns, ONE_BY_ONE_S, count=len(leds))


def _can_mix(colors: Mapping[int, str]) -> bool:
    return set(colors.values()) >= set(PRIMARIES)


def _ask_color(step: str, output: int, outputs: Sequence[int]) -> Asking[dict[int, str | None]]:
    """Ask about one output. Return it with its color or None, or nothing if it is skipped."""
    choices, number = (*COLORS, NOTHING, BACK, DONE), outputs.index(output) + 1
    answer = yield Question(step, choices, _blink([output]), number=number, count=len(outputs))
    return {} if answer == DONE else {output: None if answer == NOTHING else answer}


def _ask_colors(led_map: LedMap, outputs: Sequence[int]) -> Asking[None]:
    """Ask about each output, until the user skips the others."""
    colors: dict[int, str | None] = {}
    for output in outputs:
        if not (answered := (yield from _ask_color("output", output, outputs))):
            break
        colors |= answered
    led_map.set_colors(colors)


def _ask_correction(led_map: LedMap, outputs: Sequence[int]) -> Asking[None]:
    """Ask again about an output that the user chooses, and about one more at most."""
    named = {output_choice(output): output for output in outputs}
    by_color = [frozenset(at for at, its in led_map.colors.items() if its == c) for c in COLORS]
    turns = (*filter(None, by_color), frozenset[int]())
    answer = yield Question(
        "wrong_output", (AGREE, *named, BACK), turns, BY_COLOR_S, outputs=outputs
    )
    if answer == AGREE:
        return
    output = named[answer]
    colors = yield from _ask_color("output_again", output, outputs)
    if colors and (other := likeliest_wrong(led_map, outputs, output, colors[output])) is not None:
        colors |= yield from _ask_color("other_output", other, outputs)
    led_map.set_colors(colors)


def _ask_partner(
    led: LedOutputs, color: str, outputs: Iterable[int], near: int
) -> Asking[int | None]:
    """Find the output that is a color of an LED, trying the likeliest first."""
    for output in sorted(outputs, key=lambda output: abs(output - near)):
        choices = (AGREE, DISAGREE, NOTHING, BACK)
        answer = yield Question("same_led", choices, _blink([output], led), color=color)
        if answer != DISAGREE:
            return output if answer == AGREE else None
    return None


def _ask_leds(led_map: LedMap) -> Asking[None]:
    """Take the LEDs that are wrong apart, and put the loose outputs together by sight."""
    leds, guessed = led_map.mixed, led_map.mixed
    for number, led in enumerate(guessed, 1):
        choices = (AGREE, DISAGREE, DONE, BACK)
        answer = yield Question("one_led", choices, _blink(led), number=number, count=len(guessed))
        if answer == DONE:
            break
        if answer == DISAGREE:
            leds.remove(led)
    offsets = dict.fromkeys(COLORS, 0)  # A board tends to wire each LED as it does the last.
    for red in [at for at, color in led_map.outputs_outside(leds).items() if color == RED]:
        loose, led = led_map.outputs_outside(leds), (red,)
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
    led_map.set_leds(leds)
    led_map.confirmed = True


def _unplaced(leds: Sequence[LedOutputs], placed: Sequence[LedOutputs]) -> list[LedOutputs]:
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


def _ask_order(leds: Sequence[LedOutputs]) -> Asking[list[LedOutputs]]:
    """Build a ring pixel by pixel. Those that have their place stay lit."""
    placed: list[LedOutputs] = []
    turn = 0
    while len(rest := _unplaced(leds, placed)) > 1:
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


def _ask_all(led_map: LedMap, fitted: Sequence[int], outputs: Sequence[int]) -> Asking[None]:
    yield from _ask_colors(led_map, fitted)
    while True:
        regroup = (DISAGREE,) if _can_mix(led_map.colors) else ()
        choices = (AGREE, *regroup, CORRECT, RECOLOR) if led_map.leds else (AGREE, RECOLOR)
        answer = yield _one_by_one("leds" if led_map.leds else "no_leds", choices, led_map.leds)
        if answer == AGREE:
            break
        if answer == DISAGREE:
            yield from _ask_leds(led_map)
        else:  # The chip's own test may have been wrong too, so no output is skipped a second time.
            yield from (_ask_correction if answer == CORRECT else _ask_colors)(led_map, outputs)
    if not (ring := led_map.alike):
        return
    answer = yield _one_by_one("arrange", (SEPARATE, RING, REORDER), ring)
    while answer == REORDER:
        ring = yield from _ask_order(ring)
        answer = yield _one_by_one("order", (RING, REORDER), ring)
    if answer == RING:
        led_map.ring = ring


def interview(
    fitted: Sequence[int], outputs: Sequence[int], answers: Iterable[str]
) -> tuple[LedMap, Question | None]:
    """Return what some answers say of the outputs, and the next question if there is one."""
    asking = _ask_all(led_map := LedMap(), fitted, outputs)
    try:
        question = next(asking)
        for answer in answers:
            question = asking.send(answer)
    except StopIteration:
        return led_map, None
    return led_map, question
