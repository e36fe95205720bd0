"""Plots the current that reaches the chips for each brightness."""

import math
from pathlib import Path

from .kernels import TimedI2CDev
from .rig import row, running

PLOT = Path(__file__).parents[1] / "docs/images/dimming.svg"
COLORS = ("#0072b2", "#d55e00", "#009e73")


def _x(brightness: float) -> float:
    return 70 + brightness / 255 * 620


def _y(share: float) -> float:
    return 20 - math.log10(share) * 95


def _plot(curves: dict[str, list[float]]) -> None:
    text = '<text x="{:.0f}" y="{:.0f}" text-anchor="{}" fill="{}">{}</text>'.format
    parts = ['<rect width="720" height="380" fill="#fff"/>']
    for share in (1, 0.1, 0.01, 0.001):
        parts.append(f'<path d="M70 {_y(share):.0f}H690" stroke="#ddd"/>')
        parts.append(text(62, _y(share) + 4, "end", "#333", f"{share * 100:g} %"))
    parts += [text(_x(at), 335, "middle", "#333", at) for at in (1, 64, 128, 192, 255)]
    parts.append(text(380, 362, "middle", "#333", "Brightness, against the share of full current"))
    for at, ((name, shares), color) in enumerate(zip(curves.items(), COLORS, strict=True)):
        steps = "".join(f"V{_y(s):.1f}H{_x(b + 0.5):.1f}" for b, s in enumerate(shares, 1))
        start = f"M{_x(0.5):.1f} {_y(shares[0]):.1f}"
        parts.append(f'<path d="{start}{steps}" fill="none" stroke="{color}" stroke-width="1.5"/>')
        parts.append(text(680, 235 + 22 * at, "end", color, f"{name}: {len(set(shares))} currents"))
    head = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 380" font-family="sans-serif"'
    PLOT.write_text(head + ' font-size="14">\n' + "\n".join(parts) + "\n</svg>\n")


async def curves() -> None:
    found = {}
    async with running(TimedI2CDev) as rig:
        for number, (name, address) in enumerate((("ET6038", 0x3A), ("ET6034A", 0x23))):
            light, *_ = await rig.add_bus(number, [address])
            currents = []
            for brightness in range(1, 256):
                await rig.user.on(light, brightness=brightness)
                currents.append(
                    rig.kernel.buses[f"/dev/i2c-{number}"].chips[address].currents_ma()[0]
                )
            found[name] = [round(current / currents[-1], 9) for current in currents]
    found["PWM alone"] = [max(1, round(share * 255)) / 255 for share in found["ET6038"]]
    counts = {name: len(set(shares)) for name, shares in found.items()}
    measured = f"ET6038 {counts['ET6038']}, ET6034A {counts['ET6034A']}"
    row("Distinct currents in 255 levels", measured, "", f"PWM alone {counts['PWM alone']}")
    _plot(found)


PARTS = [curves]
