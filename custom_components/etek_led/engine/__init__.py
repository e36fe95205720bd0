"""Buses, chips and rendering, in plain Python: nothing here knows Home Assistant."""
