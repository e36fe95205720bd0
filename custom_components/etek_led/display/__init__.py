"""Segment displays on the event loop: what they show, and their keys.

Start with coordinator.py, which holds a DisplayState. picture.py makes the picture of that state,
with the text that sources.py keeps of the clock or of entities. How one entity's state is worded,
such as a timer's, is in ../readings.py.
"""
