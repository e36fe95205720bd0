"""Tests of the display chips: what they show, where it comes from, and their keys."""
