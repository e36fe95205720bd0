"""Guided mapping: finding out which LED is on which output, by asking someone who can see them."""
