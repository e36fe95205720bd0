"""Lists of pins as text."""

from collections.abc import Iterable
from itertools import groupby


def format_pins(pins: Iterable[int]) -> str:
    """Return numbers as runs, such as 1-6, 12, which the forms read back."""
    runs = [
        [pin for _, pin in run] for _, run in groupby(enumerate(pins), lambda at: at[1] - at[0])
    ]
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
