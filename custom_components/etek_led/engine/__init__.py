"""Buses, chips and rendering, in plain Python: nothing here knows Home Assistant.

Start with worker.py, the thread of one bus, and runner.py, one chip as that thread sees it.
led_runner.py has render/ compute currents, and a driver in chips/ send them over a bus in bus/.
"""
