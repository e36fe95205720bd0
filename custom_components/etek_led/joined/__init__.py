"""Joined lights: one light made of several, on any chips.

Start with model.py, which performs the actions. member_states.py splits each change among the
members and reads the state back from them, overlap.py settles actions that reach both, and
coordinator.py keeps the list of members up to date.
"""
