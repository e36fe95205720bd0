"""Guided mapping: finding out which LED is on which output, by asking someone who can see them.

Start with interview.py, the questions, whose answers make a led_map.py. chip.py lights the outputs
meanwhile. The dialog itself is flows/guided.py.
"""
