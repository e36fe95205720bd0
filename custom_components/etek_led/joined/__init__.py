"""Joined lights: one light made of several, on any chips.

Start with model.py, which splits each change among the members and reads the state back from
them. coordinator.py keeps the list of members up to date.
"""
