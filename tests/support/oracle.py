"""What the state machine expects of alerts and LEDs. It shares no code with the integration."""

from itertools import cycle
import math
from typing import NamedTuple

from .layout import CHIPS, PIXELS, SLOW_FADE_S

BY_ITS_STATE = {"effect": "any"}
"""What is asked of a light whose currents only its scenes are checked against."""
COUNTDOWN_S = 4
COUNTDOWN = {"effect": "countdown"}
"""What is asked by a white count-down of COUNTDOWN_S on some pixels."""
LAG_S = 0.5
"""How far the LEDs may be behind, over a link that stalls."""
SELF_TEST_MA = 42.6 / 16 / 4
"""The ET6038's lowest peak, which its self-test uses whatever the brightness limit."""


class Alert(NamedTuple):
    """An alert on a light or an indicator, or a message."""

    alert_id: str | None
    priority: int
    ends: float
    look: object
    places: dict | None = None
    """The shares of the alert's length at which each of its pixels begins and ends."""

    def look_at(self, pixel, now):
        if self.look is not COUNTDOWN:
            return self.look
        (begins, ends), left_s = self.places[pixel], self.ends - now
        if left_s - LAG_S > ends * COUNTDOWN_S:
            return WHITE
        return None if left_s + LAG_S < begins * COUNTDOWN_S else BY_ITS_STATE


def look_of(rgb, brightness=255):
    return {"brightness": brightness, "rgb_color": rgb, "effect": "off"}


WHITE = look_of((255, 255, 255))


def ranked(alerts, now):
    """Return those that have not ended, the highest first, of alerts with the newest first."""
    return sorted((one for one in alerts if one.ends > now), key=lambda one: -one.priority)


def places_on(names, pixels):
    """Return each light's Alert.places, for pixels that count from 1 across some lights."""
    row = [(name, pixel) for name in names for pixel in range(PIXELS[name])]
    places = {name: {} for name in names}
    for place, number in enumerate(pixels):
        name, pixel = row[number - 1]
        places[name][pixel] = (place / len(pixels), (place + 1) / len(pixels))
    return places


def looks_of(name, alerts, own, now):
    """Return what each of a light's pixels shows under its ranked alerts."""
    looks = [own] * PIXELS[name]
    for alert in reversed(alerts):
        for pixel in alert.places or range(PIXELS[name]):
            looks[pixel] = alert.look_at(pixel, now)
    return looks


def share(brightness, component):
    """Return CIE lightness as luminance, times a decoded sRGB component."""
    star, c = brightness / 2.55, component / 255
    luminance = ((star + 16) / 116) ** 3 if star > 8 else star / 903.3
    return luminance * (((c + 0.055) / 1.055) ** 2.4 if c > 0.04045 else c / 12.92)


def tolerance_ma(address, percent):
    """Return three of a chip's steps.

    Under a limit, an ET6038's steps shrink with its global current, which is 11 at full. The limit
    itself is rounded to a level, and those are four steps apart.
    """
    step_ma = CHIPS[address]["full"] / CHIPS[address]["steps"]
    if address == 0x3A and percent < 100:
        return (3 + 2) * step_ma * math.ceil(11 * percent / 100) / 11
    return 3 * step_ma


def ceiling_ma(address, percent):
    """Return the most that an output may rise to under a brightness limit."""
    limited_ma = CHIPS[address]["full"] * percent / 100 + tolerance_ma(address, percent)
    return max(limited_ma, SELF_TEST_MA * (address == 0x3A))


def assert_shown(pixels, asked, address, percent, now):
    """Check some pixels' currents. A slow fade is from brightness 1, and may lag by a trip."""
    if asked is BY_ITS_STATE:
        return
    currents = [ma for pixel in pixels for ma in pixel]
    if not asked or (asked["effect"] == "blink" and not any(currents)):
        assert not any(currents)
        return
    gone = (now - asked.get("fade", -math.inf)) / SLOW_FADE_S
    ends = [1 + (asked["brightness"] - 1) * min(max(gone + lag, 0), 1) for lag in (-0.015, 0.01)]
    full_ma, slack_ma = CHIPS[address]["full"] * percent / 100, tolerance_ma(address, percent)
    for current_ma, component in zip(currents, cycle(asked["rgb_color"])):
        low, high = (full_ma * share(brightness, component) for brightness in ends)
        assert low - slack_ma <= current_ma <= high + slack_ma
    assert all(any(pixel) == any(asked["rgb_color"]) for pixel in pixels)
