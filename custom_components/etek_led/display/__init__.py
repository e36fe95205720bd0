"""Segment displays on the event loop: what they show, and their keys.

Start with coordinator.py. held.py keeps a display's state and alerts, and picture.py makes the
picture of those, with the text that sources.py keeps of the clock or of entities. How one entity's
state is worded, such as a timer's, is in ../readings.py.
"""
