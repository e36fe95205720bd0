"""Tests of guided mapping, which finds a board's LEDs by asking what lights up."""
