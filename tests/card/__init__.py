"""Tests of the card's feed and commands, and of calibration."""
