"""The events of a key that is held, and of one that is pressed."""

HOLD = ["press_start", "long_press_start", "press_end", "long_press_end"]
PRESS = ["press_start", "press_end"]
