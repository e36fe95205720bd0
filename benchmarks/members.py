"""What a change to one member costs the event loop, in a short joined light and in a long one."""

from collections.abc import Awaitable, Callable
from statistics import median
import time

from homeassistant.helpers import entity_registry as er

from .kernels import TimedI2CDev
from .rig import ET6038S, row, running

ROUNDS = 40


async def members() -> None:
    async with running(TimedI2CDev) as rig:
        hass, user = rig.hass, rig.user
        lights = await rig.add_bus(1, ET6038S, layout="mono")
        await user.join("Short", short := lights[:4])
        await user.join("Long", long := lights[4:132])
        await user.on(["light.short", "light.long"])

        async def set_icon(light: str, turn: int) -> None:
            er.async_get(hass).async_update_entity(light, icon=f"mdi:numeric-{turn}")

        changes: dict[str, Callable[[str, int], Awaitable[None]]] = {
            "a new icon": set_icon,
            "a new effect speed": lambda light, turn: user.call(
                "number.set_value", f"number.{light[6:]}_effect_speed", value=2 + turn / 10
            ),
            "a new brightness": lambda light, turn: user.on(light, brightness=10 + turn),
        }
        for name, change in changes.items():
            spent_ms: list[list[float]] = [[], []]
            for turn in range(ROUNDS):
                for spent, joined in zip(spent_ms, (short, long), strict=True):
                    began = time.thread_time()
                    await change(joined[turn % len(joined)], turn)
                    await hass.async_block_till_done()
                    spent.append((time.thread_time() - began) * 1000)
            of_short, of_long = map(median, spent_ms)
            row(f"One member gets {name}", f"{of_short:.2f} ms among 4, {of_long:.2f} among 128")


PARTS = [members]
