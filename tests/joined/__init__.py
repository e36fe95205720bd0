"""Tests of a light that is joined from several."""
