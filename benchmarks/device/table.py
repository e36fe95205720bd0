"""Prints the figures, each with how steady this computer was while it was measured."""

import threading
import time

NAP_S = 0.005


class Table:
    """The rows of one firmware.

    A thread notes by how much it oversleeps. A gap of that size may be the computer's own.
    """

    def __init__(self, title: str) -> None:
        self._pause_s = 0.0
        self._over = threading.Event()
        print(f"\n| {title} | Measured | Target | This computer's longest pause |")
        print("| --- | --- | --- | --- |")
        threading.Thread(target=self._watch, daemon=True).start()

    def _watch(self) -> None:
        last = time.monotonic()
        while not self._over.wait(NAP_S):
            now = time.monotonic()
            self._pause_s, last = max(self._pause_s, now - last - NAP_S), now

    def row(self, name: str, measured: str, target: str = "") -> None:
        """Print one line."""
        pause_s, self._pause_s = self._pause_s, 0
        print(f"| {name} | {measured} | {target} | {ms(pause_s)} |", flush=True)

    def close(self) -> None:
        """Stop watching."""
        self._over.set()


def ms(span_s: float) -> str:
    return f"{span_s * 1000:.0f} ms"
