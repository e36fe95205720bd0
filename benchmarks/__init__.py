"""Measures the integration inside Home Assistant, against buses that take real time."""
