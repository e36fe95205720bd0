"""Keeps a chip's total current within what its supply can give."""

from bisect import bisect_right

from ..scale import Scale


def within_budget(currents_ma: list[float], budget_ma: float, scale: Scale) -> list[float]:
    """Scale all outputs by one factor, rounding down. While it can, a lit output stays lit."""
    total_ma = sum(currents_ma)
    if total_ma <= budget_ma:
        return currents_ma
    lit = len(currents_ma) - currents_ma.count(0)
    kept_ma = scale.step_ma if lit * scale.step_ma <= budget_ma else 0.0
    factor = (budget_ma - lit * kept_ma) / (total_ma - lit * kept_ma)
    table = scale.currents_ma
    return [
        table[bisect_right(table, kept_ma + (current - kept_ma) * factor) - 1] if current else 0.0
        for current in currents_ma
    ]
