"""The checks of "Check chip compatibility", which try on a real chip what the drivers assume.

Start with finding.py, a check's result. leds.py and displays.py list each chip's checks, under the
names in docs/assumptions.md.
"""
