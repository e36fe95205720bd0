"""How fast this computer is at the moment, to read the other figures by."""

import time

from custom_components.etek_led.engine.clock import Bell, Clock

from .rig import row

TURNS, WAKES = 5_000_000, 200


async def machine() -> None:
    began, total = time.thread_time(), 0.0
    for at in range(TURNS):
        total += at * 0.5
    turn_ns = (time.thread_time() - began) / TURNS * 1e9
    began, clock, bell = time.thread_time(), Clock(), Bell()
    for _ in range(WAKES):
        clock.wait(bell, clock.now() + 0.02)
    idle = (time.thread_time() - began) / WAKES / 0.02
    row(
        "The computer",
        f"{turn_ns:.0f} ns a turn of a Python loop; {idle:.2%} of a core to wake 50 times a second",
    )


PARTS = [machine]
