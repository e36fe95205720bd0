"""Tests of the engine, which drives the chips and knows nothing of Home Assistant."""
