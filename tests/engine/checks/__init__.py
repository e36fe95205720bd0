"""Tests of the checks that compare a board with what is assumed of its chip."""
