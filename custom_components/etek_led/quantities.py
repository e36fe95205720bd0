"""Reads a number with a unit, however it is spelled.

A text is given every reading that it can have, and is taken only if just one of them makes sense.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
import math
import re

from .engine.errors import EtekError
from .parsing import excerpt, fold

type Factors = tuple[Decimal, ...]

_KILO, _MILLI = Decimal(1000), Decimal("0.001")
_PREFIXES = {
    "": Decimal(1),
    **dict.fromkeys(("k", "kilo", "千"), _KILO),
    **dict.fromkeys(("m", "milli", "毫"), _MILLI),
    **dict.fromkeys(("u", "μ", "micro", "微"), _MILLI**2),
}

_MARKS = str.maketrans("。\u066b\u066c\u2019_", "..'''")
_SPELLING = re.compile(r"([+-]?)([.,]?\d[\d.,' ]*?)(e[+-]?\d{1,3})?\s*([^\d\s.,'+-]\D*)?")
_INFIX = re.compile(r"(\d+)([akmrsuμ])(\d+)(\D*)")  # As on a resistor: 4k7.
_DECIMAL = re.compile(r"\d*[.,]?\d*")
# The second way of grouping is India's.
_GROUPED = re.compile(
    r"(?!0)(?:\d{1,3}|\d{1,2}(?:,\d\d)+(?=,))([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?"
)


@dataclass(frozen=True, slots=True)
class Unit:
    """The unit that a field counts in, and its spellings."""

    symbol: str
    factors: Mapping[str, Factors]
    """What each spelling of a unit, in lower case, can multiply a number by."""


def _unit(symbol: str, names: str = "", base: int = 1, *others: tuple[str, str]) -> Unit:
    """Build a unit with all its spellings. The base is how many of it make one of its names.

    The names take SI prefixes. Others are further spellings, each with its size in those names.
    """
    factors: dict[str, Factors] = {
        prefix + name: (factor * base,)
        for prefix, factor in _PREFIXES.items()
        for name in ("", *names.split())
    }
    factors |= {"": (Decimal(1),), "k": (_KILO,)}
    for spellings, size in others:
        for spelling in spellings.split():
            factors[spelling] = (Decimal(size) * base, *factors.get(spelling, ()))
    return Unit(symbol, factors)


_SECOND = "s sec secs second seconds sek 秒"
_LONGER = (("m min mins minute minutes 分 分钟", "60"), ("h hr hrs hour hours 小时", "3600"))

OHMS = _unit("Ω", "ω r ohm ohms 欧 欧姆", 1, ("m mω mohm mohms meg megohm", "1e6"))
MILLIAMPERES = _unit("mA", "a amp amps ampere amperes 安", 1000)
SECONDS, MILLISECONDS = _unit("s", _SECOND, 1, *_LONGER), _unit("ms", _SECOND, 1000, *_LONGER)
SECONDS_TO_DAYS = _unit("s", _SECOND, 1, *_LONGER, ("d day days 天", "86400"))
KELVIN = _unit("K", "kelvin °k", 1, ("k", "1"), ("kk", "1000"))
PERCENT = _unit("%", "% percent")
TIMES = _unit("\N{MULTIPLICATION SIGN}", "x \N{MULTIPLICATION SIGN} 倍", 1, ("%", "0.01"))
PLAIN = _unit("")


def as_in_yaml(value: object) -> object:
    """Return a bare number in an action's text as YAML reads it: there, 1.500 has one reading."""
    if isinstance(value, str):
        with suppress(ValueError):
            return float(value)
    return value


def _numbers(digits: str, exponent: str) -> Iterable[Decimal]:
    if _DECIMAL.fullmatch(digits):
        yield Decimal(digits.replace(",", ".") + exponent)
    if not exponent and (grouped := _GROUPED.fullmatch(digits)):
        yield Decimal(digits.replace(grouped[1], "").replace(",", "."))


@dataclass(frozen=True, slots=True)
class Quantity:
    """The unit and the range of one field."""

    unit: Unit
    low: float
    high: float = math.inf
    absurd: float | None = None
    """The value from which nobody means a reading, if that is not ten times the highest."""
    bounded: bool = True
    """Whether a number out of range is refused here.

    If not, it is someone else's to refuse or clamp.
    """

    def read(self, typed: object, field: str) -> float:
        """Return a number as it is, and a text as the number that it means."""
        if isinstance(typed, int | float) and not isinstance(typed, bool):
            readings = [float(Decimal(typed))]
        else:
            readings = self._readings(str(typed), field)
        placeholders = self._placeholders(typed, field)
        if not readings or not all(map(math.isfinite, readings)):
            raise EtekError("not_a_number", **placeholders)
        # Someone who types 3,000 where 2000 is the most does not mean 3.
        absurd = self.absurd or 10 * self.high
        number, *others = [one for one in readings if self.low <= one < absurd] or [max(readings)]
        if others and min(number, *others) <= self.high:
            raise self.ambiguity(typed, field, number, *others)
        if self.bounded and not self.low <= number <= self.high:
            raise EtekError("out_of_range", **placeholders)
        return number

    def ambiguity(self, typed: object, field: str, *readings: float) -> EtekError:
        """Return the error for a text with several readings."""
        first, second, *_ = map(self._spell, sorted(readings))
        return EtekError(
            "ambiguous", first=first, second=second, **self._placeholders(typed, field)
        )

    def _placeholders(self, typed: object, field: str) -> dict[str, str]:
        return {"field": field, "value": excerpt(str(typed).strip()), "allowed": self._allowed}

    def _readings(self, typed: str, field: str) -> list[float]:
        text = fold(typed, field).translate(_MARKS)
        if self.unit is TIMES:
            text = re.sub(r"^[x\N{MULTIPLICATION SIGN}]\s*", "", text)
        # 1m30 is no 1.3 of anything where m can be minutes.
        if (infix := _INFIX.fullmatch(text)) and not (
            infix[2] == "m" and "min" in self.unit.factors
        ):
            text = infix.expand(r"\1.\3\2\4")
        if not (match := _SPELLING.fullmatch(text)):
            return []
        sign, digits, exponent, name = match.groups("")
        if (factors := self.unit.factors.get("".join(name.split()).rstrip("."))) is None:
            value = excerpt(typed.strip())
            raise EtekError("wrong_unit", field=field, value=value, allowed=self._allowed)
        numbers = (number * factor for number in _numbers(digits, exponent) for factor in factors)
        return list(dict.fromkeys(float(-n if sign == "-" else n) for n in numbers))

    @property
    def _allowed(self) -> str:
        if self.high == math.inf:
            return f"\N{GREATER-THAN OR EQUAL TO} {self._spell(self.low)}"
        return f"{self.low:g}\N{EN DASH}{self._spell(self.high)}"

    def _spell(self, number: float) -> str:
        """Return a number as text that has one reading."""
        digits = f"{number:.12g}"
        return f"{digits}{'0' * bool(_GROUPED.fullmatch(digits))} {self.unit.symbol}".strip()
